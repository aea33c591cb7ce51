// Runs a pipeline: plans its jobs, does those that have no record yet, and writes the tables, charts and report.
import { availableParallelism, totalmem } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { DataError } from '../core/errors.js';
import { tick } from '../core/progress.js';
import { checkOutput } from '../files/output.js';
import { writeReport } from '../files/report-files.js';
import { columnKeys } from '../report/tables/columns.js';
import type { Table } from '../report/tables/table.js';
import { kindOfPath, withSlashes } from './inputs.js';
import type { Task } from './jobs/job.js';
import { type RunOptions, resolveRunOptions, shardFilter } from './options.js';
import { makeFolder, writeChartFiles, writeTables } from './outputs.js';
import { type Pipeline, readPipeline } from './parse.js';
import { makerOf, planJobs } from './plan.js';
import { Runner } from './jobs/processes.js';
import { type JobRecord, type Limits, recordOf, Records, VIEW_EXTENSION } from './jobs/records.js';
import { faultsOf, reportOf, shownJobs } from './report.js';
import { type JobResult, methodNames, tablesOf } from './rows.js';

/** What `runPipeline` gives. */
export interface PipelineRun {
  /** The folder that holds everything. */
  out: string;
  /** The path of the HTML report. A shard writes none. */
  report?: string;
  /** The paths of the charts' files. A shard writes none. */
  charts: string[];
  /** A shard has none. */
  tables: Table[];
  /** The jobs of this run or shard, in the order of the file. */
  results: JobResult[];
  /** One line for each job that failed or does not keep a promise. */
  unmet: string[];
}

const DEFAULT_TIMEOUT = 3600;

/** In megabytes. `constrainedMemory` knows the limit of a container or a Slurm job. */
const memoryShare = (jobs: number): number =>
  Math.max(500, Math.floor((0.9 * Math.min(totalmem(), process.constrainedMemory() || Infinity)) / jobs / 2 ** 20));

/** A failure stands, unless it had a cause outside the job or its limit has been raised since. */
function isStillGood({ failure, outputs }: JobRecord, { shown }: Task, limits: Limits, retry: boolean): boolean {
  if (!failure) return !shown || outputs.some((name) => name.endsWith(`.${VIEW_EXTENSION}`));
  if (retry || failure.cause === 'crash') return false;
  return failure.cause === 'error' || limits[failure.cause] <= (failure.limit ?? 0);
}

async function runTasks(
  tasks: Task[],
  records: Records,
  pool: Limits & { jobs: number; retry: boolean },
  watch: RunOptions,
) {
  const done: { record: JobRecord; reused: boolean }[] = [];
  const runners = Array.from({ length: pool.jobs }, () => new Runner(records.folder, pool));
  const queue = tasks.entries();
  let [finished, isOver] = [0, false];
  const told = new Set<string>();
  const warn = (message: string): void => {
    if (!told.has(message)) watch.onWarning?.(message);
    told.add(message);
  };
  const stop = (): void => {
    isOver = true;
    for (const runner of runners) runner.stop();
  };
  const work = async (runner: Runner): Promise<void> => {
    for (const [index, task] of queue) {
      const provenance = await records.provenanceOf(task.job);
      const found = await records.find(task.job, provenance);
      if (isOver) return;
      const reused = found !== undefined && isStillGood(found, task, pool, pool.retry);
      if (!reused) await records.forget(task.job.id);
      tick(watch, `${finished} of ${tasks.length} jobs done; ${task.job.input.name}`, finished / tasks.length);
      if (isOver) return;
      const record = reused ? found : recordOf(provenance, await runner.run(task));
      if (isOver) return;
      if (!reused) await records.save(record);
      if (!reused) for (const warning of record.warnings) warn(`${task.job.input.name}: ${warning}`);
      done[index] = { record, reused };
      finished++;
    }
    runner.stop();
  };
  watch.signal?.addEventListener('abort', stop);
  try {
    await Promise.all(runners.map(work));
  } finally {
    stop();
    watch.signal?.removeEventListener('abort', stop);
  }
  tick(watch, 'writing the tables and the report', 1);
  return done;
}

function foldersOf(pipeline: Pipeline, options: RunOptions): { out: string; inputs: string } {
  const own = (path: string | undefined): string | undefined =>
    path && resolve(dirname(pipeline.source.path), withSlashes(path));
  const inputs = resolve(options.meshes ?? own(pipeline.meshes) ?? dirname(pipeline.source.path));
  if (kindOfPath(inputs) !== 'folder') {
    if (options.meshes) throw new DataError(`${options.meshes}: no such folder`);
    pipeline.source.fail(['meshes'], `there is no folder ${inputs}`);
  }
  return { out: resolve(options.out ?? own(pipeline.out) ?? join('out', pipeline.name)), inputs };
}

/** The work of `runPipeline`, which loads this module when it is first called. */
export async function run(path: string, given: RunOptions): Promise<PipelineRun> {
  const options = resolveRunOptions(given);
  const pipeline = await readPipeline(path, options.onWarning);
  const { out, inputs } = foldersOf(pipeline, options);
  const records = new Records(join(out, 'results'));
  const all = planJobs(pipeline, inputs, out);
  const shown = shownJobs(all, pipeline.report);
  const planned = all.filter(shardFilter(options.shard));
  const tasks = planned.map((job): Task => ({ job, shown: shown.has(job.id) }));
  const columns = columnKeys(options, pipeline.report.tables) ?? pipeline.report.columns;
  const report = pipeline.report.html && !options.shard ? join(out, 'report.html') : undefined;
  makeFolder(records.folder);
  if (report) checkOutput(report);

  const jobs = Math.max(1, Math.min(options.jobs ?? availableParallelism(), tasks.length));
  const timeout = options.timeout ?? pipeline.timeout ?? DEFAULT_TIMEOUT;
  const memory = options.memory ?? pipeline.memory ?? memoryShare(jobs);
  const done = await runTasks(tasks, records, { jobs, timeout, memory, retry: options.retry }, options);

  const methods = methodNames(
    planned,
    done.map(({ record }) => record),
  );
  const results = done.map(({ record, reused }, i): JobResult => {
    const { input, steps } = planned[i];
    return { ...record, model: input.name, method: methods[i], baseline: makerOf(steps).baseline ?? false, reused };
  });
  const tables = options.shard ? [] : tablesOf(planned, results, { ...pipeline.report, columns });
  if (tables.length > 0) await writeTables(tables, join(out, 'tables'));
  const outcome = { out, report, tables, results, unmet: faultsOf(results) };
  if (options.shard) return { ...outcome, charts: [] };
  const content = await reportOf(pipeline, outcome, shown, records.folder);
  if (report) await writeReport(report, content);
  return {
    ...outcome,
    charts: await writeChartFiles(pipeline.report.charts ? content.sections : [], join(out, 'charts')),
  };
}
