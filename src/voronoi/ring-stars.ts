import type { Sites } from '../domain/sites.js';
import { SurfaceDomain } from '../domain/surface-domain.js';
import { dotRows } from '../mesh/geometry.js';
import { Neighbours } from '../spatial/neighbours.js';
import { spacingBetween } from './cell-star.js';
import { HEXAGON_AREA, squaredLength, type Star } from './star.js';

/** The most candidates kept for a site. */
const SLOTS = 24;
/** Lists reach this many local spacings beyond the range, and are renewed around a site that has moved half that. */
const SKIN = 0.3;
/** A neighbour whose normal has a dot product below this with the site's is past a crease. */
const SMOOTH = 0.6;

const STALE = 255;
const UNFIT = 0;
const UP = Float64Array.of(0, 0, 1);

/**
 * Stars of moving sites, quickly, where the domain is nearly flat: the Delaunay ring in the tangent plane, found among
 * a kept list of candidates. It knows nothing of borders.
 */
export class RingStars {
  private readonly lists: Int32Array;
  private readonly lengths: Uint8Array;
  /** How far each site has moved since the lists around it were renewed. */
  private readonly drifts: Float64Array;
  private readonly normals: Float64Array;
  private readonly periods = new Float64Array(2);
  private readonly found = new Neighbours(3);
  private readonly place = new Float64Array(3);
  // The candidates in range: numbers, offsets, and tangent offsets over squared distances.
  private readonly ids = new Int32Array(SLOTS);
  private readonly offsets = new Float64Array(3 * SLOTS);
  private readonly duals = new Float64Array(2 * SLOTS);
  private nearest = 0;

  /** Rings are found among the sites within `range` local spacings. */
  constructor(
    private readonly sites: Sites,
    private readonly range: number,
  ) {
    const { domain, count } = sites;
    this.lists = new Int32Array(SLOTS * count);
    this.lengths = new Uint8Array(count).fill(STALE);
    this.drifts = new Float64Array(3 * count);
    this.normals = domain instanceof SurfaceDomain ? domain.surface.normals : UP;
    if (domain.bounds.periodic) this.periods.set(domain.bounds.size);
  }

  /** Notes that site `i` has moved by an offset. Returns whether it is now far from where it was last checked. */
  moved(i: number, dx: number, dy: number, dz: number): boolean {
    const { drifts, sites } = this;
    drifts[3 * i] += dx;
    drifts[3 * i + 1] += dy;
    drifts[3 * i + 2] += dz;
    if (squaredLength(drifts, i) < (0.5 * SKIN * sites.spacing * sites.sizes[i]) ** 2) return false;
    this.renewAround(i);
    return true;
  }

  /** Marks the lists of site `i` and of the sites around it as out of date. */
  renewAround(i: number): void {
    const { sites, found, place } = this;
    this.drifts.fill(0, 3 * i, 3 * i + 3);
    sites.read(i, place);
    sites.grid.gather(place, (this.range + 0.5 * SKIN) * sites.spacing * sites.sizes[i], found);
    for (let k = 0; k < found.count; k++) {
      const j = found.ids[k];
      if (j === i || !this.holds(j, i)) this.lengths[j] = STALE;
    }
  }

  /** Fills `star` for site `i`. Returns false, with the star spoilt, if no trustworthy ring is found. */
  fill(i: number, star: Star): boolean {
    const { sites } = this;
    if (this.lengths[i] === STALE) this.list(i);
    const count = this.project(i);
    star.begin(sites.spacing * sites.sizes[i]);
    if (count < 3 || !this.wrap(i, count, star)) return false;
    star.endRing(true);
    const limit = (0.5 * this.range * star.spacing) ** 2;
    for (let c = 0; c < star.cornerCount; c++) if (squaredLength(star.corners, c) > limit) return false;
    const { density } = sites.domain;
    if (density) {
      const mass = density.mass(sites.positions[3 * i], sites.positions[3 * i + 1], star.corners, star.cornerCount);
      star.capacity = mass / (HEXAGON_AREA * sites.spacing ** 2);
    }
    return star.cornerCount === star.count;
  }

