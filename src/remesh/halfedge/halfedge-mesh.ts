import { lengthened } from '../../core/arrays.js';
import type { int } from '../../core/int.js';
import { squaredDistance } from '../../geometry/vectors.js';
import { nextEdge, previousEdge } from '../../mesh/half-edges.js';
import { ANY_SHEET, EditedMesh } from './edited-mesh.js';

/** A vertex moves over the surface, slides along a curve, stays put, stands for a hole, or has been removed. */
export const FREE = 0;
/** A vertex that slides along a curve. */
export const SLIDING = 1;
/** A vertex that stays put. */
export const FIXED = 2;
/** A vertex that stands for a hole. */
export const GHOST = 3;
const DEAD = 4;

/** In place of an anchor: a vertex on a curve that may neither slide nor be removed. */
export const PINNED = -2;

/**
 * The triangulation that the remesher edits. Each hole is closed by a fan round a ghost vertex, so every half-edge
 * has a twin and every ring is a cycle. No edit changes the topology. Removed vertices and faces keep their slots.
 * An edit that adds a vertex may replace the arrays.
 */
export class HalfedgeMesh extends EditedMesh {
  /** The vertices below this were in spatial order when last sorted. */
  sortedEnd = 0;
  /** How many of the `count` only repeat another sheet's vertex on a junction. */
  extraCopies = 0;

  twins = new Int32Array(0);
  /** For a half-edge along curve c: 2c if it runs with the curve, 2c + 1 against it. Otherwise -1. */
  tags = new Int32Array(0);

  /** The input's smooth normal under a free vertex. Zero on a curve, where there are several. */
  normals = new Float32Array(0);
  kinds = new Uint8Array(0);
  outgoing = new Int32Array(0);
  valences = new Int32Array(0);
  /** Where a sliding vertex is on its curve. */
  arcs = new Float64Array(0);
  /** The wanted edge length: the scaled `fields`, at most `caps` and at least `floors`. */
  sizes = new Float64Array(0);
  fields = new Float64Array(0);
  caps = new Float64Array(0);
  floors = new Float64Array(0);
  /** The point of the input, such as a tip, that the vertex must stay near; or -1, or `PINNED`. */
  anchors = new Int32Array(0);
  /** The next in the ring of a junction vertex's copies, one for each sheet. Any other vertex is its own. */
  copies = new Int32Array(0);
  /** Whether something near the vertex has changed since it was last relaxed. */
  awake = new Uint8Array(0);

  /** Makes room for this many vertices and half-edges. */
  reserve(vertices: int, edges: int): void {
    if (vertices > this.kinds.length) this.growVertices(Math.max(vertices, (1.5 * this.kinds.length) | 0));
    if (edges > this.corners.length) this.growEdges(Math.max(edges, (1.5 * this.corners.length) | 0));
  }

  /** Leaves the slots up to these ends dead. */
  skipTo(vertexEnd: int, edgeEnd: int): void {
    this.kinds.fill(DEAD, this.vertexEnd, vertexEnd);
    this.corners.fill(-1, this.edgeEnd, edgeEnd);
    this.vertexEnd = vertexEnd;
    this.edgeEnd = edgeEnd;
  }

  /** The next half-edge anticlockwise out of the same vertex. */
  turn(h: int): int {
    return this.twins[previousEdge(h)];
  }

  isReal(h: int): boolean {
    const { corners, kinds } = this;
    return corners[h] >= 0 && kinds[corners[h]] < GHOST && kinds[this.head(h)] < GHOST && kinds[this.apex(h)] < GHOST;
  }

  sheetOf(h: int, parts: Int32Array): int {
    const { kinds, corners, twins } = this;
    for (let k = 0, e = h; k < 3; k++, e = nextEdge(e)) {
      if (kinds[corners[e]] === GHOST) return ANY_SHEET;
      if (kinds[corners[e]] !== FREE && kinds[this.apex(twins[e])] === GHOST) return ANY_SHEET;
    }
    return parts[this.inputFaces[corners[h]]];
  }

  /** Whether `h` is the one half-edge that stands for its edge. It is in a real face. */
  isPrimary(h: int): boolean {
    return (h < this.twins[h] || (this.tags[h] >= 0 && !this.isReal(this.twins[h]))) && this.isReal(h);
  }

