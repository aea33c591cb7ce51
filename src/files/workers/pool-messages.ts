import type { MessagePort } from 'node:worker_threads';
import type { Shared } from '../../wasm/bridge.js';

/** The place in `Order.counters` of the next block to take. */
export const NEXT = 0;
/** The place in `Order.counters` of the number of blocks that workers have finished. */
export const DONE = 1;

/** What a worker is doing, in the one number of its `state`. It is busy from before it takes a block until it has none. */
export const IDLE = 0;
/** The worker may be holding a block. */
export const BUSY = 1;
/** The worker has ended. */
export const DEAD = 2;

/** What a worker starts with. Nothing is sent over `lifeline`: it closes when the worker ends, however that comes. */
export interface WorkerSetup {
  port: MessagePort;
  lifeline: MessagePort;
  state: Int32Array;
}

/** A kernel that the workers are to help with. */
export interface Order {
  kernel: string;
  data: unknown;
  /** For a compiled kernel: the fields of `data` that are resident. */
  handles?: [key: string, type: string, address: number][];
  /** The compiled code and its memory, unless the worker has had them before. */
  shared?: Shared;
  blocks: number;
  counters: Int32Array;
}

/** What a worker sends back for a block. */
export type Reply = { block: number; result: unknown } | { error: unknown };
