// The places that no disk covers, tracked as patches that shrink onto them (after Ebeida et al. 2012).
import { grown } from '../core/arrays.js';
import { diagonalOf, MOST_SIZE_GROWTH, pairSize, type Patches } from '../domain/domain.js';
import type { Sites } from '../domain/sites.js';
import { Neighbours } from '../spatial/neighbours.js';
import { MOST_HALVINGS } from './scatter.js';

/** Patches, each with a bound on the clearance of its places. */
export class PatchList {
  count = 0;
  data = new Float64Array(1024);
  bounds = new Float64Array(64);

  constructor(readonly stride: number) {}

  /** Stores the patch at `source[at]` as number `slot`: by default, a new one. Returns that number. */
  store(source: Float64Array, at: number, bound: number, slot = this.count++): number {
    const { stride } = this;
    const data = (this.data = grown(this.data, stride * this.count));
    this.bounds = grown(this.bounds, this.count);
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
 * the size between them.
 */
export class ClearanceBounds {
  /** The centre of the patch last located, and the size there. */
  readonly centre: Float64Array;
  size = 1;
  /** Patches are not halved below this radius, where rounding takes over. */
  readonly leastRadius: number;
  private readonly patches: Patches;
  private readonly origin: Float64Array;
  private readonly near: Neighbours;

  constructor(private readonly sites: Sites) {
    this.patches = sites.domain.patches;
    this.centre = new Float64Array(sites.stride);
    this.origin = new Float64Array(sites.stride);
    this.near = new Neighbours(sites.stride);
    this.leastRadius = 1e-13 * diagonalOf(sites.domain);
  }

  /** Sets `centre` and `size`, and returns the patch's radius. */
  locate(data: Float64Array, at: number): number {
    const radius = this.patches.locate(data, at, this.centre);
    if (!this.sites.domain.uniform) this.size = this.sites.sizeAt(this.centre, this.patches.faceOf(data, at));
    return radius;
  }

  /** Gathers the sites that can hold clearances below `clearance` in the patch just located, which has `radius`. */
  focus(face: number, radius: number, clearance: number): void {
    const reach = this.sites.domain.uniform ? clearance : clearance * this.size * MOST_SIZE_GROWTH;
    for (let axis = 0; axis < this.origin.length; axis++) this.origin[axis] = this.centre[axis];
    this.sites.near(this.origin, face, reach + radius, this.near);
  }

  /**
   * No place in the patch just located, which is part of the one in focus, has a larger clearance than this. The
   * search for a tight bound ends at one below `enough`.
   */
  bound(data: Float64Array, at: number, radius: number, enough: number): number {
    const { near, patches, origin, sites } = this;
    const { uniform } = sites.domain;
    let least = Infinity;
    for (let k = 0; k < near.count && least >= enough * enough; k++) {
      let square = patches.farthest(data, at, origin, near.offsets, k);
      // Half a radius more allows for a disk's radius changing across the patch as fast as the position does.
      if (!uniform) square = ((Math.sqrt(square) + 0.5 * radius) / pairSize(this.size, sites.sizes[near.ids[k]])) ** 2;
      if (square < least) least = square;
    }
    return Math.sqrt(least);
  }
}

/** Sites are gathered once for a patch this many times as wide as those that are kept from it. */
const FOCUS = 2.5;

/** The gaps that disks of `radius` around the sites leave. */
export class Gaps {
  /** Patches that were dropped as covered, but in which a clearance may reach `floor`. */
  readonly nearMisses: PatchList;
  private readonly bounds: ClearanceBounds;
  private readonly patches: Patches;
  private readonly stack: Float64Array;
  private open: Float64Array;
  private kept: PatchList;
  private spare: PatchList;
  private grain = 1;

  constructor(
    private readonly sites: Sites,
    private readonly radius: number,
    private readonly floor = radius,
  ) {
    this.patches = sites.domain.patches;
    const { stride } = this.patches;
    this.bounds = new ClearanceBounds(sites);
    this.stack = new Float64Array((MOST_HALVINGS + 1) * stride);
    this.open = this.patches.roots();
    this.nearMisses = new PatchList(stride);
    this.kept = new PatchList(stride);
    this.spare = new PatchList(stride);
  }

  /** Patches of at most `grain` times the local radius that hold every gap. Valid until the call after the next. */
  refine(grain: number): Float64Array {
    [this.kept, this.spare] = [this.spare, this.kept];
    this.kept.count = 0;
    this.grain = grain;
    if (grain * this.radius > this.bounds.leastRadius) {
      for (let at = 0; at < this.open.length; at += this.patches.stride) this.visit(this.open, at, 0, false);
    }
    return (this.open = this.kept.view());
  }

  private visit(data: Float64Array, at: number, depth: number, focused: boolean): void {
    const { bounds, patches, stack } = this;
    const radius = bounds.locate(data, at);
    const widest = this.grain * this.radius * bounds.size;
    if (!focused && radius <= FOCUS * widest) {
      if (this.sites.domain.density && patches.mass(data, at) === 0) return;
      bounds.focus(patches.faceOf(data, at), radius, this.radius);
      focused = true;
    }
    if (focused) {
      const bound = bounds.bound(data, at, radius, this.floor);
      if (bound < this.floor) return;
      if (bound < this.radius) return void this.nearMisses.store(data, at, bound);
      if (radius <= widest || depth === MOST_HALVINGS) return void this.kept.store(data, at, bound);
    }
    for (let half = 0; half < 2; half++) {
      patches.halve(data, at, half, stack, patches.stride * depth);
      this.visit(stack, patches.stride * depth, depth + 1, focused);
    }
  }
}
