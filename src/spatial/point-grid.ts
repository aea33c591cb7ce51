import { grown } from '../core/arrays.js';
import { boxAround, sidesOf } from '../geometry/boxes.js';
import type { Neighbours } from './neighbours.js';

/** A box in any dimension. If it is periodic, opposite sides are joined. */
export interface Bounds {
  lower: readonly number[];
  size: readonly number[];
  periodic: boolean;
}

/** The box around points in space. */
export function boundsOf(positions: Float64Array): Bounds {
  const box = boxAround(positions);
  return { lower: [box[0], box[1], box[2]], size: sidesOf(box), periodic: false };
}

/** Further axes are not divided into cells: that would cost more than it saves. */
const GRID_AXES = 5;
const MOST_CELLS = 2 ** 30;

/**
 * Points in a hashed grid, which can be added, moved and searched by radius. Every point takes `stride` numbers: its
 * coordinates, padded with zeros to at least three. Points of a periodic box must lie inside it.
 */
export class PointGrid {
  readonly stride: number;
  count = 0;
  positions: Float64Array;
  /** For each point: the next in its bucket, and its cell. */
  private links: Int32Array;
  private heads = new Int32Array(0);
  private bits = 0;
  private readonly axes: number;
  private readonly lower: Float64Array;
  /** The length after which each axis repeats, or 0. */
  private readonly periods: Float64Array;
  private readonly cells: Int32Array;
  private readonly cellsPerLength: Float64Array;
  // The block of cells under search, the cell reached, and the place as seen from that cell's copy of the box.
  private readonly first: Int32Array;
  private readonly last: Int32Array;
  private readonly cursor: Int32Array;
  private readonly origin: Float64Array;

  constructor(
    private readonly bounds: Bounds,
    cellSize: number,
    expected: number,
  ) {
    this.stride = Math.max(3, bounds.size.length);
    this.axes = Math.min(GRID_AXES, this.stride);
    this.lower = new Float64Array(this.stride);
    this.lower.set(bounds.lower);
    this.periods = new Float64Array(this.stride);
    if (bounds.periodic) this.periods.set(bounds.size);
    this.positions = new Float64Array(this.stride * expected);
    this.links = new Int32Array(2 * expected);
    this.cells = new Int32Array(this.axes);
    this.cellsPerLength = new Float64Array(this.axes);
    this.first = new Int32Array(this.axes);
    this.last = new Int32Array(this.axes);
    this.cursor = new Int32Array(this.axes);
    this.origin = new Float64Array(this.stride);
    this.rebuild(cellSize, expected);
  }

  /** Lays the grid out afresh, for about `expected` points. */
  rebuild(cellSize: number, expected: number): void {
    const lengths = Array.from(this.cells, (_, axis) => this.bounds.size[axis] ?? 0);
    const cells = lengths.map((length) => Math.max(1, Math.floor(length / cellSize)));
    const total = cells.reduce((product, factor) => product * factor);
    if (total > MOST_CELLS) return this.rebuild(1.25 * cellSize, expected);
    this.cells.set(cells);
    this.cellsPerLength.set(lengths.map((length, axis) => (length > 0 ? cells[axis] / length : 0)));
    this.bits = Math.ceil(Math.log2(Math.min(total, 4 * expected) + 1));
    this.heads = new Int32Array(2 ** this.bits).fill(-1);
    for (let i = 0; i < this.count; i++) this.link(i, this.cellOf(i));
  }

  /** Adds the point at `source[at]`, and returns its number. */
  add(source: Float64Array, at = 0): number {
    const i = this.count++;
    if (2 * this.count > this.links.length) {
      this.links = grown(this.links, 2 * this.count);
      this.positions = grown(this.positions, (this.stride * this.links.length) / 2);
    }
    for (let axis = 0; axis < this.stride; axis++) this.positions[this.stride * i + axis] = source[at + axis];
    this.link(i, this.cellOf(i));
    return i;
  }

