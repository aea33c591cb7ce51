// Every method, on any domain.
import { UsageError } from '../core/errors.js';
import { PictureDensity } from '../domain/picture-density.js';
import type { Places, Sites } from '../domain/sites.js';
import { relaxCentroidal } from './centroidal/centroidal.js';
import { optimiseFarthest } from './farthest/farthest-optimise.js';
import { farthestPointSet } from './farthest/farthest-point.js';
import type { SampleMethod } from './methods.js';
import {
  maximalByCount,
  MOST_MAXIMAL_DIMENSIONS,
  poissonDisk,
  stepRadius,
  type Sampling,
} from './poisson/poisson-disk.js';
import { pushPullPicture } from './push-pull/picture.js';
import { pushPullSites } from './push-pull/sites.js';
import type { PushPullTargets } from './push-pull/push-pull.js';
import { jittered, scatter, shuffled } from './scatter.js';

/** The settings of single methods. */
export interface Tuning extends Partial<PushPullTargets> {
  sweeps?: number;
  lambda?: number;
}

export interface Placed extends Places {
  /** For Poisson-disk sets: no two points compete within this, at the mean density and in working units. */
  radius?: number;
  /** For the optimisers: the points, ready to be measured. */
  sites?: Sites;
}

export const DEFAULT_LAMBDA = 100;
export const DEFAULT_SWEEPS = 5000;

/** Throws a `UsageError` unless `method` works in `rank` dimensions. */
export function checkRank(method: SampleMethod, rank: number): void {
  const anywhere = ['pds', 'white', 'jitter', ...(rank <= MOST_MAXIMAL_DIMENSIONS ? ['mps'] : [])];
  if (rank === 2 || anywhere.includes(method)) return;
  throw new UsageError(`${method} does not work in ${rank} dimensions; there the methods are ${anywhere.join(', ')}`);
}

function withFixed({ fixed }: Sampling, { positions, faces }: Places): Places {
  if (!fixed) return { positions, faces };
  return {
    positions: Float64Array.from([...fixed.positions, ...positions]),
    faces: Int32Array.from([...fixed.faces, ...faces]),
  };
}

/** Exactly `count` places, the sampling's fixed ones first. */
export function place(sampling: Sampling, method: SampleMethod, count: number, tuning: Tuning = {}): Placed {
  const { domain, random, fixed } = sampling;
  checkRank(method, domain.rank);
  const free = count - (fixed?.faces.length ?? 0);
  if (fixed && free <= 0) return fixed;
  if (method === 'white') return withFixed(sampling, shuffled(scatter(domain, free, random), random));
  if (method === 'jitter') return withFixed(sampling, jittered(domain, free, random));
  if (method === 'ppo' && !fixed && domain.density instanceof PictureDensity) {
    const sites = pushPullPicture(sampling, domain.density, count, tuning);
    return { ...sites.toPlaces(), sites };
  }
  if (method === 'fps') return farthestPointSet(sampling, count).toPlaces();
  const disks =
    method === 'pds' ? poissonDisk(sampling, count, stepRadius(domain, count)) : maximalByCount(sampling, count);
  if (method === 'pds' || method === 'mps')
    return { ...shuffled(disks.sites.toPlaces(), random, disks.sites.fixedCount), radius: disks.radius };
  const sites = disks.sites.sorted();
  const { lambda = DEFAULT_LAMBDA, sweeps = DEFAULT_SWEEPS, ...targets } = tuning;
  if (method === 'ppo') pushPullSites(sampling, sites, targets, sweeps);
  else if (method === 'fpo') optimiseFarthest(sampling, sites);
  else relaxCentroidal(sampling, sites, method === 'cvt' ? 0 : lambda);
  return { ...sites.toPlaces(), sites };
}
