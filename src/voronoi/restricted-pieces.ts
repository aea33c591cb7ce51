// The restricted Voronoi diagram: where the cells of points in space meet a mesh (Yan et al. 2009).
import { List, sequence } from '../core/arrays.js';
import { DataError } from '../core/errors.js';

import { Random } from '../core/random.js';
import { packingSpacing } from '../domain/domain.js';
import { frameAround, toWorking } from '../mesh/frame.js';
import { measureFaces } from '../geometry/vectors.js';
import type { Mesh } from '../mesh/mesh.js';
import type { Frame } from '../mesh/surface.js';
import { firstAtSamePlace, usedVertices } from '../mesh/weld.js';
import { boundsOf, PointGrid } from '../spatial/point-grid.js';
import { Cell, edgeTag } from './cell.js';

/**
 * Each point's squared distances are raised by a random share of this, in squared spacings. That breaks every tie the
 * same way from all sides, so points on a grid, on edges or on vertices need no special cases.
 */
const TIE_BREAK = 1e-9;

/** What is added to the squared distances from each of `count` points. */
export function tieBreaks(count: number, spacing: number): Float64Array {
  const random = new Random(0);
  return new Float64Array(count).map(() => TIE_BREAK * spacing ** 2 * random.next());
}

/** The working coordinates of the pieces. Throws a `DataError` if the mesh has no faces. */
export function frameOf({ positions, indices }: Mesh): Frame {
  if (indices.length === 0) throw new DataError('the mesh has no faces');
  return frameAround(positions, usedVertices(indices, positions.length / 3));
}

/** Cuts each face of a mesh among the points that are nearest to some of it, by plain distance in space. */
export class RestrictedPieces {
  /** The caller's number of each point in the grid, which is how a cell names its neighbours. */
  readonly owners: Int32Array;
  private readonly vertices: Float64Array;
  private readonly areas: Float64Array;
  private readonly grid: PointGrid;
  private readonly lifts: Float64Array;
  /** How far around each point its rivals were last sought. */
  private readonly radii: Float64Array;
  /** The last face for which each point was queued. */
  private readonly stamps: Int32Array;
  private readonly queue = new List(new Int32Array(64));
  private readonly cutters = new List(new Int32Array(16));
  private readonly cell = new Cell();
  private readonly place = new Float64Array(3);
  private readonly spacing: number;

  /** Throws a `DataError` if the mesh has no area. There must be a point, and all must be finite. */
  constructor(
    private readonly mesh: Mesh,
    points: Float64Array,
  ) {
    const count = points.length / 3;
    const frame = frameOf(mesh);
    this.vertices = toWorking(frame, mesh.positions);
    const working = toWorking(frame, points);
    const { areas, area } = measureFaces(this.vertices, mesh.indices);
    if (!(area > 0)) throw new DataError('the mesh has no area');
    if (!working.every((value) => Math.abs(value) < 1e100)) throw new DataError('a point is too far from the mesh');
    this.areas = areas;
    this.spacing = packingSpacing({ rank: 2, measure: area }, count);
    this.grid = new PointGrid(boundsOf(working), 1.6 * this.spacing, count);
    // Of points that coincide, only the first takes part.
    const firsts = firstAtSamePlace(working);
    this.owners = sequence(count).filter((i) => firsts[i] === i);
    for (const i of this.owners) this.grid.add(working, 3 * i);
    this.lifts = tieBreaks(count, this.spacing);
    this.radii = new Float64Array(count);
    this.stamps = new Int32Array(count).fill(-1);
  }

  /** Calls `visit` for each piece of a run of faces, with its point and a cell of that piece alone, relative to the point. */
  forEach(start: number, end: number, visit: (i: number, cell: Cell) => void): void {
    const { cell, queue, cutters } = this;
    this.radii.fill(1.6 * this.spacing);
    for (let face = start; face < end; face++) {
      if (this.areas[face] === 0) continue;
      queue.length = 0;
      this.enqueue(this.nearestTo(this.mesh.indices[3 * face]), face);
      for (let next = 0; next < queue.length; next++) {
        const i = queue.items[next];
        if (this.cutPiece(i, face)) visit(this.owners[i], cell);
        // Go on to the piece's neighbours. If nothing is left of it, the winner is among those who cut it.
        for (let k = 0; k < cutters.length; k++) {
          const rival = cutters.items[k];
          if (cell.pieceCount === 0 || this.borders(rival)) this.enqueue(cell.near.ids[rival], face);
        }
      }
    }
  }

  private borders(k: number): boolean {
    for (let c = 0; c < this.cell.cornerCount; c++) if (this.cell.tags[c] === k) return true;
    return false;
  }

  private enqueue(i: number, face: number): void {
    if (this.stamps[i] !== face) this.queue.push(i);
    this.stamps[i] = face;
  }

  private nearestTo(vertex: number): number {
    const { near } = this.cell;
    for (let axis = 0; axis < 3; axis++) this.place[axis] = this.vertices[3 * vertex + axis];
    near.count = 0;
    for (let radius = this.spacing; near.count === 0; radius *= 2) this.grid.gather(this.place, radius, near);
    let nearest = 0;
    for (let k = 1; k < near.count; k++) if (near.squares[k] < near.squares[nearest]) nearest = k;
    return near.ids[nearest];
  }

  /** Leaves in the cell what point `i` gets of `face`, and returns whether that is anything. */
  private cutPiece(i: number, face: number): boolean {
    const { cell, place, vertices, lifts, radii, cutters } = this;
    const { near } = cell;
    for (let axis = 0; axis < 3; axis++) place[axis] = this.grid.positions[3 * i + axis];
    for (; ; radii[i] *= 1.4) {
      this.grid.gather(place, radii[i], near);
      near.sort();
      cell.clear();
      cutters.length = 0;
      for (let h = 3 * face; h < 3 * face + 3; h++) {
        const v = 3 * this.mesh.indices[h];
        cell.addCorner(vertices[v] - place[0], vertices[v + 1] - place[1], vertices[v + 2] - place[2], edgeTag(h));
      }
      for (let rank = 0; rank < near.count; rank++) {
        const k = near.order[rank];
        if (near.squares[k] > 4.001 * cell.pieceSquaredReach) break;
        if (!cell.isCutBy(k, lifts[near.ids[k]] - lifts[i])) continue;
        cell.cut(k);
        cutters.push(k);
      }
      if (4.001 * cell.pieceSquaredReach <= radii[i] ** 2) return cell.endPiece(face);
    }
  }
}
