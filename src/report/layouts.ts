// The tables of the papers, and how results fill them.
import type { Table, TableColumn, TableRow, TableValue } from './tables/table.js';

const figure = (
  key: string,
  [label, math]: [label: string, math: string],
  digits: number,
  meaning: string,
  more: Pick<TableColumn, 'best' | 'factor'> = {},
): TableColumn => ({ key, label, latex: `$${math}$`, digits, meaning, ...more });

const LOW = { best: 'low' } as const;
const HIGH = { best: 'high' } as const;
const COUNT = figure('count', ['|S|', '|S|'], 0, 'points');

// prettier-ignore
const LAYOUTS = {
  /** Table 2 of Ahmed et al. 2017. */
  remeshing: {
    title: 'Triangle quality',
    needs: 'qMin',
    columns: [
      figure('vertices', ['|X|', '|X|'], 0, 'vertices'),
      figure('faces', ['|t|', '|t|'], 0, 'triangles'),
      figure('obtuse', ['|t_obt|', '|t_\\mathrm{obt}|'], 0, 'obtuse triangles', LOW),
      figure('qMin', ['Q_min', 'Q_{\\min}'], 2, 'least triangle quality (1 is equilateral)', HIGH),
      figure('qAvg', ['Q_avg', 'Q_\\mathrm{avg}'], 2, 'mean triangle quality', HIGH),
      figure('angleMin', ['θ_min', '\\theta_{\\min}'], 1, 'smallest angle', HIGH),
      figure('angleMinAvg', ['avg θ_min', '\\bar\\theta_{\\min}'], 1, "mean of each triangle's smallest angle", HIGH),
      figure('angleMax', ['θ_max', '\\theta_{\\max}'], 1, 'largest angle', LOW),
      figure('below30Percent', ['<30° %', '\\theta_{<30^\\circ}\\%'], 2, 'triangles with an angle below 30°', LOW),
      figure('obtusePercent', ['>90° %', '\\theta_{>90^\\circ}\\%'], 2, 'triangles with an angle above 90°', LOW),
      figure('valence567Percent', ['V_567 %', 'V_{567}\\%'], 1, 'vertices of valence 5, 6 or 7', HIGH),
      figure('rms', ['d_RMS ‰', 'd_\\mathrm{RMS}\\,(\\times 10^{-3})'], 2, 'RMS distance, in thousandths of the diagonal', { ...LOW, factor: 1000 }),
      figure('hausdorff', ['d_H %', 'd_H\\,(\\times 10^{-2})'], 2, 'Hausdorff distance, in hundredths of the diagonal', { ...LOW, factor: 100 }),
    ],
  },
  /** Table 1 of Ahmed et al. 2017. */
  spacing: {
    title: 'Spacing and spectrum',
    needs: 'nearestAvg',
    columns: [
      COUNT,
      figure('nearestMin', ['d_min', 'd_{\\min}'], 3, 'least distance to a neighbour, over that of a hexagonal packing', HIGH),
      figure('nearestAvg', ['d_avg', 'd_\\mathrm{avg}'], 3, 'mean distance to the nearest neighbour', HIGH),
      figure('coverage', ['r_c', 'r_c'], 3, 'radius of the largest gap', LOW),
      figure('beta', ['β', '\\beta'], 3, 'largest gap over least distance', LOW),
      figure('nyquist', ['ν_eff', '\\nu_\\mathrm{eff}'], 3, 'effective Nyquist frequency', HIGH),
      figure('oscillation', ['Ω', '\\Omega'], 3, 'oscillation of the radial power', LOW),
      figure('bondOrder', ['BOO', '\\mathit{BOO}'], 3, 'bond order (1 is a hexagonal lattice, below 0.6 is irregular)'),
    ],
  },
  /** Table 1 of Quan et al. 2016. */
  correlation: {
    title: 'Pair correlation',
    needs: 'peak',
    columns: [
      COUNT,
      figure('peak', ['P_peak', 'P_\\mathrm{peak}'], 2, 'distance at the main peak of the pair correlation'),
      figure('valley', ['I_valley', 'I_\\mathrm{valley}'], 2, 'distance at which the irregularity is least for the height of the pair correlation'),
      figure('crest', ['I_crest', 'I_\\mathrm{crest}'], 2, 'distance at the maximum of the variance, which Quan et al. call its valley'),
    ],
  },
  /** Table 1 of Kailkhura et al. 2016. */
  bounds: {
    title: 'Poisson-disk counts',
    needs: 'bound',
    columns: [
      figure('count', ['N', 'N'], 0, 'points placed'),
      figure('bound', ['N*', 'N^*'], 0, 'the most points that can have a flat pair correlation beyond the radius'),
    ],
  },
  /** What synthesis reached, and what was learnt of the result. */
  patterns: {
    title: 'Varying correlations',
    needs: 'curves',
    columns: [
      COUNT,
      figure('misfit', ['misfit', 'E^{1/2}'], 3, 'difference between local pair correlations and their targets', LOW),
      figure('curves', ['L', 'L'], 0, 'basis curves'),
    ],
  },
} satisfies Record<string, { title: string; needs: string; columns: TableColumn[] }>;

