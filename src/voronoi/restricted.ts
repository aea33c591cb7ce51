import { List } from '../core/arrays.js';
import { DataError } from '../core/errors.js';
import { resolveOptions } from '../core/options.js';
import type { Watch } from '../core/progress.js';
import { toMesh, type MeshLike } from '../io/mesh-like.js';
import { toCaller } from '../mesh/frame.js';
import type { Mesh } from '../mesh/mesh.js';
import { RestrictedPieces } from './restricted-pieces.js';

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

/**
 * The exact restricted Voronoi diagram: each place on the mesh goes to the point that is nearest in space. The mesh may
 * be any soup of triangles, and the points need not lie on it. Of points that coincide, the first gets the cell.
 * Throws a `DataError` if there is no point or no area, or if a coordinate is not finite.
 */
export function restrictedVoronoi(mesh: MeshLike, points: SpacePoints, watch: Watch = {}): RestrictedVoronoi {
  const cutter = new RestrictedPieces(toMesh(mesh), checkPoints(points));
  const sites = cutter.points;
  const areas = new Float64Array(sites.length / 3);
  const radii = new Float64Array(areas.length);
  const moments = new Float64Array(sites.length);
  const [owners, faces, starts] = [0, 1, 2].map(() => new List(new Uint32Array(0)));
  const corners = new List(new Float64Array(0));
  const neighbours = new List(new Int32Array(0));
  starts.push(0);
  cutter.forEach(
    (i, cell) => {
      const p = cell.corners;
      for (let c = 0; c < cell.cornerCount; c++) {
        for (let axis = 0; axis < 3; axis++) corners.push(sites[3 * i + axis] + p[3 * c + axis]);
        neighbours.push(cell.tags[c] < 0 ? -1 : cutter.owners[cell.near.ids[cell.tags[c]]]);
      }
      for (let c = 1; c < cell.cornerCount - 1; c++) {
        const area = cell.fanArea(0, c);
        areas[i] += area;
        for (let axis = 0; axis < 3; axis++)
          moments[3 * i + axis] += (area * (p[axis] + p[3 * c + axis] + p[3 * c + 3 + axis])) / 3;
      }
      radii[i] = Math.max(radii[i], Math.sqrt(cell.squaredReach));
      owners.push(i);
      faces.push(cell.faces[0]);
      starts.push(neighbours.length);
    },
    resolveOptions({}, watch),
  );
  const { frame } = cutter;
  const centroids = moments.map((moment, k) => sites[k] + moment / (areas[Math.floor(k / 3)] || 1));
  return {
    areas: areas.map((area) => area * frame.scale ** 2),
    centroids: toCaller(frame, centroids),
    radii: radii.map((radius) => radius * frame.scale),
    pieces: {
      points: owners.toArray(),
      faces: faces.toArray(),
      starts: starts.toArray(),
      corners: toCaller(frame, corners.toArray()),
      neighbours: neighbours.toArray(),
    },
  };
}

/**
 * The restricted Delaunay triangulation: the points, with a triangle wherever three cells of `restrictedVoronoi` meet,
 * wound as the mesh is there. It has the mesh's topology only if the points are dense for the shape's thinnest parts;
 * `remesh` is the way to a mesh that always has. Throws as `restrictedVoronoi` does.
 */
export function restrictedDelaunay(mesh: MeshLike, points: SpacePoints, watch: Watch = {}): Mesh {
  const positions = checkPoints(points);
  const cutter = new RestrictedPieces(toMesh(mesh), positions);
  const indices = new List(new Uint32Array(0));
  cutter.forEach(
    (i, cell) => {
      for (let c = 0; c < cell.cornerCount; c++) {
        const before = cell.tags[cell.before(0, c)];
        if (before < 0 || cell.tags[c] < 0) continue;
        const j = cutter.owners[cell.near.ids[before]];
        const k = cutter.owners[cell.near.ids[cell.tags[c]]];
        if (i < j && i < k && j !== k) for (const corner of [i, j, k]) indices.push(corner);
      }
    },
    resolveOptions({}, watch),
  );
  return { positions, indices: indices.toArray() };
}
