// Moves one vertex of the repair downhill: a Gauss-Newton step on the cost of its faces, shortened until it helps.
import { grown } from '../../core/arrays.js';
import type { int } from '../../core/int.js';
import { crossAt, dotRows, normalizeRows } from '../../geometry/vectors.js';
import { previousEdge } from '../../mesh/half-edges.js';
import { KEPT } from '../features/curves.js';
import type { TriangleComplex } from './complex.js';
import type { TriangleCost } from './cost.js';
import type { Projector } from './projector.js';

/** A step is at most this share of the mean edge at the vertex, and is cut to a third this many times. */
const STRIDE = 0.4;
const CUTS = 3;
/** In one step no face turns by more than the angle with this cosine. */
const TURN = 0.5;
/** A step that gains less than this, or than this share of the cost, is the last one. */
const REST = { gain: 2e-4, share: 0.004 };
/** How much stiffer the normal is made than anything else, to keep a step in the tangent plane. */
const RIGID = 300;

/** Moves single vertices of the repair to lower their faces' cost. */
export class Mover {
  /** Vertex visits so far: the measure of work, which unlike time is the same on every machine. */
  visits = 0.0;
  /** How strongly steps are held in the planes of the faces round the vertex, so that it follows a ridge. */
  ridgeWeight = 0.0;
  private readonly system = new Float64Array(9);
  private readonly step = new Float64Array(3);
  private readonly start = new Float64Array(3);
  /** Row 0 is scratch; then the normal of each face round the vertex. */
  private normals = new Float64Array(48);

  constructor(
    private readonly mesh: TriangleComplex,
    private readonly cost: TriangleCost,
    private readonly projector: Projector,
  ) {}

  /** Returns whether the move was worth telling the neighbours of. */
  improve(v: int): boolean {
    const { mesh, cost, system, step, start, projector } = this;
    const { positions: p, first, next } = mesh;
    const isLoose = mesh.leeways[v] > 0;
    if (first[v] < 0 || (mesh.isCorner[v] && !isLoose)) return false;
    const firmness = mesh.firmnessAt(v);
    if (firmness === KEPT) return false;
    for (let i = 0; i < 9; i++) system[i] = 0;
    let before = 0.0;
    let reach = 0.0;
    let faces = 0;
    for (let c = first[v]; c >= 0; c = next[c]) {
      cost.linearize(c, system);
      before += cost.figures[2];
      reach += cost.lengths[0] + cost.lengths[2];
      const normals = (this.normals = grown(this.normals, 3 * ++faces + 3));
      const per = 1 / (crossAt(p, v, mesh.head(c), mesh.apex(c), normals, faces) + 1e-300);
      // A face without area has no side to keep.
      for (let k = 0; k < 3; k++) normals[3 * faces + k] *= cost.figures[0] > 1e-6 ? per : 0;
    }
    this.visits += Math.ceil(faces / 8);
    if (before < REST.gain) return false;
    reach /= 2 * faces;
    if (firmness === 0 && !mesh.isCorner[v]) this.keepSide(v, faces);
    for (let i = 1; i <= faces && firmness === 0; i++) this.stiffen(this.normals, i, this.ridgeWeight / reach ** 2);
    for (let k = 0; k < 3; k++) system[3 + k] += 0.15 / reach ** 2;
    if (!isLoose) projector.find(v, firmness > 0);
    if (!isLoose && firmness > 0) this.solveAlong(projector.direction);
    else {
      if (!isLoose) this.stiffen(projector.direction, 0, RIGID * (system[3] + system[4] + system[5]));
      this.solve();
    }
    const promised = -dotRows(system, 0, 0, step);
    if (!(promised > Math.max(REST.gain, REST.share * before) / 2)) return false;
    mesh.touchVertex(v);
    const inputFace = mesh.inputFaces[v];
    for (let k = 0; k < 3; k++) start[k] = p[3 * v + k];
    let share = Math.min(1, (STRIDE * reach) / Math.sqrt(dotRows(step, 0, 0)));
    for (let cut = 0; cut < CUTS; cut++, share /= 3) {
      for (let k = 0; k < 3; k++) p[3 * v + k] = start[k] + share * step[k];
      projector.project(v, firmness > 0);
      const gain = before - this.costAround(v, before);
      if (gain > 0) return gain > Math.max(REST.gain, REST.share * before);
      mesh.inputFaces[v] = inputFace;
    }
    for (let k = 0; k < 3; k++) p[3 * v + k] = start[k];
    return false;
  }

