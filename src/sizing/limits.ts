import type { List } from '../core/arrays.js';
import type { int } from '../core/int.js';
import type { Surface } from '../mesh/surface.js';
import { compiled } from '../wasm/compiled.js';
import { vertexGraph } from './clusters.js';
import { limitGradation, Links } from './gradation.js';
import { lengthPerSize, sizeIntegral } from './spacing.js';

/** The share of a range, on a log scale, that lies below the size of a uniform mesh with the same count. */
const RANGE_BELOW = 0.6;

function extent(sizes: Float64Array): [least: number, greatest: number] {
  let least = Infinity;
  let greatest = 0;
  for (let v = 0; v < sizes.length; v++) {
    if (sizes[v] < least) least = sizes[v];
    if (sizes[v] > greatest) greatest = sizes[v];
  }
  return [least, greatest];
}

/** The neighbours of vertex v are those from `starts[v]` up to `starts[v + 1]`. */
class GraphLinks extends Links {
  constructor(
    positions: Float64Array,
    private readonly starts: Int32Array,
    private readonly neighbours: Int32Array,
  ) {
    super(positions, (positions.length / 3) | 0);
  }

  around(v: int, found: List<Int32Array>): void {
    for (let link = this.starts[v]; link < this.starts[v + 1]; link++) found.push(this.neighbours[link]);
  }

  matters(_v: int, size: number): boolean {
    return size < Infinity;
  }
}

function graded(sizes: Float64Array, slope: number, links: Links): Float64Array {
  limitGradation(sizes, slope, links);
  return sizes;
}

/** Lowers `sizes`, in place, until edges grow by at most `gradation` per unit of length in a mesh of `count` vertices. */
export function gradeSizes(
  surface: Surface,
  sizes: Float64Array,
  gradation: number,
  count: number,
  graph = vertexGraph(surface),
): void {
  const links = new (compiled({ GraphLinks }))(surface.positions, graph.starts, graph.neighbours);
  // Lowering some sizes lengthens all edges, which steepens every slope again. Aiming a little low ends that soon.
  for (let round = 0, slope = Infinity; round < 50; round++) {
    const allowed = gradation / lengthPerSize(sizeIntegral(surface, sizes), count);
    if (slope <= allowed) return;
    slope = allowed * (round === 0 ? 0.9 : 0.97 * Math.sqrt(allowed / slope));
    sizes.set(compiled({ graded })(sizes, slope, links));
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
