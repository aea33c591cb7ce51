import { grown } from '../core/arrays.js';
import type { Random } from '../core/random.js';
import { clipPolygon } from './clip.js';

/** A flat convex polygon in space, in buffers that are reused. */
export class ConvexPolygon {
  count = 0;
  corners = new Float64Array(48);
  private levels = new Float64Array(16);

  /** Takes `count` corners from `source[at]` on. */
  load(source: Float64Array, at: number, count: number): void {
    this.reserve(count);
    const { corners } = this;
    for (let k = 0; k < 3 * count; k++) corners[k] = source[at + k];
    this.count = count;
  }

  /** Writes the mean of the corners to `centre`, and returns the distance from there to the farthest. */
  locate(centre: Float64Array): number {
    const { corners: p, count } = this;
    let x = 0;
    let y = 0;
    let z = 0;
    for (let k = 0; k < 3 * count; k += 3) {
      x += p[k];
      y += p[k + 1];
      z += p[k + 2];
    }
    centre[0] = x /= count;
    centre[1] = y /= count;
    centre[2] = z /= count;
    let most = 0;
    for (let k = 0; k < 3 * count; k += 3) {
      const square = (p[k] - x) * (p[k] - x) + (p[k + 1] - y) * (p[k + 1] - y) + (p[k + 2] - z) * (p[k + 2] - z);
      if (square > most) most = square;
    }
    return Math.sqrt(most);
  }

  area(): number {
    let area = 0;
    for (let k = 1; k < this.count - 1; k++) area += fanArea(this.corners, 0, k);
    return area;
  }

  /** Writes a uniformly random place. */
  pick(random: Random, place: Float64Array): void {
    const p = this.corners;
    let k = 1;
    let mark = random.next() * this.area() - fanArea(p, 0, k);
    while (k < this.count - 2 && mark > 0) mark -= fanArea(p, 0, ++k);
    const u = random.next();
    const v = random.next();
    const low = Math.min(u, v);
    const high = Math.max(u, v);
    for (let axis = 0; axis < 3; axis++) {
      place[axis] = low * p[axis] + (high - low) * p[3 * k + axis] + (1 - high) * p[3 * k + 3 + axis];
    }
  }

  /** Cuts across the middle of its longest side or diagonal. It keeps one half, and `other` becomes the other. */
  halve(other: ConvexPolygon): void {
    const { corners: p, levels, count } = this;
    const a = this.farthestFrom(this.farthestFrom(0));
    const b = this.farthestFrom(a);
    other.load(p, 0, count);
    for (let k = 0; k < count; k++) {
      let level = 0;
      for (let axis = 0; axis < 3; axis++) {
        level += (p[3 * k + axis] - 0.5 * (p[a + axis] + p[b + axis])) * (p[b + axis] - p[a + axis]);
      }
      levels[k] = -level;
      other.levels[k] = level;
    }
    this.clip(false);
    other.clip(false);
  }

  /**
   * Shrinks to the convex hull of what a ball leaves of it; to nothing, if the ball holds it all. The ball's centre is
   * at `balls[at]`, and its squared radius is `scale` over the number after that. Returns whether a corner was lost.
   */
  trim(balls: Float64Array, at: number, scale: number): boolean {
    const { corners: p, levels, count } = this;
    const x = balls[at];
    const y = balls[at + 1];
    const z = balls[at + 2];
    const square = scale / balls[at + 3];
    // Corners made by an earlier cut with this ball lie on it, and do not call for another.
    const deep = 1e-9 * square;
    let inside = 0;
    let lost = 0;
    for (let k = 0; k < count; k++) {
      const dx = p[3 * k] - x;
      const dy = p[3 * k + 1] - y;
      const dz = p[3 * k + 2] - z;
      const level = (levels[k] = square - (dx * dx + dy * dy + dz * dz));
      inside += Number(level > -1e-4 * deep);
      lost |= Number(level > deep);
    }
    if (inside === count) this.count = 0;
    else if (lost) this.clip(true);
    return lost > 0 || inside === count;
  }

  /** Keeps the part whose level is not above 0. */
  private clip(round: boolean): void {
    const { corners, count } = this;
    const end = clipPolygon(corners, this.levels, 0, count, count, round);
    for (let k = 3 * count; k < 3 * end; k++) corners[k - 3 * count] = corners[k];
    this.count = end - count;
    this.reserve(this.count);
  }

  /** The offset in `corners` of the corner farthest from the one at offset `from`. */
  private farthestFrom(from: number): number {
    const p = this.corners;
    let farthest = from;
    let most = 0;
    for (let k = 0; k < 3 * this.count; k += 3) {
      const dx = p[k] - p[from];
      const dy = p[k + 1] - p[from + 1];
      const dz = p[k + 2] - p[from + 2];
      const square = dx * dx + dy * dy + dz * dz;
      if (square <= most) continue;
      most = square;
      farthest = k;
    }
    return farthest;
  }

  /** A cut is written behind the polygon, and can add half as many corners again. */
  private reserve(count: number): void {
    if (3 * count <= this.levels.length) return;
    this.levels = grown(this.levels, 3 * count);
    this.corners = grown(this.corners, 3 * this.levels.length);
  }
}

/** The area of the triangle of corners `a`, `b` and `b + 1` in a list of x, y, z. */
export function fanArea(p: Float64Array, a: number, b: number): number {
  const ux = p[3 * b] - p[3 * a];
  const uy = p[3 * b + 1] - p[3 * a + 1];
  const uz = p[3 * b + 2] - p[3 * a + 2];
  const vx = p[3 * b + 3] - p[3 * a];
  const vy = p[3 * b + 4] - p[3 * a + 1];
  const vz = p[3 * b + 5] - p[3 * a + 2];
  const x = uy * vz - uz * vy;
  const y = uz * vx - ux * vz;
  const z = ux * vy - uy * vx;
  return 0.5 * Math.sqrt(x * x + y * y + z * z);
}
