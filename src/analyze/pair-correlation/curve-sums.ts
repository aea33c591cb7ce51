import type { Gaussian } from './gaussian.js';

const ROWS = ['c', 'cc', 'ce', 'e', 'ee'] as const;

/** Sums over points, for each r: c is a point's sum of kernels, and e the share of its ring that the borders leave. */
export type CurveRows = Record<(typeof ROWS)[number], Float64Array>;

/** The named rows of one flat array of sums, as views of it. */
export function curveRows(sums: Float64Array): CurveRows {
  const length = sums.length / ROWS.length;
  return Object.fromEntries(ROWS.map((name, k) => [name, sums.subarray(k * length, (k + 1) * length)])) as CurveRows;
}

/** Adds up the curves of single points, for their mean and their variance. */
export class CurveSums {
  private readonly sums: Float64Array;
  private readonly rows: CurveRows;
  /** Most points have whole rings, and cost less: their number, and their sum of c. */
  private wholeCount = 0;
  private readonly whole: Float64Array;

  constructor(length: number) {
    this.sums = new Float64Array(ROWS.length * length);
    this.rows = curveRows(this.sums);
    this.whole = new Float64Array(length);
  }

  /** Adds the kernel's last sum, for `weight` points. Without `shares`, their rings are whole. */
  add({ sums: own, margin }: Gaussian, shares: Float64Array | undefined, weight: number): void {
    const { c, cc, ce, e, ee } = this.rows;
    const plain = shares ? c : this.whole;
    for (let k = 0; k < plain.length; k++) {
      const value = own[margin + k];
      plain[k] += weight * value;
      cc[k] += weight * value * value;
    }
    if (!shares) this.wholeCount += weight;
    else {
      for (let k = 0; k < shares.length; k++) {
        ce[k] += weight * shares[k] * own[margin + k];
        e[k] += weight * shares[k];
        ee[k] += weight * shares[k] * shares[k];
      }
    }
  }

  /** All rows in one array, for `curveRows`. */
  finish(): Float64Array {
    const { c, ce, e, ee } = this.rows;
    this.whole.forEach((sum, k) => {
      c[k] += sum;
      ce[k] += sum;
      e[k] += this.wholeCount;
      ee[k] += this.wholeCount;
    });
    return this.sums;
  }
}
