// Pictures and learnt maps are stretched over a domain's bounding box.
import type { Domain } from '../domain.js';

/** The bounding box of a domain, in the caller's coordinates. */
export interface Extent {
  /** In a picture, y runs down. */
  kind: 'box' | 'picture' | 'surface';
  /** The least coordinates: two numbers, or three for a surface. */
  lower: number[];
  /** The sides, along the same axes. */
  size: number[];
  /** Whether opposite sides are joined. */
  periodic: boolean;
}

/** Maps a place, in the caller's coordinates, and writes the result to `out`. */
type Mapping = (place: ArrayLike<number>, out: Float64Array) => void;

/** The bounding box of a domain, in the caller's coordinates. */
export function extentOf({ bounds, frame }: Domain, isPicture: boolean): Extent {
  return {
    kind: bounds.size.length === 3 ? 'surface' : isPicture ? 'picture' : 'box',
    lower: bounds.lower.map((value, axis) => frame.center[axis] + frame.scale * value),
    size: bounds.size.map((value) => frame.scale * value),
    periodic: bounds.periodic,
  };
}

/** The axes that run to the right and up when a domain is seen along its thinnest one, and whether the second is reversed. */
export function viewOf({ kind, size }: Extent): { right: number; up: number; reversed: boolean } {
  if (kind !== 'surface' || size[2] <= Math.min(size[0], size[1]))
    return { right: 0, up: 1, reversed: kind === 'picture' };
  return size[1] <= size[0] ? { right: 0, up: 2, reversed: true } : { right: 1, up: 2, reversed: false };
}

/** From the domain as `viewOf` sees it to a rectangle of the given sides, with y up. */
export function flattening(extent: Extent, width: number, height: number): Mapping {
  const { right, up, reversed } = viewOf(extent);
  const { lower, size } = extent;
  return (place, out) => {
    const v = (place[up] - lower[up]) / size[up];
    out[0] = (width * (place[right] - lower[right])) / size[right];
    out[1] = height * (reversed ? 1 - v : v);
    out[2] = 0;
  };
}

/** From one surface's bounding box to a box of the given sides, with a corner at the origin. */
export function stretching({ lower, size }: Extent, sides: readonly number[]): Mapping {
  return (place, out) => {
    for (let axis = 0; axis < 3; axis++)
      out[axis] = size[axis] > 0 ? (sides[axis] * (place[axis] - lower[axis])) / size[axis] : 0;
  };
}

/** Writes a working place in the caller's coordinates to `out`, and returns that. */
export function inCallerUnits({ frame }: Domain, place: Float64Array, out: Float64Array): Float64Array {
  for (let axis = 0; axis < 3; axis++) out[axis] = frame.center[axis] + frame.scale * place[axis];
  return out;
}
