// The smooth estimator of a pair correlation (Roveri et al. 2017, equation 1). Distances are in units of the local
// d_max. Each is spread over three bins by a quadratic B-spline, and the bins are then blurred, so that the kernel is
// about exp(-x^2 / sigma^2) and has a continuous slope.

/** Points per area, where the spacing d_max is 1. */
export const UNIT_INTENSITY = 2 / Math.sqrt(3);

/** The widths and ranges that a kernel may have. Stored models rely on them, so they may only widen. */
export const KERNEL_LIMITS = { sigma: { min: 0.05, max: 0.5 }, range: { min: 1.5, max: 8 } } as const;

/** The blur reaches this many bins each way. */
const TAPS = 4;
/** Steps per bin when a function is integrated. */
const SUBSTEPS = 8;

/** Adds `weight` at `t` bins to the histogram that starts at `at`. */
export function deposit(bins: Float64Array, at: number, t: number, weight: number): void {
  const nearest = (t + 0.5) | 0;
  const f = t - nearest;
  bins[at + nearest] += weight * 0.5 * (0.5 - f) * (0.5 - f);
  bins[at + nearest + 1] += weight * (0.75 - f * f);
  bins[at + nearest + 2] += weight * 0.5 * (0.5 + f) * (0.5 + f);
}

/** Turns a histogram of distances into a smooth curve. */
export class Kernel {
  /** The distances at which curves are sampled: from 0 to `range`, one bin apart. */
  readonly radii: Float64Array;
  readonly binWidth: number;
  /** The length of a histogram. Entry b is centred on b - 1 bins. */
  readonly binCount: number;
  /** Distances below this many bins fit in a histogram. */
  readonly binLimit: number;
  /** The blurred histogram of the distances from one point of white noise. */
  readonly white: Float64Array;
  private readonly taps = new Float64Array(TAPS + 1);
  /** A histogram or a curve, with its mirror image in front. */
  private readonly line: Float64Array;

  constructor(
    readonly sigma: number,
    readonly range: number,
  ) {
    const steps = Math.round((2 * range) / sigma);
    this.binWidth = range / steps;
    this.radii = Float64Array.from({ length: steps + 1 }, (_, k) => (k * range) / steps);
    this.binCount = steps + TAPS + 4;
    this.binLimit = this.binCount - 2.5;
    const variance = 0.5 * (sigma / this.binWidth) ** 2 - 0.25;
    for (let k = 0; k <= TAPS; k++) this.taps[k] = Math.exp((-0.5 * k * k) / variance);
    this.line = new Float64Array(this.binCount + 2 * TAPS);
    this.white = new Float64Array(steps + 1).fill(1);
    this.white = this.smooth(() => 1);
  }

  /**
   * Writes the curve of a histogram: 1 for each point of white noise whose distances it holds. The kernel is mirrored at
   * 0, or a pair could hide half its weight by merging.
   */
  toCurve(bins: Float64Array, at: number, curve: Float64Array, to: number): void {
    const { white, line, binCount } = this;
    line.fill(0, 0, TAPS);
    for (let b = 0; b < binCount; b++) line[TAPS - 1 + b] = bins[at + b];
    for (let k = 0; k <= TAPS; k++) line[TAPS - k] = line[TAPS + k] += line[TAPS - k];
    this.blur(TAPS, white.length, curve, to);
    for (let r = 0; r < white.length; r++) curve[to + r] /= white[r];
  }

  /** The transpose of `toCurve`: from the slopes of a function of the curve to its slopes in the bins. */
  toBins(curve: Float64Array, from: number, bins: Float64Array, at: number): void {
    const { white, line, binCount } = this;
    const zero = TAPS + 1;
    line.fill(0);
    for (let r = 0; r < white.length; r++) line[zero + r] = curve[from + r] / white[r];
    for (let k = 0; k <= zero; k++) line[zero - k] = line[zero + k] += line[zero - k];
    this.blur(TAPS, binCount, bins, at);
  }

  /** Writes `count` blurred values of `line`, from `first` on. */
  private blur(first: number, count: number, out: Float64Array, to: number): void {
    const { line, taps } = this;
    const t1 = taps[1];
    const t2 = taps[2];
    const t3 = taps[3];
    const t4 = taps[4];
    for (let k = first; k < first + count; k++) {
      const near = line[k] + t1 * (line[k - 1] + line[k + 1]) + t2 * (line[k - 2] + line[k + 2]);
      out[to + k - first] = near + t3 * (line[k - 3] + line[k + 3]) + t4 * (line[k - 4] + line[k + 4]);
    }
  }

  /** The curve that this kernel shows for a pattern whose true pair correlation is `pcf`. */
  smooth(pcf: (r: number) => number): Float64Array {
    const step = this.binWidth / SUBSTEPS;
    const distances = Array.from({ length: SUBSTEPS * this.binLimit }, (_, k) => (k + 0.5) * step);
    return this.curveOf(distances, (r) => pcf(r) * UNIT_INTENSITY * 2 * Math.PI * r * step);
  }

  /** The curve of a point that has `countAt(r)` others at each of the distances r. */
  curveOf(distances: readonly number[], countAt: (r: number) => number): Float64Array {
    const bins = new Float64Array(this.binCount);
    for (const r of distances) if (r / this.binWidth < this.binLimit) deposit(bins, 0, r / this.binWidth, countAt(r));
    const curve = new Float64Array(this.radii.length);
    this.toCurve(bins, 0, curve, 0);
    return curve;
  }
}
