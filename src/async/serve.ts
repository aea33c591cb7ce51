// The side of a call that runs in the worker.
import type { Progress } from '../core/progress.js';
import { nodeThreads } from '../parallel/thread.js';
import type { Call, Reply } from './messages.js';

/** In milliseconds. Reports within a stage come no faster than a screen could show them. */
const PROGRESS_INTERVAL = 30;
/** In bytes. A smaller array is copied: that takes no time, and it may be a constant that the next call needs. */
const LEAST_MOVED = 1 << 16;

/** The large buffers within plain data. */
function buffersOf(value: unknown, buffers = new Set<ArrayBuffer>(), seen = new Set<object>()): Set<ArrayBuffer> {
  if (typeof value !== 'object' || value === null || seen.has(value)) return buffers;
  seen.add(value);
  if (!ArrayBuffer.isView(value)) for (const item of Object.values(value)) buffersOf(item, buffers, seen);
  else if (value.buffer instanceof ArrayBuffer && value.byteLength >= LEAST_MOVED) buffers.add(value.buffer);
  return buffers;
}

/** Answers calls of `functions`, each of which takes its options last. They must keep nothing that they return. */
export function serve(functions: Record<string, (...args: never[]) => unknown>): void {
  const port = (nodeThreads()?.parentPort ?? globalThis) as unknown as MessagePort;
  const send = (reply: Reply): void => port.postMessage(reply, [...buffersOf(reply)]);
  async function answer({ name, args, watched }: Call): Promise<void> {
    let last = { stage: '', time: 0 };
    const onProgress = ({ stage, fraction }: Progress): void => {
      const time = performance.now();
      if (stage === last.stage && time - last.time < PROGRESS_INTERVAL) return;
      last = { stage, time };
      send({ progress: { stage, fraction } });
    };
    if (watched) args.push({ ...(args.pop() as object), onProgress });
    try {
      send({ result: await functions[name](...(args as never[])) });
    } catch (error) {
      send({ error, kind: (error as Error | undefined)?.name });
    }
  }
  port.addEventListener('message', ({ data }) => void answer(data as Call));
}
