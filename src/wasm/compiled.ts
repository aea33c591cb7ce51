// The hot code has one source, and runs as WebAssembly within `runCompiled` and as JavaScript elsewhere. Both give the
// same bits. See docs/internals/webassembly.md.
import type { NumberArray } from '../core/arrays.js';
import type { Bridge } from './bridge.js';

let bridge: Bridge | undefined;

/** The compiled code that is in use, if any. */
export const currentBridge = (): Bridge | undefined => bridge;

/** Runs `work` with this compiled code, or with none. What it makes resident is freed afterwards. */
export function withBridge<Result>(given: Bridge | undefined, work: () => Result): Result {
  const [outer, roots] = [bridge, given?.roots.length ?? 0];
  bridge = given;
  try {
    return work();
  } finally {
    bridge = outer;
    given?.release(roots);
  }
}

/** Runs `work`, and then frees the resident objects that it has made. */
export const scoped = <Result>(work: () => Result): Result => withBridge(bridge, work);

/**
 * The function or class in `{ name }`, compiled if compiled code is in use. With a `subject`, only if that is resident.
 * The build compiles whatever is named in this way.
 */
export function compiled<Code>(named: Record<string, Code>, subject?: object): Code {
  for (const name in named) {
    const isWanted = bridge && (!subject || bridge.addressOf(subject) !== undefined);
    return isWanted ? (bridge!.callable(name) as Code) : named[name];
  }
  throw new TypeError('no code is named');
}

/** `array` where compiled code reads and writes it in place. Never hand one to the caller of a public function. */
export const resident = <T extends NumberArray>(array: T): T => bridge?.keep(array) ?? array;

/** A copy of `array` that is resident. */
export const residentCopy = <T extends NumberArray>(array: T): T => bridge?.keep(array, true) ?? (array.slice() as T);

/** A copy of `record` whose typed arrays are resident. */
export function residentFields<T extends object>(record: T): T {
  const keep = (value: unknown): unknown => (ArrayBuffer.isView(value) ? resident(value as NumberArray) : value);
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, keep(value)])) as T;
}
