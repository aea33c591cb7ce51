// Local repair of what the polish left: faults first, then thin triangles, then the count.
import { grown } from '../../core/arrays.js';
import { tick, type Watch } from '../../core/progress.js';
import { Random } from '../../core/random.js';
import { previousEdge } from '../../mesh/half-edges.js';
import type { FarPlace } from '../../spatial/distance.js';
import { FIRM, SHARP } from '../features/curves.js';
import { USUAL_TOLERANCE } from '../sizing/goal.js';
import type { Plan } from '../plan.js';
import { cornerAt, type Overlay } from '../surface/overlay.js';
import { LOCKED, TriangleComplex } from './complex.js';
import { THIN, TriangleCost } from './cost.js';
import { type CountPass, FORCEFUL_PASSES, GENTLE_PASSES, restoreCount } from './count.js';
import { Edits } from './edits.js';
import { Envelope } from './envelope.js';
import { Mover } from './mover.js';
import { Projector } from './projector.js';
import { ESCALATION, RepairSearch, type RepairTools } from './search.js';
import { FAULTY, FLAT, INVALID, Trial } from './trial.js';

/** The vertex visits allowed to a repair for each bad face, within bounds; the greatest is about twenty seconds'. A large mesh gets more. */
const BUDGET = { perFace: 4000, least: 150_000, most: 3_000_000, perVertex: 10 };
/** Those allowed to the count, for each vertex too many or too few, within the same least and half the most. */
const RECOUNT_BUDGET = 600;
/** Thin triangles get this share of what the faults get. */
const BLEMISH_SHARE = 0.3;
/** Attempts at one place: at a fault, at a thin triangle, and before the first refinement, after which they grow rarer. */
const PATIENCE = { fault: 400, blemish: 18, refining: 20 };
/** After a pass that failed, a small part's detail may be this many times its own, up to that of the whole. */
const WIDENING = 3;
/** Faces stay within this share of the size aimed for, so that a small feature keeps its shape. */
const STRAY = 0.25;
const FORCEFUL_ROUNDS = 8;

/** One pass of the repair over a mesh. */
export class Repair {
  private readonly tools: RepairTools;
  private readonly projector: Projector;
  private readonly search: RepairSearch;
  private readonly budget: number;
  /** The attempts so far at the faces round each vertex. */
  private failures: Int32Array;
  /** Until a place has had this many, a face that was given as invalid is taken to be so. */
  private readonly trusted: number;

  /** `invalid` lists the faces of `overlay` that are folded or cross. */
  constructor(
    overlay: Overlay,
    invalid: number[],
    plan: Plan,
    private readonly watch: Watch,
    pass: number,
  ) {
    const { reference, input, scales } = plan;
    const mesh = new TriangleComplex(overlay);
    for (let v = 0; v < mesh.count && plan.locked.size > 0; v++)
      if (plan.locked.has(cornerAt(plan.surface, mesh.inputFaces[v], mesh.positions, v))) mesh.isCorner[v] = LOCKED;
    const widening = pass > 0 ? WIDENING : 1;
    const detailAt = (v: number): number => Math.min(plan.greatestDetail, widening * input.details[mesh.inputFaces[v]]);
    const allowed = plan.tolerance === undefined ? scales.tolerance : 0.8 * plan.tolerance;
    const toleranceAt = (v: number, firmness: number): number => {
      const local = STRAY * mesh.sizes[v];
      const isTight = firmness === SHARP || (firmness >= FIRM && mesh.isCorner[v]);
      return Math.min(allowed, Math.max(detailAt(v), isTight ? Math.min(local, scales.creaseTolerance) : local));
    };
    const cost = new TriangleCost(mesh, plan.rounding, scales.longest);
    const projector = (this.projector = new Projector(mesh, reference.surface, reference.tree, input.curves));
    // An earlier pass may have left vertices off the input.
    for (let v = 0; pass > 0 && v < mesh.count; v++) mesh.leeways[v] = Math.min(detailAt(v), projector.offset(v));
    const mover = new Mover(mesh, cost, projector);
    const envelope = new Envelope(mesh, reference.tree, toleranceAt, projector.segments);
    const farthest = plan.tolerance === undefined ? Math.max(allowed, USUAL_TOLERANCE) : allowed;
    const trial = new Trial(mesh, cost, envelope, reference, invalid);
    const edits = new Edits(mesh, cost, projector, mover);
    this.tools = {
      mesh,
      cost,
      mover,
      edits,
      trial,
      envelope,
      farthest,
      detailAt,
      random: new Random(plan.seed + 1 + pass),
    };
    this.search = new RepairSearch(this.tools);
    this.failures = new Int32Array(mesh.count);
    // Sheets that a pass has left touching cross only once rounded, and must be moved apart all the same.
    this.trusted = pass > 0 ? 2 * ESCALATION.straying : 0;
    for (const face of pass > 0 ? invalid : [])
      for (let k = 0; k < 3; k++) this.failures[mesh.corners[3 * face + k]] = ESCALATION.straying + 1;
    const bad = trial.costs.filter((value) => value >= THIN.cost).length + invalid.length;
    const most = plan.hurried ? BUDGET.most / 4 : BUDGET.most;
    const budget = Math.min(most + BUDGET.perVertex * mesh.count, BUDGET.least + BUDGET.perFace * bad);
    this.budget = pass > 0 ? Math.min(budget, most / 4) : budget;
  }

