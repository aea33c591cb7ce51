// Samples of a picture or of the plane, as points to be written or drawn.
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
export function sampleDots({ width, height, positions }: Pick<Dots, 'width' | 'height' | 'positions'>): Dots {
  const count = positions.length / 2;
  const radii = new Float64Array(count).fill(usualRadius(MARKED_SHARE * width * height, count));
  return { width, height, positions, radii, invert: false };
}

/** A rectangle of the plane, which a drawing shows. */
export interface Sheet {
  size: readonly number[];
  /** By default, the origin. */
  lower?: readonly number[];
  /** As in a picture. By default y runs up, as in a plot. */
  yDown?: boolean;
}

/** The longer side of a drawing of points, in pixels. */
const SHEET_PIXELS = 1000;

/** The bounding box of the points, widened by half their spacing so that no dot is cut. */
function sheetAround(positions: Float64Array): Sheet {
  const axes = [0, 1].map((axis) => positions.filter((_, at) => at % 2 === axis));
  const lows = axes.map((values) => values.reduce((a, b) => Math.min(a, b), values[0] ?? 0));
  const sides = axes.map((values, axis) => values.reduce((most, value) => Math.max(most, value - lows[axis]), 0));
  const margin = (Math.max(...sides) || 1) / Math.sqrt(2 * positions.length || 1);
  return { lower: lows.map((low) => low - margin), size: sides.map((side) => side + 2 * margin) };
}

/** A small dot at each point of the plane, whatever its units. */
export function planeDots(points: Float64Array, { size, lower = [0, 0], yDown }: Sheet = sheetAround(points)): Dots {
  const scale = SHEET_PIXELS / Math.max(...size);
  const [width, height] = size.map((side) => Math.max(1, Math.round(scale * side)));
  const positions = points.map((value, at) => {
    const pixels = scale * (value - lower[at % 2]);
    return at % 2 === 1 && !yDown ? height - pixels : pixels;
  });
  return sampleDots({ width, height, positions });
}
