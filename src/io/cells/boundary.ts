// The surface of a list of cells: its face cells, the outside of its solid cells, and the walls between unlike solids.
import { List } from '../../core/arrays.js';
import { mixHash } from '../../core/hash.js';
import { crossAt } from '../../geometry/vectors.js';
import { emptyTable } from '../../mesh/weld.js';
import { type Cells, POLYHEDRON } from './cells.js';

/** Polygons, and where each came from. */
export interface Boundary {
  /** The places in the cells' `nodes` of all corners. */
  slots: Uint32Array;
  sizes: Uint32Array;
  /** The face cell that it is, or else the solid cell that it bounds. */
  cells: Int32Array;
  /** The solid cell that it faces out of, or -1. */
  inside: Int32Array;
  /** On a wall, the solid cell that it faces into. Otherwise -1. */
  outside: Int32Array;
}

/** A row of the table of faces: its three least nodes and its size, the cells on its sides, and whether it is listed. */
const [KEY, FIRST, SECOND, LISTED, ROW] = [4, 4, 5, 6, 7];

/** The faces of solid cells, by their nodes. */
class FaceTable {
  readonly rows = new List(new Int32Array(0));
  private readonly table: Int32Array;
  private readonly key = new Int32Array(KEY);

  constructor(private readonly cells: Cells) {
    let faces = 0;
    const count = (): number => faces++;
    for (let cell = 0; cell < cells.count; cell++) if (cells.dimension(cell) === 3) cells.forEachFace(cell, count);
    this.table = emptyTable(faces);
    let cell = 0;
    const enter = (slots: number[]): void => {
      const at = this.locate(slots);
      if (at < 0) return;
      if (this.table[at] >= 0) this.rows.items[this.table[at] + SECOND] = cell;
      else {
        this.table[at] = this.rows.length;
        for (let k = 0; k < ROW; k++) this.rows.push(k < KEY ? this.key[k] : k === FIRST ? cell : -1);
      }
    };
    for (; cell < cells.count; cell++) if (cells.dimension(cell) === 3) cells.forEachFace(cell, enter);
  }

  /** Where the row of a face starts, or -1 if no solid cell has it. */
  find(slots: number[]): number {
    const at = this.rows.length > 0 ? this.locate(slots) : -1;
    return at < 0 ? -1 : this.table[at];
  }

  /** The place in `table` that holds a face or is free for it. -1 for a face that has collapsed to a line. */
  private locate(slots: number[]): number {
    const { key, table } = this;
    const nodes = this.cells.nodes.items;
    const none = 2 ** 31 - 1;
    let [a, b, c, size] = [none, none, none, 0];
    for (let k = 0; k < slots.length; k++) {
      const node = nodes[slots[k]];
      if (node !== nodes[slots[(k + 1) % slots.length]]) size++;
      if (node === a || node === b || node >= c) continue;
      c = Math.max(b, node);
      b = Math.max(a, Math.min(b, node));
      a = Math.min(a, node);
    }
    if (c === none) return -1;
    key[0] = a;
    key[1] = b;
    key[2] = c;
    key[3] = size;
    const rows = this.rows.items;
    let at = mixHash(mixHash(mixHash(size, a), b), c) & (table.length - 1);
    for (let row = table[at]; row >= 0; row = table[(at = (at + 1) & (table.length - 1))])
      if (rows[row] === a && rows[row + 1] === b && rows[row + 2] === c && rows[row + 3] === size) break;
    return at;
  }
}

const normal = new Float64Array(3);

/** Whether a face looks away from the middle of `cell`. Formats and programs disagree on how to order a cell's nodes. */
function facesOut(positions: Float64Array, cells: Cells, cell: number, face: number[]): boolean {
  const nodes = cells.nodes.items;
  const origin = nodes[face[0]];
  const inward = [0, 0, 0];
  const isPolyhedron = cells.shapes.items[cell] === POLYHEDRON;
  for (let at = cells.start(cell), sizeAt = isPolyhedron ? at : -1; at < cells.end(cell); at++) {
    if (at === sizeAt) sizeAt += nodes[at] + 1;
    else for (let k = 0; k < 3; k++) inward[k] += positions[3 * nodes[at] + k] - positions[3 * origin + k];
  }
  let sum = 0;
  for (let i = 1; i + 1 < face.length; i++) {
    crossAt(positions, origin, nodes[face[i]], nodes[face[i + 1]], normal);
    for (let k = 0; k < 3; k++) sum += normal[k] * inward[k];
  }
  return sum <= 0;
}

/**
 * The face cells in their order, then the other faces that have a solid cell on one side only, or cells of different
 * `solids` on the two. All that bound a solid face out of it; a wall faces out of the solid with the lower number.
 */
export function boundaryOf(positions: Float64Array, cells: Cells, solids: ArrayLike<number> | undefined): Boundary {
  const faces = new FaceTable(cells);
  const rows = faces.rows.items;
  const [slots, sizes] = [0, 1].map(() => new List(new Uint32Array(0)));
  const [owners, inside, outside] = [0, 1, 2].map(() => new List(new Int32Array(0)));
  let cell = 0;

  function visit(face: number[]): void {
    const row = faces.find(face);
    let front = row < 0 ? -1 : rows[row + FIRST];
    let back = row < 0 ? -1 : rows[row + SECOND];
    if (back >= 0 && solids?.[front] === solids?.[back]) front = back = -1;
    if (back >= 0 && solids && solids[back] < solids[front]) [front, back] = [back, front];
    if (cells.dimension(cell) === 3 && (cell !== front || rows[row + LISTED] >= 0)) return;
    if (row >= 0) rows[row + LISTED] = cell;
    const nodes = cells.nodes.items;
    const corners = row < 0 ? face : face.filter((at, k) => nodes[at] !== nodes[face[(k + 1) % face.length]]);
    if (front >= 0 && !facesOut(positions, cells, front, corners)) corners.reverse();
    for (const at of corners) slots.push(at);
    sizes.push(corners.length);
    owners.push(cell);
    inside.push(front);
    outside.push(back);
  }

  for (const dimension of [2, 3])
    for (cell = 0; cell < cells.count; cell++) if (cells.dimension(cell) === dimension) cells.forEachFace(cell, visit);
  return {
    slots: slots.toArray(),
    sizes: sizes.toArray(),
    cells: owners.toArray(),
    inside: inside.toArray(),
    outside: outside.toArray(),
  };
}