  /** The half-edge from `a` to `b`, or -1. */
  between(a: int, b: int): int {
    const first = this.outgoing[a];
    let h = first;
    do {
      if (this.head(h) === b) return h;
    } while ((h = this.turn(h)) !== first);
    return -1;
  }

  /** Whether `a` and `b` are one vertex, or have an edge in any sheet, once the copies are joined. */
  areJoined(a: int, b: int): boolean {
    const { copies } = this;
    let v = a;
    do {
      let w = b;
      do if (v === w || this.between(v, w) >= 0) return true;
      while ((w = copies[w]) !== b);
    } while ((v = copies[v]) !== a);
    return false;
  }

  length(h: int): number {
    return Math.sqrt(squaredDistance(this.positions, this.corners[h], this.head(h)));
  }

  /** The length of `h` over the length wanted there. */
  stretch(h: int): number {
    return (2 * this.length(h)) / (this.sizes[this.corners[h]] + this.sizes[this.head(h)]);
  }

  /** Wakes `v` and its neighbours. */
  wake(v: int): void {
    const first = this.outgoing[v];
    let h = first;
    this.awake[v] = 1;
    do this.awake[this.head(h)] = 1;
    while ((h = this.turn(h)) !== first);
  }

  canFlip(h: int): boolean {
    if (this.tags[h] >= 0 || !this.isReal(h)) return false;
    const { valences } = this;
    return (
      valences[this.corners[h]] > 3 &&
      valences[this.head(h)] > 3 &&
      !this.areJoined(this.apex(h), this.apex(this.twins[h]))
    );
  }

  /**
   * Afterwards `h` runs from d to c.
   *
   *       c             c
   *      / \           /|\
   *     a-h-b   ->    a | b
   *      \ /           \|/
   *       d             d
   */
  flip(h: int): void {
    const { corners, twins, tags, outgoing, valences } = this;
    const t = twins[h];
    const hNext = nextEdge(h);
    const hLast = previousEdge(h);
    const tNext = nextEdge(t);
    const tLast = previousEdge(t);
    const a = corners[h];
    const b = corners[t];
    const c = corners[hLast];
    const d = corners[tLast];
    const beyondBC = twins[hNext];
    const tagBC = tags[hNext];
    this.takeOver(hNext, hLast);
    this.takeOver(hLast, tNext);
    this.takeOver(tNext, tLast);
    corners[tLast] = b;
    tags[tLast] = tagBC;
    this.pair(tLast, beyondBC);
    corners[h] = d;
    corners[t] = c;
    outgoing[a] = hLast;
    outgoing[b] = tLast;
    outgoing[c] = t;
    outgoing[d] = h;
    valences[a]--;
    valences[b]--;
    valences[c]++;
    valences[d]++;
  }

  /**
   * Puts a new vertex m on `h` and returns it, for the caller to place. Afterwards `h` runs from a to m.
   *
   *       c             c
   *      / \           /|\
   *     a-h-b   ->    a-m-b
   *      \ /           \|/
   *       d             d
   */
  split(h: int): int {
    const t = this.twins[h];
    const m = this.addVertex(this.tags[h] < 0 ? FREE : SLIDING, 4);
    const left = this.splitFace(h, m);
    const right = this.splitFace(t, m);
    this.pair(h, right);
    this.pair(t, left);
    this.outgoing[m] = left;
    return m;
  }

  /** Whether the start of `h` can merge into its end with the topology, the curves and the corners kept. */
  canCollapse(h: int): boolean {
    const { tags, valences, kinds } = this;
    const t = this.twins[h];
    const a = this.corners[h];
    const b = this.corners[t];
    if (kinds[a] > SLIDING || kinds[b] >= GHOST || (kinds[a] === SLIDING && tags[h] < 0)) return false;
    if (tags[nextEdge(h)] >= 0 && tags[previousEdge(h)] >= 0) return false;
    if (tags[nextEdge(t)] >= 0 && tags[previousEdge(t)] >= 0) return false;
    if (valences[this.apex(h)] <= 3 || valences[this.apex(t)] <= 3) return false;
    // The link condition: a and b share no neighbour but the two apexes.
    for (let e = this.turn(this.turn(h)), last = nextEdge(t); e !== last; e = this.turn(e)) {
      if (this.areJoined(b, this.head(e))) return false;
    }
    return true;
  }

