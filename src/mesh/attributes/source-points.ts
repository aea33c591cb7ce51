// From points on a Surface back to the caller's mesh.
import { toCaller } from '../frame.js';
import type { PointSet } from '../mesh.js';
import type { Surface } from '../surface.js';

/** A face for each of some points. */
export type FaceNumbers = Int32Array | Uint32Array;

/** Rows 0 to 2: a triangle's corners, relative to the point in question. */
const corners = new Float64Array(9);

/** Writes to row `row` of `out` the weights of the origin's projection on the plane of `corners`. */
function weighCorners(out: Float64Array, row: number): void {
  const ux = corners[3] - corners[0];
  const uy = corners[4] - corners[1];
  const uz = corners[5] - corners[2];
  const vx = corners[6] - corners[0];
  const vy = corners[7] - corners[1];
  const vz = corners[8] - corners[2];
  const nx = uy * vz - uz * vy;
  const ny = uz * vx - ux * vz;
  const nz = ux * vy - uy * vx;
  const squared = nx * nx + ny * ny + nz * nz || 1;
  const x = (corners[1] * nz - corners[2] * ny) / squared;
  const y = (corners[2] * nx - corners[0] * nz) / squared;
  const z = (corners[0] * ny - corners[1] * nx) / squared;
  out[3 * row + 1] = vx * x + vy * y + vz * z;
  out[3 * row + 2] = -(ux * x + uy * y + uz * z);
  out[3 * row] = 1 - out[3 * row + 1] - out[3 * row + 2];
}

/**
 * Writes to row `row` of `out` the barycentric coordinates, in the caller's face `sourceFace`, of point `point` of the
 * working `positions`. They are negative beyond the face.
 */
export function weighInSourceFace(
  { source, frame }: Surface,
  sourceFace: number,
  positions: Float64Array,
  point: number,
  out: Float64Array,
  row: number,
): void {
  for (let corner = 0; corner < 3; corner++) {
    const at = 3 * source.indices[3 * sourceFace + corner];
    for (let k = 0; k < 3; k++)
      corners[3 * corner + k] = (source.positions[at + k] - frame.center[k]) / frame.scale - positions[3 * point + k];
  }
  weighCorners(out, row);
}

/** Makes the weights in row `row` positive, with a sum of 1. */
export function clampWeights(weights: Float64Array, row: number): void {
  let sum = 0;
  for (let i = 3 * row; i < 3 * row + 3; i++) sum += weights[i] = Math.max(weights[i], 0);
  for (let i = 3 * row; i < 3 * row + 3; i++) weights[i] /= sum;
}

/** Where some points lie on the caller's mesh. */
export interface SourcePoints {
  faces: Uint32Array;
  barycentrics: Float64Array;
}

/** Fills `points` for the working `positions`, each on one of the surface's `faces`, and returns it. */
export function locateInSource(
  surface: Surface,
  faces: FaceNumbers,
  positions: Float64Array,
  points: SourcePoints,
): SourcePoints {
  for (let i = 0; i < faces.length; i++) {
    points.faces[i] = surface.sourceFaces[faces[i]];
    weighInSourceFace(surface, points.faces[i], positions, i, points.barycentrics, i);
    clampWeights(points.barycentrics, i);
  }
  return points;
}

/** Room for `count` points. */
export const blankPoints = (count: number): SourcePoints => ({
  faces: new Uint32Array(count),
  barycentrics: new Float64Array(3 * count),
});

/** Points at the working `positions`, each on one of the surface's `faces`, in the caller's coordinates and numbering. */
export function toSourcePoints(surface: Surface, faces: FaceNumbers, positions: Float64Array): PointSet & SourcePoints {
  const callers = toCaller(surface.frame, positions.subarray(0, 3 * faces.length));
  return { dim: 3, positions: callers, ...locateInSource(surface, faces, positions, blankPoints(faces.length)) };
}
