import { tick, type Watch } from '../../core/progress.js';
import type { Random } from '../../core/random.js';
import { Sites } from '../../domain/sites.js';
import { jittered } from '../../sample/scatter.js';
import { FitError, type Arrangement } from './fit-error.js';
import type { Regularity } from './lattice.js';
import { Cells, sumWindow, type Windows } from '../neighbourhoods.js';
import { listPairs } from '../pairs.js';
import { referenceCount, ringShares } from '../ring-shares.js';
import type { Sides } from './sides.js';
import type { Target } from './target.js';

/** Pairs are listed this much beyond the range, in local spacings, since they move before the next list. */
const SKIN = 0.1;
/** Beside its neighbourhoods, each pattern is fitted as a whole, which counts this many times as much as they do. */
const WHOLE = 0.25;
/** The error fades out over this last share of the range, so that nothing is gained by pushing a pair just beyond it. */
const FADE = 0.2;
/** What is added to a target before the squared misfit is divided by it. */
const FLOOR = 0.04;

/** The points that the descent moves, and the pattern that it aims for. */
export interface FittingJob extends Watch {
  sites: Sites;
  target: Target;
  sides: Sides;
  /** The number of points in a neighbourhood. */
  neighbourhood: number;
  regularity?: Regularity;
  random: Random;
}

/** The neighbourhoods of a domain, and what the points in them should be like. */
export class Fitting {
  readonly error: FitError;
  private readonly cells: Cells;
  private readonly shares: Float64Array;
  private readonly windows: Windows;
  /** What each radius counts for: as much as it has pairs. They sum to 1. */
  private readonly emphasis: Float64Array;

  constructor(private readonly job: FittingJob) {
    const { sites, target, sides, random } = job;
    const { domain, count, spacing } = sites;
    tick(job, 'laying out neighbourhoods', 0);
    const probes = Sites.of(domain, jittered(domain, referenceCount(count), random));
    const cells = (this.cells = new Cells(probes, spacing, sides, random));
    const grouping = { cellOf: cells.assign(probes), cellCount: cells.count };
    this.shares = ringShares(probes, grouping, { kernel: target.kernel, count, spacing }, random);
    this.windows = this.withWholePatterns(cells.windows(job.neighbourhood));
    this.discountLattice();
    this.error = new FitError(sites, target.kernel, cells.count);
    const { radii, range, white } = target.kernel;
    const emphasis = white.map((pairs, r) => pairs * Math.min(1, (range - radii[r]) / (FADE * range)) ** 2);
    const total = emphasis.reduce((a, b) => a + b);
    this.emphasis = emphasis.map((value) => value / total);
  }

  /** Looks at where the points are now. */
  arrange(): Arrangement {
    const { cells, windows, shares } = this;
    const { sites, target } = this.job;
    const { curves, kernel } = target;
    const { length } = kernel.radii;
    const cellOf = cells.assign(sites);
    const counts = new Float64Array(cells.count);
    const mixes = new Float64Array(cells.count * curves.length);
    const weights = target.weightsOf(sites);
    for (let i = 0; i < sites.count; i++) {
      counts[cellOf[i]]++;
      for (let l = 0; l < curves.length; l++) mixes[curves.length * cellOf[i] + l] += weights[curves.length * i + l];
    }
    const targets = new Float64Array(shares.length);
    for (let at = 0; at < mixes.length; at++) {
      const curve = curves[at % curves.length];
      const to = length * Math.floor(at / curves.length);
      for (let r = 0; r < length; r++) targets[to + r] += mixes[at] * curve[r] * shares[to + r];
    }
    const importance = this.importanceOf(counts, targets);
    const pairs = listPairs(sites, kernel.range + SKIN);
    return {
      pairs,
      cellOf,
      sizes: sites.sizes.slice(0, sites.count),
      cores: target.coresOf(weights),
      targets,
      windows,
      importance,
    };
  }

  /**
   * What each window's squared misfit counts for at each radius: the inverse of its variance by chance. That is least where
   * there are many pairs and where the target is low, so a stray pair in an empty core weighs much.
   */
  private importanceOf(counts: Float64Array, targets: Float64Array): Float64Array {
    const { windows, emphasis } = this;
    const { length } = emphasis;
    const importance = new Float64Array(length * (windows.starts.length - 1));
    const held = new Float64Array(1);
    const wanted = new Float64Array(length);
    for (let k = 0; k < windows.starts.length - 1; k++) {
      sumWindow(windows, k, counts, held);
      if (held[0] === 0) continue;
      sumWindow(windows, k, targets, wanted);
      const share = (k < counts.length ? counts[k] : WHOLE * held[0]) / this.job.sites.count;
      for (let r = 0; r < length; r++)
        importance[length * k + r] = (share * emphasis[r]) / (held[0] * (wanted[r] + FLOOR * held[0]));
    }
    return importance;
  }

  /** A cell counts the less the more regular it is. Its points are held, so its misfit would only upset those around. */
  private discountLattice(): void {
    const { regularity } = this.job;
    if (!regularity) return;
    const { centres } = this.cells;
    const { cells, weights } = this.windows;
    const place = new Float64Array(3);
    const freedom = new Float64Array(centres.count).map(
      (_, c) => 1 - regularity.weightAt(place, centres.read(c, place)),
    );
    for (let at = 0; at < cells.length; at++) weights[at] *= Math.max(0, freedom[cells[at]]) ** 2;
  }

  /** Adds a window for each pattern, which weighs every cell by how much of that pattern it has. */
  private withWholePatterns(local: Windows): Windows {
    const { count, centres } = this.cells;
    const { target } = this.job;
    const patterns = target.curves.length;
    const mixes = target.weightsOf(centres);
    const starts = new Int32Array(count + patterns + 1);
    const cells = new Int32Array(local.cells.length + count * patterns);
    const weights = new Float64Array(cells.length);
    starts.set(local.starts);
    cells.set(local.cells);
    weights.set(local.weights);
    for (let l = 0, at = local.cells.length; l < patterns; l++) {
      for (let c = 0; c < count; c++, at++) {
        cells[at] = c;
        weights[at] = mixes[patterns * c + l] ** 2;
      }
      starts[count + l + 1] = at;
    }
    return { starts, cells, weights };
  }
}
