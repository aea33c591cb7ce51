import { List } from '../core/arrays.js';
import { distance } from '../geometry/vectors.js';
import type { Surface } from '../mesh/surface.js';
import { vertexGraph } from './clusters.js';
import { lengthPerSize, sizeIntegral } from './spacing.js';

/** The share of a range, on a log scale, that lies below the size of a uniform mesh with the same count. */
const RANGE_BELOW = 0.6;
/** Sizes are sorted into this many buckets for each diagonal that they could grow over. */
const BUCKETS = 2047;

function extent(sizes: Float64Array): [least: number, greatest: number] {
  let least = Infinity;
  let greatest = 0;
  for (let v = 0; v < sizes.length; v++) {
    if (sizes[v] < least) least = sizes[v];
    if (sizes[v] > greatest) greatest = sizes[v];
  }
  return [least, greatest];
}

/** Vertices and the edges between them. */
export interface Links {
  positions: Float64Array;
  /** Pushes the neighbours of vertex `v` to `found`. */
  around(v: number, found: List<Int32Array>): void;
}

/**
 * Lowers `sizes`, in place, as little as makes them grow by at most `slope` per unit of length along every link. To
 * raise values instead, negate them before and after. A size is neither set nor passed on unless it `matters` at its
 * vertex. Vertices wait in buckets of rising size, which is faster than a heap. The order bears only on the work.
 */
export function limitGradation(
  sizes: Float64Array,
  slope: number,
  links: Links,
  matters = (_v: number, size: number): boolean => size < Infinity,
): void {
  let least = Infinity;
  for (let v = 0; v < sizes.length; v++) if (sizes[v] < least && matters(v, sizes[v])) least = sizes[v];
  if (least === Infinity) return;
  // No size will end far above the least one plus the slope along a diagonal.
  const scale = BUCKETS / slope;
  const buckets: (List<Int32Array> | undefined)[] = [];
  const waitsIn = new Int16Array(sizes.length).fill(-1);
  const enqueue = (v: number): void => {
    const bucket = Math.min((sizes[v] - least) * scale, BUCKETS) | 0;
    if (waitsIn[v] !== bucket) (buckets[(waitsIn[v] = bucket)] ??= new List(new Int32Array(16))).push(v);
  };
  for (let v = 0; v < sizes.length; v++) if (matters(v, sizes[v])) enqueue(v);
  const found = new List(new Int32Array(16));
  for (let bucket = 0; bucket < buckets.length; bucket++) {
    const waiting = buckets[bucket];
    for (let i = 0; waiting && i < waiting.length; i++) {
      const v = waiting.items[i];
      if (waitsIn[v] !== bucket) continue;
      waitsIn[v] = -1;
      found.length = 0;
      links.around(v, found);
      for (let k = 0; k < found.length; k++) {
        const w = found.items[k];
        if (sizes[w] <= sizes[v]) continue;
        const allowed = sizes[v] + slope * distance(links.positions, v, w);
        if (allowed >= sizes[w] || !matters(w, allowed)) continue;
        sizes[w] = allowed;
        enqueue(w);
      }
    }
  }
}

/** Lowers `sizes`, in place, until edges grow by at most `gradation` per unit of length in a mesh of `count` vertices. */
export function gradeSizes(
  surface: Surface,
  sizes: Float64Array,
  gradation: number,
  count: number,
  graph = vertexGraph(surface),
): void {
  const { starts, neighbours } = graph;
  const links: Links = {
    positions: surface.positions,
    around(v, found) {
      for (let link = starts[v]; link < starts[v + 1]; link++) found.push(neighbours[link]);
    },
  };
  // Lowering some sizes lengthens all edges, which steepens every slope again. Aiming a little low ends that soon.
  for (let round = 0, slope = Infinity; round < 50; round++) {
    const allowed = gradation / lengthPerSize(sizeIntegral(surface, sizes), count);
    if (slope <= allowed) return;
    slope = allowed * (round === 0 ? 0.9 : 0.97 * Math.sqrt(allowed / slope));
    limitGradation(sizes, slope, links);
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
