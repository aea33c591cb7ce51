import { List } from '../core/arrays.js';
import type { int } from '../core/int.js';
import type { Triangles } from '../mesh/triangles.js';
import { type Kernel, runBlocks } from '../parallel/kernel.js';
import { crossing, FIRST_PIERCES, SECOND_PIERCES } from '../geometry/crossing.js';
import { compiled, scoped } from '../wasm/compiled.js';
import { type Bvh, MANY_FACES, treeOf } from './bvh.js';
import { PairSearch } from './pair-search.js';

/** How two faces of a mesh cross, as `crossing` tells it. */
export function facesCross({ positions, indices }: Triangles, face: int, other: int): int {
  const g = 3 * face;
  const h = 3 * other;
  return crossing(positions, indices[g], indices[g + 1], indices[g + 2], indices[h], indices[h + 1], indices[h + 2]);
}

/** Marks the faces that pierce another. With `whole`, it is another thread's share of that search. */
class PiercingSearch extends PairSearch {
  readonly pierces: Uint8Array;

  constructor(tree: Bvh, whole?: PiercingSearch) {
    super(tree, 0);
    this.pierces = whole ? whole.pierces : new Uint8Array(tree.order.length);
  }

  visit(face: int, other: int): void {
    const found = facesCross(this.tree.mesh, face, other);
    if (found & FIRST_PIERCES) this.pierces[face] = 1;
    if (found & SECOND_PIERCES) this.pierces[other] = 1;
  }
}

interface Searches {
  whole: PiercingSearch;
  /** Each block searches between two nodes, or within one that is given twice. */
  pairs: [number, number][];
}

/** The search for faces that cross, as a kernel. */
export const PIERCING: Kernel<Searches> = {
  name: 'piercing',
  isCompiled: true,
  open({ whole, pairs }) {
    const search = new (compiled({ PiercingSearch }, whole))(whole.tree, whole);
    return (block) =>
      pairs[block][0] === pairs[block][1] ? search.within(pairs[block][0]) : search.between(...pairs[block]);
  },
};

/** The search within `node`, cut up down to `levels` below it. */
function searchesWithin(nodes: Int32Array, node: int, levels: number): [number, number][] {
  if (levels === 0 || nodes[2 * node + 1] > 0) return [[node, node]];
  const children: [number, number] = [node + 1, nodes[2 * node]];
  return [...children.flatMap((child) => searchesWithin(nodes, child, levels - 1)), children];
}

/**
 * The faces that have an edge through another face, or overlap one in its plane, in rising order. Faces that share a
 * vertex count; faces that only touch do not. `tree` must be that of `mesh`.
 */
export function piercingFaces(mesh: Triangles, tree = treeOf(mesh)): Int32Array {
  const { order, nodes } = tree;
  const pairs = order.length > 0 ? searchesWithin(nodes, 0, order.length >= MANY_FACES ? 5 : 0) : [];
  return scoped(() => {
    const whole = new (compiled({ PiercingSearch }, tree))(tree);
    runBlocks(PIERCING, { whole, pairs }, pairs.length);
    const { pierces } = whole;
    const faces = new List(new Int32Array(16));
    for (let face = pierces.indexOf(1); face >= 0; face = pierces.indexOf(1, face + 1)) faces.push(face);
    return faces.toArray();
  });
}
