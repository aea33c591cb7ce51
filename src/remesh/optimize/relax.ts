// Moves one vertex at a time downhill: a damped Newton step on its share of the energy, over-relaxed.
import { List } from '../../core/arrays.js';
import type { int } from '../../core/int.js';
import { greater, lesser } from '../../geometry/extremes.js';
import { nextEdge, previousEdge } from '../../mesh/half-edges.js';
import type { Binding } from '../surface/binding.js';
import { angleExcess, SIZE_BAND, SIZE_WEIGHT, STEEPNESS, type Window, WINDOWS } from './energy.js';
import { JunctionEdge } from '../halfedge/junction-edits.js';
import { ringFacing } from '../surface/facing.js';
import { FREE, GHOST, PINNED, SLIDING, type HalfedgeMesh } from '../halfedge/halfedge-mesh.js';

const OVER_RELAXATION = 1.5;
/** Stiffness that a vertex has even where no penalty is active, since a step may run into one. */
const DAMPING = 1.2;
/** A step below this many sizes wakes nobody. */
const REST = 0.007;
/** The same for a vertex with another sheet near, whose every move is checked. */
const DEAR_REST = 0.025;
/** While spreading, edges push like springs whose rest length is this many sizes. */
const PRESSURE = 1.2;
/** A step covers at most this share of the way to the far side of any face, so no face turns over. */
const STRIDE = 0.45;

/** Where neighbours' normals agree by less than this, a short move may turn a face away from the input. */
const BENT = 0.7;
/** How far a vertex may go from its anchor, in tolerances. */
const LEASH = 0.7;

/** The curvature of an angle's penalty. Written without a branch, which would be hard to predict. */
const hardness = (excess: number): number => lesser(1e12 * Math.abs(excess), 0.6) + 3.6 * STEEPNESS * excess * excess;

/** Moves single vertices of a halfedge mesh to lower its energy. */
export class Relaxer {
  private readonly mesh: HalfedgeMesh;
  /** The step wanted, the squared distance to the nearest far side, and the least agreement with a neighbour's normal. */
  readonly step = new Float64Array(5);
  /** The spreading step, and the far side of a face with a wide angle, as `survey` found them. */
  private readonly push = new Float64Array(3);
  private blunt = -1;
  /** Where the vertex was before its step. */
  private readonly from = new Float64Array(3);
  /** For a vertex of a junction: the edge ahead of it, and its arc in each sheet before the step. */
  private readonly junction: JunctionEdge;
  private readonly arcs = new List(new Float64Array(8));

  constructor(private readonly binding: Binding) {
    this.mesh = binding.mesh;
    this.junction = new JunctionEdge(binding);
  }

  /** Moves `v` to improve the angles round it. Wakes it and its neighbours unless it hardly moved. */
  polish(v: int, window: Window = WINDOWS.loose): void {
    const { mesh, step } = this;
    mesh.awake[v] = 0;
    if (mesh.kinds[v] > SLIDING) return;
    this.findPolishStep(v, window);
    const rest = ((this.isDear(v) ? DEAR_REST : REST) * mesh.sizes[v]) ** 2;
    if (step[0] * step[0] + step[1] * step[1] + step[2] * step[2] < 0.25 * rest) return;
    if (this.takeStep(v) > rest) mesh.wake(v);
  }

  /** Moves `v` away from its nearer neighbours, whatever that does to the angles. Returns an edge to check, or -1. */
  spread(v: int): int {
    this.survey(v);
    for (let k = 0; k < 3; k++) this.step[k] = 0.45 * this.push[k];
    const { step, mesh } = this;
    const isSlight = this.isDear(v) && step[0] ** 2 + step[1] ** 2 + step[2] ** 2 < (DEAR_REST * mesh.sizes[v]) ** 2;
    if (mesh.kinds[v] <= SLIDING && !isSlight) this.takeStep(v);
    return this.blunt;
  }

