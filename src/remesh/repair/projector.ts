// Puts the repair's vertices on the input, or as near as their leeway asks.
import { List } from '../../core/arrays.js';
import { DisjointSets } from '../../core/disjoint-sets.js';
import type { int } from '../../core/int.js';
import { approachFace } from '../../geometry/closest-point.js';
import { distance, dotRows, squaredDistance } from '../../geometry/vectors.js';
import { faceOf } from '../../mesh/half-edges.js';
import type { Sheets } from '../../mesh/triangles.js';
import { SurfaceWalker } from '../../mesh/walk.js';
import { Bvh } from '../../spatial/bvh.js';
import type { CurveData } from '../features/curves.js';
import type { TriangleComplex } from './complex.js';

/** Normals whose dot product is below this are of the two sides of a wall. */
const FAR_SIDE = -0.5;

/** Finds the place on the input, or on one of its curves, for a vertex of the repair. */
export class Projector {
  /** At the last projection: the input's normal, or the direction of its curve. */
  readonly direction = new Float64Array(3);
  /** The point reached, and its squared distance. */
  private readonly found = new Float64Array(4);
  private face = 0;
  private readonly walker: SurfaceWalker;
  /** The curves' segments, as faces without area. */
  readonly segments: Bvh;
  private segment = -1;
  /** The parts of the surface that junctions join. A vertex stays on its own, however near another is. */
  private readonly bodies: DisjointSets;
  private readonly nearby = new List(new Int32Array(64));
  private readonly box = new Float64Array(6);
  /** Where each corner stood at first. */
  private readonly origins: Float64Array;

  /** `tree` has the faces of `surface`, and `glued` is as in `Surface`. */
  constructor(
    private readonly mesh: TriangleComplex,
    private readonly surface: Sheets,
    private readonly tree: Bvh,
    private readonly curves: CurveData,
    glued: Int32Array,
  ) {
    this.walker = new SurfaceWalker(surface);
    const corners = new List(new Uint32Array(64));
    for (let i = 0; i < curves.edges.length; i++)
      for (let k = 0; k < 3 && curves.edges[i] >= 0; k++) corners.push(i + Math.min(k, 1));
    this.segments = new Bvh({ positions: curves.points, indices: corners.toArray() });
    const { parts } = surface;
    this.bodies = new DisjointSets(parts.length);
    for (let h = 0; h < glued.length; h++)
      if (glued[h] >= 0) this.bodies.join(parts[faceOf(h)], parts[faceOf(glued[h])]);
    this.origins = mesh.positions.slice();
  }

  /** Moves `v` to within its leeway of where it belongs: its first place if it is a corner, else a curve or the surface. */
  project(v: int, onCurve: boolean): void {
    const { mesh, found } = this;
    if (mesh.isCorner[v]) {
      for (let k = 0; k < 3; k++) found[k] = this.origins[3 * v + k];
      found[3] = squaredDistance(mesh.positions, v, 0, found);
      this.face = mesh.inputFaces[v];
    } else this.find(v, onCurve);
    this.approach(v);
  }

  /** Sets `direction` for where `v` is now, and returns its distance from there. */
  find(v: int, onCurve: boolean): number {
    const { segments, curves, found, direction } = this;
    const p = this.mesh.positions;
    found[3] = Infinity;
    if (!onCurve) this.walk(v, this.mesh.inputFaces[v]);
    else {
      this.segment = segments.nearest(p[3 * v], p[3 * v + 1], p[3 * v + 2], this.segment);
      if (this.segment < 0 || (!this.isOwn(v, this.faceBeside(this.segment)) && !this.findOwnSegment(v)))
        return this.find(v, false);
      const i = segments.mesh.indices[3 * this.segment];
      const length = curves.arcs[i + 1] - curves.arcs[i];
      for (let k = 0; k < 4; k++) found[k] = segments.found[k];
      for (let k = 0; k < 3; k++) direction[k] = (curves.points[3 * i + 3 + k] - curves.points[3 * i + k]) / length;
      this.face = faceOf(curves.edges[i]);
    }
    return Math.sqrt(found[3]);
  }

  /** How far `v` is from the input, or 0 if it is on it. If it is a corner, it belongs at the nearest place from now on. */
  offset(v: int): number {
    const p = this.mesh.positions;
    this.tree.nearest(p[3 * v], p[3 * v + 1], p[3 * v + 2], this.mesh.inputFaces[v]);
    const { found } = this.tree;
    if (found[3] <= 1e-24) return 0;
    for (let k = 0; k < 3; k++) this.origins[3 * v + k] = found[k];
    return Math.sqrt(found[3]);
  }

