// Where the points are before the descent.
import type { Watch } from '../../core/progress.js';
import type { Random } from '../../core/random.js';
import type { Domain } from '../../domain/domain.js';
import { Sites, type Places } from '../../domain/sites.js';
import { jittered, scatter } from '../../sample/scatter.js';
import { Neighbours } from '../../spatial/neighbours.js';
import { growLattice, LEAST_WEIGHT, type Regularity } from './lattice.js';
import { clumpiness, LATTICE_PITCH } from '../patterns.js';
import type { Sides } from './sides.js';
import type { Target } from './target.js';

/** No point strays farther than this from its start, in local spacings, which keeps the density as it was laid out. */
export const FREE_LEASH = 1.5;
/** A node of the lattice whose weight is one half may stray this far, in local spacings. */
const HALF_LEASH = 0.3;

/** Where the lattice has such a weight, the gaps that it leaves are filled, from `SPARES` candidates for each point. */
const FRINGE = { least: 0.15, most: 0.7 };
const SPARES = 4;

/** What is to be made. */
export interface Synthesis extends Watch {
  domain: Domain;
  count: number;
  target: Target;
  sides: Sides;
  regularity?: Regularity;
  random: Random;
}

/** The first places of the points, and how far each may go from there. */
export interface Layout {
  sites: Sites;
  /** How far each point may move, in local spacings.  */
  leashes: Float64Array;
}

/** Adds those of the `candidates` that have the most room, until there are `count` sites. */
export function fillGaps(sites: Sites, candidates: Sites, count: number): void {
  const place = new Float64Array(3);
  const found = new Neighbours(3);
  // A prime stride visits each candidate once, in a scattered order.
  const stride = 15_485_863;
  for (let radius = sites.spacing; sites.count < count; radius *= 0.9) {
    for (let i = 0; i < candidates.count && sites.count < count; i++) {
      const face = candidates.read((i * stride) % candidates.count, place);
      if (radius < 0.01 * sites.spacing || sites.conflicts(place, face, radius, found) === 0) sites.add(place, face);
    }
  }
}

/** The `places`, with a lattice in place of those where the plan is regular. */
export function latticeLayout(plan: Omit<Synthesis, 'target'>, places: Places): Layout {
  const { domain, count, regularity } = plan;
  const loose = Sites.of(domain, places);
  const leashes = new Float64Array(count).fill(FREE_LEASH);
  if (!regularity) return { sites: loose, leashes };

  const place = new Float64Array(3);
  const sites = new Sites(domain, count);
  const seeds = new Sites(domain, count);
  for (let i = 0; i < count; i++) {
    const weight = regularity.weightAt(place, loose.read(i, place));
    if (weight > LEAST_WEIGHT) seeds.addFrom(loose, i);
    else if (weight < FRINGE.least) sites.addFrom(loose, i);
  }
  if (seeds.count === 0) return { sites: loose, leashes };
  const lattice = growLattice(seeds, regularity, plan.sides, LATTICE_PITCH * sites.spacing, plan).sorted();
  for (let i = 0; i < lattice.count; i++) {
    const face = lattice.read(i, place);
    const weight = Math.max(LEAST_WEIGHT, regularity.weightAt(place, face));
    leashes[sites.add(place, face)] = (HALF_LEASH * (1 - weight)) / weight;
  }
  // Pockets among the rows get as many points as they have room for, since none could get in or out later.
  const spares = jittered(domain, SPARES * count, plan.random);
  const fringe = new Sites(domain, count);
  spares.faces.forEach((face, i) => {
    for (let axis = 0; axis < 3; axis++) place[axis] = spares.positions[3 * i + axis];
    const weight = regularity.weightAt(place, face);
    if (weight >= FRINGE.least && weight < FRINGE.most) fringe.add(place, face);
  });
  const ample = fringe.count >= 2 * (count - sites.count);
  for (let i = 0; !ample && i < seeds.count; i++) fringe.addFrom(seeds, i);
  fillGaps(sites, fringe, count);
  return { sites, leashes };
}

/**
 * `count` points of the right density. The descent changes nothing much wider than a neighbourhood, so they are
 * stratified unless every pattern is as clumpy at large as white noise. Where the plan is regular they form a lattice.
 */
export function startingLayout(plan: Synthesis): Layout {
  const { domain, count, target, regularity, random } = plan;
  const clumpy = target.curves.every((curve) => clumpiness(curve, target.kernel) > 0.6);
  return latticeLayout(plan, (clumpy && !regularity ? scatter : jittered)(domain, count, random));
}
