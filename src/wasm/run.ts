// Starts the compiled code.
import type { Progress, Watch } from '../core/progress.js';
import program from './program.js?wasm';
import { Bridge } from './bridge.js';
import { currentBridge, withBridge } from './compiled.js';
import { OutOfMemory } from './heap.js';

/** Memory never shrinks, so one that has grown beyond this many bytes is left to the garbage collector after its job. */
const MOST_KEPT = 128 << 20;

let module: WebAssembly.Module | undefined;
let spare: Pick<WeakRef<Bridge>, 'deref'> | undefined;
let started = 0;

function decode(base64: string | Uint8Array<ArrayBuffer>): Uint8Array<ArrayBuffer> {
  if (typeof base64 !== 'string') return base64;
  if ('Buffer' in globalThis) return Buffer.from(base64, 'base64');
  return Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
}

/** Undefined where WebAssembly is missing, is forbidden by a page's policy, or gets no address space. */
function start(): Bridge | undefined {
  try {
    module ??= new WebAssembly.Module(decode(program.binary));
    const memory = new WebAssembly.Memory({ initial: 1, maximum: 65536, shared: true });
    return new Bridge({ id: ++started, layout: program.layout, module, memory });
  } catch {
    return undefined;
  }
}

/** `options`, with a listener that may call the library without getting resident arrays from it. */
export function withOutsideListener<Options extends Watch>(options: Options): Options {
  const { onProgress } = options;
  if (typeof onProgress !== 'function') return options;
  return { ...options, onProgress: (progress: Progress) => withBridge(undefined, () => onProgress(progress)) };
}

/** Runs `work` with the compiled code. Where there is none, or its 4 GB run out, `work` runs as JavaScript. */
export function runCompiled<Result>(work: () => Result): Result {
  const bridge = currentBridge() ?? spare?.deref() ?? start();
  try {
    return withBridge(bridge, work);
  } catch (error) {
    if (!(error instanceof OutOfMemory)) throw error;
  } finally {
    if (bridge)
      spare = bridge.shared.memory.buffer.byteLength > MOST_KEPT ? new WeakRef(bridge) : { deref: () => bridge };
  }
  return withBridge(undefined, work);
}
