import { DataError, UsageError } from '../core/errors.js';
import { checkPointLimit } from '../core/limits.js';
import { resolveOptions, SEED, type OptionTable } from '../core/options.js';
import { tick, type Watch } from '../core/progress.js';
import { Random } from '../core/random.js';
import { BoxDomain } from '../domain/box-domain.js';
import { pictureDomain } from '../domain/picture-density.js';
import { checkPicture, fullIntensity, type PictureLike, inkShares } from '../domain/picture.js';
import { withDimension } from '../io/points/point-set.js';
import type { Picture } from '../mesh/mesh.js';
import type { Places } from '../domain/sites.js';
import { SAMPLE_METHODS, type SampleMethod } from '../sample/methods.js';
import { place } from '../sample/place.js';
import { shuffled } from '../sample/scatter.js';
import { EdgeSampler, STYLE_OPTION, type EdgeSampling, type Style } from './edge-sampler.js';
import type { PictureSamples } from './reconstruct.js';
import { Scan } from './scan.js';

/** A shade from 0 to 1, or one for each channel of a `Picture`, at a place in pixels. */
export type Shader = (x: number, y: number) => number | ArrayLike<number>;

/** What sender and receiver must agree on. */
export interface ScanOptions {
  /** The picture's width, in pixels. */
  width: number;
  /** The picture's height, in pixels. */
  height: number;
  /** Sample more densely where the values so far show detail. */
  adaptive?: boolean;
  /** The same seed gives the same result. Default: 1. */
  seed?: number;
}

/** The options of `progressive`. */
export interface ProgressiveOptions extends Pick<ScanOptions, 'adaptive' | 'seed'>, Watch {
  /** The number of samples. */
  count: number;
  /** By default "fps", the only one that is progressive. The others spread all samples at once, in random order. */
  method?: SampleMethod;
  /** With "edges", samples flank the picture's edges. That takes the whole picture beforehand, so no receiver can follow. */
  style?: Style;
}

/** The options of `receiveSamples`, which must be the sender's. */
export interface ReceiveOptions extends ScanOptions, Watch {
  /** Values per sample. By default 1. */
  channels?: number;
}

/** One item of `progressiveSamples`: a place, and the function's value there. */
export interface ProgressiveSample {
  /** From the left side. */
  x: number;
  /** From the top, running down. */
  y: number;
  /** One number for each channel. */
  value: number[];
}

const ORDER_OPTIONS = {
  adaptive: { kind: 'flag', summary: 'sample more densely where the samples so far show detail' },
  seed: SEED,
} as const satisfies OptionTable;

/** The definitions of `ProgressiveOptions`. */
export const PROGRESSIVE_OPTIONS = {
  count: { kind: 'count', short: 'n', min: 1, value: 'COUNT', summary: 'the number of samples' },
  method: {
    kind: 'choice',
    words: SAMPLE_METHODS,
    default: 'fps',
    summary: 'the sampler; all but fps are for comparison',
  },
  style: { ...STYLE_OPTION, summary: "farthest points, or rows along the picture's edges, in random order" },
  ...ORDER_OPTIONS,
} as const satisfies OptionTable;

const SIDE = { kind: 'integer', min: 1, max: 2 ** 24, summary: 'a side of the picture, in pixels' } as const;
const SCAN_OPTIONS = { width: SIDE, height: SIDE, ...ORDER_OPTIONS } as const satisfies OptionTable;
const RECEIVE_OPTIONS = {
  ...SCAN_OPTIONS,
  channels: { kind: 'integer', min: 1, max: 4, default: 1, summary: 'values per sample' },
} as const satisfies OptionTable;

function startScan(options: ScanOptions & { seed: number }): Scan {
  if (options.width === undefined || options.height === undefined) throw new UsageError('give a width and a height');
  return new Scan(options);
}

/** Writes the values of the pixel under (x, y), from 0 to 1, to `values[at]` and on. */
export function readPixel(picture: Picture, x: number, y: number, values: Float64Array, at: number): void {
  const { width, height, channels, data } = picture;
  const pixel = width * Math.min(height - 1, y | 0) + Math.min(width - 1, x | 0);
  for (let k = 0; k < channels; k++) values[at + k] = data[channels * pixel + k] / fullIntensity(picture);
}

/** Finds the positions of `samples`. Their values are there already, or are read from `picture` on the way. */
function runScan(scan: Scan, samples: PictureSamples, watch: Watch, picture?: Picture): PictureSamples {
  const { positions, values, channels } = samples;
  for (let i = 0; 2 * i < positions.length; i++) {
    if (i % 1024 === 0) tick(watch, 'farthest points', (2 * i) / positions.length);
    scan.advance();
    positions[2 * i] = scan.x;
    positions[2 * i + 1] = scan.y;
    if (picture) readPixel(picture, scan.x, scan.y, values, channels * i);
    scan.record(values, channels * i, channels);
  }
  return samples;
}

