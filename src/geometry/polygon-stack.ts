import { grown } from '../core/arrays.js';
import type { int } from '../core/int.js';
import { clipPolygon } from './clip.js';

/** A stack of convex polygons in space, whose top one can be cut in two. */
export class PolygonStack {
  /** The corners of all polygons, one after the other. Read it afresh after a cut. */
  corners = new Float64Array(256);
  size = 0;
  private levels = new Float64Array(86);
  private ends = new Int32Array(64);

  /** The top polygon lies in `corners` from `start` up to `end`. */
  get start(): int {
    return this.ends[this.size - 1];
  }

  get end(): int {
    return this.ends[this.size];
  }

  /** Leaves one face of a mesh as the only polygon. */
  reset(positions: Float64Array, indices: Uint32Array, face: int): void {
    for (let k = 0; k < 3; k++) {
      const p = 3 * indices[3 * face + k];
      for (let axis = 0; axis < 3; axis++) this.corners[3 * k + axis] = positions[p + axis];
    }
    this.ends[1] = 9;
    this.size = 1;
  }

  /** Writes the mean of the top polygon's corners to `center`. */
  findCenter(center: Float64Array): void {
    const { corners, start, end } = this;
    for (let axis = 0; axis < 3; axis++) {
      let sum = 0.0;
      for (let i = start + axis; i < end; i += 3) sum += corners[i];
      center[axis] = (3 * sum) / (end - start);
    }
  }

  /**
   * Cuts the top polygon by the plane of points p with `plane[0..2] . (p - origin) = plane[3]`. The part on the side
   * of lesser values ends on top. A side that the polygon does not reach gets a polygon without corners.
   */
  cut(plane: Float64Array, origin: Float64Array): void {
    const { start, end } = this;
    if (this.corners.length < 5 * end) this.corners = grown(this.corners, 5 * end);
    if (this.ends.length < this.size + 2) this.ends = grown(this.ends, this.size + 2);
    if (3 * this.levels.length < end) this.levels = grown(this.levels, end);
    const { corners, levels } = this;
    const first = (start / 3) | 0;
    const after = (end / 3) | 0;
    for (let c = first; c < after; c++) levels[c] = -heightOver(plane, origin, corners, 3 * c);
    const between = clipPolygon(corners, levels, first, after, after);
    for (let c = first; c < after; c++) levels[c] = -levels[c];
    const middle = 3 * between;
    const last = 3 * clipPolygon(corners, levels, first, after, between);
    for (let i = end; i < last; i++) corners[start + i - end] = corners[i];
    this.ends[this.size++] = start + middle - end;
    this.ends[this.size] = start + last - end;
  }
}

/** How far the point at `points[at]` is beyond a plane as `cut` takes it, in lengths of the plane's normal. */
export function heightOver(plane: Float64Array, origin: Float64Array, points: Float64Array, at: int): number {
  const x = points[at] - origin[0];
  const y = points[at + 1] - origin[1];
  const z = points[at + 2] - origin[2];
  return plane[0] * x + plane[1] * y + plane[2] * z - plane[3];
}
