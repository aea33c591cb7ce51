// Finds the faces of the input that have another sheet near. Only there can an edit make the mesh cross itself.
import type { int } from '../../core/int.js';
import { greater } from '../../geometry/extremes.js';
import type { Sheets } from '../../mesh/triangles.js';
import { boxFace, type Bvh } from '../../spatial/bvh.js';

/** A face looks along a direction if their dot product is above this. Faces 100 degrees apart still share one. */
const LOOKS_ALONG = 0.25;
/** Faces are crowded if another sheet is within this many edges beyond the reach, since a coarse face spans that far. */
const SPAN = 3;
/** A normal is rounded to a grid of this many steps to each side of zero, on an octahedron: by at most 7 degrees. */
const STEPS = 16;
const SIDE = 2 * STEPS + 1;

/** Which of the 26 directions towards the faces, edges and corners of a cube a normal looks along, as bits. */
function looksOf(x: number, y: number, z: number): int {
  const least = LOOKS_ALONG * Math.sqrt(x * x + y * y + z * z);
  let bits = 0;
  for (let i = 0; i < 13; i++) {
    const [u, v, w] = [(i % 3) - 1, (((i / 3) | 0) % 3) - 1, ((i / 9) | 0) - 1];
    const dot = (u * x + v * y + w * z) / Math.sqrt(u * u + v * v + w * w);
    bits |= (+(dot > least) | (+(dot < -least) << 13)) << i;
  }
  return bits;
}

/** `looksOf` each point of the grid, above and below, once it has been asked for. */
const looks = new Int32Array(2 * SIDE * SIDE);

/** The directions that row `row` of `normals` looks along, as bits. Faces of one sheet that share one cannot cross. */
export function directionsOf(normals: Float64Array, row: int): int {
  const [x, y, z] = [normals[3 * row], normals[3 * row + 1], normals[3 * row + 2]];
  const scale = STEPS / (Math.abs(x) + Math.abs(y) + Math.abs(z));
  if (!(scale < Infinity)) return 0;
  const [i, j] = [(scale * x + STEPS + 0.5) | 0, (scale * y + STEPS + 0.5) | 0];
  const at = 2 * (SIDE * i + j) + +(z < 0);
  if (looks[at] === 0) {
    const height = Math.max(STEPS - Math.abs(i - STEPS) - Math.abs(j - STEPS), 0);
    looks[at] = looksOf(i - STEPS, j - STEPS, z < 0 ? -height : height);
  }
  return looks[at];
}

/** The squared distance between the boxes at `i` and `j`. */
function squaredGap(boxes: Float64Array, i: int, j: int): number {
  let gap = 0.0;
  for (let k = 0; k < 3; k++)
    gap += greater(0, greater(boxes[i + k] - boxes[j + 3 + k], boxes[j + k] - boxes[i + 3 + k])) ** 2;
  return gap;
}

/** Walks the tree against itself, and marks the nodes that may have another sheet near. */
class Crowding {
  readonly marked: Uint8Array;
  /** For each face and each node, the directions that all of it looks along. None, if it is of several parts or holds a border. */
  private readonly faceLooks: Int32Array;
  private readonly nodeLooks: Int32Array;
  private readonly partOf: Int32Array;
  private readonly pair = new Float64Array(12);

