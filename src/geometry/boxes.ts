// A box is six numbers: the least x, y and z, then the greatest.
import type { int } from '../core/int.js';
import { greater, lesser } from './extremes.js';

/** The box around the points that are `used`: by default, all. Without a point, its low corner is at Infinity. */
export function boxAround(positions: Float64Array, used?: Uint8Array): Float64Array {
  const box = new Float64Array(6);
  for (let axis = 0; axis < 3; axis++) {
    let low = Infinity;
    let high = -Infinity;
    for (let v = 0, at = axis; at < positions.length; v++, at += 3) {
      if (used && (v >= used.length || !used[v])) continue;
      low = lesser(low, positions[at]);
      high = greater(high, positions[at]);
    }
    box[axis] = low;
    box[3 + axis] = high;
  }
  return box;
}

/** The lengths of a box along x, y and z. */
export const sidesOf = (box: Float64Array): number[] => [box[3] - box[0], box[4] - box[1], box[5] - box[2]];

/** Writes the box around triangle abc to `boxes`, from `at` on. */
export function boxTriangle(p: Float64Array, a: int, b: int, c: int, boxes: Float64Array, at: int): void {
  const [ax, ay, az] = [p[3 * a], p[3 * a + 1], p[3 * a + 2]];
  const [bx, by, bz] = [p[3 * b], p[3 * b + 1], p[3 * b + 2]];
  const [cx, cy, cz] = [p[3 * c], p[3 * c + 1], p[3 * c + 2]];
  boxes[at] = lesser(lesser(ax, bx), cx);
  boxes[at + 1] = lesser(lesser(ay, by), cy);
  boxes[at + 2] = lesser(lesser(az, bz), cz);
  boxes[at + 3] = greater(greater(ax, bx), cx);
  boxes[at + 4] = greater(greater(ay, by), cy);
  boxes[at + 5] = greater(greater(az, bz), cz);
}

/** Writes the box around those at `a[i]` and `b[j]` to `boxes`, from `at` on. */
export function joinBoxes(a: Float64Array, i: int, b: Float64Array, j: int, boxes: Float64Array, at: int): void {
  boxes[at] = lesser(a[i], b[j]);
  boxes[at + 1] = lesser(a[i + 1], b[j + 1]);
  boxes[at + 2] = lesser(a[i + 2], b[j + 2]);
  boxes[at + 3] = greater(a[i + 3], b[j + 3]);
  boxes[at + 4] = greater(a[i + 4], b[j + 4]);
  boxes[at + 5] = greater(a[i + 5], b[j + 5]);
}

/** How far the boxes at `a[i]` and `b[j]` are apart along the axis that parts them most; at most 0 if they touch. */
export function boxesGap(a: Float64Array, i: int, b: Float64Array, j: int): number {
  const below = greater(greater(a[i] - b[j + 3], a[i + 1] - b[j + 4]), a[i + 2] - b[j + 5]);
  return greater(below, greater(greater(b[j] - a[i + 3], b[j + 1] - a[i + 4]), b[j + 2] - a[i + 5]));
}

/** Whether the box at `a[i]` touches the box at `b[j]`. */
export const boxesTouch = (a: Float64Array, i: int, b: Float64Array, j: int): boolean => boxesGap(a, i, b, j) <= 0;

/** Whether the box at `a[i]` holds the box at `b[j]`. */
export function boxHolds(a: Float64Array, i: int, b: Float64Array, j: int): boolean {
  const below = greater(greater(a[i] - b[j], a[i + 1] - b[j + 1]), a[i + 2] - b[j + 2]);
  const above = greater(greater(b[j + 3] - a[i + 3], b[j + 4] - a[i + 4]), b[j + 5] - a[i + 5]);
  return greater(below, above) <= 0;
}
