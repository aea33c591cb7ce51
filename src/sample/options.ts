import { UsageError } from '../core/errors.js';
import { resolveOptions, SEED, type OptionTable, type Resolved } from '../core/options.js';
import type { Watch } from '../core/progress.js';
import type { Field } from '../domain/fields/fields.js';
import type { PointSet } from '../mesh/mesh.js';
import { WELD_OPTIONS, type WeldOptions } from '../mesh/prepare.js';
import { SIZING_OPTIONS, type SizingOptions } from '../sizing/sizing.js';
import { SAMPLE_METHODS, type SampleMethod } from './methods.js';
import { DEFAULT_LAMBDA, DEFAULT_SWEEPS, type Tuning } from './place.js';
import { MOST_MAXIMAL_DIMENSIONS } from './poisson/poisson-disk.js';
import { START_OPTION } from './start.js';

/** The options of `sample`. */
export interface SampleOptions extends Tuning, SizingOptions, WeldOptions, Watch {
  /** The exact number of points. Give this or `radius`. */
  count?: number;
  /** The least distance between points, in the domain's units. With sizing, it holds where the density is the mean. */
  radius?: number;
  /** By default `ppo`; `mps` with `inSpace` or in a box that is no rectangle, and `pds` beyond 5 dimensions. */
  method?: SampleMethod;
  /** How dense the points are, up to a factor, on a mesh or in a rectangle. Where it is 0 there are none. By default even. */
  density?: Field;
  /** For the optimisers: begin from these points. Their number is the default `count`. By default, from new ones. */
  start?: PointSet;
  /** For mps and pds: keep the radius between all points, also across parts, walls and gaps. By default false. */
  inSpace?: boolean;
  /** By default 1. */
  seed?: number;
}

/** The definitions of `SampleOptions`. */
export const SAMPLE_OPTIONS = {
  count: { kind: 'count', short: 'n', min: 1, value: 'COUNT', summary: 'the exact number of points' },
  radius: { kind: 'number', above: 0, value: 'R', summary: 'the least distance between points, in place of a count' },
  method: {
    kind: 'choice',
    words: SAMPLE_METHODS,
    summary: 'the sampler (default ppo; in a box that is not a rectangle, mps, or pds beyond 5 dimensions)',
  },
  ...SIZING_OPTIONS,
  density: {
    kind: 'text',
    open: true,
    value: 'FIELD',
    summary: 'how dense the points are, with none where it is 0: a picture, a property, or NAME:LOW:HIGH',
  },
  start: START_OPTION,
  inSpace: {
    kind: 'flag',
    summary: 'mps (then the default) and pds: keep the radius across parts, walls and gaps too',
  },
  conflict: { kind: 'number', min: 0, max: 1, value: 'RF', summary: 'ppo: the least spacing to reach, in d_max' },
  coverage: { kind: 'number', min: 0.5, value: 'RC', summary: 'ppo: the largest gap radius to reach, in d_max' },
  capacity: { kind: 'number', above: 0, value: 'TOL', summary: "ppo: the most a cell's area may stray, as a share" },
  sweeps: { kind: 'count', min: 1, summary: `ppo: the most sweeps spent on a target (default ${DEFAULT_SWEEPS})` },
  lambda: {
    kind: 'number',
    min: 0,
    max: 1e4,
    value: 'L',
    summary: `capcvt: the weight of equal areas (default ${DEFAULT_LAMBDA})`,
  },
  ...WELD_OPTIONS,
  seed: SEED,
} as const satisfies OptionTable;

const OPTIMISERS: readonly SampleMethod[] = ['ppo', 'fpo', 'cvt', 'capcvt', 'bnot'];
const OWNERS = { conflict: 'ppo', coverage: 'ppo', capacity: 'ppo', sweeps: 'ppo', lambda: 'capcvt' } as const;

/** Checks the options, and fills in the defaults that do not depend on the domain. */
export function resolveSampleOptions(given: SampleOptions): Resolved<SampleOptions, typeof SAMPLE_OPTIONS> {
  const options = resolveOptions(SAMPLE_OPTIONS, given);
  const { count, radius, start, inSpace, method = inSpace ? 'mps' : 'ppo' } = options;
  if (start !== undefined && radius !== undefined) throw new UsageError('start takes a count or none, not a radius');
  if (start !== undefined && !OPTIMISERS.includes(method)) {
    throw new UsageError(`${method} moves no point, so it takes no start; the optimisers are ${OPTIMISERS.join(', ')}`);
  }
  if (inSpace && method !== 'mps' && method !== 'pds') {
    throw new UsageError(`only mps and pds keep their radius in space; ${method} works along the surface`);
  }
  if (options.density !== undefined && (options.sizing !== 'uniform' || (options.gradation ?? options.sizeRange))) {
    throw new UsageError('a density takes no sizing, gradation or size range');
  }
  if (start === undefined && (count === undefined) === (radius === undefined)) {
    throw new UsageError(`give ${count === undefined ? '' : 'only '}one of a count (-n) and a radius`);
  }
  if (radius !== undefined && (method === 'white' || method === 'jitter' || method === 'grid')) {
    throw new UsageError(`${method} keeps no distance between points: give a count, not a radius`);
  }
  for (const [key, owner] of Object.entries(OWNERS)) {
    if (key in options && method !== owner) throw new UsageError(`${key} is an option of ${owner}, not of ${method}`);
  }
  return options;
}

/** The method asked for, or else the best that works in `rank` dimensions. */
export function chooseMethod(options: SampleOptions, rank: number): SampleMethod {
  if (options.method) return options.method;
  if ((rank === 2 && !options.inSpace) || options.start || Object.keys(OWNERS).some((key) => key in options))
    return 'ppo';
  return rank <= MOST_MAXIMAL_DIMENSIONS ? 'mps' : 'pds';
}
