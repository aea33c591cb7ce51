// The worker threads behind `runBlocks`. The calling thread works too, so a job never waits for a worker to start.
import { availableParallelism } from 'node:os';
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from 'node:worker_threads';
import { DataError } from '../../core/errors.js';
import { checkOption, THREADS } from '../../core/options.js';
import { type BlockListener, type Kernel, setPool } from '../../parallel/kernel.js';
import { currentBridge } from '../../wasm/compiled.js';
import { BUSY, type WorkerSetup, DEAD, DONE, NEXT, type Order, type Reply } from './pool-messages.js';

/** More threads than this gain little, and each costs memory. */
const USUAL_MOST = 8;

/** A worker that keeps the caller waiting for this many milliseconds gets a watcher, which costs a thread. */
const SUSPICION = 1000;

/** A worker, with the near ends of its ports. */
interface PoolWorker extends WorkerSetup {
  thread: Worker;
  watched: boolean;
  /** Which memory of compiled code it has. */
  memoryId?: number;
}

let workers: PoolWorker[] = [];

function startThread(url: URL, workerData: object, transferList: MessagePort[]): Worker {
  const thread = new Worker(url, { workerData, transferList, execArgv: [] });
  // One that cannot start takes no block, and the others do its share.
  thread.on('error', () => {}).unref();
  return thread;
}

function startWorker(): PoolWorker {
  const [orders, life] = [new MessageChannel(), new MessageChannel()];
  const state = new Int32Array(new SharedArrayBuffer(4));
  const setup: WorkerSetup = { port: orders.port2, lifeline: life.port2, state };
  const thread = startThread(new URL('./pool.worker.js', import.meta.url), setup, [orders.port2, life.port2]);
  return { thread, port: orders.port1, lifeline: life.port1, state, watched: false };
}

/** Waits until a worker is idle or dead. This thread hears no events meanwhile, so another must listen for the death. */
function waitFor(worker: PoolWorker): void {
  const { state, lifeline } = worker;
  while (Atomics.load(state, 0) === BUSY) {
    if (Atomics.wait(state, 0, BUSY, SUSPICION) !== 'timed-out' || worker.watched) continue;
    startThread(new URL('./watch.worker.js', import.meta.url), { state, lifeline }, [lifeline]);
    worker.watched = true;
  }
}

/** Stops handing out blocks, waits for those that workers have taken, and collects their replies. */
function finish({ counters, blocks }: Order): Reply[] {
  Atomics.store(counters, NEXT, blocks);
  const replies: Reply[] = [];
  for (const worker of workers) {
    waitFor(worker);
    for (let mail; (mail = receiveMessageOnPort(worker.port));) replies.push(mail.message);
  }
  workers = workers.filter(({ state }) => Atomics.load(state, 0) !== DEAD);
  return replies;
}

/** `data` without its resident objects, which travel as addresses. */
function withHandles(data: object): Pick<Order, 'data' | 'handles'> {
  const bridge = currentBridge()!;
  const fields = Object.entries(data) as [string, object][];
  const residents = fields.filter(([, value]) => bridge.addressOf(value) !== undefined);
  return {
    data: Object.fromEntries(fields.filter((field) => !residents.includes(field))),
    handles: residents.map(([key, value]) => [key, bridge.typeOf(value), bridge.addressOf(value)!]),
  };
}

function share<Data, Result>(
  kernel: Kernel<Data, Result>,
  data: Data,
  blocks: number,
  onBlock?: BlockListener,
): Result[] {
  const counters = new Int32Array(new SharedArrayBuffer(8));
  counters[NEXT] = 1;
  const order: Order = {
    kernel: kernel.name,
    ...(kernel.isCompiled ? withHandles(data as object) : { data }),
    blocks,
    counters,
  };
  const shared = order.handles && currentBridge()!.shared;
  for (const worker of workers.slice(0, blocks - 1)) {
    worker.port.postMessage(shared && shared.id !== worker.memoryId ? { ...order, shared } : order);
    worker.memoryId = shared?.id ?? worker.memoryId;
  }
  const results = Array.from<Result>({ length: blocks });
  let ownBlocks = 0;
  let replies: Reply[];
  try {
    const run = kernel.open(data);
    for (let block = 0; block < blocks; block = Atomics.add(counters, NEXT, 1)) {
      ownBlocks++;
      results[block] = run(block);
      onBlock?.(ownBlocks + Atomics.load(counters, DONE));
    }
  } finally {
    replies = finish(order);
  }
  for (const reply of replies) {
    if ('error' in reply) throw reply.error;
    results[reply.block] = reply.result as Result;
  }
  // A block that was cut short may have changed shared arrays, so it cannot be done again.
  if (ownBlocks + replies.length < blocks) {
    throw new DataError(`a worker thread died in "${kernel.name}", most likely for want of memory; try fewer threads`);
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
