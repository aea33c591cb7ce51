import type { int } from './int.js';

const number = new Float64Array(1);
const words = new Int32Array(number.buffer);

/** The two halves of a number's bits, folded into one. Compiled code has an instruction for this. */
export function foldBits(x: number): int {
  number[0] = x;
  return words[0] ^ words[1];
}

/** Stirs `word` into `hash`. */
export function mixHash(hash: int, word: int): int {
  const mixed = Math.imul(hash ^ word, 0x9e3779b1);
  return Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) ^ (mixed >>> 13);
}
