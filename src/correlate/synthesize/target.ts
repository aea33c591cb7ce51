import type { Probe } from '../../domain/fields/fields.js';
import type { Sites } from '../../domain/sites.js';
import type { Kernel } from '../kernel.js';

/** A curve or a weight below this is as good as 0. */
const EMPTY = 0.03;
/** Wider cores than this, in d_max, leave points too little room to be parted one pair at a time. */
const MOST_CORE = 0.75;

/** The pair correlation wanted at each place: a convex mix of a few curves. */
export class Target {
  constructor(
    readonly kernel: Kernel,
    readonly curves: readonly Float64Array[],
    /** Writes one weight for each curve. They sum to 1. */
    readonly weightsAt: Probe,
  ) {}

  /** The weights at each site, in turn. */
  weightsOf(sites: Sites): Float64Array {
    const place = new Float64Array(3);
    const row = new Float64Array(this.curves.length);
    const weights = new Float64Array(row.length * sites.count);
    for (let i = 0; i < sites.count; i++) {
      this.weightsAt(place, sites.read(i, place), row);
      for (let l = 0; l < row.length; l++) weights[row.length * i + l] = row[l];
    }
    return weights;
  }

  /** For each place whose `weights` are given, the distance within which every curve that counts there is empty. */
  coresOf(weights: Float64Array): Float64Array {
    const { radii } = this.kernel;
    const own = this.curves.map((curve) => radii[Math.max(0, curve.findIndex((value) => value > EMPTY) - 1)]);
    const cores = new Float64Array(weights.length / own.length).fill(MOST_CORE);
    for (let at = 0; at < weights.length; at++) {
      const i = Math.floor(at / own.length);
      if (weights[at] > EMPTY) cores[i] = Math.min(cores[i], own[at % own.length]);
    }
    return cores;
  }
}
