import { sequence } from '../core/arrays.js';
import type { int } from '../core/int.js';
import { boxAround } from '../geometry/boxes.js';

const BITS = 10;
const CELLS = 1 << BITS;

/** The ten bits of `cell`, with two zeros after each. */
function spreadBits(cell: int): int {
  let bits = (cell | (cell << 16)) & 0x030000ff;
  bits = (bits | (bits << 8)) & 0x0300f00f;
  bits = (bits | (bits << 4)) & 0x030c30c3;
  return (bits | (bits << 2)) & 0x09249249;
}

function interleave(codes: Int32Array, points: Float64Array, axis: int, low: number, scale: number): void {
  for (let i = 0; i < codes.length; i++) codes[i] |= spreadBits(((points[3 * i + axis] - low) * scale) | 0) << axis;
}

/** One stable pass of a radix sort, on the digit at bit `shift`. */
function sortDigit(codes: Int32Array, items: Int32Array, shift: int, toCodes: Int32Array, toItems: Int32Array): void {
  const starts = new Int32Array(CELLS + 1);
  for (let i = 0; i < codes.length; i++) starts[((codes[i] >> shift) & (CELLS - 1)) + 1]++;
  for (let digit = 0; digit < CELLS; digit++) starts[digit + 1] += starts[digit];
  for (let i = 0; i < codes.length; i++) {
    const place = starts[(codes[i] >> shift) & (CELLS - 1)]++;
    toCodes[place] = codes[i];
    toItems[place] = items[i];
  }
}

/**
 * Sorts `items` along a Morton curve through the cube around their `points` (three coordinates for each item, in
 * turn, and no more), and writes their sorted 30-bit codes to `codes`.
 */
export function sortByMorton(items: Int32Array, points: Float64Array, codes: Int32Array): void {
  const box = boxAround(points);
  const scale = (CELLS - 0.5) / Math.max(box[3] - box[0], box[4] - box[1], box[5] - box[2]);
  const spareCodes = new Int32Array(items.length);
  const spareItems = items.slice();
  for (let axis = 0; axis < 3; axis++) interleave(spareCodes, points, axis, box[axis], scale);
  sortDigit(spareCodes, spareItems, 0, codes, items);
  sortDigit(codes, items, BITS, spareCodes, spareItems);
  sortDigit(spareCodes, spareItems, 2 * BITS, codes, items);
}

/** The numbers of the first `count` points in space, in an order that keeps neighbours close. */
export function mortonOrder(positions: Float64Array, count = positions.length / 3): Int32Array {
  const order = sequence(count);
  sortByMorton(order, positions.subarray(0, 3 * count), new Int32Array(count));
  return order;
}
