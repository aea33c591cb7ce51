import type { Sites } from '../../domain/sites.js';
import { SurfaceDomain } from '../../domain/surface-domain.js';
import { optimiseFarthest } from '../farthest/farthest-optimise.js';
import { MovingSites } from '../moving-sites.js';
import type { Sampling } from '../poisson/poisson-disk.js';
import { pushPull, USUAL_CAPACITY, type PushPullTargets } from './push-pull.js';
import { isEvenAndThick } from './quick-start.js';
import { warmUp } from './warm-up.js';

/** What is aimed for where the caller sets no target: the first, and after a failure the next. */
const AIMS: readonly PushPullTargets[] = [
  { conflict: 0.9, coverage: 0.635, capacity: USUAL_CAPACITY },
  { conflict: 0.9, coverage: 0.635, capacity: 0.1 },
  { conflict: 0.9, coverage: 0.65, capacity: 0.2 },
  { conflict: 0.87, coverage: 0.67, capacity: 0.3 },
  { conflict: 0.82, coverage: 0.75, capacity: Infinity },
  { conflict: 0.75, coverage: 0.9, capacity: Infinity },
];

const EXACT_CAPACITY = 0.1;

/** Sweeps without progress before an aim is given up: one of the caller's, and one of ours. */
const PATIENCE = { wanted: 100, own: 30, least: 3 };
/** Our own patience falls where a sweep cuts more faces than this, as for few points on a fine and knotty mesh. */
const CHEAP_EFFORT = { perSite: 2, base: 2000 };

/**
 * Runs push-pull on `sites`. Our own aims give way before the targets that are `wanted` do. If those are out of reach
 * they give way too, since an impossible target stirs the points into disorder.
 */
export function pushPullSites(
  sampling: Sampling,
  sites: Sites,
  wanted: Partial<PushPullTargets>,
  sweeps: number,
): void {
  const points = new MovingSites(sites, 1.55);
  const { random, onProgress, signal } = sampling;
  const tried = new Set<string>();
  const run = (targets: PushPullTargets, patience: number, exact: boolean): boolean => {
    points.exact = exact;
    const eager = targets.conflict <= 0.9 && targets.coverage >= 0.63;
    const options = { ...targets, sweeps, patience, eager, kicks: true, thorough: exact, random, onProgress, signal };
    return pushPull(points, { ...options, hasty: !exact }).converged;
  };
  const reach = (targets: PushPullTargets, patience: number, capacity?: number): boolean => {
    const key = JSON.stringify(targets);
    if (tried.has(key)) return false;
    tried.add(key);
    if (!run(targets, patience, false)) return false;
    if (capacity !== undefined) return run(targets, patience, true);
    // Rings misjudge areas at sharp bends. Mend those where that is easy.
    const even =
      targets.capacity <= EXACT_CAPACITY && run({ ...targets, capacity: EXACT_CAPACITY }, PATIENCE.least, true);
    return even || run({ ...targets, capacity: Infinity }, patience, true);
  };
  const { conflict, coverage, capacity } = wanted;
  if ((conflict ?? coverage ?? capacity) !== undefined) {
    if (AIMS.some((aim) => reach({ ...aim, ...wanted }, PATIENCE.wanted, capacity))) return;
  } else if (sites.domain instanceof SurfaceDomain && isEvenAndThick(sites)) {
    warmUp(points, sites.domain.surface.normals, sampling);
  }
  const thrift = Math.min(1, (CHEAP_EFFORT.base + CHEAP_EFFORT.perSite * sites.count) / points.effort);
  const patience = Math.max(PATIENCE.least, thrift * PATIENCE.own);
  for (const aim of AIMS) {
    const eased = {
      conflict: Math.min(aim.conflict, conflict ?? Infinity),
      coverage: Math.max(aim.coverage, coverage ?? 0),
      capacity: Math.max(aim.capacity, capacity ?? 0),
    };
    if (reach(eased, patience)) return;
  }
  // On scraps of surface there is no room to keep off the borders as well as off each other.
  optimiseFarthest(sampling, sites);
}
