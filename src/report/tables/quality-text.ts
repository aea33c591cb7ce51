import type { Quality } from '../../analyze/quality/quality.js';

/** One column of the table: a heading, and whichever figures are known. */
export interface QualityColumn {
  name: string;
  figures: Partial<Quality>;
}

type Figure = { [K in keyof Quality]-?: NonNullable<Quality[K]> extends number ? K : never }[keyof Quality];

interface Row {
  key: Figure;
  label: string;
  format: (value: number) => string;
  /** The row is left out while it is 0 in every column. */
  rare?: true;
}

const count = (value: number): string => String(value).replace(/\B(?=(\d{3})+$)/g, ',');
const ratio = (value: number): string => value.toFixed(3);
const degrees = (value: number): string => `${value.toFixed(2)}°`;
const percent = (value: number): string => `${value.toFixed(2)}%`;
const thousandths = (value: number): string => (1000 * value).toFixed(3);
const length = (value: number): string => String(Number(value.toPrecision(6)));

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
  { key: 'rms', label: 'RMS distance (‰ of diagonal)', format: thousandths },
  { key: 'hausdorff', label: 'Hausdorff distance (‰)', format: thousandths },
  { key: 'vertexOffSurface', label: 'vertex off the surface (‰)', format: thousandths },
  { key: 'featureToEdge', label: 'feature off the edges (‰)', format: thousandths, rare: true },
  { key: 'components', label: 'parts', format: count },
  { key: 'boundaryLoops', label: 'boundary loops', format: count },
  { key: 'euler', label: 'Euler characteristic', format: count },
  { key: 'genus', label: 'genus', format: count },
  { key: 'nonManifoldEdges', label: 'non-manifold edges', format: count, rare: true },
  { key: 'extraVertexFans', label: 'extra fans at vertices', format: count, rare: true },
  { key: 'misorientedEdges', label: 'misoriented edges', format: count, rare: true },
  { key: 'piercingFaces', label: 'self-intersecting faces', format: count },
  { key: 'area', label: 'area', format: length },
];

/** The cells of the quality table, row by row, each row led by its label. A figure that no column has gets no row. */
function qualityCells(columns: readonly QualityColumn[]): string[][] {
  const rows = ROWS.flatMap(({ key, label, format, rare }) => {
    const values = columns.map(({ figures }) => figures[key] ?? undefined);
    if (values.every((value) => value === undefined || (rare && value === 0))) return [];
    return [[label, ...values.map((value) => (value === undefined ? '-' : format(value)))]];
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
  return [['', ...columns.map(({ name }) => name)], ...rows];
}

/** The table for a terminal: a row for each figure, a column for each mesh. */
export function qualityText(columns: readonly QualityColumn[]): string {
  const cells = qualityCells(columns);
  const widths = cells[0].map((_, column) => Math.max(...cells.map((row) => row[column].length)));
  const pad = (cell: string, column: number): string =>
    column === 0 ? cell.padEnd(widths[0]) : cell.padStart(widths[column]);
  return cells.map((row) => row.map(pad).join('   ')).join('\n');
}
