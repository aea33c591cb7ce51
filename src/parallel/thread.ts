// One worker, in a browser or in Node. It is started from the text of its script, so no file has to be found or served.

/** Node's `worker_threads`, or undefined elsewhere. It is not imported, so that bundlers for the web never see it. */
export const nodeThreads = (): typeof import('worker_threads') | undefined =>
  globalThis.process?.getBuiltinModule?.('worker_threads');

/** A running worker. */
export interface Thread {
  post(message: unknown): void;
  /** Whether it keeps Node's process alive. */
  hold(isHeld: boolean): void;
  stop(): void;
}

/** Who is told of the worker's messages, and of its death. */
export interface Listener<Message> {
  onMessage: (message: Message) => void;
  onFailure: (error: Error) => void;
}

const urls = new Map<string, string>();

function startInBrowser<Message>(script: string, { onMessage, onFailure }: Listener<Message>): Thread {
  if (!urls.has(script)) urls.set(script, URL.createObjectURL(new Blob([script], { type: 'text/javascript' })));
  const worker = new Worker(urls.get(script)!);
  worker.addEventListener('message', ({ data }) => onMessage(data as Message));
  worker.addEventListener('messageerror', () => onFailure(new Error('there is not enough memory for the result')));
  worker.addEventListener('error', (event) => {
    event.preventDefault();
    onFailure(
      new Error(event.message ?? 'the worker did not start; a Content-Security-Policy must allow "worker-src blob:"'),
    );
  });
  return { post: (message) => worker.postMessage(message, []), hold: () => {}, stop: () => worker.terminate() };
}

/** Starts a worker that runs `script`. */
export function startThread<Message>(script: string, listener: Listener<Message>): Thread {
  const threads = nodeThreads();
  if (!threads || ('document' in globalThis && 'Worker' in globalThis)) return startInBrowser(script, listener);
  const worker = new threads.Worker(script, { eval: true, execArgv: [] });
  worker.on('message', listener.onMessage).on('messageerror', listener.onFailure).on('error', listener.onFailure);
  return {
    post: (message) => worker.postMessage(message, []),
    hold: (isHeld) => (isHeld ? worker.ref() : worker.unref()),
    stop: () => void worker.terminate(),
  };
}
