import { naming } from '../core/errors.js';
import type { Watch } from '../core/progress.js';
import { Random } from '../core/random.js';
import { locatePoints } from '../domain/locate.js';
import type { Places } from '../domain/sites.js';
import { SurfaceDomain } from '../domain/surface-domain.js';
import type { PointSet } from '../mesh/mesh.js';
import type { Surface } from '../mesh/surface.js';
import type { SampleMethod } from './methods.js';
import { place } from './place.js';

/** What a sampler is asked for on a surface that is already prepared. */
export interface SurfaceSampling extends Watch {
  method: SampleMethod;
  /** The number of points in all, the fixed ones included. */
  count: number;
  seed: number;
  /** Points that repel the others but do not move. */
  fixed?: Places;
  /** Where the others begin. They are in the caller's coordinates, and any number will do. */
  start?: PointSet;
}

/** Samples a prepared and sized surface. The places are in working coordinates, with the fixed ones first. */
export function sampleSurface(
  surface: Surface,
  { method, count, seed, start: given, ...rest }: SurfaceSampling,
): Places & { warnings: string[] } {
  const domain = new SurfaceDomain(surface);
  const start = given && naming('start', () => locatePoints(given, domain));
  const { positions, faces } = place({ ...rest, domain, start, random: new Random(seed) }, method, count);
  return { positions, faces, warnings: start?.warnings ?? [] };
}
