import { List } from '../core/arrays.js';
import { faceOf } from '../mesh/half-edges.js';
import type { Surface } from '../mesh/surface.js';
import { Unfolding } from './unfolding.js';
import { START, type Visitor, Wavefront } from './wavefront.js';
import { distanceThrough } from './window-queue.js';

/** Points on a `Surface`, in its coordinates: each lies in its face. */
export interface SurfacePoints {
  positions: Float64Array;
  faces: Int32Array | Uint32Array;
}

/** The distance between the point at `a[i]` and that at `b[j]`. */
function gapBetween(a: Float64Array, i: number, b: Float64Array, j: number): number {
  const x = a[i] - b[j];
  const y = a[i + 1] - b[j + 1];
  const z = a[i + 2] - b[j + 2];
  return Math.sqrt(x * x + y * y + z * z);
}

/** Exact distances through a surface between points on it. A query costs only as much as the area that it reaches. */
export class PointDistances implements Visitor {
  /** After `from`, the distance of each point that it returned. */
  readonly distances: Float64Array;
  /** The last step of the path to each of those points. */
  readonly steps: Int32Array;
  readonly wavefront: Wavefront;
  /** The points in each face, as linked lists that end in -1. */
  private readonly firstPoint: Int32Array;
  private readonly nextPoint: Int32Array;
  /** The x and y of each point in the frames of the three half-edges of its face. */
  private readonly flat: Float64Array;
  private readonly reached = new List(new Int32Array(64));

  constructor(
    surface: Surface,
    private readonly points: SurfacePoints,
  ) {
    const { positions, faces } = points;
    const unfolding = new Unfolding(surface);
    this.wavefront = new Wavefront(unfolding);
    this.distances = new Float64Array(faces.length).fill(Infinity);
    this.steps = new Int32Array(faces.length);
    this.firstPoint = new Int32Array(surface.indices.length / 3).fill(-1);
    this.nextPoint = new Int32Array(faces.length);
    this.flat = new Float64Array(6 * faces.length);
    const place = new Float64Array(2);
    for (let point = 0; point < faces.length; point++) {
      this.nextPoint[point] = this.firstPoint[faces[point]];
      this.firstPoint[faces[point]] = point;
      for (let k = 0; k < 3; k++) {
        unfolding.flatten(3 * faces[point] + k, positions, 3 * point, place);
        this.flat.set(place, 6 * point + 2 * k);
      }
    }
  }

  /**
   * The other points within `radius` of point `source`, in no order. Their distances are in `distances`. Both hold
   * until the next call. A `visitor` of the caller's must hand each window that it keeps to `look`.
   */
  from(source: number, radius = Infinity, visitor: Visitor = this): Int32Array {
    const { reached, distances } = this;
    const { positions, faces } = this.points;
    for (let i = 0; i < reached.length; i++) distances[reached.items[i]] = Infinity;
    reached.length = 0;
    this.lookStraight(faces[source], positions, 3 * source, 0, START);
    this.wavefront.spread(faces[source], positions, 3 * source, radius, visitor);
    this.lookFromNodes();
    let count = 0;
    for (let i = 0; i < reached.length; i++) {
      const point = reached.items[i];
      if (point !== source && distances[point] <= radius) reached.items[count++] = point;
      else distances[point] = Infinity;
    }
    reached.length = count;
    return reached.items.subarray(0, count);
  }

  visit(h: number, windows: Float64Array, at: number): number {
    if (this.firstPoint[faceOf(h)] >= 0) this.look(h, windows, at, 0);
    return 0;
  }

  /** Offers the points in the face of `h` the paths through a window. */
  look(h: number, windows: Float64Array, at: number, step: number): void {
    const { flat, distances } = this;
    for (let point = this.firstPoint[faceOf(h)]; point >= 0; point = this.nextPoint[point]) {
      const place = 6 * point + 2 * (h % 3);
      const distance = distanceThrough(windows, at, flat[place], flat[place + 1]);
      if (distance < distances[point]) this.improve(point, distance, step);
    }
  }

  /** Offers the points in `face` the straight paths from the point at `places[at]`, which is `offset` away. */
  private lookStraight(face: number, places: Float64Array, at: number, offset: number, step: number): void {
    for (let point = this.firstPoint[face]; point >= 0; point = this.nextPoint[point]) {
      const distance = offset + gapBetween(places, at, this.points.positions, 3 * point);
      if (distance < this.distances[point]) this.improve(point, distance, step);
    }
  }

  /** Paths whose last bend is at a corner of the point's own face cross no window. */
  private lookFromNodes(): void {
    const { reached, distances, unfolding } = this.wavefront;
    for (let i = 0; i < reached.length; i++) {
      const node = reached.items[i];
      for (let h = unfolding.firstCorner[node]; h >= 0; h = unfolding.nextCorner[h]) {
        if (this.firstPoint[faceOf(h)] < 0) continue;
        this.lookStraight(faceOf(h), unfolding.surface.positions, 3 * node, distances[node], ~node);
      }
    }
  }

  private improve(point: number, distance: number, step: number): void {
    if (this.distances[point] === Infinity) this.reached.push(point);
    this.distances[point] = distance;
    this.steps[point] = step;
  }
}
