import { List } from '../../core/arrays.js';
import type { Random } from '../../core/random.js';
import type { Places, Sites } from '../../domain/sites.js';

const PIXELS_PER_RADIUS = 10;
/** What is left is handed on in squares of this many pixels a side: half a word. */
const BLOCK = 16;

function bitCount(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const fours = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((fours + (fours >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

const lowestBit = (word: number): number => 31 - Math.clz32(word & -word);

/**
 * One bit for each pixel of an even rectangle: set until a single disk covers the whole pixel. It places most points
 * at half the cost of exact gaps, and shows where those must still be sought. Both sides must pass four radii.
 */
export class FreePixels {
  private readonly words: Int32Array;
  private readonly rowWords: number;
  private readonly rows: number;
  private readonly width: number;
  private readonly height: number;
  private painted = 0;

  constructor(
    private readonly sites: Sites,
    private readonly radius: number,
  ) {
    const { size } = sites.domain.bounds;
    this.rowWords = Math.ceil((PIXELS_PER_RADIUS * size[0]) / radius / 32);
    this.rows = BLOCK * Math.ceil((PIXELS_PER_RADIUS * size[1]) / radius / BLOCK);
    this.width = size[0] / (32 * this.rowWords);
    this.height = size[1] / this.rows;
    this.words = new Int32Array(this.rows * this.rowWords).fill(-1);
  }

  /** A Poisson process over the free pixels, with `rate` darts to the squared radius. */
  darts(rate: number, random: Random): Places {
    this.paint();
    const { words, rowWords, width, height } = this;
    const positions = new List(new Float64Array(0));
    const meanStep = (this.radius * this.radius) / (rate * width * height);
    let ahead = -meanStep * Math.log(1 - random.next());
    for (let k = 0; k < words.length; k++) {
      // Down each block in turn, so that successive darts are close.
      const block = (k / BLOCK) | 0;
      const column = block % rowWords;
      const at = (block - column) * BLOCK + (k % BLOCK) * rowWords + column;
      if (words[at] === 0) continue;
      const count = bitCount(words[at]);
      for (; ahead < count; ahead -= meanStep * Math.log(1 - random.next())) {
        let word = words[at];
        for (let skipped = ahead | 0; skipped > 0; skipped--) word &= word - 1;
        positions.push((32 * column + lowestBit(word) + random.next()) * width);
        positions.push((Math.floor(at / rowWords) + random.next()) * height);
        positions.push(0);
      }
      ahead -= count;
    }
    return { positions: positions.items.subarray(0, positions.length), faces: new Int32Array(positions.length / 3) };
  }

  /** Patches of the box that hold all free pixels and do not overlap. */
  patches(): Float64Array {
    this.paint();
    const { words, rowWords, rows, width, height } = this;
    const list = new List(new Float64Array(0));
    const patch = new Float64Array(this.sites.domain.patches.stride);
    const corners = new Float64Array(9);
    for (let top = 0; top < rows; top += BLOCK) {
      for (let block = 0; block < 2 * rowWords; block++) {
        let columns = 0;
        let lines = 0;
        for (let line = 0; line < BLOCK; line++) {
          const bits = (words[(top + line) * rowWords + (block >> 1)] >>> (BLOCK * (block & 1))) & 0xffff;
          columns |= bits;
          lines |= Number(bits > 0) << line;
        }
        if (columns === 0) continue;
        corners[0] = corners[3] = (BLOCK * block + lowestBit(columns)) * width;
        corners[1] = corners[4] = (top + lowestBit(lines)) * height;
        corners[6] = (BLOCK * block + 32 - Math.clz32(columns)) * width;
        corners[7] = (top + 32 - Math.clz32(lines)) * height;
        this.sites.domain.patches.enclose(corners, 1, 0, patch);
        for (let k = 0; k < patch.length; k++) list.push(patch[k]);
      }
    }
    return list.items.subarray(0, list.length);
  }

  /** Clears the pixels under the sites that are new. */
  private paint(): void {
    const { radius, rows, width, height } = this;
    const { positions, count, domain } = this.sites;
    const { periodic } = domain.bounds;
    const columns = 32 * this.rowWords;
    for (let i = this.painted; i < count; i++) {
      const x = positions[3 * i] / width;
      const y = positions[3 * i + 1];
      const end = Math.floor((y + radius) / height) | 0;
      for (let row = Math.ceil((y - radius) / height) | 0; row < end; row++) {
        const line = row < 0 ? row + rows : row < rows ? row : row - rows;
        if (line !== row && !periodic) continue;
        const dy = Math.abs((row + 0.5) * height - y) + 0.5 * height;
        const half = Math.sqrt(Math.max(0, radius * radius - dy * dy)) / width;
        const from = Math.ceil(x - half) | 0;
        const to = Math.floor(x + half) | 0;
        this.clear(line, Math.max(0, from), Math.min(columns, to));
        if (periodic && from < 0) this.clear(line, from + columns, columns);
        if (periodic && to > columns) this.clear(line, 0, to - columns);
      }
    }
    this.painted = count;
  }

  private clear(row: number, from: number, to: number): void {
    for (let at = from; at < to; at = (at | 31) + 1) {
      const length = Math.min(to - at, 32 - (at & 31));
      this.words[row * this.rowWords + (at >> 5)] &= ~((-1 >>> (32 - length)) << (at & 31));
    }
  }
}
