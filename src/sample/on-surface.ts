import type { Watch } from '../core/progress.js';
import { Random } from '../core/random.js';
import type { Places } from '../domain/sites.js';
import { SurfaceDomain } from '../domain/surface-domain.js';
import type { Surface } from '../mesh/surface.js';
import type { SampleMethod } from './methods.js';
import { place } from './place.js';

export interface SurfaceSampling extends Watch {
  method: SampleMethod;
  /** The number of points in all, the fixed ones included. */
  count: number;
  seed: number;
  /** Points that repel the others but do not move. */
  fixed?: Places;
  /** Where the others begin. Any number will do. */
  start?: Places;
}

/** Samples a prepared and sized surface. The places are in working coordinates, with the fixed ones first. */
export function sampleSurface(surface: Surface, { method, count, seed, ...rest }: SurfaceSampling): Places {
  const { positions, faces } = place(
    { ...rest, domain: new SurfaceDomain(surface), random: new Random(seed) },
    method,
    count,
  );
  return { positions, faces };
}
