// The sums over pairs of points from which the pair correlation, the irregularity and the differential domain follow.
import type { Kernel } from '../core/threads.js';
import type { Surface } from '../mesh/surface.js';
import type { Neighbours } from '../spatial/neighbours.js';
import type { Bounds } from '../spatial/point-grid.js';
import type { Metric } from './analysis.js';
import { BoxBorders, SurfaceBorders, type Borders } from './borders.js';
import { PROBE_SIZE, type Cells } from './cells.js';
import { DifferenceCounter } from './differential.js';
import { Gaussian } from './gaussian.js';
import type { Pattern } from './pattern.js';
import { FloodSearch, GeodesicSearch, nearestAmong, Rings, SpaceSearch, type Search } from './searches.js';

export interface PairSettings {
  metric: Metric;
  sigma: number;
  rMax: number;
  rings?: number;
  global?: boolean;
  correction: boolean;
}

/** Of the places whose neighbours are counted, every so many also count probes, or offsets. 0 for none. */
export interface Strides {
  pairs: number;
  probes: number;
  differences: number;
}

/**
 * Rows of sums over the points, with a value for each r. A point's kernel sum is c, and the share of its ring that lies
 * in the domain is e. The last two rows are over the points that count probes: their probes, and their e.
 */
export const SUM = { c: 0, cc: 1, ce: 2, e: 3, ee: 4, probes: 5, probedE: 6 } as const;
const SUM_ROWS = 7;

/** Probes lie up to about this many spacings from the point of their cell. */
const PROBE_REACH = 1.5;
/** Searches allow for neighbours of up to this many times a point's own size. */
const SIZE_GROWTH = 4;

/** Plain data, so that any thread can take a block of the places. */
export interface PairJob extends PairSettings {
  pattern: Pattern;
  bounds: Bounds;
  surface?: Surface;
  cells?: Cells;
  strides: Strides;
  blocks: number;
}

export interface PairSums {
  sums: Float64Array;
  differences: Float64Array;
  /** With geodesics, the distance from each place of the block to the nearest other; Infinity where none was found. */
  nearest?: Float64Array;
}

class PairTally {
  private readonly pattern: Pattern;
  private readonly kernel: Gaussian;
  private readonly differences: DifferenceCounter;
  /** Finds the neighbours through the domain, and those that count: the same, unless all pairs do. */
  private readonly local: Search;
  private readonly counted: Search;
  private readonly rings?: Rings;
  private readonly borders?: Borders;
  private readonly shares: Float64Array;
  private readonly largestSpacing: number;

  constructor(private readonly job: PairJob) {
    const { pattern, bounds, surface, cells } = job;
    const kernel = (this.kernel = new Gaussian(job.sigma, job.rMax));
    if (surface && cells) {
      this.local =
        job.metric === 'geodesic'
          ? new GeodesicSearch(pattern, surface)
          : new FloodSearch(pattern, cells.links, surface);
      this.counted = job.global ? new SpaceSearch(pattern, bounds, kernel.reach) : this.local;
      const bordered = job.correction && cells.walls.starts.at(-1) !== 0;
      if (bordered) this.borders = new SurfaceBorders(pattern, surface, cells.walls, kernel);
    } else {
      this.local = this.counted = new SpaceSearch(pattern, bounds, kernel.reach);
      if (job.correction) this.borders = new BoxBorders(pattern, bounds, kernel);
    }
    if (job.rings && cells) this.rings = new Rings(cells.links, job.rings);
    this.pattern = pattern;
    this.differences = new DifferenceCounter(job.rMax, surface?.normals);
    this.shares = new Float64Array(kernel.r.length);
    this.largestSpacing = pattern.spacings.reduce((most, spacing) => Math.max(most, spacing));
  }

