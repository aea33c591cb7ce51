// Samples of a picture, as points to be written or drawn.
import type { Attribute, PointSet } from '../mesh/mesh.js';
import { usualRadius } from './dot-radii.js';
import type { Dots } from './dots.js';
import type { PictureSamples } from './reconstruct.js';

/** The share of the picture that the marks of its samples cover. */
const MARKED_SHARE = 0.1;

/** The first `count` samples. */
export function firstSamples(samples: PictureSamples, count: number): PictureSamples {
  const { positions, values, channels } = samples;
  return { ...samples, positions: positions.subarray(0, 2 * count), values: values.subarray(0, channels * count) };
}

/** The samples with their values as a colour, in which grey is repeated. */
export function samplePoints({ positions, values, channels }: PictureSamples): PointSet {
  const sources = channels > 2 ? [0, 1, 2, 3].slice(0, channels) : [0, 0, 0, 1].slice(0, channels + 2);
  const size = sources.length;
  const data = new Float64Array((size * values.length) / channels);
  for (let at = 0; at < data.length; at++) data[at] = values[channels * Math.floor(at / size) + sources[at % size]];
  return { dim: 2, positions, attributes: { color: { on: 'vertex', size, data } satisfies Attribute } };
}

/** A small dot at each sample. */
export function sampleDots({ width, height, positions }: PictureSamples): Dots {
  const count = positions.length / 2;
  const radii = new Float64Array(count).fill(usualRadius(MARKED_SHARE * width * height, count));
  return { width, height, positions, radii, invert: false };
}
