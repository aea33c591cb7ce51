import { UsageError } from '../core/errors.js';
import { resolveOptions, type OptionTable, type Resolved } from '../core/options.js';
import type { Watch } from '../core/progress.js';
import { WELD_OPTIONS, type WeldOptions } from '../mesh/prepare.js';
import { SIZING_OPTIONS, type SizingOptions } from '../sizing/sizing.js';
import type { Metric } from './analysis.js';

/** The options of `analyze`. */
export interface AnalyzeOptions extends SizingOptions, WeldOptions, Watch {
  /** How distances on a surface are taken. Default: `'euclidean'`. */
  metric?: Metric;
  /** The width of the kernel, in d_max. Default: 0.05, or 0.08 with sizes. */
  sigma?: number;
  /** The largest r of the curves, in d_max. Default: 5; 2.5 in 4 or 5 dimensions; 1.5 beyond. */
  rMax?: number;
  /** Count only the points within this many Delaunay edges. By default, as many as `rMax` needs. */
  rings?: number;
  /** Count all pairs that are near in space, across walls and gaps too. Default: false. */
  global?: boolean;
  /** Divide by the length of each ring that the domain has room for, not by that of a whole flat one. Default: true. */
  correction?: boolean;
}

/** The kernel widths of Quan et al. 2016. */
export const DEFAULT_SIGMA = { uniform: 0.05, adaptive: 0.08 };

/** The number of neighbours grows as r to the power of the dimension. */
export const defaultRMax = (dim: number): number => (dim <= 3 ? 5 : dim <= 5 ? 2.5 : 1.5);

const { default: _uniform, ...sizing } = SIZING_OPTIONS.sizing;

/** The definitions of `AnalyzeOptions`. */
export const ANALYZE_OPTIONS = {
  metric: { kind: 'choice', words: ['euclidean', 'geodesic'], default: 'euclidean', summary: 'distances on a surface' },
  sigma: {
    kind: 'number',
    min: 0.005,
    max: 2,
    value: 'S',
    summary: `the width of the kernel, in d_max (default ${DEFAULT_SIGMA.uniform}, or ${DEFAULT_SIGMA.adaptive} with sizes)`,
  },
  rMax: {
    kind: 'number',
    min: 0.5,
    max: 50,
    value: 'R',
    summary: 'the end of the curves, in d_max (default 5; less beyond 3 dimensions)',
  },
  rings: {
    kind: 'integer',
    min: 1,
    max: 100,
    value: 'K',
    summary: 'count only the points within K Delaunay edges (default: as many as the curves need)',
  },
  global: { kind: 'flag', summary: 'count all pairs that are near in space, across walls and gaps too' },
  correction: { kind: 'flag', default: true, summary: 'do not correct the curves for borders and curvature' },
  ...SIZING_OPTIONS,
  sizing: {
    ...sizing,
    summary:
      'what the spacing follows: uniform, lfs, curvature, or a property of the mesh or of the points ' +
      '(default: the size column of the points, if they have one)',
  },
  ...WELD_OPTIONS,
} as const satisfies OptionTable;

/** Checks the options, and fills in the defaults that do not depend on the points. */
export function resolveAnalyzeOptions(given: AnalyzeOptions): Resolved<AnalyzeOptions, typeof ANALYZE_OPTIONS> {
  const options = resolveOptions(ANALYZE_OPTIONS, given);
  if (options.global && (options.rings || options.metric === 'geodesic')) {
    throw new UsageError(
      `global counts all pairs by their distance in space: it takes no ${options.rings ? 'rings' : 'geodesics'}`,
    );
  }
  return options;
}
