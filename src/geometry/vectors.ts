// Small measurements on flat coordinate arrays. Points are given by their numbers.
import type { int } from '../core/int.js';

/** From point `a` of `positions` to point `b` of `others`. */
export function squaredDistance(positions: Float64Array, a: int, b: int, others = positions): number {
  const x = others[3 * b] - positions[3 * a];
  const y = others[3 * b + 1] - positions[3 * a + 1];
  const z = others[3 * b + 2] - positions[3 * a + 2];
  return x * x + y * y + z * z;
}

/** From row `a` of `positions` to row `b` of `others`. */
export function distance(positions: Float64Array, a: int, b: int, others = positions): number {
  return Math.sqrt(squaredDistance(positions, a, b, others));
}

/** The dot product of row `a` of `vectors` and row `b` of `others`. */
export function dotRows(vectors: Float64Array, a: int, b: int, others = vectors): number {
  return (
    vectors[3 * a] * others[3 * b] + vectors[3 * a + 1] * others[3 * b + 1] + vectors[3 * a + 2] * others[3 * b + 2]
  );
}

/** (b - a) . (c - a) */
export function dotAt(positions: Float64Array, a: int, b: int, c: int): number {
  let sum = 0.0;
  for (let k = 0; k < 3; k++)
    sum += (positions[3 * b + k] - positions[3 * a + k]) * (positions[3 * c + k] - positions[3 * a + k]);
  return sum;
}

/** Writes (b - a) x (c - a) to row `row` of `out`, and returns its length: twice the triangle's area. */
export function crossAt(positions: Float64Array, a: int, b: int, c: int, out: Float64Array, row = 0): number {
  const ux = positions[3 * b] - positions[3 * a];
  const uy = positions[3 * b + 1] - positions[3 * a + 1];
  const uz = positions[3 * b + 2] - positions[3 * a + 2];
  const vx = positions[3 * c] - positions[3 * a];
  const vy = positions[3 * c + 1] - positions[3 * a + 1];
  const vz = positions[3 * c + 2] - positions[3 * a + 2];
  const x = (out[3 * row] = uy * vz - uz * vy);
  const y = (out[3 * row + 1] = uz * vx - ux * vz);
  const z = (out[3 * row + 2] = ux * vy - uy * vx);
  return Math.sqrt(x * x + y * y + z * z);
}

/** Scales each row of three to unit length, in place. Rows of zeros stay. */
export function normalizeRows(vectors: Float64Array): Float64Array {
  for (let row = 0; 3 * row < vectors.length; row++) {
    const length = Math.sqrt(dotRows(vectors, row, row)) || 1;
    for (let k = 0; k < 3; k++) vectors[3 * row + k] /= length;
  }
  return vectors;
}

/** The unit normal and the area of each face, and the total area. */
export interface FaceMeasures {
  normals: Float64Array;
  areas: Float64Array;
  area: number;
}

/** Measures each face. */
export function measureFaces(positions: Float64Array, indices: Uint32Array): FaceMeasures {
  const normals = new Float64Array(indices.length);
  const areas = new Float64Array(indices.length / 3);
  let area = 0.0;
  for (let f = 0; f < areas.length; f++) {
    areas[f] = crossAt(positions, indices[3 * f], indices[3 * f + 1], indices[3 * f + 2], normals, f) / 2;
    area += areas[f];
  }
  return { normals: normalizeRows(normals), areas, area };
}
