// A fold is a face that lies back on its neighbour, and looks a way that nothing of the input near it does.
import { List } from '../../core/arrays.js';
import { crossAt, dotRows } from '../../geometry/vectors.js';
import { edgeRings, isPair } from '../../mesh/edge-rings.js';
import { faceOf, nextEdge, previousEdge } from '../../mesh/half-edges.js';
import type { Mesh } from '../../mesh/mesh.js';
import type { Reference } from '../surface/reference.js';

/** Faces lie back on each other if their normals are more than 148 degrees apart. */
const DOUBLED_BACK = -0.85;
/** An input face looks the same way if the normals' dot product is above this. */
const SAME_WAY = 0.3;
/** The input is searched this share of the face's width beyond its box. */
const MARGIN = 0.5;

const normals = new Float64Array(6);
const box = new Float64Array(6);
const nearby = new List(new Int32Array(64));

/** Whether the triangles abc and bad lie back on each other. */
export function isDoubledBack(positions: Float64Array, a: number, b: number, c: number, d: number): boolean {
  const areas = crossAt(positions, a, b, c, normals, 0) * crossAt(positions, b, a, d, normals, 1);
  return dotRows(normals, 0, 1) < DOUBLED_BACK * areas;
}

/** Whether no face of the input near triangle abc looks its way. */
export function isTurnedAway({ tree, surface }: Reference, p: Float64Array, a: number, b: number, c: number): boolean {
  let width = 0;
  for (let k = 0; k < 3; k++) {
    box[k] = Math.min(p[3 * a + k], p[3 * b + k], p[3 * c + k]);
    box[3 + k] = Math.max(p[3 * a + k], p[3 * b + k], p[3 * c + k]);
    width = Math.max(width, box[3 + k] - box[k]);
  }
  for (let k = 0; k < 6; k++) box[k] += (k < 3 ? -MARGIN : MARGIN) * width;
  const area = crossAt(p, a, b, c, normals, 0);
  tree.overlapping(box, nearby);
  for (let i = 0; i < nearby.length; i++)
    if (dotRows(surface.normals, nearby.items[i], 0, normals) > SAME_WAY * area) return false;
  return true;
}

/** The folded faces of a mesh in working coordinates, in rising order. */
export function foldedFaces({ positions, indices }: Mesh, reference: Reference): number[] {
  const rings = edgeRings(indices, positions.length / 3);
  const folded = new Set<number>();
  const check = (h: number): void => {
    if (isTurnedAway(reference, positions, indices[h], indices[nextEdge(h)], indices[previousEdge(h)]))
      folded.add(faceOf(h));
  };
  for (let h = 0; h < indices.length; h++) {
    const t = rings[h];
    if (t <= h || !isPair(rings, h)) continue;
    const apexes = [indices[previousEdge(h)], indices[previousEdge(t)]] as const;
    if (!isDoubledBack(positions, indices[h], indices[nextEdge(h)], apexes[0], apexes[1])) continue;
    check(h);
    check(t);
  }
  return [...folded].sort((a, b) => a - b);
}
