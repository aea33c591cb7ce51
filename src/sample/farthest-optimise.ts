// Farthest-point optimisation (Schlömer et al. 2011): each point in turn goes to the middle of the largest empty circle.
import { grown } from '../core/arrays.js';
import { tick } from '../core/progress.js';
import type { Sites } from '../domain/sites.js';
import { dotRows } from '../mesh/geometry.js';
import { Neighbours } from '../spatial/neighbours.js';
import { Star, WALL } from '../voronoi/star.js';
import { MovingSites } from './moving-sites.js';
import type { Job } from './poisson-disk.js';
import { randomOrder } from './scatter.js';

/** The least spacing at which to stop, as in the paper. Beyond it, the gain is small and slow. */
const GOAL = 0.925;
const MOST_SWEEPS = 600;
/** Stop when the mean spacing has gained less than this in `CHECK_EVERY` sweeps. */
const LEAST_GAIN = 1e-4;
const CHECK_EVERY = 10;

class Optimiser {
  /** Each site's distance to its nearest neighbour, and the radius of its largest empty circle, in local spacings. */
  readonly clearances: Float64Array;
  private readonly holes: Float64Array;
  private readonly points: MovingSites;
  private readonly star = new Star();
  /** The neighbours' offsets, in local spacings along each. */
  private ring = new Float64Array(48);
  private readonly best = new Float64Array(3);

  constructor(private readonly sites: Sites) {
    this.points = new MovingSites(sites, 1.85);
    this.clearances = new Float64Array(sites.count).fill(Infinity);
    this.holes = new Float64Array(sites.count);
  }

  /** Moves site `i` to the middle of the largest empty circle that it would leave. */
  centre(i: number): void {
    const { star, best } = this;
    const clearance = this.look(i);
    const square = this.largestCircle(clearance * clearance, this.holes[i] ** 2);
    if (square > clearance * clearance) {
      const step = star.spacing;
      if (this.points.move(i, step * best[0], step * best[1], step * best[2])) this.clearances[i] = Math.sqrt(square);
    }
  }

  /** Takes the most crowded sites to the largest holes anywhere, as long as that gives them more room. */
  fillHoles(): void {
    const { sites, clearances, holes, star } = this;
    const movable = Array.from(holes.keys()).slice(sites.fixedCount);
    const least = movable.reduce((low, i) => Math.min(low, clearances[i]), Infinity);
    const hosts = movable.filter((i) => holes[i] > least).sort((a, b) => holes[b] - holes[a]);
    if (hosts.length === 0) return;
    const crowded = movable
      .filter((i) => clearances[i] < holes[hosts[0]])
      .sort((a, b) => clearances[a] - clearances[b]);
    const found = new Neighbours(3);
    const place = new Float64Array(3);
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
      if (face < 0 || star.sharers[2 * corner] < 0 || star.sharers[2 * corner + 1] < 0) continue;
      if (sites.conflicts(place, face, clearances[i] * sites.spacing, found) > 0) continue;
      this.points.jump(i, place, face);
      next++;
    }
  }

  /** Fills the star and the ring of site `i`, notes its clearance and hole, and returns the clearance. */
  private look(i: number): number {
    const { star } = this;
    this.points.star(i, star);
    const ring = (this.ring = grown(this.ring, 3 * star.count));
    let least = Infinity;
    let leastReal = Infinity;
    for (let k = 0; k < star.count; k++) {
      for (let axis = 0; axis < 3; axis++) ring[3 * k + axis] = star.offsets[3 * k + axis] / star.spacings[k];
      least = Math.min(least, dotRows(ring, k, k));
      if (star.ids[k] !== WALL) leastReal = least;
    }
    const corner = this.widestCorner();
    this.holes[i] = corner < 0 ? 0 : star.radius(corner) / star.spacingAtCorner(corner);
    this.clearances[i] = Math.sqrt(leastReal);
    return Math.sqrt(least);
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

  /**
   * The squared radius of the largest empty circle through three points of the ring, with its centre (left in `best`)
   * no farther than a squared distance `reach`; or `floor` if that is larger.
   */
  private largestCircle(floor: number, reach: number): number {
    const { ring: p, best } = this;
    const { count } = this.star;
    for (let a = 0; a < 3 * count - 6; a += 3) {
      for (let b = a + 3; b < 3 * count - 3; b += 3) {
        const ux = p[b] - p[a];
        const uy = p[b + 1] - p[a + 1];
        const uz = p[b + 2] - p[a + 2];
        const uu = ux * ux + uy * uy + uz * uz;
        for (let c = b + 3; c < 3 * count; c += 3) {
          const vx = p[c] - p[a];
          const vy = p[c + 1] - p[a + 1];
          const vz = p[c + 2] - p[a + 2];
          const vv = vx * vx + vy * vy + vz * vz;
          const uv = ux * vx + uy * vy + uz * vz;
          // Only the circle of an acute triangle is larger than all those next to it.
          if (uv <= 0 || uv >= uu || uv >= vv) continue;
          const half = 0.5 / (uu * vv - uv * uv);
          const s = vv * (uu - uv) * half;
          const t = uu * (vv - uv) * half;
          let x = p[a] + s * ux + t * vx;
          let y = p[a + 1] + s * uy + t * vy;
          let z = p[a + 2] + s * uz + t * vz;
          if (0.5 * (s * uu + t * vv) <= floor || x * x + y * y + z * z > reach) continue;
          // The centre lies in the plane of the three. On a curved surface, the site's own level is the better guess.
          const nx = uy * vz - uz * vy;
          const ny = uz * vx - ux * vz;
          const nz = ux * vy - uy * vx;
          const sag = 2 * half * (x * nx + y * ny + z * nz);
          x -= sag * nx;
          y -= sag * ny;
          z -= sag * nz;
          let square = Infinity;
          for (let k = 0; k < 3 * count && square > floor; k += 3) {
            square = Math.min(square, (p[k] - x) ** 2 + (p[k + 1] - y) ** 2 + (p[k + 2] - z) ** 2);
          }
          if (square <= floor) continue;
          floor = square;
          best[0] = x;
          best[1] = y;
          best[2] = z;
        }
      }
    }
    return floor;
  }
}

/** Raises the least spacing of `sites` to about 0.925 d_max, or as far as it will go. */
export function optimiseFarthest(job: Job, sites: Sites): void {
  const optimiser = new Optimiser(sites);
  const order = randomOrder(sites.count, job.random).filter((i) => i >= sites.fixedCount);
  let lastMean = 0;
  for (let sweep = 1; sweep <= MOST_SWEEPS; sweep++) {
    for (const i of order) optimiser.centre(i);
    const clearances = optimiser.clearances.filter(Number.isFinite);
    const least = clearances.reduce((low, value) => Math.min(low, value), Infinity);
    tick(job, 'farthest-point optimisation', Math.max(sweep / MOST_SWEEPS, Math.min(1, least / GOAL) ** 40));
    if (least >= GOAL) return;
    if (sweep % CHECK_EVERY === 0) {
      const mean = clearances.reduce((sum, value) => sum + value) / clearances.length;
      if (mean < lastMean + LEAST_GAIN) return;
      lastMean = mean;
    }
    optimiser.fillHoles();
  }
}
