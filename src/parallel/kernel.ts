// Large jobs are cut into blocks, and any free thread takes the next. The cut never depends on the number of threads,
// and no block depends on another, so neither does the result.
import type { NumberArray } from '../core/arrays.js';

/** Work that any thread can do. Each one is listed in `files/workers/pool.worker.ts`. */
export interface Kernel<Data, Result = void> {
  name: string;
  /** Called once per thread and job. `data` is plain data; other threads see a copy of all but its `shared` arrays. */
  open(data: Data): (block: number) => Result;
}

/** Told how many blocks are done, now and then. It may throw, which ends the job. */
export type BlockListener = (done: number) => void;

interface WorkerPool {
  start(blocks: number): void;
  /** Runs the blocks of a job on several threads, and returns when all are done. */
  run<Data, Result>(kernel: Kernel<Data, Result>, data: Data, blocks: number, onBlock?: BlockListener): Result[];
}

let pool: WorkerPool | undefined;

/** Gives this thread the workers that share its kernels, or takes them away. */
export function setPool(workers: WorkerPool | undefined): void {
  pool = workers;
}

/** Starts the threads that a job of `blocks` blocks will use, so that they are ready when it comes. */
export function startWorkers(blocks: number): void {
  pool?.start(blocks);
}

/** The result of each block, in order. */
export function runBlocks<Data, Result>(
  kernel: Kernel<Data, Result>,
  data: Data,
  blocks: number,
  onBlock?: BlockListener,
): Result[] {
  startWorkers(blocks);
  if (pool && blocks > 1) return pool.run(kernel, data, blocks, onBlock);
  const run = kernel.open(data);
  return Array.from({ length: blocks }, (_, block) => {
    onBlock?.(block);
    return run(block);
  });
}

/** A new array of zeros that all threads can read and write. Never hand one to the caller of a public function. */
export function sharedArray<T extends NumberArray>(
  Type: { new (buffer: ArrayBufferLike): T; BYTES_PER_ELEMENT: number },
  length: number,
): T {
  const bytes = length * Type.BYTES_PER_ELEMENT;
  return new Type(pool ? new SharedArrayBuffer(bytes) : new ArrayBuffer(bytes));
}

/** `array` where all threads can reach it, or else a copy there of at least `length` items. */
export function shared<T extends NumberArray>(array: T, length = array.length): T {
  if (length <= array.length && (!pool || array.buffer instanceof SharedArrayBuffer)) return array;
  const copy = sharedArray(array.constructor as Parameters<typeof sharedArray<T>>[0], Math.max(length, array.length));
  copy.set(array);
  return copy;
}

/** A copy of `record` whose typed arrays all threads can reach. */
export function sharedFields<T extends object>(record: T): T {
  const share = (value: unknown): unknown => (ArrayBuffer.isView(value) ? shared(value as NumberArray) : value);
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, share(value)])) as T;
}