  /** Whether a move of `v` must be checked for crossings. */
  private isDear(v: int): boolean {
    const { guard } = this.binding;
    return !guard.deferred && guard.isCrowded(v);
  }

  /** Readies `takeStep` for `v`: sets all of `step` but the step itself. */
  survey(v: int): void {
    const { positions: p, normals: n, corners, twins, tags, kinds, sizes, outgoing } = this.mesh;
    const sliding = kinds[v] === SLIDING;
    const px = p[3 * v];
    const py = p[3 * v + 1];
    const pz = p[3 * v + 2];
    const first = outgoing[v];
    let a = corners[nextEdge(first)];
    let ux = p[3 * a] - px;
    let uy = p[3 * a + 1] - py;
    let uz = p[3 * a + 2] - pz;
    let A = ux * ux + uy * uy + uz * uz;
    let x = 0.0;
    let y = 0.0;
    let z = 0.0;
    let room = Infinity;
    let agreement = 1.0;
    let widest = 0.0;
    let blunt = -1;
    let h = first;
    do {
      const last = previousEdge(h);
      const b = corners[last];
      const wx = p[3 * b] - px;
      const wy = p[3 * b + 1] - py;
      const wz = p[3 * b + 2] - pz;
      const B = wx * wx + wy * wy + wz * wz;
      if (kinds[a] !== GHOST) {
        let push = (0.5 * PRESSURE * (sizes[v] + sizes[a])) / Math.sqrt(A) - 1;
        push = !sliding ? greater(push, 0) : tags[h] >= 0 ? push : 0;
        x -= push * ux;
        y -= push * uy;
        z -= push * uz;
        const cosine = n[3 * v] * n[3 * a] + n[3 * v + 1] * n[3 * a + 1] + n[3 * v + 2] * n[3 * a + 2];
        agreement = lesser(agreement, cosine);
        if (kinds[b] !== GHOST) {
          const dot = ux * wx + uy * wy + uz * wz;
          room = lesser(room, (A * B - dot * dot) / (A + B - 2 * dot));
          if (dot < widest) {
            widest = dot;
            blunt = nextEdge(h);
          }
        }
      }
      a = b;
      ux = wx;
      uy = wy;
      uz = wz;
      A = B;
      h = twins[last];
    } while (h !== first);
    this.push[0] = x;
    this.push[1] = y;
    this.push[2] = z;
    this.step[3] = room;
    this.step[4] = agreement;
    this.blunt = blunt;
  }

  /** Moves `v` by `step`, or as much of it as is safe, on the input. Returns the squared distance moved. */
  takeStep(v: int): number {
    const { mesh, binding, step } = this;
    const p = mesh.positions;
    const { from } = this;
    const x = (from[0] = p[3 * v]);
    const y = (from[1] = p[3 * v + 1]);
    const z = (from[2] = p[3 * v + 2]);
    const wanted = step[0] * step[0] + step[1] * step[1] + step[2] * step[2];
    if (!(wanted > 0 && wanted < Infinity && step[3] > 0)) return 0;
    const share = wanted > STRIDE * STRIDE * step[3] ? STRIDE * Math.sqrt(step[3] / wanted) : 1;
    if (mesh.kinds[v] === FREE) {
      const inputFace = mesh.inputFaces[v];
      const before = step[4] < BENT ? Math.min(binding.upright, ringFacing(mesh, v)) : -Infinity;
      const leash =
        mesh.anchors[v] < 0 || binding.lenient
          ? Infinity
          : Math.max(binding.fromAnchor(v), (LEASH * binding.scales.tolerance) ** 2);
      binding.walker.project(inputFace, x + share * step[0], y + share * step[1], z + share * step[2]);
      binding.placeAtWalker(v);
      const isBad =
        (before > -Infinity && ringFacing(mesh, v) < before) || (leash < Infinity && binding.fromAnchor(v) > leash);
      if (isBad || !binding.guard.allowsMove(v, from, inputFace)) {
        binding.walker.project(inputFace, x, y, z);
        binding.placeAtWalker(v);
        for (let k = 0; k < 3; k++) p[3 * v + k] = from[k];
      }
    } else if (mesh.kinds[v] !== SLIDING) return 0;
    else if (mesh.copies[v] !== v) this.slideCopies(v, share);
    else if (mesh.anchors[v] !== PINNED) this.slide(v, share);
    return (p[3 * v] - x) ** 2 + (p[3 * v + 1] - y) ** 2 + (p[3 * v + 2] - z) ** 2;
  }

