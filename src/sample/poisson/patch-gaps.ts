// Gaps in any dimension, as patches that are halved until one disk covers them (after Ebeida et al. 2012).
import { PatchList } from './clearance.js';
import { Gaps } from './gaps.js';
import { MOST_HALVINGS } from '../scatter.js';

/** Sites are picked out once for a patch this many times as wide as those that are kept from it. */
const FOCUS = 2.5;

/** `open` holds patches of the domain. */
export class PatchGaps extends Gaps {
  private readonly stack = new Float64Array((MOST_HALVINGS + 1) * this.patches.stride);
  private kept = new PatchList(this.patches.stride, 6 * this.sites.faces.length);
  private spare = new PatchList(this.patches.stride, 6 * this.sites.faces.length);

  protected override narrow(): Float64Array {
    [this.kept, this.spare] = [this.spare, this.kept];
    this.kept.count = 0;
    for (let at = 0; at < this.open.length; at += this.patches.stride) this.approach(this.open, at, 0);
    return this.kept.view();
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
    const { patches } = this;
    this.kept.store(data, at, 0);
    for (let darts = this.dartsFor(patches.mass(data, at)); darts > 0; darts--) {
      patches.pick(data, at, this.random, this.dart);
      this.offerDart(patches.faceOf(data, at));
    }
  }
}