  sumBlock(block: number): PairSums {
    const { kernel, local, counted, pattern, differences } = this;
    const { strides, blocks, metric } = this.job;
    const [from, to] = [block, block + 1].map((end) => Math.floor((end * pattern.faces.length) / blocks));
    const sums = new Float64Array(SUM_ROWS * kernel.r.length);
    const nearest = metric === 'geodesic' ? new Float64Array(to - from).fill(Infinity) : undefined;
    differences.counts.fill(0);
    for (let turn = Math.ceil(from / strides.pairs), i = turn * strides.pairs; i < to; turn++, i += strides.pairs) {
      const probing = strides.probes > 0 && turn % strides.probes === 0;
      let found = local.around(i, this.radiusAt(i, kernel.reach + (probing ? PROBE_REACH : 0)));
      this.findShares(i, found);
      if (probing) this.countProbes(i, found, sums);
      if (nearest) nearest[i - from] = nearestAmong(pattern, i, found);
      if (counted !== local) found = counted.around(i, this.radiusAt(i, kernel.reach));
      this.rings?.trim(i, found);
      this.countPairs(i, found, sums);
      if (strides.differences > 0 && turn % strides.differences === 0) differences.add(pattern, i, found);
    }
    return { sums, differences: differences.counts.slice(), nearest };
  }

  private radiusAt(i: number, reach: number): number {
    const own = this.pattern.spacings[i];
    return (reach * (own + Math.min(this.largestSpacing, SIZE_GROWTH * own))) / 2;
  }

  private findShares(i: number, found: Neighbours): void {
    const { shares, borders } = this;
    shares.fill(0);
    borders?.subtract(i, found, shares);
    for (let k = 0, share = 1; k < shares.length; k++) {
      share -= shares[k];
      shares[k] = share < 0 ? 0 : share < 1 ? share : 1;
    }
  }

  /** Distances are in the mean of the spacings at their two ends (Quan et al. 2016, equation 2). */
  private countPairs(i: number, { count, ids, squares }: Neighbours, sums: Float64Array): void {
    const { kernel, shares } = this;
    const { spacings, copies } = this.pattern;
    const { sums: own, margin, reach } = kernel;
    own.fill(0);
    for (let k = 0; k < count; k++) {
      const j = ids[k];
      const distance = (2 * Math.sqrt(squares[k])) / (spacings[i] + spacings[j]);
      if (distance < reach) kernel.add(distance, j === i ? copies[j] - 1 : copies[j]);
    }
    const bins = shares.length;
    const weight = copies[i];
    for (let k = 0; k < bins; k++) {
      const c = own[margin + k];
      const e = shares[k];
      sums[SUM.c * bins + k] += weight * c;
      sums[SUM.cc * bins + k] += weight * c * c;
      sums[SUM.ce * bins + k] += weight * c * e;
      sums[SUM.e * bins + k] += weight * e;
      sums[SUM.ee * bins + k] += weight * e * e;
    }
  }

  /** A probe is as much farther than in a straight line as the point of its cell is. */
  private countProbes(i: number, { count, ids, squares, offsets }: Neighbours, sums: Float64Array): void {
    const { shares } = this;
    const { r, step } = this.kernel;
    const { spacings } = this.pattern;
    const { starts, rows } = (this.job.cells as Cells).probes;
    for (let k = 0; k < count; k++) {
      const j = ids[k];
      const x = offsets[3 * k];
      const y = offsets[3 * k + 1];
      const z = offsets[3 * k + 2];
      const detour = Math.sqrt(squares[k]) - Math.sqrt(x * x + y * y + z * z);
      const scale = 2 / (spacings[i] + spacings[j]);
      for (let at = PROBE_SIZE * starts[j]; at < PROBE_SIZE * starts[j + 1]; at += PROBE_SIZE) {
        const straight = Math.sqrt((x + rows[at]) ** 2 + (y + rows[at + 1]) ** 2 + (z + rows[at + 2]) ** 2);
        const bin = (scale * (straight + detour) - r[0]) / step + 0.5;
        if (bin >= 0 && bin < r.length) sums[SUM.probes * r.length + (bin | 0)] += rows[at + 3];
      }
    }
    for (let k = 0; k < r.length; k++) sums[SUM.probedE * r.length + k] += shares[k];
  }
}

export const PAIR_SUMS: Kernel<PairJob, PairSums> = {
  name: 'pair sums',
  open(job) {
    const tally = new PairTally(job);
    return (block) => tally.sumBlock(block);
  },
};
