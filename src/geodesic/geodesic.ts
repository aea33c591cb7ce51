import { DisjointSets } from '../core/disjoint-sets.js';
import { type OptionTable, resolveOptions } from '../core/options.js';
import type { Watch } from '../core/progress.js';
import { type MeshLike, toMesh } from '../io/convert/mesh-like.js';
import { toCaller } from '../mesh/frame.js';
import { nextEdge } from '../mesh/half-edges.js';
import { prepareSurface, type Repairs, WELD_OPTIONS, type WeldOptions } from '../mesh/prepare.js';
import type { Surface } from '../mesh/surface.js';
import { progressOf, shortestPath } from './path.js';
import { locatorOf, type Place, pointsOf, type Source, startsOf } from './places.js';
import { PointDistances } from './point-distances.js';
import { Unfolding } from './unfolding.js';
import { Wavefront } from './wavefront.js';

const PLACE = { kind: 'integer', min: 0, open: true, value: 'VERTEX' } as const;
const DISTANCE_OPTIONS = {
  from: { ...PLACE, summary: 'where distances start; the first vertex is 0' },
  maxDistance: {
    kind: 'number',
    above: 0,
    value: 'LENGTH',
    summary: "go no farther than this, in the file's units; what lies beyond is at distance inf",
  },
  ...WELD_OPTIONS,
} as const satisfies OptionTable;
/** The definitions of `GeodesicPathOptions`. */
export const GEODESIC_OPTIONS = {
  ...DISTANCE_OPTIONS,
  to: { ...PLACE, summary: 'give only the distance to this vertex, and the path there' },
} as const satisfies OptionTable;

/** By this share a distance may pass `maxDistance` through rounding, so that a vertex at just that distance is in. */
const ROUNDING = 1e-12;

/** The options of `geodesicDistances`. */
export interface GeodesicOptions extends WeldOptions, Watch {
  /** A vertex, counted from 0, or a point in a face. */
  from: Source;
  /** In the mesh's units. What lies farther is at Infinity, and costs no time. By default there is no limit. */
  maxDistance?: number;
}

/** The options of `geodesicPath`. */
export interface GeodesicPathOptions extends GeodesicOptions {
  /** Where the path ends: a vertex, or a point inside a face. */
  to: Source;
}

/** The options with a list of sources in place of one. Each distance is then that from the nearest. */
export type FromSeveral<Options> = Omit<Options, 'from'> & { from: Source | ArrayLike<Source> };

/** What `geodesicDistances` returns. */
export interface GeodesicDistances {
  /** One for each vertex of the caller's mesh, in its units. */
  distances: Float64Array;
  /** How many distances are Infinity because the vertex is in no face with area. */
  unused: number;
  /** How many are Infinity because it is on another part. */
  unreachable: number;
  /** How many are Infinity because they would pass `maxDistance`. */
  beyond: number;
  /** What had to be mended in the mesh. */
  repairs: Repairs;
}

/** What `geodesicPath` returns. */
export interface GeodesicPath {
  /** Infinity if no path joins the two ends, or none within `maxDistance`. */
  distance: number;
  /** Three coordinates for each corner of the path, from `from` to `to`; it crosses a face in each straight piece. */
  path: Float64Array;
  /** The place in `from` of the source at which the path starts: 0 for a single source, and -1 if there is no path. */
  source: number;
  /** What had to be mended in the mesh. */
  repairs: Repairs;
}

const radiusOf = ({ frame }: Surface, maxDistance = Infinity): number => (maxDistance / frame.scale) * (1 + ROUNDING);

/** Whether a node lies on a part that has one of the starts. */
function joinedTo({ nodes, nodeOf }: Unfolding, starts: readonly Place[]): (node: number) => boolean {
  const parts = new DisjointSets(nodeOf.length);
  for (let h = 0; h < nodes.length; h++) parts.join(nodes[h], nodes[nextEdge(h)]);
  const lit = new Set(starts.map(({ face }) => parts.find(nodes[3 * face])));
  return (node) => lit.has(parts.find(node));
}

/**
 * The exact length of the shortest path through the surface from one place, or the nearest of several, to every vertex
 * (Chen and Han 1990, Xin and Wang 2009). The mesh is repaired first, so paths cross seams. Throws a `UsageError` if
 * `from` is out of range, and a `DataError` if it is a vertex of no face, or the mesh has no area.
 *
 * @example
 * const { distances } = geodesicDistances(await readMesh('meshes/double-torus.obj'), { from: 0 });
 * console.log(distances[100]);
 */
export function geodesicDistances(mesh: MeshLike, options: FromSeveral<GeodesicOptions>): GeodesicDistances {
  const { from, maxDistance, weld } = resolveOptions(DISTANCE_OPTIONS, options ?? {});
  const { surface, repairs } = prepareSurface(toMesh(mesh), { weld });
  const starts = startsOf(surface, from);
  const { faces, positions } = pointsOf(starts);
  const radius = radiusOf(surface, maxDistance);
  const unfolding = new Unfolding(surface);
  const wavefront = new Wavefront(unfolding);
  wavefront.spreadFromAll(faces, positions, radius, {
    visit: () => 0,
    pause: progressOf(wavefront, options, 'distances'),
  });
  const isJoined = joinedTo(unfolding, starts);
  const distances = new Float64Array(surface.vertexOfSource.length).fill(Infinity);
  const missed = { unused: 0, unreachable: 0, beyond: 0 };
  surface.vertexOfSource.forEach((vertex, i) => {
    const node = unfolding.nodeOf[vertex];
    if (vertex < 0) missed.unused++;
    else if (!isJoined(node)) missed.unreachable++;
    else if (wavefront.distances[node] > radius) missed.beyond++;
    else distances[i] = surface.frame.scale * wavefront.distances[node];
  });
  return { distances, ...missed, repairs };
}

/** Which of the starts is nearest to `end`, or -1 if none is within `radius`. */
function nearestStart(surface: Surface, starts: Place[], end: Place, radius: number, watch: Watch): number {
  if (starts.length === 1 && radius === Infinity) return 0;
  const solver = new PointDistances(surface, pointsOf([...starts, end]));
  const visitor = { visit: solver.visit.bind(solver), pause: progressOf(solver.wavefront, watch, 'nearest source') };
  const reached = solver.from(starts.length, radius, visitor).toSorted();
  const { distances } = solver;
  return reached.reduce((best, start) => (best < 0 || distances[start] < distances[best] ? start : best), -1);
}

/**
 * The exact shortest path through the surface to a place. Repairs and throws as `geodesicDistances` does.
 *
 * @example
 * const { distance, path } = geodesicPath(await readMesh('meshes/double-torus.obj'), { from: 0, to: 100 });
 * console.log(distance, path.length / 3);
 */
export function geodesicPath(mesh: MeshLike, options: FromSeveral<GeodesicPathOptions>): GeodesicPath {
  const { from, to, maxDistance, weld } = resolveOptions(GEODESIC_OPTIONS, options ?? {});
  const { surface, repairs } = prepareSurface(toMesh(mesh), { weld });
  const starts = startsOf(surface, from);
  const end = locatorOf(surface)('to', to);
  const source = end ? nearestStart(surface, starts, end, radiusOf(surface, maxDistance), options) : -1;
  if (!end || source < 0) return { distance: Infinity, path: new Float64Array(0), source: -1, repairs };
  const { length, path } = shortestPath(surface, pointsOf([starts[source], end]), options);
  const distance = surface.frame.scale * length;
  return { distance, path: toCaller(surface.frame, path), source: distance < Infinity ? source : -1, repairs };
}