  private holds(j: number, i: number): boolean {
    if (this.lengths[j] === STALE) return false;
    for (let at = SLOTS * j; at < SLOTS * j + this.lengths[j]; at++) if (this.lists[at] === i) return true;
    return false;
  }

  private list(i: number): void {
    const { sites, found, place, periods } = this;
    const radius = (this.range + SKIN) * sites.spacing * sites.sizes[i];
    this.lengths[i] = UNFIT;
    if (periods[0] > 0 && 2 * radius > Math.min(periods[0], periods[1])) return;
    sites.near(place, sites.read(i, place), radius, found);
    if (found.count > SLOTS) return;
    for (let k = 0; k < found.count; k++)
      if (found.ids[k] !== i) this.lists[SLOTS * i + this.lengths[i]++] = found.ids[k];
  }

  /** Takes the candidates in range to the tangent plane, and returns their number; 0 next to a crease. */
  private project(i: number): number {
    const { lists, ids, offsets, duals, normals } = this;
    const { positions, faces, spacing, sizes } = this.sites;
    const width = this.periods[0];
    const height = this.periods[1];
    const limit = (this.range * spacing * sizes[i]) ** 2;
    const face = faces[i];
    // A tangent frame without branches (Duff et al. 2017).
    const nx = normals[3 * face];
    const ny = normals[3 * face + 1];
    const nz = normals[3 * face + 2];
    const sign = nz < 0 ? -1 : 1;
    const a = -1 / (sign + nz);
    const b = nx * ny * a;
    const ux = 1 + sign * nx * nx * a;
    const vy = sign + ny * ny * a;
    let count = 0;
    let least = Infinity;
    for (let at = SLOTS * i, end = at + this.lengths[i]; at < end; at++) {
      const j = lists[at];
      let dx = positions[3 * j] - positions[3 * i];
      let dy = positions[3 * j + 1] - positions[3 * i + 1];
      const dz = positions[3 * j + 2] - positions[3 * i + 2];
      if (width > 0) {
        if (2 * Math.abs(dx) > width) dx -= dx > 0 ? width : -width;
        if (2 * Math.abs(dy) > height) dy -= dy > 0 ? height : -height;
      }
      const square = dx * dx + dy * dy + dz * dz;
      if (square > limit) continue;
      if (square === 0 || (faces[j] !== face && dotRows(normals, face, faces[j]) < SMOOTH)) return 0;
      if (square < least) {
        least = square;
        this.nearest = count;
      }
      const inverse = 1 / square;
      ids[count] = j;
      offsets[3 * count] = dx;
      offsets[3 * count + 1] = dy;
      offsets[3 * count + 2] = dz;
      duals[2 * count] = (ux * dx + sign * (b * dy - nx * dz)) * inverse;
      duals[2 * count + 1] = (b * dx + vy * dy - ny * dz) * inverse;
      count++;
    }
    return count;
  }

  /** The ring is the convex hull of the dual points. Wraps it from the nearest; false unless it goes round the site. */
  private wrap(i: number, count: number, star: Star): boolean {
    const { ids, offsets, duals, nearest, sites } = this;
    let k = nearest;
    do {
      const dx = offsets[3 * k];
      const dy = offsets[3 * k + 1];
      star.add(ids[k], dx, dy, offsets[3 * k + 2], spacingBetween(sites, i, ids[k], dx, dy));
      const u = duals[2 * k];
      const v = duals[2 * k + 1];
      let next = -1;
      let du = -u;
      let dv = -v;
      for (let m = 0; m < count; m++) {
        const eu = duals[2 * m] - u;
        const ev = duals[2 * m + 1] - v;
        if (du * ev < dv * eu) {
          next = m;
          du = eu;
          dv = ev;
        }
      }
      if (next < 0 || star.count > count) return false;
      k = next;
    } while (k !== nearest);
    return true;
  }
}
