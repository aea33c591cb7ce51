// Distances from single points of one surface to another: quick, but no proof.
import { List } from '../core/arrays.js';
import type { int } from '../core/int.js';
import { nextEdge } from '../mesh/half-edges.js';
import { faceArea } from '../mesh/shape.js';
import type { Bvh } from './bvh.js';

/** The steps of the R2 sequence (Roberts 2018), which spreads probes evenly within faces. */
const STEP_U = 0.7548776662466927;
const STEP_V = 0.5698402909980532;

/** Distances in the meshes' units. */
export interface Probed {
  rms: number;
  greatest: number;
}

/** The root mean square and the greatest distance to `target`, over probes spread evenly on the area of `source`. */
export function probe(source: Bvh, target: Bvh, probes: int): Probed {
  const { mesh, order } = source;
  const { positions, indices } = mesh;
  let area = 0.0;
  for (const face of order) area += faceArea(mesh, face);
  const step = area / probes;
  let sum = 0.0;
  let greatest = 0.0;
  let passed = faceArea(mesh, order[0]);
  for (let k = 0, i = 0, hint = -1; k < probes; k++) {
    while (passed < (k + 0.5) * step && i + 1 < order.length) passed += faceArea(mesh, order[++i]);
    if (!(area > 0)) i = (((k + 0.5) * order.length) / probes) | 0;
    const a = 3 * indices[3 * order[i]];
    const b = 3 * indices[3 * order[i] + 1];
    const c = 3 * indices[3 * order[i] + 2];
    const spread = Math.sqrt(k * STEP_U - Math.floor(k * STEP_U));
    const u = spread * (k * STEP_V - Math.floor(k * STEP_V));
    const v = spread - u;
    hint = target.nearest(
      positions[a] + u * (positions[b] - positions[a]) + v * (positions[c] - positions[a]),
      positions[a + 1] + u * (positions[b + 1] - positions[a + 1]) + v * (positions[c + 1] - positions[a + 1]),
      positions[a + 2] + u * (positions[b + 2] - positions[a + 2]) + v * (positions[c + 2] - positions[a + 2]),
      hint,
    );
    sum += target.found[3];
    greatest = Math.max(greatest, target.found[3]);
  }
  return { rms: Math.sqrt(sum / probes), greatest: Math.sqrt(greatest) };
}

/** The greatest distance from a vertex to `reference`, in its diagonals. Below 1e-12 it is only an upper bound. */
export function farthestVertex(tree: Bvh, reference: Bvh): number {
  const { positions, indices } = tree.mesh;
  const { order } = tree;
  const { diagonal, found } = reference;
  const isDone = new Uint8Array(positions.length / 3);
  const point = new Float64Array(3);
  let greatest = 0.0;
  for (let i = 0, hint = -1; i < order.length; i++) {
    for (let h = 3 * order[i]; h < 3 * order[i] + 3; h++) {
      if (isDone[indices[h]]) continue;
      isDone[indices[h]] = 1;
      for (let k = 0; k < 3; k++) point[k] = positions[3 * indices[h] + k];
      hint = reference.near(point, Math.max(greatest, 1e-12 * diagonal), hint);
      greatest = Math.max(greatest, Math.sqrt(found[3]));
    }
  }
  return greatest / diagonal;
}

/** The vertices of `source`, or else its mid-edges, that are beyond `reach` of `target`: excesses as in `DistanceBound`. */
export function probeBeyond(source: Bvh, target: Bvh, reach: number, midEdges: boolean): Float64Array {
  const rows = new List(new Float64Array(64));
  const { positions, indices } = source.mesh;
  const isDone = new Uint8Array(positions.length / 3);
  const point = new Float64Array(3);
  for (let i = 0, hint = -1; i < source.order.length; i++) {
    const face = source.order[i];
    for (let h = 3 * face; h < 3 * face + 3; h++) {
      const a = indices[h];
      const b = midEdges ? indices[nextEdge(h)] : a;
      if (midEdges ? a > b : isDone[a] === 1) continue;
      isDone[a] = 1;
      for (let k = 0; k < 3; k++) point[k] = 0.5 * (positions[3 * a + k] + positions[3 * b + k]);
      hint = target.near(point, reach, hint);
      if (target.found[3] <= reach * reach) continue;
      for (let k = 0; k < 3; k++) rows.push(point[k]);
      rows.push(Math.sqrt(target.found[3]));
      rows.push(face);
      rows.push(hint);
    }
  }
  return rows.toArray();
}
