// The smooth intensity of a point set: a kernel sum over the points, over the same sum for an even cover of the domain,
// which corrects for borders.
import { tick, type Watch } from '../../core/progress.js';
import type { Random } from '../../core/random.js';
import { Sites } from '../../domain/sites.js';
import { place as placePoints } from '../../sample/place.js';
import { jittered } from '../../sample/scatter.js';
import { Neighbours } from '../../spatial/neighbours.js';
import { UNIT_INTENSITY } from '../kernel.js';
import { biweight } from '../neighbourhoods.js';
import { toMap, type SmoothMap } from '../smooth-map.js';

/** The radii, in d_max, among which "auto" chooses. */
const RADII = [48, 32, 20, 14, 9, 6, 4];
/** A radius is scored by how well it foretells this many of the points, each from the others. */
const TRIALS = 2000;
/** In a second score, neighbours count only in full from this many d_max on, since smaller clumps are correlation. */
const BLIND = 2.5;
/** The cover has this many points under the kernel, and the map this many nodes. */
const PER_KERNEL = { cover: 200, nodes: 25 };
/** This many points of an even density are added under every kernel, so that no estimate is 0. */
const PRIOR = 0.25;
/** Where the density is above this, the map has more nodes. */
const CROWDED = 2;

class Estimator {
  private readonly cover: Sites;
  private readonly found = new Neighbours(3);
  /** The number of kernels that would tile the domain, or 1. */
  readonly tiles: number;

  constructor(
    private readonly sites: Sites,
    private readonly radius: number,
    random: Random,
  ) {
    this.tiles = Math.max(1, sites.count / (Math.PI * UNIT_INTENSITY * radius * radius));
    const count = Math.max(2000, Math.ceil(PER_KERNEL.cover * this.tiles));
    this.cover = new Sites(sites.domain, count, 0.3 * radius * sites.spacing);
    const places = jittered(sites.domain, count, random);
    for (let i = 0; i < count; i++) this.cover.addFrom(places, i);
  }

  /** The density over its mean. Where that is above 1, the kernel narrows with the spacing. */
  at(place: Float64Array): number {
    const pilot = this.ratios(place, this.radius, 0)[0];
    return pilot > 1 ? this.ratios(place, this.radius / Math.sqrt(pilot), 0)[0] : pilot;
  }

  /** Two densities at one of the points: by all the others, and by those that are not close. */
  foretell(place: Float64Array): number[] {
    return this.ratios(place, this.radius, 1);
  }

  private ratios(place: Float64Array, radius: number, own: number): number[] {
    const share = this.sites.count / this.cover.count;
    const [seen, seenFar] = this.sums(this.sites, place, radius);
    const [even, evenFar] = this.sums(this.cover, place, radius);
    return [(seen - own + PRIOR) / (share * even + PRIOR), (seenFar + PRIOR) / (share * evenFar + PRIOR)];
  }

  private sums({ grid }: Sites, place: Float64Array, radius: number): number[] {
    const { found } = this;
    const { spacing } = this.sites;
    grid.gather(place, radius * spacing, found);
    let all = 0;
    let far = 0;
    for (let k = 0; k < found.count; k++) {
      const square = found.squares[k] / (spacing * spacing);
      const weight = biweight(square / (radius * radius));
      all += weight;
      far += weight * (1 - biweight(square / (BLIND * BLIND)));
    }
    return [all, far];
  }
}

const meanOf = (values: Float64Array): number => values.reduce((a, b) => a + b) / values.length;

/** A kernel any wider than this, in d_max, sees the whole domain from everywhere. */
const widestUseful = ({ count }: Sites): number => 0.7 * Math.sqrt(count);

/** The log likelihood of some of the points, each foretold from the rest, by the less kind of the two scores. */
function scoresOf(sites: Sites, estimator: Estimator, trials: number): Float64Array {
  const place = new Float64Array(3);
  const [all, far] = [new Float64Array(trials), new Float64Array(trials)];
  for (let trial = 0; trial < trials; trial++) {
    sites.read(Math.floor((trial * sites.count) / trials), place);
    [all[trial], far[trial]] = estimator.foretell(place).map(Math.log);
  }
  return meanOf(all) < meanOf(far) ? all : far;
}

/** The widest kernel that foretells the points about as well as the best does; Infinity if an even density does. */
function chooseRadius(sites: Sites, random: Random, watch: Watch): number {
  const trials = Math.min(TRIALS, sites.count);
  const candidates = [{ radius: Infinity, scores: new Float64Array(trials) as Float64Array }];
  RADII.forEach((radius, k) => {
    if (radius > widestUseful(sites)) return;
    tick(watch, 'estimating the intensity', k / RADII.length);
    candidates.push({ radius, scores: scoresOf(sites, new Estimator(sites, radius, random), trials) });
  });
  const best = candidates.reduce((a, b) => (meanOf(b.scores) > meanOf(a.scores) ? b : a));
  const asGood = candidates.find(({ scores }) => {
    const losses = scores.map((score, trial) => best.scores[trial] - score);
    return meanOf(losses) <= 0.001 + 2 * Math.sqrt(meanOf(losses.map((loss) => loss * loss)) / trials);
  });
  return (asGood ?? best).radius;
}

/** The density of `sites`, whose domain is uniform, over its mean; and the radius of the kernel, or null if it is even. */
export function estimateIntensity(
  sites: Sites,
  smoothness: number | 'auto' | 'uniform',
  random: Random,
  watch: Watch,
): { intensity: SmoothMap; smoothness: number | null } {
  const { domain } = sites;
  const radius =
    smoothness === 'auto' ? chooseRadius(sites, random, watch) : smoothness === 'uniform' ? Infinity : smoothness;
  if (radius > 2 * widestUseful(sites)) {
    return { intensity: toMap(domain, sites.positions, Float64Array.of(1), 1), smoothness: null };
  }
  const estimator = new Estimator(sites, radius, random);
  const nodeCount = Math.max(100, Math.ceil(PER_KERNEL.nodes * estimator.tiles));
  const nodes = Sites.of(domain, placePoints({ ...watch, domain, random }, 'mps', nodeCount));
  const place = new Float64Array(3);
  const values = Array.from({ length: nodeCount }, (_, k) => estimator.at(nodes.positions.subarray(3 * k)));
  const mean = values.reduce((a, b) => a + b) / nodeCount;
  for (let i = 0; i < sites.count; i += Math.ceil(sites.count / nodeCount)) {
    const face = sites.read(i, place);
    const value = estimator.at(place);
    if (value > CROWDED) values[nodes.add(place, face)] = value;
  }
  return {
    intensity: toMap(
      domain,
      nodes.positions,
      Float64Array.from(values, (value) => value / mean),
      1,
    ),
    smoothness: radius,
  };
}
