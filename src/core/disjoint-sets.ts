import { sequence } from './arrays.js';
import type { int } from './int.js';

interface Labels {
  labels: Int32Array;
  count: int;
}

/** Union-find over 0, 1, ... `size - 1`. Each set is named by its least member. */
export class DisjointSets {
  private readonly parents: Int32Array;

  constructor(size: number) {
    this.parents = sequence(size);
  }

  find(item: int): int {
    const { parents } = this;
    while (parents[item] !== item) item = parents[item] = parents[parents[item]];
    return item;
  }

  /** Joins two sets. False if they were one already. */
  join(a: int, b: int): boolean {
    const first = this.find(a);
    const second = this.find(b);
    if (first < second) this.parents[second] = first;
    else this.parents[first] = second;
    return first !== second;
  }

  /** The set of each item, numbered from 0 in order of first appearance, and the number of sets. */
  label(): Labels {
    const { parents } = this;
    const labels = new Int32Array(parents.length);
    let count = 0;
    for (let i = 0; i < parents.length; i++) labels[i] = parents[i] === i ? count++ : labels[parents[i]];
    return { labels, count };
  }
}
