// Half-edge h runs from corner h of the index array to the next corner of the same face, which is face h / 3.
import type { int } from '../core/int.js';

/** The face that half-edge `h` belongs to. */
export const faceOf = (h: int): int => (h / 3) | 0;

/** 3 if `h` is the last of its face, and else 0. Times the inverse of 3 modulo 2^32, only those are so large; and there is no branch. */
const wrap = (h: int): int => 3 * +(Math.imul(h, 0xaaaaaaab) > 0x55555555);

/** The half-edge that starts where `h` ends, in the same face. */
export const nextEdge = (h: int): int => h + 1 - wrap(h);
/** The half-edge that ends where `h` starts, in the same face. */
export const previousEdge = (h: int): int => h - 1 + wrap(h + 2);