  /** Like `project`, for a new vertex off the curves, whose faces look along `normal`. */
  settle(v: int, normal: Float64Array): void {
    this.bind(v, normal);
    this.approach(v);
  }

  /** Whether the input face under `v` looks against `normal`, as the far side of a thin wall does. */
  isOnFarSide(v: int, normal: Float64Array): boolean {
    return (
      dotRows(this.surface.normals, this.mesh.inputFaces[v], 0, normal) < FAR_SIDE * Math.sqrt(dotRows(normal, 0, 0))
    );
  }

  /** Finds `v`, which is off the curves, the nearest input face that looks along `normal`, or failing that any. */
  bind(v: int, normal: Float64Array): void {
    const { mesh, surface, tree, found, box, nearby } = this;
    const p = mesh.positions;
    found[3] = Infinity;
    let reach = 0.0;
    for (let c = mesh.first[v]; c >= 0; c = mesh.next[c]) {
      this.walk(v, mesh.inputFaces[mesh.head(c)], normal);
      reach = Math.max(reach, distance(p, v, mesh.head(c)) / 2);
    }
    // A walk may end at a step, or start on the far side of a rim.
    tree.nearest(p[3 * v], p[3 * v + 1], p[3 * v + 2], mesh.inputFaces[v]);
    if (found[3] > 1.01 * tree.found[3] + 1e-24) {
      reach = Math.min(reach, Math.sqrt(found[3]));
      for (let k = 0; k < 6; k++) box[k] = p[3 * v + (k % 3)] + (k < 3 ? -reach : reach);
      tree.overlapping(box, nearby);
      for (let k = 0; k < 3; k++) box[k] = p[3 * v + k];
      for (let i = 0; i < nearby.length; i++) {
        const face = nearby.items[i];
        if (this.suits(v, face, normal) && approachFace(surface.positions, surface.indices, face, box, found, false))
          this.face = face;
      }
    }
    if (found[3] === Infinity) this.walk(v, mesh.inputFaces[v]);
    mesh.inputFaces[v] = this.face;
  }

  private suits(v: int, face: int, normal: Float64Array): boolean {
    return dotRows(this.surface.normals, face, 0, normal) > 0 && this.isOwn(v, face);
  }

  private isOwn(v: int, face: int): boolean {
    const { parts } = this.surface;
    return this.bodies.find(parts[face]) === this.bodies.find(parts[this.mesh.inputFaces[v]]);
  }

  private faceBeside(segment: int): int {
    return faceOf(this.curves.edges[this.segments.mesh.indices[3 * segment]]);
  }

  /** Like the search for the nearest segment, among those of its own body within an edge length of `v`. */
  private findOwnSegment(v: int): boolean {
    const { mesh, segments, nearby, box } = this;
    const reach = mesh.sizes[v] / 2;
    for (let k = 0; k < 6; k++) box[k] = mesh.positions[3 * v + (k % 3)] + (k < 3 ? -reach : reach);
    segments.overlapping(box, nearby);
    segments.found[3] = Infinity;
    for (let k = 0; k < 3; k++) box[k] = mesh.positions[3 * v + k];
    for (let i = 0; i < nearby.length; i++) {
      const segment = nearby.items[i];
      if (!this.isOwn(v, this.faceBeside(segment))) continue;
      if (approachFace(segments.mesh.positions, segments.mesh.indices, segment, box, segments.found, true))
        this.segment = segment;
    }
    return segments.found[3] < Infinity;
  }

  /** Walks from `start` towards `v`, and keeps the end if it suits the `normal` and is the nearest so far. */
  private walk(v: int, start: int, normal?: Float64Array): void {
    const { walker, found } = this;
    const p = this.mesh.positions;
    const face = walker.project(start, p[3 * v], p[3 * v + 1], p[3 * v + 2]);
    if (walker.found[3] >= found[3] || (normal && !this.suits(v, face, normal))) return;
    this.face = face;
    for (let k = 0; k < 4; k++) found[k] = walker.found[k];
    for (let k = 0; k < 3; k++) this.direction[k] = this.surface.normals[3 * face + k];
  }

  private approach(v: int): void {
    const { mesh, found } = this;
    const p = mesh.positions;
    const leeway = mesh.leeways[v];
    mesh.inputFaces[v] = this.face;
    if (found[3] <= leeway * leeway) return;
    const share = leeway / Math.sqrt(found[3]);
    for (let k = 0; k < 3; k++) p[3 * v + k] = found[k] + share * (p[3 * v + k] - found[k]);
  }
}
