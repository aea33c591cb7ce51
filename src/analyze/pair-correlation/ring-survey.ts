// On a curved or thin surface, or among varying sizes, a ring is not 2 pi r long. Random probes measure how long it is.
import type { Neighbours } from '../../spatial/neighbours.js';
import { PROBE_SIZE, type Cells, type Rows } from '../spacing/cells.js';
import { ringDensity, type Gaussian } from './gaussian.js';
import type { Pattern } from '../pattern.js';

/** Rings are measured at the multiples of this many spacings. */
const NODE = 0.25;
/** Probes count up to about this many spacings beyond the last r, from the point of their cell. */
export const PROBE_REACH = 1;

/**
 * Each node has these sums over the points. The borders leave the share e of a point's ring, and the two sets of probes
 * find the shares a and b. Their errors are independent, so the mean of ab is that of the true share squared.
 */
const [E, EE, A, AE, AB, SUMS] = [0, 1, 2, 3, 4, 5];

/** How the rings of a domain differ from flat ones. */
export interface RingShapes {
  /** For each r, the mean length of the rings, over what the borders alone would leave. */
  stretch: Float64Array;
  /** For each r, the variance of the lengths that the borders do not explain, over the mean of e². */
  spread: Float64Array;
}

/** Adds up the probes round each point, from which the `RingShapes` follow. */
export class RingSurvey {
  readonly sums: Float64Array;
  private readonly nodes: number;
  private readonly found: [Float64Array, Float64Array];
  /** What a flat ring would find at each node. */
  private readonly flat: Float64Array;

  constructor(private readonly kernel: Gaussian) {
    this.nodes = Math.ceil(kernel.r[kernel.r.length - 1] / NODE) + 2;
    this.sums = new Float64Array(SUMS * this.nodes);
    this.found = [new Float64Array(this.nodes), new Float64Array(this.nodes)];
    this.flat = this.found[0].map((_, node) => NODE * ringDensity(2, NODE * node));
  }

  /** Measures the rings of place `i`, whose borders leave `shares` of them. */
  add(pattern: Pattern, { probes }: Cells, i: number, near: Neighbours, shares: Float64Array): void {
    const { sums, found, flat } = this;
    this.count(pattern, probes[0], i, near, found[0]);
    this.count(pattern, probes[1], i, near, found[1]);
    for (let node = 1; node < this.nodes - 1; node++) {
      const e = shares[Math.min(shares.length - 1, this.kernel.binOf(NODE * node))];
      const a = found[0][node] / flat[node];
      const b = found[1][node] / flat[node];
      sums[SUMS * node + E] += e;
      sums[SUMS * node + EE] += e * e;
      sums[SUMS * node + A] += (a + b) / 2;
      sums[SUMS * node + AE] += (e * (a + b)) / 2;
      sums[SUMS * node + AB] += a * b;
    }
  }

  shapes(sums: Float64Array): RingShapes {
    const stretchAt = (at: number): number => sums[at + A] / sums[at + E] || 0;
    const spreadAt = (at: number): number =>
      Math.max(0, (sums[at + AB] / stretchAt(at) - 2 * sums[at + AE]) / stretchAt(at) / sums[at + EE] + 1) || 0;
    const between = (valueAt: (at: number) => number): Float64Array =>
      this.kernel.r.map((r) => {
        const node = Math.floor(r / NODE);
        return valueAt(SUMS * node) * (node + 1 - r / NODE) + valueAt(SUMS * (node + 1)) * (r / NODE - node);
      });
    return { stretch: between(stretchAt), spread: between(spreadAt) };
  }

  /** A probe is as much farther than in a straight line as the point of its cell is. */
  private count(
    { spacings }: Pattern,
    probes: Rows<Float64Array>,
    i: number,
    near: Neighbours,
    found: Float64Array,
  ): void {
    const { starts, rows } = probes;
    const { ids, offsets, squares } = near;
    found.fill(0);
    for (let k = 0; k < near.count; k++) {
      const j = ids[k];
      const x = offsets[3 * k];
      const y = offsets[3 * k + 1];
      const z = offsets[3 * k + 2];
      const detour = Math.max(0, Math.sqrt(squares[k]) - Math.sqrt(x * x + y * y + z * z));
      const scale = 2 / (NODE * (spacings[i] + spacings[j]));
      for (let at = PROBE_SIZE * starts[j]; at < PROBE_SIZE * starts[j + 1]; at += PROBE_SIZE) {
        const place =
          scale * (detour + Math.sqrt((x + rows[at]) ** 2 + (y + rows[at + 1]) ** 2 + (z + rows[at + 2]) ** 2));
        if (!(place < found.length - 1)) continue;
        const node = place | 0;
        found[node] += (node + 1 - place) * rows[at + 3];
        found[node + 1] += (place - node) * rows[at + 3];
      }
    }
  }
}
