import FlatQueue from 'flatqueue';
import { DataError } from '../../core/errors.js';
import { tick, type Watch } from '../../core/progress.js';
import type { Sites } from '../../domain/sites.js';
import { Clearances, PatchList } from './clearance.js';

/** A place is taken once it is pinned down to this share of its clearance; the last few, which set the spacing, finer. */
const TOLERANCE = 1e-3;
const LAST_TOLERANCE = 1e-11;
const LAST_FEW = 8;
const ROUNDING = 1e-12;
/** The tolerance grows by this factor with each patch opened, so that a search along a level ridge ends. */
const LOOSENING = 1.0002;

/** Finds the place of largest clearance in any dimension, by branch and bound over patches. */
class FarthestSearch {
  private readonly queue = new FlatQueue<number>();
  private readonly clearances: Clearances;
  private readonly halves: Float64Array;
  private readonly free: number[] = [];
  /** The first bounds are rough, so this many patches are opened before any loosening. */
  private grace: number;

  /** Every place with a clearance of `floor` or more must lie in `pool`. */
  constructor(
    private readonly sites: Sites,
    private readonly pool: PatchList,
    private readonly floor: number,
  ) {
    this.clearances = new Clearances(sites);
    this.grace = 30 * pool.count;
    this.halves = new Float64Array(2 * pool.stride);
    for (let slot = 0; slot < pool.count; slot++) this.queue.push(slot, -pool.bounds[slot]);
  }

  /** Adds a site at the farthest place, and returns its clearance; NaN if none reaches the floor. */
  addSite(tolerance: number): number {
    const { queue, pool, clearances, halves, sites, free } = this;
    const { patches } = sites.domain;
    const { stride } = pool;
    for (let slot = queue.pop(); slot !== undefined; slot = queue.pop()) {
      if (this.grace > 0) this.grace--;
      else tolerance *= LOOSENING;
      const at = stride * slot;
      const face = patches.faceOf(pool.data, at);
      const radius = pool.data[at];
      const promised = pool.bounds[slot];
      free.push(slot);
      if (sites.domain.density && patches.mass(pool.data, at) === 0) continue;
      clearances.focus(pool.data, at, promised);
      if (radius < Math.max(tolerance * promised * clearances.size, clearances.leastRadius)) {
        const bound = clearances.bound(pool.data, at);
        if (bound < promised) this.offer(pool.data, at, bound);
        else if (sites.domain.densityAt(clearances.centre, face) > 0) {
          const clearance = Math.min(promised, clearances.at(clearances.centre));
          sites.add(clearances.centre, face);
          return clearance * (1 - ROUNDING);
        }
        continue;
      }
      patches.halve(pool.data, at, 0, halves, 0);
      patches.halve(pool.data, at, 1, halves, stride);
      for (let half = 0; half < 2 * stride; half += stride) {
        this.offer(halves, half, Math.min(promised, clearances.bound(halves, half)));
      }
    }
    return NaN;
  }

  private offer(data: Float64Array, at: number, bound: number): void {
    if (bound >= this.floor) this.queue.push(this.pool.store(data, at, bound, this.free.pop()), -bound);
  }
}

/**
 * Adds farthest points to a set that is maximal at `radius`, until it has `count`. That keeps its coverage at or below
 * its least spacing (Eldar et al. 1997, theorem 4.2), so the set stays maximal; the radius at which it is so is
 * returned. `pool` holds every place with a clearance of `floor` or more, and is used up.
 */
export function topUp(
  sites: Sites,
  count: number,
  { radius, floor, pool }: { radius: number; floor: number; pool: PatchList },
  watch: Watch,
): number {
  const search = new FarthestSearch(sites, pool, floor);
  const missing = count - sites.count;
  while (sites.count < count) {
    const left = count - sites.count;
    const clearance = search.addSite(left <= LAST_FEW ? LAST_TOLERANCE : Math.min(TOLERANCE, (0.05 * left) / count));
    if (Number.isNaN(clearance)) {
      if (floor === 0) throw new DataError(`the domain has no room for ${count} points`);
      const roots = sites.domain.patches.roots();
      const everywhere = new PatchList(pool.stride, 1024);
      for (let at = 0; at < roots.length; at += pool.stride) everywhere.store(roots, at, floor);
      const lower = floor > 1e-6 * sites.spacing ? 0.8 * floor : 0;
      return topUp(sites, count, { radius, floor: lower, pool: everywhere }, watch);
    }
    radius = Math.min(radius, clearance);
    if (left % 256 === 0) tick(watch, 'topping up', 1 - left / missing);
  }
  return radius;
}
