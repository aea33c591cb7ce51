import type { List } from '../core/arrays.js';
import type { int } from '../core/int.js';
import { faceArea } from '../mesh/shape.js';
import { approachFace } from '../geometry/closest-point.js';
import type { Triangles } from '../mesh/triangles.js';
import { compiled } from '../wasm/compiled.js';
import { Hierarchy } from './bvh-build.js';

/** About half the number of nodes in the subtree that `near` tries first. */
const FINGER_NODES = 12;

// Boxes are as in `geometry/boxes.ts`.

/** Writes the box around the faces `faces[start]` up to `faces[end]` to `boxes`, from `at` on. */
export function boxFaces(mesh: Triangles, faces: Int32Array, start: int, end: int, boxes: Float64Array, at: int): void {
  const { positions, indices } = mesh;
  let x0 = Infinity;
  let y0 = Infinity;
  let z0 = Infinity;
  let x1 = -Infinity;
  let y1 = -Infinity;
  let z1 = -Infinity;
  for (let i = start; i < end; i++) {
    for (let h = 3 * faces[i], last = h + 2; h <= last; h++) {
      const p = 3 * indices[h];
      const x = positions[p];
      const y = positions[p + 1];
      const z = positions[p + 2];
      if (x < x0) x0 = x;
      if (x > x1) x1 = x;
      if (y < y0) y0 = y;
      if (y > y1) y1 = y;
      if (z < z0) z0 = z;
      if (z > z1) z1 = z;
    }
  }
  boxes[at] = x0;
  boxes[at + 1] = y0;
  boxes[at + 2] = z0;
  boxes[at + 3] = x1;
  boxes[at + 4] = y1;
  boxes[at + 5] = z1;
}

/** Whether the box at `a[i]` touches the box at `b[j]`. */
export function boxesTouch(a: Float64Array, i: int, b: Float64Array, j: int): boolean {
  // Without branches, which would be hard to predict.
  const x = +(a[i] <= b[j + 3]) & +(a[i + 3] >= b[j]);
  const y = +(a[i + 1] <= b[j + 4]) & +(a[i + 4] >= b[j + 1]);
  const z = +(a[i + 2] <= b[j + 5]) & +(a[i + 5] >= b[j + 2]);
  return (x & y & z) === 1;
}

/** The squared distance from a point to the box at `boxes[at]`. Without branches: t + |t| is twice max(t, 0). */
function boxGap(boxes: Float64Array, at: int, x: number, y: number, z: number): number {
  const x0 = boxes[at] - x;
  const y0 = boxes[at + 1] - y;
  const z0 = boxes[at + 2] - z;
  const x1 = x - boxes[at + 3];
  const y1 = y - boxes[at + 4];
  const z1 = z - boxes[at + 5];
  const dx = x0 + Math.abs(x0) + (x1 + Math.abs(x1));
  const dy = y0 + Math.abs(y0) + (y1 + Math.abs(y1));
  const dz = z0 + Math.abs(z0) + (z1 + Math.abs(z1));
  return 0.25 * (dx * dx + dy * dy + dz * dz);
}

function sumAreas(mesh: Triangles, faces: Int32Array): Float64Array {
  const sums = new Float64Array(faces.length);
  let sum = 0.0;
  for (let i = 0; i < faces.length; i++) sums[i] = sum += faceArea(mesh, faces[i]);
  return sums;
}

/** Searches are shared among threads from this many faces on. */
export const MANY_FACES = 60_000;

/**
 * A tree of boxes over the faces of a mesh, in double precision. The mesh may be any soup of triangles with finite
 * coordinates, and must not change while the tree is in use.
 */
export class Bvh {
  readonly mesh: Triangles;
  /** As in `Hierarchy`. */
  readonly order: Int32Array;
  readonly nodes: Int32Array;
  readonly depth: number;
  /** The box of each node. The first is that of all faces. */
  readonly boxes: Float64Array;
  /** After `measureAreas`: for each place in `order`, the area of the faces up to and with the one there. */
  areaUpTo: Float64Array = new Float64Array(0);
  /** The last point that `nearest` found, and its squared distance. */
  readonly found = new Float64Array(4);
  /** The point asked about, and the squared distance that ends the search early. */
  private readonly from = new Float64Array(4);
  /** A small subtree where the last search ended, and where the next may well succeed. */
  private finger = 0;
  private readonly faceBox = new Float64Array(6);
  private readonly pending: Int32Array;
  private readonly pendingGaps: Float64Array;

  /** With `built`, a second view of that tree: a search in one does not disturb the other. */
  constructor({ positions, indices }: Triangles, built?: Bvh) {
    this.mesh = { positions, indices };
    if (built) {
      this.order = built.order;
      this.nodes = built.nodes;
      this.depth = built.depth;
      this.boxes = built.boxes;
      this.areaUpTo = built.areaUpTo;
    } else {
      const { order, nodes, depth } = new Hierarchy(this.mesh);
      this.order = order;
      this.nodes = nodes.toArray();
      this.depth = depth;
      this.boxes = new Float64Array(3 * nodes.length);
      for (let node = (nodes.length >> 1) - 1; node >= 0; node--) this.fitBox(node);
    }
    this.pending = new Int32Array(this.depth + 2);
    this.pendingGaps = new Float64Array(this.depth + 2);
  }

