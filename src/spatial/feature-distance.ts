import { distance } from '../geometry/vectors.js';
import { nextEdge } from '../mesh/half-edges.js';
import { toCaller } from '../mesh/frame.js';
import type { Surface } from '../mesh/surface.js';
import type { Bvh } from './bvh.js';

/** The greatest gap between probes along a feature, as a fraction of the diagonal. */
const PROBE_SPACING = 1e-3;

/**
 * The greatest distance from the features of `surface` to an edge of the mesh in `tree`, which is in the caller's
 * coordinates, as a fraction of the diagonal. `edges` is not 0 for each half-edge of a feature.
 */
export function featureToEdge(tree: Bvh, surface: Surface, edges: Uint8Array): number {
  const { indices, twins, glued, frame } = surface;
  const positions = toCaller(frame, surface.positions);
  let greatest = 0;
  for (let h = 0, hint = -1; h < edges.length; h++) {
    const isSeamOfStrip = glued[h] >= 0 && glued[glued[h]] === h;
    if (edges[h] === 0 || twins[h] > h || isSeamOfStrip) continue;
    const a = indices[h];
    const b = indices[nextEdge(h)];
    const steps = 4 * Math.ceil(distance(surface.positions, a, b) / (4 * PROBE_SPACING));
    for (let step = 0; step <= steps; step++) {
      const along = (k: number): number =>
        positions[3 * a + k] + (step / steps) * (positions[3 * b + k] - positions[3 * a + k]);
      hint = tree.nearest(along(0), along(1), along(2), hint, Infinity, true);
      greatest = Math.max(greatest, tree.found[3]);
    }
  }
  return Math.sqrt(greatest) / frame.scale;
}
