import { UsageError } from '../core/errors.js';
import { type OptionTable, type Resolved, resolveOptions } from '../core/options.js';
import type { Watch } from '../core/progress.js';
import type { Warn } from '../io/formats.js';
import { COLUMN_OPTIONS, columnKeys, type ColumnOptions } from '../report/tables/columns.js';

/** Keys at the top of a file that an option of the run can override. */
export const SETTING_OPTIONS = {
  out: { kind: 'text', value: 'DIR', summary: "the folder for the results (default: out/ and the pipeline's name)" },
  meshes: { kind: 'text', value: 'DIR', summary: 'the folder that "load" looks in (default: that of the pipeline)' },
  timeout: {
    kind: 'number',
    above: 0,
    max: 2e6,
    value: 'SECONDS',
    summary: 'the most time for one job (default 3600)',
  },
  memory: {
    kind: 'number',
    min: 100,
    value: 'MB',
    summary: 'the most memory for one job (default: its share of the machine)',
  },
} as const satisfies OptionTable;

/** What both a pipeline file and its caller may set. The caller's value wins. */
export interface Settings {
  /** The folder for the results. Default: `out/` and the pipeline's name. */
  out?: string;
  /** The folder that `load` looks in. Default: that of the pipeline file. */
  meshes?: string;
  /** The most seconds for one job. Default: 3600. */
  timeout?: number;
  /** The most megabytes for one job. Default: its share of the machine. */
  memory?: number;
}

/** The definitions of `RunOptions`. */
export const RUN_OPTIONS = {
  ...SETTING_OPTIONS,
  jobs: {
    kind: 'integer',
    short: 'j',
    min: 1,
    max: 1024,
    value: 'J',
    summary: 'jobs at a time (default: one for each core)',
  },
  shard: {
    kind: 'text',
    value: 'I/N',
    summary: 'do only every Nth job, from the Ith on; a last run without it merges the shards',
  },
  retry: { kind: 'flag', default: false, summary: 'run again the jobs that failed before' },
  ...COLUMN_OPTIONS,
} as const satisfies OptionTable;

/** `out` and `meshes` are relative to the working folder. `timeout` is in seconds and `memory` in megabytes, for each job. */
export interface RunOptions extends Settings, ColumnOptions, Watch {
  /** How many jobs run at a time. Default: one for each core. */
  jobs?: number;
  /** "I/N". Shard 0 is shard N, so that both 1 to N and 0 to N - 1 cover all jobs. */
  shard?: string;
  /** Whether jobs that failed before are run again. Default: false. */
  retry?: boolean;
  /** Told of repairs, and of whatever was skipped or guessed. */
  onWarning?: Warn;
}

/** Whether the job at an index belongs to the shard. Throws a `UsageError` unless that reads "I/N". */
export function shardFilter(shard = '1/1'): (job: unknown, index: number) => boolean {
  const [number, count] = /^(\d+)\/(\d+)$/.exec(shard)?.slice(1).map(Number) ?? [];
  if (!(count >= 1 && number <= count))
    throw new UsageError(`shard must be I/N with I from 1 to N, such as 2/8, not "${shard}"`);
  return (_, index) => (index + 1) % count === number % count;
}

/** Checks the options and fills in the defaults. Throws a `UsageError`. */
export function resolveRunOptions(options: RunOptions): Resolved<RunOptions, typeof RUN_OPTIONS> {
  const resolved = resolveOptions(RUN_OPTIONS, options, ['onWarning']);
  shardFilter(resolved.shard);
  columnKeys(resolved);
  return resolved;
}
