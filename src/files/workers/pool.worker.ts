import { workerData } from 'node:worker_threads';
import { PAIR_SUMS } from '../../analyze/pair-correlation/tally.js';
import type { Kernel } from '../../parallel/kernel.js';
import { SWEEP } from '../../remesh/optimize/sweeps.js';
import { PROOF } from '../../spatial/distance.js';
import { PIERCING } from '../../spatial/piercing.js';
import { PIECES } from '../../voronoi/cut-pieces.js';
import { BUSY, type WorkerSetup, DONE, IDLE, NEXT, type Order, type Reply } from './pool-messages.js';

const KERNELS: Kernel<unknown, unknown>[] = [PIECES, PIERCING, PROOF, SWEEP, PAIR_SUMS];

const { port, state } = workerData as WorkerSetup;
const reply = (message: Reply): void => port.postMessage(message);

port.on('message', ({ kernel: name, data, blocks, counters }: Order) => {
  const kernel = KERNELS.find((known) => known.name === name);
  let run: ((block: number) => unknown) | undefined;
  Atomics.store(state, 0, BUSY);
  for (let block; (block = Atomics.add(counters, NEXT, 1)) < blocks;) {
    try {
      if (!kernel) throw new Error(`no kernel is called "${name}"`);
      run ??= kernel.open(data);
      reply({ block, result: run(block) });
    } catch (error) {
      reply({ error });
    }
    Atomics.add(counters, DONE, 1);
  }
  Atomics.store(state, 0, IDLE);
  Atomics.notify(state, 0);
});
