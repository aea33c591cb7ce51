// Large jobs are cut into blocks, and any free thread takes the next. The cut never depends on the number of threads,
// and no block depends on another, so neither does the result.
import type { NumberArray } from '../core/arrays.js';
import { currentBridge } from '../wasm/compiled.js';

/** Work that any thread can do. Each one is listed in `files/workers/pool.worker.ts`. */
export interface Kernel<Data, Result = void> {
  name: string;
  /** Whether `data` has fields that are resident objects. Only compiled code can share those with other threads. */
  isCompiled?: boolean;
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

/** The result of each block, in order. The first block runs on this thread, so it alone may make what outlives the job. A job that is too small to share runs `alone`. */
export function runBlocks<Data, Result>(
  kernel: Kernel<Data, Result>,
  data: Data,
  blocks: number,
  { onBlock, alone = false }: { onBlock?: BlockListener; alone?: boolean } = {},
): Result[] {
  if (pool && !alone && blocks > 1 && (!kernel.isCompiled || currentBridge())) {
    pool.start(blocks);
    return pool.run(kernel, data, blocks, onBlock);
  }
  const run = kernel.open(data);
  return Array.from({ length: blocks }, (_, block) => {
    onBlock?.(block);
    return run(block);
  });
}

/** `array` where all threads can reach it. Never hand one to the caller of a public function. */
export function shared<T extends NumberArray>(array: T): T {
  if (!pool || array.buffer instanceof SharedArrayBuffer) return array;
  const copy = new (array.constructor as new (buffer: ArrayBufferLike) => T)(new SharedArrayBuffer(array.byteLength));
  copy.set(array);
  return copy;
}
