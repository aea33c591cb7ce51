// Longest-edge bisection with propagation (Rivara 1997). Splitting half-edge h keeps its face and adds face g:
//
//            c                     c
//          /   \                 / | \
//         /  f  \      ->       / f|g \
//        a---h-->b             a-h>m-->b
import { grown, List, sequence } from '../core/arrays.js';
import { measureFaces, squaredDistance } from '../geometry/vectors.js';
import { faceOf, nextEdge, previousEdge } from './half-edges.js';
import type { Surface } from './surface.js';
import { gather } from './weld.js';

/** Whether to split an edge, given its length and the sizes at its ends (1 on a surface without sizes). */
export type EdgeTest = (length: number, startSize: number, endSize: number) => boolean;

/** What `subdivide` carries along, and where it stops. */
export interface SubdivideOptions {
  /** Flags per half-edge, in place of the surface's features. Both halves of an edge inherit them, and new inner edges get 0. */
  edges?: Uint8Array;
  /** The size at a new vertex, in working coordinates. By default, the mean of those at the edge's ends. */
  sizeAt?: (x: number, y: number, z: number) => number;
  /** Splitting stops, with a valid surface, at about this many faces. */
  mostFaces?: number;
}

/** A surface with smaller faces, and how it relates to the one it was cut from. */
export interface Subdivision {
  /** The surface itself if nothing was split. Old vertices keep their numbers, and an old face's number names a piece of it. */
  surface: Surface;
  edges: Uint8Array;
  /** For each face, the face that it is a piece of. */
  parents: Int32Array;
}

/** No edge shorter than this, in diagonals, is split for its own sake. */
const SHORTEST = 1e-7;

class Bisector {
  positions: Float64Array;
  sizes: Float64Array;
  indices: Uint32Array;
  twins: Int32Array;
  glued: Int32Array;
  edges: Uint8Array;
  parents: Int32Array;
  vertexCount: number;
  faceCount: number;
  /** Faces whose edges are yet to be tested. */
  private readonly pending: List<Int32Array>;
  private readonly path = new List(new Int32Array(0));

  constructor(
    surface: Surface,
    private readonly options: SubdivideOptions,
  ) {
    this.vertexCount = surface.positions.length / 3;
    this.faceCount = surface.areas.length;
    this.positions = surface.positions.slice();
    this.sizes = surface.sizes?.slice() ?? new Float64Array(this.vertexCount).fill(1);
    this.indices = surface.indices.slice();
    this.twins = surface.twins.slice();
    this.glued = surface.glued.slice();
    this.edges = (options.edges ?? surface.features?.edges)?.slice() ?? new Uint8Array(surface.indices.length);
    this.parents = sequence(this.faceCount);
    this.pending = new List(sequence(this.faceCount));
    this.pending.length = this.faceCount;
  }

  /** Takes faces first in, first out, so that a run cut short has refined the whole surface alike. */
  run(tooLong: EdgeTest): void {
    const { mostFaces = 20_000_000 } = this.options;
    for (let i = 0; i < this.pending.length && this.faceCount < mostFaces; i++) {
      const first = 3 * this.pending.items[i];
      for (let h = first; h < first + 3; h++) {
        const length = Math.sqrt(this.squaredLength(h));
        if (length < SHORTEST || !tooLong(length, this.sizes[this.indices[h]], this.sizes[this.indices[nextEdge(h)]]))
          continue;
        this.splitLongest(faceOf(h));
        break;
      }
    }
  }

  private squaredLength(h: number): number {
    return squaredDistance(this.positions, this.indices[h], this.indices[nextEdge(h)]);
  }

  /** The next half-edge on the same edge. */
  private across(h: number): number {
    return this.twins[h] >= 0 ? this.twins[h] : this.glued[h] >= 0 ? this.glued[h] : h;
  }

  private longestOf(face: number): number {
    const h = this.squaredLength(3 * face + 1) > this.squaredLength(3 * face) ? 3 * face + 1 : 3 * face;
    return this.squaredLength(3 * face + 2) > this.squaredLength(h) ? 3 * face + 2 : h;
  }

  /** Splits the longest edge of `face`, after any longer edges of the faces across it. */
  private splitLongest(face: number): void {
    const { path } = this;
    for (path.push(face); path.length > 0;) {
      const h = this.longestOf(path.items[path.length - 1]);
      let other = this.across(h);
      while (other !== h && this.squaredLength(this.longestOf(faceOf(other))) <= this.squaredLength(h))
        other = this.across(other);
      if (other !== h) path.push(faceOf(other));
      else {
        if (this.glued[h] >= 0) this.splitGlued(h);
        else this.splitEdge(h);
        path.length--;
      }
    }
  }

