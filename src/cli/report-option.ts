// `--report` and `--format`, for the commands that take them.
import { checkOutput } from '../files/output.js';
import { writeReport } from '../files/report-files.js';
import type { Section } from '../report/report.js';
import type { Table } from '../report/tables/table.js';
import { formatTables, type TableFormat } from '../report/tables/table-formats.js';
import type { Invocation } from './command.js';
import type { ReportOptions } from './shared-options.js';
import { columnsOf } from './wrap.js';

/** The value of `--format`. */
export interface FormatOptions {
  format?: TableFormat;
}

/** Finds before the work starts what would keep the report from being written. */
export function checkReport({ operands, options: { report } }: Invocation<ReportOptions>): void {
  if (report) checkOutput(report, { inputs: operands, extensions: ['.html', '.htm'] });
}

/**
 * Writes the report, if one was asked for. `sections` is handed the module of ready sections, which a run without a
 * report never loads.
 */
export async function saveReport(
  { options: { report }, watch, note }: Invocation<ReportOptions>,
  title: string,
  sections: (ready: typeof import('../report/sections.js')) => Section[] | Promise<Section[]>,
): Promise<void> {
  if (!report) return;
  watch.onProgress?.({ stage: 'writing the report', fraction: 0 });
  await writeReport(report, { title, sections: await sections(await import('../report/sections.js')) });
  note(`the report is in ${report}`);
}

/** Tables for standard output, as wide as it allows. Where it is a terminal with colours, the best values are bold. */
export const printedTables = (tables: readonly Table[], format: TableFormat): string =>
  formatTables(tables, format, {
    ansi: process.stdout.isTTY && process.stdout.hasColors(),
    width: columnsOf(process.stdout),
  });
