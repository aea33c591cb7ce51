// Holds the repair near the input in both directions. Faces are probed against the input, and witnesses, which are
// points of the input, are handed from face to face and must each stay near one (after Hu et al. 2017).
import { grown, List, sequence } from '../../core/arrays.js';
import type { int } from '../../core/int.js';
import { approachFace } from '../../geometry/closest-point.js';
import { faceOf, nextEdge } from '../../mesh/half-edges.js';
import { pick } from '../../mesh/weld.js';
import { Bvh } from '../../spatial/bvh.js';
import type { Allowances } from './allowances.js';
import type { TriangleComplex } from './complex.js';

/** An input vertex is a witness if it is farther than this share of the tolerance from the mesh as first given. */
const TELLING = 0.2;

/** Tells whether an edited patch is still near enough to the input. */
export class Envelope {
  /** A factor on all tolerances, for when the count outranks the distance. */
  slack = 1.0;
  /** A distance that is allowed everywhere, for when the angles outrank it. */
  floor = 0.0;
  /** The same for the witnesses alone, for when a stray piece is cut away. */
  witnessFloor = 0.0;
  /** Each witness's place and greatest distance. */
  private readonly witnesses = new List(new Float64Array(1024));
  /** The witnesses of a face are a linked list of their numbers plus 1, ending with 0. */
  private heads: Int32Array;
  private readonly links = new List(new Int32Array(256));
  /** The farthest probe of each face, where that is beyond the tolerance. */
  private gaps: Float64Array;
  /** From the last check: each witness with its new face, and each touched face's gap. */
  private readonly moves = new List(new Int32Array(64));
  private readonly newGaps = new List(new Float64Array(64));
  /** Each witness's distance when it was last handed on, which is allowed too; and from the last check. */
  private readonly distances = new List(new Float64Array(256));
  private readonly newDistances = new List(new Float64Array(64));
  private readonly point = new Float64Array(3);
  private readonly nearest = new Float64Array(4);
  private readonly triangle = new Uint32Array(3);

  constructor(
    private readonly mesh: TriangleComplex,
    private readonly input: Bvh,
    private readonly allowances: Allowances,
    curves: Bvh,
  ) {
    const { corners, positions: p, edgeEnd } = mesh;
    const { point } = this;
    this.heads = new Int32Array(edgeEnd / 3);
    this.gaps = new Float64Array(edgeEnd / 3);
    for (let h = 0; h < edgeEnd; h++) {
      const v = corners[h];
      const w = mesh.head(h);
      if (h % 3 === 0) this.gaps[h / 3] = this.gapOf(h);
      for (let k = 0; k < 3; k++) point[k] = p[3 * v + k];
      if (mesh.first[v] === h) this.addWitness(point, faceOf(h), allowances.toleranceAt(v, mesh.firmnessAt(v)));
      if (mesh.firmness[h] === 0 || mesh.between(Math.min(v, w), Math.max(v, w)) !== h) continue;
      for (let k = 0; k < 3; k++) point[k] = (p[3 * v + k] + p[3 * w + k]) / 2;
      curves.nearest(point[0], point[1], point[2]);
      this.addWitness(
        curves.found,
        faceOf(h),
        Math.max(1.001 * Math.sqrt(curves.found[3]), allowances.toleranceAt(v, mesh.firmness[h])),
      );
    }
    this.addInputVertices();
  }

  /** From now on the mesh stays within `tolerance` of `point`, which is near `face`. */
  addWitness(point: Float64Array, face: int, tolerance: number): void {
    for (let k = 0; k < 3; k++) this.witnesses.push(point[k]);
    this.witnesses.push(tolerance);
    this.distances.push(0);
    this.links.push(this.heads[face]);
    this.heads[face] = this.links.length;
  }

  /** Whether the faces that the mesh has touched are still near enough, or no farther than before. */
  holds(): boolean {
    const { mesh, moves, newGaps, newDistances } = this;
    const { items, length } = mesh.touched;
    const heads = (this.heads = grown(this.heads, faceOf(mesh.edgeEnd)));
    const gaps = (this.gaps = grown(this.gaps, faceOf(mesh.edgeEnd)));
    moves.length = newGaps.length = newDistances.length = 0;
    let worst = 0.0;
    for (let i = 0; i < length; i++) {
      worst = Math.max(worst, gaps[items[i] / 3]);
      for (let w = heads[items[i] / 3]; w > 0; w = this.links.items[w - 1]) {
        const h = this.faceNear(w - 1, i);
        if (h < 0) return false;
        moves.push(w);
        moves.push(faceOf(h));
        newDistances.push(Math.sqrt(this.nearest[3]));
      }
    }
    for (let i = 0; i < length; i++) {
      newGaps.push(mesh.isReal(items[i]) ? this.gapOf(items[i]) : 0);
      if (newGaps.items[i] > Math.max(worst, this.floor)) return false;
    }
    return true;
  }

