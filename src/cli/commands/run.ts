import { existsSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, isAbsolute, join, relative } from 'node:path';
import { RUN_OPTIONS, type RunOptions } from '../../pipeline/options.js';
import { type PipelineRun, runPipeline } from '../../pipeline/public.js';
import { FORMAT_OPTIONS } from '../../report/tables/table-formats.js';
import type { Command } from '../command.js';
import { type FormatOptions, printedTables } from '../report-option.js';

type Options = RunOptions & FormatOptions;

/** The file of that name, or else the pipeline of that name that comes with the package. */
function findPipeline(name: string): string {
  if (!/^[\w-]+$/.test(name) || statSync(name, { throwIfNoEntry: false })?.isFile()) return name;
  const shipped = join(
    dirname(createRequire(import.meta.url).resolve('bluemesh/package.json')),
    'pipelines',
    `${name}.yaml`,
  );
  return existsSync(shipped) ? shipped : name;
}

/** From the working folder, if it lies below that. */
function shortPath(path: string): string {
  const way = relative('.', path);
  return way.startsWith('..') || isAbsolute(way) ? path : way || '.';
}

function tally({ results, out }: PipelineRun): string {
  const failed = results.filter(({ failure }) => failure).length;
  const reused = results.filter((result) => result.reused && !result.failure).length;
  const counts = [
    `${results.length - failed - reused} done`,
    ...(reused ? [`${reused} kept from before`] : []),
    ...(failed ? [`${failed} failed`] : []),
  ];
  return `Jobs: ${counts.join(', ')}; results in ${shortPath(out)}`;
}

export default {
  operands: ['PIPELINE'],
  description:
    'Runs a YAML or JSON file of stages over meshes, methods, parameters and seeds, and writes every result, the tables, ' +
    'the charts and an HTML report. Run it again to resume. PIPELINE may also be the name of one that comes with bluemesh: demo, ' +
    'forest, ahmed-table1, ahmed-table2, quan-table1 or kailkhura-table1.',
  examples: [
    'bluemesh run demo',
    'bluemesh run demo --meshes my-models --format latex',
    'bluemesh run study.yaml --out results --shard 2/8',
  ],
  options: { ...RUN_OPTIONS, ...FORMAT_OPTIONS },
  async run({ operands: [name], options: { format = 'text', ...options }, watch, note }) {
    const run = await runPipeline(findPipeline(name), { ...options, ...watch, onWarning: note });
    if (run.results.some(({ failure, reused }) => failure && reused))
      note('jobs that failed before were not run again; --retry does that');
    const closing = [
      tally(run),
      ...(run.charts.length > 0 ? [`Charts: ${shortPath(dirname(run.charts[0]))}`] : []),
      ...(run.report ? [`Report: ${shortPath(run.report)}`] : []),
    ];
    const tables = printedTables(run.tables, format);
    // Any other format is for a file, so nothing else may join it.
    if (format !== 'text') closing.forEach((line) => note(line));
    const text = format === 'text' ? [tables, closing.join('\n')].filter(Boolean).join('\n\n') : tables;
    return { json: run, text, unmet: run.unmet };
  },
} satisfies Command<Options>;
