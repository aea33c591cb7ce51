import { DataError } from '../../core/errors.js';
import { NumberScanner, POINT } from './number-scanner.js';
import { decodeText, quoted } from './text.js';

const TAB = 9;
const LF = 10;
const CR = 13;
const SPACE = 32;
const HASH = 35;
const BACKSLASH = 92;
const DOS_END = 26;

/** Reads words and numbers straight from the bytes of a text file. Lines end in LF, CRLF or CR; `#` starts a comment. */
export class Scanner extends NumberScanner {
  constructor(bytes: Uint8Array, at = 0) {
    let end = bytes.length;
    while (end > at && (bytes[end - 1] === DOS_END || bytes[end - 1] === 0)) end--;
    super(bytes.subarray(0, end), at);
  }

  get done(): boolean {
    return this.at >= this.bytes.length;
  }

  atLineEnd(): boolean {
    const byte = this.peek();
    return byte === LF || byte === CR;
  }

  /** Skips blanks and continued line ends, and says whether the line holds anything more. */
  more(): boolean {
    let byte = this.peek();
    while (byte === SPACE || byte === TAB || (byte === BACKSLASH && this.skipContinuation())) {
      this.at++;
      byte = this.peek();
    }
    return byte !== LF && byte !== CR && byte !== HASH;
  }

  /** At a backslash that ends its line, moves to the last byte of that line's end. */
  private skipContinuation(): boolean {
    let ahead = 1;
    while (this.peek(ahead) === SPACE || this.peek(ahead) === TAB) ahead++;
    if (this.peek(ahead) === CR && this.peek(ahead + 1) === LF) ahead++;
    if (this.peek(ahead) !== LF && this.peek(ahead) !== CR) return false;
    this.at += ahead;
    return true;
  }

  nextLine(): void {
    while (!this.atLineEnd()) this.at++;
    this.at += this.peek() === CR && this.peek(1) === LF ? 2 : 1;
  }

  /** Skips blanks, comments and line ends, and says whether the file holds anything more. */
  seek(): boolean {
    while (!this.more()) {
      if (this.done) return false;
      this.nextLine();
    }
    return true;
  }

  /** Moves past `keyword` if it is the next word, in any case. */
  accept(keyword: string): boolean {
    for (let i = 0; i < keyword.length; i++) if ((this.peek(i) | 32) !== (keyword.charCodeAt(i) | 32)) return false;
    if (this.peek(keyword.length) > SPACE) return false;
    this.at += keyword.length;
    return true;
  }

  /** The next word of this line, or nothing. */
  word(): string {
    if (!this.more()) return '';
    const start = this.at;
    do this.at++;
    while (this.peek() > SPACE);
    return decodeText(this.bytes.subarray(start, this.at));
  }

  /** What is left of this line, `#` and all, trimmed. */
  rest(): string {
    const start = this.at;
    while (!this.atLineEnd()) this.at++;
    return decodeText(this.bytes.subarray(start, this.at)).trim();
  }

  /** The number that starts here, correctly rounded, or NaN without moving. */
  scanNumber(): number {
    const start = this.at;
    const value = this.scanUsual();
    if (!Number.isNaN(value) || this.at === start) return value;
    return Number(decodeText(this.bytes.subarray(start, this.at)).replace(',', '.'));
  }

  private atWordEnd(): boolean {
    const byte = this.peek();
    return byte <= SPACE || byte === BACKSLASH || (byte === HASH && this.bytes[this.at - 1] !== POINT);
  }

  /** The next word of this line as a finite number. Throws a `DataError` that asks for `what` if it is none. */
  number(what: string): number {
    this.more();
    const start = this.at;
    const value = this.scanNumber();
    if (!Number.isFinite(value) || !this.atWordEnd()) this.expected(what, start);
    return value;
  }

  /** Like `number`, for values that may be missing: the spellings of NaN and infinity give NaN. */
  numberOrNan(what: string): number {
    this.more();
    const start = this.at;
    const value = this.scanNumber();
    if (Number.isNaN(value) || !this.atWordEnd()) {
      this.at = start;
      if (!/^[+-]?(nan|inf|1\.#)/i.test(this.word())) this.expected(what, start);
      return NaN;
    }
    return value;
  }

  /** Like `number`, for a whole number from 0 to `max`. */
  count(what: string, max = Number.MAX_SAFE_INTEGER): number {
    this.more();
    const start = this.at;
    const value = this.number(what);
    return Number.isInteger(value) && value >= 0 && value <= max ? value : this.expected(what, start);
  }

  /** Throws a `DataError`: `what` was expected at `start`. */
  expected(what: string, start = this.at): never {
    this.at = start;
    const word = this.word();
    const found = word ? quoted(word) : `the end of the ${this.done ? 'file' : 'line'}`;
    return this.fail(`expected ${what}, found ${found}${this.done ? '; is the file cut short?' : ''}`);
  }

  /** Throws a `DataError` that names the line of byte `at`. */
  fail(cause: string, at = this.at): never {
    const { bytes } = this;
    let line = 1;
    for (let i = 0; i < at && i < bytes.length - 1; i++)
      if (bytes[i] === LF || (bytes[i] === CR && bytes[i + 1] !== LF)) line++;
    throw new DataError(`line ${line}: ${cause}`);
  }
}
