// The tip of a cone is a corner that no crease leads to.
import { distance } from '../../geometry/vectors.js';
import { nextEdge } from '../../mesh/half-edges.js';
import { cornerAngles } from '../../mesh/shape.js';
import type { Surface } from '../../mesh/surface.js';

/** The angles round a tip fall short of a full turn by this many degrees: a cone that opens by 120 degrees has 48. */
const LEAST_DEFECT = 45;
/** Its neighbours together have at most this share of that, or it is one bump of a coarse or noisy surface. */
const NEIGHBOURS_SHARE = 0.25;
/** Its edges are on average this many details long. */
const LEAST_EDGE = 4;

/** The vertices off the `features` at which the surface comes to a point. `details` has the smallest detail at each face. */
export function findTips(surface: Surface, features: Uint8Array, details: Float32Array): Int32Array {
  const { positions, indices } = surface;
  const angles = cornerAngles(surface);
  const defects = new Float64Array(positions.length / 3).fill(360);
  for (let h = 0; h < indices.length; h++) defects[indices[h]] -= features[h] ? NaN : angles[h];
  const around = new Map<number, { defect: number; excess: number }>();
  for (let h = 0; h < indices.length; h++) {
    const v = indices[h];
    if (!(defects[v] > LEAST_DEFECT)) continue;
    const w = indices[nextEdge(h)];
    const { defect, excess } = around.get(v) ?? { defect: 0, excess: 0 };
    around.set(v, {
      defect: defect + Math.abs(defects[w] || 0),
      excess: excess + distance(positions, v, w) - LEAST_EDGE * details[(h / 3) | 0],
    });
  }
  const tips = [...around].filter(([v, { defect, excess }]) => defect < NEIGHBOURS_SHARE * defects[v] && excess > 0);
  return Int32Array.from(tips, ([v]) => v);
}
