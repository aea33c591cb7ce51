import { LONGEST_NUMBER, putInteger, putNumber } from './digits.js';
import { SCALAR_BYTES, type ScalarType, setScalar } from './scalars.js';
import { viewOf } from './text.js';

const CHUNK = 1 << 20;
const LF = 10;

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
    const at = this.claim(LONGEST_NUMBER);
    this.at = putInteger(this.bytes, at, value);
  }

  /** Writes `values[index]` with up to 15 digits where those give it back, and 17 otherwise. */
  number(values: ArrayLike<number>, index: number): void {
    const at = this.claim(LONGEST_NUMBER);
    const end = putNumber(this.bytes, at, values[index]);
    this.at = end < 0 ? at : end;
    if (end < 0) this.ascii(String(values[index]));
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
