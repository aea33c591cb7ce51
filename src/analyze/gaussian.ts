import { ballVolume, packingSpacing } from '../domain/domain.js';

/** The curves start here, and have this step unless the kernel is narrower (Quan et al. 2016). */
const FIRST_R = 0.25;
const STEP = 0.02;
/** The kernel is cut off at this many widths, and tabulated at this many shifts within a step. */
const CUTOFF = 4;
const PHASES = 256;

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
  readonly taps: number;
  /** The sum of the kernels added so far. The value for `r[k]` is at `margin + k`. */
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
    const half = Math.ceil((CUTOFF * sigma) / step - 1e-9);
    this.taps = 2 * half;
    this.reach = this.r[length - 1] + half * step;
    this.margin = half + Math.ceil(FIRST_R / step);
    this.origin = this.margin - FIRST_R / step - half + 1;
    this.sums = new Float64Array(this.margin + length + 2 * half + 2);
    this.table = Float64Array.from({ length: PHASES * this.taps }, (_, at) =>
      this.valueAt(step * ((at % this.taps) - half + 1 - (Math.floor(at / this.taps) + 0.5) / PHASES)),
    );
  }

  /** Adds a kernel at `distance`, which must be from 0 to `reach`. */
  add(distance: number, weight: number): void {
    const { sums, table, taps } = this;
    const phases = ((this.origin + distance / this.step) * PHASES) | 0;
    const first = (phases / PHASES) | 0;
    const row = (phases - first * PHASES) * taps;
    for (let t = 0; t < taps; t++) sums[first + t] += weight * table[row + t];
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
