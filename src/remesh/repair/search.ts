// The repair's search: try a chain of edits at a bad face, relax the patch, and keep the result if it is valid and better.
import type { int } from '../../core/int.js';
import type { Random } from '../../core/random.js';
import { distance, dotAt, squaredDistance } from '../../geometry/vectors.js';
import { nextEdge, previousEdge } from '../../mesh/half-edges.js';
import { FIRM, SHARP, SOFT } from '../features/curves.js';
import type { Allowances } from './allowances.js';
import type { TriangleComplex } from './complex.js';
import type { TriangleCost } from './cost.js';
import type { Edits } from './edits.js';
import type { Envelope } from './envelope.js';
import type { Mover } from './mover.js';
import type { Trial } from './trial.js';
import { edgeNear, unsettle } from './unsettle.js';

/** After this many failures at a place: seams and ridges give way; creases do; vertices may leave the input; faces may stray; a rim may close. */
export const ESCALATION = { seams: 1, creases: 4, leaving: 8, straying: 16, blades: 50 };
/** A vertex leaves the input by at most this share of the edges at the fault, so that the surface does not crumple. */
const LEEWAY_SHARE = 0.3;
/** Faces may then stray by this share of the edges at the fault, and by more as the failures go on. */
const STRAYING = 0.3;
/**
 * A refinement follows the crossings that it makes for this many rounds, while there are at most this many for each
 * failure so far. If it makes none, it may add this many faults. A face less than this many details long is not refined,
 * since leaving the surface gives it more room.
 */
const PURSUIT = { rounds: 14, crossings: 2, faults: 12, details: 4 };
/** A trial must lower the patch's cost by this share of its worst face's, or the search would never end. */
const LEAST_GAIN = 0.03;
/** A trial that is this much worse after its first sweeps will not recover. */
const HOPELESS = 6;

/**
 * The odds of each edit at a bad face, by trial on wild meshes: of its longest side, of its shortest, or of any edge
 * nearby. A needle's short side is the likeliest to go, and below the detail all the more.
 */
const ODDS = { flip: 2, split: 2, collapse: 1.5, needle: 3, speck: 12, merge: 1, sliver: 6, release: 1, nearby: 4 };
/** With vertices to spare, splits and collapses have their odds changed by these factors. */
const WITH_SURPLUS = { split: 0.6, collapse: 1.5 };
/** The chances that a trial uses gentler means than it may, turns faces over, or only relaxes: the first time, and later. */
const CHANCES = { gentler: 0.25, turning: 0.3, relaxFirst: 0.6, relaxLater: 0.15 };
/** Each trial holds vertices to ridges by one of these weights: hardly, or firmly. */
const RIDGE_WEIGHTS = { weak: 0.3, firm: 6 };

/** What the steps of one repair share. */
export interface RepairTools {
  mesh: TriangleComplex;
  cost: TriangleCost;
  mover: Mover;
  edits: Edits;
  trial: Trial;
  envelope: Envelope;
  /** The farthest that a face may ever be from the input. */
  farthest: number;
  random: Random;
  allowances: Allowances;
}

/** The vertex visits so far: the measure of work. */
export const workOf = ({ mover, trial }: RepairTools): number => mover.visits + trial.guard.tests;

/** Makes single attempts at bad faces, by stronger means the more have failed. */
export class RepairSearch {
  /** The sign of the excess of vertices, which leans the choice between splits and collapses. */
  surplus = 0;
  /** The ends of the edge that the last flip made. */
  private readonly flipped = new Int32Array(2).fill(-1);
  private readonly lengths = new Float64Array(3);

  constructor(private readonly tools: RepairTools) {}

  /** One attempt at the face of `h`, where `failures` have gone before. Returns whether the mesh changed. */
  improve(h: int, failures: int, isFault: boolean): boolean {
    const { mesh, edits, trial, random } = this.tools;
    this.escalate(h, failures, isFault);
    trial.begin();
    edits.begin();
    if (edits.leeway > 0 && failures > ESCALATION.straying) unsettle(this.tools, h, failures);
    // A way out may pass through worse meshes, so a stubborn face gets a chain of edits.
    for (let left = 1 + random.below(failures < 2 ? 2 : 4), at = h; left > 0; left--, at = trial.worstFace) {
      const isThere = at >= 0 && mesh.isReal(at);
      for (let k = 0; k < 3 && isThere; k++) edits.loosen(mesh.corners[at + k]);
      const onlyRelax =
        !isThere ||
        (at === h && left === 1 && random.next() < (failures === 0 ? CHANCES.relaxFirst : CHANCES.relaxLater));
      if (!onlyRelax && !this.edit(at) && !this.edit(at) && !this.edit(at) && mesh.touched.length > 0) break;
      if (!this.settle(left > 1)) break;
      if (!this.isBetter(isFault)) {
        if (trial.after.worst === 0) break;
        continue;
      }
      if (!trial.isValid(failures < ESCALATION.blades)) break;
      if (!this.isBetter(isFault)) continue;
      trial.commit();
      return true;
    }
    mesh.undo();
    return false;
  }

