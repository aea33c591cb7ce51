// What is kept of each job. Its record is written last, so a job that has one is complete.
import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { VERSION } from '../../core/version.js';
import { readBytes, resourcesOf } from '../../files/input.js';
import { writeWhole } from '../../files/output.js';
import { extensionOf } from '../../files/paths.js';
import { decodeText } from '../../io/bytes/text.js';
import type { TableValue } from '../../report/tables/table.js';
import type { Job } from '../plan.js';
import { STAGES } from '../stages/index.js';

const RECORD_VERSION = 1;

/** Of the file with what the report shows of a job. */
export const VIEW_EXTENSION = 'view';

export interface Limits {
  /** Seconds and megabytes. */
  timeout: number;
  memory: number;
}

export interface Failure {
  /** `error`: the input or the options are at fault. `crash`: the job ended for a cause outside it, or a bug. */
  cause: 'error' | 'timeout' | 'memory' | 'crash';
  message: string;
  /** For `timeout` and `memory`: the limit that was passed. */
  limit?: number;
}

/** What running a job gives. */
export interface Outcome {
  figures: Record<string, TableValue>;
  unmet: string[];
  warnings: string[];
  /** The names of the files that it wrote beside its record. */
  outputs: string[];
  failure?: Failure;
}

export interface JobRecord extends Outcome {
  /** Of this format. */
  version: number;
  /** The version of bluemesh that ran the job. */
  bluemesh: string;
  id: string;
  /** The input's path from the folder of the inputs, or "box". */
  input: string;
  /** SHA-256 of the input's content, with that of the materials, textures and buffers that it names. Empty for a box. */
  inputHash: string;
  /** The same for each file that an option names. */
  fileHashes: string[];
  seed: number | null;
  /** The options of each stage, with the defaults filled in. */
  options: Record<string, Record<string, unknown>>;
}

export type Provenance = Omit<JobRecord, keyof Outcome>;

/** How a file of each format names others. An OBJ names its materials near the top. */
const REFERENCES: Record<string, { pattern: RegExp; within: number }> = {
  obj: { pattern: /^mtllib\s+(.+?)\s*$/gm, within: 1 << 16 },
  mtl: { pattern: /^\s*map_Kd\s+(?:-\S+(?:\s+(?:[\d.-]+|on|off))*\s+)*(.+?)\s*$/gm, within: 1 << 24 },
  gltf: { pattern: /"uri"\s*:\s*"(?!data:)([^"]+)"/g, within: 1 << 28 },
};

function namesIn(name: string, bytes: Uint8Array): string[] {
  if (!Object.hasOwn(REFERENCES, extensionOf(name))) return [];
  const { pattern, within } = REFERENCES[extensionOf(name)];
  return Array.from(decodeText(bytes.subarray(0, within)).matchAll(pattern), ([, found]) =>
    found.replaceAll('%20', ' '),
  );
}

/** For a file that names no other, this is the SHA-256 of its content. Empty if the file cannot be read. */
async function hashOf(path: string): Promise<string> {
  const bytes = await readBytes(path).catch(() => undefined);
  if (!bytes) return '';
  const hash = createHash('sha256');
  const add = (content: Uint8Array): void => {
    for (let at = 0; at < content.length; at += 1 << 30) hash.update(content.subarray(at, at + (1 << 30)));
  };
  add(bytes);
  const names = new Set(namesIn(path, bytes));
  for (const name of names) {
    const content = (await resourcesOf(path)(name)) ?? new Uint8Array(0);
    add(content);
    for (const further of namesIn(name, content)) names.add(further);
  }
  return hash.digest('hex');
}

function filledIn({ stage, options }: Job['steps'][number], isRead: boolean): Record<string, unknown> {
  const defaults = Object.entries(STAGES[stage].options).filter(
    ([key, spec]) => spec.default !== undefined && key !== 'sizing',
  );
  return { ...Object.fromEntries(isRead ? [] : defaults.map(([key, spec]) => [key, spec.default])), ...options };
}

export class Records {
  private readonly hashes = new Map<string, Promise<string>>();

  constructor(readonly folder: string) {}

  private hash(path: string): Promise<string> {
    if (!this.hashes.has(path)) this.hashes.set(path, hashOf(path));
    return this.hashes.get(path) as Promise<string>;
  }

  /** All that the job's result depends on. */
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

  /** The job's record, if it is from the same files and version and all its outputs are still there. */
  async find(now: Provenance): Promise<JobRecord | undefined> {
    try {
      const record = JSON.parse(await readFile(join(this.folder, `${now.id}.json`), 'utf8')) as JobRecord;
      const isSame = (['version', 'bluemesh', 'inputHash', 'fileHashes'] as const).every(
        (key) => String(record[key]) === String(now[key]),
      );
      return isSame && record.outputs.every((name) => existsSync(join(this.folder, name))) ? record : undefined;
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

export const failed = (failure: Failure): Outcome => ({ figures: {}, unmet: [], warnings: [], outputs: [], failure });
