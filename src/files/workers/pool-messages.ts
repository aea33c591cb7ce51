import type { MessagePort } from 'node:worker_threads';

/** The places in `Order.counters` of the next block to take, and of the number that workers have finished. */
export const NEXT = 0;
export const DONE = 1;

/** What a worker is doing, in the one number of its `state`. It is busy from before it takes a block until it has none. */
export const IDLE = 0;
export const BUSY = 1;
export const DEAD = 2;

/** What a worker starts with. Nothing is sent over `lifeline`: it closes when the worker ends, however that comes. */
export interface WorkerSetup {
  port: MessagePort;
  lifeline: MessagePort;
  state: Int32Array;
}

export interface Order {
  kernel: string;
  data: unknown;
  blocks: number;
  counters: Int32Array;
}

export type Reply = { block: number; result: unknown } | { error: unknown };
