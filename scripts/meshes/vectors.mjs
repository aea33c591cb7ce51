export const plus = (p, q, times = 1) => [p[0] + times * q[0], p[1] + times * q[1], p[2] + times * q[2]];
export const minus = (p, q) => plus(p, q, -1);
export const dot = (p, q) => p[0] * q[0] + p[1] * q[1] + p[2] * q[2];
export const cross = (p, q) => [p[1] * q[2] - p[2] * q[1], p[2] * q[0] - p[0] * q[2], p[0] * q[1] - p[1] * q[0]];
export const length = (p) => Math.sqrt(dot(p, p));
export const unit = (p) => p.map((x) => x / length(p));
export const mix = (p, q, t) => plus(p, minus(q, p), t);
export const clamp = (x, low = 0, high = 1) => Math.max(low, Math.min(high, x));
export const range = (count) => Array.from({ length: count }, (_, i) => i);

/** A number from 0 to 1 that depends only on the given whole numbers. */
export function hash(...keys) {
  let state = 0x2545f491;
  for (const key of keys) {
    state = Math.imul(state ^ key, 0x9e3779b1);
    state = Math.imul(state ^ (state >>> 15), 0x85ebca6b);
    state ^= state >>> 13;
  }
  return (state >>> 0) / 2 ** 32;
}