  private splitEdge(h: number): void {
    const twin = this.twins[h];
    const middle = this.addMiddle(h);
    const half = this.splitFace(h, middle);
    if (twin < 0) return;
    const twinHalf = this.splitFace(twin, middle);
    this.link(h, twinHalf);
    this.link(twin, half);
  }

  private splitGlued(first: number): void {
    const ring = [first];
    for (let h = this.glued[first]; h !== first; h = this.glued[h]) ring.push(h);
    const forward = ring.map((h) => squaredDistance(this.positions, this.indices[h], this.indices[first]) === 0);
    const halves = ring.map((h, i) => {
      const half = this.splitFace(h, this.addMiddle(h));
      return forward[i] ? [h, half] : [half, h];
    });
    halves.forEach((pair, i) => pair.forEach((h, k) => (this.glued[h] = halves[(i + 1) % ring.length][k])));
  }

  private link(h: number, twin: number): void {
    this.twins[h] = twin;
    if (twin >= 0) this.twins[twin] = h;
  }

  private addMiddle(h: number): number {
    const a = this.indices[h];
    const b = this.indices[nextEdge(h)];
    const middle = this.vertexCount++;
    const positions = (this.positions = grown(this.positions, 3 * this.vertexCount));
    const sizes = (this.sizes = grown(this.sizes, this.vertexCount));
    for (let k = 0; k < 3; k++) positions[3 * middle + k] = (positions[3 * a + k] + positions[3 * b + k]) / 2;
    const { sizeAt } = this.options;
    sizes[middle] = sizeAt
      ? sizeAt(positions[3 * middle], positions[3 * middle + 1], positions[3 * middle + 2])
      : (sizes[a] + sizes[b]) / 2;
    return middle;
  }

  private addFace(parent: number): number {
    const face = this.faceCount++;
    this.indices = grown(this.indices, 3 * this.faceCount);
    this.twins = grown(this.twins, 3 * this.faceCount);
    this.glued = grown(this.glued, 3 * this.faceCount);
    this.edges = grown(this.edges, 3 * this.faceCount);
    this.parents = grown(this.parents, this.faceCount);
    this.parents[face] = this.parents[parent];
    this.pending.push(parent);
    this.pending.push(face);
    return face;
  }

  /** Splits the face of `h` at `middle`, and returns the second half of `h`, which is left without a twin. */
  private splitFace(h: number, middle: number): number {
    const half = 3 * this.addFace(faceOf(h));
    const { indices, twins, glued, edges } = this;
    const next = nextEdge(h);
    indices[half] = middle;
    indices[half + 1] = indices[next];
    indices[half + 2] = indices[previousEdge(h)];
    indices[next] = middle;
    this.link(half + 1, twins[next]);
    this.link(half + 2, next);
    glued[half + 1] = glued[next];
    if (glued[next] >= 0) {
      let before = next;
      while (glued[before] !== next) before = glued[before];
      glued[before] = half + 1;
    }
    twins[half] = glued[half] = glued[half + 2] = glued[next] = -1;
    edges[half] = edges[h];
    edges[half + 1] = edges[next];
    edges[half + 2] = edges[next] = 0;
    return half;
  }
}

/**
 * Bisects edges until none is `tooLong`. The surface keeps its shape exactly, and no angle falls below half the least
 * of its face. The copies of a glued edge are split alike, at equal positions.
 */
export function subdivide(surface: Surface, tooLong: EdgeTest, options: SubdivideOptions = {}): Subdivision {
  const bisector = new Bisector(surface, options);
  bisector.run(tooLong);
  const { vertexCount, faceCount } = bisector;
  const parents = bisector.parents.slice(0, faceCount);
  const edges = bisector.edges.slice(0, 3 * faceCount);
  if (faceCount === surface.areas.length) return { surface, edges, parents };
  const positions = bisector.positions.slice(0, 3 * vertexCount);
  const indices = bisector.indices.slice(0, 3 * faceCount);
  const sourceVertices = new Int32Array(vertexCount).fill(-1);
  sourceVertices.set(surface.sourceVertices);
  const refined: Surface = {
    ...surface,
    positions,
    indices,
    twins: bisector.twins.slice(0, 3 * faceCount),
    glued: bisector.glued.slice(0, 3 * faceCount),
    sourceVertices,
    sourceFaces: parents.map((f) => surface.sourceFaces[f]),
    normals: gather(surface.normals, 3, parents),
    areas: measureFaces(positions, indices).areas,
    parts: parents.map((f) => surface.parts[f]),
  };
  if (surface.sizes) refined.sizes = bisector.sizes.slice(0, vertexCount);
  if (surface.features) refined.features = { edges };
  return { surface: refined, edges, parents };
}
