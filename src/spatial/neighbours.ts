import { grown } from '../core/arrays.js';

/** The points found around a place, in buffers that are reused. */
export class Neighbours {
  count = 0;
  ids = new Int32Array(32);
  /** From the place to each point, `stride` numbers each. */
  offsets: Float64Array;
  /** Squared distances. */
  squares = new Float64Array(32);
  /** After `sort`: places in the lists above, nearest first. */
  order = new Int32Array(32);

  constructor(readonly stride: number) {
    this.offsets = new Float64Array(32 * stride);
  }

  /** Makes room for one more point. */
  reserve(): void {
    if (this.count < this.ids.length) return;
    this.ids = grown(this.ids, this.count + 1);
    this.squares = grown(this.squares, this.count + 1);
    this.order = grown(this.order, this.count + 1);
    this.offsets = grown(this.offsets, this.ids.length * this.stride);
  }

  /** Drops the point at place `k`. The last takes its place. */
  remove(k: number): void {
    const { stride, offsets } = this;
    const last = --this.count;
    this.ids[k] = this.ids[last];
    this.squares[k] = this.squares[last];
    for (let axis = 0; axis < stride; axis++) offsets[stride * k + axis] = offsets[stride * last + axis];
  }

  sort(): void {
    const { count, order, squares } = this;
    if (count > 64) return this.sortMany();
    for (let k = 0; k < count; k++) {
      let at = k;
      for (; at > 0 && squares[order[at - 1]] > squares[k]; at--) order[at] = order[at - 1];
      order[at] = k;
    }
  }

  private sortMany(): void {
    const { count, order, squares } = this;
    for (let k = 0; k < count; k++) order[k] = k;
    order.subarray(0, count).sort((a, b) => squares[a] - squares[b]);
  }
}
