import { workerData } from 'node:worker_threads';
import { PAIR_SUMS } from '../../analyze/pair-correlation/tally.js';
import { LINES } from '../../io/bytes/triples.js';
import type { Kernel } from '../../parallel/kernel.js';
import { RENUMBERING } from '../../remesh/halfedge/layout.js';
import { SWEEP } from '../../remesh/optimize/sweeps.js';
import { HALVING } from '../../remesh/sizing/halve.js';
import { MEASURES } from '../../remesh/verify/measures.js';
import { MOMENTS } from '../../sample/centroidal/moments.js';
import { PROBES, PROOF } from '../../spatial/distance.js';
import { PIERCING } from '../../spatial/piercing.js';
import { PIECES } from '../../voronoi/cut-pieces.js';
import { Bridge } from '../../wasm/bridge.js';
import { withBridge } from '../../wasm/compiled.js';
import { BUSY, type WorkerSetup, DONE, IDLE, NEXT, type Order, type Reply } from './pool-messages.js';

const KERNELS: Kernel<unknown, unknown>[] = [
  PIECES,
  PIERCING,
  PROBES,
  PROOF,
  MEASURES,
  SWEEP,
  HALVING,
  RENUMBERING,
  LINES,
  MOMENTS,
  PAIR_SUMS,
];

const { port, state } = workerData as WorkerSetup;
const reply = (message: Reply): void => port.postMessage(message);

let bridge: Bridge | undefined;

/** The order's data, with handles to its resident objects. */
function dataOf({ data, handles }: Order): unknown {
  if (!handles) return data;
  bridge!.forget();
  const opened = handles.map(([key, type, address]) => [key, bridge!.open(type, address)]);
  return { ...(data as object), ...Object.fromEntries(opened) };
}

function help(order: Order): void {
  const { kernel: name, blocks, counters } = order;
  if (order.shared) bridge = new Bridge(order.shared);
  let block = Atomics.add(counters, NEXT, 1);
  // An order that comes too late may speak of memory that has been freed.
  if (block >= blocks) return;
  const kernel = KERNELS.find((known) => known.name === name);
  if (!kernel) throw new Error(`no kernel is called "${name}"`);
  const data = dataOf(order);
  withBridge(order.handles && bridge, () => {
    for (const run = kernel.open(data); block < blocks; block = Atomics.add(counters, NEXT, 1)) {
      reply({ block, result: run(block) });
      Atomics.add(counters, DONE, 1);
    }
  });
}

port.on('message', (order: Order) => {
  Atomics.store(state, 0, BUSY);
  try {
    help(order);
  } catch (error) {
    reply({ error });
  }
  Atomics.store(state, 0, IDLE);
  Atomics.notify(state, 0);
});
