import { List } from '../../core/arrays.js';
import type { DomainLike } from '../../domain/open.js';
import type { Sites } from '../../domain/sites.js';
import { SurfaceDomain } from '../../domain/surface-domain.js';
import { distance } from '../../geometry/vectors.js';
import { withDimension } from '../../io/points/point-set.js';
import { toCaller } from '../../mesh/frame.js';
import type { Mesh, PointSet } from '../../mesh/mesh.js';
import type { Repairs } from '../../mesh/prepare.js';
import { CellIntegrals } from '../cell-integrals.js';
import { Cell } from '../cell.js';
import { widestGap } from '../coverage.js';
import type { Pieces } from '../cut-pieces.js';
import { sumPieces, type RestrictedVoronoi } from '../restricted.js';
import { WALL } from '../star.js';
import { cellMesh } from './cell-mesh.js';
import { surfaceDual } from './dual.js';
import { forEachCorner, tessellate, type TessellationOptions } from './tessellation.js';

/** The Voronoi cells of points, in the domain's units. Places have `dim` coordinates, but those of `pieces` and `mesh` three. */
export interface Voronoi extends RestrictedVoronoi {
  /** The coordinates per place. */
  dim: number;
  /** The number of points, and so of cells. */
  count: number;
  /** The points as they lie in the domain: projected onto a surface, or wrapped into a periodic rectangle. */
  positions: Float64Array;
  /** The sum of the cells' areas. */
  area: number;
  /** The spacing of as many points in the densest packing. */
  dMax: number;
  /** The largest distance from any place to the nearest point, in d_max; with sizing, in that of the place. */
  coverage: number;
  /** Cell i has sides in common with `neighbours.cells` from `starts[i]` up to `starts[i + 1]`, in rising order. */
  neighbours: { starts: Uint32Array; cells: Uint32Array };
  /** Each cell's share of the area, or with sizing of the density, times the count: 1 if it has its due. */
  capacities: Float64Array;
  /** With sizing, or on a picture: where `cvt` would move each point. */
  weightedCentroids?: Float64Array;
  /** The cells as triangles, with the face attribute `cell`. */
  mesh: Mesh;
  /** On a surface, as `delaunay` gives them. */
  faultyCells: Uint32Array;
  /** What had to be mended in a mesh. */
  repairs?: Repairs;
  /** What the caller should know before trusting the cells. */
  warnings: string[];
}

/** A side shorter than this share of the spacing only breaks a tie, and makes no neighbour. */
const SHORTEST_SIDE = 1e-7;

function neighboursOf(pieces: Pieces, { count, spacing, sizes }: Sites): Voronoi['neighbours'] {
  const pairs = new List(new Float64Array(0));
  forEachCorner(pieces, (piece, _, c, after) => {
    const [i, j] = [pieces.points[piece], pieces.neighbours[c]];
    if (j <= i || distance(pieces.corners, c, after) < SHORTEST_SIDE * spacing * sizes[i]) return;
    pairs.push(i * count + j);
    pairs.push(j * count + i);
  });
  const distinct = pairs
    .toArray()
    .sort()
    .filter((pair, k, all) => pair !== all[k - 1]);
  const starts = new Uint32Array(count + 1);
  for (const pair of distinct) starts[Math.floor(pair / count) + 1]++;
  for (let i = 0; i < count; i++) starts[i + 1] += starts[i];
  return { starts, cells: Uint32Array.from(distinct, (pair) => pair % count) };
}

/** The integral of the density over each cell, and its centroid by the squared density, in working coordinates. */
function weigh(pieces: Pieces, sites: Sites): { masses: Float64Array; centroids: Float64Array } {
  const { corners, points, faces } = pieces;
  const integrals = new CellIntegrals(sites);
  const cell = new Cell();
  const [masses, weights] = [new Float64Array(sites.count), new Float64Array(sites.count)];
  const moments = new Float64Array(3 * sites.count);
  forEachCorner(pieces, (piece, _, c, after) => {
    cell.addCorner(corners[3 * c], corners[3 * c + 1], corners[3 * c + 2], WALL);
    if (after > c) return;
    const i = points[piece];
    cell.endPiece(faces[piece]);
    masses[i] += integrals.mass(i, cell);
    const sums = integrals.integrate(i, cell);
    weights[i] += sums[3];
    for (let axis = 0; axis < 3; axis++) moments[3 * i + axis] += sums[axis];
    cell.clear();
  });
  return { masses, centroids: moments.map((moment, k) => sites.positions[k] + moment / (weights[(k / 3) | 0] || 1)) };
}

/**
 * The exact Voronoi cells of points on a mesh, in a rectangle or on a picture. On a mesh, which is repaired first, each
 * place goes to the point that is nearest in space. Of points that coincide, the first gets the cell. Throws a
 * `UsageError` for bad options, and a `DataError` if there is no point, or any is far off the mesh or outside the box.
 *
 * @example
 * const { areas, coverage } = voronoi(sample('box', { count: 100, method: 'mps' }), 'box');
 * console.log(areas[0], coverage);
 */
export function voronoi(points: PointSet, domainLike: DomainLike, options: TessellationOptions = {}): Voronoi {
  const tessellation = tessellate(points, domainLike, options);
  const { sites, pieces, repairs, warnings } = tessellation;
  const { domain, count, spacing } = sites;
  const { frame, dim } = domain;
  const { positions } = sites.toPlaces();
  const inDomain = (places: Float64Array): Float64Array => withDimension({ dim: 3, positions: places }, dim).positions;
  const cells = sumPieces(pieces, positions, frame);
  const weighted = domain.uniform ? undefined : weigh(pieces, sites);
  const masses = weighted?.masses ?? cells.areas;
  const mass = masses.reduce((sum, own) => sum + own);
  const surface = domain instanceof SurfaceDomain ? domain.surface : undefined;
  const dual = surface && surfaceDual(tessellation);
  const spacings = sites.sizes.map((size) => size * spacing);
  return {
    dim,
    count,
    positions: inDomain(toCaller(frame, positions)),
    area: cells.areas.reduce((sum, area) => sum + area),
    dMax: spacing * frame.scale,
    coverage: widestGap(pieces, spacings),
    ...cells,
    centroids: inDomain(cells.centroids),
    pieces: { ...cells.pieces, faces: pieces.faces.map((face) => surface?.sourceFaces[face] ?? 0) },
    neighbours: neighboursOf(pieces, sites),
    capacities: masses.map((own) => (own * count) / mass),
    ...(weighted && { weightedCentroids: inDomain(toCaller(frame, weighted.centroids)) }),
    mesh: cellMesh(tessellation),
    faultyCells: dual?.faultyCells ?? new Uint32Array(0),
    ...(repairs && { repairs }),
    warnings: dual?.fault ? [...warnings, dual.fault] : warnings,
  };
}
