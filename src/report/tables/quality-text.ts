import type { Quality } from '../../analyze/quality/quality.js';
import { distanceText, significant } from '../../core/numerals.js';
import { printable, shortened } from '../markup.js';

/** One column of the table: a heading, and whichever figures are known. */
export interface QualityColumn {
  name: string;
  figures: Partial<Quality>;
}

type Figure = { [K in keyof Quality]-?: NonNullable<Quality[K]> extends number ? K : never }[keyof Quality];

interface Row {
  key: Figure;
  label: string;
  format: (value: number, figures: QualityColumn['figures']) => string;
  /** The row is left out while it is 0 in every column. */
  rare?: true;
}

const count = (value: number): string => String(value).replace(/\B(?=(\d{3})+$)/g, ',');
const ratio = (value: number): string => value.toFixed(3);
const degrees = (value: number): string => `${value.toFixed(2)}°`;
const percent = (value: number): string => `${value.toFixed(2)}%`;
const length = (value: number): string => significant(value, 6);
/** In diagonals. A distance below this is the rounding of doubles. */
const NOISE = 1e-11;
const distance: Row['format'] = (value, { diagonal }) => (value < NOISE ? '0' : distanceText(value, diagonal));
const DISTANCE_NOTE = "Distances: % of the input's diagonal (and in the file's units)";
/** Spaces between columns. */
const GAP = 3;

const ROWS: readonly Row[] = [
  { key: 'vertices', label: 'vertices', format: count },
  { key: 'unusedVertices', label: 'unused vertices', format: count, rare: true },
  { key: 'faces', label: 'faces', format: count },
  { key: 'degenerateFaces', label: 'faces without area', format: count, rare: true },
  { key: 'obtuse', label: 'obtuse faces', format: count },
  { key: 'obtusePercent', label: 'faces above 90°', format: percent },
  { key: 'below30Percent', label: 'faces below 30°', format: percent },
  { key: 'angleMin', label: 'smallest angle', format: degrees },
  { key: 'angleMinAvg', label: 'mean smallest angle', format: degrees },
  { key: 'angleMax', label: 'largest angle', format: degrees },
  { key: 'qMin', label: 'least Q', format: ratio },
  { key: 'qAvg', label: 'mean Q', format: ratio },
  { key: 'valence567Percent', label: 'valence 5, 6 or 7', format: percent },
  { key: 'valence6Percent', label: 'valence 6', format: percent },
  { key: 'rms', label: 'RMS distance', format: distance },
  { key: 'hausdorff', label: 'Hausdorff distance', format: distance },
  { key: 'vertexOffSurface', label: 'vertex off the surface', format: distance },
  { key: 'featureToEdge', label: 'feature off the edges', format: distance, rare: true },
  { key: 'components', label: 'parts', format: count },
  { key: 'boundaryLoops', label: 'boundary loops', format: count },
  { key: 'euler', label: 'Euler characteristic', format: count },
  { key: 'genus', label: 'genus', format: count },
  { key: 'nonManifoldEdges', label: 'non-manifold edges', format: count, rare: true },
  { key: 'extraVertexFans', label: 'extra fans at vertices', format: count, rare: true },
  { key: 'misorientedEdges', label: 'misoriented edges', format: count, rare: true },
  { key: 'piercingFaces', label: 'self-intersecting faces', format: count },
  { key: 'edgeMin', label: 'shortest edge', format: length },
  { key: 'edgeMean', label: 'mean edge', format: length },
  { key: 'edgeMax', label: 'longest edge', format: length },
  { key: 'area', label: 'area', format: length },
  { key: 'volume', label: 'volume', format: length },
];

/** The cells of the quality table, row by row, each row led by its label. A figure that no column has gets no row. */
function qualityCells(columns: readonly QualityColumn[]): string[][] {
  const rows = ROWS.flatMap(({ key, label, format, rare }) => {
    const values = columns.map(({ figures }) => figures[key] ?? undefined);
    if (values.every((value) => value === undefined || (rare && value === 0))) return [];
    return [[label, ...values.map((value, i) => (value === undefined ? '-' : format(value, columns[i].figures)))]];
  });
  const boxes = columns.map(({ figures }) => figures.bbox);
  if (boxes.some(Boolean)) {
    for (const [axis, name] of ['x', 'y', 'z'].entries()) {
      rows.push([
        `${name} range`,
        ...boxes.map((box) => box?.map((end) => Number(end[axis].toPrecision(7))).join(' to ') ?? '-'),
      ]);
    }
  }
  return [['', ...columns.map(({ name }) => printable(name))], ...rows];
}

/**
 * The table for a terminal: a row for each figure, a column for each mesh. Columns that would pass `width` go on in a
 * further table below. By default that is the terminal's width, or else 80.
 */
export function qualityText(
  columns: readonly QualityColumn[],
  width = globalThis.process?.stdout.columns || 80,
): string {
  const cells = qualityCells(columns);
  const widthOf = (column: number, rows = cells): number => Math.max(...rows.map((row) => row[column].length));
  const labels = widthOf(0);
  const blocks: number[][] = [];
  let used = Infinity;
  for (let column = 1; column <= columns.length; column++) {
    cells[0][column] = shortened(cells[0][column], Math.max(width - labels - GAP, widthOf(column, cells.slice(1))));
    used += GAP + widthOf(column);
    if (used > width) {
      blocks.push([]);
      used = labels + GAP + widthOf(column);
    }
    blocks[blocks.length - 1].push(column);
  }
  const line = (row: string[], block: number[]): string =>
    row[0].padEnd(labels) + block.map((column) => row[column].padStart(GAP + widthOf(column))).join('');
  const tables = blocks.map((block) => cells.map((row) => line(row, block)).join('\n'));
  const hasDistance = columns.some(({ figures }) => figures.vertexOffSurface !== undefined);
  return [...tables, ...(hasDistance ? [DISTANCE_NOTE] : [])].join('\n\n');
}
