import { grown } from '../core/arrays.js';
import { mortonOrder } from '../spatial/morton.js';
import type { Neighbours } from '../spatial/neighbours.js';
import { PointGrid } from '../spatial/point-grid.js';
import { MOST_SIZE_GROWTH, packingSpacing, pairSize, sizeOf, type Domain } from './domain.js';

/** Places in a domain: `Math.max(3, dim)` working coordinates and a face each. */
export interface Places {
  positions: Float64Array;
  faces: Int32Array;
}

/** The side of a grid cell, in spacings. */
const GRID_CELL = 1.6;

/** Points in a domain, which can be added, moved and searched through the domain. */
export class Sites {
  readonly grid: PointGrid;
  /** Numbers per point in `positions`, and in any place given to a method. */
  readonly stride: number;
  faces: Int32Array;
  /** The relative spacing at each point: 1 at the mean density. */
  sizes: Float64Array;
  /** d_max at the mean density, for the planned count. */
  spacing: number;
  /** The points before this one are pinned: they compete, but no sampler moves them. */
  fixedCount = 0;
  private readonly place: Float64Array;

  /** Empty, and planned for about `expected` points. */
  constructor(
    readonly domain: Domain,
    expected: number,
    spacing = packingSpacing(domain, expected),
  ) {
    this.spacing = spacing;
    this.grid = new PointGrid(domain.bounds, this.gridCell(), expected);
    this.stride = this.grid.stride;
    this.faces = new Int32Array(expected);
    this.sizes = new Float64Array(expected);
    this.place = new Float64Array(this.stride);
  }

  /** The given places, with the first `fixedCount` pinned. */
  static of(domain: Domain, places: Places, fixedCount = 0, expected = places.faces.length): Sites {
    const sites = new Sites(domain, expected);
    for (let i = 0; i < places.faces.length; i++) sites.addFrom(places, i);
    sites.fixedCount = fixedCount;
    return sites;
  }

  get count(): number {
    return this.grid.count;
  }

  get positions(): Float64Array {
    return this.grid.positions;
  }

  /** Suits `spacing` and the grid to about `expected` points. */
  plan(expected: number): void {
    this.spacing = packingSpacing(this.domain, expected);
    this.grid.rebuild(this.gridCell(), expected);
  }

  add(place: Float64Array, face: number): number {
    const i = this.grid.add(place);
    if (i === this.faces.length) {
      this.faces = grown(this.faces, i + 1);
      this.sizes = grown(this.sizes, i + 1);
    }
    this.faces[i] = face;
    this.sizes[i] = this.sizeAt(place, face);
    return i;
  }

  /** Adds place number `i` of `places`. */
  addFrom({ positions, faces }: Places, i: number): void {
    for (let axis = 0; axis < this.stride; axis++) this.place[axis] = positions[this.stride * i + axis];
    this.add(this.place, faces[i]);
  }

  /** Writes the coordinates of point `i` to `place`, and returns its face. */
  read(i: number, place: Float64Array): number {
    for (let axis = 0; axis < this.stride; axis++) place[axis] = this.grid.positions[this.stride * i + axis];
    return this.faces[i];
  }

  /** Puts point `i` at a place in the domain. */
  put(i: number, place: Float64Array, face: number): void {
    this.grid.move(i, place);
    this.faces[i] = face;
    this.sizes[i] = this.sizeAt(place, face);
  }

  /** Moves point `i` by about an offset, within a domain of rank 2. False if it is pinned or would find no density. */
  move(i: number, dx: number, dy: number, dz: number): boolean {
    if (i < this.fixedCount) return false;
    const { place } = this;
    const { positions } = this.grid;
    place[0] = positions[3 * i] + dx;
    place[1] = positions[3 * i + 1] + dy;
    place[2] = positions[3 * i + 2] + dz;
    const face = this.domain.settle(place, this.faces[i]);
    if (face >= 0) this.put(i, place, face);
    return face >= 0;
  }

  /** The relative spacing at a place. */
  sizeAt(place: Float64Array, face: number): number {
    return this.domain.uniform ? 1 : sizeOf(this.domain.densityAt(place, face));
  }

  /** Fills `found` with the points within `radius` of a place that are also near through the domain. */
  near(place: Float64Array, face: number, radius: number, found: Neighbours): void {
    this.grid.gather(place, radius, found);
    for (let k = found.count - 1; k >= 0; k--) {
      if (!this.domain.competes(place, face, found.offsets, k, this.faces[found.ids[k]])) found.remove(k);
    }
  }

  /** As `near`, for a radius that holds at the mean density and follows the sizes. Returns the number found. */
  conflicts(place: Float64Array, face: number, radius: number, found: Neighbours): number {
    const { domain } = this;
    const size = this.sizeAt(place, face);
    this.grid.gather(place, domain.uniform ? radius : radius * size * MOST_SIZE_GROWTH, found);
    for (let k = found.count - 1; k >= 0; k--) {
      const j = found.ids[k];
      const within = domain.uniform || found.squares[k] < (radius * pairSize(size, this.sizes[j])) ** 2;
      if (!within || !domain.competes(place, face, found.offsets, k, this.faces[j])) found.remove(k);
    }
    return found.count;
  }

  /** A copy of the first `count` places. */
  toPlaces(count = this.count): Places {
    return { positions: this.positions.slice(0, this.stride * count), faces: this.faces.slice(0, count) };
  }

  /** The same points in an order that keeps neighbours close in memory, the pinned ones first as before. */
  sorted(): Sites {
    const { fixedCount } = this;
    const result = Sites.of(this.domain, this.toPlaces(fixedCount), fixedCount, this.count);
    for (const i of mortonOrder(this.positions, this.count)) if (i >= fixedCount) result.addFrom(this, i);
    return result;
  }

  /** With a density, most points sit where it is high; in many dimensions, a search visits many cells. */
  private gridCell(): number {
    const { uniform, rank } = this.domain;
    return this.spacing * (rank > 3 ? 0.7 : uniform ? GRID_CELL : 0.75 * GRID_CELL);
  }
}
