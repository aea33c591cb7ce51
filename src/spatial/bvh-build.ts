// The shape of a box tree: faces in Morton order, split where their codes first differ (Lauterbach 2009).
import { List, sequence } from '../core/arrays.js';
import type { int } from '../core/int.js';
import { greater, lesser } from '../geometry/extremes.js';
import type { Triangles } from '../mesh/triangles.js';
import { MortonCurve, sortByCodes } from './morton.js';

/** The most faces in a leaf. */
export const LEAF_SIZE = 6;

const sum = new Float64Array(3);

/** Writes three times the centroid of a face to `sum`. */
function sumCorners({ positions, indices }: Triangles, face: int): void {
  const [a, b, c] = [3 * indices[3 * face], 3 * indices[3 * face + 1], 3 * indices[3 * face + 2]];
  for (let k = 0; k < 3; k++) sum[k] = positions[a + k] + positions[b + k] + positions[c + k];
}

/** Sorts `faces` along a Morton curve through their centroids, and returns their codes. */
function sortFaces(mesh: Triangles, faces: Int32Array): Int32Array {
  const box = new Float64Array(6).fill(Infinity).fill(-Infinity, 3);
  for (const face of faces) {
    sumCorners(mesh, face);
    for (let k = 0; k < 3; k++) box[k] = lesser(box[k], sum[k]);
    for (let k = 0; k < 3; k++) box[3 + k] = greater(box[3 + k], sum[k]);
  }
  const curve = new MortonCurve(box);
  const codes = new Int32Array(faces.length);
  for (let i = 0; i < faces.length; i++) {
    sumCorners(mesh, faces[i]);
    codes[i] = curve.codeOf(sum, 0);
  }
  return sortByCodes(faces, codes);
}

/** Where the highest bit that differs within a sorted range turns on; its middle if all codes are equal. */
function splitOf(codes: Int32Array, start: int, end: int): int {
  const difference = codes[start] ^ codes[end - 1];
  if (difference === 0) return (start + end) >> 1;
  const bit = 1 << (31 - Math.clz32(difference));
  let low = start;
  let high = end - 1;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (codes[middle] & bit) high = middle;
    else low = middle;
  }
  return high;
}

/** The shape of a binary tree of the faces of a mesh, without its boxes. Without faces there is no node. */
export class Hierarchy {
  /** The faces, leaf by leaf. Neighbours in this order are mostly neighbours in space. */
  readonly order: Int32Array;
  /**
   * Two numbers per node, in preorder. A leaf has its first place in `order` and its number of faces. Any other node
   * has its second child and 0; its first child is the next node.
   */
  readonly nodes: List<Int32Array>;
  depth = 0;
  private readonly codes: Int32Array;

  constructor(private readonly mesh: Triangles) {
    const faces = (mesh.indices.length / 3) | 0;
    this.order = sequence(faces);
    this.codes = sortFaces(mesh, this.order);
    this.nodes = new List(new Int32Array(faces + (faces >> 2) + 2));
    if (faces > 0) this.add(0, faces, 0);
  }

  private add(start: int, end: int, level: int): void {
    const { nodes, codes } = this;
    const at = nodes.length;
    const isLeaf = end - start <= LEAF_SIZE;
    nodes.push(start);
    nodes.push(isLeaf ? end - start : 0);
    if (level > this.depth) this.depth = level;
    if (isLeaf) return;
    // A crowd in one cell, such as a whole model beside a stray far face, is sorted on its own.
    if (codes[start] === codes[end - 1] && end - start > 8 * LEAF_SIZE) this.sortCrowd(start, end);
    const split = splitOf(codes, start, end);
    this.add(start, split, level + 1);
    nodes.items[at] = nodes.length >> 1;
    this.add(split, end, level + 1);
  }

  private sortCrowd(start: int, end: int): void {
    const faces = this.order.slice(start, end);
    this.codes.set(sortFaces(this.mesh, faces), start);
    this.order.set(faces, start);
  }
}
