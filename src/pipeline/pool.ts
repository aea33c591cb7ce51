// Jobs run in processes, not threads: a thread's limits do not cover typed arrays, which are nearly all of a job's
// memory, and when the system kills for want of memory it takes the whole process.
import { type ChildProcess, fork } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import type { Task } from './job.js';
import { failed, type Failure, type Limits, type Outcome } from './records.js';

/** A process that `isSpent` holds so much memory that its next job could be blamed for it. */
export type Reply = { outcome: Outcome; isSpent: boolean } | { crash: string } | 'memory';

/** One place in the pool. It keeps its process from job to job, and starts another when that one is lost. */
export class Runner {
  private child?: ChildProcess;

  constructor(private readonly limits: Limits) {}

  private start(): ChildProcess {
    const script = fileURLToPath(new URL('./job.worker.js', import.meta.url));
    const child = fork(script, [String(this.limits.memory)], {
      execArgv: [],
      stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
    });
    const forget = (): void => void (this.child === child && (this.child = undefined));
    return child.on('exit', forget).on('error', forget);
  }

  /** Never rejects. */
  run(task: Task): Promise<Outcome> {
    const child = (this.child ??= this.start());
    const { timeout, memory } = this.limits;
    return new Promise((resolve) => {
      const finish = (outcome: Outcome, isSpent: boolean): void => {
        clearTimeout(timer);
        child.off('message', onReply).off('exit', onExit).off('error', onError);
        if (isSpent) this.stop();
        resolve(outcome);
      };
      const fail = (failure: Failure): void => finish(failed(failure), true);
      const onError = ({ message }: { message: string }): void => fail({ cause: 'crash', message });
      const onExit = (status: number | null, signal: string | null): void => {
        const guess = signal === 'SIGKILL' ? ', perhaps because the machine ran out of memory' : '';
        onError({ message: `its process ended with ${signal ?? `status ${status}`}${guess}` });
      };
      const onReply = (reply: Reply): void => {
        if (reply === 'memory')
          fail({ cause: 'memory', limit: memory, message: `needs more than ${memory} MB of memory` });
        else if ('crash' in reply) onError({ message: reply.crash });
        else finish(reply.outcome, reply.isSpent);
      };
      const onTimeout = (): void => fail({ cause: 'timeout', limit: timeout, message: `not done after ${timeout} s` });
      const timer = setTimeout(onTimeout, 1000 * timeout);
      child.on('message', onReply).on('exit', onExit).on('error', onError).send(task);
    });
  }

  stop(): void {
    this.child?.kill('SIGKILL');
    this.child = undefined;
  }
}
