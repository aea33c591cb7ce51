// Spacing figures in boxes that are not rectangles, where there are no Voronoi cells to read them from.
import { tick, type Watch } from '../core/progress.js';
import { diagonalOf, type Domain } from '../domain/domain.js';
import type { Pattern } from './pattern.js';
import { nearestAmong, SpaceSearch } from './searches.js';

/** The distance from each place to the nearest other, in local spacings. Infinity if there is none. */
export function nearestInBox(pattern: Pattern, domain: Domain, watch: Watch): Float64Array {
  const { spacings } = pattern;
  const search = new SpaceSearch(pattern, domain.bounds, 2 * pattern.crowding);
  const first = 0.8 * pattern.crowding;
  return spacings.map((spacing, i) => {
    if (i % 1024 === 0) tick(watch, 'nearest neighbours', i / spacings.length);
    let least = Infinity;
    for (let radius = first * spacing; least === Infinity && spacings.length > 1; radius *= 1.3) {
      least = nearestAmong(pattern, i, search.around(i, radius));
    }
    return least;
  });
}

/** The coverage radius is found to within this share. */
const TOLERANCE = 1e-6;
/** The search gives up after looking at this many points, in all and for each point. */
const WORK = { total: 3e7, perPoint: 1000 };

/**
 * The largest distance from any place in the box to a point, in d_max: the box is halved wherever a part of it could
 * still hold a farther place than the farthest found. Undefined if that takes too long, as it does in many dimensions.
 */
export function coverageInBox(pattern: Pattern, domain: Domain, watch: Watch): number | undefined {
  const { patches } = domain;
  const search = new SpaceSearch(pattern, domain.bounds, 2);
  const stride = Math.max(3, domain.dim);
  const centre = new Float64Array(stride);
  const stack = new Float64Array(4096 * patches.stride);
  const budget = WORK.total + WORK.perPoint * pattern.count;
  let rivals = new Float64Array(0);
  let farthest = 0;
  stack.set(patches.roots());
  for (let top = 0, work = 0, turn = 0; top >= 0; top -= patches.stride) {
    if (work > budget) return undefined;
    if (turn++ % 16_384 === 0) tick(watch, 'coverage', work / budget);
    patches.locate(stack, top, centre);
    let radius = Math.max(farthest, 0.5 * pattern.spacing);
    let found = search.near(centre, radius);
    while (found.count === 0) found = search.near(centre, Math.min((radius *= 1.3), 2 * diagonalOf(domain)));
    work += 2 ** Math.min(domain.dim, 8) + found.count;
    if (rivals.length < (stride + 1) * found.count) rivals = new Float64Array(2 * (stride + 1) * found.count).fill(1);
    let nearest = Infinity;
    for (let k = 0; k < found.count; k++) {
      nearest = Math.min(nearest, found.squares[k]);
      for (let axis = 0; axis < stride; axis++)
        rivals[(stride + 1) * k + axis] = centre[axis] + found.offsets[stride * k + axis];
    }
    farthest = Math.max(farthest, Math.sqrt(nearest));
    if (patches.leastReach(stack, top, rivals, found.count) <= (farthest * (1 + TOLERANCE)) ** 2) continue;
    patches.halve(stack, top, 1, stack, top + patches.stride);
    patches.halve(stack, top, 0, stack, top + 2 * patches.stride);
    stack.copyWithin(top, top + 2 * patches.stride, top + 3 * patches.stride);
    top += 2 * patches.stride;
  }
  return farthest / pattern.spacing;
}