  /** Runs all steps. `count` is the number of vertices to end on; with `firmly` false, only if that is cheap. */
  run(count: number | undefined, firmly: boolean): Overlay {
    const { mesh, trial } = this.tools;
    const isFault = (h: number): boolean => (trial.states[h / 3] & (FAULTY | INVALID)) > 0;
    // If the budget runs out, the mesh should at least be valid.
    const isGrave = (h: number): boolean => (trial.states[h / 3] & (INVALID | FLAT)) > 0;
    this.workOff(isGrave, true, count, this.budget);
    this.workOff(isFault, true, count, this.budget);
    this.failures.fill(0);
    if (this.work < this.budget)
      this.workOff((h) => this.isThin(h), false, count, this.work + BLEMISH_SHARE * this.budget);
    const limit =
      this.work + Math.min(BUDGET.most / 2, BUDGET.least + RECOUNT_BUDGET * Math.abs(mesh.count - (count ?? 0)));
    const restore = (passes: CountPass[]): void =>
      restoreCount(this.tools, this.search, count ?? mesh.count, passes, () => this.work < limit);
    restore(GENTLE_PASSES);
    this.returnToInput();
    const gentle = mesh.toOverlay();
    if (!firmly || mesh.count === (count ?? mesh.count)) return gentle;
    // The edits are random, so a round that has come nearer is worth another.
    for (let before = -1, round = 0; mesh.count !== before && round < FORCEFUL_ROUNDS; round++) {
      before = mesh.count;
      restore(FORCEFUL_PASSES);
    }
    this.returnToInput();
    // The shape is given up only for a count that is then met.
    return mesh.count === count ? mesh.toOverlay() : gentle;
  }

  /** Puts a vertex at each place where the mesh is too far from the input, and holds it within `tolerance` of there. */
  approach(places: FarPlace[], tolerance: number): void {
    const { mesh, cost, edits, trial, envelope } = this.tools;
    for (const { face, point } of places) {
      trial.begin();
      edits.begin();
      cost.of(3 * face);
      const m = edits.split(3 * face + cost.lengths.indexOf(Math.max(...cost.lengths)), 0.5);
      if (m < 0) continue;
      mesh.positions.set(point, 3 * m);
      this.projector.project(m, mesh.firmnessAt(m) > 0);
      trial.measure();
      if (!trial.isValid()) {
        mesh.undo();
        continue;
      }
      trial.commit();
      envelope.addWitness(mesh.positions.subarray(3 * m, 3 * m + 3), face, tolerance);
    }
    this.failures = grown(this.failures, mesh.vertexEnd);
  }

