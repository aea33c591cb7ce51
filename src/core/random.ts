import type { int } from './int.js';

/** Seeded random numbers: xoshiro128** (Blackman and Vigna), with its state spread from the seed by a hash. */
export class Random {
  private readonly state = new Int32Array(4);

  constructor(seed: number) {
    let x = ((seed >>> 0) | 0) ^ Math.imul(Math.floor(seed / 2 ** 32) | 0, 0x632be5ab);
    for (let i = 0; i < 4; i++) {
      x = (x + 0x9e3779b9) | 0;
      let z = Math.imul(x ^ (x >>> 16), 0x85ebca6b);
      z = Math.imul(z ^ (z >>> 13), 0xc2b2ae35);
      this.state[i] = z ^ (z >>> 16);
    }
  }

  /** Uniform in [0, 1), in steps of 2^-32. */
  next(): number {
    const s = this.state;
    const scaled = Math.imul(s[1], 5);
    const result = Math.imul((scaled << 7) | (scaled >>> 25), 9);
    const shifted = s[1] << 9;
    s[2] ^= s[0];
    s[3] ^= s[1];
    s[1] ^= s[2];
    s[0] ^= s[3];
    s[2] ^= shifted;
    s[3] = (s[3] << 11) | (s[3] >>> 21);
    return (result >>> 0) / 2 ** 32;
  }

  /** A whole number from 0 to `bound - 1`, for a bound of up to 2^31. */
  below(bound: number): int {
    return (this.next() * bound) | 0;
  }

  /** Shuffles the items from `start` up to `end` in place. */
  shuffle(items: Int32Array | Uint32Array, start = 0, end: int = items.length): void {
    for (let i = end - 1; i > start; i--) {
      const j = start + this.below(i - start + 1);
      const item = items[i];
      items[i] = items[j];
      items[j] = item;
    }
  }
}
