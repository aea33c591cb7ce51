import { UsageError } from '../core/errors.js';
import { SEED, type OptionTable } from '../core/options.js';
import type { Watch } from '../core/progress.js';
import type { Domain } from '../domain/domain.js';
import { CREASE_OPTION, type FeatureOptions } from '../mesh/features/features.js';
import { WELD_OPTIONS, type WeldOptions } from '../mesh/prepare.js';
import { SIZING_OPTIONS, type SizingOptions } from '../sizing/sizing.js';
import type { Field } from '../domain/fields/fields.js';
import { KERNEL_LIMITS } from './kernel.js';
import type { CorrelationModel } from './model.js';
import { PATTERNS, type PatternName } from './patterns.js';

/** Taken by both `correlations` and `synthesize`. */
interface SharedOptions extends Pick<FeatureOptions, 'crease'>, WeldOptions, Watch {
  /**
   * The number of points in a neighbourhood, within which the pattern is taken to stay the same. Default: 250 for
   * `correlations`, and 80 for `synthesize`.
   */
  neighbourhood?: number;
  /** The same seed gives the same result. Default: 1. */
  seed?: number;
}

/** The options of `correlations`. */
export interface CorrelationOptions extends SharedOptions {
  /** The radius of the intensity's kernel, in d_max. Anything finer is put down to correlation. Default: `'auto'`. */
  smoothness?: number | 'auto' | 'uniform';
  /** The width of the pair correlation's kernel, in units of the local d_max. Default: 0.1. */
  sigma?: number;
  /** The largest distance of the curves, in units of the local d_max. Default: 3. */
  range?: number;
  /** The number of basis curves. Default: `'auto'`. */
  curves?: number | 'auto';
}

/** The options of `synthesize`. */
export interface SynthesisOptions extends SharedOptions, SizingOptions {
  /** The exact number of points. By default, as many as the model was learnt from. */
  count?: number;
  /** A model that `correlations` has learnt. Without one, only the built-in patterns can be used. */
  model?: CorrelationModel;
  /** Built-in patterns, and the model's curves by their number from 1: a list, or text such as "blue,green". */
  pattern?: string | number | readonly (PatternName | number)[];
  /** A `Field`, or "model". */
  weights?: Field;
  /** A `Field`, "model" or "uniform". */
  density?: Field;
  /** For the regular pattern: an angle in degrees, or a `Field` of vectors, or one of numbers, whose contours it follows. */
  direction?: Field;
  /** The steps of gradient descent. Default: 120. */
  iterations?: number;
}

const neighbourhood = {
  kind: 'count',
  min: 20,
  max: 20_000,
  value: 'COUNT',
  summary: 'points in a neighbourhood',
} as const;
const crease = { ...CREASE_OPTION, summary: 'neighbourhoods end at edges sharper than this' } as const;

/** The definitions of `CorrelationOptions`. */
export const CORRELATION_OPTIONS = {
  smoothness: {
    kind: 'number',
    words: ['auto', 'uniform'],
    min: 2,
    max: 1e4,
    default: 'auto',
    value: 'RADIUS',
    summary: 'the radius of the intensity kernel, in d_max; "uniform" puts all unevenness down to correlation',
  },
  neighbourhood: { ...neighbourhood, default: 250 },
  curves: { kind: 'integer', words: ['auto'], min: 1, max: 8, default: 'auto', summary: 'the number of basis curves' },
  sigma: {
    kind: 'number',
    ...KERNEL_LIMITS.sigma,
    default: 0.1,
    value: 'S',
    summary: 'the width of the kernel, in d_max',
  },
  range: { kind: 'number', ...KERNEL_LIMITS.range, default: 3, value: 'R', summary: 'the largest distance, in d_max' },
  crease,
  ...WELD_OPTIONS,
  seed: SEED,
} as const satisfies OptionTable;

const field = { kind: 'text', open: true, orNumber: true, value: 'FIELD' } as const;

/** The definitions of `SynthesisOptions`. */
export const SYNTHESIS_OPTIONS = {
  count: {
    kind: 'count',
    short: 'n',
    min: 1,
    value: 'COUNT',
    summary: "the exact number of points (default: the model's)",
  },
  model: { kind: 'text', open: true, value: 'MODEL.json', summary: 'a model that "bluemesh correlations" wrote' },
  pattern: {
    kind: 'text',
    open: true,
    orNumber: true,
    value: 'A,B',
    summary: `patterns to blend, of ${PATTERNS.join(', ')} and the model's 1, 2 ... (default: the model's, or blue)`,
  },
  weights: {
    ...field,
    summary: 'where each pattern holds, from the first at 0 to the last at 1 (default: model, or x)',
  },
  density: { ...field, summary: "how dense the points are, or uniform (default: the picture's, or model)" },
  direction: {
    ...field,
    summary: "the regular pattern's rows: degrees, vectors, or a field's contour lines (default 0)",
  },
  ...SIZING_OPTIONS,
  neighbourhood: { ...neighbourhood, default: 80 },
  iterations: { kind: 'count', min: 1, max: 100_000, default: 120, summary: 'steps of gradient descent' },
  crease,
  ...WELD_OPTIONS,
  seed: SEED,
} as const satisfies OptionTable;

/** Each point takes about a kilobyte of work space. */
const MOST_POINTS = 2_000_000;

/** Throws a `UsageError` unless `count` points on this domain can be worked with. */
export function checkScope({ rank }: Domain, count: number): void {
  if (rank !== 2) throw new UsageError(`correlations work in a rectangle or on a surface, not in ${rank} dimensions`);
  if (count <= MOST_POINTS) return;
  const [asked, most] = [count, MOST_POINTS].map((value) => value.toLocaleString('en-US'));
  throw new UsageError(`correlations work with at most ${most} points, not ${asked}`);
}
