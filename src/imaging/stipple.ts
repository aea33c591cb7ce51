import { UsageError } from '../core/errors.js';
import { checkPointLimit } from '../core/limits.js';
import { pickOptions, resolveOptions, type OptionTable, type Resolved } from '../core/options.js';
import type { Watch } from '../core/progress.js';
import { Random } from '../core/random.js';
import type { Domain } from '../domain/domain.js';
import { pictureDomain } from '../domain/picture-density.js';
import { inkOf, TONE_OPTIONS, type Ink, type PictureLike, type Tone } from '../domain/picture.js';
import type { Places } from '../domain/sites.js';
import { withDimension } from '../io/points/point-set.js';
import { SAMPLE_METHODS, type SampleMethod } from '../sample/methods.js';
import { resolveSampleOptions, SAMPLE_OPTIONS } from '../sample/options.js';
import { place, type Tuning } from '../sample/place.js';
import { PICTURE_AIMS } from '../sample/push-pull/picture.js';
import { toneKeepingRadii } from './dot-radii.js';
import { type Dots, inkedShare } from './dots.js';
import { EdgeSampler, STYLE_OPTION, type Style } from './edge-sampler.js';
import { toneCorrelation } from './tone.js';

/** The options of `stipple` and `frameStippler`. */
export interface StippleOptions extends Tone, Tuning, Watch {
  /** The exact number of dots. */
  count: number;
  /** The sampler that places the dots. Default: `'ppo'`. */
  method?: SampleMethod;
  /** With "edges", dots stand in rows along the picture's edges, and blend into blue noise away from them. */
  style?: Style;
  /** One diameter for all dots, in pixels of the picture. By default their sizes keep its tone. */
  dotSize?: number;
  /** The same seed gives the same result. Default: 1. */
  seed?: number;
}

/** Dots that draw a picture. They are also a `PointSet`. */
export interface Stippling extends Dots {
  /** The coordinates per dot. */
  dim: 2;
  /** The number of dots. */
  count: number;
  /** The method that placed them. */
  method: SampleMethod;
  /** How well dot counts follow the ink over a grid of 16 by 16 cells, up to 1. Null for a picture of one shade. */
  toneCorrelation: number | null;
}

const { count, conflict, coverage, capacity, sweeps, lambda, seed } = SAMPLE_OPTIONS;

const TUNING_OPTIONS = {
  conflict: { ...conflict, summary: `ppo: the least spacing to aim for, in d_max (default ${PICTURE_AIMS.conflict})` },
  coverage: { ...coverage, summary: `ppo: the largest gap to aim for, in d_max (default ${PICTURE_AIMS.coverage})` },
  capacity: {
    ...capacity,
    summary: `ppo: the share by which a dot's ink may stray (default ${PICTURE_AIMS.capacity})`,
  },
  sweeps: { ...sweeps, summary: `ppo: the number of sweeps (default ${PICTURE_AIMS.sweeps})` },
  lambda,
} as const satisfies OptionTable;

/** The definitions of `StippleOptions`. */
export const STIPPLE_OPTIONS = {
  count: { ...count, summary: 'the exact number of dots' },
  method: { kind: 'choice', words: SAMPLE_METHODS, default: SAMPLE_METHODS[0], summary: 'the sampler' },
  style: STYLE_OPTION,
  dotSize: {
    kind: 'number',
    min: 1e-6,
    max: 1e6,
    value: 'PIXELS',
    summary: "one diameter for all dots, in the picture's pixels (default: sizes that keep its tone)",
  },
  ...TONE_OPTIONS,
  ...TUNING_OPTIONS,
  seed,
} as const satisfies OptionTable;

type Settings = Resolved<StippleOptions, typeof STIPPLE_OPTIONS>;

function resolveSettings(given: StippleOptions): Settings {
  const options = resolveOptions(STIPPLE_OPTIONS, given ?? {});
  if (options.count === undefined) throw new UsageError('give a count of dots');
  checkPointLimit(options.count, 'this count');
  resolveSampleOptions(pickOptions(SAMPLE_OPTIONS, options));
  return options;
}

function draw(picture: PictureLike, options: Settings, placeOn: (ink: Ink, domain: Domain) => Places): Stippling {
  const { count, method, dotSize, invert = false } = options;
  const ink = inkOf(picture, options);
  const domain = pictureDomain(ink, count);
  const { positions } = withDimension({ dim: 3, positions: placeOn(ink, domain).positions }, 2);
  const radii = dotSize ? new Float64Array(count).fill(dotSize / 2) : toneKeepingRadii(domain, ink.total, positions);
  const { width, height } = ink;
  const figures = { count, method, toneCorrelation: toneCorrelation(ink, positions) };
  return { width, height, invert, dim: 2, positions, radii, ...figures };
}

/**
 * Draws a picture with exactly `count` dots, as dense as it is dark (Ahmed et al. 2017, section 4.2). Throws a
 * `UsageError` for bad options, and a `DataError` for a bad picture or one that is all paper.
 *
 * @example
 * const dots = stipple(await readPicture('docs/images/still-life.png'), { count: 500 });
 * await writeDots('out/dots.svg', dots);
 */
export function stipple(picture: PictureLike, given: StippleOptions): Stippling {
  const options = resolveSettings(given);
  const { count, method, style, seed, onProgress, signal } = options;
  if (style === 'edges') return frameStippler(given)(picture);
  return draw(picture, options, (_, domain) =>
    place(
      { domain, random: new Random(seed), onProgress, signal },
      method,
      count,
      pickOptions(TUNING_OPTIONS, options),
    ),
  );
}

/**
 * A function that stipples the frames of a film, one with each call. Dots stay where the picture does, and a quarter of
 * each frame's pattern carries into the next (Roveri et al. 2017, section 5.3). Both throw as `stipple` does.
 */
export function frameStippler(given: StippleOptions): (frame: PictureLike) => Stippling {
  const options = resolveSettings(given);
  if (options.method !== 'ppo')
    throw new UsageError(`the style "edges" and frames need the method ppo, not ${options.method}`);
  const sampler = new EdgeSampler(options, pickOptions(TUNING_OPTIONS, options));
  return (frame) => draw(frame, options, (ink, domain) => sampler.next(ink, domain));
}

/** Above this share of ink, most dots have run together: disks in the densest packing touch at 0.91, in blue noise sooner. */
const NEARLY_SOLID = 0.7;

/** What to try, if the dots cover nearly all of the sheet. */
export function solidInkHint(dots: Dots, { dotSize }: Pick<StippleOptions, 'dotSize'>): string | undefined {
  const share = inkedShare(dots);
  if (share < NEARLY_SOLID) return undefined;
  const [shade, other] = dots.invert
    ? ['white', 'leave out --invert']
    : ['black', 'try --invert for white dots on black'];
  const smaller = dotSize ? 'give a smaller --dot-size, ' : '';
  return `the stippling is nearly ${shade} (${Math.round(100 * share)}% ink); ${smaller}${other}, or a higher --gamma for less ink`;
}
