// The report of a run: its tables, and a section for each input.
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { analysisCharts } from '../report/analysis-charts.js';
import { angleChart } from '../report/angle-chart.js';
import { unpack } from '../report/packing.js';
import type { Report, Section } from '../report/report.js';
import type { Table } from '../report/table.js';
import type { View } from './job.js';
import { groupBy } from './matrix.js';
import type { Pipeline } from './parse.js';
import { VIEW_EXTENSION } from './records.js';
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

function sectionsOf(shown: Shown[]): Section[] {
  const title = shown[0].result.model;
  const inputAngles = shown.find(({ angles }) => angles?.input)?.angles?.input;
  const angles = shown.flatMap(({ name, angles: own }) => (own ? [{ name, shares: own.result }] : []));
  // The input comes last, so that each result has one colour in all charts.
  if (inputAngles) angles.push({ name: 'input', shares: inputAngles });
  const analyses = shown.flatMap(({ name, analysis }) => (analysis ? [{ name, analysis }] : []));
  return [
    {
      title,
      warnings: [...new Set(shown.flatMap(({ result }) => result.warnings))],
      scenes: shown.flatMap(({ name, scene }) =>
        scene ? [{ ...scene, name, result: { ...scene.result, title: name } }] : [],
      ),
      charts: [...(angles.length > 0 ? [angleChart(angles)] : []), ...analysisCharts(analyses)],
    },
    ...shown.flatMap(({ name, sections }) =>
      sections.map((section) => ({ ...section, title: `${title}, ${name}: ${section.title}` })),
    ),
  ];
}

/** `folder` holds the results' files. */
export async function reportOf(
  pipeline: Pipeline,
  results: readonly JobResult[],
  tables: Table[],
  folder: string,
): Promise<Report> {
  const shown: Shown[] = [];
  let bytes = 0;
  for (const result of results.slice(0, pipeline.report.details).filter(({ failure }) => !failure)) {
    const packed = await readFile(join(folder, `${result.id}.${VIEW_EXTENSION}`));
    if ((bytes += packed.length) > MOST_VIEW_BYTES) break;
    const peers = results.filter(({ model }) => model === result.model);
    shown.push({ ...unpack<View>(packed), name: nameOf(result, peers), result });
  }
  const done = results.filter(({ failure }) => !failure).length;
  const text = [
    'The best value among the results for one input is bold.',
    shown.length < done ? `The first ${shown.length} of the ${done} results are shown in detail below.` : '',
  ];
  const summary: Section = { title: 'Tables', text: text.join(' ').trim(), warnings: faultsOf(results), tables };
  const details = groupBy(shown, ({ result }) => result.model).flatMap(sectionsOf);
  return { title: pipeline.title ?? pipeline.name, text: pipeline.description, sections: [summary, ...details] };
}
