// Tables as plain data. table-formats.ts writes them out.

/** Null stands for a figure that a row does not have. */
export type TableValue = string | number | null;

/** One column of a `Table`: its key, its heading and how its values are shown. */
export interface TableColumn {
  /** Names the column in rows, in CSV and in JSON. */
  key: string;
  /** What follows "_" in it is a subscript. */
  label: string;
  /** The heading in LaTeX, if it is not just `label`. */
  latex?: string;
  /** What the column means, in a few words. */
  meaning?: string;
  /** Decimals shown. A column without them holds text, or numbers that are shown as they are. */
  digits?: number;
  /** Values are multiplied by this for display. CSV and JSON have them as they are. */
  factor?: number;
  /** Which end is the better. The best value of each group is marked. */
  best?: 'low' | 'high';
}

/** One result in a `Table`. */
export interface TableRow {
  /** By the key of each column. */
  values: Record<string, TableValue>;
  /** Standard deviations, where the values are means. */
  deviations?: Record<string, number>;
  /** Neighbouring rows with the same group compete for the best value. */
  group: string;
}

/** A table of results, before it is laid out in any format. */
export interface Table {
  /** A word that names the table's files. */
  name: string;
  /** Its heading, for readers. */
  title: string;
  /** From left to right. */
  columns: TableColumn[];
  /** From top to bottom. */
  rows: TableRow[];
}

/** A value as it is shown, and whether it is the best of those it is compared with. */
export interface Cell {
  text: string;
  best: boolean;
}

/** Whether the column holds figures, which are set flush right. */
export const isNumeric = ({ digits }: TableColumn): boolean => digits !== undefined;

const shown = (value: number, { digits, factor = 1 }: TableColumn): string =>
  digits === undefined ? String(value) : (factor * value).toFixed(digits);

function textOf({ values, deviations }: TableRow, column: TableColumn, varies: boolean): string {
  const [value, deviation] = [values[column.key], deviations?.[column.key]];
  if (typeof value !== 'number') return value ?? (column.digits === undefined ? '' : '-');
  return shown(value, column) + (varies && deviation !== undefined ? ` ± ${shown(deviation, column)}` : '');
}

/** The rows in runs of the same group. */
export function groupsOf({ rows }: Table): TableRow[][] {
  const groups: TableRow[][] = [];
  rows.forEach((row, i) => (row.group === rows[i - 1]?.group ? groups.at(-1)?.push(row) : groups.push([row])));
  return groups;
}

/** The cells of one group. Values that tie as shown are all the best; a value without a rival is not. */
export function cellsOf(columns: readonly TableColumn[], rows: readonly TableRow[]): Cell[][] {
  const scoreOf = ({ values }: TableRow, column: TableColumn): number => {
    const value = values[column.key];
    if (!column.best || typeof value !== 'number') return NaN;
    return Number(shown(value, column)) * (column.best === 'high' ? 1 : -1);
  };
  const records = columns.map((column) => {
    const scores = rows.map((row) => scoreOf(row, column)).filter(Number.isFinite);
    return scores.length > 1 ? scores.reduce((a, b) => Math.max(a, b)) : NaN;
  });
  const varying = columns.map((column) =>
    rows.some(({ deviations }) => Number(shown(deviations?.[column.key] ?? 0, column)) > 0),
  );
  return rows.map((row) =>
    columns.map((column, c) => ({ text: textOf(row, column, varying[c]), best: scoreOf(row, column) === records[c] })),
  );
}

/** `cellsOf` for each group, with the first column's text left out where it repeats the row above, as in print. */
export function printedCells(table: Table): Cell[][][] {
  return groupsOf(table).map((rows) =>
    cellsOf(table.columns, rows).map(([first, ...rest], i, all) => [
      i > 0 && first.text === all[i - 1][0].text ? { ...first, text: '' } : first,
      ...rest,
    ]),
  );
}
