// Works out from its first lines how a table of points was saved: the delimiter, the header, where the data starts.
import { DataError } from '../../core/errors.js';

/** What the first rows of a table show of its form. */
export interface Layout {
  /** A space stands for any run of blanks. */
  delimiter: string;
  /** The line of the first row of data, counted from 0. */
  start: number;
  /** The cells of the first rows of data. */
  rows: string[][];
  header?: string[];
}

/** Where they explain the lines equally well, the earlier wins. */
const DELIMITERS = [';', '\t', '|', ' ', ','];

const NUMBER = /^[-+\u2212]?(\d+([.,]\d+|\.)?|[.,]\d+)(e[-+\u2212]?\d+)?$/i;
const MISSING = /^([-+]?(nan|inf(inity)?)|n\/?a|null|none|#.*)?$/i;

const isNumber = (cell: string): boolean => NUMBER.test(cell);

/** Also true of numbers that we refuse, such as those with thousands separators. */
export const looksNumeric = (cell = ''): boolean =>
  isNumber(cell) || /^[-+(]?\d[\d.,'\s]*[-)]?$/.test(cell.normalize('NFKC'));

const countNumbers = (cells: string[]): number => cells.filter(isNumber).length;

/** The trimmed and unquoted cells of a line, without the empty ones at its end. */
function splitCells(line: string, delimiter: string): string[] {
  const pattern =
    delimiter === ' '
      ? /\s*(?:"((?:[^"]|"")*)"(?!\S)|(\S+))/gy
      : new RegExp(`(?: *"((?:[^"]|"")*)" *|([^${delimiter}]*))(?:[${delimiter}]|$)`, 'gy');
  const cells = [...line.matchAll(pattern)].map((match) => (match[1] ?? match[2]).trim());
  while (cells.at(-1) === '') cells.pop();
  return cells;
}

/** A spreadsheet's errors, such as #N/A and #DIV/0!, are no comments. */
export const isComment = (line: string): boolean => /^\s*(#(?!N\/A|[A-Z/0]+[!?])|%|\/\/|```)/.test(line);
const withoutComment = (line: string): string => (isComment(line) ? '' : line.replace(/\s#\s.*/, ''));

function commonest(values: number[]): number {
  const tally = new Map<number, number>();
  let best = 0;
  for (const value of values) {
    tally.set(value, (tally.get(value) ?? 0) + 1);
    if (tally.get(value)! >= (tally.get(best) ?? 0)) best = value;
  }
  return best;
}

/** The lines cut at `delimiter`, the usual number of cells and of numbers in a row, and how many numbers that explains. */
function tryDelimiter(
  lines: string[],
  delimiter: string,
): { delimiter: string; rows: string[][]; width: number; numbers: number; score: number } {
  const rows = lines.map((line) => splitCells(withoutComment(line), delimiter));
  // A cell that still has a semicolon or a tab between digits was cut at the wrong place.
  const numeric = rows.filter(
    (cells) => cells.some(isNumber) && !cells.some((cell) => /^[-+\d.,]+[;\t|][-+\d.,;\t|]+$/.test(cell)),
  );
  const width = commonest(numeric.map(({ length }) => length));
  const counts = numeric.filter(({ length }) => length === width).map(countNumbers);
  return { delimiter, rows, width, numbers: commonest(counts), score: counts.reduce((sum, count) => sum + count, 0) };
}

const AXIS_WORDS = [/^(x|easting|lon|lng|long|longitude)$/, /^(y|northing|lat|latitude)$/, /^(z|elevation|altitude)$/];

/** A column's name in lower case, without its unit and without words such as "position". */
export function bareName(name: string): string {
  const words = name
    .toLowerCase()
    .replace(/[([].*[)\]]/, '')
    .replace(/^(points?|pos|position|location|coords?|coordinates?)(?=[^a-z]|[xyz]$)/, '');
  return words
    .replace(/[\s_.-]*(coord(inate)?|pos(ition)?)$|[\s_/]+(m|mm|cm|km|um|px)$/, '')
    .replace(/^[\s_.:'-]+|[\s']+$/g, '');
}

/** The columns that the header names as coordinates, in the order of the axes. */
export function namedAxes(header: string[]): number[] {
  const names = header.map(bareName);
  const axes: number[] = [];
  const follow = (find: (axis: number) => number): void => {
    for (let column = find(axes.length); column >= 0; column = find(axes.length)) axes.push(column);
  };
  // A column called plainly "x" goes before one called "longitude".
  follow((axis) => {
    const plain = names.indexOf('xyz'[axis] ?? `x${axis + 1}`);
    return plain >= 0
      ? plain
      : names.findIndex((name) => AXIS_WORDS[axis]?.test(name) ?? (axis === 3 && name === 'w' && names.length === 4));
  });
  for (const first of [0, 1])
    if (axes.length === 0)
      follow((axis) => names.findIndex((name) => new RegExp(`^(x|v|dim)?_?${first + axis}$`).test(name)));
  return axes;
}

/** The nearest line above `end` that names coordinates, and its cells. */
function findNamingLine(
  lines: string[],
  end: number,
  delimiter: string,
  width: number,
): { line: number; cells: string[] } | undefined {
  for (let line = end - 1; line >= 0; line--) {
    const bare = lines[line].replace(/^\s*(#+|%|\/\/) */, '');
    const cells = splitCells(delimiter === ' ' ? bare.replace(/\s+([([])/g, '$1') : bare, delimiter);
    if ((!isComment(lines[line]) || cells.length === width) && namedAxes(cells).length >= Math.min(2, width))
      return { line, cells };
  }
  return undefined;
}

/** pandas heads unnamed columns with ",0,1". */
const isCounting = (cells: string[]): boolean =>
  cells.length > 1 && cells.every((cell, i) => cell === (i === 0 ? '' : String(i - 1)));

/** Whether a row is data, sound or damaged, as opposed to names or units. */
const hasValues = (cells: string[]): boolean =>
  cells.some(looksNumeric) || (cells.length > 0 && cells.every((cell) => MISSING.test(cell)));

/** Throws a `DataError` if the lines hold no numbers. */
export function findLayout(lines: string[]): Layout {
  const declared = /^"?sep=([,;|\t])/i.exec(lines[0])?.[1];
  const tries = (declared ? [declared] : DELIMITERS).map((delimiter) => tryDelimiter(lines, delimiter));
  const { delimiter, rows, width, numbers } = tries.reduce((best, next) => (next.score > best.score ? next : best));
  const first = isCounting(rows[0] ?? []) ? 1 : 0;
  const sound = rows.findIndex(
    (cells, i) => i >= first && numbers > 0 && cells.length === width && countNumbers(cells) >= numbers,
  );
  if (sound < 0) throw new DataError('the file has no points: no row of numbers was found');

  // A damaged first row must be refused as data, not skipped as a title. Without a header, such a row is as wide as
  // the others or all numbers. A lone number above wider rows is their count.
  const naming = findNamingLine(lines, sound, delimiter, width);
  const isData = (cells: string[], i: number): boolean =>
    naming
      ? i > naming.line
      : i >= first && (cells.length === width || (cells.length > 1 && cells.every(looksNumeric)));
  const start = rows.findIndex((cells, i) => hasValues(cells) && isData(cells, i));
  const above = rows.slice(0, start).findLast(({ length }) => length > 0);
  const header = naming?.cells ?? (above?.length === width ? above : undefined);
  return { delimiter, start, rows: rows.slice(start).filter(({ length }) => length > 0), header };
}
