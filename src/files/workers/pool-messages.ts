/** The places in `Order.counters` of the next block to take, and of the number that workers have finished. */
export const NEXT = 0;
export const DONE = 1;

export interface Order {
  kernel: string;
  data: unknown;
  blocks: number;
  counters: Int32Array;
}

export type Reply = { block: number; result: unknown } | { error: unknown };
