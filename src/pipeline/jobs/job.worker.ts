// One process of the pool. Jobs run on a second thread, which leaves the first free to watch the memory and to end the
// process as soon as the run that started it is gone.
import { mkdirSync, rmSync } from 'node:fs';
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
import type { NamedFile } from './hashes.js';
import type { Task } from './job.js';
import type { Reply } from './processes.js';
import type { Outcome } from './records.js';

const MEGABYTE = 2 ** 20;

function supervise(memory: number, scratch: string): void {
  mkdirSync(scratch);
  const reply = (message: Reply): void => void process.send?.(message, undefined, {}, (error) => error && leave());
  const leave = (): void => {
    try {
      rmSync(scratch, { recursive: true, force: true, maxRetries: 2 });
    } finally {
      // `exit` would wait for the thread.
      process.kill(process.pid, 'SIGKILL');
    }
  };
  const used = (): number => process.memoryUsage.rss() / MEGABYTE;
  const thread = new Worker(new URL(import.meta.url), {
    workerData: scratch,
    resourceLimits: { maxOldGenerationSizeMb: memory },
  });
  process.on('message', (task: Task) => thread.postMessage(task));
  for (const event of ['disconnect', 'SIGINT', 'SIGTERM', 'SIGHUP']) process.on(event, leave);
  if (!process.connected) leave();
  thread.on('message', (told: Outcome | NamedFile[]) =>
    reply(Array.isArray(told) ? { namedFiles: told } : { outcome: told, isSpent: used() > memory / 3 }),
  );
  thread.on('error', ({ code, message }: NodeJS.ErrnoException) =>
    reply(code === 'ERR_WORKER_OUT_OF_MEMORY' ? 'memory' : { crash: message }),
  );
  setInterval(() => used() > memory && reply('memory'), 50);
}

if (isMainThread) supervise(Number(process.argv[2]), process.argv[3]);
else {
  const { runJob } = await import('./job.js');
  const tell = (told: Outcome | NamedFile[]): void => parentPort?.postMessage(told);
  parentPort?.on('message', (task: Task) => void runJob(task, workerData as string, tell).then(tell));
}
