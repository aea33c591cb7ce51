// Counts as messages and reports write them.

const withCommas = (digits: string): string => digits.replace(/\B(?=(\d{3})+$)/g, ',');

/** A count with commas between its thousands. The usual ones do without `Intl`, which is slow to start. */
export const grouped = (count: number): string =>
  Number.isSafeInteger(count) ? withCommas(String(count)) : count.toLocaleString('en-US');

/** For a noun whose plural takes an s. */
export const counted = (count: number, noun: string): string => `${grouped(count)} ${noun}${count === 1 ? '' : 's'}`;

/** A measure to so many significant `digits`, but with every digit before the point. Extremes get an exponent. */
export function significant(value: number, digits = 3): string {
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-6 || size >= 1e12)) return Number(value.toPrecision(digits)).toExponential();
  const rounded = size >= 10 ** digits ? Math.round(value) : Number(value.toPrecision(digits));
  return String(rounded).replace(/^-?\d+/, withCommas);
}

/** A distance between surfaces, given in diagonals, as a percentage and in the file's units: "0.12% (0.0456)". */
export const distanceText = (fraction: number, diagonal?: number): string =>
  `${significant(100 * fraction)}%${diagonal === undefined ? '' : ` (${significant(fraction * diagonal)})`}`;
