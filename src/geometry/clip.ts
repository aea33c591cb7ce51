// Polygons lie end to end in `corners`, three numbers to a corner. `levels` and `tags` have one number for each corner.
import type { int } from '../core/int.js';

const UNTAGGED = new Int32Array(0);

/**
 * Keeps the part of the polygon of corners `start` up to `end` whose level is not above 0 (Sutherland and Hodgman
 * 1974). It is written from corner `to` on, where there must be room for half as many corners again. Returns where it
 * ends. Each side keeps its entry in `tags`, and the new side gets `tag`. Levels are linear along a side, or with
 * `round`, a squared radius less the squared distance from a centre.
 */
export function clipPolygon(
  corners: Float64Array,
  levels: Float64Array,
  start: int,
  end: int,
  to: int,
  round = false,
  tags: Int32Array = UNTAGGED,
  tag = 0,
): int {
  const tagged = tags.length > 0;
  for (let a = start; a < end; a++) {
    const b = a + 1 === end ? start : a + 1;
    const stays = levels[a] <= 0;
    const x = corners[3 * a];
    const y = corners[3 * a + 1];
    const z = corners[3 * a + 2];
    if (stays) {
      if (tagged) tags[to] = tags[a];
      corners[3 * to] = x;
      corners[3 * to + 1] = y;
      corners[3 * to++ + 2] = z;
    }
    if (stays === levels[b] <= 0) continue;
    const dx = corners[3 * b] - x;
    const dy = corners[3 * b + 1] - y;
    const dz = corners[3 * b + 2] - z;
    let t = levels[a] / (levels[a] - levels[b]);
    if (round) {
      // The way out of the ball, from the corner that is in it.
      const depth = levels[stays ? b : a];
      const bend = dx * dx + dy * dy + dz * dz;
      const slope = depth - levels[stays ? a : b] - bend;
      const root = Math.sqrt(slope * slope + 4 * bend * depth);
      const out = slope > 0 ? (2 * depth) / (slope + root) : (root - slope) / (2 * bend);
      const share = out < 1 ? out : 1;
      t = stays ? 1 - share : share;
    }
    if (tagged) tags[to] = stays ? tag : tags[a];
    corners[3 * to] = x + t * dx;
    corners[3 * to + 1] = y + t * dy;
    corners[3 * to++ + 2] = z + t * dz;
  }
  return to;
}
