// A picture from scattered samples: each pixel is the mean of the four nearest, weighted by their inverse distances
// (Eldar et al. 1997, equation 6.4).
import { grouped } from '../core/numerals.js';
import { grown, sequence } from '../core/arrays.js';
import { DataError, UsageError } from '../core/errors.js';
import { resolveOptions, type OptionTable } from '../core/options.js';
import { tick, type Watch } from '../core/progress.js';
import { checkPicture, fullIntensity, type PictureLike } from '../domain/picture.js';
import type { Picture } from '../mesh/mesh.js';
import { MOST_PIXELS } from './dots.js';

/** Samples of a picture of `width` by `height` pixels. They are also a `PointSet`. */
export interface PictureSamples {
  /** The picture's width, in pixels. */
  width: number;
  /** Its height, in pixels. */
  height: number;
  /** As in a `Picture`: grey, grey and alpha, RGB or RGBA. */
  channels: number;
  /** The coordinates per sample. */
  dim: 2;
  /** x and y of each sample in turn, from the top left corner, with y running down. */
  positions: Float64Array;
  /** The channels of each sample in turn, from 0 to 1. */
  values: Float64Array;
}

/** The options of `reconstruct`. */
export interface ReconstructOptions extends Watch {
  /** Use only this many of the first samples. */
  count?: number;
}

const RECONSTRUCT_OPTIONS = {
  count: { kind: 'count', min: 1, summary: 'use only this many of the first samples' },
} as const satisfies OptionTable;

const NEIGHBOURS = 4;
/** A tile is painted once it has no more candidates than this, or no more pixels. */
const FEW_CANDIDATES = 8;
const FEW_PIXELS = 6;
const PIXELS_PER_TICK = 2 ** 18;

/** Halves the picture into tiles, each with the samples that can be among the nearest of one of its pixels. */
class Painter {
  readonly data: Uint8ClampedArray;
  /** A stack of lists of samples, one for each tile on the way down. */
  private candidates: Int32Array;
  private readonly nearest = new Int32Array(NEIGHBOURS);
  private readonly squares = new Float64Array(NEIGHBOURS);
  private painted = 0;
  private nextTick = 0;

  constructor(
    private readonly samples: PictureSamples,
    count: number,
    private readonly watch: Watch,
  ) {
    const { width, height, channels } = samples;
    this.data = new Uint8ClampedArray(width * height * channels);
    this.candidates = sequence(count);
    this.divide(0, 0, width, height, 0, count);
  }

  /** Paints a tile, given the candidates of a tile around it. */
  private divide(left: number, top: number, columns: number, rows: number, from: number, to: number): void {
    const { positions } = this.samples;
    const candidates = (this.candidates = grown(this.candidates, 2 * to - from));
    this.search(2 * left + columns, 2 * top + rows, from, to);
    const reach = Math.sqrt(this.squares[NEIGHBOURS - 1]) + Math.sqrt((columns - 1) ** 2 + (rows - 1) ** 2) + 1e-6;
    let end = to;
    for (let at = from; at < to; at++) {
      const dx = positions[2 * candidates[at]] - left - columns / 2;
      const dy = positions[2 * candidates[at] + 1] - top - rows / 2;
      if (dx * dx + dy * dy <= reach * reach) candidates[end++] = candidates[at];
    }
    if (columns * rows <= FEW_PIXELS || end - to <= FEW_CANDIDATES) {
      for (let y = top; y < top + rows; y++) for (let x = left; x < left + columns; x++) this.paint(x, y, to, end);
    } else if (columns > rows) {
      this.divide(left, top, columns >> 1, rows, to, end);
      this.divide(left + (columns >> 1), top, columns - (columns >> 1), rows, to, end);
    } else {
      this.divide(left, top, columns, rows >> 1, to, end);
      this.divide(left, top + (rows >> 1), columns, rows - (rows >> 1), to, end);
    }
  }

  /** Fills `nearest` and `squares`, nearest first. The place is in half pixels, which keeps the arguments whole. */
  private search(twiceX: number, twiceY: number, from: number, to: number): void {
    const { candidates, nearest, squares } = this;
    const { positions } = this.samples;
    for (let k = 0; k < NEIGHBOURS; k++) squares[k] = Infinity;
    for (let at = from; at < to; at++) {
      const i = candidates[at];
      const dx = positions[2 * i] - 0.5 * twiceX;
      const dy = positions[2 * i + 1] - 0.5 * twiceY;
      const square = dx * dx + dy * dy;
      let k = NEIGHBOURS - 1;
      if (square >= squares[k]) continue;
      for (; k > 0 && squares[k - 1] > square; k--) {
        squares[k] = squares[k - 1];
        nearest[k] = nearest[k - 1];
      }
      squares[k] = square;
      nearest[k] = i;
    }
  }

