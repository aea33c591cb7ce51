// The fitting error of Roveri et al. 2017 (equation 3), summed over neighbourhoods, and its gradient.
import { grown } from '../../core/arrays.js';
import { pairSize } from '../../domain/domain.js';
import type { Sites } from '../../domain/sites.js';
import { deposit, type Kernel } from '../kernel.js';
import { sumWindow, type Windows } from '../neighbourhoods.js';
import type { Pairs } from '../pairs.js';

/** What stays the same from one look around to the next. */
export interface Arrangement {
  pairs: Pairs;
  /** The cell of each point, and its relative spacing. */
  cellOf: Int32Array;
  sizes: Float64Array;
  /** For each point, the distance within which its target has no pairs. */
  cores: Float64Array;
  /** For each cell, the sum of the curves that its points should have. */
  targets: Float64Array;
  windows: Windows;
  /** For each window and radius, what the squared misfit counts for. */
  importance: Float64Array;
}

/** Measures how far the points' curves are from their targets, and which way each point should move. */
export class FitError {
  private readonly bins: Float64Array;
  private readonly misfits: Float64Array;
  private readonly slopes: Float64Array;
  private readonly sum: Float64Array;
  /** The length of each pair, in bins. */
  private lengths: Float64Array = new Float64Array(0);
  /** The periods of x and y, or Infinity. */
  private readonly width: number;
  private readonly height: number;

  constructor(
    private readonly sites: Pick<Sites, 'domain' | 'spacing'>,
    private readonly kernel: Kernel,
    private readonly cellCount: number,
  ) {
    const { radii, binCount } = kernel;
    const { size, periodic } = sites.domain.bounds;
    this.width = periodic ? size[0] : Infinity;
    this.height = periodic ? size[1] : Infinity;
    this.bins = new Float64Array(cellCount * binCount);
    this.misfits = new Float64Array(cellCount * radii.length);
    this.slopes = new Float64Array(cellCount * radii.length);
    this.sum = new Float64Array(radii.length);
  }

  /** The error at `positions`. Its gradient is written to `gradient`. */
  evaluate(arrangement: Arrangement, positions: Float64Array, gradient: Float64Array): number {
    const { kernel, bins, misfits, slopes, sum } = this;
    const { targets, windows, importance } = arrangement;
    const { length } = sum;
    bins.fill(0);
    this.countPairs(arrangement, positions);
    for (let c = 0; c < this.cellCount; c++) kernel.toCurve(bins, c * kernel.binCount, misfits, c * length);
    for (let at = 0; at < misfits.length; at++) misfits[at] -= targets[at];
    slopes.fill(0);
    let error = 0;
    for (let k = 0; k < windows.starts.length - 1; k++) {
      sumWindow(windows, k, misfits, sum);
      for (let r = 0; r < length; r++) {
        const slope = importance[length * k + r] * sum[r];
        error += slope * sum[r];
        sum[r] = 2 * slope;
      }
      for (let at = windows.starts[k]; at < windows.starts[k + 1]; at++) {
        const to = length * windows.cells[at];
        const weight = windows.weights[at];
        for (let r = 0; r < length; r++) slopes[to + r] += weight * sum[r];
      }
    }
    for (let c = 0; c < this.cellCount; c++) kernel.toBins(slopes, c * length, bins, c * kernel.binCount);
    this.spreadSlopes(arrangement, positions, gradient);
    return error;
  }

  /** Counts the pairs into `bins`, and notes their lengths. */
  private countPairs({ pairs: { starts, partners }, cellOf, sizes }: Arrangement, positions: Float64Array): void {
    const lengths = (this.lengths = grown(this.lengths, starts[cellOf.length]));
    const { bins, width, height } = this;
    const { binCount, binLimit, binWidth } = this.kernel;
    const perUnit = 1 / (this.sites.spacing * binWidth);
    const { uniform } = this.sites.domain;
    for (let i = 0; i < cellOf.length; i++) {
      const x = positions[3 * i];
      const y = positions[3 * i + 1];
      const z = positions[3 * i + 2];
      const own = binCount * cellOf[i];
      for (let at = starts[i], end = starts[i + 1]; at < end; at++) {
        const j = partners[at];
        const dx = wrapped(positions[3 * j] - x, width);
        const dy = wrapped(positions[3 * j + 1] - y, height);
        const dz = positions[3 * j + 2] - z;
        const plain = Math.sqrt(dx * dx + dy * dy + dz * dz) * perUnit;
        const t = (lengths[at] = uniform ? plain : plain / pairSize(sizes[i], sizes[j]));
        if (t >= binLimit) continue;
        deposit(bins, own, t, 1);
        deposit(bins, binCount * cellOf[j], t, 1);
      }
    }
  }

  /** Reads the error's slopes in `bins`, and hands them to the two points of each pair. */
  private spreadSlopes(
    { pairs: { starts, partners }, cellOf }: Arrangement,
    positions: Float64Array,
    gradient: Float64Array,
  ): void {
    const { bins, lengths, width, height } = this;
    const { binCount, binLimit } = this.kernel;
    gradient.fill(0);
    for (let i = 0; i < cellOf.length; i++) {
      const x = positions[3 * i];
      const y = positions[3 * i + 1];
      const z = positions[3 * i + 2];
      const own = binCount * cellOf[i];
      let sumX = 0;
      let sumY = 0;
      let sumZ = 0;
      for (let at = starts[i], end = starts[i + 1]; at < end; at++) {
        const t = lengths[at];
        if (t >= binLimit || t === 0) continue;
        const j = partners[at];
        const dx = wrapped(positions[3 * j] - x, width);
        const dy = wrapped(positions[3 * j + 1] - y, height);
        const dz = positions[3 * j + 2] - z;
        const nearest = (t + 0.5) | 0;
        const f = t - nearest;
        const a = own + nearest;
        const b = binCount * cellOf[j] + nearest;
        const slope =
          (f - 0.5) * (bins[a] + bins[b]) -
          2 * f * (bins[a + 1] + bins[b + 1]) +
          (f + 0.5) * (bins[a + 2] + bins[b + 2]);
        const pull = (slope * t) / (dx * dx + dy * dy + dz * dz);
        sumX += pull * dx;
        sumY += pull * dy;
        sumZ += pull * dz;
        gradient[3 * j] += pull * dx;
        gradient[3 * j + 1] += pull * dy;
        gradient[3 * j + 2] += pull * dz;
      }
      gradient[3 * i] -= sumX;
      gradient[3 * i + 1] -= sumY;
      gradient[3 * i + 2] -= sumZ;
    }
  }
}

/** The shortest offset that is the same as `offset` where an axis repeats after `period`. */
function wrapped(offset: number, period: number): number {
  return 2 * Math.abs(offset) <= period ? offset : offset > 0 ? offset - period : offset + period;
}
