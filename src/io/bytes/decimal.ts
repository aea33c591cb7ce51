// Exact steps between decimal and binary, in double-double arithmetic (Dekker 1971).
import type { int } from '../../core/int.js';

function powersOfTen(): Float64Array {
  const powers = new Float64Array(23).fill(1);
  for (let e = 1; e < powers.length; e++) powers[e] = powers[e - 1] * 10;
  return powers;
}

/** 10^0 to 10^22: the powers of ten that a double holds exactly. */
export const POWERS = powersOfTen();

const SPLITTER = 2 ** 27 + 1;

/** What `a * b` loses to rounding. */
export function productError(a: number, b: number): number {
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - a * b + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

const REACH = 44;

function widePowers(): Float64Array {
  const exact = powersOfTen();
  const powers = new Float64Array(2 * (2 * REACH + 1));
  for (let e = 0; e <= REACH; e++) {
    const [a, b] = [exact[e >> 1], exact[e - (e >> 1)]];
    const [high, low] = [a * b, productError(a, b)];
    const inverse = 1 / high;
    powers[2 * (REACH - e)] = inverse;
    powers[2 * (REACH - e) + 1] = (1 - inverse * high - productError(inverse, high) - inverse * low) / high;
    powers[2 * (REACH + e)] = high;
    powers[2 * (REACH + e) + 1] = low;
  }
  return powers;
}

/** 10^-REACH to 10^REACH, each as the sum of two doubles. */
const WIDE_POWERS = widePowers();

/**
 * The double nearest to (head * 10^tailDigits + tail) * 10^exponent, for whole `head` and `tail` below 2^53.
 * NaN in the rare case that 100 bits do not settle it, or the exponent is out of reach.
 */
export function nearestDouble(head: number, tail: number, tailDigits: int, exponent: number): number {
  if (tailDigits > 15 || exponent < -REACH || exponent > REACH) return NaN;
  const at = 2 * (REACH + (exponent | 0));
  const shifted = head * POWERS[tailDigits];
  const digits = shifted + tail;
  const rest = shifted - digits + tail + productError(head, POWERS[tailDigits]);
  const power = WIDE_POWERS[at];
  const high = digits * power;
  const low = productError(digits, power) + digits * WIDE_POWERS[at + 1] + rest * power;
  const doubt = high / 2 ** 96;
  const value = high + (low + doubt);
  return value === high + (low - doubt) ? value : NaN;
}
