// Poisson-disk sampling by dart throwing. Every dart is uniform over all that is still free, so there is no bias.
import { tick, type Watch } from '../../core/progress.js';
import type { Random } from '../../core/random.js';
import { ballVolume, diagonalOf, type Domain } from '../../domain/domain.js';
import { Sites, type Places } from '../../domain/sites.js';
import { throwDarts } from './darts.js';
import { FlatGaps } from './flat-gaps.js';
import { FreePixels } from './free-pixels.js';
import type { Gaps } from './gaps.js';
import { PatchGaps } from './patch-gaps.js';
import { randomOrder, scatter } from '../scatter.js';
import { topUp } from './top-up.js';

/** What a sampler works with. */
export interface Sampling extends Watch {
  domain: Domain;
  random: Random;
  /** Points that are there already. They come first in the result, count towards its size, and never move. */
  fixed?: Places;
  /** Where the other points begin, in place of a Poisson-disk set. */
  start?: Places;
}

/** Sites no two of which compete within `radius`, taken at the mean density. */
export interface Disks {
  sites: Sites;
  radius: number;
}

/** The share of space that randomly added balls fill when no more fit, from dimension 1 on. */
const SATURATION = [0.7476, 0.5471, 0.3841, 0.2601, 0.1708];
/** The most dimensions in which maximal sets are made. */
export const MOST_MAXIMAL_DIMENSIONS = SATURATION.length;
/** Points crowd against a border as if the domain reached this many radii beyond it. */
const BORDER_GAIN = 0.27;

/** Darts to the squared radius in each round over the free pixels of a rectangle. */
const PIXEL_RATES = [0.5, 1.2, 3, 9, 30];

/** A disk this wide covers the domain, even where it is densest. A wider one changes nothing. */
export const widestRadius = (domain: Domain): number => (domain.uniform ? 1.001 : 30) * diagonalOf(domain);

/** No sites but the fixed ones, with room for `expected`. */
export function startingSites({ domain, fixed }: Sampling, expected: number): Sites {
  return fixed ? Sites.of(domain, fixed, fixed.faces.length, expected) : new Sites(domain, expected);
}

/** About how many points a maximal set of this radius has. */
export function maximalCount({ rank, measure, borderMeasure }: Domain, radius: number): number {
  const room = measure + Math.min(BORDER_GAIN * radius * borderMeasure, measure);
  return (SATURATION[rank - 1] * room) / (ballVolume(rank) * (radius / 2) ** rank);
}

function maximalRadius(domain: Domain, count: number): number {
  let radius = domain.measure ** (1 / domain.rank);
  for (let step = 0; step < 12; step++) radius *= (maximalCount(domain, radius) / count) ** (1 / domain.rank);
  return radius;
}

/** Throws the darts that need no exact gaps. Returns those gaps, and the size of the first to be sought, in radii. */
function open(
  { domain, random }: Sampling,
  sites: Sites,
  radius: number,
  expected: number,
  floor: number,
): [Gaps, number] {
  const { dim, rank, uniform, density, bounds } = domain;
  if (dim === 2 && uniform && Math.min(...bounds.size) > 4 * radius) {
    const pixels = new FreePixels(sites, floor);
    for (const rate of PIXEL_RATES) throwDarts(sites, pixels.darts(rate, random), radius, random);
    return [new FlatGaps(sites, random, radius, floor, pixels.patches()), 0.14];
  }
  // On an even surface, most darts of a second batch are turned away without a search.
  const batches = rank === 2 && uniform ? [1, 4] : [1.5];
  for (const share of batches) throwDarts(sites, scatter(domain, Math.ceil(share * expected), random), radius, random);
  const gaps = new (rank === 2 && !density ? FlatGaps : PatchGaps)(sites, random, radius, floor);
  return [gaps, batches.length > 1 ? 0.4 : 0.65];
}

