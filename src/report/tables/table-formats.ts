import { checkOption, type OptionTable } from '../../core/options.js';
import { printable } from '../markup.js';
import { type Cell, cellsOf, groupsOf, printedCells, type Table, type TableColumn, type TableValue } from './table.js';

/** Each format, and the extension of its files. */
export const TABLE_EXTENSIONS = { text: 'txt', markdown: 'md', csv: 'csv', latex: 'tex', json: 'json' } as const;

export type TableFormat = keyof typeof TABLE_EXTENSIONS;

export const TABLE_FORMATS = Object.keys(TABLE_EXTENSIONS) as TableFormat[];

export const FORMAT_OPTIONS = {
  format: { kind: 'choice', words: TABLE_FORMATS, value: 'FORMAT', summary: 'print paper-style tables' },
} as const satisfies OptionTable;

const isNumeric = ({ digits }: TableColumn): boolean => digits !== undefined;

/** Columns on a terminal: none for combining marks, two for East Asian characters. */
const widthOf = (text: string): number =>
  (text.match(/\P{M}/gu)?.length ?? 0) + (text.match(/[\u1100-\u115f\u2e80-\ud7a3\uff00-\uff60]/g)?.length ?? 0);

/** The table for a terminal. The best values are bold with `ansi`, and otherwise starred. */
export function tableText(table: Table, ansi = false): string {
  const { columns } = table;
  const head = columns.map(({ label }) => ({ text: label, best: false }));
  const groups = printedCells(table);
  const rows = [head, ...groups.flat()];
  const widths = columns.map((_, c) => rows.reduce((most, row) => Math.max(most, widthOf(row[c].text)), 0));
  const pad = ({ text, best }: Cell, c: number): string => {
    const room = ' '.repeat(widths[c] - widthOf(text));
    const marked = best && ansi ? `\x1b[1m${text}\x1b[22m` : printable(text);
    return (isNumeric(columns[c]) ? room + marked : marked + room) + (best && !ansi ? '*' : ' ');
  };
  const line = (row: Cell[]): string => row.map(pad).join(' ').trimEnd();
  const rule = '-'.repeat(widths.reduce((sum, width) => sum + width + 2, -2));
  const isGrouped = groups.some((group) => group.length > 1);
  const body = groups.flatMap((group, i) => [...(i === 0 || isGrouped ? [rule] : []), ...group.map(line)]);
  return [table.title, line(head), ...body].join('\n');
}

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

/** Text is quoted, and led by an apostrophe where a spreadsheet would take it for a formula. */
function csvCell(value: TableValue | undefined): string {
  if (typeof value !== 'string') return String(value ?? '');
  return `"${printable(value)
    .replace(/^(?=\s*[=+\-@])/, "'")
    .replaceAll('"', '""')}"`;
}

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

const LATEX_WORDS: Record<string, string> = {
  '\\': '\\textbackslash{}',
  '~': '\\textasciitilde{}',
  '^': '\\textasciicircum{}',
  '<': '\\textless{}',
  '>': '\\textgreater{}',
  '|': '\\textbar{}',
  '"': "{'}{'}",
  '±': '$\\pm$',
  '×': '$\\times$',
};

/** Letters that pdfLaTeX sets without a package. Any other character is written as its code point. */
const LATEX_LETTERS = /[ -~À-ÏÑ-ÖØ-Ýß-ïñ-öø-ýÿĆćČčĚěŁłŃńŇňŐőŒœŘřŚśŠšŰűŹ-ž]/;

function escapeLatex(text: string): string {
  return printable(text)
    .normalize()
    .replace(/-(?=-)|[^\d a-zA-Z.,=+-]/gu, (character) => {
      if ('#$%&_{}'.includes(character)) return `\\${character}`;
      // In braces, these cannot form a ligature, or be taken for an argument of the line break before them.
      if ("[]*`'-".includes(character)) return character === '-' ? '-{}' : `{${character}}`;
      const code = `(U+${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0')})`;
      return LATEX_WORDS[character] ?? (LATEX_LETTERS.test(character) ? character : code);
    });
}

function latex(table: Table): string {
  const line = (cells: string[]): string => `${cells.join(' & ')} \\\\`;
  const write = ({ text, best }: Cell): string => (best ? `\\textbf{${escapeLatex(text)}}` : escapeLatex(text));
  return [
    `% ${table.title}`,
    `\\begin{tabular}{${table.columns.map((column) => (isNumeric(column) ? 'r' : 'l')).join('')}}`,
    '\\hline',
    line(table.columns.map((column) => column.latex ?? escapeLatex(column.label))),
    '\\hline',
    ...printedCells(table).flatMap((group) => [...group.map((row) => line(row.map(write))), '\\hline']),
    '\\end{tabular}',
  ].join('\n');
}

/**
 * A table as terminal text, Markdown, CSV, a LaTeX `tabular` that needs no package, or JSON. Names stay plain text in
 * each. Throws a `UsageError` for any other format.
 */
export function formatTable(table: Table, format: TableFormat): string {
  checkOption('format', FORMAT_OPTIONS.format, format);
  return { text: tableText, markdown, csv, latex, json }[format](table);
}

/** Several tables as one text: for JSON one list, and for the others with an empty line between. */
export function formatTables(tables: readonly Table[], format: TableFormat, ansi = false): string {
  const texts = tables.map((table) => (format === 'text' ? tableText(table, ansi) : formatTable(table, format)));
  return format === 'json' && tables.length !== 1 ? `[${texts.join(',\n')}]` : texts.join('\n\n');
}
