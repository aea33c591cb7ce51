import type { int } from './int.js';

/** The typed arrays that the kernels use. */
export type NumberArray = Float64Array | Float32Array | Int32Array | Uint32Array | Uint8Array;

/** A copy of `array`, with zeros after it up to `length` items. */
export function lengthened<T extends NumberArray>(array: T, length: number): T {
  const larger = new (array.constructor as new (length: number) => T)(length);
  larger.set(array);
  return larger;
}

/** `array` itself if it holds `length` items, or else a copy with room for at least that many. */
export const grown = <T extends NumberArray>(array: T, length: int): T =>
  length <= array.length ? array : lengthened(array, Math.max(length, 2 * array.length));

/** The items of one or more arrays of one type, end to end. */
export function joined<T extends NumberArray>(parts: T[]): T {
  const whole = new (parts[0].constructor as new (length: number) => T)(
    parts.reduce((sum, { length }) => sum + length, 0),
  );
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

/** 0, 1, ... `length - 1`. */
export function sequence(length: number): Int32Array {
  const items = new Int32Array(length);
  for (let i = 0; i < length; i++) items[i] = i;
  return items;
}

/** A list of numbers that grows as it is pushed to. Read `items` afresh after a push. */
export class List<T extends NumberArray> {
  length = 0;

  constructor(public items: T) {}

  push(value: T[number]): void {
    if (this.length === this.items.length) this.items = grown(this.items, this.length + 16);
    this.items[this.length++] = value;
  }

  /** A copy of the items, of the exact length. */
  toArray(): T {
    return this.items.slice(0, this.length) as T;
  }
}
