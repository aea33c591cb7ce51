// From jobs and their records to the rows of tables.
import { fits, layOut, type Layout, LAYOUT_NAMES } from '../report/layouts.js';
import { withColumns } from '../report/tables/columns.js';
import type { Table, TableRow } from '../report/tables/table.js';
import type { ReportSettings } from './format.js';
import { groupBy } from './matrix.js';
import { type Job, makerOf } from './plan.js';
import type { JobRecord } from './jobs/records.js';
import type { Options } from './stage.js';
import { STAGES } from './stages/index.js';

/** The record of a job, with its names in the tables. */
export interface JobResult extends JobRecord {
  /** What the tables call the input. */
  model: string;
  /** What they call the method. */
  method: string;
  /** Whether the promises that it does not keep are no fault of the run. */
  baseline: boolean;
  /** Whether it was found from an earlier run. */
  reused: boolean;
}

/** Results of different sizes do not compete. */
const SIZE_KEYS = ['count', 'radius', 'edgeLength', 'tolerance'];
const UNNAMED_KEYS = ['method', 'seed', 'from', 'format'];

const optionsOf = ({ steps }: Job): Options => Object.assign({}, ...steps.map(({ options }) => options)) as Options;

/** With `several` kinds of maker in one pipeline, a method alone would not say which one it belongs to. */
function baseName(job: Job, { figures }: JobRecord, several: boolean): string {
  const { stage, options, label } = makerOf(job.steps);
  const method = STAGES[stage].methodOf?.(options) || String(figures.method ?? 'default');
  return label ?? (options.from as string | undefined) ?? (several ? `${stage} ${method}` : method);
}

/** Each job's label or method, followed by the options that tell it from the others of its input. */
export function methodNames(jobs: readonly Job[], records: readonly JobRecord[]): string[] {
  const several = new Set(jobs.map(({ steps }) => makerOf(steps).stage)).size > 1;
  const names = jobs.map((job, i) => baseName(job, records[i], several));
  const peersKey = (i: number): string => {
    const { stage, label, options } = makerOf(jobs[i].steps);
    return JSON.stringify([jobs[i].input.name, stage, label ?? options.from]);
  };
  for (const peers of groupBy([...jobs.keys()], peersKey)) {
    const options = peers.map((i) => optionsOf(jobs[i]));
    const unnamed = makerOf(jobs[peers[0]].steps).label === undefined ? UNNAMED_KEYS : ['seed'];
    const varying = [...new Set(options.flatMap(Object.keys))].filter(
      (key) => !unnamed.includes(key) && options.some((other) => other[key] !== options[0][key]),
    );
    peers.forEach((i, peer) => {
      for (const key of varying.filter((known) => known in options[peer]))
        names[i] += ` ${key}=${String(options[peer][key])}`;
    });
  }
  return names;
}

function meanRow(rows: TableRow[]): TableRow {
  const { seed: _seed, note, ...values } = Object.assign({}, ...rows.map((row) => row.values)) as TableRow['values'];
  const deviations: Record<string, number> = {};
  for (const key of Object.keys(values)) {
    const numbers = rows.map((row) => row.values[key]).filter((value) => typeof value === 'number');
    if (numbers.length === 0) continue;
    const mean = (values[key] = numbers.reduce((sum, value) => sum + value) / numbers.length);
    const squares = numbers.reduce((sum, value) => sum + (value - mean) ** 2, 0);
    if (numbers.length > 1) deviations[key] = Math.sqrt(squares / (numbers.length - 1));
  }
  const noted = rows.filter((row) => row.values.note !== undefined).length;
  if (note !== undefined) values.note = rows.length > 1 ? `${noted} of ${rows.length} seeds: ${note}` : note;
  return { values, deviations, group: rows[0].group };
}

const FAILURE_NOTES = { error: 'failed', crash: 'failed', timeout: 'timed out', memory: 'out of memory' };

function noteOf({ failure, unmet, baseline }: JobResult): string | undefined {
  if (failure) return FAILURE_NOTES[failure.cause];
  return unmet.length > 0 && !baseline ? 'promise not met' : undefined;
}

/** The rows of one input and one kind of maker. */
function rowsOf(
  members: { job: Job; result: JobResult }[],
  { seeds, times }: ReportSettings,
  hasSeeds: boolean,
): TableRow[] {
  const sizes = members.map(({ job }) => JSON.stringify(SIZE_KEYS.map((key) => optionsOf(job)[key])));
  const sizesVary = new Set(sizes.filter((_, i) => !optionsOf(members[i].job).from)).size > 1;
  const rows = members.map(({ result }, i): TableRow => {
    const {
      model,
      method,
      seed,
      figures: { seconds, ...figures },
    } = result;
    const note = noteOf(result);
    const extras = {
      ...(hasSeeds && seed !== null && { seed }),
      ...(times && seconds && { seconds }),
      ...(note && { note }),
    };
    return { values: { ...figures, model, method, ...extras }, group: model + (sizesVary ? sizes[i] : '') };
  });
  const kept = seeds === 'mean' ? groupBy(rows, ({ values }) => values.method).map(meanRow) : rows;
  return groupBy(kept, ({ group }) => group).flat();
}

/** Whether a job that failed would have had a row in this table. */
function wouldFit(layout: Layout, { steps }: Job): boolean {
  const has = (name: string): boolean => steps.some(({ stage }) => stage === name);
  const { options } = makerOf(steps);
  return {
    remeshing: has('remesh') || has('delaunay'),
    spacing: has('analyze') || !has('remesh'),
    correlation: has('analyze'),
    bounds: 'radius' in options,
    patterns: has('correlations'),
  }[layout];
}

/** The tables that the results fill. Points that were not analysed are listed by their counts. */
export function tablesOf(jobs: readonly Job[], results: readonly JobResult[], settings: ReportSettings): Table[] {
  const all = jobs.map((job, i) => ({ job, result: results[i] }));
  const hasSeeds = new Set(results.map(({ seed }) => seed).filter((seed) => seed !== null)).size > 1;
  return (settings.tables ?? LAYOUT_NAMES).flatMap((layout) => {
    const members = all.filter(({ job, result: { failure, figures } }) =>
      failure || layout === 'spacing' ? wouldFit(layout, job) : fits(layout, figures),
    );
    const rows = groupBy(members, ({ result }) => result.model).flatMap((group) => rowsOf(group, settings, hasSeeds));
    return rows.length > 0 ? [withColumns(layOut(layout, rows), settings.columns)] : [];
  });
}
