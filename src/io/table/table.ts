// Tables of points: CSV, XYZ and their many relatives.
import { DataError } from '../../core/errors.js';
import type { PointSet } from '../../mesh/mesh.js';
import { records } from '../bytes/byte-writer.js';
import { axisName, type Column, interleave, toAttributes } from '../convert/columns.js';
import type { Warn } from '../formats.js';
import { toPointSet } from '../points/point-set.js';
import { Scanner } from '../bytes/scanner.js';
import { readColumns } from './cells.js';
import { withoutApostrophe } from './formulas.js';
import { bareName, findLayout, type Layout, looksNumeric, namedAxes } from './layout.js';
import { decodeText, encodeText, quoted } from '../bytes/text.js';

const HEAD_LINES = 200;
const LONGEST_LINE = 1 << 16;

function headLines(scanner: Scanner): { lines: string[]; starts: number[] } {
  const lines: string[] = [];
  const starts: number[] = [];
  for (let filled = 0; !scanner.done && filled < HEAD_LINES;) {
    const start = scanner.at;
    scanner.nextLine();
    if (scanner.at - start > LONGEST_LINE) scanner.fail('this line is too long for a table of points', start);
    const line = decodeText(scanner.bytes.subarray(start, scanner.at)).replace(/[\r\n]+$/, '');
    if (line.includes('\0')) scanner.fail('this is binary data, not a table of points', start);
    if (/^\s*[^\s#]/.test(line)) filled++;
    lines.push(line);
    starts.push(start);
  }
  return { lines, starts };
}

/** Whether the rows count up by one from 0 or 1 in `column`. */
function countsRows(rows: string[][], column: number): boolean {
  return (
    rows.length >= 3 &&
    /^[01]$/.test(rows[0][column]) &&
    rows.every((cells, i) => cells[column] === String(Number(rows[0][column]) + i))
  );
}

function holdsNormals(rows: string[][], columns: number[]): boolean {
  const length = (cells: string[]): number =>
    Math.hypot(...columns.map((column) => Number(cells[column]?.replace(',', '.'))));
  return rows.every((cells) => Math.abs(length(cells) - 1) < 0.01);
}

/** The coordinates' columns where no header names them. Names the columns of normals in `names`, and warns of guesses. */
function guessAxes({ rows, header }: Layout, names: string[], usualDim: number | undefined, warn: Warn): number[] {
  let numeric = [...names.keys()].filter(
    (column) => 2 * rows.filter((cells) => looksNumeric(cells[column])).length >= rows.length,
  );
  const isLabel = (column: number): boolean =>
    (header && /^(id|index|no|nr|row|#|)$/.test(bareName(header[column] ?? ''))) ||
    (column === 0 && numeric.length > 2 && countsRows(rows, 0));
  const labels = numeric.filter(isLabel);
  if (!header && labels.length > 0) warn('the first column counts the rows, so it was not taken for a coordinate');
  numeric = numeric.filter((column) => !labels.includes(column));
  if (!header && numeric.length === 6 && (usualDim ?? 3) === 3 && holdsNormals(rows, numeric.slice(3))) {
    numeric.slice(3).forEach((column, k) => (names[column] = `n${axisName(k)}`));
    return numeric.slice(0, 3);
  }
  const axes = numeric.slice(0, usualDim && Math.max(usualDim, numeric.length === 3 ? 3 : 0));
  if (header)
    warn(
      `no columns are called x and y, so these were taken for the coordinates: ${axes.map((column) => quoted(header[column])).join(', ')}`,
    );
  else if (numeric.length > 3 && numeric.length !== usualDim)
    warn(
      `there is no header, so ${axes.length} of the ${numeric.length} columns of numbers were taken for coordinates; a header such as "x,y,z" would settle it`,
    );
  return axes;
}

/** Reads a table from narrowed text. Without a header, at most `usualDim` columns are coordinates, if it is given. */
export function readTable(bytes: Uint8Array, usualDim: number | undefined, warn: Warn): PointSet {
  const scanner = new Scanner(bytes);
  const { lines, starts } = headLines(scanner);
  const layout = findLayout(lines);
  const { delimiter, rows } = layout;
  // R leaves the column of row names out of its header.
  const header =
    layout.header &&
    rows[0].length === layout.header.length + 1 &&
    lines[layout.start].startsWith('"') &&
    countsRows(rows, 0)
      ? ['', ...layout.header]
      : layout.header;
  const names = (header ?? rows[0].map(() => '')).map(
    (name, column) => withoutApostrophe(name) || `column${column + 1}`,
  );
  const named = header ? namedAxes(header) : [];
  if (header && named.length > 0 && header.filter((name) => bareName(name) === bareName(header[named[0]])).length > 1)
    throw new DataError(`the header has more than one column called ${quoted(header[named[0]])}`);
  const axes =
    named.length > 1 || (named.length === 1 && !header?.some((name) => /^[yz]$/.test(bareName(name))))
      ? named
      : guessAxes({ ...layout, header }, names, usualDim, warn);
  if (axes.length === 0) throw new DataError('no column holds coordinates');

  scanner.at = starts[layout.start];
  const columns = readColumns(scanner, { delimiter, names, axes });
  const others = [...columns.keys()].filter(
    (column) => !axes.includes(column) && header?.[column] !== '' && columns[column].some(Number.isFinite),
  );
  const attributes = toAttributes(new Map(others.map((column) => [names[column], columns[column]])), 'vertex');
  return toPointSet(axes.length, interleave(axes.map((column) => columns[column])), attributes);
}

/** A table of `count` rows, under `header` if there is one. `lastCell` gives the text of one more column. */
export function* tableChunks(
  columns: Column[],
  count: number,
  delimiter: string,
  header: string | undefined,
  lastCell?: (row: number) => Uint8Array,
): Generator<Uint8Array> {
  if (header !== undefined) yield encodeText(`${header}\n`);
  yield* records(count, (out, row) => {
    for (const { data, size, offset } of columns) {
      out.number(data, size * row + offset);
      out.ascii(delimiter);
    }
    if (lastCell) {
      for (const byte of lastCell(row)) out.uint8(byte);
      out.ascii(delimiter);
    }
    out.endLine();
  });
}