/** The name of a table, such as `remeshing`. */
export type Layout = keyof typeof LAYOUTS;

/** The names of all tables. */
export const LAYOUT_NAMES = Object.keys(LAYOUTS) as Layout[];

const LEADING: TableColumn[] = [
  { key: 'model', label: 'Model' },
  { key: 'method', label: 'Method' },
  { key: 'seed', label: 'Seed' },
];
const TRAILING: TableColumn[] = [
  { key: 'seconds', label: 'Time (s)', digits: 3, meaning: 'processor time to make the result', best: 'low' },
  { key: 'note', label: 'Note' },
];

/** The texts, finite numbers and nulls among the fields of a result. */
export function figuresOf(result: object): Record<string, TableValue> {
  const entries = Object.entries(result).filter(([, value]) => value === null || /string|number/.test(typeof value));
  return Object.fromEntries(
    entries.map(([key, value]) => [key, typeof value === 'number' && !Number.isFinite(value) ? null : value]),
  );
}

/** Whether a result has the figures that the layout is about. */
export const fits = (layout: Layout, figures: object): boolean => LAYOUTS[layout].needs in figures;

/**
 * The rows in a layout. `model`, `method` and `seed` lead each row, and `seconds` and `note` end it. A column that no
 * row has is left out.
 */
export function layOut(name: Layout, rows: readonly TableRow[]): Table {
  const { title, columns: figures } = LAYOUTS[name];
  const columns = [...LEADING, ...figures, ...TRAILING].filter(({ key }) =>
    rows.some(({ values }) => values[key] !== undefined),
  );
  const kept = <Value>(values: Record<string, Value>): Record<string, Value> =>
    Object.fromEntries(columns.flatMap(({ key }) => (values[key] === undefined ? [] : [[key, values[key]]])));
  return {
    name,
    title,
    columns,
    rows: rows.map(({ values, deviations, group }) => ({
      values: kept(values),
      ...(deviations && { deviations: kept(deviations) }),
      group,
    })),
  };
}

/** One table of named results that all compete. */
export function tableOf(layout: Layout, results: readonly { name: string; figures: object }[]): Table {
  const rowOf = ({ name, figures }: (typeof results)[number]): TableRow => {
    const { method: _method, ...values } = figuresOf(figures);
    return { values: { ...values, model: name }, group: '' };
  };
  return layOut(layout, results.map(rowOf));
}

/** The figures of point sets, from the layouts of both papers, with a row for each set. */
export function comparisonTable(results: readonly { name: string; figures: object }[]): Table {
  const [spacing, correlation] = (['spacing', 'correlation'] as const).map((layout) => tableOf(layout, results));
  return {
    ...spacing,
    title: 'Spacing and pair correlation',
    columns: [...new Set([...spacing.columns, ...correlation.columns])],
    rows: spacing.rows.map(({ values }, i) => ({ values: { ...values, ...correlation.rows[i].values }, group: '' })),
  };
}

/** `comparisonTable` of one point set. */
export const analysisTable = (name: string, figures: object): Table => comparisonTable([{ name, figures }]);

/** The keys of the figures in some layouts. */
export const figureKeys = (layouts: readonly Layout[] = LAYOUT_NAMES): string[] => [
  ...new Set(layouts.flatMap((layout) => LAYOUTS[layout].columns.map(({ key }) => key))),
];
