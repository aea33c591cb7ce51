import { grown, List } from './arrays.js';
import type { int } from './int.js';

/** A set of small whole numbers that lists them in the order of their coming. It allocates only to grow. */
export class OrderedSet {
  readonly list = new List(new Int32Array(64));
  private bits = new Int32Array(0);

  has(item: int): boolean {
    return item >> 5 < this.bits.length && (this.bits[item >> 5] & (1 << (item & 31))) !== 0;
  }

  add(item: int): void {
    if (this.has(item)) return;
    this.bits = grown(this.bits, (item >> 5) + 1);
    this.bits[item >> 5] |= 1 << (item & 31);
    this.list.push(item);
  }

  clear(): void {
    const { bits, list } = this;
    for (let i = 0; i < list.length; i++) bits[list.items[i] >> 5] = 0;
    list.length = 0;
  }
}
