import { grown } from '../../core/arrays.js';
import { diagonalOf, MOST_SIZE_GROWTH, pairSize, sizeOf, type Patches } from '../../domain/domain.js';
import type { Sites } from '../../domain/sites.js';
import { Neighbours } from '../../spatial/neighbours.js';

/** Each search goes this many clearances further than it must. */
const SPARE = 0.4;

/** Patches, each with a bound on the clearance of its places. */
export class PatchList {
  count = 0;
  data: Float64Array;
  bounds: Float64Array;

  /** Room that is never written costs nothing, so `room` may be generous. */
  constructor(
    readonly stride: number,
    room: number,
  ) {
    this.bounds = new Float64Array(Math.min(room, 2 ** 21));
    this.data = new Float64Array(stride * this.bounds.length);
  }

  /** Stores the patch at `source[at]` as number `slot`: by default, a new one. Returns that number. */
  store(source: Float64Array, at: number, bound: number, slot = this.count++): number {
    const { stride } = this;
    if (slot === this.bounds.length) {
      this.bounds = grown(this.bounds, slot + 1);
      this.data = grown(this.data, stride * this.bounds.length);
    }
    const { data } = this;
    for (let k = 0; k < stride; k++) data[stride * slot + k] = source[at + k];
    this.bounds[slot] = bound;
    return slot;
  }

  view(): Float64Array {
    return this.data.subarray(0, this.stride * this.count);
  }
}

/**
 * Bounds clearances within patches. A place's clearance is its distance to the nearest site that competes there, over
 * the size between them. Successive patches tend to be close, so one search of the grid serves several.
 */
export class Clearances {
  /** The centre of the patch in focus, and the size there. */
  readonly centre: Float64Array;
  size = NaN;
  /** Patches are not halved below this radius, where rounding takes over. */
  readonly leastRadius: number;
  private readonly patches: Patches;
  // The last search: its place, its radius, the number of sites at the time, and what it found.
  private readonly origin: Float64Array;
  private searched = NaN;
  private searchedAmong = -1;
  private readonly found: Neighbours;
  /** For each site found: the face from which it was last judged, and whether it competes there. */
  private verdicts = new Int32Array(64);
  /** The sites that matter in focus, as `Patches.leastReach` takes them. */
  rivals = new Float64Array(256);
  rivalCount = 0;
  /** Allows for a disk's radius changing across the patch in focus as fast as the position does. */
  private slack = NaN;
  private readonly offset: Float64Array;

  constructor(private readonly sites: Sites) {
    this.patches = sites.domain.patches;
    this.centre = new Float64Array(sites.stride);
    this.origin = new Float64Array(sites.stride);
    this.offset = new Float64Array(sites.stride);
    this.found = new Neighbours(sites.stride);
    this.leastRadius = 1e-13 * diagonalOf(sites.domain);
  }

  /** The size at the centre of a patch. */
  sizeIn(data: Float64Array, at: number): number {
    this.patches.locate(data, at, this.centre);
    const size = this.sites.sizeAt(this.centre, this.patches.faceOf(data, at));
    if (!this.sites.domain.density) return size;
    // The centre may be on paper beside ink. A rectangle's area is at most twice its radius squared.
    return Math.min(size, sizeOf(this.patches.mass(data, at) / (2 * data[at] ** 2)));
  }

  /** Picks out the sites that can hold clearances in a patch below `clearance`. */
  focus(data: Float64Array, at: number, clearance: number): void {
    const size = this.sizeIn(data, at);
    this.focusAround(this.patches.faceOf(data, at), data[at], size, clearance);
    if (!this.sites.domain.uniform) this.slack = (0.5 * data[at]) / size;
  }

  /** As `focus`, for the places on `face` within `radius` of `centre`, where the size is at least `size`. */
  focusAround(face: number, radius: number, size: number, clearance: number): void {
    const { sites, centre, origin, offset, found } = this;
    const { domain, stride } = sites;
    const { uniform } = domain;
    this.size = size;
    this.slack = 0;
    const disk = uniform ? clearance : clearance * size * MOST_SIZE_GROWTH;
    const reach = disk + radius;
    let away = 0;
    for (let axis = 0; axis < stride; axis++) away += (centre[axis] - origin[axis]) * (centre[axis] - origin[axis]);
    if (this.searchedAmong !== sites.count || Math.sqrt(away) + reach > this.searched)
      this.search(reach + SPARE * disk);
    const { verdicts, rivals } = this;
    const { offsets, ids } = found;
    const x = origin[0] - centre[0];
    const y = origin[1] - centre[1];
    const z = origin[2] - centre[2];
    let end = 0;
    for (let k = 0; k < found.count; k++) {
      const dx = (offset[0] = offsets[stride * k] + x);
      const dy = (offset[1] = offsets[stride * k + 1] + y);
      const dz = (offset[2] = offsets[stride * k + 2] + z);
      let square = dx * dx + dy * dy + dz * dz;
      for (let axis = 3; axis < stride; axis++) {
        const delta = (offset[axis] = offsets[stride * k + axis] + origin[axis] - centre[axis]);
        square += delta * delta;
      }
      if (square > reach * reach) continue;
      if (verdicts[2 * k] !== face) {
        verdicts[2 * k] = face;
        verdicts[2 * k + 1] = domain.competes(centre, face, offset, 0, sites.faces[ids[k]]) ? 1 : 0;
      }
      if (verdicts[2 * k + 1] === 0) continue;
      rivals[end++] = centre[0] + dx;
      rivals[end++] = centre[1] + dy;
      rivals[end++] = centre[2] + dz;
      for (let axis = 3; axis < stride; axis++) rivals[end++] = centre[axis] + offset[axis];
      const between = uniform ? 1 : pairSize(size, sites.sizes[ids[k]]);
      rivals[end++] = 1 / (between * between);
    }
    this.rivalCount = end / (stride + 1);
  }

  /** No place in this part of the patch in focus has a larger clearance. */
  bound(data: Float64Array, at: number): number {
    return Math.sqrt(this.patches.leastReach(data, at, this.rivals, this.rivalCount)) + this.slack;
  }

  /** The clearance of a place in the patch in focus, by the size there. */
  at(place: Float64Array): number {
    const { rivals } = this;
    const { stride } = this.sites;
    let least = Infinity;
    for (let p = 0; p < (stride + 1) * this.rivalCount; p += stride + 1) {
      let square = 0;
      for (let axis = 0; axis < stride; axis++)
        square += (rivals[p + axis] - place[axis]) * (rivals[p + axis] - place[axis]);
      square *= rivals[p + stride];
      if (square < least) least = square;
    }
    return Math.sqrt(least);
  }

  /** Whether a place in the patch in focus surely has a clearance below `radius`. */
  isCovered(place: Float64Array, radius: number): boolean {
    return this.at(place) + this.slack < radius;
  }

  private search(radius: number): void {
    const { sites, found, origin } = this;
    for (let axis = 0; axis < origin.length; axis++) origin[axis] = this.centre[axis];
    this.searched = radius;
    this.searchedAmong = sites.count;
    sites.grid.gather(origin, radius, found);
    this.verdicts = grown(this.verdicts, 2 * found.count);
    this.rivals = grown(this.rivals, (sites.stride + 1) * found.count);
    for (let k = 0; k < found.count; k++) this.verdicts[2 * k] = -1;
  }
}
