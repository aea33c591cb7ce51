import type { Sites } from '../domain/sites.js';
import { MovingSites } from './moving-sites.js';
import type { Job } from './poisson-disk.js';
import { pushPull, USUAL_CAPACITY, type PushPullTargets } from './push-pull.js';

/** What is aimed for where the caller sets no target: the first, and after a failure the next. */
const AIMS: readonly PushPullTargets[] = [
  { conflict: 0.9, coverage: 0.635, capacity: USUAL_CAPACITY },
  { conflict: 0.9, coverage: 0.635, capacity: 0.1 },
  { conflict: 0.87, coverage: 0.67, capacity: 0.15 },
  { conflict: 0.82, coverage: 0.75, capacity: 0.3 },
  { conflict: 0.75, coverage: 0.9, capacity: Infinity },
  { conflict: 0.65, coverage: Infinity, capacity: Infinity },
];

/** Runs push-pull on `sites`. Targets that are `wanted` are kept to throughout; the others give way if need be. */
export function pushPullSites(job: Job, sites: Sites, wanted: Partial<PushPullTargets>, sweeps: number): void {
  const points = new MovingSites(sites, 1.55);
  const { random, onProgress, signal } = job;
  const run = (targets: PushPullTargets, patience: number): boolean => {
    const result = pushPull(points, { ...targets, sweeps, patience, random, onProgress, signal });
    return result.converged;
  };
  for (const aim of AIMS) {
    const targets = { ...aim, ...wanted };
    points.exact = false;
    if (!run(targets, 100)) continue;
    points.exact = true;
    if (run({ ...targets, capacity: wanted.capacity ?? Infinity }, 100)) return;
  }
}
