import { grown } from '../../core/arrays.js';
import { dotRows } from '../../geometry/vectors.js';
import { GHOST_DISTANCE } from '../../voronoi/cell-star.js';
import { WALL, type Star } from '../../voronoi/star.js';

/** Under a bend, the squared radius of a circle may be as little as this share of the squared clearance over it. */
const MOST_SAG = 0.75;
/** No move takes a site nearer to a border than this, in local spacings. */
const MARGIN = 0.25;

/** Finds where a site would be farthest from its neighbours. All lengths are in local spacings. */
export class WidestCircle {
  /** After `search`: the offset of the best place, then its squared clearance. */
  readonly best = new Float64Array(4);
  private ring = new Float64Array(48);
  private count = 0;
  /** The unit vector towards each wall, and how far the site may go that way. */
  private readonly walls = new Float64Array(6);
  private readonly leeways = new Float64Array(2);
  private wallCount = 0;
  private squaredReach = NaN;

  /** Takes the neighbours and walls of a star. Returns the site's clearance. */
  load(star: Star): number {
    if (3 * star.count > this.ring.length) this.ring = grown(this.ring, 3 * star.count);
    this.count = this.wallCount = 0;
    for (let k = 0; k < star.count; k++) {
      if (star.ids[k] === WALL) {
        const length = star.distance(k);
        for (let axis = 0; axis < 3; axis++)
          this.walls[3 * this.wallCount + axis] = star.offsets[3 * k + axis] / length;
        this.leeways[this.wallCount++] = Math.max(0, length / (GHOST_DISTANCE * star.spacing) - MARGIN);
      } else {
        const scale = 1 / star.spacings[k];
        for (let axis = 0; axis < 3; axis++) this.ring[3 * this.count + axis] = scale * star.offsets[3 * k + axis];
        this.count++;
      }
    }
    return Math.sqrt(this.squaredClearance(0, 0, 0, 0));
  }

  /** The squared distance from an offset to the nearest neighbour; or anything up to `floor`, if it is that low. */
  squaredClearance(x: number, y: number, z: number, floor: number): number {
    const p = this.ring;
    let least = Infinity;
    for (let k = 0; k < 3 * this.count && least > floor; k += 3) {
      const dx = p[k] - x;
      const dy = p[k + 1] - y;
      const dz = p[k + 2] - z;
      const square = dx * dx + dy * dy + dz * dz;
      if (square < least) least = square;
    }
    return least;
  }

  /** Whether a place within `reach` has more than `clearance`. */
  search(clearance: number, reach: number): boolean {
    const floor = (this.best[3] = clearance * clearance * (1 + 1e-9));
    this.squaredReach = reach * reach * (1 + 1e-9);
    for (let a = 0; a < this.count; a++) {
      for (let b = a + 1; b < this.count; b++) {
        this.tryTriangles(3 * a, 3 * b);
        for (let w = 0; w < this.wallCount; w++) this.tryWall(a, b, w);
      }
    }
    if (this.wallCount === 2) this.tryCorner();
    return this.best[3] > floor;
  }

  private tryTriangles(a: number, b: number): void {
    const p = this.ring;
    const ux = p[b] - p[a];
    const uy = p[b + 1] - p[a + 1];
    const uz = p[b + 2] - p[a + 2];
    const uu = ux * ux + uy * uy + uz * uz;
    for (let c = b + 3; c < 3 * this.count; c += 3) {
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
      if (0.5 * (s * uu + t * vv) <= MOST_SAG * this.best[3]) continue;
      const x = p[a] + s * ux + t * vx;
      const y = p[a + 1] + s * uy + t * vy;
      const z = p[a + 2] + s * uz + t * vz;
      // The centre lies in the plane of the three. On a curved surface, the site's own level is the better guess.
      const nx = uy * vz - uz * vy;
      const ny = uz * vx - ux * vz;
      const nz = ux * vy - uy * vx;
      const sag = 2 * half * (x * nx + y * ny + z * nz);
      this.offer(x - sag * nx, y - sag * ny, z - sag * nz);
    }
  }

  /** The place on the margin of wall `w` that is as far from neighbour `a` as from `b`. */
  private tryWall(a: number, b: number, w: number): void {
    const { ring: p, walls } = this;
    const [ux, uy, uz] = [p[3 * b] - p[3 * a], p[3 * b + 1] - p[3 * a + 1], p[3 * b + 2] - p[3 * a + 2]];
    const [nx, ny, nz] = [walls[3 * w], walls[3 * w + 1], walls[3 * w + 2]];
    const across = ux * nx + uy * ny + uz * nz;
    const level = 0.5 * (dotRows(p, b, b) - dotRows(p, a, a));
    const s = (level - this.leeways[w] * across) / (ux * ux + uy * uy + uz * uz - across * across);
    const t = this.leeways[w] - s * across;
    this.offer(s * ux + t * nx, s * uy + t * ny, s * uz + t * nz);
  }

  private tryCorner(): void {
    const { walls, leeways } = this;
    const cosine = dotRows(walls, 0, 1);
    const s = (leeways[0] - cosine * leeways[1]) / (1 - cosine * cosine);
    const t = leeways[1] - cosine * s;
    this.offer(s * walls[0] + t * walls[3], s * walls[1] + t * walls[4], s * walls[2] + t * walls[5]);
  }

  private offer(x: number, y: number, z: number): void {
    const { best, walls } = this;
    if (!(x * x + y * y + z * z <= this.squaredReach)) return;
    for (let w = 0; w < this.wallCount; w++) {
      if (x * walls[3 * w] + y * walls[3 * w + 1] + z * walls[3 * w + 2] > this.leeways[w] + 1e-9) return;
    }
    const square = this.squaredClearance(x, y, z, best[3]);
    if (square <= best[3]) return;
    best[0] = x;
    best[1] = y;
    best[2] = z;
    best[3] = square;
  }
}
