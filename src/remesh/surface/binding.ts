import { List } from '../../core/arrays.js';
import type { int } from '../../core/int.js';
import { nextEdge } from '../../mesh/half-edges.js';
import type { Sheets } from '../../mesh/triangles.js';
import { SurfaceWalker } from '../../mesh/walk.js';
import { type CurveData, Curves } from '../features/curves.js';
import { EditGuard } from '../halfedge/edit-guard.js';
import type { CrossingGuard } from './crossing-guard.js';
import { UPRIGHT, UPRIGHT_IF_LENIENT } from './facing.js';
import { FREE, SLIDING, type HalfedgeMesh } from '../halfedge/halfedge-mesh.js';

/** The input, as far as moving vertices need it. */
export interface InputSurface extends Sheets {
  /** As in `Surface`. */
  sizes?: Float64Array;
  /** Like `twins`, but -1 along the curves, which free vertices may not cross. */
  passages: Int32Array;
  /** Unit normals at the vertices, but zero on curves. */
  vertexNormals: Float32Array;
  curves: CurveData;
  /** For each face: the smallest detail, and 1 if another sheet is near. */
  details: Float32Array;
  crowded: Uint8Array;
  /** For each part, how far one edit may take the mesh from it. */
  tolerances: Float64Array;
}

/** The lengths that the edits go by, in diagonals. */
export interface Scales {
  /** The edge length where the sizing field is 1. */
  scale: number;
  /** No cap counts for less than this. It is above 0 only when the count is too low to honour them all. */
  least: number;
  /** No edge may be longer. */
  longest: number;
  /** How far the mesh should stay from the surface, and a crease from its edges. */
  tolerance: number;
  creaseTolerance: number;
}

/** Sizes are at most this share of the longest edge allowed, since edges vary about their size. */
export const LONGEST_SHARE = 0.72;
/** An edge of some size cannot follow a curve or a bend more closely than this share of it. */
export const COARSEST_FIT = 0.2;

/** A halfedge mesh on its input: knows where each vertex is there, and how to put it somewhere else. */
export class Binding {
  readonly walker: SurfaceWalker;
  readonly curves: Curves;
  readonly guard: EditGuard;
  /** Set while a stubborn fault is worked on: edits may then turn faces farther from the input, and stray farther from it. */
  lenient = false;

  constructor(
    readonly mesh: HalfedgeMesh,
    readonly input: InputSurface,
    readonly scales: Scales,
    crossings?: CrossingGuard,
    /** The coordinates of the anchors. */
    readonly anchorPoints = new List(new Float64Array(0)),
  ) {
    this.guard = new EditGuard(mesh, input, crossings);
    this.walker = new SurfaceWalker({ positions: input.positions, indices: input.indices, twins: input.passages });
    this.curves = new Curves(input.curves);
  }

  /** The least facing that a change may leave, unless it was less before. */
  get upright(): number {
    return this.lenient ? UPRIGHT_IF_LENIENT : UPRIGHT;
  }

  updateSize(v: int): void {
    const { mesh, scales } = this;
    const capped = Math.max(mesh.caps[v], scales.least);
    mesh.sizes[v] = Math.max(
      mesh.floors[v],
      Math.min(scales.scale * mesh.fields[v], capped, LONGEST_SHARE * scales.longest),
    );
  }

  /** The smallest detail at `v`. */
  detailAt(v: int): number {
    return this.input.details[this.mesh.inputFaces[v]];
  }

  /** Puts free vertex `v` where the walker stands. */
  placeAtWalker(v: int): void {
    const { mesh, walker } = this;
    const { sizes, indices, normals, vertexNormals: n } = this.input;
    const { weights, face } = walker;
    const a = 3 * indices[3 * face];
    const b = 3 * indices[3 * face + 1];
    const c = 3 * indices[3 * face + 2];
    // The face's own normal takes over where its corners have none.
    const x = weights[0] * n[a] + weights[1] * n[b] + weights[2] * n[c] + 0.05 * normals[3 * face];
    const y = weights[0] * n[a + 1] + weights[1] * n[b + 1] + weights[2] * n[c + 1] + 0.05 * normals[3 * face + 1];
    const z = weights[0] * n[a + 2] + weights[1] * n[b + 2] + weights[2] * n[c + 2] + 0.05 * normals[3 * face + 2];
    const perLength = 1 / Math.sqrt(x * x + y * y + z * z + 1e-30);
    mesh.normals[3 * v] = x * perLength;
    mesh.normals[3 * v + 1] = y * perLength;
    mesh.normals[3 * v + 2] = z * perLength;
    mesh.positions[3 * v] = walker.found[0];
    mesh.positions[3 * v + 1] = walker.found[1];
    mesh.positions[3 * v + 2] = walker.found[2];
    mesh.inputFaces[v] = walker.face;
    if (sizes === undefined) return;
    mesh.fields[v] = walker.interpolate(sizes);
    this.updateSize(v);
  }