/** Throws darts into ever finer gaps until none is left. */
function saturate(sampling: Sampling, sites: Sites, radius: number, expected: number, floor = radius): Gaps {
  const { domain, random } = sampling;
  const [gaps, firstGrain] = open(sampling, sites, radius, expected, floor);
  const shrink = 4 ** (-1 / Math.max(2, domain.rank));
  for (let grain = firstGrain; gaps.open.length > 0; grain *= shrink) {
    tick(sampling, 'throwing darts', Math.min(1, sites.count / expected) ** 4);
    throwDarts(sites, gaps.refine(grain), radius, random);
  }
  return gaps;
}

/** A maximal Poisson-disk set: no two points within `radius`, and no place farther than that from a point. */
export function maximalByRadius(sampling: Sampling, radius: number): Disks {
  const expected = Math.ceil(maximalCount(sampling.domain, radius));
  const sites = startingSites(sampling, expected);
  saturate(sampling, sites, radius, expected);
  return { sites, radius };
}

/**
 * A maximal Poisson-disk set of exactly `count` points: saturated at a radius a little too large, then topped up.
 * It cannot be maximal if the domain has more parts than that; then some go without.
 */
export function maximalByCount(sampling: Sampling, count: number): Disks {
  const { domain } = sampling;
  // The count is foreseen best in an even rectangle.
  const doubt = domain.dim === 2 && domain.uniform && !sampling.fixed ? 0.001 : 0.004;
  const margin = Math.min(0.3, doubt + 0.5 / Math.sqrt(count));
  const slack = 2 * margin + 3 * doubt;
  // A shortfall is made up from places that were nearly gaps, of which two dimensions have few.
  const depth = slack / (domain.rank === 2 ? 1.6 : domain.rank + 1);
  const aim = (1 - margin) * count;
  const largest = widestRadius(domain);
  let radius = Math.min(largest, maximalRadius(domain, aim));
  for (let attempt = 0; ; attempt++) {
    const sites = startingSites(sampling, count);
    const floor = radius * (1 - depth);
    const { nearMisses } = saturate(sampling, sites, radius, count, floor);
    const tooFew = sites.count < (1 - slack) * count && attempt < 6;
    if (sites.count <= count && !tooFew) {
      return { sites, radius: topUp(sites, count, { radius, floor, pool: nearMisses }, sampling) };
    }
    if (sites.count > count && radius === largest) {
      const fewer = startingSites(sampling, count);
      for (const i of randomOrder(sites.count, sampling.random))
        if (i >= sites.fixedCount && fewer.count < count) fewer.addFrom(sites, i);
      return { sites: fewer, radius };
    }
    // Where the count hardly answers to the radius (many small parts, many fixed points), steps must grow.
    const power = (tooFew ? 1 : 1.5 ** Math.max(0, attempt - 1)) / domain.rank;
    radius = Math.min(largest, radius * (sites.count / aim) ** power);
  }
}

/** Points times disk volume per measure, for the largest count whose pair correlation can be a step. */
const stepBound = ({ rank, measure }: Domain): number => measure / ballVolume(rank);

/** The most points that a step of this radius allows (Kailkhura et al. 2016, proposition 1). */
export const stepCount = (domain: Domain, radius: number): number => stepBound(domain) / radius ** domain.rank;

/** The largest radius of a step for this count (proposition 2). */
export const stepRadius = (domain: Domain, count: number): number => (stepBound(domain) / count) ** (1 / domain.rank);

/** Throws darts until there are `count` points. Where they do not fit, as on very thin shapes, the radius gives way. */
export function poissonDisk(sampling: Sampling, count: number, radius: number): Disks {
  const sites = startingSites(sampling, count);
  for (let round = 1; sites.count < count; round++) {
    throwDarts(sites, scatter(sampling.domain, count + 64, sampling.random), radius, sampling.random, count);
    tick(sampling, 'throwing darts', sites.count / count);
    if (round >= 20 && sites.count < count) radius *= 0.9;
  }
  return { sites, radius };
}
