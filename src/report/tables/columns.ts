// Choosing the columns of tables.
import { checkOption, type OptionTable } from '../../core/options.js';
import { figureKeys, type Layout } from '../layouts.js';
import type { Table } from './table.js';

/** The choice of a table's columns. */
export interface ColumnOptions {
  /** The figures to show and their order, by their keys in CSV and JSON: a list, or text with commas. By default all. */
  columns?: string | readonly string[];
}

/** The definitions of `ColumnOptions`. */
export const COLUMN_OPTIONS = {
  columns: { kind: 'text', open: true, value: 'KEY,...', summary: 'the figures in the tables, by their keys in JSON' },
} as const satisfies OptionTable;

/** The keys that the option lists. Throws a `UsageError`, which names all there are, for one that no layout has. */
export function columnKeys({ columns }: ColumnOptions, layouts?: readonly Layout[]): string[] | undefined {
  if (columns === undefined) return undefined;
  const spec = { kind: 'choice', words: figureKeys(layouts), summary: 'a column' } as const;
  return String(columns)
    .split(',')
    .map((key) => checkOption('each of the columns', spec, key.trim()) as string);
}

/**
 * The table with only the figures of `keys`, in that order. What names a row stays, as do its time and its note. A
 * table that has none of the keys stays whole.
 */
export function withColumns(table: Table, keys: readonly string[] = []): Table {
  const chosen = [...new Set(keys)].flatMap((key) => table.columns.filter((column) => column.key === key));
  if (chosen.length === 0) return table;
  const figures = figureKeys();
  const first = table.columns.findIndex(({ key }) => figures.includes(key));
  const others = table.columns.filter(({ key }) => !figures.includes(key));
  return { ...table, columns: others.toSpliced(first, 0, ...chosen) };
}
