import { List } from '../core/arrays.js';
import { type Kernel, runBlocks, sharedArray } from '../parallel/kernel.js';
import type { Mesh } from '../mesh/mesh.js';
import { boxesTouch, boxFaces, Bvh, MANY_FACES, openBvh, type BvhData } from './bvh.js';

/** An edge must clear a plane by this share of its length, and a face's rim by this barycentric weight. */
const CLEARANCE = 1e-9;

/** Whether the line through the vertices at `p` and `q` meets the face at `a`, `b`, `c` well inside its rim. */
function meetsInside(positions: Float64Array, p: number, q: number, a: number, b: number, c: number): boolean {
  const dx = positions[q] - positions[p];
  const dy = positions[q + 1] - positions[p + 1];
  const dz = positions[q + 2] - positions[p + 2];
  const ux = positions[b] - positions[a];
  const uy = positions[b + 1] - positions[a + 1];
  const uz = positions[b + 2] - positions[a + 2];
  const vx = positions[c] - positions[a];
  const vy = positions[c + 1] - positions[a + 1];
  const vz = positions[c + 2] - positions[a + 2];
  const px = positions[p] - positions[a];
  const py = positions[p + 1] - positions[a + 1];
  const pz = positions[p + 2] - positions[a + 2];
  const volume = dx * (uy * vz - uz * vy) + dy * (uz * vx - ux * vz) + dz * (ux * vy - uy * vx);
  const mx = dy * pz - dz * py;
  const my = dz * px - dx * pz;
  const mz = dx * py - dy * px;
  const weightB = (mx * vx + my * vy + mz * vz) / volume;
  const weightC = -(mx * ux + my * uy + mz * uz) / volume;
  return weightB > CLEARANCE && weightC > CLEARANCE && 1 - weightB - weightC > CLEARANCE;
}

/** Whether the edge between the vertices at `p` and `q` passes through the face at `a`, `b`, `c`. */
function edgePierces(positions: Float64Array, p: number, q: number, a: number, b: number, c: number): boolean {
  const ax = positions[a];
  const ay = positions[a + 1];
  const az = positions[a + 2];
  const ux = positions[b] - ax;
  const uy = positions[b + 1] - ay;
  const uz = positions[b + 2] - az;
  const vx = positions[c] - ax;
  const vy = positions[c + 1] - ay;
  const vz = positions[c + 2] - az;
  const nx = uy * vz - uz * vy;
  const ny = uz * vx - ux * vz;
  const nz = ux * vy - uy * vx;
  const heightP = (positions[p] - ax) * nx + (positions[p + 1] - ay) * ny + (positions[p + 2] - az) * nz;
  const heightQ = (positions[q] - ax) * nx + (positions[q + 1] - ay) * ny + (positions[q + 2] - az) * nz;
  if (!(heightP * heightQ < 0) || !meetsInside(positions, p, q, a, b, c)) return false;
  const length = Math.hypot(...[0, 1, 2].map((axis) => positions[q + axis] - positions[p + axis]));
  return Math.min(Math.abs(heightP), Math.abs(heightQ)) > CLEARANCE * length * Math.hypot(nx, ny, nz);
}

/** Whether an edge of `face` passes through `other`. An edge that ends at a corner of `other` cannot. */
export function facePierces({ positions, indices }: Mesh, face: number, other: number): boolean {
  const a = 3 * indices[3 * other];
  const b = 3 * indices[3 * other + 1];
  const c = 3 * indices[3 * other + 2];
  let p = 3 * indices[3 * face + 2];
  let pIsFree = p !== a && p !== b && p !== c;
  for (let h = 3 * face; h < 3 * face + 3; h++) {
    const q = 3 * indices[h];
    const qIsFree = q !== a && q !== b && q !== c;
    if (pIsFree && qIsFree && edgePierces(positions, p, q, a, b, c)) return true;
    p = q;
    pIsFree = qIsFree;
  }
  return false;
}

/** Walks the tree against itself, and tests each pair of faces whose boxes touch. */
class PairSearch {
  /** A stack of pairs of nodes whose boxes touch. */
  private readonly pairs: Int32Array;

  /** `faceBoxes` has the box of each face, in the order of the tree. */
  constructor(
    private readonly tree: Bvh,
    private readonly faceBoxes: Float64Array,
    private readonly pierces: Uint8Array,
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
    const { faceBoxes, pierces } = this;
    const { mesh, nodes, order, boxes } = this.tree;
    const endA = nodes[2 * a] + nodes[2 * a + 1];
    const endB = nodes[2 * b] + nodes[2 * b + 1];
    for (let i = nodes[2 * a]; i < endA; i++) {
      if (!boxesTouch(faceBoxes, 6 * i, boxes, 6 * b)) continue;
      for (let j = a === b ? i + 1 : nodes[2 * b]; j < endB; j++) {
        if (!boxesTouch(faceBoxes, 6 * i, faceBoxes, 6 * j)) continue;
        if (facePierces(mesh, order[i], order[j])) pierces[order[i]] = 1;
        if (facePierces(mesh, order[j], order[i])) pierces[order[j]] = 1;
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

export const PIERCING: Kernel<Searches> = {
  name: 'piercing',
  open({ tree, faceBoxes, pierces, pairs }) {
    const search = new PairSearch(openBvh(tree), faceBoxes, pierces);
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
 * The faces that have an edge through the inside of another face, in rising order. Faces that share a vertex count;
 * faces that only touch, or overlap in one plane, do not. `tree` must be that of `mesh`.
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
