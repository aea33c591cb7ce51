import { List } from '../core/arrays.js';
import { distance } from '../geometry/vectors.js';
import type { Surface } from '../mesh/surface.js';
import { vertexGraph, type VertexGraph } from './clusters.js';
import { lengthPerSize, sizeIntegral } from './spacing.js';

/** The share of a range, on a log scale, that lies below the size of a uniform mesh with the same count. */
const RANGE_BELOW = 0.6;
const BUCKETS = 255;

function linkLengths(positions: Float64Array, { starts, neighbours }: VertexGraph): Float64Array {
  const lengths = new Float64Array(neighbours.length);
  for (let v = 0; v + 1 < starts.length; v++)
    for (let link = starts[v]; link < starts[v + 1]; link++) lengths[link] = distance(positions, v, neighbours[link]);
  return lengths;
}

function extent(sizes: Float64Array): [least: number, greatest: number] {
  let least = Infinity;
  let greatest = 0;
  for (let v = 0; v < sizes.length; v++) {
    if (sizes[v] < least) least = sizes[v];
    if (sizes[v] > greatest) greatest = sizes[v];
  }
  return [least, greatest];
}

/**
 * Lowers `sizes`, in place, as little as makes them grow by at most `slope` per unit of length along every link.
 * Vertices wait in buckets of rising size, which is faster than a heap. The order bears only on the work.
 */
function limitGradation(sizes: Float64Array, slope: number, graph: VertexGraph, lengths: Float64Array): void {
  const { starts, neighbours } = graph;
  const [least, greatest] = extent(sizes);
  if (least === greatest) return;
  // No size will end far above the least one plus the slope along a diagonal.
  const scale = BUCKETS / Math.min(greatest - least, slope);
  const buckets = Array.from({ length: BUCKETS + 1 }, () => new List(new Int32Array(0)));
  const waitsIn = new Int16Array(sizes.length).fill(-1);
  const enqueue = (v: number): void => {
    const bucket = Math.min((sizes[v] - least) * scale, BUCKETS) | 0;
    if (waitsIn[v] !== bucket) buckets[(waitsIn[v] = bucket)].push(v);
  };
  for (let v = 0; v < sizes.length; v++) enqueue(v);
  buckets.forEach((waiting, bucket) => {
    for (let i = 0; i < waiting.length; i++) {
      const v = waiting.items[i];
      if (waitsIn[v] !== bucket) continue;
      waitsIn[v] = -1;
      for (let link = starts[v]; link < starts[v + 1]; link++) {
        const allowed = sizes[v] + slope * lengths[link];
        if (allowed >= sizes[neighbours[link]]) continue;
        sizes[neighbours[link]] = allowed;
        enqueue(neighbours[link]);
      }
    }
  });
}

/** Lowers `sizes`, in place, until edges grow by at most `gradation` per unit of length in a mesh of `count` vertices. */
export function gradeSizes(
  surface: Surface,
  sizes: Float64Array,
  gradation: number,
  count: number,
  graph = vertexGraph(surface),
): void {
  const lengths = linkLengths(surface.positions, graph);
  // Lowering some sizes lengthens all edges, which steepens every slope again. Aiming a little low ends that soon.
  for (let round = 0, slope = Infinity; round < 50; round++) {
    const allowed = gradation / lengthPerSize(sizeIntegral(surface, sizes), count);
    if (slope <= allowed) return;
    slope = allowed * (round === 0 ? 0.9 : 0.97 * Math.sqrt(allowed / slope));
    limitGradation(sizes, slope, graph, lengths);
  }
}

/** `sizes`, clamped so that the largest is at most `range` times the least. Both ends give way, about the usual size. */
export function limitRange(surface: Surface, sizes: Float64Array, range: number): Float64Array {
  const [least, greatest] = extent(sizes);
  if (greatest <= range * least) return sizes;
  let clamped = sizes;
  for (let round = 0; round < 3; round++) {
    const usual = Math.sqrt(surface.area / sizeIntegral(surface, clamped));
    const low = Math.min(Math.max(usual / range ** RANGE_BELOW, least), greatest / range);
    clamped = sizes.map((size) => Math.min(Math.max(size, low), low * range));
  }
  return clamped;
}
