// Centroidal Voronoi tessellation by L-BFGS (Liu et al. 2009), and its capacity-constrained form (Chen et al. 2012).
import { tick } from '../../core/progress.js';
import type { Sites } from '../../domain/sites.js';
import { SurfaceDomain } from '../../domain/surface-domain.js';
import { squaredLength } from '../../voronoi/star.js';
import { addScaled, dot, Lbfgs } from './lbfgs.js';
import { type Moments, momentsOf } from './moments.js';
import type { Sampling } from '../poisson/poisson-disk.js';

const MEMORY = 7;
/** No site moves more than this many local spacings in a step. */
const LONGEST_STEP = 0.4;
/** Stop when the energy has fallen by less than this share over the last `WINDOW` steps. */
const LEAST_GAIN = 2e-4;
const WINDOW = 10;
const MOST_STEPS = 150;

interface Slope {
  energy: number;
  gradient: Float64Array;
  /** What turns the gradient into a step of Lloyd's method, damped for the capacity term. */
  compliance: Float64Array;
}

/** The sum over cells of the second moment, plus `lambda` times the squared excess of the capacity. */
class Energy {
  private readonly measure: () => Moments;
  private readonly excesses: Float64Array;

  constructor(
    private readonly sites: Sites,
    private readonly lambda: number,
  ) {
    this.measure = momentsOf(sites, lambda > 0);
    this.excesses = new Float64Array(sites.count);
  }

  evaluate(): Slope {
    const { sites, lambda, excesses } = this;
    const { sums, sides: items } = this.measure();
    const gradient = new Float64Array(3 * sites.count);
    const compliance = new Float64Array(3 * sites.count);
    let energy = 0;
    for (let i = 0, at = 0; i < sites.count; i++, at += 6) {
      excesses[i] = sums[at + 5];
      energy += sums[at + 4];
      if (i < sites.fixedCount || !(sums[at + 3] > 0)) continue;
      for (let axis = 0; axis < 3; axis++) {
        gradient[3 * i + axis] = -2 * sums[at + axis];
        compliance[3 * i + axis] = 1 / (2 * sums[at + 3] * (1 + lambda));
      }
    }
    this.subtractDues();
    energy += lambda * dot(excesses, excesses);
    for (let at = 0; at < items.length; at += 5) {
      const i = items[at];
      const force = 2 * lambda * (excesses[i] - excesses[items[at + 1]]);
      for (let axis = 0; axis < 3; axis++) gradient[3 * i + axis] += force * items[at + 2 + axis];
    }
    flatten(sites, gradient);
    return { energy, gradient, compliance };
  }

  /**
   * Turns masses into excesses. A free site is due the mean of those on its part. A pinned one is due what it has: on a
   * border that is half a cell or less, and owing it more would drive its neighbours away.
   */
  private subtractDues(): void {
    const { excesses } = this;
    const { domain, faces, fixedCount, count } = this.sites;
    const sums = new Float64Array(domain.partCount);
    const counts = new Int32Array(domain.partCount);
    for (let i = fixedCount; i < count; i++) {
      sums[domain.parts[faces[i]]] += excesses[i];
      counts[domain.parts[faces[i]]]++;
    }
    excesses.fill(0, 0, fixedCount);
    for (let i = fixedCount; i < count; i++)
      excesses[i] -= sums[domain.parts[faces[i]]] / counts[domain.parts[faces[i]]];
  }
}

/** Removes from each site's vector the part that points out of a surface. */
function flatten({ domain, faces, count }: Sites, vectors: Float64Array): void {
  if (!(domain instanceof SurfaceDomain)) return;
  const { normals } = domain.surface;
  for (let i = 0; i < count; i++) {
    let height = 0;
    for (let axis = 0; axis < 3; axis++) height += vectors[3 * i + axis] * normals[3 * faces[i] + axis];
    for (let axis = 0; axis < 3; axis++) vectors[3 * i + axis] -= height * normals[3 * faces[i] + axis];
  }
}

/** Moves the sites by `step`, after cutting each move, in `step` too, down to what is allowed. */
function advance(sites: Sites, step: Float64Array): void {
  flatten(sites, step);
  for (let i = sites.fixedCount; i < sites.count; i++) {
    const excess = Math.sqrt(squaredLength(step, i)) / (LONGEST_STEP * sites.spacing * sites.sizes[i]);
    if (excess > 1) for (let axis = 0; axis < 3; axis++) step[3 * i + axis] /= excess;
    if (!sites.move(i, step[3 * i], step[3 * i + 1], step[3 * i + 2])) step.fill(0, 3 * i, 3 * i + 3);
  }
}

/**
 * Moves `sites` to the centroids of their cells. With `lambda` above 0, cells of equal capacity are favoured too, which
 * breaks up the hexagonal patches. The domain's rank must be 2.
 */
export function relaxCentroidal(sampling: Sampling, sites: Sites, lambda: number): void {
  const energy = new Energy(sites, lambda);
  const solver = new Lbfgs(MEMORY);
  let slope = energy.evaluate();
  const lowest = [slope.energy];
  for (let k = 1; k <= MOST_STEPS; k++) {
    const step = solver.step(slope.gradient, slope.compliance);
    advance(sites, step);
    const next = energy.evaluate();
    const change = next.gradient.slice();
    addScaled(change, slope.gradient, -1);
    // There is no line search: a step that goes uphill is followed by a plain one, which is safe.
    if (next.energy > slope.energy * (1 + LEAST_GAIN)) solver.forget();
    else solver.remember(step, change);
    slope = next;
    lowest.push(Math.min(slope.energy, lowest[k - 1]));
    tick(sampling, 'relaxing', k / MOST_STEPS);
    const stalled = k >= WINDOW && lowest[k] > (1 - LEAST_GAIN) * lowest[k - WINDOW];
    if (stalled && slope.energy <= (1 + 10 * LEAST_GAIN) * lowest[k]) return;
  }
}