  /**
   * Splits the long sides of the face of `h`, whatever that costs, to give the search more vertices to work with. A sheet
   * that this crosses is refined too: both then come nearer to the input, where they do not cross.
   */
  refine(h: int, failures: int): boolean {
    const { mesh, cost, edits, trial, random } = this.tools;
    this.escalate(h, failures, true);
    if (cost.lengths[cost.longestSide()] < PURSUIT.details * edits.detail) return this.improve(h, failures, true);
    trial.begin();
    edits.begin();
    edits.leeway *= random.below(2);
    let corners: Int32Array = mesh.corners.slice(h, h + 3);
    const most = 6 * failures * PURSUIT.crossings;
    let round = 0;
    for (; round < PURSUIT.rounds && corners.length > 0 && corners.length <= most; round++) {
      for (let at = 0; at < corners.length; at += 3) this.splitLongSides(corners, at);
      if (round === 0 && random.next() < 0.5) this.settle(true);
      corners = trial.crossings();
    }
    trial.measure();
    const isTame = round > 1 || trial.after.faults <= trial.before.faults + PURSUIT.faults;
    const valid = mesh.touched.length > 0 && isTame && trial.isValid();
    if (valid) trial.commit();
    else mesh.undo();
    return valid;
  }

  /** Of the triangle whose corners are in `corners` from `at` on. */
  private splitLongSides(corners: Int32Array, at: int): void {
    const { lengths } = this;
    const { mesh, edits } = this.tools;
    for (let k = 0; k < 3; k++) lengths[k] = distance(mesh.positions, corners[at + k], corners[nextEdge(at + k)]);
    const least = Math.max(edits.detail / 2, 0.7 * Math.max(lengths[0], lengths[1], lengths[2]));
    for (let k = 0; k < 3; k++) {
      const h = mesh.between(corners[at + k], corners[nextEdge(at + k)]);
      if (h >= 0 && lengths[k] > least) edits.split(h, 0.5);
    }
  }

  /**
   * Splits (`sign` 1) or collapses the edge from `a` to `b`, if no fault comes of it and no face gets costlier than `worst`.
   * Up to `sequels` more edits may mend what it breaks, as in a ladder, which gains and loses its vertices in pairs.
   */
  recount(a: int, b: int, sign: int, worst: number, sequels: int): boolean {
    const { mesh, edits, trial } = this.tools;
    const { before, after } = trial;
    const { count } = mesh;
    trial.begin();
    edits.begin();
    this.flipped.fill(-1);
    this.surplus = -sign;
    let edited = sign > 0 ? edits.split(mesh.between(a, b), 0.5) >= 0 : edits.collapse(a, b) || edits.collapse(b, a);
    for (let left = sequels; edited && this.settle(left > 0); left--) {
      const isGood = after.faults <= before.faults && after.worst <= Math.max(worst, before.worst);
      if (isGood && sign * (mesh.count - count) > 0 && trial.isValid()) {
        trial.commit();
        return true;
      }
      const h = trial.worstFace;
      if (isGood || left === 0) break;
      for (let k = 0; k < 3; k++) edits.loosen(mesh.corners[h + k]);
      edited = (sign < 0 && this.removeApex(h)) || this.edit(h) || this.edit(h);
    }
    mesh.undo();
    return false;
  }

  /** Merges the widest corner of the face of `h` into a neighbour along its curve, as in the other rail of a ladder. */
  private removeApex(h: int): boolean {
    const { mesh, cost, edits } = this.tools;
    cost.of(h);
    const { cosines } = cost;
    const v = mesh.corners[h + cosines.indexOf(Math.min(cosines[0], cosines[1], cosines[2]))];
    for (let c = mesh.first[v]; c >= 0; c = mesh.next[c]) {
      if (mesh.firmness[c] > 0 && edits.collapse(v, mesh.head(c))) return true;
      if (mesh.firmness[previousEdge(c)] > 0 && edits.collapse(v, mesh.apex(c))) return true;
    }
    return false;
  }

  private isBetter(isFault: boolean): boolean {
    const { before, after } = this.tools.trial;
    return (
      after.cost < before.cost - LEAST_GAIN * Math.min(1, before.worst) && (isFault || after.faults <= before.faults)
    );
  }

  /** Relaxes and flips round the edit, and measures. Returns false if the trial is not worth going on with. */
  private settle(patient: boolean): boolean {
    const { edits, trial } = this.tools;
    const [a, b] = [this.flipped[0], this.flipped[1]];
    edits.relax(1, false);
    edits.mend(a, b);
    edits.relax(2, false);
    trial.measure();
    if (!patient && trial.after.cost > trial.before.cost + HOPELESS) return false;
    edits.mend(a, b);
    edits.relax(5, true);
    trial.measure();
    return true;
  }

