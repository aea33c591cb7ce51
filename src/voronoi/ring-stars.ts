import type { Sites } from '../domain/sites.js';
import { SurfaceDomain } from '../domain/surface-domain.js';
import type { ThinWalls } from '../domain/thin-walls.js';
import { Neighbours } from '../spatial/neighbours.js';
import { spacingBetween } from './cell-star.js';
import { HEXAGON_AREA, squaredLength, type Star } from './star.js';

/** The most candidates kept for a site. */
const SLOTS = 32;
/** Lists reach this many local spacings beyond the range, and are renewed around a site that has moved half that. */
const SKIN = 0.3;
/** A candidate is round a bend if less than this share of its squared offset is tangent, or if it is turned away. */
const STEEP = 0.3;
/** Such a one is left out, unless its squared distance is below this share of the squared range: then there is no ring. */
const NEAR = 0.4;

/** The most neighbours in a ring. */
const RING = 10;

const UP = Float64Array.of(0, 0, 1);

const wrapped = (delta: number, period: number): number =>
  2 * Math.abs(delta) > period ? delta - Math.sign(delta) * period : delta;

/**
 * Stars of moving sites, quickly, where the domain is nearly flat: the Delaunay ring in the tangent plane, found among
 * a kept list of candidates. A ring is kept until one of its edges is due to flip. It knows nothing of borders.
 */
export class RingStars {
  private readonly lists: Int32Array;
  private readonly lengths: Uint8Array;
  /** 1 for each list that is out of date. */
  private readonly stale: Uint8Array;
  /** For each site, 1 more than the last whose list was seen to hold it. */
  private readonly listedBy: Int32Array;
  /** Each site's neighbours in order, their number, and whether they still hold. */
  private readonly rings: Int32Array;
  private readonly valences: Uint8Array;
  private readonly trusted: Uint8Array;
  /** How far each site has moved since the lists around it were renewed. */
  private readonly drifts: Float64Array;
  private readonly normals: Float64Array;
  private readonly walls?: ThinWalls;
  private readonly periods = Float64Array.of(Infinity, Infinity);
  private readonly found = new Neighbours(3);
  private readonly place = new Float64Array(3);
  // The candidates in range: their numbers, and their tangent offsets over squared distances.
  private readonly ids = new Int32Array(SLOTS);
  private readonly duals = new Float64Array(2 * SLOTS);
  private nearest = 0;
  private readonly former = new Int32Array(RING);

  /** Rings are found among the sites within `range` local spacings. */
  constructor(
    private readonly sites: Sites,
    private readonly range: number,
  ) {
    const { domain, count } = sites;
    this.lists = new Int32Array(SLOTS * count);
    this.lengths = new Uint8Array(count);
    this.stale = new Uint8Array(count).fill(1);
    this.listedBy = new Int32Array(count);
    this.rings = new Int32Array(RING * count);
    this.valences = new Uint8Array(count);
    this.trusted = new Uint8Array(count);
    this.drifts = new Float64Array(3 * count);
    this.normals = domain instanceof SurfaceDomain ? domain.surface.normals : UP;
    if (domain instanceof SurfaceDomain) this.walls = domain.walls;
    if (domain.bounds.periodic) this.periods.set(domain.bounds.size);
  }

  /** Notes that site `i` has moved by an offset. Returns whether it is now far from where it was last checked. */
  moved(i: number, dx: number, dy: number, dz: number): boolean {
    const { drifts, sites } = this;
    drifts[3 * i] += dx;
    drifts[3 * i + 1] += dy;
    drifts[3 * i + 2] += dz;
    const limit = 0.5 * SKIN * sites.spacing * sites.sizes[i];
    if (squaredLength(drifts, i) < limit * limit) return false;
    this.renewAround(i);
    return true;
  }

  /** Marks the lists of site `i` and of the sites around it as out of date. */
  renewAround(i: number): void {
    const { sites, found, place } = this;
    for (let axis = 0; axis < 3; axis++) this.drifts[3 * i + axis] = 0;
    sites.read(i, place);
    sites.grid.gather(place, (this.range + 0.5 * SKIN) * sites.spacing * sites.sizes[i], found);
    for (let k = 0; k < found.count; k++) {
      const j = found.ids[k];
      this.trusted[j] = 0;
      if (j === i || (!this.stale[j] && !this.holds(j, i))) this.stale[j] = 1;
    }
  }

  /** Fills `star` for site `i`. Returns false, with the star spoilt, if no trustworthy ring is found. */
  fill(i: number, star: Star): boolean {
    if (this.trusted[i] === 0 || !this.load(i, star) || star.hasFlip) {
      this.trusted[i] = 0;
      if (this.stale[i]) this.list(i);
      const count = this.project(i);
      if (count < 3 || !this.wrap(i, count) || !this.load(i, star)) return false;
      this.trusted[i] = 1;
    }
    const { domain, positions, spacing } = this.sites;
    if (domain.density) {
      const mass = domain.density.mass(positions[3 * i], positions[3 * i + 1], star.corners, star.cornerCount);
      star.capacity = mass / (HEXAGON_AREA * spacing * spacing);
    }
    return true;
  }

