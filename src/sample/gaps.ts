// The places that no disk covers, tracked as patches that shrink onto them (after Ebeida et al. 2012).
import { List } from '../core/arrays.js';
import type { Random } from '../core/random.js';
import type { Patches } from '../domain/domain.js';
import type { Places, Sites } from '../domain/sites.js';
import { Clearances, PatchList } from './clearance.js';
import { MOST_HALVINGS } from './scatter.js';

/** Sites are picked out once for a patch this many times as wide as those that are kept from it. */
const FOCUS = 2.5;
/** Darts per cube whose side is the radius of the widest patch kept. */
const DART_RATE = 1.5;

/** The gaps that disks of `radius` around the sites leave. */
export class Gaps {
  /** Patches that were dropped as covered, but in which a clearance may reach `floor`. */
  readonly nearMisses: PatchList;
  /** Patches that hold every gap. */
  open: Float64Array;
  private readonly clearances: Clearances;
  private readonly patches: Patches;
  private readonly stack: Float64Array;
  private kept: PatchList;
  private spare: PatchList;
  /** The radius of the widest patch to keep, at the mean density. */
  private grain = NaN;
  // Darts are a Poisson process over the mass of the kept patches.
  private massPerDart = NaN;
  private massToNextDart = NaN;
  private readonly dart: Float64Array;
  private readonly dartPositions = new List(new Float64Array(0));
  private readonly dartFaces = new List(new Int32Array(0));

  constructor(
    private readonly sites: Sites,
    private readonly random: Random,
    private readonly radius: number,
    private readonly floor = radius,
  ) {
    this.patches = sites.domain.patches;
    const { stride } = this.patches;
    this.clearances = new Clearances(sites);
    this.stack = new Float64Array((MOST_HALVINGS + 1) * stride);
    this.dart = new Float64Array(sites.stride);
    this.open = this.patches.roots();
    this.nearMisses = new PatchList(stride, 4 * sites.faces.length);
    this.kept = new PatchList(stride, 6 * sites.faces.length);
    this.spare = new PatchList(stride, 6 * sites.faces.length);
  }

  /**
   * Narrows `open` down to patches of at most `grain` times the local radius. Returns random darts, in spatial order,
   * that are even over all the gaps; a few may lie outside them.
   */
  refine(grain: number): Places {
    [this.kept, this.spare] = [this.spare, this.kept];
    this.kept.count = this.dartPositions.length = this.dartFaces.length = 0;
    this.grain = grain * this.radius;
    this.massPerDart =
      Math.min(this.grain ** this.sites.domain.rank, this.sites.domain.measure * grain ** 2) / DART_RATE;
    this.massToNextDart = this.nextGap();
    if (this.grain > this.clearances.leastRadius) {
      for (let at = 0; at < this.open.length; at += this.patches.stride) this.approach(this.open, at, 0);
    }
    this.open = this.kept.view();
    return { positions: this.dartPositions.toArray(), faces: this.dartFaces.toArray() };
  }

  private nextGap(): number {
    return -this.massPerDart * Math.log(1 - this.random.next());
  }

  /** Halves a patch until it is small enough to bring into focus. */
  private approach(data: Float64Array, at: number, depth: number): void {
    const { clearances, patches, stack } = this;
    const { uniform, density } = this.sites.domain;
    if (data[at] > FOCUS * this.grain * (uniform ? 1 : clearances.sizeIn(data, at)) && depth < MOST_HALVINGS) {
      for (let half = 0; half < 2; half++) {
        patches.halve(data, at, half, stack, patches.stride * depth);
        this.approach(stack, patches.stride * depth, depth + 1);
      }
    } else if (!density || patches.mass(data, at) > 0) {
      clearances.focus(data, at, this.radius);
      this.sift(data, at, depth);
    }
  }

  /** Drops what is covered of a patch in focus, and keeps the rest. */
  private sift(data: Float64Array, at: number, depth: number): void {
    const { clearances, patches, stack } = this;
    const bound = clearances.bound(data, at);
    if (bound < this.floor) return;
    if (bound < this.radius) this.nearMisses.store(data, at, bound);
    else if (data[at] <= this.grain * clearances.size || depth === MOST_HALVINGS) this.keep(data, at);
    else {
      for (let half = 0; half < 2; half++) {
        patches.halve(data, at, half, stack, patches.stride * depth);
        this.sift(stack, patches.stride * depth, depth + 1);
      }
    }
  }

  private keep(data: Float64Array, at: number): void {
    const { patches, dart } = this;
    this.kept.store(data, at, 0);
    for (
      this.massToNextDart -= patches.mass(data, at);
      this.massToNextDart < 0;
      this.massToNextDart += this.nextGap()
    ) {
      patches.pick(data, at, this.random, dart);
      if (this.clearances.isCovered(dart, this.radius)) continue;
      for (let axis = 0; axis < dart.length; axis++) this.dartPositions.push(dart[axis]);
      this.dartFaces.push(patches.faceOf(data, at));
    }
  }
}
