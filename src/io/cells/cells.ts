// Solvers' formats hold cells of every dimension in one list.
import { List } from '../../core/arrays.js';

/** A single node. This and the following are the shapes of cells. */
export const POINT = 0;
/** Two or more nodes in a row. */
export const LINE = 1;
/** Three or more nodes round a face. */
export const POLYGON = 2;
/** A polygon, then an apex: a tetrahedron or a pyramid. */
export const CONE = 3;
/** A polygon, then another with a node over each of its own: a wedge or a hexahedron. */
export const PRISM = 4;
/** For each face, the number of its nodes and then those. */
export const POLYHEDRON = 5;
/** A strip of triangles. */
export const STRIP = 6;

/** A kind of cell. Its first nodes are its corners; any others make it curved. */
export type CellKind = readonly [shape: number, corners: number, nodes: number];

/** 0 for a point, 1 for a line, 2 for a face and 3 for a solid. */
export const dimensionOf = (shape: number): number => (shape === STRIP ? 2 : Math.min(shape, 3));

/** A list of cells, each with its corners only. */
export class Cells {
  readonly shapes = new List(new Uint8Array(0));
  /** The corners of all cells, one after another. Push a cell's, then `close` it. */
  readonly nodes = new List(new Uint32Array(0));
  /** Whether some cell had nodes other than its corners. */
  curved = false;
  private readonly ends = new List(new Uint32Array(0));

  get count(): number {
    return this.shapes.length;
  }

  /** Makes a cell of the nodes that were pushed since the last. */
  close(shape: number): void {
    this.shapes.push(shape);
    this.ends.push(this.nodes.length);
  }

  /** Adds a cell of this kind, whose nodes `next` gives in turn. */
  add([shape, corners, nodes]: CellKind, next: () => number): void {
    for (let k = 0; k < corners; k++) this.nodes.push(next());
    for (let k = corners; k < nodes; k++) next();
    this.curved ||= nodes > corners;
    this.close(shape);
  }

  /** Takes the last cell away if it is the same as the one before, and says whether it was. */
  dropRepeat(): boolean {
    const last = this.count - 1;
    const size = this.end(last) - this.start(last);
    if (last < 1 || this.shapes.items[last] !== this.shapes.items[last - 1]) return false;
    if (this.start(last) - this.start(last - 1) !== size) return false;
    const { items } = this.nodes;
    for (let at = this.start(last); at < this.end(last); at++) if (items[at] !== items[at - size]) return false;
    this.nodes.length -= size;
    this.shapes.length = this.ends.length = last;
    return true;
  }

  /** Where in `nodes` a cell starts. */
  start(cell: number): number {
    return cell > 0 ? this.ends.items[cell - 1] : 0;
  }

  end(cell: number): number {
    return this.ends.items[cell];
  }

  dimension(cell: number): number {
    return dimensionOf(this.shapes.items[cell]);
  }

  /** Calls `visit` for each face of a cell, with the places in `nodes` of its corners. The list is used again. */
  forEachFace(cell: number, visit: (slots: number[]) => void): void {
    const shape = this.shapes.items[cell];
    const start = this.start(cell);
    const end = this.end(cell);
    if (shape === POLYGON) visit(run(start, end - start));
    else if (shape === STRIP) {
      for (let at = start; at + 2 < end; at++) visit((at - start) % 2 ? three(at + 1, at, at + 2) : run(at, 3));
    } else if (shape === POLYHEDRON) {
      for (let at = start; at < end; at += this.nodes.items[at] + 1) visit(run(at + 1, this.nodes.items[at]));
    } else if (shape === CONE) {
      const base = end - start - 1;
      visit(run(start, base));
      for (let k = 0; k < base; k++) visit(three(start + k, start + ((k + 1) % base), end - 1));
    } else if (shape === PRISM) {
      const base = (end - start) / 2;
      visit(run(start, base));
      visit(run(start + base, base));
      for (let k = 0; k < base; k++) {
        const next = start + ((k + 1) % base);
        three(start + k, next, next + base).push(start + k + base);
        visit(slots);
      }
    }
  }
}

const slots: number[] = [];

function run(first: number, size: number): number[] {
  slots.length = size;
  for (let k = 0; k < size; k++) slots[k] = first + k;
  return slots;
}

function three(a: number, b: number, c: number): number[] {
  run(a, 3);
  slots[1] = b;
  slots[2] = c;
  return slots;
}
