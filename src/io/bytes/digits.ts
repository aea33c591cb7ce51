// Numbers as text that reads back to the very same double. Each function writes to `bytes` from `at` on, and returns
// where it has ended.
import type { int } from '../../core/int.js';
import { POWERS, productError } from './decimal.js';

const MINUS = 45;
const POINT = 46;
const ZERO = 48;

/** No number takes more bytes than this. */
export const LONGEST_NUMBER = 25;

function putDigits(bytes: Uint8Array, at: int, value: int, length: int): int {
  let rest = value;
  let end = at + length;
  for (; end - 2 >= at; end -= 2) {
    const next = (rest / 100) | 0;
    const pair = rest - 100 * next;
    // A tenth, for numbers up to 99.
    const tens = (pair * 103) >> 10;
    bytes[end - 2] = ZERO + tens;
    bytes[end - 1] = ZERO + pair - 10 * tens;
    rest = next;
  }
  if (end > at) bytes[at] = ZERO + rest;
  return at + length;
}

/** For a whole number from 0 to 2^31 - 1. */
export function putInteger(bytes: Uint8Array, at: int, value: int): int {
  let length = 1;
  while (value >= POWERS[length]) length++;
  return putDigits(bytes, at, value, length);
}

/** With up to 15 digits where those give `value` back, and 17 otherwise. Returns -1 for one that needs an exponent, and for a few others. */
export function putNumber(bytes: Uint8Array, at: int, value: number): int {
  const size = Math.abs(value);
  const start = value < 0 ? at + 1 : at;
  bytes[at] = MINUS;
  if (size < 2 ** 31 && Math.floor(size) === size) return putInteger(bytes, start, size | 0);
  if (!(size >= 1e-5 && size < 1e14)) return -1;
  let decade = 0;
  while (size >= POWERS[decade + 1]) decade++;
  while (decade <= 0 && size < 1 / POWERS[-decade]) decade--;

  // The digits, as a first 9 and a last 8.
  const short = Math.floor(size * POWERS[14 - decade] + 0.5);
  const isShort = short / POWERS[14 - decade] === size;
  const long = size * POWERS[16 - decade];
  const first = Math.floor(isShort ? short / 1e6 : long / 1e8);
  const last = isShort
    ? (short - first * 1e6) * 100
    : long - first * 1e8 + Math.floor(productError(size, POWERS[16 - decade]) + 0.5);
  if (last < 0 || last >= 1e8 || first < 1e8 || first >= 1e9) return -1;

  // They go one place to the right of where they belong, and the whole part moves back to make room for the point.
  let end = putDigits(bytes, start, 0, decade < 0 ? 1 - decade : 1);
  end = putDigits(bytes, end, first | 0, 9);
  end = putDigits(bytes, end, last | 0, 8);
  const point = start + 1 + (decade > 0 ? decade : 0);
  for (let i = start; i < point; i++) bytes[i] = bytes[i + 1];
  bytes[point] = POINT;
  while (bytes[end - 1] === ZERO) end--;
  return bytes[end - 1] === POINT ? end - 1 : end;
}
