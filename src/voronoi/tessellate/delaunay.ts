import Delaunator from 'delaunator';
import { List } from '../../core/arrays.js';
import { pairSize } from '../../domain/domain.js';
import type { DomainLike } from '../../domain/open.js';
import type { Sites } from '../../domain/sites.js';
import { SurfaceDomain } from '../../domain/surface-domain.js';
import { distance } from '../../geometry/vectors.js';
import { pointAttributes, withDimension } from '../../io/points/point-set.js';
import { toCaller } from '../../mesh/frame.js';
import { nextEdge } from '../../mesh/half-edges.js';
import type { Mesh, PointSet } from '../../mesh/mesh.js';
import type { Repairs } from '../../mesh/prepare.js';
import { measureTopology, type Topology } from '../../mesh/topology.js';
import { countOnes, gather, usedVertices } from '../../mesh/weld.js';
import { checkDual, surfaceDual, type Dual } from './dual.js';
import { forEachCorner, tessellate, type Tessellation, type TessellationOptions } from './tessellation.js';

/** The Delaunay mesh of points. */
export interface Delaunay {
  /**
   * Vertex i is point i, with its attributes. In a periodic rectangle, copies beyond the sides follow, and the vertex
   * attribute `point` names the point that each vertex stands for.
   */
  mesh: Mesh;
  /** The number of points, without any copies. */
  count: number;
  /** Of the mesh; in a periodic rectangle, with each copy joined to its point. */
  topology: Topology;
  /** The spacing of as many points in the densest packing, in the domain's units. */
  dMax: number;
  /** The shortest edge, in d_max; with sizing, in that of the place. Null without a triangle. */
  spacingMin: number | null;
  /** The longest edge, likewise. */
  spacingMax: number | null;
  /** The points at whose cells the mesh is no manifold, or loses the domain's topology. */
  faultyCells: Uint32Array;
  /** What had to be mended in a mesh. */
  repairs?: Repairs;
  /** What the caller should know before trusting the mesh. */
  warnings: string[];
  /** Promises that were not kept. */
  unmet: string[];
}

/** A dual, and the vertices that draw it, in working coordinates: each stands for a point. */
interface Drawn extends Mesh {
  dual: Dual;
  owners?: Int32Array;
}

/** The triangulation of the convex hull, anticlockwise. */
function hullDual({ sites }: Tessellation): Drawn {
  const { positions } = sites.toPlaces();
  const { triangles } = new Delaunator(withDimension({ dim: 3, positions }, 2).positions);
  const indices = Uint32Array.from(triangles).toReversed();
  const topology = measureTopology({ positions, indices }, { weld: false });
  const fault =
    indices.length === 0 ? 'there is no triangle: the points are fewer than three, or on a line' : undefined;
  return { positions, indices, dual: { indices, topology, faultyCells: new Uint32Array(0), fault } };
}

/** Each triangle once, beside its first point. */
function periodicDual(tessellation: Tessellation): Drawn {
  const { sites, pieces } = tessellation;
  const offsets = tessellation.offsets as Float64Array;
  const [width, height] = sites.domain.bounds.size;
  const positions = Array.from(sites.toPlaces().positions);
  const owners = Array.from({ length: sites.count }, (_, i) => i);
  const copies = new Map<string, number>();
  const indices = new List(new Uint32Array(0));
  const vertexBeyond = (i: number, side: number): number => {
    const j = pieces.neighbours[side];
    const across = Math.round((positions[3 * i] + offsets[2 * side] - positions[3 * j]) / width);
    const up = Math.round((positions[3 * i + 1] + offsets[2 * side + 1] - positions[3 * j + 1]) / height);
    if (across === 0 && up === 0) return j;
    const key = `${j} ${across} ${up}`;
    if (!copies.has(key)) {
      copies.set(key, owners.push(j) - 1);
      positions.push(positions[3 * j] + across * width, positions[3 * j + 1] + up * height, 0);
    }
    return copies.get(key) as number;
  };
  // A point can be its own neighbour. Then the copy to the right, or else above, comes later.
  const isLater = (i: number, side: number): boolean =>
    (pieces.neighbours[side] - i || Math.round(offsets[2 * side] / width) || offsets[2 * side + 1]) > 0;
  forEachCorner(pieces, (piece, before, c) => {
    const i = pieces.points[piece];
    if (!isLater(i, before) || !isLater(i, c)) return;
    for (const vertex of [i, vertexBeyond(i, before), vertexBeyond(i, c)]) indices.push(vertex);
  });
  const joined = indices.toArray().map((vertex) => owners[vertex]);
  return {
    positions: Float64Array.from(positions),
    indices: indices.toArray(),
    owners: Int32Array.from(owners),
    dual: checkDual(tessellation, joined),
  };
}

