// A fold is a face that lies back on its neighbour, and looks a way that nothing of the input near it does.
import { List } from '../../core/arrays.js';
import type { int } from '../../core/int.js';
import { crossAt, dotRows } from '../../geometry/vectors.js';
import { isPair } from '../../mesh/edge-rings.js';
import { faceOf, nextEdge, previousEdge } from '../../mesh/half-edges.js';
import type { Triangles } from '../../mesh/triangles.js';
import type { ResidentReference } from '../surface/reference.js';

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
export function isDoubledBack(positions: Float64Array, a: int, b: int, c: int, d: int): boolean {
  const areas = crossAt(positions, a, b, c, normals, 0) * crossAt(positions, b, a, d, normals, 1);
  return dotRows(normals, 0, 1) < DOUBLED_BACK * areas;
}

/** Whether no face of the input near triangle abc looks its way. */
export function isTurnedAway({ tree, surface }: ResidentReference, p: Float64Array, a: int, b: int, c: int): boolean {
  let width = 0.0;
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
export function foldedFaces(
  { positions, indices }: Triangles,
  rings: Int32Array,
  reference: ResidentReference,
): Int32Array {
  const folded = new List(new Int32Array(16));
  const isDoubled = new Uint8Array(indices.length);
  for (let h = 0; h < indices.length; h++) {
    const [a, b, c] = [indices[h], indices[nextEdge(h)], indices[previousEdge(h)]];
    const t = rings[h];
    if (t > h && isPair(rings, h) && isDoubledBack(positions, a, b, c, indices[previousEdge(t)]))
      isDoubled[h] = isDoubled[t] = 1;
    const isListed = folded.length > 0 && folded.items[folded.length - 1] === faceOf(h);
    if (isDoubled[h] && !isListed && isTurnedAway(reference, positions, a, b, c)) folded.push(faceOf(h));
  }
  return folded.toArray();
}
