// Exact distances on a polyhedron by window propagation: Chen and Han 1990, with the filters of Xin and Wang 2009.
import { List } from '../core/arrays.js';
import { squaredDistance } from '../geometry/vectors.js';
import { nextEdge, previousEdge } from '../mesh/half-edges.js';
import type { Unfolding } from './unfolding.js';
import {
  distanceThrough,
  FROM,
  KEY,
  OFFSET,
  SOURCE_DEPTH,
  SOURCE_X,
  TO,
  WINDOW_SIZE,
  WindowQueue,
} from './window-queue.js';

/** A rival path must be shorter by this much to put a window out. The surface has a diagonal of 1. */
const MARGIN = 1e-13;
/** Windows narrower than this angle are rounding error. */
const NARROWEST = 1e-13;
/** The angle by which the shadow behind a vertex is widened, so that it overlaps the windows on either side. */
const OVERLAP = 1e-5;
/** A start point this close to a vertex is that vertex. */
const SNAP = 1e-11;

/** A step says where a path came from: a number that the visitor gave to a window, `~node` for a bend, or START. */
export const START = -(2 ** 30);

/** Follows a wavefront, and may put its windows out. */
export interface Visitor {
  /** Is shown each window before it enters the face of `h`. Returns its step number, or -1 to put it out. */
  visit(h: number, windows: Float64Array, at: number, parent: number): number;
  /** Is called between batches of windows. */
  pause?(): void;
}

/** A reusable solver. Each run costs only as much as the area that it reaches. */
export class Wavefront {
  /** The distance of each node. Exact up to the radius; beyond it, the length of some path or Infinity. */
  readonly distances: Float64Array;
  /** The last step of the path to each node. */
  readonly steps: Int32Array;
  /** The nodes with a finite distance. */
  readonly reached = new List(new Int32Array(64));
  private radius = Infinity;
  private readonly queue = new WindowQueue();
  /** The corner through which each node was reached, and the direction back in the frame of its half-edge. */
  private readonly arrivalCorners: Int32Array;
  private readonly arrivals: Float64Array;
  /** For each half-edge, the shortest straight path across it to its apex: its length, and where it crosses. */
  private readonly crossings: Float64Array;
  /** The window that is about to leave a face, measured from either end of the edge that it leaves by. */
  private readonly leaving = new Float64Array(WINDOW_SIZE);

  constructor(readonly unfolding: Unfolding) {
    const nodeCount = unfolding.nodeOf.length;
    this.distances = new Float64Array(nodeCount).fill(Infinity);
    this.steps = new Int32Array(nodeCount);
    this.arrivalCorners = new Int32Array(nodeCount);
    this.arrivals = new Float64Array(2 * nodeCount);
    this.crossings = new Float64Array(2 * unfolding.nodes.length).fill(Infinity);
  }

  /** Spreads up to `radius` from the point at `points[at]`, which lies in `face`. */
  spread(face: number, points: Float64Array, at: number, radius: number, visitor: Visitor): void {
    this.clear(radius);
    this.start(face, points, at);
    this.run(visitor);
  }

  /** Spreads from all the points at once, so that each node gets its distance from the nearest. */
  spreadFromAll(faces: ArrayLike<number>, points: Float64Array, radius: number, visitor: Visitor): void {
    this.clear(radius);
    for (let i = 0; i < faces.length; i++) this.start(faces[i], points, 3 * i);
    this.run(visitor);
  }

  private run(visitor: Visitor): void {
    const { queue } = this;
    for (let count = queue.takeBatch(); count > 0; count = queue.takeBatch()) {
      this.advance(count, visitor);
      visitor.pause?.();
    }
  }

  private advance(count: number, visitor: Visitor): void {
    const { batchWindows: windows, batchTags: tags } = this.queue;
    for (let i = 0; i < count; i++) {
      const h = tags[2 * i];
      const at = i * WINDOW_SIZE;
      if (h >= 0) {
        const step = visitor.visit(h, windows, at, tags[2 * i + 1]);
        if (step >= 0) this.crossFace(h, windows, at, step);
      } else if (windows[at + KEY] === this.distances[~h]) this.bendAt(~h);
    }
  }

  private clear(radius: number): void {
    const { firstCorner, nextCorner } = this.unfolding;
    for (let i = 0; i < this.reached.length; i++) {
      const node = this.reached.items[i];
      this.distances[node] = Infinity;
      for (let h = firstCorner[node]; h >= 0; h = nextCorner[h]) this.crossings[2 * nextEdge(h)] = Infinity;
    }
    this.reached.length = this.queue.size = 0;
    this.radius = radius;
  }

