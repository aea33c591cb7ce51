// The localized pair correlation function and the irregularity of Quan et al. 2016.
import { tick, type Watch } from '../../core/progress.js';
import { runBlocks } from '../../parallel/kernel.js';
import type { Domain } from '../../domain/domain.js';
import { SurfaceDomain } from '../../domain/surface-domain.js';
import type { Surface } from '../../mesh/surface.js';
import type { PairCorrelation, RadialProfile } from '../analysis.js';
import { rayCount } from './borders.js';
import type { Cells } from '../spacing/cells.js';
import { curveRows } from './curve-sums.js';
import { DifferenceCounter } from './differential.js';
import { Gaussian, ringDensity } from './gaussian.js';
import type { Pattern } from '../pattern.js';
import { findLandmarks } from './peaks.js';
import { RingSurvey } from './ring-survey.js';
import { PAIR_SUMS, type PairJob, type PairSettings, type PairSums, type Strides } from './tally.js';

/** Threads take the places in blocks of this many, or in this many larger blocks. */
const BLOCK = { euclidean: 10_000, geodesic: 20 };
const MOST_BLOCKS = 128;

/** Where neighbours are very many, only some points count theirs: this many steps in all, or for each point. */
const WORK = { total: 2e9, perPoint: 20_000 };
/** At most about this many points count probes, and offsets. */
const PROBING = { euclidean: 12_000, geodesic: 800 };
const DIFFERENCING = 30_000;
/** There is no estimate at a radius where the domain has room for less than this share of the ring. */
const LEAST_SHARE = 0.02;
/** A peak must stand this many standard deviations of white noise above 1. */
const SIGNIFICANT = 5;

function planStrides(
  { faces, crowding }: Pattern,
  rank: number,
  kernel: Gaussian,
  settings: PairSettings,
  probed: boolean,
): Strides {
  const places = faces.length;
  const neighbours = Math.min(places, (ringDensity(rank, kernel.reach) * kernel.reach) / rank / crowding ** rank);
  const work = neighbours * kernel.taps + rank * rayCount(rank);
  const pairs = Math.ceil(work / Math.max(WORK.perPoint, WORK.total / places));
  return {
    pairs,
    probes: probed && settings.correction ? Math.ceil(places / pairs / PROBING[settings.metric]) : 0,
    differences: probed ? Math.ceil(places / pairs / DIFFERENCING) : 0,
  };
}

/** Other threads get a copy of the surface, and need no attribute or texture of the caller's mesh. */
function bareSurface({ source: { positions, indices }, ...surface }: Surface): Surface {
  return { ...surface, source: { positions, indices } };
}

/** Sums the blocks in order. With geodesics, `nearest` is brought up to their distances. */
function sumPairs(job: PairJob, nearest: Float64Array, watch: Watch): PairSums {
  const blocks = runBlocks(PAIR_SUMS, job, job.blocks, {
    onBlock: (done) => tick(watch, 'counting pairs', done / job.blocks),
  });
  let place = 0;
  for (const block of blocks) {
    for (const distance of block.nearest ?? []) {
      if (distance < Infinity) nearest[place] = distance;
      place++;
    }
  }
  return blocks.reduce((total, block) => {
    for (const key of ['sums', 'differences', 'survey'] as const)
      block[key].forEach((value, k) => (total[key][k] += value));
    return total;
  });
}

/** The curves, and what else came of counting the pairs. */
export interface PairResult extends PairCorrelation {
  differential?: RadialProfile;
  /** The number of points whose neighbours were counted. */
  counted: number;
}

/** Counts the pairs of a pattern. With geodesics, `nearest` is brought up to their distances. */
export function correlatePairs(
  pattern: Pattern,
  domain: Domain,
  cells: Cells | undefined,
  nearest: Float64Array,
  settings: PairSettings & Watch,
): PairResult {
  const { metric, sigma, rMax, rings: ringCount, global, correction } = settings;
  const kernel = new Gaussian(sigma, rMax);
  const { r, step } = kernel;
  const probed = cells !== undefined && cells.probes[0].starts.at(-1) !== 0;
  const strides = planStrides(pattern, domain.rank, kernel, settings, probed);
  const blocks = Math.min(MOST_BLOCKS, Math.ceil(pattern.faces.length / BLOCK[metric]));
  const surface = domain instanceof SurfaceDomain ? bareSurface(domain.surface) : undefined;
  const job = { metric, sigma, rMax, rings: ringCount, global, correction, pattern, cells, strides, blocks };
  const { sums, differences, survey } = sumPairs({ ...job, surface, bounds: domain.bounds }, nearest, settings);
  const { c, cc, ce, e, ee } = curveRows(sums);
  const counted = pattern.copies.reduce((sum, copies, i) => (i % strides.pairs === 0 ? sum + copies : sum), 0);
  const { stretch, spread } =
    strides.probes > 0 ? new RingSurvey(kernel).shapes(survey) : { stretch: r.map(() => 1), spread: r.map(() => 0) };
  // The number of whole, flat rings that the points' rings add up to.
  const rings = e.map((sum, k) => (sum * stretch[k] < LEAST_SHARE * counted ? NaN : sum * stretch[k]));
  const [mean, variance] = [kernel.whiteNoise(domain.rank, 1), kernel.whiteNoise(domain.rank, 2)];
  const pcf = c.map((sum, k) => sum / (rings[k] * mean[k]));
  const irregularity = c.map((sum, k) => {
    const level = sum / e[k];
    return Math.max(0, cc[k] - 2 * level * ce[k] + level * level * ee[k] * (1 - spread[k])) / (rings[k] * variance[k]);
  });
  // Each pair counts twice in the noise. Where the shape bends the rings, their correction leaves ripples of its own.
  const doubt = rings.map(
    (count, k) =>
      (SIGNIFICANT * Math.sqrt((2 * variance[k]) / count)) / mean[k] + Math.abs(stretch[k] - 1) + Math.sqrt(spread[k]),
  );
  const shareAt = (radius: number): number => rings[Math.min(r.length - 1, kernel.binOf(radius - step / 2))] / counted;
  return {
    r,
    pcf,
    irregularity,
    ...findLandmarks({ r, pcf, irregularity }, doubt),
    counted,
    ...(probed && { differential: new DifferenceCounter(rMax).profile(differences, shareAt) }),
  };
}
