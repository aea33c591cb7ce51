import { DataError } from '../../core/errors.js';
import { grouped } from '../../core/numerals.js';
import { getScalar, SCALAR_BYTES, type ScalarType } from './scalars.js';
import { Scanner } from './scanner.js';
import { viewOf } from './text.js';

/** Reads a file whose keywords are text, and whose numbers are text or binary. */
export class NumberReader {
  /** For the keywords. Its place is the reader's too. */
  readonly text: Scanner;
  binary = false;
  little = true;
  private readonly view: DataView;

  constructor(readonly bytes: Uint8Array) {
    this.text = new Scanner(bytes);
    this.view = viewOf(bytes);
  }

  /** The next number. Only in binary does its `type` count. It may be NaN. */
  next(type: ScalarType, what = 'a number'): number {
    const { text } = this;
    if (!this.binary) {
      text.seek();
      return text.numberOrNan(what);
    }
    const at = text.at;
    text.at += SCALAR_BYTES[type];
    if (text.at > this.bytes.length) this.fail(`expected ${what}, found the end of the file; is it cut short?`);
    return getScalar(this.view, at, type, this.little);
  }

  /** The next number, which must be whole, from `least` to `most`. */
  integer(type: ScalarType, what: string, least = -Infinity, most = Infinity): number {
    const value = this.next(type, what);
    if (!Number.isInteger(value) || value < least || value > most) this.fail(`expected ${what}, found ${value}`);
    return value;
  }

  /** Returns `count`, or throws if the rest of the file is too short for so many `items` of `size` numbers. */
  promised(count: number, items: string, size = 1, type: ScalarType = 'int32'): number {
    if (
      count * size * (this.binary ? SCALAR_BYTES[type] : 2) >
      this.bytes.length - this.text.at + (this.binary ? 0 : 1)
    )
      this.fail(
        `${grouped(count)} ${items} are promised, but the file has only ${grouped(this.bytes.length)} bytes; is it cut short?`,
      );
    return count;
  }

  /** The next number, as a count of `items` that follow, each of `size` numbers or more. */
  count(type: ScalarType, items: string, size = 1): number {
    return this.promised(this.integer(type, `the number of ${items}`, 0), items, size);
  }

  /** The next `count` numbers. */
  array(type: ScalarType, count: number): Float64Array {
    const values = new Float64Array(this.promised(count, 'numbers', 1, type));
    for (let i = 0; i < count; i++) values[i] = this.next(type);
    return values;
  }

  /** The next number, which must be finite. */
  coordinate(type: ScalarType): number {
    const value = this.next(type, 'a coordinate');
    return Number.isFinite(value) ? value : this.fail(`expected a coordinate, found ${value}`);
  }

  /** Throws a `DataError` that names the line, or in a binary file the byte. */
  fail(cause: string): never {
    if (!this.binary) this.text.fail(cause);
    throw new DataError(`byte ${Math.min(this.text.at, this.bytes.length)}: ${cause}`);
  }
}
