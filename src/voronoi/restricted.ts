import { DataError } from '../core/errors.js';
import { resolveOptions } from '../core/options.js';
import type { Watch } from '../core/progress.js';
import { toMesh, type MeshLike } from '../io/convert/mesh-like.js';
import { toCaller, toWorking } from '../mesh/frame.js';
import { dotRows } from '../geometry/vectors.js';
import type { Mesh } from '../mesh/mesh.js';
import type { Frame } from '../mesh/surface.js';
import { cutPieces, dualTriangles, type Pieces } from './cut-pieces.js';
import { frameOf } from './restricted-pieces.js';

/** Points in space: x, y and z in turn, or a `PointSet` of three dimensions. */
export type SpacePoints = ArrayLike<number> | { positions: ArrayLike<number>; dim?: number };

/** The cells of points on a mesh. A cell consists of convex pieces, one for each face that it meets. */
export interface RestrictedVoronoi {
  /** The area of each point's cell. */
  areas: Float64Array;
  /** The centroid of each cell, which need not lie on the mesh. For an empty cell, the point itself. */
  centroids: Float64Array;
  /** The distance from each point to the farthest place in its cell. The largest is the coverage radius. */
  radii: Float64Array;
  /** The convex pieces of all cells. */
  pieces: {
    /** The point and the face of each piece. */
    points: Uint32Array;
    faces: Uint32Array;
    /** Piece p has the corners from `starts[p]` up to `starts[p + 1]`, turning the way its face does. */
    starts: Uint32Array;
    /** x, y and z of each corner. */
    corners: Float64Array;
    /** For the side that starts at each corner: the point beyond it, or -1 on an edge of the face. */
    neighbours: Int32Array;
  };
}

function checkPoints(points: SpacePoints): Float64Array {
  const { positions, dim = 3 } = points && 'positions' in points ? points : { positions: points };
  if (dim !== 3 || !(positions?.length > 0) || positions.length % 3 !== 0) {
    throw new DataError('expected at least one point, with x, y and z for each');
  }
  const bad = Array.prototype.findIndex.call(positions, (value) => !Number.isFinite(value));
  if (bad >= 0) throw new DataError(`point ${Math.floor(bad / 3)} has a coordinate that is not a finite number`);
  return Float64Array.from(positions);
}

/** The cells that the pieces make, in the caller's coordinates. The `sites` are in working coordinates. */
export function sumPieces(pieces: Pieces, sites: Float64Array, frame: Frame): RestrictedVoronoi {
  const corners = pieces.corners.slice();
  const neighbours = pieces.neighbours.map((beyond) => Math.max(beyond, -1));
  const areas = new Float64Array(sites.length / 3);
  const squaredRadii = new Float64Array(areas.length);
  const moments = new Float64Array(sites.length);
  const starts = new Uint32Array(pieces.points.length + 1);
  for (let piece = 0; piece < pieces.points.length; piece++) {
    const i = pieces.points[piece];
    starts[piece + 1] = starts[piece] + pieces.sizes[piece];
    areas[i] += pieces.areas[piece];
    for (let axis = 0; axis < 3; axis++) moments[3 * i + axis] += pieces.moments[3 * piece + axis];
    for (let c = starts[piece]; c < starts[piece + 1]; c++) {
      squaredRadii[i] = Math.max(squaredRadii[i], dotRows(corners, c, c));
      for (let axis = 0; axis < 3; axis++) corners[3 * c + axis] += sites[3 * i + axis];
    }
  }
  const centroids = moments.map((moment, k) => sites[k] + moment / (areas[Math.floor(k / 3)] || 1));
  return {
    areas: areas.map((area) => area * frame.scale ** 2),
    centroids: toCaller(frame, centroids),
    radii: squaredRadii.map((square) => Math.sqrt(square) * frame.scale),
    pieces: { points: pieces.points, faces: pieces.faces, starts, corners: toCaller(frame, corners), neighbours },
  };
}

/**
 * The exact restricted Voronoi diagram: each place on the mesh goes to the point that is nearest in space. The mesh may
 * be any soup of triangles, and the points need not lie on it. Of points that coincide, the first gets the cell.
 * Throws a `DataError` if there is no point or no area, or if a coordinate is not finite.
 */
export function restrictedVoronoi(mesh: MeshLike, points: SpacePoints, watch: Watch = {}): RestrictedVoronoi {
  const [surface, given] = [toMesh(mesh), checkPoints(points)];
  const frame = frameOf(surface);
  return sumPieces(cutPieces(surface, given, resolveOptions({}, watch)), toWorking(frame, given), frame);
}

/**
 * The restricted Delaunay triangulation: the points, with a triangle wherever three cells of `restrictedVoronoi` meet,
 * wound as the mesh is there. It has the mesh's topology only if the points are dense for the shape's thinnest parts;
 * `remesh` is the way to a mesh that always has. Throws as `restrictedVoronoi` does.
 */
export function restrictedDelaunay(mesh: MeshLike, points: SpacePoints, watch: Watch = {}): Mesh {
  const positions = checkPoints(points);
  return { positions, indices: dualTriangles(cutPieces(toMesh(mesh), positions, resolveOptions({}, watch))) };
}
