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

/** A Morton curve through a cube. */
export class MortonCurve {
  private readonly scale: number;

  /** The cube is that around `box`. */
  constructor(private readonly box: Float64Array) {
    this.scale = (CELLS - 0.5) / Math.max(box[3] - box[0], box[4] - box[1], box[5] - box[2]);
  }

  /** The 30-bit code of row `row` of `points`. */
  codeOf(points: Float64Array, row: int): int {
    let code = 0;
    for (let k = 0; k < 3; k++) code |= spreadBits(((points[3 * row + k] - this.box[k]) * this.scale) | 0) << k;
    return code;
  }
}

/** Sorts `items` by their Morton `codes`, and returns those in the same order. `codes` is used up. */
export function sortByCodes(items: Int32Array, codes: Int32Array): Int32Array {
  const sorted = new Int32Array(items.length);
  const spare = items.slice();
  sortDigit(codes, spare, 0, sorted, items);
  sortDigit(sorted, items, BITS, codes, spare);
  sortDigit(codes, spare, 2 * BITS, sorted, items);
  return sorted;
}

/** Sorts the numbers of some `points` along a Morton curve through the cube around `box`. */
export function sortByMorton(items: Int32Array, points: Float64Array, box: Float64Array): void {
  const curve = new MortonCurve(box);
  const codes = new Int32Array(items.length);
  for (let i = 0; i < items.length; i++) codes[i] = curve.codeOf(points, items[i]);
  sortByCodes(items, codes);
}

/** The numbers of the first `count` points in space, in an order that keeps neighbours close. */
export function mortonOrder(positions: Float64Array, count = positions.length / 3): Int32Array {
  const order = sequence(count);
  sortByMorton(order, positions, boxAround(positions.subarray(0, 3 * count)));
  return order;
}
