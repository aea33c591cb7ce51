import FlatQueue from 'flatqueue';
import { distance } from '../mesh/geometry.js';
import type { Surface } from '../mesh/surface.js';
import { vertexGraph, type VertexGraph } from './clusters.js';
import { lengthPerSize, sizeIntegral } from './spacing.js';

/** The share of a range, on a log scale, that lies below the size of a uniform mesh with the same count. */
const RANGE_BELOW = 0.6;

/** Lowers `sizes`, in place, as little as makes them grow by at most `slope` per unit of length along every edge. */
function limitGradation(surface: Surface, sizes: Float64Array, slope: number, graph: VertexGraph): void {
  const { positions } = surface;
  const { starts, neighbours } = graph;
  const queue = new FlatQueue<number>();
  const lowerNeighbours = (v: number): void => {
    for (let link = starts[v]; link < starts[v + 1]; link++) {
      const other = neighbours[link];
      if (sizes[other] <= sizes[v]) continue;
      const allowed = sizes[v] + slope * distance(positions, v, other);
      if (allowed < sizes[other]) queue.push(other, (sizes[other] = allowed));
    }
  };
  for (let v = 0; v < sizes.length; v++) lowerNeighbours(v);
  while (queue.length > 0) {
    const size = queue.peekValue();
    const v = queue.pop() as number;
    if (size === sizes[v]) lowerNeighbours(v);
  }
}

/** Lowers `sizes`, in place, until edges grow by at most `gradation` per unit of length in a mesh of `count` vertices. */
export function gradeSizes(surface: Surface, sizes: Float64Array, gradation: number, count: number): void {
  const graph = vertexGraph(surface);
  // Lowering some sizes lengthens all edges, which steepens every slope again. Aiming a little low ends that soon.
  for (let round = 0, slope = Infinity; round < 50; round++) {
    const allowed = gradation / lengthPerSize(sizeIntegral(surface, sizes), count);
    if (slope <= allowed) return;
    slope = allowed * (round === 0 ? 0.9 : 0.97 * Math.sqrt(allowed / slope));
    limitGradation(surface, sizes, slope, graph);
  }
}

/** `sizes`, clamped so that the largest is at most `range` times the least. Both ends give way, about the usual size. */
export function limitRange(surface: Surface, sizes: Float64Array, range: number): Float64Array {
  const least = sizes.reduce((a, b) => Math.min(a, b));
  const greatest = sizes.reduce((a, b) => Math.max(a, b));
  if (greatest <= range * least) return sizes;
  let clamped = sizes;
  for (let round = 0; round < 3; round++) {
    const usual = Math.sqrt(surface.area / sizeIntegral(surface, clamped));
    const low = Math.min(Math.max(usual / range ** RANGE_BELOW, least), greatest / range);
    clamped = sizes.map((size) => Math.min(Math.max(size, low), low * range));
  }
  return clamped;
}
