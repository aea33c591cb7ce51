import type { int } from '../core/int.js';
import { boxesTouch } from '../geometry/boxes.js';
import { boxFace, type Bvh } from './bvh.js';

/** The box of each face, in the order of the tree. */
export function boxEachFace({ mesh, order }: Bvh): Float64Array {
  const boxes = new Float64Array(6 * order.length);
  for (let i = 0; i < order.length; i++) boxFace(mesh, order[i], boxes, 6 * i);
  return boxes;
}

/** Walks the tree against itself, and visits each pair of faces whose boxes touch. */
export abstract class PairSearch {
  /** A stack of pairs of nodes whose boxes touch. */
  private readonly pairs: Int32Array;

  /** `boxes` are those of the nodes, and `faceBoxes` those of `boxEachFace`. Both may be widened. */
  constructor(
    readonly tree: Bvh,
    private readonly boxes: Float64Array,
    readonly faceBoxes: Float64Array,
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
    const { pairs, boxes } = this;
    const { nodes } = this.tree;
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

  private leaves(a: int, b: int): void {
    const { faceBoxes, boxes } = this;
    const { nodes, order } = this.tree;
    const endA = nodes[2 * a] + nodes[2 * a + 1];
    const endB = nodes[2 * b] + nodes[2 * b + 1];
    for (let i = nodes[2 * a]; i < endA; i++) {
      if (!boxesTouch(faceBoxes, 6 * i, boxes, 6 * b)) continue;
      for (let j = a === b ? i + 1 : nodes[2 * b]; j < endB; j++) {
        if (boxesTouch(faceBoxes, 6 * i, faceBoxes, 6 * j)) this.visit(order[i], order[j]);
      }
    }
  }
}