  constructor(
    private readonly tree: Bvh,
    private readonly surface: Sheets,
    private readonly reach: number,
    private readonly span: number,
  ) {
    const { nodes, order } = tree;
    const { normals, parts, twins } = surface;
    const faceLooks = (this.faceLooks = new Int32Array(order.length));
    const nodeLooks = (this.nodeLooks = new Int32Array(nodes.length / 2));
    const partOf = (this.partOf = new Int32Array(nodeLooks.length));
    this.marked = new Uint8Array(nodeLooks.length);
    for (let face = 0, h = 0; face < order.length; face++, h += 3)
      if (Math.min(twins[h], twins[h + 1], twins[h + 2]) >= 0) faceLooks[face] = directionsOf(normals, face);
    for (let node = nodeLooks.length - 1; node >= 0; node--) {
      const link = nodes[2 * node];
      const count = nodes[2 * node + 1];
      const part = (partOf[node] = count > 0 ? parts[order[link]] : partOf[link]);
      let bits = count > 0 ? -1 : partOf[node + 1] === part ? nodeLooks[node + 1] & nodeLooks[link] : 0;
      for (let i = link; i < link + count; i++) bits &= parts[order[i]] === part ? faceLooks[order[i]] : 0;
      nodeLooks[node] = bits;
    }
  }

  visit(a: int, b: int): void {
    const { marked, nodeLooks, partOf } = this;
    const { nodes, boxes } = this.tree;
    if ((marked[a] && marked[b]) || (nodeLooks[a] & nodeLooks[b] && partOf[a] === partOf[b])) return;
    if (squaredGap(boxes, 6 * a, 6 * b) > this.reach * this.reach) return;
    const opened = this.isFinal(b) || (!this.isFinal(a) && this.width(a) > this.width(b)) ? a : b;
    if (this.isFinal(opened)) {
      if (nodes[2 * a + 1] === 0 || nodes[2 * b + 1] === 0 || this.facesCrowd(a, b)) marked[a] = marked[b] = 1;
    } else if (a === b) {
      this.visit(a + 1, a + 1);
      this.visit(nodes[2 * a], nodes[2 * a]);
      this.visit(a + 1, nodes[2 * a]);
    } else {
      this.visit(opened + 1, a + b - opened);
      this.visit(nodes[2 * opened], a + b - opened);
    }
  }

  /** Whether a face of leaf `a` is of another sheet than one of leaf `b`, and within the span of it. */
  private facesCrowd(a: int, b: int): boolean {
    const { faceLooks, pair } = this;
    const { nodes, order, mesh } = this.tree;
    const { parts } = this.surface;
    for (let i = nodes[2 * a]; i < nodes[2 * a] + nodes[2 * a + 1]; i++) {
      for (let j = nodes[2 * b]; j < nodes[2 * b] + nodes[2 * b + 1]; j++) {
        if (faceLooks[order[i]] & faceLooks[order[j]] && parts[order[i]] === parts[order[j]]) continue;
        boxFace(mesh, order[i], pair, 0);
        boxFace(mesh, order[j], pair, 6);
        if (squaredGap(pair, 0, 6) <= this.span * this.span) return true;
      }
    }
    return false;
  }

  private width(node: int): number {
    const { boxes } = this.tree;
    const at = 6 * node;
    return Math.max(boxes[at + 3] - boxes[at], boxes[at + 4] - boxes[at + 1], boxes[at + 5] - boxes[at + 2]);
  }

  private isFinal(node: int): boolean {
    return this.tree.nodes[2 * node + 1] > 0 || this.width(node) < this.reach;
  }
}

/**
 * 1 for each face that may have another sheet within `reach`, for a mesh with edges of about `spacing`. Faces of one part
 * that all look along one direction, with no border among them, are one sheet. `tree` has the faces of `surface`.
 */
export function crowdedFaces(tree: Bvh, surface: Sheets, reach: number, spacing: number): Uint8Array {
  const { nodes, order } = tree;
  const crowding = new Crowding(tree, surface, reach, reach + SPAN * spacing);
  crowding.visit(0, 0);
  const { marked } = crowding;
  const crowded = new Uint8Array(order.length);
  for (let node = 0; node < marked.length; node++) {
    const link = nodes[2 * node];
    if (marked[node] && nodes[2 * node + 1] === 0) marked[node + 1] = marked[link] = 1;
    for (let i = link; marked[node] && i < link + nodes[2 * node + 1]; i++) crowded[order[i]] = 1;
  }
  return crowded;
}