  private start(face: number, points: Float64Array, at: number): void {
    const { unfolding, leaving } = this;
    const edges = [3 * face, 3 * face + 1, 3 * face + 2];
    const flat = new Float64Array(2);
    for (const h of edges) {
      unfolding.flatten(h, points, at, flat);
      const gap = Math.sqrt(flat[0] * flat[0] + flat[1] * flat[1]);
      this.reach(h, gap < SNAP ? 0 : gap, START, flat[0], flat[1]);
      if (gap >= SNAP) continue;
      if (!unfolding.bends[unfolding.nodes[h]]) this.bendAt(unfolding.nodes[h]);
      return;
    }
    for (const h of edges) {
      unfolding.flatten(h, points, at, flat);
      leaving.set([0, unfolding.frames[3 * h], flat[0], flat[1], 0]);
      this.leave(h, true, START);
    }
  }

  /** Offers the node at the start of `corner` a path, which arrives from the direction (x, y) in that frame. */
  private reach(corner: number, distance: number, step: number, x: number, y: number): void {
    const node = this.unfolding.nodes[corner];
    if (!(distance < this.distances[node])) return;
    if (this.distances[node] === Infinity) this.reached.push(node);
    this.distances[node] = distance;
    this.steps[node] = step;
    if (!this.unfolding.bends[node] || distance > this.radius) return;
    this.arrivalCorners[node] = corner;
    this.arrivals[2 * node] = x;
    this.arrivals[2 * node + 1] = y;
    const at = this.queue.add(~node, step);
    this.queue.windows[at + KEY] = distance;
  }

  /** Sends windows from a node in the directions that are at least half a turn from its arrival, on both sides. */
  private bendAt(node: number): void {
    const { firstCorner, nextCorner, bearings, turns } = this.unfolding;
    const turn = turns[node];
    const allAround = this.distances[node] === 0 || Number.isNaN(turn);
    const back = bearings[this.arrivalCorners[node]] + Math.atan2(this.arrivals[2 * node + 1], this.arrivals[2 * node]);
    const half = Math.PI - OVERLAP;
    for (let h = firstCorner[node]; h >= 0; h = nextCorner[h]) {
      const relative = back - bearings[h];
      if (allAround) this.shine(h, 0, Math.PI);
      else {
        this.shine(h, relative + half, relative + turn - half);
        this.shine(h, relative - turn + half, relative - half);
      }
    }
  }

  /** Sends a window from the start of `corner` across its face, between two angles from its half-edge. */
  private shine(corner: number, low: number, high: number): void {
    const { frames, angles, nodes } = this.unfolding;
    if (high < 0 || low > angles[corner]) return;
    const { leaving } = this;
    const across = nextEdge(corner);
    const last = previousEdge(corner);
    const offset = this.distances[nodes[corner]];
    const step = ~nodes[corner];
    const x = frames[3 * across + 1];
    const y = frames[3 * across + 2];
    this.reach(across, offset + frames[3 * corner], step, x, y);
    this.reach(last, offset + frames[3 * last], step, 1, 0);
    // By the law of sines.
    leaving[FROM] = low <= 0 ? 0 : (frames[3 * corner] * Math.sin(low)) / Math.sin(low + angles[across]);
    leaving[TO] =
      high >= angles[corner]
        ? frames[3 * across]
        : (frames[3 * corner] * Math.sin(high)) / Math.sin(high + angles[across]);
    leaving[SOURCE_X] = x;
    leaving[SOURCE_DEPTH] = y;
    leaving[OFFSET] = offset;
    this.leave(across, true, step);
  }

  /** Takes a window across the face of `h`, to one or both of the other edges. */
  private crossFace(h: number, windows: Float64Array, at: number, step: number): void {
    const { crossings } = this;
    const { frames } = this.unfolding;
    const x = frames[3 * h + 1];
    const y = frames[3 * h + 2];
    const split = x + ((windows[at + SOURCE_X] - x) * y) / (windows[at + SOURCE_DEPTH] + y);
    let goesLeft = split > windows[at + FROM];
    let goesRight = split < windows[at + TO];
    const distance = distanceThrough(windows, at, x, y);
    if (distance < Infinity) {
      const back = Math.max(windows[at + FROM], Math.min(windows[at + TO], split)) - x;
      this.reach(previousEdge(h), distance, step, y * y - back * x, y * (x + back));
    }
    if (goesLeft && goesRight && distance < crossings[2 * h]) {
      crossings[2 * h] = distance;
      crossings[2 * h + 1] = split;
    } else if (goesLeft && goesRight && distance > crossings[2 * h] + MARGIN) {
      // One angle, one split: the rays on one side would cross a shorter path to the apex.
      if (split < crossings[2 * h + 1]) goesRight = false;
      else goesLeft = false;
    }
    if (goesLeft) this.project(h, true, windows, at, step);
    if (goesRight) this.project(h, false, windows, at, step);
  }

