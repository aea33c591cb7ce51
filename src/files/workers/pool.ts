// The worker threads behind `runBlocks`. The calling thread works too, so a job never waits for a worker to start.
import { availableParallelism } from 'node:os';
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from 'node:worker_threads';
import { checkOption, THREADS } from '../../core/options.js';
import { type BlockListener, type Kernel, setPool } from '../../parallel/kernel.js';
import { DONE, NEXT, type Order, type Reply } from './pool-messages.js';

/** More threads than this gain little, and each costs memory. */
const USUAL_MOST = 8;

let workers: { thread: Worker; port: MessagePort }[] = [];

function startWorker(): (typeof workers)[number] {
  const { port1, port2 } = new MessageChannel();
  const options = { workerData: port2, transferList: [port2], execArgv: [] };
  const thread = new Worker(new URL('./pool.worker.js', import.meta.url), options);
  // One that cannot start takes no block, and the others do its share.
  thread.on('error', () => {}).unref();
  return { thread, port: port1 };
}

/** Stops handing out blocks, waits for those that workers have taken, and collects their replies. */
function finish({ counters, blocks }: Order, ownBlocks: number): Reply[] {
  const taken = Math.min(blocks, Atomics.exchange(counters, NEXT, blocks)) - ownBlocks;
  for (let done; (done = Atomics.load(counters, DONE)) < taken;) Atomics.wait(counters, DONE, done);
  const replies: Reply[] = [];
  for (const { port } of workers) for (let mail; (mail = receiveMessageOnPort(port));) replies.push(mail.message);
  return replies;
}

function share<Data, Result>(
  kernel: Kernel<Data, Result>,
  data: Data,
  blocks: number,
  onBlock?: BlockListener,
): Result[] {
  const counters = new Int32Array(new SharedArrayBuffer(8));
  const order: Order = { kernel: kernel.name, data, blocks, counters };
  for (const { port } of workers.slice(0, blocks - 1)) port.postMessage(order);
  const results = Array.from<Result>({ length: blocks });
  let ownBlocks = 0;
  let replies: Reply[];
  try {
    const run = kernel.open(data);
    for (let block; (block = Atomics.add(counters, NEXT, 1)) < blocks;) {
      ownBlocks++;
      results[block] = run(block);
      onBlock?.(ownBlocks + Atomics.load(counters, DONE));
    }
  } finally {
    replies = finish(order, ownBlocks);
  }
  for (const reply of replies) {
    if ('error' in reply) throw reply.error;
    results[reply.block] = reply.result as Result;
  }
  return results;
}

/**
 * Lets large jobs in this thread use up to `threads` threads from now on: by default one per core, and at most 8.
 * Without this call the library uses one. Results are the same for any number. Workers start when first needed, and do
 * not keep the process alive.
 */
export function useThreads(threads = Math.min(availableParallelism(), USUAL_MOST)): void {
  const wanted = (checkOption('threads', THREADS, threads) as number) - 1;
  for (const { thread } of workers.slice(wanted)) void thread.terminate();
  workers = workers.slice(0, wanted);
  if (wanted === 0) return setPool(undefined);
  const start = (blocks: number): void => {
    while (workers.length < Math.min(wanted, blocks - 1)) workers.push(startWorker());
  };
  setPool({ start, run: share });
}
