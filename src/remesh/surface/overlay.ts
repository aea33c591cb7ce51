// The new mesh as the stages hand it on: plain arrays in working coordinates, with the sheets joined at junctions.
import { toCaller } from '../../mesh/frame.js';
import { nextEdge } from '../../mesh/half-edges.js';
import type { Surface } from '../../mesh/surface.js';
import type { Triangles } from '../../mesh/triangles.js';
import { firstAtSamePlace } from '../../mesh/weld.js';
import { KEPT } from '../features/curves.js';

/** The new mesh, with what is known of each vertex and half-edge. */
export interface Overlay extends Triangles {
  /** For each half-edge, the firmness of the curve along it, or 0. */
  firmness: Uint8Array;
  /** For each vertex: the input face under it, the edge length aimed for, and whether it is a corner of the curves. */
  inputFaces: Int32Array;
  sizes: Float64Array;
  isCorner: Uint8Array;
}

/** The corner of `face` of the surface at which point `v` stands, or -1. */
export function cornerAt(surface: Surface, face: number, positions: Float64Array, v: number): number {
  const corners = surface.indices.subarray(3 * face, 3 * face + 3);
  return corners.find((w) => [0, 1, 2].every((k) => surface.positions[3 * w + k] === positions[3 * v + k])) ?? -1;
}

/** The vertices in the caller's coordinates. Corners get the very numbers that they had in the source. */
export function callerPositions({ positions, inputFaces, isCorner }: Overlay, surface: Surface): Float64Array {
  const result = toCaller(surface.frame, positions);
  for (let v = isCorner.indexOf(1); v >= 0; v = isCorner.indexOf(1, v + 1)) {
    const source = surface.sourceVertices[cornerAt(surface, inputFaces[v], positions, v)];
    if (source >= 0) result.set(surface.source.positions.subarray(3 * source, 3 * source + 3), 3 * v);
  }
  return result;
}

/** How far along an edge a vertex steps back from another at the same place. */
const STEP_BACK = 1e-3;

/**
 * Keeps apart the vertices of parts that only touch, which a reader would weld: all but one move a little along their
 * firmest edge. Those on kept edges stay. `written` has the places as a file will hold them. Returns whether any moved.
 */
export function partTouchingVertices({ positions, indices, firmness }: Overlay, written = positions): boolean {
  const first = firstAtSamePlace(written);
  if (first.every((other, v) => other === v)) return false;
  const best = new Map<number, { to: number; firmness: number }>();
  for (let h = 0; h < indices.length; h++) {
    for (const [v, to] of [
      [indices[h], indices[nextEdge(h)]],
      [indices[nextEdge(h)], indices[h]],
    ]) {
      if (first[v] !== v && firmness[h] > (best.get(v)?.firmness ?? -1)) best.set(v, { to, firmness: firmness[h] });
    }
  }
  const movers = [...best].filter(([, edge]) => edge.firmness < KEPT);
  // Steps differ, since several parts may share the edge too.
  for (const [v, { to }] of movers) {
    const share = STEP_BACK * (1 + ((v * Math.SQRT2) % 1));
    for (let k = 0; k < 3; k++) positions[3 * v + k] += share * (positions[3 * to + k] - positions[3 * v + k]);
  }
  return movers.length > 0;
}