  /** The arc by which `v` should slide along `ahead`: the part of the step that runs from one neighbour there to the other. */
  private slideOf(v: int, ahead: int, share: number): number {
    const { mesh, binding, step } = this;
    const p = mesh.positions;
    const behind = binding.nextOnCurve(ahead);
    let along = 0.0;
    let chord = 0.0;
    for (let k = 0; k < 3; k++) {
      const d = p[3 * mesh.head(ahead) + k] - p[3 * mesh.head(behind) + k];
      along += share * step[k] * d;
      chord += d * d;
    }
    const room = Math.abs(binding.arcAt(mesh.twins[along > 0 ? ahead : behind]) - mesh.arcs[v]);
    return Math.sign(along) * Math.min(Math.abs(along) / Math.sqrt(chord), STRIDE * room) || 0;
  }

  /** Slides `v` by `arc` along `ahead`, and returns whether its two edges still follow the curve. */
  private slideBy(v: int, ahead: int, arc: number): boolean {
    const { mesh, binding } = this;
    const behind = binding.nextOnCurve(ahead);
    const before = Math.max(0.95, binding.curveError(ahead), binding.curveError(behind));
    binding.slide(v, mesh.tags[ahead], mesh.arcs[v] + (mesh.tags[ahead] & 1 ? -arc : arc));
    return Math.max(binding.curveError(ahead), binding.curveError(behind)) <= before;
  }

  private slideBack(v: int, ahead: int, arc: number): void {
    this.binding.slide(v, this.mesh.tags[ahead], arc);
    for (let k = 0; k < 3; k++) this.mesh.positions[3 * v + k] = this.from[k];
  }

  private slide(v: int, share: number): void {
    const { mesh, binding } = this;
    const ahead = binding.nextOnCurve(mesh.outgoing[v]);
    const arc = mesh.arcs[v];
    const inputFace = mesh.inputFaces[v];
    const gone = this.slideOf(v, ahead, share);
    if (gone === 0 || (this.slideBy(v, ahead, gone) && binding.guard.allowsMove(v, this.from, inputFace))) return;
    this.slideBack(v, ahead, arc);
  }

  /** Slides a vertex of a junction in all its sheets. Each has its turn at this, and so a share of the say. */
  private slideCopies(v: int, share: number): void {
    const { mesh, binding } = this;
    if (binding.guard.deferred) return;
    const first = binding.nextOnCurve(mesh.outgoing[v]);
    const { junction, arcs } = this;
    junction.find(first);
    const { items: copies, length: sheets } = junction.starts;
    let gone = this.slideOf(v, first, share) / sheets;
    arcs.length = 0;
    for (let i = 0; i < sheets; i++) {
      arcs.push(mesh.arcs[copies[i]]);
      this.survey(copies[i]);
      const most = mesh.anchors[copies[i]] === PINNED ? 0.0 : STRIDE * Math.sqrt(Math.max(this.step[3], 0));
      gone = Math.max(-most, Math.min(most, gone));
    }
    if (!(Math.abs(gone) > 0)) return;
    let stays = true;
    for (let i = 0; i < sheets; i++) if (!this.slideBy(copies[i], junction.edge(i), gone)) stays = false;
    for (let i = 0; i < sheets; i++) mesh.positions.copyWithin(3 * copies[i], 3 * v, 3 * v + 3);
    for (let i = 0; i < sheets && stays; i++)
      stays = binding.guard.allowsMove(copies[i], this.from, mesh.inputFaces[copies[i]]);
    for (let i = 0; i < sheets && !stays; i++) this.slideBack(copies[i], junction.edge(i), arcs.items[i]);
  }