  move(i: number, to: Float64Array): void {
    const { positions, stride } = this;
    positions[stride * i] = to[0];
    positions[stride * i + 1] = to[1];
    positions[stride * i + 2] = to[2];
    for (let axis = 3; axis < stride; axis++) positions[stride * i + axis] = to[axis];
    const cell = this.cellOf(i);
    if (cell !== this.links[2 * i + 1]) this.relink(i, cell);
  }

  private relink(i: number, cell: number): void {
    const { links, heads } = this;
    const bucket = this.bucketOf(links[2 * i + 1]);
    if (heads[bucket] === i) heads[bucket] = links[2 * i];
    else {
      let before = heads[bucket];
      while (links[2 * before] !== i) before = links[2 * before];
      links[2 * before] = links[2 * i];
    }
    this.link(i, cell);
  }

  /**
   * Fills `found` with the points within `radius` of `place`. In a periodic box the radius must be finite, and a
   * point comes once for each of its copies in reach (beyond the fifth axis, only the nearest copy counts).
   */
  gather(place: Float64Array, radius: number, found: Neighbours): void {
    found.count = 0;
    if (this.stride > 3 || !this.gatherInSpace(place, radius, found)) this.gatherAnywhere(place, radius, found);
  }

  /** The usual search, unrolled. Declines one that wraps around, or that spans more cells than there are points. */
  private gatherInSpace(place: Float64Array, radius: number, found: Neighbours): boolean {
    const { cells, lower, cellsPerLength, periods, links, heads, positions } = this;
    const x = place[0];
    const y = place[1];
    const z = place[2];
    if (periods[0] > 0) {
      for (let axis = 0; axis < 3 && periods[axis] > 0; axis++) {
        const along = place[axis] - lower[axis];
        if (along <= radius || along + radius >= periods[axis]) return false;
      }
    }
    const left = clampCell((x - radius - lower[0]) * cellsPerLength[0], cells[0]);
    const right = clampCell((x + radius - lower[0]) * cellsPerLength[0], cells[0]);
    const near = clampCell((y - radius - lower[1]) * cellsPerLength[1], cells[1]);
    const far = clampCell((y + radius - lower[1]) * cellsPerLength[1], cells[1]);
    const low = clampCell((z - radius - lower[2]) * cellsPerLength[2], cells[2]);
    const high = clampCell((z + radius - lower[2]) * cellsPerLength[2], cells[2]);
    if ((right - left + 1) * (far - near + 1) * (high - low + 1) > this.count + 64) return false;
    const limit = radius * radius;
    let { ids, offsets, squares } = found;
    let count = 0;
    for (let layer = low; layer <= high; layer++) {
      for (let line = near; line <= far; line++) {
        const row = Math.imul(Math.imul(layer, cells[1]) + line, cells[0]);
        for (let cell = row + left; cell <= row + right; cell++) {
          for (let i = heads[this.bucketOf(cell)]; i >= 0; i = links[2 * i]) {
            if (count === ids.length) {
              found.count = count;
              found.reserve();
              ({ ids, offsets, squares } = found);
            }
            const dx = (offsets[3 * count] = positions[3 * i] - x);
            const dy = (offsets[3 * count + 1] = positions[3 * i + 1] - y);
            const dz = (offsets[3 * count + 2] = positions[3 * i + 2] - z);
            const square = (squares[count] = dx * dx + dy * dy + dz * dz);
            ids[count] = i;
            // Every point is written and only some are counted: a branch here would often be mispredicted.
            count += Number(square <= limit) & Number(links[2 * i + 1] === cell);
          }
        }
      }
    }
    found.count = count;
    return true;
  }

