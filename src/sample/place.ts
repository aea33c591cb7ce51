// Every method, on any domain.
import { UsageError } from '../core/errors.js';
import type { Domain } from '../domain/domain.js';
import { PictureDensity } from '../domain/picture-density.js';
import { Sites, type Places } from '../domain/sites.js';
import { relaxCentroidal } from './centroidal/centroidal.js';
import { relaxByTransport } from './centroidal/transport.js';
import { optimiseFarthest } from './farthest/farthest-optimise.js';
import { farthestPointSet } from './farthest/farthest-point.js';
import { gridPlaces } from './grid.js';
import type { SampleMethod } from './methods.js';
import {
  maximalByCount,
  MOST_MAXIMAL_DIMENSIONS,
  poissonDisk,
  stepRadius,
  type Sampling,
} from './poisson/poisson-disk.js';
import { pushPullPicture, stratifiedStart } from './push-pull/picture.js';
import { quickStart } from './push-pull/quick-start.js';
import { pushPullSites } from './push-pull/sites.js';
import type { PushPullTargets } from './push-pull/push-pull.js';
import { jittered, scatter, shuffled } from './scatter.js';
import { startingFrom } from './start.js';

/** The settings of single methods. */
export interface Tuning extends Partial<PushPullTargets> {
  /** For `ppo`: the most sweeps spent on one set of targets. Default: 5000, or 16 on a picture. */
  sweeps?: number;
  /** For `capcvt`: the weight of equal areas. With 0 it is `cvt`. Default: 100. */
  lambda?: number;
}

/** The places that a sampler chose, with the radius that they keep if it has one. */
export interface Placed extends Places {
  /** For Poisson-disk sets: no two points compete within this, at the mean density and in working units. */
  radius?: number;
  /** For the optimisers: the points, ready to be measured. */
  sites?: Sites;
}

/** The weight of equal areas in `capcvt`, unless one is given. */
export const DEFAULT_LAMBDA = 100;
/** The most sweeps of push-pull on one set of targets, unless a number is given. */
export const DEFAULT_SWEEPS = 5000;

/** Throws a `UsageError` unless `method` works in the domain. */
export function checkDomain(method: SampleMethod, { dim, rank }: Domain): void {
  if (dim > rank && (method === 'bnot' || method === 'grid')) {
    throw new UsageError(
      `${method} works in a box or on a picture; on a mesh, try ${method === 'bnot' ? 'capcvt' : 'cvt'}`,
    );
  }
  const anywhere = ['pds', 'white', 'jitter', 'grid', ...(rank <= MOST_MAXIMAL_DIMENSIONS ? ['mps'] : [])];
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

/** Moves the sites as `method` does. One that is no optimiser leaves them where they are. */
function optimise(sampling: Sampling, method: SampleMethod, sites: Sites, tuning: Tuning): Placed {
  const { density } = sampling.domain;
  const { lambda = DEFAULT_LAMBDA, sweeps = DEFAULT_SWEEPS, ...targets } = tuning;
  if (method === 'ppo' && sites.fixedCount === 0 && density instanceof PictureDensity)
    sites = pushPullPicture(sampling, density, sites.count, tuning, { places: sites.toPlaces(), hold() {} });
  else if (method === 'ppo') pushPullSites(sampling, sites, targets, sweeps);
  else if (method === 'fpo') optimiseFarthest(sampling, sites);
  else if (method === 'bnot') relaxByTransport(sampling, sites);
  else if (method === 'cvt' || method === 'capcvt') relaxCentroidal(sampling, sites, method === 'cvt' ? 0 : lambda);
  return { ...sites.toPlaces(), sites };
}

/** Exactly `count` places, the sampling's fixed ones first. */
export function place(sampling: Sampling, method: SampleMethod, count: number, tuning: Tuning = {}): Placed {
  const { domain, random, fixed, start } = sampling;
  checkDomain(method, domain);
  const free = count - (fixed?.faces.length ?? 0);
  if (fixed && free <= 0) return fixed;
  if (method === 'white') return withFixed(sampling, shuffled(scatter(domain, free, random), random));
  if (method === 'jitter') return withFixed(sampling, jittered(domain, free, random));
  if (method === 'grid') return withFixed(sampling, gridPlaces(domain, free, random));
  if (start) return optimise(sampling, method, startingFrom(sampling, start, count), tuning);
  if (method === 'fps') return farthestPointSet(sampling, count).toPlaces();
  if (method === 'bnot' || (method === 'ppo' && !fixed && domain.density instanceof PictureDensity))
    return optimise(sampling, method, Sites.of(domain, stratifiedStart(sampling, count)), tuning);
  const quick = method === 'ppo' && quickStart(sampling, count);
  if (quick) return optimise(sampling, method, quick, tuning);
  const { sites, radius } =
    method === 'pds' ? poissonDisk(sampling, count, stepRadius(domain, count)) : maximalByCount(sampling, count);
  if (method === 'pds' || method === 'mps') return { ...shuffled(sites.toPlaces(), random, sites.fixedCount), radius };
  return optimise(sampling, method, sites.sorted(), tuning);
}
