// From the caller's vertices and surface points to places on the repaired surface.
import { DataError, UsageError } from '../core/errors.js';
import { approachFace } from '../geometry/closest-point.js';
import { toWorking } from '../mesh/frame.js';
import { faceOf } from '../mesh/half-edges.js';
import type { Surface } from '../mesh/surface.js';
import type { SurfacePoints } from './point-distances.js';

/** A point inside a face of the caller's mesh: one weight for each of its corners, with a sum of 1. */
export interface SurfacePoint {
  /** Counted from 0. */
  face: number;
  /** The weights of its three corners. */
  barycentric: ArrayLike<number>;
}

/** A vertex, counted from 0, or a point in a face. */
export type Source = number | SurfacePoint;

/** A face of the surface and a point in it. */
export interface Place {
  face: number;
  point: Float64Array;
}

function placeInFace(surface: Surface, name: string, given: SurfacePoint | undefined): Place {
  const { source, sourceFaces, positions, indices } = surface;
  const sourceFace = given?.face ?? NaN;
  const weights = Array.from(given?.barycentric ?? []);
  if (!Number.isInteger(sourceFace) || sourceFace < 0 || 3 * sourceFace >= source.indices.length) {
    throw new UsageError(
      `${name} must be a vertex, or { face, barycentric } with a face from 0 to ${source.indices.length / 3 - 1}`,
    );
  }
  const sum = weights[0] + weights[1] + weights[2];
  if (weights.length !== 3 || !(Math.min(...weights) > -1e-6 && Math.abs(sum - 1) < 1e-6)) {
    throw new UsageError(`${name}.barycentric must be three weights of at least 0 with a sum of 1`);
  }
  const corners = [0, 1, 2].map((k) => 3 * source.indices[3 * sourceFace + k]);
  const [a, b, c] = corners.map((at) => toWorking(surface.frame, source.positions.subarray(at, at + 3)));
  const point = a.map((_, k) => (weights[0] * a[k] + weights[1] * b[k] + weights[2] * c[k]) / sum);
  // Repair may have split the face, or removed it as a sliver or a duplicate.
  const isKept = sourceFaces.includes(sourceFace);
  const closest = Float64Array.of(0, 0, 0, Infinity);
  let face = 0;
  for (let f = 0; f < sourceFaces.length; f++) {
    if ((!isKept || sourceFaces[f] === sourceFace) && approachFace(positions, indices, f, point, closest, false))
      face = f;
  }
  return { face, point: closest.slice(0, 3) };
}

/** A function that finds a place of the caller's on the surface. A vertex that no face uses is nowhere. */
export function locatorOf(surface: Surface): (name: string, given: Source) => Place | undefined {
  const { vertexOfSource, indices, positions } = surface;
  const cornerOf = new Int32Array(positions.length / 3);
  for (let h = indices.length - 1; h >= 0; h--) cornerOf[indices[h]] = h;
  return (name, given) => {
    if (typeof given !== 'number') return placeInFace(surface, name, given);
    const vertex = vertexOfSource[given];
    if (vertex === undefined)
      throw new UsageError(
        `${name} is vertex ${given}, but the vertices are numbered 0 to ${vertexOfSource.length - 1}`,
      );
    if (vertex < 0) return undefined;
    return { face: faceOf(cornerOf[vertex]), point: positions.slice(3 * vertex, 3 * vertex + 3) };
  };
}

/** The places of one source or of a list. Throws a `DataError` for a vertex that no face uses. */
export function startsOf(surface: Surface, from: Source | ArrayLike<Source>): Place[] {
  const locate = locatorOf(surface);
  const sources = typeof from === 'object' && from && 'length' in from ? Array.from(from) : [from];
  if (sources.length === 0) throw new UsageError('from is an empty list');
  return sources.map((source) => {
    const start = locate('from', source);
    if (start) return start;
    throw new DataError(`vertex ${source as number} is in no face with area, so no path starts there`);
  });
}

/** Places as the solvers take them. */
export const pointsOf = (places: readonly Place[]): SurfacePoints => ({
  faces: Int32Array.from(places, ({ face }) => face),
  positions: Float64Array.from(places.flatMap(({ point }) => [...point])),
});
