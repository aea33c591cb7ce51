import { checkOption, type OptionTable, resolveOptions } from '../../core/options.js';
import { csvText } from '../../io/table/formulas.js';
import { printable } from '../markup.js';
import { type Cell, cellsOf, groupsOf, isNumeric, printedCells, type Table, type TableValue } from './table.js';
import { tableLatex } from './table-latex.js';
import { tableText } from './table-text.js';

/** Each format, and the extension of its files. */
export const TABLE_EXTENSIONS = { text: 'txt', markdown: 'md', csv: 'csv', latex: 'tex', json: 'json' } as const;

/** A format that `formatTable` writes. */
export type TableFormat = keyof typeof TABLE_EXTENSIONS;

/** All formats of tables. */
export const TABLE_FORMATS = Object.keys(TABLE_EXTENSIONS) as TableFormat[];

/** The option `format` of the commands that print tables. */
export const FORMAT_OPTIONS = {
  format: { kind: 'choice', words: TABLE_FORMATS, value: 'FORMAT', summary: 'print paper-style tables' },
} as const satisfies OptionTable;

/** Escapes what any common dialect reads as markup, bare addresses included. */
const escapeMarkdown = (text: string): string =>
  printable(text)
    .replace(/[&<>]/g, (character) => ({ '&': '&amp;', '<': '&lt;', '>': '&gt;' })[character] ?? '')
    .replace(/[\\`*_[\]|~^$@:]|(?<=www)\./gi, '\\$&');

function markdown(table: Table): string {
  const line = (cells: string[]): string => `| ${cells.join(' | ')} |`;
  const write = ({ text, best }: Cell): string => (best ? `**${text}**` : escapeMarkdown(text));
  return [
    line(table.columns.map(({ label }) => escapeMarkdown(label))),
    line(table.columns.map((column) => (isNumeric(column) ? '--:' : '---'))),
    ...printedCells(table).flatMap((group) => group.map((row) => line(row.map(write)))),
  ].join('\n');
}

const csvCell = (value: TableValue | undefined): string =>
  typeof value === 'string' ? csvText(printable(value)) : String(value ?? '');

/** The keys of CSV and JSON, and each row's values under them. */
function flattened({ columns, rows }: Table): { keys: string[]; records: Record<string, TableValue>[] } {
  const fields = columns.flatMap(({ key }) => [
    { name: key, key, from: 'values' as const },
    ...(rows.some((row) => row.deviations?.[key] !== undefined)
      ? [{ name: `${key}Sd`, key, from: 'deviations' as const }]
      : []),
  ]);
  return {
    keys: fields.map(({ name }) => name),
    records: rows.map((row) =>
      Object.fromEntries(fields.map(({ name, key, from }) => [name, row[from]?.[key] ?? null])),
    ),
  };
}

function csv(table: Table): string {
  const { keys, records } = flattened(table);
  return [keys, ...records.map((record) => keys.map((key) => csvCell(record[key])))]
    .map((row) => row.join())
    .join('\n');
}

function json(table: Table): string {
  const { name, title, columns } = table;
  const cells = groupsOf(table).flatMap((group) => cellsOf(columns, group));
  const rows = flattened(table).records.map((record, i) => ({
    ...record,
    best: columns.filter((_, c) => cells[i][c].best).map(({ key }) => key),
  }));
  return JSON.stringify({ name, title, rows }, null, 2);
}

/** How to print a table. */
export interface TableOptions {
  /** For text: the most characters in a line. By default there is no limit. */
  width?: number;
  /** For text: the best values are bold, not starred. By default false. */
  ansi?: boolean;
}

const TABLE_OPTIONS = {
  width: { kind: 'integer', min: 1, summary: 'the most characters in a line of text' },
  ansi: { kind: 'flag', summary: "use a terminal's bold type" },
} as const satisfies OptionTable;

/**
 * A table as terminal text, Markdown, CSV, a LaTeX `tabular` that needs no package and fits the line, or JSON. Names
 * stay plain text in each. Throws a `UsageError` for any other format.
 */
export function formatTable(table: Table, format: TableFormat, options: TableOptions = {}): string {
  checkOption('format', FORMAT_OPTIONS.format, format);
  const { ansi, width } = resolveOptions(TABLE_OPTIONS, options);
  return format === 'text' ? tableText(table, ansi, width) : { markdown, csv, latex: tableLatex, json }[format](table);
}

/** Several tables as one text: for JSON one list, and for the others with an empty line between. */
export function formatTables(tables: readonly Table[], format: TableFormat, options?: TableOptions): string {
  const texts = tables.map((table) => formatTable(table, format, options));
  return format === 'json' && tables.length !== 1 ? `[${texts.join(',\n')}]` : texts.join('\n\n');
}
