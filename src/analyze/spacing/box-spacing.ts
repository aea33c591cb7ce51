// Spacing figures in boxes that are not rectangles, where there are no Voronoi cells to read them from.
import { grown, List } from '../../core/arrays.js';
import { tick, type Watch } from '../../core/progress.js';
import type { Domain } from '../../domain/domain.js';
import type { Pattern } from '../pattern.js';
import { nearestAmong, SpaceSearch } from '../pair-correlation/searches.js';

/** The distance from each place to the nearest other, in local spacings. Infinity if there is none. */
export function nearestInBox(pattern: Pattern, domain: Domain, watch: Watch): Float64Array {
  const { spacings } = pattern;
  const search = new SpaceSearch(pattern, domain.bounds, 2 * pattern.crowding);
  const first = 0.8 * pattern.crowding;
  return spacings.map((_, i) => {
    if (i % 1024 === 0) tick(watch, 'nearest neighbours', i / spacings.length);
    let least = Infinity;
    for (let reach = first; least === Infinity && spacings.length > 1; reach *= 1.3) {
      least = nearestAmong(pattern, i, search.around(i, reach));
    }
    return least;
  });
}

/** The coverage radius is bracketed ever more tightly, down to this share. */
const TOLERANCE = { first: 0.2, last: 1e-7 };
/** The search gives up after about this many steps, in all and for each point. It is not tried in more dimensions. */
const WORK = { total: 3e7, perPoint: 1000, dimensions: 5 };

/** Looks for the place in a box that is farthest from all points, among patches of the box. */
class GapSearch {
  /** The greatest distance met so far, and the steps spent. */
  farthest = 0;
  work = 0;
  private readonly search: SpaceSearch;
  private readonly centre: Float64Array;
  /** The points near the centre, as `Patches.leastReach` takes them. */
  private rivals = new Float64Array(0);

  constructor(
    private readonly pattern: Pattern,
    private readonly domain: Domain,
  ) {
    this.search = new SpaceSearch(pattern, domain.bounds, 2);
    this.centre = new Float64Array(Math.max(3, domain.dim));
  }

  /** Measures the centre of the patch at `data[at]`, and returns a distance that no place in it passes. */
  bound(data: Float64Array, at: number): number {
    const { centre, search, domain } = this;
    const stride = centre.length;
    domain.patches.locate(data, at, centre);
    let radius = Math.max(this.farthest, 0.5 * this.pattern.spacing);
    let found = search.near(centre, radius);
    while (found.count === 0) found = search.near(centre, (radius *= 1.3));
    this.work += 3 ** domain.dim / 2 + found.count;
    const rivals = (this.rivals = grown(this.rivals, (stride + 1) * found.count));
    let nearest = Infinity;
    for (let k = 0; k < found.count; k++) {
      nearest = Math.min(nearest, found.squares[k]);
      for (let axis = 0; axis < stride; axis++)
        rivals[(stride + 1) * k + axis] = centre[axis] + found.offsets[stride * k + axis];
      rivals[(stride + 1) * k + stride] = 1;
    }
    this.farthest = Math.max(this.farthest, Math.sqrt(nearest));
    return Math.sqrt(domain.patches.leastReach(data, at, rivals, found.count));
  }
}

/**
 * The largest distance from any place in the box to a point, in d_max: the box is halved wherever a part of it could
 * still hold a farther place than the farthest found. Undefined if that takes too long, as it does in many dimensions.
 */
export function coverageInBox(pattern: Pattern, domain: Domain, watch: Watch): number | undefined {
  if (domain.dim > WORK.dimensions) return undefined;
  const { patches } = domain;
  const { stride } = patches;
  const gaps = new GapSearch(pattern, domain);
  const budget = WORK.total + WORK.perPoint * pattern.count;
  let stack = patches.roots();
  for (let tolerance = TOLERANCE.first, turn = 0; tolerance > TOLERANCE.last; tolerance /= 4) {
    const undecided = new List(new Float64Array(0));
    for (let top = stack.length - stride; top >= 0; top -= stride) {
      if (gaps.work > budget) return undefined;
      if (turn++ % 16_384 === 0) tick(watch, 'coverage', gaps.work / budget);
      const bound = gaps.bound(stack, top);
      if (bound > gaps.farthest * (1 + tolerance)) {
        stack = grown(stack, top + 3 * stride);
        patches.halve(stack, top, 1, stack, top + stride);
        patches.halve(stack, top, 0, stack, top + 2 * stride);
        stack.copyWithin(top, top + 2 * stride, top + 3 * stride);
        top += 2 * stride;
      } else if (bound > gaps.farthest) for (let k = 0; k < stride; k++) undecided.push(stack[top + k]);
    }
    stack = undecided.toArray();
  }
  return gaps.farthest / pattern.spacing;
}
