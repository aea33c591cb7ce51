// The repair's edits: a flip, split or collapse that turns no face over, and the relaxing of the patch round it.
import { grown, List } from '../../core/arrays.js';
import type { int } from '../../core/int.js';
import { crossAt, dotRows, squaredDistance } from '../../geometry/vectors.js';
import { nextEdge, previousEdge } from '../../mesh/half-edges.js';
import { FIRM, KEPT, SOFT } from '../features/curves.js';
import type { TriangleComplex } from './complex.js';
import type { TriangleCost } from './cost.js';
import type { Mover } from './mover.js';
import type { Projector } from './projector.js';

/** A collapse makes no edge longer than this many sizes, unless it was about as long before. */
const LONGEST = 2.2;

/** The edits that a trial is made of. The search sets what they may give up. */
export class Edits {
  /** Curves of this firmness or more are followed; the rest give way. */
  holds = SOFT;
  /** The leeway that the vertices of an edit get. */
  leeway = 0.0;
  /** Faces lower than this have no side to keep, and a flip may stray by this much unasked. */
  detail = 0.0;
  /** Whether an edit may turn a face over and ignore the sizes, which is how a tangle is undone. The trial's judge still refuses a new fold. */
  turnsFaces = false;
  /** The vertices to relax. */
  readonly patch = new List(new Int32Array(64));
  private stamps = new Int32Array(0);
  private awake = new Uint8Array(0);
  private stamp = 0;
  private readonly normals = new Float64Array(12);

  constructor(
    private readonly mesh: TriangleComplex,
    private readonly cost: TriangleCost,
    private readonly projector: Projector,
    private readonly mover: Mover,
  ) {}

  begin(): void {
    this.stamp++;
    this.patch.length = 0;
  }

  /** Adds `v` to the patch, to be relaxed. */
  wake(v: int): void {
    this.stamps = grown(this.stamps, this.mesh.vertexEnd);
    this.awake = grown(this.awake, this.mesh.vertexEnd);
    this.awake[v] = 1;
    if (this.stamps[v] === this.stamp) return;
    this.stamps[v] = this.stamp;
    this.patch.push(v);
  }

  /** Wakes `v`, and lets it leave the input by `leeway`. */
  loosen(v: int): void {
    const { mesh } = this;
    this.wake(v);
    if (mesh.leeways[v] >= this.leeway) return;
    mesh.touchVertex(v);
    mesh.leeways[v] = this.leeway;
  }

  /** With `gently`, only where the surface hardly changes. */
  flip(h: int, gently = false): boolean {
    const { mesh, normals } = this;
    if (mesh.firmness[h] >= (gently ? SOFT : this.holds) || !mesh.canFlip(h)) return false;
    const p = mesh.positions;
    const [a, b, c, d] = [mesh.corners[h], mesh.head(h), mesh.apex(h), mesh.apex(mesh.twin(h))];
    const first = crossAt(p, a, d, c, normals, 0);
    const second = crossAt(p, b, c, d, normals, 1);
    const old = crossAt(p, a, b, c, normals, 2) * crossAt(p, b, a, d, normals, 3);
    const bend = dotRows(normals, 0, 1) / (first * second);
    if (!(bend > Math.min(gently ? 0.5 : this.turnsFaces ? -1 : -0.3, dotRows(normals, 2, 3) / old || 0))) return false;
    // The two diagonals pass at about this squared distance.
    const gap = ((1 - bend) * Math.min(first, second) ** 2) / squaredDistance(p, c, d) / 2;
    if (gently && bend < 0.9 && gap > this.detail ** 2 / 4) return false;
    mesh.flip(h);
    this.wake(a);
    this.wake(b);
    this.wake(c);
    this.wake(d);
    return true;
  }

  /** Returns the new vertex, or -1. */
  split(h: int, t: number): int {
    const { mesh, normals, projector } = this;
    const firmness = mesh.firmness[h];
    if (firmness === KEPT) return -1;
    const p = mesh.positions;
    crossAt(p, mesh.corners[h], mesh.head(h), mesh.apex(h), normals, 0);
    if (firmness === 0) {
      crossAt(p, mesh.head(h), mesh.corners[h], mesh.apex(mesh.twin(h)), normals, 1);
      for (let k = 0; k < 3; k++) normals[k] += normals[3 + k];
    }
    const leeway = Math.min(mesh.leeways[mesh.corners[h]], mesh.leeways[mesh.head(h)]);
    const m = mesh.split(h, t);
    mesh.leeways[m] = Math.max(leeway, this.leeway);
    if (firmness > 0) projector.project(m, true);
    else projector.settle(m, normals);
    this.wakeRing(m);
    return m;
  }

  /** Merges `a` into its neighbour `b`, if the curves that hold allow it. */
  collapse(a: int, b: int): boolean {
    const { mesh, holds } = this;
    const firmness = mesh.firmnessAt(a);
    if (firmness === KEPT || (firmness > 0 && mesh.firmnessAt(b) === 0)) return false;
    if (mesh.isCorner[a] && (holds < FIRM || (!mesh.isCorner[b] && mesh.firmnessAt(b) <= firmness))) return false;
    if (firmness >= holds && holds < FIRM && !this.followsCurve(a, b)) return false;
    if (!mesh.canCollapse(a, b) || !this.keepsSides(a, b)) return false;
    mesh.collapse(a, b);
    this.wakeRing(b);
    this.loosen(b);
    return true;
  }

