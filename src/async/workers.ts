// Calls that run in workers. Each has a worker to itself, so ending that worker aborts the call at any point.
import { DataError, UsageError } from '../core/errors.js';
import type { Watch } from '../core/progress.js';
import { startThread, type Thread } from '../parallel/thread.js';
import type { Call, Reply } from './messages.js';

/** In milliseconds. A worker is kept this long for the next call, which then finds its code compiled. */
const IDLE_TIME = 30_000;
/** Each worker costs memory, so further calls wait their turn. Two at least, so that a short call can pass a long one. */
const MOST_WORKERS = Math.max(2, Math.min(8, globalThis.navigator?.hardwareConcurrency ?? 4));

interface Job extends Watch {
  call: Call;
  resolve(result: unknown): void;
  reject(reason: unknown): void;
}

interface Slot {
  thread: Thread;
  job?: Job;
  retirement?: ReturnType<typeof setTimeout>;
}

function revived(error: unknown, kind: string | undefined): unknown {
  const Kind = kind === 'DataError' ? DataError : kind === 'UsageError' ? UsageError : undefined;
  return Kind ? new Kind((error as Error).message) : error;
}

/** Workers that all run one script, which calls `serve`. */
export class Workers {
  private readonly slots = new Set<Slot>();
  private readonly waiting = new Set<Job>();

  constructor(private readonly script: string) {}

  /** Calls a served function with `args` and then `options`. An abort rejects at once, with the signal's reason. */
  call<Result>(name: string, args: unknown[], { onProgress, signal, ...options }: Watch = {}): Promise<Result> {
    return new Promise<Result>((resolve, reject) => {
      signal?.throwIfAborted();
      const abort = (): void => this.abandon(job, signal?.reason);
      const settling =
        <Value>(settle: (value: Value) => void) =>
        (value: Value): void => {
          signal?.removeEventListener('abort', abort);
          settle(value);
        };
      const call = { name, args: [...args, options], watched: onProgress !== undefined };
      const job: Job = { call, onProgress, resolve: settling(resolve), reject: settling(reject) };
      signal?.addEventListener('abort', abort);
      this.waiting.add(job);
      this.dispatch();
    });
  }

  private dispatch(): void {
    for (const job of this.waiting) {
      const idle = [...this.slots].find((slot) => !slot.job);
      if (!idle && this.slots.size >= MOST_WORKERS) return;
      this.waiting.delete(job);
      try {
        const slot = idle ?? this.open();
        clearTimeout(slot.retirement);
        slot.job = job;
        slot.thread.hold(true);
        slot.thread.post(job.call);
      } catch (error) {
        const isUnsendable = (error as Error).name === 'DataCloneError';
        this.abandon(
          job,
          isUnsendable ? new UsageError('only plain data can be sent to a worker', { cause: error }) : error,
        );
      }
    }
  }

  private open(): Slot {
    const slot: Slot = {
      thread: startThread<Reply>(this.script, {
        onMessage: (reply) => this.receive(slot, reply),
        onFailure: (error) => (slot.job ? this.abandon(slot.job, error) : this.close(slot)),
      }),
    };
    this.slots.add(slot);
    return slot;
  }

  private close(slot: Slot): void {
    slot.job = undefined;
    slot.thread.stop();
    this.slots.delete(slot);
  }

  private receive(slot: Slot, reply: Reply): void {
    const { job } = slot;
    if (!job) return;
    if ('progress' in reply) {
      try {
        job.onProgress?.(reply.progress);
      } catch (error) {
        this.abandon(job, error);
      }
      return;
    }
    slot.job = undefined;
    slot.thread.hold(false);
    slot.retirement = setTimeout(() => this.close(slot), IDLE_TIME);
    // In a browser, a timer is a number.
    slot.retirement.unref?.();
    if ('result' in reply) job.resolve(reply.result);
    else job.reject(revived(reply.error, reply.kind));
    this.dispatch();
  }

  private abandon(job: Job, reason: unknown): void {
    this.waiting.delete(job);
    for (const slot of this.slots) if (slot.job === job) this.close(slot);
    job.reject(reason);
    this.dispatch();
  }
}
