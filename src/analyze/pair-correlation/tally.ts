// The sums over pairs of points from which the pair correlation, the irregularity and the differential domain follow.
import { grown } from '../../core/arrays.js';
import type { Kernel } from '../../parallel/kernel.js';
import type { Surface } from '../../mesh/surface.js';
import type { Neighbours } from '../../spatial/neighbours.js';
import type { Bounds } from '../../spatial/point-grid.js';
import type { Metric } from '../analysis.js';
import { BoxBorders, SurfaceBorders, type Borders } from './borders.js';
import type { Cells } from '../spacing/cells.js';
import { CurveSums } from './curve-sums.js';
import { DifferenceCounter } from './differential.js';
import { Gaussian } from './gaussian.js';
import type { Pattern } from '../pattern.js';
import { PROBE_REACH, RingSurvey } from './ring-survey.js';
import { Rings } from './rings.js';
import { FloodSearch, GeodesicSearch, nearestAmong, SpaceSearch, type Search } from './searches.js';

/** The options of `analyze` that bear on counting pairs. */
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

/** Plain data, so that any thread can take a block of the places. */
export interface PairJob extends PairSettings {
  pattern: Pattern;
  bounds: Bounds;
  surface?: Surface;
  cells?: Cells;
  strides: Strides;
  blocks: number;
}

/** What one block of points adds to the totals. */
export interface PairSums {
  sums: Float64Array;
  differences: Float64Array;
  survey: Float64Array;
  /** With geodesics, the distance from each place of the block to the nearest other; Infinity where none was found. */
  nearest?: Float64Array;
}

class PairTally {
  private readonly pattern: Pattern;
  private readonly kernel: Gaussian;
  private readonly differences: DifferenceCounter;
  private readonly survey: RingSurvey;
  /** Finds the neighbours through the domain, and those that count: the same, unless all pairs do. */
  private readonly local: Search;
  private readonly counted: Search;
  private readonly rings?: Rings;
  private readonly borders?: Borders;
  private readonly shares: Float64Array;
  private readonly wholeRings: Float64Array;
  private distances = new Float64Array(256);
  private weights = new Float64Array(256);

  constructor(private readonly job: PairJob) {
    const { pattern, bounds, surface, cells } = job;
    const kernel = (this.kernel = new Gaussian(job.sigma, job.rMax));
    if (surface && cells) {
      const flood = new FloodSearch(pattern, cells.links, surface);
      this.local = job.metric === 'geodesic' ? new GeodesicSearch(pattern, surface, flood) : flood;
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
    this.survey = new RingSurvey(kernel);
    this.shares = new Float64Array(kernel.r.length);
    this.wholeRings = kernel.r.map(() => 1);
  }

  sumBlock(block: number): PairSums {
    const { kernel, local, counted, pattern, differences, survey } = this;
    const { strides, blocks, metric, cells } = this.job;
    const [from, to] = [block, block + 1].map((end) => Math.floor((end * pattern.faces.length) / blocks));
    const sums = new CurveSums(kernel.r.length);
    const nearest = metric === 'geodesic' ? new Float64Array(to - from).fill(Infinity) : undefined;
    differences.counts.fill(0);
    survey.sums.fill(0);
    for (let turn = Math.ceil(from / strides.pairs), i = turn * strides.pairs; i < to; turn++, i += strides.pairs) {
      const probing = strides.probes > 0 && turn % strides.probes === 0;
      let found = local.around(i, kernel.reach + (probing ? PROBE_REACH : 0));
      const shares = this.findShares(i, found);
      if (probing && cells) survey.add(pattern, cells, i, found, shares);
      if (nearest) nearest[i - from] = nearestAmong(pattern, i, found);
      if (counted !== local) found = counted.around(i, kernel.reach);
      this.rings?.trim(i, found);
      this.sumKernels(i, found);
      sums.add(kernel, shares === this.wholeRings ? undefined : shares, pattern.copies[i]);
      if (strides.differences > 0 && turn % strides.differences === 0) differences.add(pattern, i, found);
    }
    return { sums: sums.finish(), differences: differences.counts.slice(), survey: survey.sums.slice(), nearest };
  }

  /** The share of each ring of place `i` that the borders leave. */
  private findShares(i: number, found: Neighbours): Float64Array {
    const { shares, borders } = this;
    if (!borders?.subtract(i, found, shares.fill(0))) return this.wholeRings;
    for (let k = 0, share = 1; k < shares.length; k++) {
      share -= shares[k];
      shares[k] = share < 0 ? 0 : share < 1 ? share : 1;
    }
    return shares;
  }

  /** Distances are in the mean of the spacings at their two ends (Quan et al. 2016, equation 2). */
  private sumKernels(i: number, { count, ids, squares }: Neighbours): void {
    const { spacings, copies } = this.pattern;
    const { reach } = this.kernel;
    const distances = (this.distances = grown(this.distances, count));
    const weights = (this.weights = grown(this.weights, count));
    let kept = 0;
    for (let k = 0; k < count; k++) {
      const j = ids[k];
      distances[kept] = (2 * Math.sqrt(squares[k])) / (spacings[i] + spacings[j]);
      weights[kept] = j === i ? copies[j] - 1 : copies[j];
      kept += Number(distances[kept] < reach);
    }
    this.kernel.sum(distances, weights, kept);
  }
}

/** The counting of pairs, as a kernel. */
export const PAIR_SUMS: Kernel<PairJob, PairSums> = {
  name: 'pair sums',
  open(job) {
    const tally = new PairTally(job);
    return (block) => tally.sumBlock(block);
  },
};
