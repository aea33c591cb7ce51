// From one frame of a sequence to the next, points stay where nothing has changed, so that they do not flicker.
import { Sites } from '../../domain/sites.js';
import { Neighbours } from '../../spatial/neighbours.js';
import { fillGaps, FREE_LEASH, type Layout } from './start.js';

/** A new point is left out if an old one is within this many local spacings. */
const CLASH = 0.5;
/** Old points within this many spacings of a point that came or went may move, at most by `LEASH` spacings. */
const RIPPLE = { reach: 2, leash: 0.5 };

/**
 * The points of `previous`, except where `hasChanged`: there those of `fresh`. To keep the count, old points are then
 * dropped or new ones added, evenly over the domain. Both layouts are in one rectangle, and have the same count.
 * `allowed` has the leashes for this frame alone.
 */
export function carryOver(
  previous: Layout,
  fresh: Layout,
  hasChanged: (place: Float64Array) => boolean,
): Layout & { allowed: Float64Array } {
  const { domain, count } = fresh.sites;
  const place = new Float64Array(3);
  const found = new Neighbours(3);
  const kept = new Sites(domain, count);
  const keptLeashes: number[] = [];
  for (let i = 0; i < count; i++) {
    previous.sites.read(i, place);
    if (!hasChanged(place) && domain.densityAt(place, 0) > 0) keptLeashes[kept.add(place, 0)] = previous.leashes[i];
  }

  const sites = new Sites(domain, count);
  const leashes = new Float64Array(count).fill(FREE_LEASH);
  for (let i = 0; i < count; i++) {
    fresh.sites.read(i, place);
    if (hasChanged(place) && kept.conflicts(place, 0, CLASH * kept.spacing, found) === 0)
      leashes[sites.add(place, 0)] = fresh.leashes[i];
  }
  const stirs = Sites.of(domain, sites.toPlaces(), 0, count);
  const firstOld = sites.count;
  const surplus = Math.max(0, sites.count + kept.count - count);
  for (let i = 0; i < kept.count; i++) {
    kept.read(i, place);
    if (Math.floor(((i + 1) * surplus) / kept.count) > Math.floor((i * surplus) / kept.count)) stirs.add(place, 0);
    else leashes[sites.add(place, 0)] = keptLeashes[i];
  }
  const endOfOld = sites.count;
  fillGaps(sites, fresh.sites, count);
  for (let i = endOfOld; i < count; i++) stirs.addFrom(sites, i);

  const allowed = leashes.slice();
  for (let i = firstOld; i < endOfOld; i++) {
    const stirred = stirs.conflicts(place, sites.read(i, place), RIPPLE.reach * sites.spacing, found) > 0;
    allowed[i] = stirred ? Math.min(leashes[i], RIPPLE.leash) : 0;
  }
  return { sites, leashes, allowed };
}