  private escalate(h: int, failures: int, isFault: boolean): void {
    const { mesh, cost, edits, mover, envelope, farthest, random, allowances } = this.tools;
    cost.of(h);
    const detail = (edits.detail = allowances.detailAt(mesh.corners[h]));
    const longest = Math.max(cost.lengths[0], cost.lengths[1], cost.lengths[2]);
    const isDetail = cost.figures[1] < detail * longest && cost.figures[0] < 0.4;
    // The gentler means are still tried now and then.
    const level = random.next() < CHANCES.gentler ? random.below(failures + 1) : failures;
    const givesWay = detail > 0 && (isDetail || level >= (isFault ? 1 : 2) * ESCALATION.creases);
    edits.holds = givesWay ? FIRM : level >= (isFault ? ESCALATION.seams : ESCALATION.creases) ? SHARP : SOFT;
    edits.leeway = isFault && level >= ESCALATION.leaving ? Math.min(detail, LEEWAY_SHARE * longest) : 0;
    const straying = isFault && level >= ESCALATION.straying ? (STRAYING * level) / ESCALATION.straying : 0;
    envelope.witnessFloor = 0;
    envelope.floor = Math.min(farthest, straying * Math.max(longest, 2 * detail));
    edits.turnsFaces = isFault && level >= ESCALATION.leaving && random.next() < CHANCES.turning;
    mover.ridgeWeight = random.below(2) === 0 ? RIDGE_WEIGHTS.weak : RIDGE_WEIGHTS.firm;
    this.flipped.fill(-1);
  }

  /** Makes one edit at the face of `h`, chosen by chance among those that suit its shape. */
  private edit(h: int): boolean {
    const { mesh, cost, edits, random } = this.tools;
    cost.of(h);
    const { lengths } = cost;
    const long = h + cost.longestSide();
    const short = h + lengths.indexOf(Math.min(lengths[0], lengths[1], lengths[2]));
    const isNeedle = lengths[short - h] < 0.4 * lengths[long - h];
    const isThin = cost.figures[1] < 0.25 * lengths[long - h] ** 2;
    const isDetail = edits.holds === FIRM && cost.figures[1] < edits.detail * lengths[long - h];
    const more = this.surplus > 0 ? WITH_SURPLUS.split : 1;
    const fewer = this.surplus > 0 ? WITH_SURPLUS.collapse : 1;
    const flip = mesh.firmness[long] < edits.holds ? ODDS.flip : 0;
    const collapse =
      fewer *
      (isDetail && lengths[short - h] < 1.5 * edits.detail ? ODDS.speck : isNeedle ? ODDS.needle : ODDS.collapse);
    const merge = isThin && edits.holds === FIRM ? (isDetail ? ODDS.sliver : ODDS.merge) : 0;
    const release = edits.holds > SOFT ? ODDS.release : 0;
    const split = ODDS.split * more;
    if (cost.wrongDiagonal(h) >= 0 && random.next() < (isDetail ? 0.3 : 0.6)) return this.flip(cost.wrongDiagonal(h));
    let draw = random.next() * (flip + collapse + merge + release + split + ODDS.nearby);
    if ((draw -= flip) < 0) return this.flip(long);
    if ((draw -= collapse) < 0) return this.collapse(short);
    if ((draw -= release) < 0) return edits.release(mesh.corners[h + random.below(3)]);
    if ((draw -= split) < 0) return edits.split(long, isThin || random.next() < 0.5 ? this.foot(long) : 0.5) >= 0;
    if ((draw -= merge) < 0) return this.mergeApex(long);
    const nearby = edgeNear(this.tools, mesh.corners[h + random.below(3)]);
    draw = random.next() * (1 + more + fewer);
    return draw < 1 ? this.flip(nearby) : draw < 1 + more ? edits.split(nearby, 0.5) >= 0 : this.collapse(nearby);
  }

  /** Where the apex of the face of `h` stands over `h`, as a share of the way along. */
  private foot(h: int): number {
    const { mesh } = this.tools;
    const [a, b] = [mesh.corners[h], mesh.head(h)];
    const share = dotAt(mesh.positions, a, b, mesh.apex(h)) / squaredDistance(mesh.positions, a, b);
    return Math.min(0.95, Math.max(0.05, share));
  }

  /** Removes a thin face by merging its apex with the point under it. */
  private mergeApex(h: int): boolean {
    const { mesh, edits } = this.tools;
    const apex = mesh.apex(h);
    const m = edits.split(h, this.foot(h));
    if (m >= 0) this.collapse(mesh.between(apex, m));
    return m >= 0;
  }

  private flip(h: int): boolean {
    const { mesh, edits } = this.tools;
    if (!edits.flip(h)) return false;
    this.flipped[0] = mesh.head(h);
    this.flipped[1] = mesh.apex(h);
    return true;
  }

  private collapse(h: int): boolean {
    const { mesh, edits, random } = this.tools;
    const a = random.next() < 0.5 ? mesh.corners[h] : mesh.head(h);
    const b = mesh.corners[h] + mesh.head(h) - a;
    return edits.collapse(a, b) || edits.collapse(b, a);
  }
}
