// Where values fall on a colour scale that both sides share.

/** A colour scale. */
export interface Scale {
  /** From 0 at the low end to 1 at the high end, and beyond for values outside. */
  placeOf: (value: number) => number;
  /** The values to label, rising. The first and last are the ends. */
  ticks: number[];
}

/** The share of values at either end of a linear scale that do not stretch it. */
const RAREST = 0.005;
/** A logarithmic scale starts at the value that this share of the values above zero lie under. */
const LOWEST = 0.1;
/** Its high end is so many times its low end, at least and at most. */
const RATIO = { least: 4, most: 1000 };

const quantile = (sorted: Float32Array, share: number): number => sorted[Math.round(share * (sorted.length - 1))];

/** Spans all but the rarest values of each field. */
export function linearScale(fields: readonly Float32Array[]): Scale {
  const sorted = fields.map((field) => field.toSorted());
  const low = Math.min(...sorted.map((field) => quantile(field, RAREST)));
  const high = Math.max(...sorted.map((field) => quantile(field, 1 - RAREST)));
  return {
    placeOf: (value) => (value - low) / (high - low || 1),
    ticks: high > low ? [low, (low + high) / 2, high] : [low],
  };
}

/** Ends at the greatest value. It is logarithmic, so that a few large values do not make all others look alike. */
export function logScale(fields: readonly Float32Array[]): Scale {
  const sorted = fields.map((field) => field.filter((value) => value > 0).sort()).filter(({ length }) => length > 0);
  if (sorted.length === 0) return { placeOf: () => 0, ticks: [0] };
  const high = Math.max(...sorted.map((field) => quantile(field, 1)));
  const usual = Math.min(...sorted.map((field) => quantile(field, LOWEST)));
  const ratio = Math.min(RATIO.most, Math.max(RATIO.least, high / usual));
  return {
    placeOf: (value) => 1 + Math.log(value / high) / Math.log(ratio),
    ticks: [3, 2, 1, 0].map((step) => high / ratio ** (step / 3)),
  };
}
