// The main peak of a pair correlation function, and the valley of the irregularity that goes with it.

/** A peak must stand this many standard deviations of white noise above 1. */
const SIGNIFICANT = 5;
/** The valley lies within this many spacings of the peak. */
const NEAR_PEAK = 0.12;

/** The place of the highest value that white noise would not give, or -1. Clusters are highest at the start: -1 too. */
export function findPeak(pcf: Float64Array, noise: Float64Array): number {
  let peak = -1;
  pcf.forEach((value, k) => {
    if (value - 1 > SIGNIFICANT * noise[k] && (peak < 0 || value > pcf[peak])) peak = k;
  });
  return pcf[peak] >= pcf[peak - 1] && pcf[peak] >= pcf[peak + 1] ? peak : -1;
}

/** The place near the peak where the points' own curves differ least, for the height of the curve. */
export function findValley(r: Float64Array, pcf: Float64Array, irregularity: Float64Array, peak: number): number {
  const relative = irregularity.map((value, k) => value / pcf[k] ** 2);
  return relative.reduce(
    (least, value, k) => (Math.abs(r[k] - r[peak]) <= NEAR_PEAK && value < relative[least] ? k : least),
    peak,
  );
}
