// Takes the repair's bad faces in turns, and counts the attempts at each place.
import { grown, List } from '../../core/arrays.js';
import type { int } from '../../core/int.js';
import { OrderedSet } from '../../core/ordered-set.js';
import { previousEdge } from '../../mesh/half-edges.js';
import { THIN } from './cost.js';
import { type RepairSearch, type RepairTools, workOf } from './search.js';
import { INVALID } from './trial.js';

/** Attempts at one place: at a fault, at a thin triangle, and before the first refinement, after which they grow rarer. */
const PATIENCE = { fault: 400, blemish: 18, refining: 20 };

/** In place of the bits of a fault: the faces that are only thin. */
export const BLEMISHES = 0;

/** The faces that are due for an attempt. */
export class RepairQueue {
  readonly due = new List(new Int32Array(64));
  /** The attempts so far at the faces round each vertex. */
  failures: Int32Array;
  private readonly next = new OrderedSet();
  private states: int = BLEMISHES;

  constructor(
    private readonly tools: RepairTools,
    private readonly search: RepairSearch,
    /** Until a place has had this many failures, a face that was given as invalid is taken to be so. */
    private readonly trusted: int,
  ) {
    this.failures = new Int32Array(tools.mesh.count);
  }

  /** Fills the queue with the faces that have one of these `states`. */
  begin(states: int): void {
    const { mesh } = this.tools;
    this.failures = grown(this.failures, mesh.vertexEnd);
    this.states = states;
    this.due.length = 0;
    for (let h = 0; h < mesh.edgeEnd; h += 3) if (this.isBad(h)) this.due.push(h);
  }

  /** Gives each face one attempt, if it is worth one and the work is below `limit`. `count` is -1 if it is free. */
  takeTurns(count: int, limit: number): void {
    const { tools, search, due, next } = this;
    const { mesh, trial, mover } = tools;
    const isFault = this.states !== BLEMISHES;
    next.clear();
    for (let i = 0; i < due.length; i++) {
      const h = due.items[i];
      if (mesh.isReal(h) && trial.states[h / 3] & INVALID && this.failures[mesh.corners[h]] >= this.trusted)
        trial.recheck(h);
      if (!this.isBad(h) || workOf(tools) >= limit) continue;
      const failures = this.noteAttempt(h);
      if (failures >= (isFault ? PATIENCE.fault : PATIENCE.blemish)) continue;
      mover.visits += 5;
      search.surplus = count < 0 ? 0 : Math.sign(mesh.count - count);
      const refines = isFault && failures >= PATIENCE.refining && Math.sqrt(failures - PATIENCE.refining) % 2 === 0;
      const { vertexEnd } = mesh;
      next.add(h);
      if (!(refines ? search.refine(h, failures) : search.improve(h, failures, isFault))) continue;
      this.failures = grown(this.failures, mesh.vertexEnd).fill(failures + 1, vertexEnd, mesh.vertexEnd);
      for (let k = 0; k < mesh.touched.length; k++) next.add(mesh.touched.items[k]);
    }
    due.length = 0;
    for (let i = 0; i < next.list.length; i++) if (this.isBad(next.list.items[i])) due.push(next.list.items[i]);
  }

  private isBad(h: int): boolean {
    const { mesh, trial } = this.tools;
    return mesh.isReal(h) && (this.states === BLEMISHES ? this.isThin(h) : (trial.states[h / 3] & this.states) > 0);
  }

  /** Whether the face of `h` has a small angle, other than between two curves at a corner. */
  private isThin(h: int): boolean {
    const { mesh, cost } = this.tools;
    cost.of(h);
    for (let e = h; e < h + 3; e++) {
      const isGiven = mesh.isCorner[mesh.corners[e]] && mesh.firmness[e] > 0 && mesh.firmness[previousEdge(e)] > 0;
      if (cost.cosines[e - h] > THIN.cosine && !isGiven) return true;
    }
    return false;
  }

  /** Counts an attempt at the face of `h`, and returns how many its place has had before. */
  private noteAttempt(h: int): int {
    const { corners } = this.tools.mesh;
    const { failures } = this;
    const [a, b, c] = [failures[corners[h]], failures[corners[h + 1]], failures[corners[h + 2]]];
    const median = Math.max(Math.min(a, b), Math.min(Math.max(a, b), c));
    for (let k = 0; k < 3; k++) failures[corners[h + k]] = Math.max(failures[corners[h + k]], median + 1);
    return median;
  }
}