function draw(tessellation: Tessellation): Drawn {
  const { sites } = tessellation;
  if (!(sites.domain instanceof SurfaceDomain))
    return sites.domain.bounds.periodic ? periodicDual(tessellation) : hullDual(tessellation);
  const dual = surfaceDual(tessellation);
  return { positions: sites.toPlaces().positions, indices: dual.indices, dual };
}

function edgeRange({ positions, indices, dual }: Drawn, { sizes, spacing }: Sites): [number, number] | [null, null] {
  let [least, greatest] = [Infinity, 0];
  for (let h = 0; h < indices.length; h++) {
    const due = spacing * pairSize(sizes[dual.indices[h]], sizes[dual.indices[nextEdge(h)]]);
    const length = distance(positions, indices[h], indices[nextEdge(h)]) / due;
    least = Math.min(least, length);
    greatest = Math.max(greatest, length);
  }
  return indices.length > 0 ? [least, greatest] : [null, null];
}

function attributesOf(points: PointSet, owners: Int32Array | undefined): Mesh['attributes'] {
  const attributes = pointAttributes({ ...points, faces: undefined, barycentrics: undefined });
  if (!owners) return attributes;
  const copied = Object.entries(attributes).map(([name, attribute]) => [
    name,
    { ...attribute, data: gather(attribute.data, attribute.size, owners) },
  ]);
  return {
    ...Object.fromEntries(copied),
    point: { on: 'vertex', size: 1, type: 'int32', data: Float64Array.from(owners) },
  };
}

/**
 * Joins points into their Delaunay mesh. On a mesh that is the restricted one, with a triangle wherever three cells of
 * `voronoi` meet; if it is no manifold or misses the topology, `unmet` says so. In a bounded rectangle it covers the
 * points' convex hull, and in a periodic one the whole period. Throws as `voronoi` does.
 *
 * @example
 * const { mesh } = delaunay(sample('box', { count: 100, method: 'mps' }), 'box');
 * await writeMesh('out/dual.obj', mesh);
 */
export function delaunay(points: PointSet, domainLike: DomainLike, options: TessellationOptions = {}): Delaunay {
  const tessellation = tessellate(points, domainLike, options);
  const { sites, pieces, repairs, warnings } = tessellation;
  const { count, domain } = sites;
  const drawn = draw(tessellation);
  const { topology, faultyCells, fault } = drawn.dual;
  const [spacingMin, spacingMax] = edgeRange(drawn, sites);
  const alone = new Set(pieces.points).size - countOnes(usedVertices(drawn.dual.indices, count));
  if (alone > 0 && !fault) warnings.push(`${alone} of the ${count} points are in no triangle`);
  const attributes = attributesOf(points, drawn.owners);
  return {
    mesh: {
      positions: toCaller(domain.frame, drawn.positions),
      indices: drawn.indices,
      ...(attributes && Object.keys(attributes).length > 0 && { attributes }),
      ...(points.regions && { regions: points.regions }),
    },
    count,
    topology,
    dMax: sites.spacing * domain.frame.scale,
    spacingMin,
    spacingMax,
    faultyCells,
    ...(repairs && { repairs }),
    warnings,
    unmet: fault ? [fault] : [],
  };
}
