import { POWERS, productError } from './decimal.js';
import { SCALAR_BYTES, type ScalarType, setScalar } from './scalars.js';
import { viewOf } from './text.js';

const CHUNK = 1 << 20;
const LF = 10;
const MINUS = 45;
const POINT = 46;
const ZERO = 48;

/** 10^-5 to 10^15. Numbers outside that range are written by the engine, with an exponent. */
const LEAST_DECADE = -5;
const DECADES = Float64Array.from({ length: 21 }, (_, i) => Number(`1e${i + LEAST_DECADE}`));

/** The two characters of 00 to 99, as little-endian words. */
const PAIRS = Uint16Array.from({ length: 100 }, (_, i) => ZERO + Math.floor(i / 10) + ((ZERO + (i % 10)) << 8));

/** Puts numbers into bytes, as text or in little-endian binary. Text reads back to the very same double. */
export class ByteWriter {
  at = 0;
  bytes = new Uint8Array(1 << 12);
  private view = viewOf(this.bytes);

  /** Makes room for `length` more bytes and returns where they start. */
  private claim(length: number): number {
    if (this.at + length > this.bytes.length) this.grow(length);
    return (this.at += length) - length;
  }

  private grow(length: number): void {
    const bytes = new Uint8Array(2 * (this.at + length));
    bytes.set(this.bytes);
    this.bytes = bytes;
    this.view = viewOf(bytes);
  }

  uint8(value: number): void {
    const at = this.claim(1);
    this.bytes[at] = value;
  }

  int32(value: number): void {
    const at = this.claim(4);
    this.view.setInt32(at, value, true);
  }

  float32(value: number): void {
    const at = this.claim(4);
    this.view.setFloat32(at, value, true);
  }

  float64(value: number): void {
    const at = this.claim(8);
    this.view.setFloat64(at, value, true);
  }

  /** Writes `value` as `type`, by default in little-endian order. */
  scalar(type: ScalarType, value: number, little = true): void {
    const at = this.claim(SCALAR_BYTES[type]);
    setScalar(this.view, at, type, value, little);
  }

  /** Writes text that is all ASCII. */
  ascii(text: string): void {
    const at = this.claim(text.length);
    for (let i = 0; i < text.length; i++) this.bytes[at + i] = text.charCodeAt(i);
  }

  /** Writes a whole number from 0 to 2^31 - 1. */
  integer(value: number): void {
    let length = 1;
    while (value >= POWERS[length]) length++;
    this.digits(value, length);
  }

  private digits(value: number, length: number): void {
    const start = this.claim(length);
    let rest = value | 0;
    let at = start + length;
    for (; at - 2 >= start; at -= 2) {
      const next = (rest / 100) | 0;
      this.view.setUint16(at - 2, PAIRS[rest - Math.imul(100, next)], true);
      rest = next;
    }
    if (at > start) this.bytes[start] = ZERO + rest;
  }

  /** Writes `values[index]` with up to 15 digits where those give it back, and 17 otherwise. */
  number(values: ArrayLike<number>, index: number): void {
    const size = Math.abs(values[index]);
    if (values[index] < 0) this.uint8(MINUS);
    if ((size | 0) === size) return this.integer(size | 0);
    if (!(size >= 1e-5 && size < 1e14)) return this.ascii(String(size));
    let decade = LEAST_DECADE;
    while (size >= DECADES[decade + 1 - LEAST_DECADE]) decade++;

    // The digits, as a first 9 and a last 8.
    const short = Math.round(size * POWERS[14 - decade]);
    const isShort = short / POWERS[14 - decade] === size;
    const long = size * POWERS[16 - decade];
    const first = Math.floor(isShort ? short / 1e6 : long / 1e8);
    const last = isShort
      ? 100 * (short - first * 1e6)
      : long - first * 1e8 + Math.round(productError(size, POWERS[16 - decade]));
    if (last < 0 || last >= 1e8 || first < 1e8 || first >= 1e9) return this.ascii(String(size));

    // They go one place to the right of where they belong, and the whole part moves back to make room for the point.
    const start = this.at;
    this.digits(0, Math.max(1, 1 - decade));
    this.digits(first | 0, 9);
    this.digits(last | 0, 8);
    const { bytes } = this;
    const point = start + 1 + Math.max(0, decade);
    for (let at = start; at < point; at++) bytes[at] = bytes[at + 1];
    bytes[point] = POINT;
    while (bytes[this.at - 1] === ZERO) this.at--;
    if (bytes[this.at - 1] === POINT) this.at--;
  }

  /** Writes the `size` numbers of item `item`, each followed by `separator` (a space by default). */
  numbers(values: ArrayLike<number>, item: number, size: number, separator = 32): void {
    for (let k = 0; k < size; k++) {
      this.number(values, item * size + k);
      this.uint8(separator);
    }
  }

  /** Turns the separator that was written last into the end of the line. */
  endLine(): void {
    this.bytes[this.at - 1] = LF;
  }
}

type WriteRecord = (out: ByteWriter, index: number) => void;

function fillChunk(out: ByteWriter, first: number, count: number, write: WriteRecord): number {
  let index = first;
  for (out.at = 0; index < count && out.at < CHUNK; index++) write(out, index);
  return index;
}

/** The bytes of `count` records, about a megabyte at a time, so that no output is ever held whole. */
export function* records(count: number, write: WriteRecord): Generator<Uint8Array> {
  const out = new ByteWriter();
  for (let index = 0; index < count;) {
    index = fillChunk(out, index, count, write);
    yield out.bytes.slice(0, out.at);
  }
}
