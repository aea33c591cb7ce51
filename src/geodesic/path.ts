import { List } from '../core/arrays.js';
import { nextEdge } from '../mesh/half-edges.js';
import type { Surface } from '../mesh/surface.js';
import { tick, type Watch } from '../core/progress.js';
import { PointDistances, type SurfacePoints } from './point-distances.js';
import { START, type Visitor, type Wavefront } from './wavefront.js';
import { FROM, KEY, SOURCE_DEPTH, SOURCE_X, TO } from './window-queue.js';

/** Points of a path that are closer than this are one. The surface has a diagonal of 1. */
const SAME_POINT = 1e-12;
const CORRIDOR_MARGIN = 1e-9;

/** A `pause` for a visitor, which reports the share of the vertices that have been reached. */
export function progressOf(wavefront: Wavefront, watch: Watch, stage: string): () => void {
  return () => tick(watch, stage, wavefront.reached.length / wavefront.distances.length);
}

/** Keeps the windows that can still lie on a path of a known length, and remembers where each came from. */
class Trail implements Visitor {
  /** For each step: its half-edge and the step before it; and its source's x and depth. */
  readonly links = new List(new Int32Array(256));
  readonly sources = new List(new Float64Array(256));

  constructor(
    private readonly solver: PointDistances,
    private readonly remaining: Float64Array,
    private readonly length: number,
    readonly pause: () => void,
  ) {}

  visit(h: number, windows: Float64Array, at: number, parent: number): number {
    const { nodes, frames } = this.solver.wavefront.unfolding;
    const byStart = this.remaining[nodes[h]] - windows[at + TO];
    const byEnd = this.remaining[nodes[nextEdge(h)]] - (frames[3 * h] - windows[at + FROM]);
    if (windows[at + KEY] + Math.max(byStart, byEnd) > this.length + CORRIDOR_MARGIN) return -1;
    const step = this.links.length / 2;
    this.links.push(h);
    this.links.push(parent);
    this.sources.push(windows[at + SOURCE_X]);
    this.sources.push(windows[at + SOURCE_DEPTH]);
    this.solver.look(h, windows, at, step);
    return step;
  }
}

/** Where the ray of a step's window that leads to `point` crosses its edge. */
function crossing(
  { unfolding }: Wavefront,
  { links, sources }: Trail,
  step: number,
  point: Float64Array,
): Float64Array {
  const { positions, indices } = unfolding.surface;
  const h = links.items[2 * step];
  const [sourceX, depth] = sources.items.subarray(2 * step, 2 * step + 2);
  const flat = new Float64Array(2);
  unfolding.flatten(h, point, 0, flat);
  const x = depth > 0 ? sourceX + ((flat[0] - sourceX) * depth) / (flat[1] + depth) : sourceX;
  const t = Math.max(0, Math.min(1, x / unfolding.frames[3 * h]));
  return point.map((_, k) => (1 - t) * positions[3 * indices[h] + k] + t * positions[3 * indices[nextEdge(h)] + k]);
}

/**
 * The shortest path from the first of two points to the second, with a corner on each edge that it crosses. Where
 * there is none, the length is Infinity and the path is empty.
 */
export function shortestPath(
  surface: Surface,
  ends: SurfacePoints,
  watch: Watch,
): { length: number; path: Float64Array } {
  // One wave finds the length. A second one, coming back, then needs to remember only a narrow corridor.
  const solver = new PointDistances(surface, ends);
  const { wavefront } = solver;
  solver.from(0, Infinity, { visit: solver.visit.bind(solver), pause: progressOf(wavefront, watch, 'distances') });
  const length = solver.distances[1];
  if (length === Infinity) return { length, path: new Float64Array(0) };
  const trail = new Trail(solver, wavefront.distances.slice(), length, progressOf(wavefront, watch, 'path'));
  solver.from(1, Infinity, trail);

  const points: Float64Array[] = [ends.positions.subarray(0, 3)];
  const isNew = (point: Float64Array): boolean => point.some((x, k) => Math.abs(x - points.at(-1)![k]) > SAME_POINT);
  for (let step = solver.steps[0], point = points[0]; step !== START;) {
    point = step < 0 ? surface.positions.subarray(3 * ~step, 3 * ~step + 3) : crossing(wavefront, trail, step, point);
    step = step < 0 ? wavefront.steps[~step] : trail.links.items[2 * step + 1];
    if (isNew(point)) points.push(point);
  }
  if (isNew(ends.positions.subarray(3))) points.push(ends.positions.subarray(3));
  return { length, path: Float64Array.from(points.flatMap((point) => [...point])) };
}