  private gatherAnywhere(place: Float64Array, radius: number, found: Neighbours): void {
    const { axes, cells, first, last, cursor, origin, periods, links, heads } = this;
    const { periodic } = this.bounds;
    const limit = radius * radius;
    let blockSize = 1;
    for (let axis = 0; axis < this.stride; axis++) origin[axis] = place[axis];
    for (let axis = 0; axis < axes; axis++) {
      const from = (place[axis] - radius - this.lower[axis]) * this.cellsPerLength[axis];
      const to = (place[axis] + radius - this.lower[axis]) * this.cellsPerLength[axis];
      cursor[axis] = first[axis] = periodic ? Math.floor(from) : clampCell(from, cells[axis]);
      last[axis] = periodic ? Math.floor(to) : clampCell(to, cells[axis]);
      blockSize *= last[axis] - first[axis] + 1;
    }
    if (!periodic && blockSize > this.count) {
      for (let i = 0; i < this.count; i++) this.consider(i, limit, found);
      return;
    }
    for (let axis = 0; axis < axes;) {
      let row = 0;
      for (let a = axes - 1; a > 0; a--) {
        const laps = cursor[a] >= 0 && cursor[a] < cells[a] ? 0 : Math.floor(cursor[a] / cells[a]) | 0;
        origin[a] = place[a] - laps * periods[a];
        row = Math.imul(row + cursor[a] - laps * cells[a], cells[a - 1]);
      }
      for (let x = first[0]; x <= last[0]; x++) {
        const laps = x >= 0 && x < cells[0] ? 0 : Math.floor(x / cells[0]) | 0;
        const cell = row + x - laps * cells[0];
        origin[0] = place[0] - laps * periods[0];
        for (let i = heads[this.bucketOf(cell)]; i >= 0; i = links[2 * i]) {
          if (links[2 * i + 1] === cell) this.consider(i, limit, found);
        }
      }
      for (axis = 1; axis < axes && cursor[axis]++ === last[axis]; axis++) cursor[axis] = first[axis];
    }
  }

  private consider(i: number, limit: number, found: Neighbours): void {
    const { stride, positions, origin } = this;
    const dx = positions[stride * i] - origin[0];
    const dy = positions[stride * i + 1] - origin[1];
    const dz = positions[stride * i + 2] - origin[2];
    let square = dx * dx + dy * dy + dz * dz;
    if (square > limit) return;
    found.reserve();
    const { offsets, count } = found;
    for (let axis = 3; axis < stride; axis++) {
      let delta = positions[stride * i + axis] - origin[axis];
      const period = this.periods[axis];
      if (axis >= GRID_AXES && 2 * Math.abs(delta) > period) delta -= delta > 0 ? period : -period;
      square += delta * delta;
      if (square > limit) return;
      offsets[stride * count + axis] = delta;
    }
    offsets[stride * count] = dx;
    offsets[stride * count + 1] = dy;
    offsets[stride * count + 2] = dz;
    found.ids[count] = i;
    found.squares[count] = square;
    found.count++;
  }

  private cellOf(i: number): number {
    const { positions, lower, cellsPerLength, cells } = this;
    const at = this.stride * i;
    let cell = 0;
    for (let axis = this.axes - 1; axis > 2; axis--) {
      const along = (positions[at + axis] - lower[axis]) * cellsPerLength[axis];
      cell = Math.imul(cell, cells[axis]) + clampCell(along, cells[axis]);
    }
    cell = Math.imul(cell, cells[2]) + clampCell((positions[at + 2] - lower[2]) * cellsPerLength[2], cells[2]);
    cell = Math.imul(cell, cells[1]) + clampCell((positions[at + 1] - lower[1]) * cellsPerLength[1], cells[1]);
    return Math.imul(cell, cells[0]) + clampCell((positions[at] - lower[0]) * cellsPerLength[0], cells[0]);
  }

  /** Cells next to each other in a row stay so in the table. */
  private bucketOf(cell: number): number {
    return (cell + Math.imul(cell >> this.bits, 0x2545f491)) & (this.heads.length - 1);
  }

  private link(i: number, cell: number): void {
    const bucket = this.bucketOf(cell);
    this.links[2 * i] = this.heads[bucket];
    this.links[2 * i + 1] = cell;
    this.heads[bucket] = i;
  }
}

const clampCell = (along: number, cells: number): number => (along > 0 ? (along < cells ? along | 0 : cells - 1) : 0);