  /** Frees `v` from the curves that give way, and from being a corner. Returns whether there was anything to free. */
  release(v: int): boolean {
    const { mesh, holds } = this;
    const firmness = mesh.firmnessAt(v);
    let freed = mesh.isCorner[v] === 1 && holds === FIRM && firmness < KEPT;
    mesh.touchVertex(v);
    if (freed) mesh.isCorner[v] = 0;
    for (let c = mesh.first[v]; c >= 0; c = mesh.next[c]) {
      if (mesh.firmness[c] === 0 || mesh.firmness[c] >= holds) continue;
      this.wake(mesh.head(c));
      mesh.setFirmness(v, mesh.head(c), 0);
      freed = true;
    }
    this.wake(v);
    return freed;
  }

  /** Flips the edges at and across from the patch's vertices where that lowers the cost, but for one between `a` and `b`. */
  mend(a = -1, b = -1): void {
    const { mesh, patch } = this;
    for (let i = 0, end = patch.length; i < end; i++) {
      const v = patch.items[i];
      for (let c = mesh.first[v], flips = 0; c >= 0 && flips < 4;) {
        const h = this.widestSide(c);
        const isNew = h >= 0 && mesh.sideTo(h, b) >= 0 && (mesh.corners[h] === a || mesh.head(h) === a);
        const flipped = h >= 0 && !isNew && this.flipPays(h) && this.flip(h, true);
        c = flipped ? mesh.first[v] : mesh.next[c];
        flips += +flipped;
      }
    }
  }

  /** Sweeps over the patch until it rests. With `spread`, the neighbours of its present vertices may join. */
  relax(sweeps: int, spread: boolean): void {
    const { mesh, mover, patch } = this;
    const core = spread ? patch.length : 0;
    for (let sweep = 0, moved = true; sweep < sweeps && moved; sweep++) {
      moved = false;
      for (let i = 0; i < patch.length; i++) {
        const v = patch.items[i];
        if (!this.awake[v]) continue;
        this.awake[v] = 0;
        if (!mover.improve(v)) continue;
        moved = true;
        this.awake[v] = 1;
        for (let c = mesh.first[v]; c >= 0; c = mesh.next[c]) {
          if (i < core || this.stamps[mesh.head(c)] === this.stamp) this.wake(mesh.head(c));
          if (i < core || this.stamps[mesh.apex(c)] === this.stamp) this.wake(mesh.apex(c));
        }
      }
    }
  }

  /** Wakes `v` and its neighbours. */
  wakeRing(v: int): void {
    const { mesh } = this;
    this.wake(v);
    for (let c = mesh.first[v]; c >= 0; c = mesh.next[c]) {
      this.wake(mesh.head(c));
      this.wake(mesh.apex(c));
    }
  }

  /** The side of the face of `h` across from an angle of more than 80 degrees, if it is on no curve; or -1. */
  private widestSide(h: int): int {
    const { mesh } = this;
    const p = mesh.positions;
    const ab = squaredDistance(p, mesh.corners[h], mesh.head(h));
    const bc = squaredDistance(p, mesh.head(h), mesh.apex(h));
    const ca = squaredDistance(p, mesh.apex(h), mesh.corners[h]);
    const most = Math.max(ab, bc, ca);
    const side = most === ab ? h : most === bc ? nextEdge(h) : previousEdge(h);
    const excess = ab + bc + ca - 2 * most;
    return mesh.firmness[side] === 0 && (excess < 0 || excess * excess * most < 0.12 * ab * bc * ca) ? side : -1;
  }

  private flipPays(h: int): boolean {
    const { mesh, cost } = this;
    const [a, b, c, d] = [mesh.corners[h], mesh.head(h), mesh.apex(h), mesh.apex(mesh.twin(h))];
    return cost.measure(a, d, c) + cost.measure(b, c, d) < cost.measure(a, b, c) + cost.measure(b, a, d) - 1e-6;
  }

  /** Whether `a` passes one curve on to `b`, and merging them joins no two curves. */
  private followsCurve(a: int, b: int): boolean {
    const { mesh, holds } = this;
    if (mesh.firmness[mesh.between(a, b)] < holds || mesh.curvesAt(a, holds) !== 2) return false;
    for (let c = mesh.first[a]; c >= 0; c = mesh.next[c]) {
      const h = mesh.sideTo(c, b);
      if (h >= 0 && Math.min(mesh.firmness[nextEdge(h)], mesh.firmness[previousEdge(h)]) >= holds) return false;
    }
    return true;
  }

  private keepsSides(a: int, b: int): boolean {
    const { mesh, normals } = this;
    const { positions: p, sizes } = mesh;
    for (let e = mesh.first[a]; e >= 0; e = mesh.next[e]) {
      const c = mesh.head(e);
      const d = mesh.apex(e);
      if (c === b || d === b) continue;
      const reach = squaredDistance(p, b, c);
      if (
        !this.turnsFaces &&
        reach > 1.2 * squaredDistance(p, a, c) &&
        4 * reach > (LONGEST * (sizes[b] + sizes[c])) ** 2
      )
        return false;
      const area = crossAt(p, b, c, d, normals, 0);
      const old = crossAt(p, a, c, d, normals, 1);
      const isSliver = this.holds === FIRM && old * old < this.detail ** 2 * squaredDistance(p, c, d);
      if (!(area > 1e-7 * reach) || (!isSliver && !this.turnsFaces && dotRows(normals, 0, 1) < 0.2 * area * old))
        return false;
    }
    return true;
  }
}
