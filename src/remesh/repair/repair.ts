// Local repair of what the polish left: faults first, then thin triangles, then the count.
import { tick, type Watch } from '../../core/progress.js';
import { Random } from '../../core/random.js';
import type { FarPlace } from '../../spatial/distance.js';
import { compiled } from '../../wasm/compiled.js';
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
import { BLEMISHES, RepairQueue } from './queue.js';
import { Allowances } from './allowances.js';
import { ESCALATION, RepairSearch, type RepairTools, workOf } from './search.js';
import { FAULTY, FLAT, INVALID, Trial } from './trial.js';

/** The vertex visits allowed to a repair for each bad face, within bounds; the greatest is about twenty seconds'. A large mesh gets more. */
const BUDGET = { perFace: 4000, least: 150_000, most: 3_000_000, perVertex: 10 };
/** Those allowed to the count, for each vertex too many or too few, within the same least and half the most. */
const RECOUNT_BUDGET = 600;
/** Thin triangles get this share of what the faults get. */
const BLEMISH_SHARE = 0.3;
/** After a pass that failed, a small part's detail may be this many times its own, up to that of the whole. */
const WIDENING = 3;
const FORCEFUL_ROUNDS = 8;

/** Puts each vertex that has left the input back on it, where that makes no fault and no thin triangle. */
function returnToInput({ mesh, edits, trial }: RepairTools, projector: Projector): void {
  for (let v = 0; v < mesh.vertexEnd; v++) {
    if (mesh.leeways[v] === 0 || mesh.first[v] < 0) continue;
    trial.begin();
    edits.begin();
    mesh.touchVertex(v);
    mesh.leeways[v] = 0;
    projector.project(v, mesh.firmnessAt(v) > 0);
    edits.wake(v);
    for (let c = mesh.first[v]; c >= 0; c = mesh.next[c]) edits.wake(mesh.head(c));
    edits.relax(4, false);
    trial.measure();
    const { before, after } = trial;
    if (after.faults <= before.faults && after.cost < before.cost + 0.05 && trial.isValid()) trial.commit();
    else mesh.undo();
  }
}

/** Gives each vertex that an earlier pass has left off the input the leeway to stay there. */
function keepOffsets({ mesh, allowances }: RepairTools, projector: Projector): void {
  for (let v = 0; v < mesh.count; v++) mesh.leeways[v] = Math.min(allowances.detailAt(v), projector.offset(v));
}

/** One pass of the repair over a mesh. */
export class Repair {
  private readonly tools: RepairTools;
  private readonly projector: Projector;
  private readonly search: RepairSearch;
  private readonly budget: number;
  private readonly queue: RepairQueue;

  /** `invalid` lists the faces of `overlay` that are folded or cross. */
  constructor(
    overlay: Overlay,
    invalid: number[],
    plan: Plan,
    private readonly watch: Watch,
    pass: number,
  ) {
    const { reference, input, scales } = plan;
    const mesh = new (compiled({ TriangleComplex }))(overlay);
    for (let v = 0; v < mesh.count && plan.locked.size > 0; v++)
      if (plan.locked.has(cornerAt(plan.surface, mesh.inputFaces[v], mesh.positions, v))) mesh.isCorner[v] = LOCKED;
    const widening = pass > 0 ? WIDENING : 1;
    const details = Float64Array.from(input.details, (detail) => Math.min(plan.greatestDetail, widening * detail));
    const allowed = plan.tolerance === undefined ? scales.tolerance : 0.8 * plan.tolerance;
    const allowances = new (compiled({ Allowances }))(mesh, details, allowed, scales.creaseTolerance);
    const cost = new (compiled({ TriangleCost }))(mesh, plan.rounding, scales.longest);
    const projector = new (compiled({ Projector }))(
      mesh,
      reference.surface,
      reference.tree,
      input.curves,
      plan.surface.glued,
    );
    const mover = new (compiled({ Mover }))(mesh, cost, projector);
    const envelope = new (compiled({ Envelope }))(mesh, reference.tree, allowances, projector.segments);
    const farthest = plan.tolerance === undefined ? Math.max(allowed, USUAL_TOLERANCE) : allowed;
    const trial = new (compiled({ Trial }))(mesh, cost, envelope, reference, Int32Array.from(invalid));
    const edits = new (compiled({ Edits }))(mesh, cost, projector, mover);
    const random = new (compiled({ Random }))(plan.seed + 1 + pass);
    this.tools = { mesh, cost, mover, edits, trial, envelope, farthest, allowances, random };
    this.projector = projector;
    if (pass > 0) compiled({ keepOffsets })(this.tools, projector);
    this.search = new (compiled({ RepairSearch }))(this.tools);
    // Sheets that a pass has left touching cross only once rounded, and must be moved apart all the same.
    this.queue = new (compiled({ RepairQueue }))(this.tools, this.search, pass > 0 ? 2 * ESCALATION.straying : 0);
    for (const face of pass > 0 ? invalid : [])
      for (let k = 0; k < 3; k++) this.queue.failures[mesh.corners[3 * face + k]] = ESCALATION.straying + 1;
    const bad = trial.costs.filter((value) => value >= THIN.cost).length + invalid.length;
    const most = plan.hurried ? BUDGET.most / 4 : BUDGET.most;
    const budget = Math.min(most + BUDGET.perVertex * mesh.count, BUDGET.least + BUDGET.perFace * bad);
    this.budget = pass > 0 ? Math.min(budget, most / 4) : budget;
  }

  /** Runs all steps. `count` is the number of vertices to end on; with `firmly` false, only if that is cheap. With `validOnly`, the angles are left as they are. */
  run(count: number | undefined, firmly: boolean, validOnly: boolean): Overlay {
    const { mesh } = this.tools;
    // If the budget runs out, the mesh should at least be valid.
    this.workOff(INVALID | FLAT, count, this.budget);
    if (!validOnly) this.workOff(INVALID | FAULTY, count, this.budget);
    this.queue.failures.fill(0);
    if (!validOnly && this.work < this.budget) this.workOff(BLEMISHES, count, this.work + BLEMISH_SHARE * this.budget);
    const limit =
      this.work + Math.min(BUDGET.most / 2, BUDGET.least + RECOUNT_BUDGET * Math.abs(mesh.count - (count ?? 0)));
    const restore = (passes: CountPass[]): void =>
      restoreCount(this.tools, this.search, count ?? mesh.count, passes, limit);
    restore(GENTLE_PASSES);
    compiled({ returnToInput })(this.tools, this.projector);
    const gentle = mesh.toOverlay();
    if (!firmly || mesh.count === (count ?? mesh.count)) return gentle;
    // The edits are random, so a round that has come nearer is worth another.
    for (let before = -1, round = 0; mesh.count !== before && round < FORCEFUL_ROUNDS; round++) {
      before = mesh.count;
      restore(FORCEFUL_PASSES);
    }
    compiled({ returnToInput })(this.tools, this.projector);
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
      const m = edits.split(3 * face + cost.longestSide(), 0.5);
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
  }

  get work(): number {
    return workOf(this.tools);
  }

  /** Works on the faces that have one of these `states`, until none is left or worth trying, or `limit` is reached. */
  private workOff(states: number, count: number | undefined, limit: number): void {
    const { queue } = this;
    for (queue.begin(states); queue.due.length > 0 && this.work < limit;) {
      queue.takeTurns(count ?? -1, limit);
      tick(this.watch, 'repairing', Math.min(1, this.work / this.budget));
    }
  }
}
