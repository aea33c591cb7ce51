// What is kept of each job. Its record is written last, so a job that has one is complete.
import { existsSync } from 'node:fs';
import { readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { VERSION } from '../../core/version.js';
import { writeWhole } from '../../files/output.js';
import type { TableValue } from '../../report/tables/table.js';
import type { Job } from '../plan.js';
import { STAGES } from '../stages/index.js';
import { currentHash, hashOf, joinedHash, type NamedFile } from './hashes.js';

const RECORD_VERSION = 1;

/** Of the file with what the report shows of a job. */
export const VIEW_EXTENSION = 'view';

/** What one job may take, in seconds and megabytes. */
export interface Limits {
  /** Seconds and megabytes. */
  timeout: number;
  memory: number;
}

/** Why a job has no result. */
export interface Failure {
  /** `error`: the input or the options are at fault. `crash`: the job ended for a cause outside it, or a bug. */
  cause: 'error' | 'timeout' | 'memory' | 'crash';
  /** What went wrong, in words. */
  message: string;
  /** For `timeout` and `memory`: the limit that was passed. */
  limit?: number;
}

/** What running a job gives. */
export interface Outcome {
  /** What was measured, by the key of each column. */
  figures: Record<string, TableValue>;
  /** Promises that were not kept. */
  unmet: string[];
  /** What the user should know of the input or the result. */
  warnings: string[];
  /** The names of the files that it wrote beside its record. */
  outputs: string[];
  /** Present if the job has no result. */
  failure?: Failure;
  /** The further files that it read, if there were any. */
  namedFiles?: NamedFile[];
}

/** What is stored of a job: what it was given, and what came of it. */
export interface JobRecord extends Outcome {
  /** Of this format. */
  version: number;
  /** The version of bluemesh that ran the job. */
  bluemesh: string;
  /** The start of the names of the job's files. */
  id: string;
  /** The input's path from the folder of the inputs, or "box". */
  input: string;
  /** SHA-256 of the input's content, with that of the materials, textures and buffers that it names. Empty for a box. */
  inputHash: string;
  /** SHA-256 of each file that an option names. */
  fileHashes: string[];
  /** That of the first stage that takes one. Null if none does. */
  seed: number | null;
  /** The options of each stage, with the defaults filled in. */
  options: Record<string, Record<string, unknown>>;
}

/** The part of a record that says what the job was given. */
export type Provenance = Omit<JobRecord, keyof Outcome>;

/** The record of a job that has just run. */
export const recordOf = (provenance: Provenance, outcome: Outcome): JobRecord => ({
  ...provenance,
  inputHash: joinedHash(provenance.inputHash, outcome.namedFiles),
  ...outcome,
});

function filledIn({ stage, options }: Job['steps'][number], isRead: boolean): Record<string, unknown> {
  const defaults = Object.entries(STAGES[stage].options).filter(
    ([key, spec]) => spec.default !== undefined && key !== 'sizing',
  );
  return { ...Object.fromEntries(isRead ? [] : defaults.map(([key, spec]) => [key, spec.default])), ...options };
}

/** The records in the folder of a run's results. */
export class Records {
  private readonly hashes = new Map<string, Promise<string>>();

  constructor(readonly folder: string) {}

  private hash(path: string): Promise<string> {
    if (!this.hashes.has(path)) this.hashes.set(path, hashOf(path));
    return this.hashes.get(path) as Promise<string>;
  }

  /** What the job's result is known to depend on before it runs. The files that its input names are not among that. */
  async provenanceOf({ id, input, steps }: Job): Promise<Provenance> {
    const stages = steps.map((step) => [step.stage, filledIn(step, 'from' in step.options)] as const);
    return {
      version: RECORD_VERSION,
      bluemesh: VERSION,
      id,
      input: input.key,
      inputHash: input.kind === 'box' ? '' : await this.hash(input.path),
      fileHashes: await Promise.all(steps.flatMap(({ files }) => Object.values(files).map((path) => this.hash(path)))),
      seed: (stages.find(([, options]) => 'seed' in options)?.[1].seed as number | undefined) ?? null,
      options: { load: input.options, ...Object.fromEntries(stages) },
    };
  }

  private async isCurrent(job: Job, file: NamedFile): Promise<boolean> {
    const key = JSON.stringify([job.input.path, job.steps.map(({ files }) => files), file.stage, file.path]);
    if (!this.hashes.has(key)) this.hashes.set(key, currentHash(job, file));
    return (await this.hashes.get(key)) === file.hash;
  }

  /** The job's record, if it is from the same files and version and all its outputs are still there. */
  async find(job: Job, provenance: Provenance): Promise<JobRecord | undefined> {
    try {
      const record = JSON.parse(await readFile(join(this.folder, `${job.id}.json`), 'utf8')) as JobRecord;
      const now = { ...provenance, inputHash: joinedHash(provenance.inputHash, record.namedFiles) };
      const keys = ['version', 'bluemesh', 'inputHash', 'fileHashes'] as const;
      if (keys.some((key) => String(record[key]) !== String(now[key]))) return undefined;
      for (const file of record.namedFiles ?? []) if (!(await this.isCurrent(job, file))) return undefined;
      return record.outputs.every((name) => existsSync(join(this.folder, name))) ? record : undefined;
    } catch {
      return undefined;
    }
  }

  /** Takes away a job's record before its outputs are replaced, so that it can never describe the wrong ones. */
  forget(id: string): Promise<void> {
    return rm(join(this.folder, `${id}.json`), { force: true });
  }

  save(record: JobRecord): Promise<void> {
    return writeWhole(join(this.folder, `${record.id}.json`), `${JSON.stringify(record, null, 2)}\n`);
  }
}

/** The outcome of a job that has no result. */
export const failed = (failure: Failure): Outcome => ({ figures: {}, unmet: [], warnings: [], outputs: [], failure });
