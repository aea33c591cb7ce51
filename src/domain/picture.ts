// A picture as a domain. Its points are in pixels, from the top left corner, with y running down.
import { DataError } from '../core/errors.js';
import { pickOptions, resolveOptions, type OptionTable } from '../core/options.js';
import type { Picture } from '../mesh/mesh.js';

/** A picture, or a canvas's `ImageData`, whose channels follow from its size. */
export type PictureLike = Omit<Picture, 'channels'> & { channels?: number };

/** How a picture's shades become ink. */
export interface Tone {
  /** The power to which darkness is raised. Above 1 it empties the light parts. Default: 1. */
  gamma?: number;
  /** Whether the ink is where the picture is light. Default: false. */
  invert?: boolean;
}

/** The definitions of `Tone`. */
export const TONE_OPTIONS = {
  gamma: {
    kind: 'number',
    min: 0.1,
    max: 10,
    value: 'G',
    summary: "raise a picture's darkness to this power; above 1 empties the light parts (default 1)",
  },
  invert: { kind: 'flag', summary: 'put points where a picture is light, as white ink on black paper' },
} as const satisfies OptionTable;

/** The share of each pixel that ink should cover, in rows from the top. */
export interface Ink {
  width: number;
  height: number;
  shares: Float32Array;
  /** The sum of the shares: an area in pixels, above 0. */
  total: number;
}

/** Whether a domain is given as pixels. */
export const isPicture = (input: unknown): input is Picture =>
  typeof input === 'object' && input !== null && 'width' in input && 'data' in input;

/** The value of full intensity in a picture's data. */
export const fullIntensity = ({ data }: PictureLike): number =>
  data instanceof Float32Array ? 1 : data instanceof Uint16Array ? 65535 : 255;

/**
 * The picture with its `channels`, which a canvas's `ImageData` lacks. Throws a `DataError` unless it has whole rows of
 * finite values.
 */
export function checkPicture(picture: PictureLike): Picture {
  if (!isPicture(picture)) throw new DataError('a picture is an object with width, height, channels and data');
  const { width, height, data, channels = data?.length / (width * height) } = picture as PictureLike;
  if (![Uint8Array, Uint8ClampedArray, Uint16Array, Float32Array].some((type) => data instanceof type)) {
    throw new DataError("a picture's data must be a Uint8Array, Uint8ClampedArray, Uint16Array or Float32Array");
  }
  if (![width, height].every((side) => Number.isInteger(side) && side > 0)) {
    throw new DataError(`a picture's width and height must be whole numbers above 0, not ${width} and ${height}`);
  }
  if (![1, 2, 3, 4].includes(channels) || data.length !== width * height * channels) {
    throw new DataError(
      `a picture needs 1 to 4 channels and width * height * channels values, not ${data.length} for ${width} * ${height} * ${channels}`,
    );
  }
  const bad = data instanceof Float32Array ? data.findIndex((value) => !Number.isFinite(value)) : -1;
  if (bad >= 0) {
    const pixel = Math.floor(bad / channels);
    throw new DataError(`the pixel at (${pixel % width}, ${Math.floor(pixel / width)}) has the value ${data[bad]}`);
  }
  return { width, height, channels, data };
}

/** The weights of red, green and blue in luma (ITU-R BT.709), as whole numbers so that white is exactly white. */
const RED = 2126;
const GREEN = 7152;
const BLUE = 722;

/** As `inkOf`, but the total may be 0. */
export function inkShares(picture: PictureLike, tone: Tone): Ink {
  const { gamma = 1, invert = false } = resolveOptions(TONE_OPTIONS, pickOptions(TONE_OPTIONS, tone));
  const { width, height, channels, data } = checkPicture(picture);
  const full = fullIntensity(picture);
  const shares = new Float32Array(width * height);
  let total = 0;
  for (let pixel = 0, at = 0; pixel < shares.length; pixel++, at += channels) {
    const luma = channels < 3 ? data[at] : (RED * data[at] + GREEN * data[at + 1] + BLUE * data[at + 2]) / 1e4;
    const wanted = Math.min(1, Math.max(0, (invert ? luma : full - luma) / full));
    const opacity = channels % 2 === 1 ? 1 : Math.min(1, Math.max(0, data[at + channels - 1] / full));
    shares[pixel] = opacity * (gamma === 1 ? wanted : wanted ** gamma);
    total += shares[pixel];
  }
  return { width, height, shares, total };
}

/**
 * The ink that a picture asks for: its darkness (1 minus luma) to the power `gamma`, times its opacity. Throws a
 * `DataError` for a bad picture, and for one that asks for none.
 */
export function inkOf(picture: PictureLike, tone: Tone): Ink {
  const ink = inkShares(picture, tone);
  if (ink.total === 0) {
    const [paper, advice] = tone.invert ? ['black', 'do not invert it'] : ['white', 'invert it'];
    throw new DataError(
      `the picture is all ${paper} or transparent, so no point has a place; to fill ${paper}, ${advice}`,
    );
  }
  return ink;
}
