import { grown, List } from '../../core/arrays.js';
import type { int } from '../../core/int.js';
import { faceOf, nextEdge, previousEdge } from '../../mesh/half-edges.js';
import { gather, pick, renumbered } from '../../mesh/weld.js';
import { FIRM, KEPT } from '../features/curves.js';
import { ANY_SHEET, EditedMesh } from '../halfedge/edited-mesh.js';
import type { Overlay } from '../surface/overlay.js';

/** In `isCorner`: a vertex that is kept as it is, though its edges may not be. */
export const LOCKED = 2;

/** The numbers saved of a vertex, and of a face. */
const VERTEX_RECORD = 8;
const FACE_RECORD = 7;

/**
 * The triangles that the repair edits. Any number of faces may meet at an edge, so a junction is a curve like any other.
 * Each vertex lists its corners. Edits since `begin` can be undone. An edit that adds a vertex may replace the arrays.
 */
export class TriangleComplex extends EditedMesh {
  /** As in `Overlay`, and the same on all half-edges of an edge. */
  firmness: Uint8Array;
  /** Each vertex's first corner, and each corner's next at the same vertex; -1 at the end. */
  first: Int32Array;
  next: Int32Array;

  sizes: Float64Array;
  isCorner: Uint8Array;
  /** How far the vertex may be from the input. */
  leeways: Float64Array;

  /** The first half-edge of each face that has changed, or had a corner moved, since `begin`. */
  readonly touched = new List(new Int32Array(64));
  private readonly savedFaces = new List(new Int32Array(256));
  private readonly savedVertices = new List(new Float64Array(256));
  private faceStamps: Int32Array;
  private vertexStamps: Int32Array;
  private stamp = 0;
  /** `vertexEnd`, `edgeEnd` and `count` as they were at `begin`. */
  private readonly before = new Int32Array(3);
  private readonly ring = new List(new Int32Array(16));

  constructor(overlay: Overlay) {
    super();
    this.positions = overlay.positions.slice();
    this.inputFaces = overlay.inputFaces.slice();
    this.sizes = overlay.sizes.slice();
    this.isCorner = overlay.isCorner.slice();
    this.corners = new Int32Array(overlay.indices.length);
    this.firmness = overlay.firmness.slice();
    this.count = this.vertexEnd = overlay.sizes.length;
    this.edgeEnd = overlay.indices.length;
    this.leeways = new Float64Array(this.count);
    this.first = new Int32Array(this.count).fill(-1);
    this.next = new Int32Array(this.edgeEnd);
    this.vertexStamps = new Int32Array(this.count);
    this.faceStamps = new Int32Array(this.edgeEnd / 3);
    for (let h = 0; h < this.edgeEnd; h++) this.link(h, (this.corners[h] = overlay.indices[h]));
    // Sheets that were edited apart may both have an edge between two vertices of a junction.
    for (let h = 0; h < this.edgeEnd; h++)
      if (this.firmness[h] < FIRM && this.facesOn(this.corners[h], this.head(h)) !== 2) this.firmness[h] = FIRM;
  }

  isReal(h: int): boolean {
    return this.corners[h] >= 0;
  }

  sheetOf(_h: int, _parts: Int32Array): int {
    return ANY_SHEET;
  }

  /** The half-edge between `a` and `b` in the face of corner `c`, which is at `a`; or -1. */
  sideTo(c: int, b: int): int {
    return this.head(c) === b ? c : this.apex(c) === b ? previousEdge(c) : -1;
  }

  /** A half-edge between `a` and `b`, in either direction, other than `except`; or -1. */
  between(a: int, b: int, except = -1): int {
    for (let c = this.first[a]; c >= 0; c = this.next[c]) {
      const h = this.sideTo(c, b);
      if (h >= 0 && h !== except) return h;
    }
    return -1;
  }

  /** The other half-edge of an edge that is less than `FIRM`, and so has exactly two. */
  twin(h: int): int {
    return this.between(this.corners[h], this.head(h), h);
  }

  /** How many faces have the edge between `a` and `b`. */
  facesOn(a: int, b: int): int {
    let count = 0;
    for (let c = this.first[a]; c >= 0; c = this.next[c]) if (this.sideTo(c, b) >= 0) count++;
    return count;
  }

  /** The firmness of the firmest edge at `v`. */
  firmnessAt(v: int): int {
    let most = this.isCorner[v] === LOCKED ? KEPT : 0;
    for (let c = this.first[v]; c >= 0; c = this.next[c])
      most = Math.max(most, this.firmness[c], this.firmness[previousEdge(c)]);
    return most;
  }

  /** How many edges at `v` have at least this firmness. */
  curvesAt(v: int, firmness: int): int {
    let count = 0;
    for (let c = this.first[v]; c >= 0; c = this.next[c]) {
      const last = previousEdge(c);
      if (this.firmness[c] >= firmness && this.between(v, this.head(c)) === c) count++;
      if (this.firmness[last] >= firmness && this.between(v, this.apex(c)) === last) count++;
    }
    return count;
  }