  /** Each face round v has sides u and w from v, with squares A and B, and a far side with square C. */
  private findPolishStep(v: int, { small, large }: Window): void {
    const { positions: p, normals: n, corners, twins, kinds, sizes, outgoing } = this.mesh;
    const px = p[3 * v];
    const py = p[3 * v + 1];
    const pz = p[3 * v + 2];
    const size = sizes[v];
    const first = outgoing[v];
    let a = corners[nextEdge(first)];
    let ux = p[3 * a] - px;
    let uy = p[3 * a + 1] - py;
    let uz = p[3 * a + 2] - pz;
    let A = ux * ux + uy * uy + uz * uz;
    let perA = 1 / Math.sqrt(A);
    let x = 0.0;
    let y = 0.0;
    let z = 0.0;
    let stiffness = 0.0;
    let agreement = 1.0;
    let room = Infinity;
    let h = first;
    do {
      const last = previousEdge(h);
      const b = corners[last];
      const wx = p[3 * b] - px;
      const wy = p[3 * b + 1] - py;
      const wz = p[3 * b + 2] - pz;
      const B = wx * wx + wy * wy + wz * wz;
      const perB = 1 / Math.sqrt(B);
      if (kinds[a] !== GHOST) {
        const perSize = 2 / (size + sizes[a]);
        const stretch = A * perA * perSize - 1;
        const excess = stretch - greater(lesser(stretch, SIZE_BAND), -SIZE_BAND);
        let alongU = SIZE_WEIGHT * excess * perSize * perA;
        let alongW = 0.0;
        stiffness += (DAMPING / 6) * perA * perA;
        const cosine = n[3 * v] * n[3 * a] + n[3 * v + 1] * n[3 * a + 1] + n[3 * v + 2] * n[3 * a + 2];
        agreement = lesser(agreement, cosine);
        if (kinds[b] !== GHOST) {
          const dot = ux * wx + uy * wy + uz * wz;
          const C = A + B - 2 * dot;
          const perC = 1 / Math.sqrt(C);
          const height = (A * B - dot * dot) * perC * perC;
          room = lesser(room, height);
          const atV = dot * perA * perB;
          const atA = (A - dot) * perA * perC;
          const atB = (B - dot) * perB * perC;
          const offV = angleExcess(atV, small, large);
          const offA = angleExcess(atA, small, large);
          const offB = angleExcess(atB, small, large);
          const forceV = offV * (1 + 2 * STEEPNESS * offV * offV);
          const forceA = offA * (1 + 2 * STEEPNESS * offA * offA);
          const forceB = offB * (1 + 2 * STEEPNESS * offB * offB);
          alongU += perA * (forceV * (perB - atV * perA) + forceA * (perC - atA * perA)) - forceB * perB * perC;
          alongW += perB * (forceV * (perA - atV * perB) + forceB * (perC - atB * perB)) - forceA * perA * perC;
          const slope = height * C * (perA * perB) ** 2;
          stiffness += hardness(offV) * slope * C * (perA * perB) ** 2;
          stiffness += (hardness(offA) * (perA * perA) ** 2 + hardness(offB) * (perB * perB) ** 2) * height;
        }
        x += alongU * ux + alongW * wx;
        y += alongU * uy + alongW * wy;
        z += alongU * uz + alongW * wz;
      }
      a = b;
      ux = wx;
      uy = wy;
      uz = wz;
      A = B;
      perA = perB;
      h = twins[last];
    } while (h !== first);
    const { step } = this;
    step[0] = (OVER_RELAXATION * x) / stiffness;
    step[1] = (OVER_RELAXATION * y) / stiffness;
    step[2] = (OVER_RELAXATION * z) / stiffness;
    step[3] = room;
    step[4] = agreement;
  }
}