  /** Puts sliding vertex `v` at `arc` on the curve of `tag`. */
  slide(v: int, tag: int, arc: number): void {
    const { mesh, curves } = this;
    const { sizes, indices } = this.input;
    const h = curves.data.edges[curves.locate(tag, arc)];
    for (let k = 0; k < 3; k++) mesh.positions[3 * v + k] = curves.found[k];
    for (let k = 0; k < 3; k++) mesh.normals[3 * v + k] = 0;
    mesh.arcs[v] = arc;
    mesh.inputFaces[v] = (h / 3) | 0;
    if (sizes === undefined) return;
    mesh.fields[v] = sizes[indices[h]] + curves.found[3] * (sizes[indices[nextEdge(h)]] - sizes[indices[h]]);
    this.updateSize(v);
  }

  /** Ties `v` to a point of the input. */
  anchor(v: int, point: Float64Array): void {
    this.mesh.anchors[v] = (this.anchorPoints.length / 3) | 0;
    for (let k = 0; k < 3; k++) this.anchorPoints.push(point[k]);
  }

  /** The squared distance from `v` to its anchor. */
  fromAnchor(v: int): number {
    const { positions, anchors } = this.mesh;
    let sum = 0.0;
    for (let k = 0; k < 3; k++) sum += (positions[3 * v + k] - this.anchorPoints.items[3 * anchors[v] + k]) ** 2;
    return sum;
  }

  /** The arc at the start of `h`, which lies along a curve. */
  arcAt(h: int): number {
    const v = this.mesh.corners[h];
    return this.mesh.kinds[v] === SLIDING ? this.mesh.arcs[v] : this.curves.cornerArc(this.mesh.tags[h]);
  }

  /** The next half-edge along a curve out of the start of `h`, turning anticlockwise. There must be one. */
  nextOnCurve(h: int): int {
    do h = this.mesh.turn(h);
    while (this.mesh.tags[h] < 0);
    return h;
  }

  /** An input face at the start of `h`, on the same side of any curve as the face of `h`. */
  inputFaceOf(h: int): int {
    const { mesh } = this;
    const v = mesh.corners[h];
    if (mesh.kinds[v] === FREE) return mesh.inputFaces[v];
    let e = h;
    while (mesh.tags[e] < 0) if ((e = nextEdge(mesh.twins[e])) === h) return mesh.inputFaces[v];
    return this.curves.faceBeside(mesh.tags[e], this.arcAt(e));
  }

  /** How far the curve of `tag` may stray from an edge. */
  toleranceOf(tag: int): number {
    const { tolerance, least } = this.scales;
    return Math.max(COARSEST_FIT * least, Math.min(tolerance, this.input.curves.tolerances[tag >> 1]));
  }

  /** The deviation of the curve along `h`, in tolerances. */
  curveError(h: int): number {
    const tag = this.mesh.tags[h];
    return this.curves.deviation(tag, this.arcAt(h), this.arcAt(this.mesh.twins[h])) / this.toleranceOf(tag);
  }

  /** Walks from the start of `h` to the point a share `t` of the way to vertex `b`. Returns the squared gap. */
  walkTowards(h: int, b: int, t: number): number {
    const p = this.mesh.positions;
    const a = this.mesh.corners[h];
    this.walker.project(
      this.inputFaceOf(h),
      p[3 * a] + t * (p[3 * b] - p[3 * a]),
      p[3 * a + 1] + t * (p[3 * b + 1] - p[3 * a + 1]),
      p[3 * a + 2] + t * (p[3 * b + 2] - p[3 * a + 2]),
    );
    return this.walker.found[3];
  }
}