  /** Projects a window on the edge from the start of `h` to the apex, or, in a mirror, on that from its end. */
  private project(h: number, left: boolean, windows: Float64Array, at: number, step: number): void {
    const { leaving } = this;
    const { frames } = this.unfolding;
    const edge = left ? previousEdge(h) : nextEdge(h);
    const base = frames[3 * h];
    const length = frames[3 * edge];
    const cos = (left ? frames[3 * h + 1] : base - frames[3 * h + 1]) / length;
    const sin = frames[3 * h + 2] / length;
    const near = left ? windows[at + FROM] : base - windows[at + TO];
    const far = left ? windows[at + TO] : base - windows[at + FROM];
    const x = left ? windows[at + SOURCE_X] : base - windows[at + SOURCE_X];
    const depth = windows[at + SOURCE_DEPTH];
    const newDepth = x * sin + depth * cos;
    // The ray through b on the base meets the edge at b * depth / (newDepth - b * sin), if that is within its length.
    const nearRate = newDepth - near * sin;
    const farRate = newDepth - far * sin;
    leaving[FROM] = near * depth < length * nearRate ? (near * depth) / nearRate : length;
    leaving[TO] = far * depth < length * farRate ? (far * depth) / farRate : length;
    leaving[SOURCE_X] = x * cos - depth * sin;
    leaving[SOURCE_DEPTH] = newDepth;
    leaving[OFFSET] = windows[at + OFFSET];
    this.leave(edge, !left, step);
  }

  /** Queues `leaving` for the faces beyond `edge`, unless a corner of the face offers a shorter way to all of it. */
  private leave(edge: number, fromStart: boolean, step: number): void {
    const { leaving, distances } = this;
    const { frames, nodes, surface } = this.unfolding;
    const from = leaving[FROM];
    const to = leaving[TO];
    const x = leaving[SOURCE_X];
    const depth = leaving[SOURCE_DEPTH];
    const offset = leaving[OFFSET];
    const length = frames[3 * edge];
    const atFrom = offset + Math.sqrt((from - x) * (from - x) + depth * depth);
    const atTo = offset + Math.sqrt((to - x) * (to - x) + depth * depth);
    const key = x < from ? atFrom : x > to ? atTo : offset + depth;
    if (!(to - from > NARROWEST * (key - offset)) || key > this.radius) return;
    const end = nextEdge(edge);
    if (atTo - MARGIN > distances[nodes[fromStart ? edge : end]] + to) return;
    if (atFrom - MARGIN > distances[nodes[fromStart ? end : edge]] + length - from) return;
    const lead = atFrom - MARGIN - distances[nodes[nextEdge(end)]];
    const apexX = (fromStart ? frames[3 * edge + 1] : length - frames[3 * edge + 1]) - from;
    const apexY = frames[3 * edge + 2];
    if (lead > 0 && lead * lead > apexX * apexX + apexY * apexY) return;
    leaving[KEY] = key;
    const { twins, glued, positions, indices } = surface;
    if (twins[edge] >= 0) return this.enqueue(twins[edge], fromStart, step);
    for (let h = glued[edge]; h >= 0 && h !== edge; h = glued[h]) {
      const isParallel = squaredDistance(positions, indices[h], indices[edge]) === 0;
      this.enqueue(h, isParallel !== fromStart, step);
    }
  }

  private enqueue(h: number, mirrored: boolean, step: number): void {
    const { leaving, queue } = this;
    const length = this.unfolding.frames[3 * h];
    const at = queue.add(h, step);
    const { windows } = queue;
    windows[at + FROM] = mirrored ? length - leaving[TO] : leaving[FROM];
    windows[at + TO] = mirrored ? length - leaving[FROM] : leaving[TO];
    windows[at + SOURCE_X] = mirrored ? length - leaving[SOURCE_X] : leaving[SOURCE_X];
    windows[at + SOURCE_DEPTH] = leaving[SOURCE_DEPTH];
    windows[at + OFFSET] = leaving[OFFSET];
    windows[at + KEY] = leaving[KEY];
  }
}
