// Gradient descent with momentum. Each point's step is scaled by its own recent gradients, so that a step is a share
// of the local spacing however dense the place, and the share shrinks from first to last.
import { tick } from '../../core/progress.js';
import type { Sites } from '../../domain/sites.js';
import { SurfaceDomain } from '../../domain/surface-domain.js';
import { dotRows } from '../../geometry/vectors.js';
import { Fitting, type FittingJob } from './fitting.js';
import { Mover } from './mover.js';

const MOMENTUM = 0.7;
/** How much of the mean squared gradient is kept at each step. */
const MEMORY = 0.95;
/** The first and last step, in local spacings. */
const STEPS = { first: 0.6, last: 0.01 };
/** Neighbours are looked for anew when the steps since the last look add up to this many local spacings. */
const STALE = 2.5;
/** In the second half, pairs that the target rules out are parted after every so many steps. */
const CLEARING = 4;

/** Removes from each site's row of `vectors` the part along its normal. */
function makeTangent({ domain, faces, count }: Sites, vectors: Float64Array): void {
  if (!(domain instanceof SurfaceDomain)) return;
  const { normals } = domain.surface;
  for (let i = 0; i < count; i++) {
    const lift = dotRows(vectors, i, faces[i], normals);
    for (let axis = 0; axis < 3; axis++) vectors[3 * i + axis] -= lift * normals[3 * faces[i] + axis];
  }
}

/**
 * Moves the job's sites towards its target in `iterations` steps, each within its leash of where it starts. Returns the
 * root of the error that is left.
 */
export function descend(job: FittingJob, iterations: number, leashes: Float64Array): number {
  const { sites } = job;
  const { count, spacing } = sites;
  const fitting = new Fitting(job);
  const mover = new Mover(sites, leashes);
  const gradient = new Float64Array(3 * count);
  const velocity = new Float64Array(3 * count);
  const power = new Float64Array(count);
  let arrangement = fitting.arrange();
  for (let iteration = 0, travelled = 0; iteration < iterations; iteration++) {
    tick(job, 'fitting correlations', iteration / iterations);
    fitting.error.evaluate(arrangement, sites.positions, gradient);
    makeTangent(sites, gradient);
    const step = STEPS.last + (STEPS.first - STEPS.last) * (1 - iteration / iterations) ** 2;
    const fresh = (1 - MEMORY) / (1 - MEMORY ** (iteration + 1));
    for (let i = 0; i < count; i++) {
      power[i] += fresh * (dotRows(gradient, i, i) - power[i]);
      if (!(power[i] > 0) || leashes[i] === 0) continue;
      const scale = (1 - MOMENTUM) / Math.sqrt(power[i]);
      for (let at = 3 * i; at < 3 * i + 3; at++) velocity[at] = MOMENTUM * velocity[at] - scale * gradient[at];
      if (!mover.move(i, velocity, i, step * spacing * sites.sizes[i])) velocity.fill(0, 3 * i, 3 * i + 3);
    }
    if (2 * iteration >= iterations && (iterations - iteration) % CLEARING === 1) mover.clearCores(arrangement);
    if ((travelled += step) < STALE && iteration < iterations - 1) continue;
    arrangement = fitting.arrange();
    travelled = 0;
  }
  return Math.sqrt(fitting.error.evaluate(arrangement, sites.positions, gradient));
}
