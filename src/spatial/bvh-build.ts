// The shape of a box tree: faces in Morton order, split where their codes first differ (Lauterbach 2009).
import { List, sequence } from '../core/arrays.js';
import type { Mesh } from '../mesh/mesh.js';
import { sortByMorton } from './morton.js';

const LEAF_SIZE = 6;

/** Three times the centroid of each of `faces`. */
function cornerSums({ positions, indices }: Mesh, faces: Int32Array): Float64Array {
  const sums = new Float64Array(3 * faces.length);
  for (let i = 0; i < faces.length; i++) {
    const a = 3 * indices[3 * faces[i]];
    const b = 3 * indices[3 * faces[i] + 1];
    const c = 3 * indices[3 * faces[i] + 2];
    for (let k = 0; k < 3; k++) sums[3 * i + k] = positions[a + k] + positions[b + k] + positions[c + k];
  }
  return sums;
}

/** Where the highest bit that differs within a sorted range turns on; its middle if all codes are equal. */
function splitOf(codes: Int32Array, start: number, end: number): number {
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

/** The shape of a tree of faces, without its boxes. */
export interface Hierarchy {
  /** The faces, leaf by leaf. Neighbours in this order are mostly neighbours in space. */
  order: Int32Array;
  /**
   * Two numbers per node, in preorder. A leaf has its first place in `order` and its number of faces. Any other node
   * has its second child and 0; its first child is the next node.
   */
  nodes: Int32Array;
  depth: number;
}

/** Groups the faces of `mesh` into a binary tree. Without faces there is no node. */
export function groupFaces(mesh: Mesh): Hierarchy {
  const order = sequence(mesh.indices.length / 3);
  const codes = new Int32Array(order.length);
  const nodes = new List(new Int32Array(2 * order.length));
  let depth = 0;
  const add = (start: number, end: number, level: number): void => {
    const at = nodes.length;
    const isLeaf = end - start <= LEAF_SIZE;
    nodes.push(start);
    nodes.push(isLeaf ? end - start : 0);
    if (level > depth) depth = level;
    if (isLeaf) return;
    // This sorts the root, and again any crowd in one cell, such as a whole model beside a stray far face.
    if (codes[start] === codes[end - 1] && (level === 0 || end - start > 8 * LEAF_SIZE)) {
      const faces = order.subarray(start, end);
      sortByMorton(faces, cornerSums(mesh, faces), codes.subarray(start, end));
    }
    const split = splitOf(codes, start, end);
    add(start, split, level + 1);
    nodes.items[at] = nodes.length >> 1;
    add(split, end, level + 1);
  };
  if (order.length > 0) add(0, order.length, 0);
  return { order, nodes: nodes.toArray(), depth };
}
