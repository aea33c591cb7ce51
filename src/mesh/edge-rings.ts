// An edge's ring is the cycle of all half-edges between its two vertices, in either direction: one on a border, two
// inside a manifold, more at a junction.
import type { int } from '../core/int.js';
import { nextEdge } from './half-edges.js';

/** For each half-edge, the next one in its ring. Numbers rise along a ring until it wraps. Linear time. */
export function edgeRings(indices: Uint32Array, vertexCount: int): Int32Array {
  const rings = new Int32Array(indices.length);
  fillRings(indices, vertexCount, rings);
  return rings;
}

/** Writes the `edgeRings` to `rings`. */
export function fillRings(indices: Uint32Array, vertexCount: int, rings: Int32Array): void {
  // Chain the half-edges by their lower vertex; `rings` holds the links until each is replaced by the answer.
  const chains = new Int32Array(vertexCount).fill(-1);
  for (let h = indices.length - 1; h >= 0; h--) {
    const low = Math.min(indices[h], indices[nextEdge(h)]);
    rings[h] = chains[low];
    chains[low] = h;
  }
  const seenFrom = new Int32Array(vertexCount).fill(-1);
  const latest = new Int32Array(vertexCount);
  for (let low = 0; low < vertexCount; low++) {
    for (let h = chains[low], following = 0; h >= 0; h = following) {
      following = rings[h];
      const high = indices[h] + indices[nextEdge(h)] - low;
      if (seenFrom[high] === low) {
        rings[h] = rings[latest[high]];
        rings[latest[high]] = h;
      } else rings[h] = h;
      seenFrom[high] = low;
      latest[high] = h;
    }
  }
}

/** True for exactly one half-edge of each ring. */
export const closesRing = (rings: Int32Array, h: int): boolean => rings[h] <= h;

/** True if the ring of `h` has exactly two half-edges. */
export const isPair = (rings: Int32Array, h: int): boolean => rings[h] !== h && rings[rings[h]] === h;

/** The number of faces at the edge of `h`. */
export function ringSize(rings: Int32Array, h: int): int {
  let size = 1;
  for (let other = rings[h]; other !== h; other = rings[other]) size++;
  return size;
}

/** The half-edges of the ring of `h`, ending with `h`. */
export function ringMembers(rings: Int32Array, h: int): number[] {
  const members = [rings[h]];
  while (members[members.length - 1] !== h) members.push(rings[members[members.length - 1]]);
  return members;
}