  begin(): void {
    this.stamp++;
    this.touched.length = this.savedFaces.length = this.savedVertices.length = 0;
    this.before[0] = this.vertexEnd;
    this.before[1] = this.edgeEnd;
    this.before[2] = this.count;
  }

  undo(): void {
    const { items: faces, length } = this.savedFaces;
    for (let at = 0; at < length; at += FACE_RECORD) {
      for (let k = 0; k < 3; k++) {
        this.setCorner(faces[at] + k, faces[at + 1 + k]);
        this.firmness[faces[at] + k] = faces[at + 4 + k];
      }
    }
    const { items } = this.savedVertices;
    for (let at = 0; at < this.savedVertices.length; at += VERTEX_RECORD) {
      const v = items[at] | 0;
      for (let k = 0; k < 3; k++) this.positions[3 * v + k] = items[at + 1 + k];
      this.inputFaces[v] = items[at + 4] | 0;
      this.sizes[v] = items[at + 5];
      this.isCorner[v] = items[at + 6] | 0;
      this.leeways[v] = items[at + 7];
    }
    this.vertexEnd = this.before[0];
    this.edgeEnd = this.before[1];
    this.count = this.before[2];
    this.begin();
  }

  /** Call before changing anything of `v`. */
  touchVertex(v: int): void {
    if (this.vertexStamps[v] === this.stamp) return;
    this.vertexStamps[v] = this.stamp;
    const saved = this.savedVertices;
    const at = saved.length;
    const items = (saved.items = grown(saved.items, (saved.length += VERTEX_RECORD)));
    items[at] = v;
    for (let k = 0; k < 3; k++) items[at + 1 + k] = this.positions[3 * v + k];
    items[at + 4] = this.inputFaces[v];
    items[at + 5] = this.sizes[v];
    items[at + 6] = this.isCorner[v];
    items[at + 7] = this.leeways[v];
    for (let c = this.first[v]; c >= 0; c = this.next[c]) this.touchFace(c);
  }

  setFirmness(a: int, b: int, firmness: int): void {
    for (let c = this.first[a]; c >= 0; c = this.next[c]) {
      const h = this.sideTo(c, b);
      if (h < 0 || this.firmness[h] === firmness) continue;
      this.touchFace(h);
      this.firmness[h] = firmness;
    }
  }

  canFlip(h: int): boolean {
    if (this.firmness[h] >= FIRM) return false;
    const d = this.apex(this.twin(h));
    return d !== this.apex(h) && this.between(this.apex(h), d) < 0;
  }

  /** As in `HalfedgeMesh.flip`. A curve along `h` loses that edge. */
  flip(h: int): void {
    const t = this.twin(h);
    const c = this.apex(h);
    const d = this.apex(t);
    this.touchFace(h);
    this.touchFace(t);
    const { firmness } = this;
    this.setCorner(nextEdge(h), d);
    this.setCorner(nextEdge(t), c);
    firmness[h] = firmness[nextEdge(t)];
    firmness[t] = firmness[nextEdge(h)];
    firmness[nextEdge(h)] = firmness[nextEdge(t)] = 0;
  }

  /** Puts a new vertex a share `t` of the way along `h`, in every face of that edge, and returns it. */
  split(h: int, t: number): int {
    const a = this.corners[h];
    const b = this.head(h);
    const m = this.addVertex(a, b, t);
    for (let e = this.between(a, b); e >= 0; e = this.between(a, b)) {
      const added = this.addFace();
      const last = nextEdge(e);
      this.touchFace(e);
      this.setCorner(added, m);
      this.setCorner(added + 1, this.head(e));
      this.setCorner(added + 2, this.apex(e));
      this.setCorner(last, m);
      this.firmness[added] = this.firmness[e];
      this.firmness[added + 1] = this.firmness[last];
      this.firmness[added + 2] = this.firmness[last] = 0;
    }
    return m;
  }

  /** Whether `a` can merge into its neighbour `b` with the topology kept, that of the firm curves included. */
  canCollapse(a: int, b: int): boolean {
    const { first, next, firmness, ring } = this;
    const firm = this.curvesAt(a, FIRM);
    if (firm > 0 && (firm !== 2 || firmness[this.between(a, b)] < FIRM)) return false;
    if (firm > 0 && !this.runsOn(a, b)) return false;
    ring.length = 0;
    for (let c = first[a]; c >= 0; c = next[c]) {
      const h = this.sideTo(c, b);
      if (h < 0) continue;
      if (firmness[nextEdge(h)] >= FIRM && firmness[previousEdge(h)] >= FIRM) return false;
      ring.push(this.apex(h));
    }
    // The link condition: a and b share no neighbour but the apexes, and no far side of a face.
    for (let c = first[a]; c >= 0; c = next[c]) {
      const x = this.head(c);
      const y = this.apex(c);
      if (x === b || y === b) continue;
      if ((!this.inRing(x) && this.between(b, x) >= 0) || (!this.inRing(y) && this.between(b, y) >= 0)) return false;
      for (let e = first[b]; e >= 0; e = next[e]) if (this.sideTo(e, x) >= 0 && this.sideTo(e, y) >= 0) return false;
    }
    return true;
  }

