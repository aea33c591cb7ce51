// One process of the pool. Jobs run on a second thread, which leaves the first free to watch the memory and to end the
// process as soon as the run that started it is gone.
import { isMainThread, parentPort, Worker } from 'node:worker_threads';
import type { Task } from './job.js';
import type { Reply } from './pool.js';
import type { Outcome } from './records.js';

const MEGABYTE = 2 ** 20;

function supervise(memory: number): void {
  const reply = (message: Reply): void => void process.send?.(message);
  const used = (): number => process.memoryUsage.rss() / MEGABYTE;
  const thread = new Worker(new URL(import.meta.url), { resourceLimits: { maxOldGenerationSizeMb: memory } });
  process.on('message', (task: Task) => thread.postMessage(task));
  // `exit` would wait for the thread.
  process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
  thread.on('message', (outcome: Outcome) => reply({ outcome, isSpent: used() > memory / 3 }));
  thread.on('error', ({ code, message }: NodeJS.ErrnoException) =>
    reply(code === 'ERR_WORKER_OUT_OF_MEMORY' ? 'memory' : { crash: message }),
  );
  setInterval(() => used() > memory && reply('memory'), 50);
}

if (isMainThread) supervise(Number(process.argv[2]));
else {
  const { runJob } = await import('./job.js');
  parentPort?.on('message', (task: Task) => void runJob(task).then((outcome) => parentPort?.postMessage(outcome)));
}
