// Exact steps between decimal and binary, in double-double arithmetic (Dekker 1971).

/** 10^0 to 10^22: the powers of ten that a double holds exactly. */
export const POWERS = Float64Array.from({ length: 23 }, (_, e) => Number(`1e${e}`));

const SPLITTER = 2 ** 27 + 1;

/** What `a * b` loses to rounding. */
export function productError(a: number, b: number): number {
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - a * b + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

/** 10^-REACH to 10^REACH, each as the sum of two doubles. */
const REACH = 44;
const WIDE_POWERS = new Float64Array(2 * (2 * REACH + 1));
for (let e = 0; e <= REACH; e++) {
  const [a, b] = [POWERS[e >> 1], POWERS[e - (e >> 1)]];
  const [high, low] = [a * b, productError(a, b)];
  const inverse = 1 / high;
  WIDE_POWERS.set(
    [inverse, (1 - inverse * high - productError(inverse, high) - inverse * low) / high],
    2 * (REACH - e),
  );
  WIDE_POWERS.set([high, low], 2 * (REACH + e));
}

/**
 * The double nearest to (head * 10^tailDigits + tail) * 10^exponent, for whole `head` and `tail` below 2^53.
 * NaN in the rare case that 100 bits do not settle it, or the exponent is out of reach.
 */
export function nearestDouble(head: number, tail: number, tailDigits: number, exponent: number): number {
  if (tailDigits > 15 || exponent < -REACH || exponent > REACH) return NaN;
  const shifted = head * POWERS[tailDigits];
  const digits = shifted + tail;
  const rest = shifted - digits + tail + productError(head, POWERS[tailDigits]);
  const power = WIDE_POWERS[2 * (REACH + exponent)];
  const high = digits * power;
  const low = productError(digits, power) + digits * WIDE_POWERS[2 * (REACH + exponent) + 1] + rest * power;
  const doubt = high * 2 ** -96;
  const value = high + (low + doubt);
  return value === high + (low - doubt) ? value : NaN;
}
