import { AsyncLocalStorage } from 'node:async_hooks';
import { open, readdir, realpath, stat } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { DataError } from '../core/errors.js';
import type { LoadResource, Warn } from '../io/formats.js';
import { refuseStrangers } from '../io/bytes/sniff.js';
import { decodeText, isOutOfMemory, MAX_FILE_BYTES, printable, unpack } from '../io/bytes/text.js';
import { pictureType } from '../io/textures.js';
import { explained, extensionOf } from './paths.js';

/** In characters. Linux opens no longer path. */
const LONGEST_PATH = 4096;

/** The extensions of the files, other than pictures, that a model may use from outside its folder. */
const MODEL_PARTS = ['mtl', 'bin', 'glbin', 'glbuf'];

const reading = new AsyncLocalStorage<Set<string>>();

/**
 * Runs `work`, and lists the absolute paths that its result depends on: each file that it read, and each place where it
 * looked in vain for a file that a mesh names.
 */
export async function filesRead<T>(work: () => Promise<T>): Promise<{ result: T; files: string[] }> {
  const files = new Set<string>();
  const result = await reading.run(files, work);
  for (const file of files) reading.getStore()?.add(file);
  return { result, files: [...files].sort() };
}

async function readRaw(path: string): Promise<Uint8Array> {
  reading.getStore()?.add(resolve(path));
  const file = await open(path);
  try {
    const status = await file.stat();
    if (status.isCharacterDevice()) throw new DataError('this is a device, not a file');
    if (!status.isFile()) return await file.readFile();
    if (status.size > MAX_FILE_BYTES)
      throw new DataError(`the file is larger than the limit of ${MAX_FILE_BYTES / 1e9} GB`);
    // Not `readFile`, which stops at 2 GB.
    const bytes = new Uint8Array(status.size);
    for (let at = 0; at < bytes.length;) {
      const { bytesRead } = await file.read(bytes, at, Math.min(1 << 28, bytes.length - at), at);
      if (bytesRead === 0) return bytes.subarray(0, at);
      at += bytesRead;
    }
    return bytes;
  } finally {
    await file.close();
  }
}

/** Hands the decompressed content of a file to `parse`. Whatever goes wrong is a `DataError` that names the file. */
export async function parseFile<T>(path: string, parse: (bytes: Uint8Array) => T | Promise<T>): Promise<T> {
  try {
    return await parse(await unpack(await readRaw(path)));
  } catch (error) {
    if (isOutOfMemory(error)) throw new DataError(`${path}: there is not enough memory to read it`, { cause: error });
    if (!(error instanceof DataError)) throw explained(path, error);
    throw new DataError(`${path}: ${error.message}`, { cause: error });
  }
}

/** The content of a file, decompressed if it is gzip. Rejects with a `DataError` that names the file. */
export const readBytes = (path: string): Promise<Uint8Array> => parseFile(path, (bytes) => bytes);

/** The text of a file in any usual encoding. Also rejects an empty file, a web page and a Git LFS pointer. */
export function readText(path: string): Promise<string> {
  return parseFile(path, (bytes) => {
    refuseStrangers(bytes);
    return decodeText(bytes);
  });
}

/** `warn`, with the file's name in front of each message. */
export const warningsOf = (path: string, warn: Warn | undefined): Warn | undefined =>
  warn && ((message) => warn(`${path}: ${message}`));

const isFile = (path: string): Promise<boolean> =>
  stat(path).then(
    (status) => status.isFile(),
    () => false,
  );

/** `path` if it exists, or else the path that differs from it only in case, as files made on Windows often need. */
async function inAnyCase(path: string): Promise<string | undefined> {
  if (await stat(path).catch(() => undefined)) return path;
  const folder = dirname(path) === path ? undefined : await inAnyCase(dirname(path));
  if (!folder) return undefined;
  const folded = (name: string): string => name.normalize().toLowerCase();
  const name = (await readdir(folder).catch(() => [])).find((other) => folded(other) === folded(basename(path)));
  return name && join(folder, name);
}

/** Whether `file` lies in `folder` or below it, once all links are followed. */
async function liesIn(folder: string, file: string): Promise<boolean> {
  const way = relative(await realpath(folder), await realpath(file));
  return way.split(sep)[0] !== '..' && !isAbsolute(way);
}

/**
 * Loads the files that the mesh at `path` names: where it says, or else beside it. A URL or a network share is only
 * ever looked for beside it, by its last part. `warn` is told of each file that is found outside the mesh's folder.
 * One that is no picture, material file or buffer counts as empty there.
 */
export function resourcesOf(path: string, warn?: Warn): LoadResource {
  const folder = dirname(path);
  return async (name) => {
    const slashed = name.replaceAll('\\', '/');
    if (slashed.length > LONGEST_PATH) return undefined;
    const isRemote = /^(\/\/|[a-z][a-z\d+.-]+:)/i.test(slashed);
    for (const candidate of isRemote ? [basename(slashed)] : [slashed, basename(slashed)]) {
      const wanted = resolve(folder, candidate);
      const found = await inAnyCase(wanted);
      if (found !== wanted) reading.getStore()?.add(wanted);
      if (!found || !(await isFile(found))) continue;
      const bytes = await readBytes(found).catch(() => undefined);
      if (!bytes || (await liesIn(folder, found))) return bytes;
      const real = await realpath(found);
      const belongs = pictureType(bytes) !== undefined || MODEL_PARTS.includes(extensionOf(real));
      warn?.(`it names a file outside its folder, which was ${belongs ? 'read' : 'not used'}: ${printable(real)}`);
      return belongs ? bytes : new Uint8Array(0);
    }
    return undefined;
  };
}
