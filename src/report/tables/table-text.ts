// Tables for a terminal.
import { printable } from '../markup.js';
import { type Cell, cellsOf, groupsOf, isNumeric, printedCells, type Table, type TableColumn } from './table.js';

/** Between two columns: the place of a star, and a space. */
const GAP = 2;
/** Names take at most this share of a line that figures have to share with them. A longer one gets a line of its own. */
const NAME_SHARE = 0.4;
const INDENT = '  ';

/** Columns on a terminal: none for combining marks, two for East Asian characters. */
const widthOf = (text: string): number =>
  (text.match(/\P{M}/gu)?.length ?? 0) + (text.match(/[\u1100-\u115f\u2e80-\ud7a3\uff00-\uff60]/g)?.length ?? 0);

const widest = (texts: readonly string[]): number => texts.reduce((most, text) => Math.max(most, widthOf(text)), 0);

const spanOf = (widths: readonly number[]): number => widths.reduce((sum, width) => sum + width + GAP, 0);

const headOf = (columns: readonly TableColumn[]): Cell[] => columns.map(({ label }) => ({ text: label, best: false }));

const widthsOf = (columns: readonly TableColumn[], rows: readonly Cell[][]): number[] =>
  columns.map(({ label }, c) => widest([label, ...rows.map((row) => row[c].text)]));

/** The cells side by side. The best values are bold with `ansi`, and otherwise starred. */
function lineOf(
  row: readonly Cell[],
  columns: readonly TableColumn[],
  widths: readonly number[],
  ansi: boolean,
): string {
  const pad = ({ text, best }: Cell, c: number): string => {
    const room = ' '.repeat(widths[c] - widthOf(text));
    const marked = best && ansi ? `\x1b[1m${text}\x1b[22m` : printable(text);
    return (isNumeric(columns[c]) ? room + marked : marked + room) + (best && !ansi ? '*' : ' ');
  };
  return row.map(pad).join(' ').trimEnd();
}

/** A text in lines of at most `width`, none of it lost. */
function broken(text: string, width: number): string[] {
  const lines = [''];
  for (const character of printable(text)) {
    if (lines[lines.length - 1] && widthOf(lines[lines.length - 1] + character) > width) lines.push('');
    lines[lines.length - 1] += character;
  }
  return lines;
}

/** The numbers of the columns, cut into the fewest runs that fit `room`, and of those the most even. */
function panelsOf(widths: readonly number[], room: number): number[][] {
  const filled = (limit: number): number[][] => {
    const panels: number[][] = [];
    let used = Infinity;
    widths.forEach((width, c) => {
      if (used + width + GAP > limit) [used, panels[panels.length]] = [0, []];
      panels[panels.length - 1].push(c);
      used += width + GAP;
    });
    return panels;
  };
  const fewest = filled(room).length;
  let limit = room;
  while (limit > 1 && filled(limit - 1).length === fewest) limit--;
  return filled(limit);
}

interface NamedRow {
  /** A line above the row, where a new input or group starts. */
  heading?: string;
  name: string;
  cells: Cell[];
}

/** Each row's name, from the `named` columns that lead it. Of several, the first becomes a heading over its rows. */
function namedRows(table: Table, named: number): NamedRow[] {
  const { columns } = table;
  const nameOf = (cells: Cell[]): string => {
    const parts = cells
      .slice(0, named)
      .map(({ text }, c) => (text && columns[c].key === 'seed' ? `seed ${text}` : text));
    return named > 1 ? INDENT + parts.slice(1).filter(Boolean).join(', ') : parts.join('');
  };
  return groupsOf(table).flatMap((group) =>
    cellsOf(columns, group).map((cells, i, all) => ({
      heading: named > 1 && cells[0].text !== all[i - 1]?.[0].text ? cells[0].text : undefined,
      name: nameOf(cells),
      cells: cells.slice(named),
    })),
  );
}

/** A table that is too wide, as panels one below the other. Each has the rows' names and some of the figures. */
function folded(table: Table, ansi: boolean, width: number): string {
  const named = Math.max(0, table.columns.findIndex(isNumeric));
  const columns = table.columns.slice(named);
  const rows = namedRows(table, named);
  const widths = widthsOf(
    columns,
    rows.map(({ cells }) => cells),
  );
  const mostName = Math.min(NAME_SHARE * width, width - Math.max(...widths) - GAP - 1);
  const nameWidth = widest([INDENT, ...rows.map(({ name }) => name).filter((name) => widthOf(name) <= mostName)]);
  // The last column needs the place of its star, but no space.
  const panels = panelsOf(widths, width - nameWidth - GAP + 1).map((panel) => {
    const pick = <Item>(items: readonly Item[]): Item[] => panel.map((c) => items[c]);
    const linesOf = ({ heading, name, cells }: NamedRow): string[] => {
      const isApart = widthOf(name) > nameWidth;
      const start = isApart ? ' '.repeat(nameWidth) : printable(name) + ' '.repeat(nameWidth - widthOf(name));
      return [
        ...(heading === undefined ? [] : broken(heading, width)),
        ...(isApart ? broken(name, width) : []),
        `${start}${' '.repeat(GAP)}${lineOf(pick(cells), pick(columns), pick(widths), ansi)}`.trimEnd(),
      ];
    };
    const rule = '-'.repeat(nameWidth + spanOf(pick(widths)));
    return [...linesOf({ name: '', cells: headOf(columns) }), rule, ...rows.flatMap(linesOf)].join('\n');
  });
  return [...broken(table.title, width), panels.join('\n\n')].join('\n');
}

/** The table in lines of at most `width` characters. The best values are bold with `ansi`, and otherwise starred. */
export function tableText(table: Table, ansi = false, width = Infinity): string {
  const { columns } = table;
  const groups = printedCells(table);
  const widths = widthsOf(columns, groups.flat());
  if (spanOf(widths) - 1 > width) return folded(table, ansi, width);
  const line = (row: Cell[]): string => lineOf(row, columns, widths, ansi);
  const rule = '-'.repeat(Math.max(0, spanOf(widths) - GAP));
  const isGrouped = groups.some((group) => group.length > 1);
  const body = groups.flatMap((group, i) => [...(i === 0 || isGrouped ? [rule] : []), ...group.map(line)]);
  return [table.title, line(headOf(columns)), ...body].join('\n');
}
