import { grown, List } from './arrays.js';
import type { int } from './int.js';

/** A set of small whole numbers that lists them in the order of their coming. It allocates only to grow. */
export class OrderedSet {
  readonly list = new List(new Int32Array(64));
  private stamps = new Int32Array(0);
  private stamp = 1;

  has(item: int): boolean {
    return item < this.stamps.length && this.stamps[item] === this.stamp;
  }

  add(item: int): void {
    if (this.has(item)) return;
    this.stamps = grown(this.stamps, item + 1);
    this.stamps[item] = this.stamp;
    this.list.push(item);
  }

  clear(): void {
    this.stamp++;
    this.list.length = 0;
  }
}