  /** Call when the edit that last held is kept. */
  commit(): void {
    const { heads, moves, links } = this;
    const { items, length } = this.mesh.touched;
    for (let i = 0; i < length; i++) {
      heads[items[i] / 3] = 0;
      this.gaps[items[i] / 3] = this.newGaps.items[i];
    }
    for (let i = 0; i < moves.length; i += 2) {
      links.items[moves.items[i] - 1] = heads[moves.items[i + 1]];
      heads[moves.items[i + 1]] = moves.items[i];
      this.distances.items[moves.items[i] - 1] = this.newDistances.items[i / 2];
    }
  }

  /** A touched face that is near enough to a witness, trying them from the one at `start` on; or -1. */
  private faceNear(witness: int, start: int): int {
    const { mesh, point, nearest, triangle } = this;
    const { items, length } = mesh.touched;
    for (let k = 0; k < 3; k++) point[k] = this.witnesses.items[4 * witness + k];
    const allowed = Math.max(this.floor, this.witnessFloor, this.slack * this.witnesses.items[4 * witness + 3]) ** 2;
    let best = -1;
    nearest[3] = Math.max(allowed, ((1 + 1e-9) * this.distances.items[witness]) ** 2);
    // Going on to a face that is clearly near keeps the witness with the faces that decide its distance.
    for (let i = 0; i < length && nearest[3] > 0.01 * allowed; i++) {
      const h = items[(start + i) % length];
      if (!mesh.isReal(h)) continue;
      for (let k = 0; k < 3; k++) triangle[k] = mesh.corners[h + k];
      if (approachFace(mesh.positions, triangle, 0, point, nearest, false)) best = h;
    }
    return best;
  }

  /** The distance of the farthest of a face's centre and mid-edges from the input, or 0 if all are near enough. */
  private gapOf(h: int): number {
    const { mesh, input, point } = this;
    const { positions: p, corners } = mesh;
    const tolerance = this.slack * this.allowances.toleranceAt(corners[h], 0);
    let hint = mesh.inputFaces[corners[h]];
    let gap = 0.0;
    for (let e = h; e <= h + 3; e++) {
      const isCentre = e === h + 3;
      if (!isCentre && corners[e] > corners[nextEdge(e)] && mesh.firmness[e] === 0) continue;
      for (let k = 0; k < 3; k++) {
        point[k] = isCentre
          ? (p[3 * corners[h] + k] + p[3 * corners[h + 1] + k] + p[3 * corners[h + 2] + k]) / 3
          : (p[3 * corners[e] + k] + p[3 * corners[nextEdge(e)] + k]) / 2;
      }
      hint = input.near(point, tolerance, hint);
      if (input.found[3] > tolerance * tolerance) gap = Math.max(gap, Math.sqrt(input.found[3]));
    }
    return gap;
  }

  /** The input's vertices that the mesh passes by: at each face, those that are the farthest so far. */
  private addInputVertices(): void {
    const { mesh, point } = this;
    const tree = new Bvh({
      positions: mesh.positions,
      indices: pick(mesh.corners, sequence(mesh.edgeEnd), new Uint32Array(mesh.edgeEnd)),
    });
    const { positions, indices } = this.input.mesh;
    const isDone = new Uint8Array(positions.length / 3);
    const farthest = new Float64Array(mesh.edgeEnd / 3);
    let face = 0;
    for (const f of this.input.order) {
      for (let h = 3 * f; h < 3 * f + 3; h++) {
        if (isDone[indices[h]]) continue;
        isDone[indices[h]] = 1;
        for (let k = 0; k < 3; k++) point[k] = positions[3 * indices[h] + k];
        const enough = TELLING * this.allowances.toleranceAt(mesh.corners[3 * face], 0);
        face = tree.near(point, enough, face);
        const distance = Math.sqrt(tree.found[3]);
        if (distance <= Math.max(enough, 0.9 * farthest[face])) continue;
        farthest[face] = Math.max(farthest[face], distance);
        this.addWitness(
          point,
          face,
          Math.max(1.001 * distance, this.allowances.toleranceAt(mesh.corners[3 * face], 0)),
        );
      }
    }
  }
}