  /** Fills the star from the kept ring. False if its cell reaches too far to be sure of. */
  private load(i: number, star: Star): boolean {
    const { sites, rings } = this;
    const { positions, spacing } = sites;
    const { uniform } = sites.domain;
    const { ids, offsets, spacings, sides } = star;
    const width = this.periods[0];
    const height = this.periods[1];
    const count = this.valences[i];
    star.begin(spacing * sites.sizes[i]);
    for (let k = 0; k < count; k++) {
      const j = (ids[k] = rings[RING * i + k]);
      const dx = (offsets[3 * k] = wrapped(positions[3 * j] - positions[3 * i], width));
      const dy = (offsets[3 * k + 1] = wrapped(positions[3 * j + 1] - positions[3 * i + 1], height));
      offsets[3 * k + 2] = positions[3 * j + 2] - positions[3 * i + 2];
      spacings[k] = uniform ? spacing : spacingBetween(sites, i, j, dx, dy);
      sides[k] = 0;
    }
    star.count = count;
    star.endRing(true);
    const limit = 0.5 * this.range * star.spacing;
    return star.cornerCount === count && star.squaredReach <= limit * limit;
  }

  private holds(j: number, i: number): boolean {
    for (let at = SLOTS * j; at < SLOTS * j + this.lengths[j]; at++) if (this.lists[at] === i) return true;
    return false;
  }

  /** Lists the candidates of site `i`, or none if they are too many. Two that have competed are taken to do so still. */
  private list(i: number): void {
    const { sites, found, place, periods, lists, lengths, listedBy } = this;
    const radius = (this.range + SKIN) * sites.spacing * sites.sizes[i];
    for (let at = SLOTS * i; at < SLOTS * i + lengths[i]; at++) listedBy[lists[at]] = i + 1;
    lengths[i] = this.stale[i] = 0;
    if (2 * radius > Math.min(periods[0], periods[1])) return;
    const face = sites.read(i, place);
    sites.grid.gather(place, radius, found);
    let length = 0;
    for (let k = 0; k < found.count; k++) {
      const j = found.ids[k];
      if (j === i) continue;
      const known = listedBy[j] === i + 1 || this.holds(j, i);
      if (!known && !sites.domain.competes(place, face, found.offsets, k, sites.faces[j])) continue;
      if (length === SLOTS - 1) return;
      lists[SLOTS * i + length++] = j;
    }
    lengths[i] = length;
  }

  /** Takes the candidates in range to the tangent plane, and returns their number; 0 next to a crease. */
  private project(i: number): number {
    const { lists, ids, duals, normals, walls } = this;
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
      const dx = wrapped(positions[3 * j] - positions[3 * i], width);
      const dy = wrapped(positions[3 * j + 1] - positions[3 * i + 1], height);
      const dz = positions[3 * j + 2] - positions[3 * i + 2];
      const square = dx * dx + dy * dy + dz * dz;
      if (square > limit) continue;
      const u = ux * dx + sign * (b * dy - nx * dz);
      const v = b * dx + vy * dy - ny * dz;
      const flat = u * u + v * v;
      if (square === 0) return 0;
      if (flat < STEEP * square || walls?.turnedAway(face, faces[j])) {
        if (square < NEAR * limit) return 0;
        continue;
      }
      if (square < least) {
        least = square;
        this.nearest = count;
      }
      const inverse = 1 / Math.sqrt(square * flat);
      ids[count] = j;
      duals[2 * count] = u * inverse;
      duals[2 * count + 1] = v * inverse;
      count++;
    }
    return count;
  }

  /** The ring is the convex hull of the dual points. Wraps it from the nearest; false unless it goes round the site. */
  private wrap(i: number, count: number): boolean {
    const { ids, duals, nearest, rings, valences, trusted } = this;
    // Those who leave the ring or join it must look again too.
    const before = valences[i];
    for (let m = 0; m < before; m++) this.former[m] = rings[RING * i + m];
    let valence = (valences[i] = 0);
    let k = nearest;
    do {
      if (valence === RING) return false;
      rings[RING * i + valence++] = ids[k];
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
      if (next < 0) return false;
      k = next;
    } while (k !== nearest);
    valences[i] = valence;
    let same = 0;
    for (let m = 0; m < before; m++)
      for (let n = 0; n < valence; n++) if (this.former[m] === rings[RING * i + n]) same++;
    if (same < before || same < valence) {
      for (let m = 0; m < before; m++) trusted[this.former[m]] = 0;
      for (let n = 0; n < valence; n++) trusted[rings[RING * i + n]] = 0;
    }
    return true;
  }
}
