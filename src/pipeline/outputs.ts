// The tables and charts that a run writes beside its report.
import { mkdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { writeCharts } from '../files/chart-files.js';
import { checkOutput, writeTogether, writeWhole } from '../files/output.js';
import { explained } from '../files/paths.js';
import { LAYOUT_NAMES } from '../report/layouts.js';
import type { Section } from '../report/report.js';
import type { Table } from '../report/tables/table.js';
import { formatTable, TABLE_EXTENSIONS, TABLE_FORMATS } from '../report/tables/table-formats.js';

/** Lists the charts that a run wrote, so that the next can take those away and leave the user's own files alone. */
const CHART_LIST = '.written';
/** In characters, for an input's name and for a chart's. Both together stay within any system's limit on names. */
const LONGEST_SLUG = 80;

/** Throws a `DataError` if the folder cannot be made or written to. */
export function makeFolder(path: string): void {
  try {
    mkdirSync(path, { recursive: true });
  } catch (error) {
    throw explained(`cannot make the folder ${path}`, error);
  }
  checkOutput(join(path, 'any'));
}

/** Writes each table in every format. */
export async function writeTables(tables: readonly Table[], folder: string): Promise<void> {
  makeFolder(folder);
  const filesOf = (table: Table) =>
    TABLE_FORMATS.map(
      (format) =>
        [join(folder, `${table.name}.${TABLE_EXTENSIONS[format]}`), `${formatTable(table, format)}\n`] as const,
    );
  await writeTogether(tables.flatMap(filesOf));
  // A table of an earlier version of the pipeline would pass for one of this.
  for (const name of LAYOUT_NAMES.filter((layout) => tables.every((table) => table.name !== layout))) {
    for (const extension of Object.values(TABLE_EXTENSIONS))
      rmSync(join(folder, `${name}.${extension}`), { force: true });
  }
}

/** Letters and digits only, which `\includegraphics` takes on any system. */
const slugOf = (text: string): string =>
  (
    text
      .normalize('NFKD')
      .replace(/\p{M}/gu, '')
      .toLowerCase()
      .match(/[a-z\d]+/g) ?? []
  )
    .join('-')
    .slice(0, LONGEST_SLUG);

/** A chart's title without the figures in it, so that its file keeps its name when they change. */
const subjectOf = (title: string): string => title.replace(/, \w+ \d+\.\d+| \(\w+ \d+\.\d+\)/g, '');

function chartsWrittenTo(folder: string): string[] {
  try {
    return readFileSync(join(folder, CHART_LIST), 'utf8').match(/^[a-z\d-]+\.(svg|pdf)$/gm) ?? [];
  } catch {
    return [];
  }
}

/** Writes each chart of the sections as SVG and as PDF, named after its section and its title. Returns the paths. */
export async function writeChartFiles(sections: readonly Section[], folder: string): Promise<string[]> {
  const earlier = chartsWrittenTo(folder);
  const names: string[] = [];
  if (sections.some(({ charts }) => charts?.length)) makeFolder(folder);
  for (const { title, charts = [] } of sections) {
    for (const chart of charts) {
      const stem = [title, subjectOf(chart.title)].map(slugOf).filter(Boolean).join('-');
      let name = stem;
      for (let number = 2; names.includes(`${name}.svg`); number++) name = `${stem}-${number}`;
      for (const file of [`${name}.svg`, `${name}.pdf`]) {
        await writeCharts(join(folder, file), [chart]);
        names.push(file);
      }
    }
  }
  // A chart of an earlier version of the pipeline would pass for one of this.
  for (const name of earlier.filter((file) => !names.includes(file))) rmSync(join(folder, name), { force: true });
  if (names.length + earlier.length > 0) await writeWhole(join(folder, CHART_LIST), names.join('\n'));
  return names.map((name) => join(folder, name));
}
