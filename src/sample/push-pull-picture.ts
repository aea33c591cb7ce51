import { Sites } from '../domain/sites.js';
import { MovingSites } from './moving-sites.js';
import type { Job } from './poisson-disk.js';
import { pushPull, type PushPullTargets } from './push-pull.js';
import { jittered } from './scatter.js';

/** Push-pull in a picture. */
export function pushPullPicture(job: Job, count: number, wanted: Partial<PushPullTargets>, sweeps = 25): Sites {
  const { domain, random, onProgress, signal } = job;
  const sites = Sites.of(domain, jittered(domain, count, random)).sorted();
  const points = new MovingSites(sites, 1.55);
  pushPull(points, { conflict: 0.87, coverage: 0.67, capacity: 0.05, ...wanted, sweeps, random, onProgress, signal });
  return sites;
}