/** The picture's values at places that were all chosen beforehand, in random order. */
function samplesAt(picture: Picture, places: Places, seed: number): PictureSamples {
  const { width, height, channels } = picture;
  const { positions } = withDimension({ dim: 3, positions: shuffled(places, new Random(seed)).positions }, 2);
  const values = new Float64Array((channels * positions.length) / 2);
  for (let i = 0; 2 * i < positions.length; i++)
    readPixel(picture, positions[2 * i], positions[2 * i + 1], values, channels * i);
  return { width, height, channels, dim: 2, positions, values };
}

/** Places of an even density, in rows on both sides of each edge (Roveri et al. 2017, section 5.2). */
function edgePlaces(picture: Picture, options: ProgressiveOptions & EdgeSampling): Places {
  const { width, height } = picture;
  const even = { width, height, shares: new Float32Array(width * height).fill(1), total: width * height };
  return new EdgeSampler(options).next(inkShares(picture, {}), pictureDomain(even, options.count));
}

function checkCombination({ method, style, adaptive }: ProgressiveOptions): void {
  if (style === 'edges' && adaptive) throw new UsageError('adaptive has no effect on the style "edges"');
  if (method !== 'fps' && (adaptive || style === 'edges'))
    throw new UsageError(`${adaptive ? 'adaptive' : 'the style "edges"'} does not go with the method ${method}`);
}

/**
 * Takes `count` samples of a picture, in an order of which every prefix is well spread (Eldar et al. 1997). Throws a
 * `UsageError` for bad options and a `DataError` for a bad picture.
 *
 * @example
 * const picture = await readPicture('docs/images/still-life.png');
 * const samples = progressive(picture, { count: 500, adaptive: true });
 * console.log(psnr(reconstruct(samples), picture));
 */
export function progressive(input: PictureLike, given: ProgressiveOptions): PictureSamples {
  const options = resolveOptions(PROGRESSIVE_OPTIONS, given ?? {});
  const { count, method, seed, onProgress, signal } = options;
  if (count === undefined) throw new UsageError('give a count of samples');
  checkPointLimit(count, 'this count');
  checkCombination(options);
  const picture = checkPicture(input);
  const { width, height, channels } = picture;
  if (options.style === 'edges') return samplesAt(picture, edgePlaces(picture, options), seed);
  if (method !== 'fps') {
    const sampling = { domain: new BoxDomain([width, height], false), random: new Random(seed), onProgress, signal };
    return samplesAt(picture, place(sampling, method, count), seed);
  }
  const room = { positions: new Float64Array(2 * count), values: new Float64Array(channels * count) };
  return runScan(
    new Scan({ ...options, width, height }),
    { width, height, channels, dim: 2, ...room },
    options,
    picture,
  );
}

/**
 * The endless sequence of `progressive` for a function, such as a ray tracer, which is called once for each sample
 * that is asked for. Throws a `UsageError` for bad options, and a `DataError` when the function gives a bad value.
 */
export function progressiveSamples(shader: Shader, given: ScanOptions): Generator<ProgressiveSample, never> {
  if (typeof shader !== 'function') throw new UsageError('the thing to sample must be a function of x and y');
  return shade(shader, startScan(resolveOptions(SCAN_OPTIONS, given ?? {})));
}

function* shade(shader: Shader, scan: Scan): Generator<ProgressiveSample, never> {
  for (let channels = 0; ;) {
    scan.advance();
    const { x, y } = scan;
    const result = shader(x, y);
    const value = typeof result === 'number' ? [result] : Array.from(result ?? []);
    channels ||= value.length;
    if (value.length !== channels || channels < 1 || channels > 4 || !value.every(Number.isFinite)) {
      throw new DataError(
        `the function gives [${value.join(', ')}] at (${x}, ${y}); it must give 1 to 4 finite numbers, as many each time`,
      );
    }
    scan.record(value, 0, channels);
    yield { x, y, value };
  }
}

/**
 * The receiver: finds where a sender with the same options took its samples, from their values alone. These must be
 * the very numbers that the sender saw, or any prefix of them. Throws a `UsageError` for bad options, and a `DataError`
 * for values that are not finite or end within a sample.
 */
export function receiveSamples(received: ArrayLike<number>, given: ReceiveOptions): PictureSamples {
  const options = resolveOptions(RECEIVE_OPTIONS, given ?? {});
  const { width, height, channels } = options;
  const scan = startScan(options);
  const count = received?.length / channels;
  if (!Number.isInteger(count)) throw new DataError(`${received?.length} values are not whole samples of ${channels}`);
  checkPointLimit(count, 'this list of values');
  const values = Float64Array.from(received);
  const bad = values.findIndex((value) => !Number.isFinite(value));
  if (bad >= 0) throw new DataError(`value ${bad} is ${received[bad]}`);
  return runScan(scan, { width, height, channels, dim: 2, positions: new Float64Array(2 * count), values }, options);
}