  get work(): number {
    return this.tools.mover.visits + this.tools.trial.guard.tests;
  }

  /** Whether the face of `h` has a small angle, other than between two curves at a corner. */
  private isThin(h: number): boolean {
    const { mesh, cost } = this.tools;
    cost.of(h);
    for (let e = h; e < h + 3; e++) {
      const isGiven = mesh.isCorner[mesh.corners[e]] && mesh.firmness[e] > 0 && mesh.firmness[previousEdge(e)] > 0;
      if (cost.cosines[e - h] > THIN.cosine && !isGiven) return true;
    }
    return false;
  }

  /** Takes the faces that are bad in turns, one attempt each, until none is left or worth trying, or `limit` is reached. */
  private workOff(isBad: (h: number) => boolean, isFault: boolean, count: number | undefined, limit: number): void {
    const { mesh, trial, mover } = this.tools;
    let queue: number[] = [];
    for (let h = 0; h < mesh.edgeEnd; h += 3) if (mesh.isReal(h) && isBad(h)) queue.push(h);
    while (queue.length > 0 && this.work < limit) {
      const next = new Set<number>();
      for (const h of queue) {
        const isDoubted = this.failures[mesh.corners[h]] >= this.trusted;
        if (mesh.isReal(h) && trial.states[h / 3] & INVALID && isDoubted) trial.recheck(h);
        if (!mesh.isReal(h) || !isBad(h) || this.work >= limit) continue;
        const failures = this.noteAttempt(h);
        if (failures >= (isFault ? PATIENCE.fault : PATIENCE.blemish)) continue;
        mover.visits += 5;
        this.search.surplus = Math.sign(mesh.count - (count ?? mesh.count));
        const refines =
          isFault && failures >= PATIENCE.refining && Number.isInteger(Math.sqrt(failures - PATIENCE.refining) / 2);
        const vertexEnd = mesh.vertexEnd;
        next.add(h);
        if (!(refines ? this.search.refine(h, failures) : this.search.improve(h, failures, isFault))) continue;
        this.failures = grown(this.failures, mesh.vertexEnd).fill(failures + 1, vertexEnd, mesh.vertexEnd);
        for (let i = 0; i < mesh.touched.length; i++) next.add(mesh.touched.items[i]);
      }
      queue = [...next].filter((h) => mesh.isReal(h) && isBad(h));
      tick(this.watch, 'repairing', Math.min(1, this.work / this.budget));
    }
  }

  /** Counts an attempt at the face of `h`, and returns how many its place has had before. */
  private noteAttempt(h: number): number {
    const { corners } = this.tools.mesh;
    const { failures } = this;
    const [a, b, c] = [failures[corners[h]], failures[corners[h + 1]], failures[corners[h + 2]]];
    const median = Math.max(Math.min(a, b), Math.min(Math.max(a, b), c));
    for (let k = 0; k < 3; k++) failures[corners[h + k]] = Math.max(failures[corners[h + k]], median + 1);
    return median;
  }

  /** Puts each vertex that has left the input back on it, where that makes no fault and no thin triangle. */
  private returnToInput(): void {
    const { mesh, edits, trial } = this.tools;
    for (let v = 0; v < mesh.vertexEnd; v++) {
      if (mesh.leeways[v] === 0 || mesh.first[v] < 0) continue;
      trial.begin();
      edits.begin();
      mesh.touchVertex(v);
      mesh.leeways[v] = 0;
      this.projector.project(v, mesh.firmnessAt(v) > 0);
      edits.wake(v);
      for (let c = mesh.first[v]; c >= 0; c = mesh.next[c]) edits.wake(mesh.head(c));
      edits.relax(4, false);
      trial.measure();
      const { before, after } = trial;
      if (after.faults <= before.faults && after.cost < before.cost + 0.05 && trial.isValid()) trial.commit();
      else mesh.undo();
    }
  }
}
