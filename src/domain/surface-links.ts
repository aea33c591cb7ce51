import { grown } from '../core/arrays.js';
import { faceOf, nextEdge } from '../mesh/half-edges.js';
import type { Surface } from '../mesh/surface.js';

/** Two places are linked if the surface joins them within this many times their distance of their midpoint. */
const DETOUR = 1.5;

/** Searches longer than this many faces are remembered, and reused for a pair whose ends are almost the same. */
const LONG_SEARCH = 8;
const MEMO_SLOTS = 4096;
const MEMO_TOLERANCE = 0.15;

/** Tells whether two places that are near in space are also near through a surface. */
export class SurfaceLinks {
  private readonly stamps: Int32Array;
  private stamp = 0;
  private stack = new Int32Array(64);
  /** The first place, and the offset to the second. */
  private readonly pair = new Float64Array(6);
  private readonly memoPairs = new Float64Array(6 * MEMO_SLOTS);
  /** For each slot: the two faces, and the verdict. */
  private readonly memos = new Int32Array(3 * MEMO_SLOTS).fill(-1);
  private visits = 0;

  constructor(private readonly surface: Surface) {
    this.stamps = new Int32Array(surface.areas.length);
  }

  /** Whether `place` on `face` is linked to the place at offset `k` from it, on `goal`. */
  linked(place: Float64Array, face: number, offsets: Float64Array, k: number, goal: number): boolean {
    const { pair, memos } = this;
    for (let axis = 0; axis < 3; axis++) {
      pair[axis] = place[axis];
      pair[3 + axis] = offsets[3 * k + axis];
    }
    const slot = goal % MEMO_SLOTS;
    if (memos[3 * slot] === goal && this.resembles(slot, face)) return memos[3 * slot + 2] === 1;
    const found = this.search(face, goal);
    if (this.visits > LONG_SEARCH) {
      this.memoPairs.set(pair, 6 * slot);
      memos[3 * slot] = goal;
      memos[3 * slot + 1] = face;
      memos[3 * slot + 2] = found ? 1 : 0;
    }
    return found;
  }

  private resembles(slot: number, face: number): boolean {
    const { pair, memoPairs } = this;
    const { normals } = this.surface;
    const other = this.memos[3 * slot + 1];
    let change = 0;
    let square = 0;
    let facing = 0;
    for (let axis = 0; axis < 3; axis++) {
      change += (pair[axis] - memoPairs[6 * slot + axis]) ** 2 + (pair[3 + axis] - memoPairs[6 * slot + 3 + axis]) ** 2;
      square += pair[3 + axis] ** 2;
      facing += normals[3 * face + axis] * normals[3 * other + axis];
    }
    return facing > 0.5 && change < 2 * MEMO_TOLERANCE ** 2 * square;
  }

  /** Goes depth first across the edges within the ball, by the edge nearest to the goal first. */
  private search(start: number, goal: number): boolean {
    const { stamps, pair } = this;
    const { twins, glued, indices, positions: p } = this.surface;
    const stamp = ++this.stamp;
    const limit = DETOUR ** 2 * (pair[3] ** 2 + pair[4] ** 2 + pair[5] ** 2);
    let depth = 0;
    this.stack[depth++] = start;
    stamps[start] = stamp;
    for (this.visits = 0; depth > 0; this.visits++) {
      const face = this.stack[--depth];
      const base = depth;
      let nearest = Infinity;
      for (let h = 3 * face; h < 3 * face + 3; h++) {
        const first = twins[h] >= 0 ? twins[h] : glued[h];
        if (first < 0 || (twins[h] >= 0 && stamps[faceOf(first)] === stamp)) continue;
        const a = 3 * indices[h];
        const b = 3 * indices[nextEdge(h)];
        const ex = p[b] - p[a];
        const ey = p[b + 1] - p[a + 1];
        const ez = p[b + 2] - p[a + 2];
        const gx = pair[0] + pair[3] - p[a];
        const gy = pair[1] + pair[4] - p[a + 1];
        const gz = pair[2] + pair[5] - p[a + 2];
        const toGoal = squaredToSegment(gx, gy, gz, ex, ey, ez);
        const surelyInside = toGoal < ((DETOUR - 0.5) / DETOUR) ** 2 * limit;
        if (
          !surelyInside &&
          squaredToSegment(gx - pair[3] / 2, gy - pair[4] / 2, gz - pair[5] / 2, ex, ey, ez) > limit
        ) {
          continue;
        }
        for (let across = first; across >= 0 && across !== h; across = glued[across]) {
          const next = faceOf(across);
          if (next === goal) return true;
          if (stamps[next] === stamp) continue;
          stamps[next] = stamp;
          const stack = (this.stack = grown(this.stack, depth + 1));
          stack[depth++] = next;
          if (toGoal < nearest) nearest = toGoal;
          else if (depth > base + 1) {
            stack[depth - 1] = stack[depth - 2];
            stack[depth - 2] = next;
          }
        }
      }
    }
    return false;
  }
}

/** The squared distance from (x, y, z) to the segment from the origin to (ex, ey, ez). */
function squaredToSegment(x: number, y: number, z: number, ex: number, ey: number, ez: number): number {
  const along = (x * ex + y * ey + z * ez) / (ex * ex + ey * ey + ez * ez);
  const t = along > 0 ? (along < 1 ? along : 1) : 0;
  return (x - t * ex) ** 2 + (y - t * ey) ** 2 + (z - t * ez) ** 2;
}
