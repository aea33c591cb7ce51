// The main peak of a pair correlation function, and the valley and the crest of the irregularity beside it.
import type { PairCorrelation } from '../analysis.js';

/** The valley and the crest lie within this many spacings of the peak. */
const NEAR_PEAK = 0.12;

/** The place of the highest value that white noise would not give, or -1. Clusters are highest at the start: -1 too. */
function findPeak(pcf: Float64Array, doubt: Float64Array): number {
  let peak = -1;
  pcf.forEach((value, k) => {
    if (value - 1 > doubt[k] && (peak < 0 || value > pcf[peak])) peak = k;
  });
  return pcf[peak] >= pcf[peak - 1] && pcf[peak] >= pcf[peak + 1] ? peak : -1;
}

/** `doubt` is how far above 1 the pair correlation of white noise might rise at each r. */
export function findLandmarks(
  { r, pcf, irregularity }: Pick<PairCorrelation, 'r' | 'pcf' | 'irregularity'>,
  doubt: Float64Array,
): Pick<PairCorrelation, 'peak' | 'valley' | 'crest'> {
  const peak = findPeak(pcf, doubt);
  if (peak < 0) return { peak: null, valley: null, crest: null };
  const highestNearPeak = (values: Float64Array): number =>
    r[
      values.reduce(
        (best, value, k) => (Math.abs(r[k] - r[peak]) <= NEAR_PEAK && value > values[best] ? k : best),
        peak,
      )
    ];
  // The irregularity itself is least where there are no pairs at all, so the valley is sought relative to the curve.
  const evenness = pcf.map((value, k) => (value > 1 ? value ** 2 / (irregularity[k] + 1e-9) : 0));
  // As printed, the paper's equation 4 divides by r squared, and its variance is not divided by that of white noise,
  // which grows as r does.
  const asPrinted = irregularity.map((value, k) => value / r[k] ** 3);
  return { peak: r[peak], valley: highestNearPeak(evenness), crest: highestNearPeak(asPrinted) };
}
