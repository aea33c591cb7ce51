// Jobs run in processes, not threads: a thread's limits do not cover typed arrays, which are nearly all of a job's
// memory, and when the system kills for want of memory it takes the whole process.
import { type ChildProcess, fork } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { explained } from '../../files/paths.js';
import type { NamedFile } from './hashes.js';
import type { Task } from './job.js';
import { failed, type Failure, type Limits, type Outcome } from './records.js';

/** A process that `isSpent` holds so much memory that its next job could be blamed for it. */
interface Finished {
  outcome: Outcome;
  isSpent: boolean;
}

/** What the process of a job tells the run. */
export type Reply = Finished | { namedFiles: NamedFile[] } | { crash: string } | 'memory';

interface Process {
  child: ChildProcess;
  /** Jobs write here, so that one that is cut short leaves nothing among the results. */
  scratch: string;
}

/** What a process has to say of its job, or what happens to it instead. */
function replyOf(child: ChildProcess, { timeout, memory }: Limits): Promise<Finished> {
  return new Promise((resolve) => {
    let namedFiles: NamedFile[] = [];
    const finish = ({ outcome, isSpent }: Finished): void => {
      clearTimeout(timer);
      child.off('message', onReply).off('exit', onExit).off('error', onError);
      resolve({ outcome: namedFiles.length > 0 ? { ...outcome, namedFiles } : outcome, isSpent });
    };
    const fail = (failure: Failure): void => finish({ outcome: failed(failure), isSpent: true });
    const onError = ({ message }: { message: string }): void => fail({ cause: 'crash', message });
    const onExit = (status: number | null, signal: string | null): void => {
      const guess = signal === 'SIGKILL' ? ', perhaps because the machine ran out of memory' : '';
      onError({ message: `its process ended with ${signal ?? `status ${status}`}${guess}` });
    };
    const onReply = (reply: Reply): void => {
      if (reply === 'memory')
        fail({ cause: 'memory', limit: memory, message: `needs more than ${memory} MB of memory` });
      else if ('crash' in reply) onError({ message: reply.crash });
      else if ('namedFiles' in reply) namedFiles = namedFiles.concat(reply.namedFiles);
      else finish(reply);
    };
    const onTimeout = (): void => fail({ cause: 'timeout', limit: timeout, message: `not done after ${timeout} s` });
    const timer = setTimeout(onTimeout, 1000 * timeout);
    child.on('message', onReply).on('exit', onExit).on('error', onError);
  });
}

/** One place in the pool. It keeps its process from job to job, and starts another when that one is lost. */
export class Runner {
  private current?: Process;

  /** The outputs of jobs end up in `folder`. */
  constructor(
    private readonly folder: string,
    private readonly limits: Limits,
  ) {}

  private start(): Process {
    const script = fileURLToPath(new URL('./job.worker.js', import.meta.url));
    const scratch = join(this.folder, `.unfinished-${randomUUID()}`);
    const child = fork(script, [String(this.limits.memory), scratch], {
      execArgv: [],
      stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
    });
    const discard = (): void => {
      if (this.current?.child === child) this.current = undefined;
      rmSync(scratch, { recursive: true, force: true });
    };
    return { child: child.on('exit', discard).on('error', discard), scratch };
  }

  /** What goes wrong with the job is its outcome's `failure`. Rejects only if its outputs cannot be put in place. */
  async run(task: Task): Promise<Outcome> {
    const { child, scratch } = (this.current ??= this.start());
    const reply = replyOf(child, this.limits);
    child.send(task);
    const { outcome, isSpent } = await reply;
    try {
      for (const name of outcome.outputs) renameSync(join(scratch, name), join(this.folder, name));
    } catch (error) {
      throw explained(`cannot write to ${this.folder}`, error);
    }
    if (isSpent) this.stop();
    return outcome;
  }

  stop(): void {
    this.current?.child.kill('SIGKILL');
    this.current = undefined;
  }
}
