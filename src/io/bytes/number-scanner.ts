import type { int } from '../../core/int.js';
import { nearestDouble, POWERS } from './decimal.js';

const LF = 10;
const PLUS = 43;
/** The byte of ",". */
export const COMMA = 44;
const MINUS = 45;
/** The byte of ".". */
export const POINT = 46;
const ZERO = 48;
const LOWER_E = 101;

const isDigit = (byte: int): boolean => byte >= ZERO && byte <= ZERO + 9;

/** Reads numbers straight from the bytes of a text. */
export class NumberScanner {
  /** Whether a comma between digits is a decimal mark. */
  decimalComma = true;
  /** The decimal mark of the last number: `POINT`, `COMMA`, or 0 if it had none. */
  mark = 0;

  constructor(
    readonly bytes: Uint8Array,
    public at: int,
  ) {}

  /** The next byte; the end of the file reads as the end of a line. */
  peek(ahead = 0): int {
    return this.at + ahead < this.bytes.length ? this.bytes[this.at + ahead] : LF;
  }

  /** The whole number that starts here, or NaN without moving. */
  scanInteger(): number {
    const { bytes } = this;
    let { at } = this;
    const sign = this.peek();
    if (sign === MINUS || sign === PLUS) at++;
    const first = at;
    let value = 0.0;
    for (; at < bytes.length && isDigit(bytes[at]); at++) value = value * 10 + (bytes[at] - ZERO);
    if (at === first) return NaN;
    this.at = at;
    return sign === MINUS ? -value : value;
  }

  /** The number that starts here, correctly rounded, or NaN without moving. A rare one is passed over, and gives NaN too. */
  scanUsual(): number {
    const { bytes, at: start } = this;
    const sign = this.peek();
    const first = sign === MINUS || sign === PLUS ? start + 1 : start;
    // The first 15 significant digits go to `head`, the others to `tail`.
    let head = 0.0;
    let tail = 0.0;
    let tailDigits = 0;
    let markAt = -1;
    let at = first;
    for (; at < bytes.length; at++) {
      const byte = bytes[at];
      if (isDigit(byte)) {
        if (head < 1e14) head = head * 10 + (byte - ZERO);
        else {
          tail = tail * 10 + (byte - ZERO);
          tailDigits++;
        }
      } else if (
        markAt < 0 &&
        (byte === POINT || (byte === COMMA && this.decimalComma && isDigit(this.peek(at + 1 - start))))
      )
        markAt = at;
      else break;
    }
    if (at - first === (markAt < 0 ? 0 : 1)) return NaN;
    this.at = at;
    this.mark = markAt < 0 ? 0 : bytes[markAt];
    const exponent = ((this.peek() | 32) === LOWER_E ? this.scanExponent() : 0.0) + (markAt < 0 ? 0 : markAt + 1 - at);
    const value =
      tailDigits === 0 && exponent <= 0 && exponent >= -22
        ? head / POWERS[-exponent | 0]
        : nearestDouble(head, tail, tailDigits, exponent);
    return sign === MINUS ? -value : value;
  }

  private scanExponent(): number {
    this.at++;
    const exponent = this.scanInteger();
    if (Math.abs(exponent) >= 0) return exponent;
    this.at--;
    return 0;
  }
}
