import { UsageError } from '../core/errors.js';
import { checkPointLimit } from '../core/limits.js';
import { pickOptions, resolveOptions, type OptionTable } from '../core/options.js';
import type { Watch } from '../core/progress.js';
import { pictureDomain } from '../domain/picture-density.js';
import { inkOf, TONE_OPTIONS, type Tone } from '../domain/picture.js';
import type { Picture } from '../mesh/mesh.js';
import { SAMPLE_METHODS, type SampleMethod } from '../sample/methods.js';
import { resolveSampleOptions, SAMPLE_OPTIONS } from '../sample/options.js';
import type { Tuning } from '../sample/place.js';
import { sampleDomain } from '../sample/sample.js';
import { toneKeepingRadii } from './dot-radii.js';
import type { Dots } from './dots.js';
import { toneCorrelation } from './tone.js';

export interface StippleOptions extends Tone, Tuning, Watch {
  /** The exact number of dots. */
  count: number;
  method?: SampleMethod;
  /** One diameter for all dots, in pixels of the picture. By default their sizes keep its tone. */
  dotSize?: number;
  seed?: number;
}

/** Dots that draw a picture. They are also a `PointSet`. */
export interface Stippling extends Dots {
  dim: 2;
  count: number;
  method: SampleMethod;
  /** How well dot counts follow the ink over a grid of 16 by 16 cells, up to 1. Null for a picture of one shade. */
  toneCorrelation: number | null;
  /** Promises that were not kept. */
  unmet: string[];
}

const { count, conflict, coverage, capacity, sweeps, lambda, seed } = SAMPLE_OPTIONS;

export const STIPPLE_OPTIONS = {
  count: { ...count, summary: 'the exact number of dots' },
  method: { kind: 'choice', words: SAMPLE_METHODS, default: SAMPLE_METHODS[0], summary: 'the sampler' },
  dotSize: {
    kind: 'number',
    min: 1e-6,
    max: 1e6,
    value: 'PIXELS',
    summary: "one diameter for all dots, in the picture's pixels (default: sizes that keep its tone)",
  },
  ...TONE_OPTIONS,
  conflict,
  coverage,
  capacity,
  sweeps,
  lambda,
  seed,
} as const satisfies OptionTable;

/**
 * Draws a picture with exactly `count` dots, as dense as it is dark (Ahmed et al. 2017, section 4.2). Throws a
 * `UsageError` for bad options, and a `DataError` for a bad picture or one that is all paper.
 */
export function stipple(picture: Picture, given: StippleOptions): Stippling {
  const options = resolveOptions(STIPPLE_OPTIONS, given ?? {});
  const { count, method, dotSize, invert = false, onProgress, signal } = options;
  if (count === undefined) throw new UsageError('give a count of dots');
  checkPointLimit(count, 'this count');
  const sampling = resolveSampleOptions({ ...pickOptions(SAMPLE_OPTIONS, options), onProgress, signal });
  const ink = inkOf(picture, options);
  const domain = pictureDomain(ink, count);
  const { positions, unmet } = sampleDomain(domain, method, sampling);
  const radii = dotSize ? new Float64Array(count).fill(dotSize / 2) : toneKeepingRadii(domain, ink.total, positions);
  const { width, height } = ink;
  const figures = { count, method, toneCorrelation: toneCorrelation(ink, positions), unmet };
  return { width, height, invert, dim: 2, positions, radii, ...figures };
}