  private paint(x: number, y: number, from: number, to: number): void {
    const { nearest, squares: weights, data } = this;
    const { width, height, channels, values } = this.samples;
    this.search(2 * x + 1, 2 * y + 1, from, to);
    for (let k = 0; k < NEIGHBOURS; k++) weights[k] = 1 / (Math.sqrt(weights[k]) + 1e-12);
    for (let channel = channels - 1; channel >= 0; channel--) {
      const isAlpha = channel === channels - 1 && channels % 2 === 0;
      let sum = 0;
      let total = 0;
      for (let k = 0; k < NEIGHBOURS; k++) {
        const value = values[channels * nearest[k] + channel];
        sum += weights[k] * value;
        total += weights[k];
        // The colour of a transparent sample must not show.
        if (isAlpha) weights[k] *= value;
      }
      data[channels * (width * y + x) + channel] = (255 * sum) / total;
    }
    if (this.painted++ < this.nextTick) return;
    this.nextTick += PIXELS_PER_TICK;
    tick(this.watch, 'reconstructing', this.painted / (width * height));
  }
}

function checkSamples(samples: PictureSamples): void {
  const { width, height, channels, positions, values }: Partial<PictureSamples> = samples ?? {};
  if (![width, height].every((side) => Number.isInteger(side) && side > 0) || ![1, 2, 3, 4].includes(channels)) {
    throw new DataError('samples need a whole width and height above 0, and 1 to 4 channels');
  }
  if (width * height > MOST_PIXELS) {
    throw new UsageError(`${width} by ${height} pixels are more than the limit of ${grouped(MOST_PIXELS)}`);
  }
  if (!(positions?.length > 0) || positions.length % 2 !== 0 || 2 * values?.length !== channels * positions.length) {
    throw new DataError(`there must be at least one sample, and each needs 2 coordinates and ${channels} values`);
  }
  if (!positions.every(Number.isFinite) || !values.every(Number.isFinite)) {
    throw new DataError('the positions and values of samples must be finite');
  }
}

/** The 8-bit picture that samples stand for. Throws a `DataError` for bad samples and a `UsageError` for bad options. */
export function reconstruct(samples: PictureSamples, given: ReconstructOptions = {}): Picture {
  checkSamples(samples);
  const { width, height, channels, positions } = samples;
  const { count = positions.length / 2, ...watch } = resolveOptions(RECONSTRUCT_OPTIONS, given);
  if (2 * count > positions.length)
    throw new UsageError(`count is ${count}, but there are ${positions.length / 2} samples`);
  return { width, height, channels, data: new Painter(samples, count, watch).data };
}

/**
 * The peak signal-to-noise ratio of two pictures in decibels, over all channels, with colours weighted by their alpha.
 * Infinity if they are the same. Throws a `DataError` unless they agree in size and channels.
 */
export function psnr(first: PictureLike, second: PictureLike): number {
  const [a, b] = [first, second].map(checkPicture);
  const [shapeA, shapeB] = [a, b].map(({ width, height, channels }) => `${width} by ${height} by ${channels}`);
  if (shapeA !== shapeB) throw new DataError(`a picture of ${shapeA} values cannot be compared with one of ${shapeB}`);
  const { channels } = a;
  const [fullA, fullB] = [a, b].map(fullIntensity);
  let squares = 0;
  for (let at = 0; at < a.data.length; at += channels) {
    const alphaA = channels % 2 === 0 ? a.data[at + channels - 1] / fullA : 1;
    const alphaB = channels % 2 === 0 ? b.data[at + channels - 1] / fullB : 1;
    squares += (alphaA - alphaB) ** 2;
    for (let k = at; k < at + (channels < 3 ? 1 : 3); k++) {
      squares += (alphaA * (a.data[k] / fullA) - alphaB * (b.data[k] / fullB)) ** 2;
    }
  }
  return 10 * Math.log10(a.data.length / squares);
}
