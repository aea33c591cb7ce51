// Whether two triangles cross, decided by exact predicates (Shewchuk 1997). Touching is not crossing.
import { orient2d, orient3d } from 'robust-predicates';
import type { int } from '../core/int.js';

/** What `crossing` finds, as bits: an edge of the first passes through the second, or the other way round. */
export const FIRST_PIERCES = 1;
/** An edge of the second triangle passes through the first. */
export const SECOND_PIERCES = 2;

/** Above this share of its terms, a plain determinant has the right sign, and the call for an exact one is spared. */
const SURE = 1e-15;

// Points are offsets into `p`: three times their number.

/** The coordinates of the plane that the pair is seen in. */
let axisX = 0;
let axisY = 1;
const heights = new Float64Array(6);

const samePlace = (p: Float64Array, a: int, b: int): boolean =>
  p[a] === p[b] && p[a + 1] === p[b + 1] && p[a + 2] === p[b + 2];

function turn(p: Float64Array, a: int, b: int, c: int): int {
  if (c === a || c === b) return 0;
  const left = (p[a + axisY] - p[c + axisY]) * (p[b + axisX] - p[c + axisX]);
  const right = (p[a + axisX] - p[c + axisX]) * (p[b + axisY] - p[c + axisY]);
  if (Math.abs(left - right) >= SURE * Math.abs(left + right)) return left > right ? 1 : left < right ? -1 : 0;
  return Math.sign(orient2d(p[a + axisX], p[a + axisY], p[b + axisX], p[b + axisY], p[c + axisX], p[c + axisY])) | 0;
}

function volume(p: Float64Array, a: int, b: int, c: int, d: int): number {
  if (d === a || d === b || d === c) return 0;
  let sum = 0.0;
  let terms = 0.0;
  for (let i = 0, j = 1, k = 2; i < 3; j = k, k = i++) {
    const left = (p[b + j] - p[d + j]) * (p[c + k] - p[d + k]);
    const right = (p[b + k] - p[d + k]) * (p[c + j] - p[d + j]);
    sum += (p[a + i] - p[d + i]) * (left - right);
    terms += Math.abs(p[a + i] - p[d + i]) * (Math.abs(left) + Math.abs(right));
  }
  if (Math.abs(sum) >= SURE * terms) return sum;
  // prettier-ignore
  return orient3d(p[a], p[a + 1], p[a + 2], p[b], p[b + 1], p[b + 2], p[c], p[c + 1], p[c + 2], p[d], p[d + 1], p[d + 2]);
}

/** Looks along the axis that is nearest to the triangle's normal. */
function lookAt(p: Float64Array, a: int, b: int, c: int): void {
  let most = -1.0;
  for (let i = 0, j = 1; i < 3; i++, j = (j + 1) % 3) {
    const area = Math.abs(
      (p[b + i] - p[a + i]) * (p[c + j] - p[a + j]) - (p[b + j] - p[a + j]) * (p[c + i] - p[a + i]),
    );
    if (area <= most) continue;
    most = area;
    axisX = i;
    axisY = j;
  }
}

/** Whether d, e and f all lie on or beyond the line ab, where `inside` is the sign of the near side. */
function isBeyond(p: Float64Array, a: int, b: int, inside: int, d: int, e: int, f: int): boolean {
  return inside * turn(p, a, b, d) <= 0 && inside * turn(p, a, b, e) <= 0 && inside * turn(p, a, b, f) <= 0;
}

/** Whether, as seen now, a side of abc has all of def on or beyond it. */
function separates(p: Float64Array, a: int, b: int, c: int, d: int, e: int, f: int): boolean {
  const inside = turn(p, a, b, c);
  if (inside === 0) return false;
  return isBeyond(p, a, b, inside, d, e, f) || isBeyond(p, b, c, inside, d, e, f) || isBeyond(p, c, a, inside, d, e, f);
}

/** Whether the line through s and t meets abc, or one of its sides between the ends. */
function lineMeets(p: Float64Array, s: int, t: int, a: int, b: int, c: int): boolean {
  const sum = Math.sign(volume(p, s, t, a, b)) + Math.sign(volume(p, s, t, b, c)) + Math.sign(volume(p, s, t, c, a));
  return Math.abs(sum) >= 2;
}

/** Whether an edge of def passes through abc. `heights` has those of d, e and f over abc, from `at` on. */
function pierces(p: Float64Array, d: int, e: int, f: int, at: int, a: int, b: int, c: int): boolean {
  return (
    (heights[at] * heights[at + 1] < 0 && lineMeets(p, d, e, a, b, c)) ||
    (heights[at + 1] * heights[at + 2] < 0 && lineMeets(p, e, f, a, b, c)) ||
    (heights[at + 2] * heights[at] < 0 && lineMeets(p, f, d, a, b, c))
  );
}

/** Writes the sides of abc that d, e and f are on to `heights`, and returns whether both sides are taken. */
function straddles(p: Float64Array, d: int, e: int, f: int, at: int, a: int, b: int, c: int): boolean {
  const first = (heights[at] = Math.sign(volume(p, a, b, c, d)));
  const second = (heights[at + 1] = Math.sign(volume(p, a, b, c, e)));
  const third = (heights[at + 2] = Math.sign(volume(p, a, b, c, f)));
  return Math.min(first, second, third) < 0 && Math.max(first, second, third) > 0;
}

const identify = (p: Float64Array, v: int, a: int, b: int, c: int): int =>
  v === a || v === b || v === c ? v : samePlace(p, v, a) ? a : samePlace(p, v, b) ? b : samePlace(p, v, c) ? c : v;

/**
 * How the triangles on points abc and def cross: 0 if they are apart or only touch, and both bits if they overlap in
 * one plane. Points at one place count as one.
 */
export function crossing(p: Float64Array, a: int, b: int, c: int, d: int, e: int, f: int): int {
  a *= 3;
  b *= 3;
  c *= 3;
  d = identify(p, 3 * d, a, b, c);
  e = identify(p, 3 * e, a, b, c);
  f = identify(p, 3 * f, a, b, c);
  // Neighbours in one sheet are nearly coplanar, which is slow to decide in space, but plain to see from above.
  lookAt(p, a, b, c);
  if (separates(p, a, b, c, d, e, f) || separates(p, d, e, f, a, b, c)) return 0;
  if (!straddles(p, d, e, f, 0, a, b, c)) {
    const coplanar = heights[0] === 0 && heights[1] === 0 && heights[2] === 0;
    return coplanar && turn(p, a, b, c) !== 0 && turn(p, d, e, f) !== 0 ? FIRST_PIERCES | SECOND_PIERCES : 0;
  }
  if (!straddles(p, a, b, c, 3, d, e, f)) return 0;
  return (pierces(p, a, b, c, 3, d, e, f) ? FIRST_PIERCES : 0) | (pierces(p, d, e, f, 0, a, b, c) ? SECOND_PIERCES : 0);
}
