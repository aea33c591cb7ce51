// Where the points are before the descent.
import type { Watch } from '../core/progress.js';
import type { Random } from '../core/random.js';
import type { Domain } from '../domain/domain.js';
import { Sites } from '../domain/sites.js';
import { jittered, scatter } from '../sample/scatter.js';
import { Neighbours } from '../spatial/neighbours.js';
import { growLattice, LEAST_WEIGHT, type Regularity } from './lattice.js';
import { clumpiness, LATTICE_PITCH } from './patterns.js';
import type { Sides } from './sides.js';
import type { Target } from './target.js';

/** No point strays farther than this from its start, in local spacings, which keeps the density as it was laid out. */
export const FREE_LEASH = 1.5;
/** A node of the lattice whose weight is one half may stray this far, in local spacings. */
const HALF_LEASH = 0.3;

/** What is to be made. */
export interface Plan extends Watch {
  domain: Domain;
  count: number;
  target: Target;
  sides: Sides;
  regularity?: Regularity;
  random: Random;
}

export interface Layout {
  sites: Sites;
  /** How far each point may move, in local spacings.  */
  leashes: Float64Array;
}

/** Adds those of the `candidates` that have the most room, until there are `count` sites. */
export function fillGaps(sites: Sites, candidates: Sites, count: number): void {
  const place = new Float64Array(3);
  const found = new Neighbours(3);
  for (let radius = sites.spacing; sites.count < count; radius *= 0.9) {
    for (let i = 0; i < candidates.count && sites.count < count; i++) {
      const face = candidates.read(i, place);
      if (radius < 0.01 * sites.spacing || sites.conflicts(place, face, radius, found) === 0) sites.add(place, face);
    }
  }
}

/**
 * `count` points of the right density. The descent changes nothing much wider than a neighbourhood, so they are
 * stratified unless every pattern is as clumpy at large as white noise. Where the plan is regular they form a lattice.
 */
export function startingLayout(plan: Plan): Layout {
  const { domain, count, target, regularity, random } = plan;
  const clumpy = target.curves.every((curve) => clumpiness(curve, target.kernel) > 0.6);
  const loose = Sites.of(domain, (clumpy && !regularity ? scatter : jittered)(domain, count, random));
  const leashes = new Float64Array(count).fill(FREE_LEASH);
  if (!regularity) return { sites: loose, leashes };

  const place = new Float64Array(3);
  const sites = new Sites(domain, count);
  const seeds = new Sites(domain, count);
  for (let i = 0; i < count; i++) {
    (regularity.weightAt(place, loose.read(i, place)) > LEAST_WEIGHT ? seeds : sites).addFrom(loose, i);
  }
  if (seeds.count === 0) return { sites, leashes };
  const lattice = growLattice(seeds, regularity, plan.sides, LATTICE_PITCH * sites.spacing, plan).sorted();
  for (let i = 0; i < lattice.count; i++) {
    const face = lattice.read(i, place);
    const weight = Math.max(LEAST_WEIGHT, regularity.weightAt(place, face));
    leashes[sites.add(place, face)] = (HALF_LEASH * (1 - weight)) / weight;
  }
  fillGaps(sites, seeds, count);
  return { sites, leashes };
}
