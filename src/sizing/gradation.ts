import { List } from '../core/arrays.js';
import type { int } from '../core/int.js';
import { distance } from '../geometry/vectors.js';

/** Sizes are sorted into this many buckets for each diagonal that they could grow over. */
const BUCKETS = 2047;

/** Vertices and the edges between them. */
export abstract class Links {
  constructor(
    readonly positions: Float64Array,
    readonly count: int,
  ) {}

  /** Pushes the neighbours of vertex `v` to `found`. */
  abstract around(v: int, found: List<Int32Array>): void;

  /** Whether this size is worth setting at `v`, and passing on from there. */
  abstract matters(v: int, size: number): boolean;
}

/** Vertices that wait in buckets of rising size, which is faster than a heap. Each bucket is a linked list of entries. */
class Buckets {
  /** Two numbers to an entry: its vertex, and the next entry or -1. */
  private readonly entries = new List(new Int32Array(1024));
  private readonly heads = new Int32Array(BUCKETS + 1).fill(-1);
  private readonly tails = new Int32Array(BUCKETS + 1);
  private readonly waitsIn: Int32Array;
  private lowest = 0;

  constructor(count: int) {
    this.waitsIn = new Int32Array(count).fill(-1);
  }

  /** `key` is from 0 on, and not below that of the vertex last taken. */
  put(v: int, key: number): void {
    const { entries, heads, tails } = this;
    const bucket = Math.min(key, BUCKETS) | 0;
    if (this.waitsIn[v] === bucket) return;
    this.waitsIn[v] = bucket;
    if (heads[bucket] < 0) heads[bucket] = entries.length;
    else entries.items[tails[bucket] + 1] = entries.length;
    tails[bucket] = entries.length;
    entries.push(v);
    entries.push(-1);
  }

  /** A vertex of the lowest bucket, or -1. */
  take(): int {
    const { heads, waitsIn } = this;
    const { items } = this.entries;
    for (; this.lowest <= BUCKETS; this.lowest++) {
      while (heads[this.lowest] >= 0) {
        const v = items[heads[this.lowest]];
        heads[this.lowest] = items[heads[this.lowest] + 1];
        if (waitsIn[v] !== this.lowest) continue;
        waitsIn[v] = -1;
        return v;
      }
    }
    return -1;
  }
}

/**
 * Lowers `sizes`, in place, as little as makes them grow by at most `slope` per unit of length along every link. To
 * raise values instead, negate them before and after.
 */
export function limitGradation(sizes: Float64Array, slope: number, links: Links): void {
  let least = Infinity;
  for (let v = 0; v < links.count; v++) if (sizes[v] < least && links.matters(v, sizes[v])) least = sizes[v];
  if (least === Infinity) return;
  // No size will end far above the least one plus the slope along a diagonal.
  const scale = BUCKETS / slope;
  const buckets = new Buckets(links.count);
  for (let v = 0; v < links.count; v++) if (links.matters(v, sizes[v])) buckets.put(v, (sizes[v] - least) * scale);
  const found = new List(new Int32Array(16));
  for (let v = buckets.take(); v >= 0; v = buckets.take()) {
    found.length = 0;
    links.around(v, found);
    for (let k = 0; k < found.length; k++) {
      const w = found.items[k];
      if (sizes[w] <= sizes[v]) continue;
      const allowed = sizes[v] + slope * distance(links.positions, v, w);
      if (allowed >= sizes[w] || !links.matters(w, allowed)) continue;
      sizes[w] = allowed;
      buckets.put(w, (allowed - least) * scale);
    }
  }
}