  /** The length of the diagonal of the box around all faces. */
  get diagonal(): number {
    const { boxes } = this;
    if (boxes.length === 0) return 0;
    const [x, y, z] = [boxes[3] - boxes[0], boxes[4] - boxes[1], boxes[5] - boxes[2]];
    const longest = Math.max(x, y, z);
    return longest > 0 ? longest * Math.sqrt((x / longest) ** 2 + (y / longest) ** 2 + (z / longest) ** 2) : 0;
  }

  /** Fills `areaUpTo`, unless that is done. */
  measureAreas(): void {
    if (this.areaUpTo.length < this.order.length) this.areaUpTo = sumAreas(this.mesh, this.order);
  }

  /**
   * The face nearest to a point, or -1 if none is at a squared distance below `limitSquared`. Leaves the closest point
   * and its squared distance in `found`. A `hint`, such as the answer for a point nearby, only saves time. With
   * `edgesOnly`, the insides of faces do not count.
   */
  nearest(x: number, y: number, z: number, hint = -1, limitSquared = Infinity, edgesOnly = false): int {
    this.from[0] = x;
    this.from[1] = y;
    this.from[2] = z;
    this.from[3] = 0;
    this.found[3] = limitSquared;
    return this.order.length === 0 ? -1 : this.descend(0, hint, edgesOnly);
  }

  /** Like `nearest`, on a mesh with faces, but content with the first face that it finds within `enough`. */
  near(point: Float64Array, enough: number, hint = -1): int {
    for (let k = 0; k < 3; k++) this.from[k] = point[k];
    this.found[3] = this.from[3] = enough * enough;
    let face = this.descend(this.finger, hint, false);
    if (face < 0 && this.finger > 0) face = this.descend(0, -1, false);
    if (face >= 0) return face;
    this.found[3] = Infinity;
    return this.descend(0, hint, false);
  }

  /** Replaces the items of `faces` by the faces whose boxes touch `box`. */
  overlapping(box: Float64Array, faces: List<Int32Array>): void {
    const { nodes, order, boxes, pending, faceBox } = this;
    faces.length = 0;
    pending[0] = 0;
    for (let top = order.length > 0 ? 1 : 0; top > 0;) {
      const node = pending[--top];
      if (!boxesTouch(boxes, 6 * node, box, 0)) continue;
      const link = nodes[2 * node];
      const count = nodes[2 * node + 1];
      if (count === 0) {
        pending[top++] = link;
        pending[top++] = node + 1;
      }
      for (let i = link; i < link + count; i++) {
        boxFaces(this.mesh, order, i, i + 1, faceBox, 0);
        if (boxesTouch(faceBox, 0, box, 0)) faces.push(order[i]);
      }
    }
  }

  private fitBox(node: int): void {
    const { nodes, boxes } = this;
    const link = nodes[2 * node];
    const count = nodes[2 * node + 1];
    if (count > 0) return boxFaces(this.mesh, this.order, link, link + count, boxes, 6 * node);
    for (let k = 0; k < 3; k++) {
      boxes[6 * node + k] = Math.min(boxes[6 * node + 6 + k], boxes[6 * link + k]);
      boxes[6 * node + 3 + k] = Math.max(boxes[6 * node + 9 + k], boxes[6 * link + 3 + k]);
    }
  }

  private descend(root: int, hint: int, edgesOnly: boolean): int {
    const { nodes, order, boxes, pending, pendingGaps, from, found } = this;
    const { positions, indices } = this.mesh;
    const x = from[0];
    const y = from[1];
    const z = from[2];
    let best = hint >= 0 && approachFace(positions, indices, hint, from, found, edgesOnly) ? hint : -1;
    if (best >= 0 && found[3] <= from[3]) return best;
    let node = root;
    let top = 0;
    for (;;) {
      const link = nodes[2 * node];
      const count = nodes[2 * node + 1];
      if (count === 0) {
        if (link - node > FINGER_NODES) this.finger = node;
        const firstGap = boxGap(boxes, 6 * node + 6, x, y, z);
        const secondGap = boxGap(boxes, 6 * link, x, y, z);
        const firstIsNearer = firstGap <= secondGap;
        pending[top] = firstIsNearer ? link : node + 1;
        pendingGaps[top] = firstIsNearer ? secondGap : firstGap;
        if (pendingGaps[top] < found[3]) top++;
        node = firstIsNearer ? node + 1 : link;
        if ((firstIsNearer ? firstGap : secondGap) < found[3]) continue;
      }
      for (let i = link; i < link + count; i++) {
        const face = order[i];
        if (face === hint || !approachFace(positions, indices, face, from, found, edgesOnly)) continue;
        if (found[3] <= from[3]) return face;
        best = face;
      }
      do if (--top < 0) return best;
      while (pendingGaps[top] >= found[3]);
      node = pending[top];
    }
  }
}

/** The tree of a mesh, resident if compiled code is in use. */
export const treeOf = (mesh: Triangles): Bvh => new (compiled({ Bvh }))(mesh);
