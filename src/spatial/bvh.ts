import type { List } from '../core/arrays.js';
import type { int } from '../core/int.js';
import { boxesTouch, boxTriangle, joinBoxes } from '../geometry/boxes.js';
import { greater, lesser } from '../geometry/extremes.js';
import { edgeRings } from '../mesh/edge-rings.js';
import { approachFace } from '../geometry/closest-point.js';
import type { Triangles } from '../mesh/triangles.js';
import { compiled } from '../wasm/compiled.js';
import { Hierarchy } from './bvh-build.js';

/** About half the number of nodes in the subtree that `near` tries first. */
const FINGER_NODES = 12;

// Boxes are as in `geometry/boxes.ts`.

/** Writes the box around a face to `boxes`, from `at` on. */
export function boxFace({ positions, indices }: Triangles, face: int, boxes: Float64Array, at: int): void {
  boxTriangle(positions, indices[3 * face], indices[3 * face + 1], indices[3 * face + 2], boxes, at);
}

/** The squared distance from a point to the box at `boxes[at]`. */
function boxGap(boxes: Float64Array, at: int, x: number, y: number, z: number): number {
  const dx = greater(0, greater(boxes[at] - x, x - boxes[at + 3]));
  const dy = greater(0, greater(boxes[at + 1] - y, y - boxes[at + 4]));
  const dz = greater(0, greater(boxes[at + 2] - z, z - boxes[at + 5]));
  return dx * dx + dy * dy + dz * dz;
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
  /** After `survey`: as in `edgeRings`. */
  rings: Int32Array = new Int32Array(0);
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
      this.rings = built.rings;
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

  /** Fills `rings`, unless that is done. The caller may have them already. */
  survey(rings?: Int32Array): void {
    if (this.rings.length === this.mesh.indices.length) return;
    this.rings = rings || edgeRings(this.mesh.indices, (this.mesh.positions.length / 3) | 0);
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
        boxFace(this.mesh, order[i], faceBox, 0);
        if (boxesTouch(faceBox, 0, box, 0)) faces.push(order[i]);
      }
    }
  }

  private fitBox(node: int): void {
    const { nodes, boxes } = this;
    const link = nodes[2 * node];
    const count = nodes[2 * node + 1];
    if (count === 0) return joinBoxes(boxes, 6 * node + 6, boxes, 6 * link, boxes, 6 * node);
    boxFace(this.mesh, this.order[link], boxes, 6 * node);
    for (let i = link + 1; i < link + count; i++) {
      boxFace(this.mesh, this.order[i], this.faceBox, 0);
      joinBoxes(boxes, 6 * node, this.faceBox, 0, boxes, 6 * node);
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
        // In sums, since branches would be hard to predict.
        const turn = -+(firstGap > secondGap) & (link - node - 1);
        const farther = greater(firstGap, secondGap);
        pending[top] = link - turn;
        pendingGaps[top] = farther;
        top += +(farther < found[3]);
        node += 1 + turn;
        if (lesser(firstGap, secondGap) < found[3]) continue;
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