  /** Merges `a` into `b`. Where two edges become one, it has the greater firmness. */
  collapse(a: int, b: int): void {
    const { firmness } = this;
    this.touchVertex(a);
    for (let h = this.between(a, b); h >= 0; h = this.between(a, b)) {
      const merged = Math.max(firmness[nextEdge(h)], firmness[previousEdge(h)]);
      const apex = this.apex(h);
      for (let k = 0; k < 3; k++) this.setCorner(3 * faceOf(h) + k, -1);
      this.setFirmness(apex, a, merged);
      this.setFirmness(apex, b, merged);
    }
    while (this.first[a] >= 0) this.setCorner(this.first[a], b);
    this.count--;
  }

  toOverlay(): Overlay {
    const numbers = new Int32Array(this.vertexEnd);
    const vertices = new Int32Array(this.count);
    for (let v = 0, at = 0; v < this.vertexEnd; v++) if (this.first[v] >= 0) vertices[(numbers[v] = at++)] = v;
    const live = new List(new Int32Array(this.edgeEnd));
    for (let h = 0; h < this.edgeEnd; h++) if (this.corners[h] >= 0) live.push(h);
    const edges = live.toArray();
    const indices = pick(this.corners, edges, new Uint32Array(edges.length));
    const isCorner = pick(this.isCorner, vertices, new Uint8Array(vertices.length));
    for (let v = 0; v < isCorner.length; v++) isCorner[v] = Math.min(isCorner[v], 1);
    return {
      positions: gather(this.positions, 3, vertices),
      indices: renumbered(indices, numbers),
      firmness: pick(this.firmness, edges, new Uint8Array(edges.length)),
      inputFaces: pick(this.inputFaces, vertices, new Int32Array(vertices.length)),
      sizes: gather(this.sizes, 1, vertices),
      isCorner,
    };
  }

  /** Whether each sheet at the firm edge from `b` to `a` runs on to the other firm edge at `a`, and no other sheet has that. */
  private runsOn(a: int, b: int): boolean {
    let beyond = b;
    for (let c = this.first[a]; c >= 0; c = this.next[c]) {
      let h = this.sideTo(c, b);
      if (h < 0) continue;
      for (let left = faceOf(this.edgeEnd); ; left--) {
        h = this.corners[h] === a ? previousEdge(h) : nextEdge(h);
        if (this.firmness[h] >= FIRM) break;
        h = this.twin(h);
        if (h < 0 || left === 0) return false;
      }
      beyond = this.corners[h] + this.head(h) - a;
      if (beyond === b) return false;
    }
    return this.facesOn(a, beyond) === this.facesOn(a, b);
  }

  private inRing(v: int): boolean {
    for (let i = 0; i < this.ring.length; i++) if (this.ring.items[i] === v) return true;
    return false;
  }

  private touchFace(h: int): void {
    const face = faceOf(h);
    if (this.faceStamps[face] === this.stamp) return;
    this.faceStamps[face] = this.stamp;
    this.touched.push(3 * face);
    this.savedFaces.push(3 * face);
    for (let k = 0; k < 3; k++) this.savedFaces.push(this.corners[3 * face + k]);
    for (let k = 0; k < 3; k++) this.savedFaces.push(this.firmness[3 * face + k]);
  }

  private link(h: int, v: int): void {
    this.next[h] = this.first[v];
    this.first[v] = h;
  }

  private setCorner(h: int, v: int): void {
    const { corners, first, next } = this;
    const old = corners[h];
    if (old === v) return;
    if (old >= 0 && first[old] === h) first[old] = next[h];
    else if (old >= 0) {
      let c = first[old];
      while (next[c] !== h) c = next[c];
      next[c] = next[h];
    }
    corners[h] = v;
    if (v >= 0) this.link(h, v);
  }

  private addVertex(a: int, b: int, t: number): int {
    const m = this.vertexEnd++;
    const p = (this.positions = grown(this.positions, 3 * m + 3));
    this.inputFaces = grown(this.inputFaces, m + 1);
    this.sizes = grown(this.sizes, m + 1);
    this.isCorner = grown(this.isCorner, m + 1);
    this.leeways = grown(this.leeways, m + 1);
    this.first = grown(this.first, m + 1);
    this.vertexStamps = grown(this.vertexStamps, m + 1);
    for (let k = 0; k < 3; k++) p[3 * m + k] = p[3 * a + k] + t * (p[3 * b + k] - p[3 * a + k]);
    this.inputFaces[m] = this.inputFaces[t < 0.5 ? a : b];
    this.sizes[m] = this.sizes[a] + t * (this.sizes[b] - this.sizes[a]);
    this.isCorner[m] = 0;
    this.leeways[m] = 0;
    this.first[m] = -1;
    this.count++;
    return m;
  }

  private addFace(): int {
    const h = this.edgeEnd;
    this.edgeEnd += 3;
    this.corners = grown(this.corners, h + 3).fill(-1, h, h + 3);
    this.firmness = grown(this.firmness, h + 3);
    this.next = grown(this.next, h + 3);
    this.faceStamps = grown(this.faceStamps, faceOf(h) + 1);
    this.touchFace(h);
    return h;
  }
}
