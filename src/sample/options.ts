import { UsageError } from '../core/errors.js';
import { resolveOptions, SEED, type OptionTable, type Resolved } from '../core/options.js';
import type { Watch } from '../core/progress.js';
import { SIZING_OPTIONS, type SizingOptions } from '../sizing/sizing.js';
import { SAMPLE_METHODS, type SampleMethod } from './methods.js';
import { DEFAULT_LAMBDA, DEFAULT_SWEEPS, type Tuning } from './place.js';
import { MOST_MAXIMAL_DIMENSIONS } from './poisson/poisson-disk.js';

export interface SampleOptions extends Tuning, SizingOptions, Watch {
  /** The exact number of points. Give this or `radius`. */
  count?: number;
  /** The least distance between points, in the domain's units. With sizing, it holds where the density is the mean. */
  radius?: number;
  method?: SampleMethod;
  seed?: number;
}

export const SAMPLE_OPTIONS = {
  count: { kind: 'count', short: 'n', min: 1, value: 'COUNT', summary: 'the exact number of points' },
  radius: { kind: 'number', above: 0, value: 'R', summary: 'the least distance between points, in place of a count' },
  method: {
    kind: 'choice',
    words: SAMPLE_METHODS,
    summary: 'the sampler (default ppo; in a box that is not a rectangle, mps, or pds beyond 5 dimensions)',
  },
  ...SIZING_OPTIONS,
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
  seed: SEED,
} as const satisfies OptionTable;

const OWNERS = { conflict: 'ppo', coverage: 'ppo', capacity: 'ppo', sweeps: 'ppo', lambda: 'capcvt' } as const;

/** Checks the options, and fills in the defaults that do not depend on the domain. */
export function resolveSampleOptions(given: SampleOptions): Resolved<SampleOptions, typeof SAMPLE_OPTIONS> {
  const options = resolveOptions(SAMPLE_OPTIONS, given);
  const { count, radius, method = 'ppo' } = options;
  if ((count === undefined) === (radius === undefined)) {
    throw new UsageError(`give ${count === undefined ? '' : 'only '}one of a count (-n) and a radius`);
  }
  if (radius !== undefined && (method === 'white' || method === 'jitter')) {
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
  if (rank === 2 || Object.keys(OWNERS).some((key) => key in options)) return 'ppo';
  return rank <= MOST_MAXIMAL_DIMENSIONS ? 'mps' : 'pds';
}
