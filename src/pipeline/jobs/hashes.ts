// What tells whether the files of a job have changed.
import { createHash } from 'node:crypto';
import { dirname, relative, sep } from 'node:path';
import { readBytes, resourcesOf } from '../../files/input.js';
import type { Job } from '../plan.js';

/** A file that a job read or looked for because another file names it, such as a material, a texture or a buffer. */
export interface NamedFile {
  /** "load" if the input led to it, or else the stage whose file did. */
  stage: string;
  /** From the folder of that file, so that it is the same on every machine. */
  path: string;
  /** Empty if it was not there. */
  hash: string;
}

/** The most that a hash takes in one piece is 2 GB. */
const PIECE_BYTES = 1 << 30;

function sha256(bytes: Uint8Array | undefined): string {
  if (!bytes) return '';
  const hash = createHash('sha256');
  for (let at = 0; at < bytes.length; at += PIECE_BYTES) hash.update(bytes.subarray(at, at + PIECE_BYTES));
  return hash.digest('hex');
}

/** The SHA-256 of a file's content. Empty if it cannot be read. */
export const hashOf = async (path: string): Promise<string> => sha256(await readBytes(path).catch(() => undefined));

/** The files that the pipeline itself gives to a stage of the job. */
function givenTo({ input, steps }: Job, stage: string): string[] {
  const files = Object.values(steps.find((step) => step.stage === stage)?.files ?? {});
  return [...files, input.path];
}

/** The hash that a named file has now. It is looked for as the readers look for it. */
export async function currentHash(job: Job, { stage, path }: Omit<NamedFile, 'hash'>): Promise<string> {
  return sha256(await resourcesOf(givenTo(job, stage)[0])(path));
}

/** Those of the files that a stage has `read` which the pipeline does not name itself. */
export async function namedFilesOf(job: Job, stage: string, read: readonly string[]): Promise<NamedFile[]> {
  const given = givenTo(job, stage);
  const named: NamedFile[] = [];
  for (const file of read.filter((path) => !given.includes(path))) {
    const place = { stage, path: relative(dirname(given[0]), file).replaceAll(sep, '/') };
    named.push({ ...place, hash: await currentHash(job, place) });
  }
  return named;
}

/** One hash for an input and the files that it names. If it names none, this is its own. */
export function joinedHash(own: string, named: readonly NamedFile[] = []): string {
  const hashes = named.filter(({ stage }) => stage === 'load').map(({ hash }) => hash);
  return hashes.length > 0 ? sha256(Buffer.from([own, ...hashes].join())) : own;
}
