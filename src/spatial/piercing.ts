import { List } from '../core/arrays.js';
import { type Kernel, runBlocks, sharedArray } from '../parallel/kernel.js';
import { crossing, FIRST_PIERCES, SECOND_PIERCES } from '../geometry/crossing.js';
import type { Mesh } from '../mesh/mesh.js';
import { boxesTouch, boxFaces, Bvh, MANY_FACES, openBvh, type BvhData } from './bvh.js';

/** How two faces of a mesh cross, as `crossing` tells it. */
export function facesCross({ positions, indices }: Mesh, face: number, other: number): number {
  const g = 3 * face;
  const h = 3 * other;
  return crossing(positions, indices[g], indices[g + 1], indices[g + 2], indices[h], indices[h + 1], indices[h + 2]);
}

/** Walks the tree against itself, and visits each pair of faces whose boxes touch. */
class PairSearch {
  /** A stack of pairs of nodes whose boxes touch. */
  private readonly pairs: Int32Array;

  /** `faceBoxes` has the box of each face, in the order of the tree. */
  constructor(
    private readonly tree: Bvh,
    private readonly faceBoxes: Float64Array,
    private readonly visit: (face: number, other: number) => void,
  ) {
    this.pairs = new Int32Array(4 * tree.depth + 4);
  }

  within(node: number): void {
    const { nodes } = this.tree;
    if (nodes[2 * node + 1] > 0) return this.leaves(node, node);
    this.within(node + 1);
    this.within(nodes[2 * node]);
    this.between(node + 1, nodes[2 * node]);
  }

  between(first: number, second: number): void {
    const { pairs } = this;
    const { nodes, boxes } = this.tree;
    pairs[0] = first;
    pairs[1] = second;
    for (let top = boxesTouch(boxes, 6 * first, boxes, 6 * second) ? 2 : 0; top > 0;) {
      const b = pairs[--top];
      const a = pairs[--top];
      // The two nodes take turns at being opened.
      const opened = nodes[2 * a + 1] === 0 ? a : b;
      const other = a + b - opened;
      if (nodes[2 * opened + 1] > 0) {
        this.leaves(a, b);
        continue;
      }
      pairs[top] = other;
      pairs[top + 1] = opened + 1;
      top += 2 * +boxesTouch(boxes, 6 * other, boxes, 6 * opened + 6);
      pairs[top] = other;
      pairs[top + 1] = nodes[2 * opened];
      top += 2 * +boxesTouch(boxes, 6 * other, boxes, 6 * nodes[2 * opened]);
    }
  }

  private leaves(a: number, b: number): void {
    const { faceBoxes, visit } = this;
    const { nodes, order, boxes } = this.tree;
    const endA = nodes[2 * a] + nodes[2 * a + 1];
    const endB = nodes[2 * b] + nodes[2 * b + 1];
    for (let i = nodes[2 * a]; i < endA; i++) {
      if (!boxesTouch(faceBoxes, 6 * i, boxes, 6 * b)) continue;
      for (let j = a === b ? i + 1 : nodes[2 * b]; j < endB; j++) {
        if (boxesTouch(faceBoxes, 6 * i, faceBoxes, 6 * j)) visit(order[i], order[j]);
      }
    }
  }
}

interface Searches {
  tree: BvhData;
  faceBoxes: Float64Array;
  pierces: Uint8Array;
  /** Each block searches between two nodes, or within one that is given twice. */
  pairs: [number, number][];
}

/** The search for faces that cross, as a kernel. */
export const PIERCING: Kernel<Searches> = {
  name: 'piercing',
  open({ tree, faceBoxes, pierces, pairs }) {
    const search = new PairSearch(openBvh(tree), faceBoxes, (face, other) => {
      const found = facesCross(tree, face, other);
      if (found & FIRST_PIERCES) pierces[face] = 1;
      if (found & SECOND_PIERCES) pierces[other] = 1;
    });
    return (block) =>
      pairs[block][0] === pairs[block][1] ? search.within(pairs[block][0]) : search.between(...pairs[block]);
  },
};

/** The search within `node`, cut up down to `levels` below it. */
function searchesWithin(nodes: Int32Array, node: number, levels: number): [number, number][] {
  if (levels === 0 || nodes[2 * node + 1] > 0) return [[node, node]];
  const children: [number, number] = [node + 1, nodes[2 * node]];
  return [...children.flatMap((child) => searchesWithin(nodes, child, levels - 1)), children];
}

/**
 * The faces that have an edge through another face, or overlap one in its plane, in rising order. Faces that share a
 * vertex count; faces that only touch do not. `tree` must be that of `mesh`.
 */
export function piercingFaces(mesh: Mesh, tree = new Bvh(mesh)): Int32Array {
  const { order, nodes } = tree;
  const large = order.length >= MANY_FACES;
  const pierces = sharedArray(Uint8Array, order.length);
  const faceBoxes = sharedArray(Float64Array, 6 * order.length);
  for (let i = 0; i < order.length; i++) boxFaces(mesh, order, i, i + 1, faceBoxes, 6 * i);
  const pairs = order.length > 0 ? searchesWithin(nodes, 0, large ? 5 : 0) : [];
  runBlocks(PIERCING, { tree: tree.pack(large), faceBoxes, pierces, pairs }, pairs.length);
  const faces = new List(new Int32Array(16));
  for (let face = pierces.indexOf(1); face >= 0; face = pierces.indexOf(1, face + 1)) faces.push(face);
  return faces.toArray();
}

/** Calls `visit` with each pair of faces whose boxes come within `gap` of each other along every axis. */
export function forEachNearPair(tree: Bvh, gap: number, visit: (face: number, other: number) => void): void {
  const { mesh, order } = tree;
  const widened = (boxes: Float64Array): Float64Array => boxes.map((side, i) => side + (i % 6 < 3 ? -gap : gap) / 2);
  const faceBoxes = new Float64Array(6 * order.length);
  for (let i = 0; i < order.length; i++) boxFaces(mesh, order, i, i + 1, faceBoxes, 6 * i);
  const wide = openBvh({ ...tree.pack(false), boxes: widened(tree.boxes) });
  if (order.length > 0) new PairSearch(wide, widened(faceBoxes), visit).within(0);
}
