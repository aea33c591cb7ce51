import { ballVolume, packingSpacing } from '../../domain/domain.js';

/** The curves start here, and have this step unless the kernel is narrower (Quan et al. 2016). */
const FIRST_R = 0.25;
const STEP = 0.02;
/** The kernel is cut off at this many widths, and tabulated at this many shifts within a step. */
const CUTOFF = 3.2;
const PHASE_BITS = 7;
const PHASES = 1 << PHASE_BITS;

/** The number of points of white noise per unit of r at the distance r, in d_max, for a domain of `rank` dimensions. */
export function ringDensity(rank: number, r: number): number {
  return rank * ballVolume(rank) * r ** (rank - 1) * packingSpacing({ rank, measure: 1 }, 1) ** rank;
}

/** The Gaussian kernel exp(-x² / sigma²) / (sqrt(pi) sigma), on the grid of r. */
export class Gaussian {
  readonly r: Float64Array;
  readonly step: number;
  /** Pairs beyond this distance add nothing. */
  readonly reach: number;
  /** The number of values of r that a kernel touches: a multiple of 4. */
  readonly taps: number;
  /** The last sum of kernels. The value for `r[k]` is at `margin + k`. */
  readonly sums: Float64Array;
  readonly margin: number;
  private readonly table: Float64Array;
  private readonly origin: number;

  constructor(
    private readonly sigma: number,
    rMax: number,
  ) {
    const step = (this.step = sigma < STEP ? STEP / 4 : STEP);
    const length = Math.floor((rMax - FIRST_R) / step + 1e-9) + 1;
    this.r = Float64Array.from({ length }, (_, k) => Number((FIRST_R + k * step).toFixed(6)));
    const half = 2 * Math.ceil((CUTOFF * sigma) / (2 * step) - 1e-9);
    this.taps = 2 * half;
    this.reach = this.r[length - 1] + half * step;
    this.margin = half + Math.ceil(FIRST_R / step);
    this.origin = this.margin - FIRST_R / step - half + 1;
    this.sums = new Float64Array(this.margin + length + 2 * half + 2);
    this.table = Float64Array.from({ length: PHASES * this.taps }, (_, at) =>
      this.valueAt(step * ((at % this.taps) - half + 1 - (Math.floor(at / this.taps) + 0.5) / PHASES)),
    );
  }

  /** Sets `sums` to the kernels at the first `count` of `distances`, each times its weight. None may pass `reach`. */
  sum(distances: Float64Array, weights: Float64Array, count: number): void {
    const { sums, table, taps } = this;
    const origin = this.origin * PHASES;
    const scale = PHASES / this.step;
    sums.fill(0);
    for (let k = 0; k < count; k++) {
      const phases = (origin + scale * distances[k]) | 0;
      const weight = weights[k];
      let at = phases >> PHASE_BITS;
      for (let t = Math.imul(phases & (PHASES - 1), taps), end = t + taps; t < end; t += 4, at += 4) {
        sums[at] += weight * table[t];
        sums[at + 1] += weight * table[t + 1];
        sums[at + 2] += weight * table[t + 2];
        sums[at + 3] += weight * table[t + 3];
      }
    }
  }

  /** The first place in `r` at or beyond `distance`. It may be past the end. */
  binOf(distance: number): number {
    return distance > FIRST_R ? Math.ceil((distance - FIRST_R) / this.step) : 0;
  }

  /** For white noise, the mean of the sums at each r; with a `power` of 2, their variance. */
  whiteNoise(rank: number, power: 1 | 2): Float64Array {
    const slice = this.sigma / 8;
    const atOne = ringDensity(rank, 1);
    return this.r.map((r) => {
      let sum = 0;
      for (let d = Math.max(0, r - CUTOFF * this.sigma) + slice / 2; d < r + CUTOFF * this.sigma; d += slice) {
        sum += slice * atOne * d ** (rank - 1) * this.valueAt(r - d) ** power;
      }
      return sum;
    });
  }

  private valueAt(x: number): number {
    return Math.exp(-((x / this.sigma) ** 2)) / (Math.sqrt(Math.PI) * this.sigma);
  }
}
