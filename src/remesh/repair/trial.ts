// Judges the edits made since a trial began, and keeps or undoes them. Validity outranks the angles, whatever the gain.
import { grown, List } from '../../core/arrays.js';
import type { int } from '../../core/int.js';
import { faceOf } from '../../mesh/half-edges.js';
import { CrossingGuard } from '../surface/crossing-guard.js';
import type { ResidentReference } from '../surface/reference.js';
import { isDoubledBack, isTurnedAway } from '../verify/folds.js';
import type { TriangleComplex } from './complex.js';
import { FLAT_SINE, type TriangleCost } from './cost.js';
import type { Envelope } from './envelope.js';

/** The state of a face, as bits: a faulty angle; a fold or a new crossing; lying back on a neighbour, as at a blade. */
export const FAULTY = 1;
/** The bit of a face that is folded, or in a new crossing. */
export const INVALID = 2;
const BLADE = 4;
/** Nearly flat. */
export const FLAT = 8;
/** What an invalid face costs: more than any change of angles in a patch is likely to. */
const INVALID_COST = 30;

/** Sums over the faces that a trial has touched. */
class Tally {
  cost = 0.0;
  worst = 0.0;
  faults = 0;
  invalid = 0;
  blades = 0;
  flat = 0;

  clear(): void {
    this.cost = this.worst = 0;
    this.faults = this.invalid = this.blades = this.flat = 0;
  }

  add(cost: number, state: int): void {
    this.cost += cost + (state & INVALID ? INVALID_COST : 0);
    this.worst = Math.max(this.worst, cost);
    if (state & FAULTY) this.faults++;
    if (state & INVALID) this.invalid++;
    if (state & FLAT) this.flat++;
    if (state & BLADE) this.blades++;
  }
}

/** The cost and the state of each face, and how the edits on trial change them. */
export class Trial {
  /** Set by `measure`. Folds and crossings count in `after` only once `isValid` has looked for them. */
  readonly before = new Tally();
  readonly after = new Tally();
  /** The first half-edge of the costliest touched face, after `measure`. */
  worstFace = -1;
  /** The cost and the state of each face, as last kept. */
  costs: Float64Array;
  states: Uint8Array;
  readonly guard: CrossingGuard;
  private readonly newCosts = new List(new Float64Array(64));
  private readonly newStates = new List(new Uint8Array(64));

  /** `invalid` lists the faces that are known to be folded or to cross. */
  constructor(
    private readonly mesh: TriangleComplex,
    private readonly cost: TriangleCost,
    private readonly envelope: Envelope,
    private readonly reference: ResidentReference,
    invalid: Int32Array,
  ) {
    this.guard = new CrossingGuard(mesh, reference.contacts);
    this.costs = new Float64Array(mesh.edgeEnd / 3);
    this.states = new Uint8Array(mesh.edgeEnd / 3);
    for (let h = 0; h < mesh.edgeEnd; h += 3) {
      this.costs[h / 3] = cost.of(h);
      this.states[h / 3] = this.shapeState() | this.foldState(h);
    }
    for (const face of invalid) this.states[face] |= INVALID;
  }

  begin(): void {
    this.guard.refresh();
    this.mesh.begin();
  }

  /** Looks again at a face that was invalid: an edit to the face that it crossed may have mended it. */
  recheck(h: int): void {
    const { guard } = this;
    guard.refresh();
    guard.begin();
    guard.retry(h);
    if (guard.count() === 0 && !(this.foldState(h) & INVALID)) this.states[h / 3] &= ~INVALID;
  }

  measure(): void {
    const { mesh, cost, before, after, newCosts, newStates } = this;
    const { items, length } = mesh.touched;
    const costs = (this.costs = grown(this.costs, faceOf(mesh.edgeEnd)));
    const states = (this.states = grown(this.states, faceOf(mesh.edgeEnd)));
    before.clear();
    after.clear();
    newCosts.length = newStates.length = 0;
    for (let i = 0; i < length; i++) {
      const h = items[i];
      const value = mesh.isReal(h) ? cost.of(h) : 0;
      const state = mesh.isReal(h) ? this.shapeState() : 0;
      if (value > after.worst) this.worstFace = h;
      before.add(costs[h / 3], states[h / 3]);
      after.add(value, state);
      newCosts.push(value);
      newStates.push(state);
    }
  }

  /**
   * After `measure`: whether the mesh is still near the input, with no more flat faces, folds and crossings than before. Unless
   * `blunt` is false, it may have no blade where there was none, so a thin wall does not lose its rim.
   */
  isValid(blunt = true): boolean {
    const { mesh, guard, before, after } = this;
    const { items, length } = mesh.touched;
    const states = this.newStates.items;
    if (after.flat > before.flat) return false;
    // A flat face has no side, and may turn out to have been a fold.
    const allowed = before.invalid + before.flat;
    for (let i = 0; i < length; i++) {
      if (mesh.isReal(items[i])) states[i] |= this.foldState(items[i]);
      if (states[i] & BLADE && blunt && before.flat + before.blades === 0) return false;
      if (states[i] & INVALID && allowed === 0) return false;
    }
    if (!this.envelope.holds()) return false;
    this.tryTouched();
    if (guard.count(before.invalid) > before.invalid) return false;
    after.clear();
    for (let i = 0, added = 0; i < length; i++) {
      if (mesh.isReal(items[i]) && guard.crossed[added++]) states[i] |= INVALID;
      after.add(this.newCosts.items[i], states[i]);
    }
    return after.invalid + after.flat <= allowed;
  }

  /** The corners of the triangles in the crossings that the touched faces have now, in threes. */
  crossings(): Int32Array {
    this.tryTouched();
    this.guard.count(3 * this.mesh.touched.length);
    return this.guard.pairs.toArray();
  }

  private tryTouched(): void {
    const { mesh, guard } = this;
    const { items, length } = mesh.touched;
    guard.begin();
    for (let i = 0; i < length; i++) if (mesh.isReal(items[i])) guard.retry(items[i]);
  }

  /** Keeps the edits, which must be valid. */
  commit(): void {
    const { items, length } = this.mesh.touched;
    this.envelope.commit();
    for (let i = 0; i < length; i++) {
      this.costs[items[i] / 3] = this.newCosts.items[i];
      this.states[items[i] / 3] = this.newStates.items[i];
      this.guard.update(items[i]);
    }
  }

  /** Of the face last measured. */
  private shapeState(): int {
    const { faulty, figures } = this.cost;
    return faulty ? FAULTY | (figures[0] <= FLAT_SINE ? FLAT : 0) : 0;
  }

  private isTurned(h: int): boolean {
    const { mesh } = this;
    return isTurnedAway(this.reference, mesh.positions, mesh.corners[h], mesh.head(h), mesh.apex(h));
  }

  /** `BLADE` if the face of `h` lies back on a neighbour, and `INVALID` too if either of them is a fold. */
  private foldState(h: int): int {
    const { mesh } = this;
    const { positions, corners } = mesh;
    let state = 0;
    for (let e = h; e < h + 3; e++) {
      const t = mesh.twin(e);
      if (t < 0 || !isDoubledBack(positions, corners[e], mesh.head(e), mesh.apex(e), mesh.apex(t))) continue;
      if (mesh.facesOn(corners[e], mesh.head(e)) === 2)
        state |= BLADE | (this.isTurned(e) || this.isTurned(t) ? INVALID : 0);
    }
    return state;
  }
}
