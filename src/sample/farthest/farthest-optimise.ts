// Farthest-point optimisation (Schlömer et al. 2011): each point in turn goes to the middle of the largest empty circle.
import { tick } from '../../core/progress.js';
import type { Sites } from '../../domain/sites.js';
import { dotRows } from '../../geometry/vectors.js';
import { Neighbours } from '../../spatial/neighbours.js';
import { Star } from '../../voronoi/star.js';
import { MovingSites } from '../moving-sites.js';
import type { Sampling } from '../poisson/poisson-disk.js';
import { pushPull } from '../push-pull/push-pull.js';
import { randomOrder } from '../scatter.js';
import { WidestCircle } from './widest-circle.js';

/** The least spacing at which to stop, as in the paper. Beyond it, the gain is small and slow. */
const GOAL = 0.925;
/** Distances on a surface are chords, which fall short of the spacing along it. */
const SURFACE_GOAL = 0.918;
const MOST_SWEEPS = 600;
/** Stop when neither the least nor the mean spacing has gained this much in `CHECK_EVERY` sweeps. */
const LEAST_GAIN = 1e-4;
const CHECK_EVERY = 10;
/** The least spacing can be brought this near to the mean. */
const JAM_MARGIN = 0.012;
/** After a move longer than this, a site on a surface may be near to one that was not its neighbour. */
const SHORT_MOVE = 0.02;

class Optimiser {
  /** Each site's distance to its nearest neighbour, and the radius of its largest empty circle, in local spacings. */
  readonly clearances: Float64Array;
  private readonly holes: Float64Array;
  private readonly points: MovingSites;
  private readonly star = new Star();
  private readonly circle = new WidestCircle();
  private readonly place = new Float64Array(3);
  private readonly probe = new Float64Array(3);
  private readonly found = new Neighbours(3);
  /** The least clearance after the last sweep. */
  least = Infinity;

  constructor(private readonly sites: Sites) {
    this.points = new MovingSites(sites, 1.85);
    this.clearances = new Float64Array(sites.count).fill(Infinity);
    this.holes = new Float64Array(sites.count);
  }

  /** Moves site `i` to the middle of the largest empty circle that it would leave. */
  centre(i: number): void {
    const { circle, place, sites } = this;
    const { best } = circle;
    const clearance = this.look(i);
    if (!circle.search(clearance, this.holes[i])) return;
    const step = this.star.spacing;
    const face = sites.read(i, place);
    if (!this.points.move(i, step * best[0], step * best[1], step * best[2])) return;
    if (sites.domain.dim === 3) {
      // At a sharp bend, the site may land far from where it was sent.
      const { positions } = sites;
      const x = (positions[3 * i] - place[0]) / step;
      const y = (positions[3 * i + 1] - place[1]) / step;
      best[3] = circle.squaredClearance(x, y, (positions[3 * i + 2] - place[2]) / step, 0);
      const floor = Math.min(clearance, this.least);
      const far = sites.faces[i] !== face || dotRows(best, 0, 0) > SHORT_MOVE ** 2;
      if (Math.sqrt(best[3]) < floor || (far && this.isCrowded(i, floor))) return this.points.jump(i, place, face);
    }
    this.clearances[i] = Math.sqrt(best[3]);
  }

  /** Takes the most crowded sites to the largest holes anywhere, as long as that gives them more room. */
  fillHoles(): void {
    const { sites, clearances, holes, star, found, place } = this;
    const movable = Array.from(holes.keys()).slice(sites.fixedCount);
    const least = movable.reduce((low, i) => Math.min(low, clearances[i]), Infinity);
    const hosts = movable.filter((i) => holes[i] > least).sort((a, b) => holes[b] - holes[a]);
    if (hosts.length === 0) return;
    const crowded = movable
      .filter((i) => clearances[i] < holes[hosts[0]])
      .sort((a, b) => clearances[a] - clearances[b]);
    for (let next = 0, k = 0; k < hosts.length && next < crowded.length; k++) {
      const i = crowded[next];
      const before = clearances[i];
      if (this.look(i) > before + 0.02) {
        next++;
        k--;
        continue;
      }
      this.look(hosts[k]);
      if (hosts[k] === i || holes[hosts[k]] <= clearances[i]) continue;
      const corner = this.widestCorner();
      const from = sites.read(hosts[k], place);
      for (let axis = 0; axis < 3; axis++) place[axis] += star.corners[3 * corner + axis];
      const face = sites.domain.settle(place, from);
      if (face < 0) continue;
      if (sites.conflicts(place, face, clearances[i] * sites.spacing, found) > 0) continue;
      this.points.jump(i, place, face);
      next++;
    }
  }

  /** A few sites may be caged by neighbours that have no reason to move. Pushes those apart, or else changes nothing. */
  unjam({ random, onProgress, signal }: Sampling, conflict: number): void {
    const { sites, points, place } = this;
    if (conflict <= this.least) return;
    const before = sites.toPlaces();
    const options = { conflict, coverage: Infinity, capacity: Infinity, sweeps: MOST_SWEEPS, patience: CHECK_EVERY };
    if (pushPull(points, { ...options, random, onProgress, signal }).converged) return;
    before.faces.forEach((face, i) => {
      place.set(before.positions.subarray(3 * i, 3 * i + 3));
      sites.put(i, place, face);
    });
  }

  private isCrowded(i: number, clearance: number): boolean {
    const { sites, probe } = this;
    return sites.conflicts(probe, sites.read(i, probe), clearance * sites.spacing, this.found) > 1;
  }

  /** Fills the star and the circle of site `i`, notes its clearance and hole, and returns the clearance. */
  private look(i: number): number {
    const { star } = this;
    this.points.star(i, star);
    const corner = this.widestCorner();
    this.holes[i] = corner < 0 ? 0 : star.radius(corner) / star.spacingAtCorner(corner);
    return (this.clearances[i] = this.circle.load(star));
  }

  private widestCorner(): number {
    const { star } = this;
    let widest = -1;
    let most = 0;
    for (let c = 0; c < star.cornerCount; c++) {
      const square = dotRows(star.corners, c, c) / star.spacingAtCorner(c) ** 2;
      if (square <= most) continue;
      most = square;
      widest = c;
    }
    return widest;
  }
}

/** Raises the least spacing of `sites` to about 0.925 d_max, or as far as it will go. */
export function optimiseFarthest(sampling: Sampling, sites: Sites): void {
  const optimiser = new Optimiser(sites);
  const order = randomOrder(sites.count, sampling.random).filter((i) => i >= sites.fixedCount);
  const goal = sites.domain.dim === 3 ? SURFACE_GOAL : GOAL;
  let lastMean = 0;
  let lastLeast = 0;
  for (let sweep = 1; sweep <= MOST_SWEEPS; sweep++) {
    for (const i of order) optimiser.centre(i);
    const clearances = optimiser.clearances.filter((value) => value < Infinity);
    const least = clearances.reduce((low, value) => Math.min(low, value), Infinity);
    tick(sampling, 'farthest-point optimisation', Math.max(sweep / MOST_SWEEPS, Math.min(1, least / goal) ** 40));
    if (least >= goal) return;
    optimiser.least = least;
    if (sweep % CHECK_EVERY === 0) {
      const mean = clearances.reduce((sum, value) => sum + value) / clearances.length;
      if (mean < lastMean + LEAST_GAIN && least < lastLeast + LEAST_GAIN) {
        return optimiser.unjam(sampling, Math.min(goal, mean - JAM_MARGIN));
      }
      lastLeast = least;
      lastMean = mean;
    }
    optimiser.fillHoles();
  }
}
