import { grown } from '../core/arrays.js';
import type { int } from '../core/int.js';

/** The area of a point's share of a hexagonal lattice of spacing 1. */
export const HEXAGON_AREA = Math.sqrt(3) / 2;

/** In place of a neighbour's number: a border, which shows as a ghost point beyond it. */
export const WALL = -1;

/**
 * One point's Delaunay neighbours and the corners of its Voronoi cell, relative to the point, in buffers that are
 * reused. To fill it from a triangulation: `begin`, `add` each neighbour in order around the point, then `endRing`.
 */
export class Star {
  /** The wanted spacing (d_max) at the point. */
  spacing = NaN;
  /** The cell's area, and its share of the density over the share it should have. NaN where the cell is open. */
  area = NaN;
  capacity = NaN;

  /** After `endRing`: the squared distance to the farthest corner, and whether an edge is no longer Delaunay. */
  squaredReach = NaN;
  hasFlip = false;

  count = 0;
  ids = new Int32Array(16);
  offsets = new Float64Array(48);
  /** The wanted spacing along the edge to each neighbour. */
  spacings = new Float64Array(16);
  /** The length of the cell's side that faces each neighbour. */
  sides = new Float64Array(16);

  cornerCount = 0;
  corners = new Float64Array(48);
  /** For each corner, the places in `ids` of the two neighbours that share it; -1 where there is none. */
  sharers = new Int32Array(32);

  /** Empties the star, for a point whose wanted spacing is `spacing`. */
  begin(spacing: number): void {
    this.spacing = spacing;
    this.count = this.cornerCount = 0;
  }

  /** Adds a neighbour at an offset from the point. `spacing` is the mean of the wanted spacings at the two. */
  add(id: int, dx: number, dy: number, dz: number, spacing: number): void {
    const k = this.count++;
    if (k === this.ids.length) this.growNeighbours();
    this.ids[k] = id;
    this.offsets[3 * k] = dx;
    this.offsets[3 * k + 1] = dy;
    this.offsets[3 * k + 2] = dz;
    this.spacings[k] = spacing;
    this.sides[k] = 0;
  }

  addCorner(x: number, y: number, z: number, first: int, second: int): void {
    const c = this.cornerCount++;
    this.reserveCorners(c + 1);
    this.corners[3 * c] = x;
    this.corners[3 * c + 1] = y;
    this.corners[3 * c + 2] = z;
    this.sharers[2 * c] = first;
    this.sharers[2 * c + 1] = second;
  }

  /** Derives the corners, sides and capacity from neighbours added in order. An open ring lacks its last triangle. */
  endRing(closed: boolean): void {
    const { count, offsets, sides } = this;
    this.reserveCorners(count);
    const { corners, sharers } = this;
    let area = 0.0;
    let reach = 0.0;
    let c = 0;
    let ax = offsets[0];
    let ay = offsets[1];
    let az = offsets[2];
    let aa = ax * ax + ay * ay + az * az;
    for (let a = 0; a < (closed ? count : count - 1); a++) {
      const b = a + 1 === count ? 0 : a + 1;
      const bx = offsets[3 * b];
      const by = offsets[3 * b + 1];
      const bz = offsets[3 * b + 2];
      const bb = bx * bx + by * by + bz * bz;
      const ab = ax * bx + ay * by + az * bz;
      const gram = aa * bb - ab * ab;
      if (gram > 1e-12 * aa * bb) {
        const half = 0.5 / gram;
        const s = bb * (aa - ab) * half;
        const t = aa * (bb - ab) * half;
        corners[3 * c] = s * ax + t * bx;
        corners[3 * c + 1] = s * ay + t * by;
        corners[3 * c + 2] = s * az + t * bz;
        sharers[2 * c] = a;
        sharers[2 * c++ + 1] = b;
        const square = 0.5 * (s * aa + t * bb);
        if (square > reach) reach = square;
        // Until the loop below, a side holds its length times that of its edge.
        const twiceArea = Math.sqrt(gram);
        sides[a] += t * twiceArea;
        sides[b] += s * twiceArea;
        area += 0.25 * (s + t) * twiceArea;
      }
      ax = bx;
      ay = by;
      az = bz;
      aa = bb;
    }
    this.cornerCount = c;
    this.squaredReach = reach;
    this.hasFlip = false;
    for (let k = 0; k < count; k++) {
      if (sides[k] < 0) this.hasFlip = true;
      sides[k] = sides[k] > 0 ? sides[k] / this.distance(k) : 0;
    }
    this.area = closed ? area : NaN;
    this.capacity = this.area / (HEXAGON_AREA * this.spacing * this.spacing);
  }

  /** The distance to the neighbour at place `k`. */
  distance(k: int): number {
    return Math.sqrt(squaredLength(this.offsets, k));
  }

  /** The distance to corner `c`. */
  radius(c: int): number {
    return Math.sqrt(squaredLength(this.corners, c));
  }

  /** The wanted spacing at corner `c`: the mean over the points that share it. */
  spacingAtCorner(c: int): number {
    const a = this.sharers[2 * c];
    const b = this.sharers[2 * c + 1];
    return cornerSpacing(this.spacing, a < 0 ? 0 : this.spacings[a], b < 0 ? 0 : this.spacings[b]);
  }

  private growNeighbours(): void {
    this.ids = grown(this.ids, this.count);
    this.offsets = grown(this.offsets, 3 * this.count);
    this.spacings = grown(this.spacings, this.count);
    this.sides = grown(this.sides, this.count);
  }

  private reserveCorners(count: int): void {
    if (2 * count <= this.sharers.length) return;
    this.corners = grown(this.corners, 3 * count);
    this.sharers = grown(this.sharers, 2 * count);
  }
}

/** The wanted spacing at a cell's corner, from that at its point and those along the edges to its sharers, or 0 for none. */
export function cornerSpacing(own: number, first: number, second: number): number {
  if (first === 0 || second === 0) return first + second || own;
  return Math.max(2 * (first + second) - own, 1.5 * own) / 3;
}

/** The squared length of vector `k` in a list of x, y, z. */
export function squaredLength(vectors: Float64Array, k: int): number {
  const x = vectors[3 * k];
  const y = vectors[3 * k + 1];
  const z = vectors[3 * k + 2];
  return x * x + y * y + z * z;
}
