import { grown } from '../core/arrays.js';
import { squaredToSegment } from '../geometry/closest-point.js';
import { dotRows } from '../geometry/vectors.js';
import { nextEdge } from '../mesh/half-edges.js';
import type { Surface } from '../mesh/surface.js';
import { faceGraph, type FaceGraph } from './face-graph.js';

/** Two places are linked if the surface joins them within this many times their distance of their midpoint. */
const DETOUR = 1.5;

/** Where a square on the pair's distance would hold this many faces, they are taken in groups. */
const FACES_PER_SQUARE = 24;
/** Groups fit in cubes whose side is at most this share of the distance. */
const CUBE = 0.7;

/** Verdicts between groups are remembered, in a table of two to this power. */
const MEMO_BITS = 17;

/** Tells whether two places that are near in space are also near through a surface. */
export class SurfaceLinks {
  private readonly stamps: Int32Array;
  private stamp = 0;
  private stack = new Int32Array(64);
  /** The first place, and the offset to the second. */
  private readonly pair = new Float64Array(6);
  /** For each slot: the two groups, then twice their level plus the verdict. */
  private readonly memos = new Int32Array(3 << MEMO_BITS);
  private readonly graphs: (FaceGraph | undefined)[] = [];
  /** Pairs at a squared distance below this are searched face by face. */
  private readonly coarseFrom: number;

  constructor(private readonly surface: Surface) {
    this.coarseFrom = (FACES_PER_SQUARE * surface.area) / surface.areas.length;
    this.stamps = new Int32Array(surface.areas.length);
  }

  /** Drops the verdicts that are remembered. */
  forget(): void {
    if (this.graphs.length > 1) this.memos.fill(0);
  }

  /** Whether `place` on `face` is linked to the place at offset `k` from it, on `goalFace`. */
  linked(place: Float64Array, face: number, offsets: Float64Array, k: number, goalFace: number): boolean {
    const { pair, memos } = this;
    const square = dotRows(offsets, k, k);
    const level = square < this.coarseFrom ? 0 : Math.max(1, 1 + Math.ceil(-0.5 * Math.log2(square * CUBE * CUBE)));
    if (level === 0 && this.meetNearby(place, face, offsets, k, goalFace)) return true;
    const graph = (this.graphs[level] ??= faceGraph(this.surface, level === 0 ? 0 : 2 ** (1 - level)));
    const start = graph.groupOf[face];
    const goal = graph.groupOf[goalFace];
    if (start === goal) return true;
    const slot = 3 * (Math.imul(Math.imul(start, 0x2545f491) ^ goal, 0x9e3779b1) >>> (32 - MEMO_BITS));
    if (level > 0 && memos[slot] === start && memos[slot + 1] === goal && memos[slot + 2] >> 1 === level) {
      return (memos[slot + 2] & 1) === 1;
    }
    for (let axis = 0; axis < 3; axis++) {
      pair[axis] = place[axis];
      pair[3 + axis] = offsets[3 * k + axis];
    }
    const found = this.search(graph, start, goal);
    if (level > 0) {
      memos[slot] = start;
      memos[slot + 1] = goal;
      memos[slot + 2] = 2 * level + Number(found);
    }
    return found;
  }

  /** Whether the two faces share a vertex within the ball. That settles most pairs on a coarse mesh, without a search. */
  private meetNearby(place: Float64Array, face: number, offsets: Float64Array, k: number, goalFace: number): boolean {
    const { indices, positions } = this.surface;
    for (let h = 3 * face; h < 3 * face + 3; h++) {
      const v = indices[h];
      if (v !== indices[3 * goalFace] && v !== indices[3 * goalFace + 1] && v !== indices[3 * goalFace + 2]) continue;
      const x = positions[3 * v] - place[0] - 0.5 * offsets[3 * k];
      const y = positions[3 * v + 1] - place[1] - 0.5 * offsets[3 * k + 1];
      const z = positions[3 * v + 2] - place[2] - 0.5 * offsets[3 * k + 2];
      if (x * x + y * y + z * z <= DETOUR * DETOUR * dotRows(offsets, k, k)) return true;
    }
    return false;
  }

  /** Goes depth first through the doors within the ball, by the door nearest to the goal first. */
  private search({ starts, doors }: FaceGraph, start: number, goal: number): boolean {
    const { stamps, pair } = this;
    const { indices, positions: p } = this.surface;
    const square = pair[3] * pair[3] + pair[4] * pair[4] + pair[5] * pair[5];
    const stamp = ++this.stamp;
    let depth = 0;
    this.stack[depth++] = start;
    stamps[start] = stamp;
    while (depth > 0) {
      const group = this.stack[--depth];
      let nearest = Infinity;
      for (let door = starts[group]; door < starts[group + 1]; door++) {
        const next = doors[2 * door + 1];
        if (stamps[next] === stamp) continue;
        const a = 3 * indices[doors[2 * door]];
        const b = 3 * indices[nextEdge(doors[2 * door])];
        const ex = p[b] - p[a];
        const ey = p[b + 1] - p[a + 1];
        const ez = p[b + 2] - p[a + 2];
        const gx = pair[0] + pair[3] - p[a];
        const gy = pair[1] + pair[4] - p[a + 1];
        const gz = pair[2] + pair[5] - p[a + 2];
        const toGoal = squaredToSegment(gx, gy, gz, ex, ey, ez);
        const inside =
          toGoal < (DETOUR - 0.5) * (DETOUR - 0.5) * square ||
          squaredToSegment(gx - pair[3] / 2, gy - pair[4] / 2, gz - pair[5] / 2, ex, ey, ez) <=
            DETOUR * DETOUR * square;
        if (!inside) continue;
        if (next === goal) return true;
        stamps[next] = stamp;
        if (depth === this.stack.length) this.stack = grown(this.stack, depth + 1);
        const { stack } = this;
        stack[depth++] = next;
        if (toGoal < nearest) nearest = toGoal;
        else {
          stack[depth - 1] = stack[depth - 2];
          stack[depth - 2] = next;
        }
      }
    }
    return false;
  }
}