  /** Moves `v` by `height` along its normal, as far as its leeway allows. */
  lift(v: int, height: number): void {
    const { mesh, step, normals } = this;
    const firmness = mesh.firmnessAt(v);
    if (firmness === KEPT) return;
    step.fill(0);
    for (let c = mesh.first[v]; c >= 0; c = mesh.next[c]) {
      const area = crossAt(mesh.positions, v, mesh.head(c), mesh.apex(c), normals, 0);
      for (let k = 0; k < 3; k++) step[k] += normals[k] / (area + 1e-300);
    }
    normalizeRows(step);
    mesh.touchVertex(v);
    for (let k = 0; k < 3; k++) mesh.positions[3 * v + k] += height * step[k];
    this.projector.project(v, firmness > 0);
  }

  /** Moves `v` to the middle of its neighbours, as far as its leeway allows. On a curve, only those along it count. */
  smooth(v: int): void {
    const { mesh, step } = this;
    const p = mesh.positions;
    const firmness = mesh.firmnessAt(v);
    if (firmness === KEPT || mesh.first[v] < 0) return;
    let count = 0;
    step.fill(0);
    for (let c = mesh.first[v]; c >= 0; c = mesh.next[c]) {
      for (let side = 0; side < 2; side++) {
        const h = side === 0 ? c : previousEdge(c);
        if (mesh.firmness[h] < firmness) continue;
        count++;
        for (let k = 0; k < 3; k++) step[k] += p[3 * (mesh.corners[h] + mesh.head(h) - v) + k];
      }
    }
    this.visits++;
    mesh.touchVertex(v);
    for (let k = 0; k < 3; k++) p[3 * v + k] = step[k] / count;
    this.projector.project(v, firmness > 0);
  }

  /** The cost of the faces round `v`, or infinity if it reaches `most` or a face has turned too far. */
  private costAround(v: int, most: number): number {
    const { mesh, cost, normals } = this;
    let sum = 0.0;
    for (let c = mesh.first[v], row = 1; c >= 0; c = mesh.next[c], row++) {
      cost.measure(v, mesh.head(c), mesh.apex(c));
      const area = crossAt(mesh.positions, v, mesh.head(c), mesh.apex(c), normals, 0);
      sum += cost.figures[2];
      if (!(sum < most) || dotRows(normals, 0, row) < TURN * area * dotRows(normals, row, row)) return Infinity;
    }
    return sum;
  }

  /** A vertex that a curve has let go may be bound to the curve's other side. If so, binds it to its own. */
  private keepSide(v: int, faces: int): void {
    const { normals, step, projector } = this;
    for (let k = 0; k < 3; k++) step[k] = 0;
    for (let i = 3; i < 3 * faces + 3; i++) step[i % 3] += normals[i];
    if (dotRows(step, 0, 0) < (faces / 2) ** 2 || !projector.isOnFarSide(v, step)) return;
    this.mesh.touchVertex(v);
    projector.bind(v, step);
  }

  /** Adds a spring along row `row` of `directions`. */
  private stiffen(directions: Float64Array, row: int, weight: number): void {
    const { system } = this;
    for (let k = 0; k < 3; k++) {
      system[3 + k] += weight * directions[3 * row + k] ** 2;
      system[6 + k] += weight * directions[3 * row + k] * directions[3 * row + ((k + 1) % 3)];
    }
  }

  private solveAlong(direction: Float64Array): void {
    const { system, step } = this;
    let stiffness = 0.0;
    for (let k = 0; k < 3; k++)
      stiffness += direction[k] * (system[3 + k] * direction[k] + 2 * system[6 + k] * direction[(k + 1) % 3]);
    const length = -dotRows(system, 0, 0, direction) / stiffness;
    for (let k = 0; k < 3; k++) step[k] = length * direction[k];
  }

  /** By an LDL factorisation of the matrix. */
  private solve(): void {
    const { system: s, step } = this;
    const yx = s[6] / s[3];
    const zx = s[8] / s[3];
    const yy = s[4] - yx * s[6];
    const zy = (s[7] - zx * s[6]) / yy;
    const zz = s[5] - zx * s[8] - zy * zy * yy;
    const y = -s[1] + yx * s[0];
    step[2] = (-s[2] + zx * s[0] - zy * y) / zz;
    step[1] = y / yy - zy * step[2];
    step[0] = -s[0] / s[3] - yx * step[1] - zx * step[2];
  }
}
