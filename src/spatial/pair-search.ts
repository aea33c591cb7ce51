import type { int } from '../core/int.js';
import { boxesGap } from '../geometry/boxes.js';
import { LEAF_SIZE } from './bvh-build.js';
import { boxFace, type Bvh } from './bvh.js';

/** Walks the tree against itself, and visits each pair of faces whose boxes are within `gap` along every axis. */
export abstract class PairSearch {
  /** A stack of pairs of nodes whose boxes are that near. */
  private readonly pairs: Int32Array;
  /** The box of one face, and those of the other leaf's faces that are near the first leaf. */
  private readonly box = new Float64Array(6);
  private readonly nearBoxes = new Float64Array(6 * LEAF_SIZE);
  private readonly nearFaces = new Int32Array(LEAF_SIZE);

  constructor(
    readonly tree: Bvh,
    private readonly gap: number,
  ) {
    this.pairs = new Int32Array(4 * tree.depth + 4);
  }

  abstract visit(face: int, other: int): void;

  within(node: int): void {
    const { nodes } = this.tree;
    if (nodes[2 * node + 1] > 0) return this.leaves(node, node);
    this.within(node + 1);
    this.within(nodes[2 * node]);
    this.between(node + 1, nodes[2 * node]);
  }

  between(first: int, second: int): void {
    const { pairs, gap } = this;
    const { nodes, boxes } = this.tree;
    pairs[0] = first;
    pairs[1] = second;
    for (let top = boxesGap(boxes, 6 * first, boxes, 6 * second) <= gap ? 2 : 0; top > 0;) {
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
      top += 2 * +(boxesGap(boxes, 6 * other, boxes, 6 * opened + 6) <= gap);
      pairs[top] = other;
      pairs[top + 1] = nodes[2 * opened];
      top += 2 * +(boxesGap(boxes, 6 * other, boxes, 6 * nodes[2 * opened]) <= gap);
    }
  }

  private leaves(a: int, b: int): void {
    const { box, nearBoxes, nearFaces, gap } = this;
    const { mesh, nodes, order, boxes } = this.tree;
    let near = 0;
    for (let j = nodes[2 * b], end = j + nodes[2 * b + 1]; j < end; j++) {
      boxFace(mesh, (nearFaces[near] = order[j]), nearBoxes, 6 * near);
      near += +(boxesGap(nearBoxes, 6 * near, boxes, 6 * a) <= gap);
    }
    for (let i = 0; i < nodes[2 * a + 1] && near > 0; i++) {
      const face = order[nodes[2 * a] + i];
      boxFace(mesh, face, box, 0);
      for (let j = a === b ? i + 1 : 0; j < near; j++)
        if (boxesGap(box, 0, nearBoxes, 6 * j) <= gap) this.visit(face, nearFaces[j]);
    }
  }
}
