import { open, readdir, stat } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { DataError } from '../core/errors.js';
import type { LoadResource, Warn } from '../io/formats.js';
import { refuseStrangers } from '../io/bytes/sniff.js';
import { decodeText, MAX_FILE_BYTES, unpack } from '../io/bytes/text.js';
import { explained } from './paths.js';

async function readRaw(path: string): Promise<Uint8Array> {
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

/** The file at `path`, or else the one whose name differs only in case, as files made on Windows often need. */
async function findFile(path: string): Promise<string | undefined> {
  const isFile = (candidate: string): Promise<boolean> =>
    stat(candidate).then(
      (status) => status.isFile(),
      () => false,
    );
  if (await isFile(path)) return path;
  const names = await readdir(dirname(path)).catch(() => []);
  const name = names.find((other) => other.toLowerCase() === basename(path).toLowerCase());
  return name && (await isFile(join(dirname(path), name))) ? join(dirname(path), name) : undefined;
}

/**
 * Loads the files that the mesh at `path` names: where it says, or else beside it. A URL or a network share is only
 * ever looked for beside it, by its last part.
 */
export function resourcesOf(path: string): LoadResource {
  return async (name) => {
    const slashed = name.replaceAll('\\', '/');
    const isRemote = /^(\/\/|[a-z][a-z\d+.-]+:)/i.test(slashed);
    for (const candidate of isRemote ? [basename(slashed)] : [slashed, basename(slashed)]) {
      const found = await findFile(resolve(dirname(path), candidate));
      if (found) return readBytes(found).catch(() => undefined);
    }
    return undefined;
  };
}