  /** Removes the start of `h` and the two faces on `h`. Its other edges now end at the end of `h`. */
  collapse(h: int): void {
    const t = this.twins[h];
    const a = this.corners[h];
    const b = this.corners[t];
    for (let e = this.turn(h); e !== h; e = this.turn(e)) this.corners[e] = b;
    this.corners[h] = b;
    this.removeFace(h);
    this.removeFace(t);
    this.valences[b] += this.valences[a] - 4;
    this.kinds[a] = DEAD;
    this.count--;
  }

  pair(h: int, twin: int): void {
    this.twins[h] = twin;
    this.twins[twin] = h;
  }

  addVertex(kind: int, valence: int): int {
    const v = this.vertexEnd++;
    this.reserve(this.vertexEnd, 0);
    this.kinds[v] = kind;
    this.valences[v] = valence;
    this.caps[v] = Infinity;
    this.floors[v] = 0;
    this.anchors[v] = -1;
    this.copies[v] = v;
    this.awake[v] = 1;
    if (kind !== GHOST) this.count++;
    return v;
  }

  /** Returns the new face's half-edge from `a` to `b`. Its twins are left to the caller. */
  addFace(a: int, b: int, c: int): int {
    const h = this.edgeEnd;
    this.edgeEnd += 3;
    this.reserve(0, this.edgeEnd);
    this.corners[h] = a;
    this.corners[h + 1] = b;
    this.corners[h + 2] = c;
    this.tags[h] = this.tags[h + 1] = this.tags[h + 2] = -1;
    return h;
  }

  private growVertices(length: int): void {
    this.positions = lengthened(this.positions, 3 * length);
    this.normals = lengthened(this.normals, 3 * length);
    this.kinds = lengthened(this.kinds, length);
    this.outgoing = lengthened(this.outgoing, length);
    this.valences = lengthened(this.valences, length);
    this.inputFaces = lengthened(this.inputFaces, length);
    this.arcs = lengthened(this.arcs, length);
    this.sizes = lengthened(this.sizes, length);
    this.fields = lengthened(this.fields, length);
    this.caps = lengthened(this.caps, length);
    this.floors = lengthened(this.floors, length);
    this.anchors = lengthened(this.anchors, length);
    this.copies = lengthened(this.copies, length);
    this.awake = lengthened(this.awake, length);
  }

  private growEdges(length: int): void {
    this.corners = lengthened(this.corners, length);
    this.twins = lengthened(this.twins, length);
    this.tags = lengthened(this.tags, length);
  }

  private takeOver(slot: int, h: int): void {
    this.corners[slot] = this.corners[h];
    this.tags[slot] = this.tags[h];
    this.pair(slot, this.twins[h]);
  }

  /** Cuts the face of `h` from its apex to `m`. Returns the new half-edge from `m` to where `h` ended. */
  private splitFace(h: int, m: int): int {
    const next = nextEdge(h);
    const b = this.corners[next];
    const added = this.addFace(m, b, this.apex(h));
    this.tags[added] = this.tags[h];
    this.takeOver(added + 1, next);
    this.corners[next] = m;
    this.tags[next] = -1;
    this.pair(next, added + 2);
    this.outgoing[b] = added + 1;
    this.valences[this.apex(h)]++;
    return added;
  }

  /** Drops the face of `h`, which has shrunk to a line, and joins its two other sides. */
  private removeFace(h: int): void {
    const { corners, twins, tags } = this;
    const fromApex = twins[nextEdge(h)];
    const toApex = twins[previousEdge(h)];
    this.pair(fromApex, toApex);
    if (tags[fromApex] >= 0) tags[toApex] = tags[fromApex] ^ 1;
    else if (tags[toApex] >= 0) tags[fromApex] = tags[toApex] ^ 1;
    this.outgoing[corners[fromApex]] = fromApex;
    this.outgoing[corners[toApex]] = toApex;
    this.valences[corners[fromApex]]--;
    corners[nextEdge(h)] = corners[previousEdge(h)] = corners[h] = -1;
  }
}
