import { tick } from '../../core/progress.js';
import { Sites } from '../../domain/sites.js';
import { SurfaceDomain } from '../../domain/surface-domain.js';
import { Neighbours } from '../../spatial/neighbours.js';
import type { Sampling } from '../poisson/poisson-disk.js';
import { jittered } from '../scatter.js';

/** Each point backs away from those within this many spacings, by this share of the overlap, in each of so many sweeps. */
const REACH = 1.2;
const GIVE = 0.6;
const SWEEPS = 3;

/** A surface is thin if more than this share of about so many probed points have a neighbour that is turned away. */
const THIN = { share: 0.005, probes: 1000 };

/**
 * Whether the sites lie on a surface of even density that is thick for their spacing. Only there do the shortcuts of
 * push-pull serve: on thin limbs they leave cells less equal.
 */
export function isEvenAndThick(sites: Sites): boolean {
  const { domain, faces, count } = sites;
  if (!(domain instanceof SurfaceDomain && domain.uniform)) return false;
  const [place, found] = [new Float64Array(3), new Neighbours(3)];
  const step = Math.ceil(count / THIN.probes);
  let thin = 0;
  for (let i = 0; i < count; i += step) {
    sites.near(place, sites.read(i, place), REACH * sites.spacing, found);
    if (found.ids.subarray(0, found.count).some((j) => domain.walls.turnedAway(faces[i], faces[j]))) thin += step;
  }
  return thin <= THIN.share * count;
}

function backAway(sites: Sites, i: number, place: Float64Array, found: Neighbours): void {
  const reach = REACH * sites.spacing;
  sites.near(place, sites.read(i, place), reach, found);
  const { offsets, squares } = found;
  let x = 0;
  let y = 0;
  let z = 0;
  for (let k = 0; k < found.count; k++) {
    const push = squares[k] > 0 ? GIVE * (1 - reach / Math.sqrt(squares[k])) : 0;
    x += push * offsets[3 * k];
    y += push * offsets[3 * k + 1];
    z += push * offsets[3 * k + 2];
  }
  sites.move(i, x, y, z);
}

/**
 * Stratified points that have backed away from each other: as good a start as a maximal set, at a fraction of the cost.
 * Undefined where it would press points against a border, leave a small part without any, or the surface is thin.
 */
export function quickStart(sampling: Sampling, count: number): Sites | undefined {
  const { domain, random, fixed } = sampling;
  if (fixed || domain.dim === 2 || !domain.uniform || domain.borderMeasure > 0 || domain.partCount > 1)
    return undefined;
  const sites = Sites.of(domain, jittered(domain, count, random));
  if (!isEvenAndThick(sites)) return undefined;
  const [place, found] = [new Float64Array(3), new Neighbours(3)];
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    tick(sampling, 'spreading', sweep / SWEEPS);
    for (let i = 0; i < count; i++) backAway(sites, i, place, found);
  }
  return sites;
}
