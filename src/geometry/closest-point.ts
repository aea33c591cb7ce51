// Points travel in small arrays, since V8 allocates for each double that is passed to a function it does not inline.
import type { int } from '../core/int.js';
import { greater, lesser } from './extremes.js';

/** Below this squared sine of its first angle, a face has no reliable plane and counts as its three edges. */
const FLAT = 1e-16;

/**
 * How far along a segment its point nearest to another lies, from 0 to 1. `along` is the dot product of the segment
 * with the offset of the other point from its start.
 */
export const nearestShare = (along: number, squaredLength: number): number =>
  greater(0, lesser(along / squaredLength, 1));

/** The squared distance from (x, y, z) to the segment from the origin to (ex, ey, ez), which may have no length. */
export function squaredToSegment(x: number, y: number, z: number, ex: number, ey: number, ez: number): number {
  const t = nearestShare(x * ex + y * ey + z * ez, ex * ex + ey * ey + ez * ez);
  return (x - t * ex) * (x - t * ex) + (y - t * ey) * (y - t * ey) + (z - t * ez) * (z - t * ez);
}

/** Like `approachFace`, for the segment between the coordinates at `a` and at `b`. */
function approachSegment(positions: Float64Array, a: int, b: int, from: Float64Array, best: Float64Array): boolean {
  const ex = positions[b] - positions[a];
  const ey = positions[b + 1] - positions[a + 1];
  const ez = positions[b + 2] - positions[a + 2];
  const px = from[0] - positions[a];
  const py = from[1] - positions[a + 1];
  const pz = from[2] - positions[a + 2];
  const t = nearestShare(px * ex + py * ey + pz * ez, ex * ex + ey * ey + ez * ez);
  const dx = px - t * ex;
  const dy = py - t * ey;
  const dz = pz - t * ez;
  const squared = dx * dx + dy * dy + dz * dz;
  if (!(squared < best[3])) return false;
  best[0] = positions[a] + t * ex;
  best[1] = positions[a + 1] + t * ey;
  best[2] = positions[a + 2] + t * ez;
  best[3] = squared;
  return true;
}

/**
 * If `face` has a point whose squared distance to `from` is below `best[3]`, writes the closest one and its squared
 * distance to `best` and returns true. The face may have no area. With `edgesOnly`, its inside does not count.
 */
export function approachFace(
  positions: Float64Array,
  indices: Uint32Array,
  face: int,
  from: Float64Array,
  best: Float64Array,
  edgesOnly: boolean,
): boolean {
  const a = 3 * indices[3 * face];
  const b = 3 * indices[3 * face + 1];
  const c = 3 * indices[3 * face + 2];
  const ux = positions[b] - positions[a];
  const uy = positions[b + 1] - positions[a + 1];
  const uz = positions[b + 2] - positions[a + 2];
  const vx = positions[c] - positions[a];
  const vy = positions[c + 1] - positions[a + 1];
  const vz = positions[c + 2] - positions[a + 2];
  const px = from[0] - positions[a];
  const py = from[1] - positions[a + 1];
  const pz = from[2] - positions[a + 2];
  const nx = uy * vz - uz * vy;
  const ny = uz * vx - ux * vz;
  const nz = ux * vy - uy * vx;
  const nn = nx * nx + ny * ny + nz * nz;
  // Barycentric weights times nn. The closest point is on an edge across from a negative one.
  let weightA = -1.0;
  let weightB = -1.0;
  let weightC = -1.0;
  if (!edgesOnly && nn > FLAT * (ux * ux + uy * uy + uz * uz) * (vx * vx + vy * vy + vz * vz)) {
    const height = px * nx + py * ny + pz * nz;
    if (height * height >= best[3] * nn) return false;
    const qx = ny * pz - nz * py;
    const qy = nz * px - nx * pz;
    const qz = nx * py - ny * px;
    weightB = qx * vx + qy * vy + qz * vz;
    weightC = -(qx * ux + qy * uy + qz * uz);
    weightA = nn - weightB - weightC;
    if (weightA >= 0 && weightB >= 0 && weightC >= 0) {
      const perNormal = 1 / nn;
      const s = weightB * perNormal;
      const t = weightC * perNormal;
      best[0] = positions[a] + (s * ux + t * vx);
      best[1] = positions[a + 1] + (s * uy + t * vy);
      best[2] = positions[a + 2] + (s * uz + t * vz);
      best[3] = height * height * perNormal;
      return true;
    }
  }
  let closer = weightA < 0 && approachSegment(positions, b, c, from, best);
  if (weightB < 0 && approachSegment(positions, c, a, from, best)) closer = true;
  if (weightC < 0 && approachSegment(positions, a, b, from, best)) closer = true;
  return closer;
}
