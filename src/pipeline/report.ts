// The report of a run: its tables, and a section for each input.
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { analysisCharts } from '../report/charts/analysis-charts.js';
import { angleChart } from '../report/charts/angle-chart.js';
import { unpack } from '../report/scenes/packing.js';
import type { Report, Section } from '../report/report.js';
import type { Table } from '../report/tables/table.js';
import type { ReportSettings } from './format.js';
import type { View } from './jobs/job.js';
import { groupBy } from './matrix.js';
import type { Pipeline } from './parse.js';
import type { Job } from './plan.js';
import { VIEW_EXTENSION } from './jobs/records.js';
import type { JobResult } from './rows.js';

/** More would make a page that is slow to open. */
const MOST_VIEW_BYTES = 80e6;

interface Shown extends View {
  name: string;
  result: JobResult;
}

/** A result's name among others of its input. */
function nameOf({ method, seed }: JobResult, peers: readonly JobResult[]): string {
  return peers.some((peer) => peer.method === method && peer.seed !== seed) ? `${method}, seed ${seed}` : method;
}

/** One line for each job that failed, and for each that does not keep a promise that it should. */
export function faultsOf(results: readonly JobResult[]): string[] {
  return groupBy(results, ({ model }) => model).flatMap((peers) =>
    peers.flatMap((result) => {
      const fault = result.failure
        ? `failed: ${result.failure.message}`
        : result.baseline
          ? ''
          : result.unmet.join('; ');
      return fault ? [`${result.model}, ${nameOf(result, peers)}: ${fault}`] : [];
    }),
  );
}

/** One input's results, with its rows of the first table that has any. */
function sectionsOf(shown: Shown[], tables: readonly Table[]): Section[] {
  const title = shown[0].result.model;
  const inputAngles = shown.find(({ angles }) => angles?.input)?.angles?.input;
  const angles = shown.flatMap(({ name, angles: own }) => (own ? [{ name, shares: own.result }] : []));
  // The input comes last, so that each result has one colour in all charts.
  if (inputAngles) angles.push({ name: 'input', shares: inputAngles });
  const analyses = shown.flatMap(({ name, analysis }) => (analysis ? [{ name, analysis }] : []));
  const own = tables.map((table) => ({ ...table, rows: table.rows.filter(({ values }) => values.model === title) }));
  return [
    {
      title,
      tables: own.filter(({ rows }) => rows.length > 0).slice(0, 1),
      warnings: [...new Set(shown.flatMap(({ result }) => result.warnings))],
      scenes: shown.flatMap(({ name, scene }) => (scene ? [{ ...scene, name }] : [])),
      charts: [...(angles.length > 0 ? [angleChart(angles)] : []), ...analysisCharts(analyses)],
    },
    ...shown.flatMap(({ name, sections }) =>
      sections.map((section) => ({ ...section, title: `${title}, ${name}: ${section.title}` })),
    ),
  ];
}

async function loadShown(results: readonly JobResult[], ids: ReadonlySet<string>, folder: string): Promise<Shown[]> {
  const wanted = results.filter(({ id, failure }) => ids.has(id) && !failure);
  const shown: Shown[] = [];
  let bytes = 0;
  for (const result of wanted) {
    const packed = await readFile(join(folder, `${result.id}.${VIEW_EXTENSION}`));
    if ((bytes += packed.length) > MOST_VIEW_BYTES) break;
    const peers = wanted.filter(({ model }) => model === result.model);
    shown.push({ ...unpack<View>(packed), name: nameOf(result, peers), result });
  }
  return shown;
}

/** The jobs that get the viewer and charts. Where the tables give means, the first seed stands for all. */
export function shownJobs(jobs: readonly Job[], { html, charts, seeds, details }: ReportSettings): Set<string> {
  const unseeded = (job: Job): string =>
    JSON.stringify(job, (key, value: unknown) => (['seed', 'id'].includes(key) ? 0 : value));
  const candidates = seeds === 'mean' ? groupBy(jobs, unseeded).map(([first]) => first) : jobs;
  return new Set(candidates.slice(0, html || charts ? details : 0).map(({ id }) => id));
}

/** What the HTML report of a run shows. */
export async function reportOf(
  { title, name, description }: Pipeline,
  { results, tables, unmet }: { results: readonly JobResult[]; tables: Table[]; unmet: string[] },
  ids: ReadonlySet<string>,
  /** Where the results' files are. */
  folder: string,
): Promise<Report> {
  const shown = await loadShown(results, ids, folder);
  const inputs = groupBy(shown, ({ result }) => result.model);
  const done = results.filter(({ failure }) => !failure).length;
  const text = [
    'The best value among the results for one input is bold.',
    ...(shown.length < done ? [`Of the ${done} results, ${shown.length} are shown in detail above.`] : []),
  ];
  const sections: Section[] = [
    ...(unmet.length > 0 ? [{ title: 'Faults', warnings: unmet }] : []),
    ...inputs.flatMap((group) => sectionsOf(group, inputs.length > 1 ? tables : [])),
    { title: 'Tables', text: text.join(' '), tables },
  ];
  return { title: title ?? name, text: description, sections };
}
