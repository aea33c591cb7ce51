import { DataError, UsageError } from '../core/errors.js';
import { type OptionTable, resolveOptions } from '../core/options.js';
import type { Watch } from '../core/progress.js';
import { type MeshLike, toMesh } from '../io/convert/mesh-like.js';
import { toCaller, toWorking } from '../mesh/frame.js';
import { faceOf } from '../mesh/half-edges.js';
import { prepareSurface, type Repairs } from '../mesh/prepare.js';
import type { Surface } from '../mesh/surface.js';
import { approachFace } from '../geometry/closest-point.js';
import { progressOf, shortestPath } from './path.js';
import { Unfolding } from './unfolding.js';
import { Wavefront } from './wavefront.js';

/** A point inside a face of the caller's mesh: one weight for each of its corners, with a sum of 1. */
export interface SurfacePoint {
  face: number;
  barycentric: ArrayLike<number>;
}

const PLACE = { kind: 'integer', min: 0, open: true, value: 'VERTEX' } as const;
const DISTANCE_OPTIONS = {
  from: { ...PLACE, summary: 'where distances start; the first vertex is 0' },
} as const satisfies OptionTable;
export const GEODESIC_OPTIONS = {
  ...DISTANCE_OPTIONS,
  to: { ...PLACE, summary: 'give only the distance to this vertex, and the path there' },
} as const satisfies OptionTable;

export interface GeodesicOptions extends Watch {
  /** A vertex, counted from 0, or a point in a face. */
  from: number | SurfacePoint;
}

export interface GeodesicPathOptions extends GeodesicOptions {
  to: number | SurfacePoint;
}

export interface GeodesicDistances {
  /** One for each vertex of the caller's mesh, in its units. */
  distances: Float64Array;
  /** How many distances are Infinity because the vertex is in no face with area, or because it is on another part. */
  unused: number;
  unreachable: number;
  repairs: Repairs;
}

export interface GeodesicPath {
  /** Infinity if no path joins the two ends. */
  distance: number;
  /** Three coordinates for each corner of the path, from `from` to `to`; it crosses a face in each straight piece. */
  path: Float64Array;
  repairs: Repairs;
}

/** A face of the surface and a point in it. */
interface Place {
  face: number;
  point: Float64Array;
}

function placeOfVertex(surface: Surface, name: string, sourceVertex: number): Place | undefined {
  const { vertexOfSource, indices, positions } = surface;
  if (sourceVertex >= vertexOfSource.length) {
    throw new UsageError(
      `${name} is vertex ${sourceVertex}, but the vertices are numbered 0 to ${vertexOfSource.length - 1}`,
    );
  }
  const vertex = vertexOfSource[sourceVertex];
  return vertex < 0
    ? undefined
    : { face: faceOf(indices.indexOf(vertex)), point: positions.slice(3 * vertex, 3 * vertex + 3) };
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

/** Where a vertex or a surface point of the caller's lies on the surface. A vertex that no face uses is nowhere. */
function placeOf(surface: Surface, name: string, given: number | SurfacePoint): Place | undefined {
  return typeof given === 'number' ? placeOfVertex(surface, name, given) : placeInFace(surface, name, given);
}

function startOf(surface: Surface, from: number | SurfacePoint): Place {
  const start = placeOf(surface, 'from', from);
  if (start) return start;
  throw new DataError(`vertex ${from as number} is in no face with area, so no path starts there`);
}

/**
 * The exact length of the shortest path through the surface from one place to every vertex (Chen and Han 1990, Xin and
 * Wang 2009). The mesh is repaired first, so paths cross seams. Throws a `UsageError` if `from` is out of range, and a
 * `DataError` if it is a vertex of no face, or the mesh has no area.
 */
export function geodesicDistances(mesh: MeshLike, options: GeodesicOptions): GeodesicDistances {
  const { from } = resolveOptions(DISTANCE_OPTIONS, options ?? {});
  const { surface, repairs } = prepareSurface(toMesh(mesh));
  const { face, point } = startOf(surface, from);
  const unfolding = new Unfolding(surface);
  const wavefront = new Wavefront(unfolding);
  wavefront.spread(face, point, 0, Infinity, { visit: () => 0, pause: progressOf(wavefront, options, 'distances') });
  const distances = new Float64Array(surface.vertexOfSource.length).fill(Infinity);
  let unused = 0;
  let unreachable = 0;
  surface.vertexOfSource.forEach((vertex, i) => {
    if (vertex < 0) unused++;
    else distances[i] = surface.frame.scale * wavefront.distances[unfolding.nodeOf[vertex]];
    if (vertex >= 0 && distances[i] === Infinity) unreachable++;
  });
  return { distances, unused, unreachable, repairs };
}

/** The exact shortest path through the surface between two places. Repairs and throws as `geodesicDistances` does. */
export function geodesicPath(mesh: MeshLike, options: GeodesicPathOptions): GeodesicPath {
  const { from, to } = resolveOptions(GEODESIC_OPTIONS, options ?? {});
  const { surface, repairs } = prepareSurface(toMesh(mesh));
  const start = startOf(surface, from);
  const end = placeOf(surface, 'to', to);
  if (!end) return { distance: Infinity, path: new Float64Array(0), repairs };
  const ends = { faces: Int32Array.of(start.face, end.face), positions: Float64Array.of(...start.point, ...end.point) };
  const { length, path } = shortestPath(surface, ends, options);
  return { distance: surface.frame.scale * length, path: toCaller(surface.frame, path), repairs };
}
