// Tells a caller that is waiting for a worker, and so can hear no event, when that worker has died.
import { workerData } from 'node:worker_threads';
import { DEAD, type WorkerSetup } from './pool-messages.js';

const { state, lifeline } = workerData as Omit<WorkerSetup, 'port'>;

function announce(): void {
  Atomics.store(state, 0, DEAD);
  Atomics.notify(state, 0);
}

// A listener for messages keeps an open port referenced. One that closed while this file was loading stays without.
lifeline.on('message', () => {}).on('close', announce);
if (!(lifeline as typeof lifeline & { hasRef(): boolean }).hasRef()) announce();
