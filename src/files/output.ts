// Outputs are written whole or not at all: to a temporary file beside the target, which then takes its name.
import {
  accessSync,
  constants,
  lstatSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
} from 'node:fs';
import { open } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { DataError, UsageError } from '../core/errors.js';
import { explained, isGzipName, outputFormat } from './paths.js';

/** What a file is written from. Chunks keep a large one from being in memory at once. */
export type Content = string | Uint8Array | Iterable<Uint8Array>;

/** What `checkOutput` holds a path to: the inputs that it may not replace, and the extensions allowed. */
export interface OutputChecks {
  /** Files that the output must not replace. Names that are not files are ignored. */
  inputs?: readonly (string | undefined)[];
  /** Lets it replace them. */
  force?: boolean;
  /** The extensions that it may have, such as ".svg". */
  extensions?: readonly string[];
}

/** Where the bytes written to `path` end up, and what is there now. */
function follow(path: string): { target: string; existing?: Stats } {
  const existing = statSync(path, { throwIfNoEntry: false });
  if (existing) return { target: existing.isFile() ? realpathSync(path) : path, existing };
  const isDanglingLink = lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink();
  return isDanglingLink ? follow(resolve(realpathSync(dirname(path)), readlinkSync(path))) : { target: path };
}

function isSameFile(path: string, status: Stats): boolean {
  try {
    const other = statSync(path);
    return other.dev === status.dev && other.ino === status.ino;
  } catch {
    return false;
  }
}

/**
 * Finds before the work starts what would keep `path` from being written. Throws a `UsageError` for a wrong extension
 * or an output that is one of the inputs (by any name or link), and a `DataError` for a place that cannot be written.
 */
export function checkOutput(path: string, { inputs = [], force = false, extensions }: OutputChecks = {}): void {
  if (extensions)
    outputFormat(
      path,
      extensions.map((extension) => extension.replace(/^\./, '')),
    );
  try {
    const { target, existing } = follow(path);
    const folder = dirname(target);
    if (existing?.isDirectory() || /[\\/]$/.test(path))
      throw new DataError(`cannot write ${path}: this is a folder, not a file`);
    if (existing && !force && inputs.some((input) => input !== undefined && isSameFile(input, existing)))
      throw new UsageError(`${path} is also an input; choose another output, or allow this with --force`);
    const parent = statSync(folder, { throwIfNoEntry: false });
    if (!parent?.isDirectory())
      throw new DataError(
        `cannot write ${path}: ${parent ? `${folder} is not a folder` : `the folder ${folder} does not exist; create it first`}`,
      );
    if (existing) accessSync(target, constants.W_OK);
    if (!existing || existing.isFile()) accessSync(folder, constants.W_OK | constants.X_OK);
  } catch (error) {
    throw explained(`cannot write ${path}`, error);
  }
}

/** It need not be secret, since a file that has it already is never opened. Loading `crypto` would take milliseconds. */
const uniqueName = (): string => `${process.pid}-${Math.random().toString(36).slice(2)}`;

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const unfinished = new Set<string>();

function discardUnfinished(): void {
  for (const path of unfinished) rmSync(path, { force: true });
}

/** Cleans up, then lets the signal do what it would have done. A program that handles the signal itself may go on. */
function onSignal(signal: NodeJS.Signals): void {
  if (process.listenerCount(signal) > 1) return;
  discardUnfinished();
  process.off(signal, onSignal);
  process.kill(process.pid, signal);
}

/** Handlers are there only while a file is unfinished: with one in place, Ctrl-C could not stop a computation. */
function track(path: string, isUnfinished: boolean): void {
  if (isUnfinished) unfinished.add(path);
  else unfinished.delete(path);
  if (unfinished.size !== Number(isUnfinished)) return;
  const change = isUnfinished ? 'prependListener' : 'removeListener';
  process[change]('exit', discardUnfinished);
  for (const signal of SIGNALS) process[change](signal, onSignal);
}

async function* piecesOf(path: string, content: Content): AsyncGenerator<Uint8Array> {
  const pieces =
    typeof content === 'string' ? [Buffer.from(content)] : content instanceof Uint8Array ? [content] : content;
  if (!isGzipName(path)) return yield* pieces;
  const [{ pipeline, Readable }, { createGzip }] = await Promise.all([import('node:stream'), import('node:zlib')]);
  // An error reaches the reader of the last stream, so the callback has nothing to do.
  yield* pipeline(Readable.from(pieces, { highWaterMark: 1 }), createGzip(), () => {});
}

async function fill(place: string, pieces: AsyncIterable<Uint8Array>, existing: Stats | undefined): Promise<void> {
  const isTemporary = unfinished.has(place);
  const file = await open(place, isTemporary ? 'wx' : 'w');
  try {
    // Some file systems have no permissions to keep.
    if (existing && isTemporary) await file.chmod(existing.mode & 0o777).catch(() => {});
    // The next piece is made while one is written.
    let writing = Promise.resolve();
    for await (const piece of pieces) {
      await writing;
      // A failure is thrown where it is awaited, and must not count as unhandled until then.
      (writing = file.writeFile(piece)).catch(() => {});
    }
    await writing;
    if (isTemporary) await file.datasync();
  } finally {
    await file.close();
  }
}

/**
 * Writes several files so that a full disk or Ctrl-C leaves all the old ones whole and nothing else behind. A name that
 * ends in ".gz" is compressed. Rejects with a `DataError` that names the file and the cause.
 */
export async function writeTogether(files: readonly (readonly [path: string, content: Content])[]): Promise<void> {
  const moves: { path: string; temporary: string; target: string }[] = [];
  let current = '';
  try {
    for (const [path, content] of files) {
      checkOutput((current = path));
      const { target, existing } = follow(path);
      // A pipe or a device cannot be replaced, only written to.
      const temporary =
        existing && !existing.isFile() ? undefined : join(dirname(target), `.bluemesh-${uniqueName()}.tmp`);
      if (temporary) moves.push({ path, temporary, target });
      if (temporary) track(temporary, true);
      await fill(temporary ?? target, piecesOf(path, content), existing);
    }
    for (const { path, temporary, target } of moves) {
      current = path;
      renameSync(temporary, target);
    }
  } catch (error) {
    for (const { temporary } of moves) rmSync(temporary, { force: true });
    throw explained(`cannot write ${current}`, error);
  } finally {
    // One more turn of the event loop delivers a signal that came just now.
    await setImmediate();
    for (const { temporary } of moves) track(temporary, false);
  }
}

/** Writes one file whole or not at all; see `writeTogether`. */
export const writeWhole = (path: string, content: Content): Promise<void> => writeTogether([[path, content]]);
