// Exact weighted lengths and areas over pixels (Ahmed et al. 2017, section 4.2).
import { BoxDomain } from './box-domain.js';
import type { Density } from './density.js';
import type { Ink } from './picture.js';

/** Pixels are merged into square blocks as long as a point's ink would still fill this many. */
const BLOCKS_PER_POINT = 12;

const clamp = (value: number, last: number): number => (value > 0 ? (value < last ? value | 0 : last) : 0);

/** A density that is constant on each block of pixels, except that `at` is 0 on every pixel without ink. */
export class PictureDensity implements Density {
  private readonly columns: number;
  private readonly rows: number;
  private readonly perPixel: number;
  /** For each block: the density, its square root, and the sum of the densities to its left. */
  private readonly blocks: Float64Array;
  /** The segment to be integrated over, in blocks: x, y, dx, dy; then the result. Fields would box these numbers. */
  private readonly segment = new Float64Array(5);

  /** A block is `side` pixels wide and high. */
  constructor(
    private readonly ink: Ink,
    private readonly side = 1,
  ) {
    const { width, height, shares, total } = ink;
    const columns = (this.columns = Math.ceil(width / side));
    this.rows = Math.ceil(height / side);
    this.perPixel = 1 / side;
    const blocks = (this.blocks = new Float64Array(3 * columns * this.rows));
    for (let y = 0; y < height; y++) {
      const first = columns * Math.floor(y / side);
      for (let x = 0; x < width; x++) blocks[3 * (first + Math.floor(x / side))] += shares[width * y + x];
    }
    for (let row = 0, at = 0; row < this.rows; row++) {
      for (let column = 0, sum = 0; column < columns; column++, at += 3) {
        const pixels = Math.min(side, width - side * column) * Math.min(side, height - side * row);
        blocks[at] *= (width * height) / (total * pixels);
        blocks[at + 1] = Math.sqrt(blocks[at]);
        blocks[at + 2] = sum;
        sum += blocks[at];
      }
    }
  }

  at(x: number, y: number): number {
    const { width, height, shares } = this.ink;
    const column = clamp(x, width - 1);
    const row = clamp(y, height - 1);
    if (shares[width * row + column] === 0) return 0;
    return this.blocks[3 * (this.columns * ((row / this.side) | 0) + ((column / this.side) | 0))];
  }

  length(x: number, y: number, dx: number, dy: number): number {
    const { segment, perPixel } = this;
    segment[0] = x * perPixel;
    segment[1] = y * perPixel;
    segment[2] = dx * perPixel;
    segment[3] = dy * perPixel;
    this.average(-1);
    return segment[4] * Math.sqrt(dx * dx + dy * dy);
  }

  /** By Green's theorem: the running sum along each row, integrated over y around the outline. */
  mass(x: number, y: number, offsets: Float64Array, count: number): number {
    const { segment, perPixel } = this;
    let left = Infinity;
    for (let k = 0; k < count; k++) left = Math.min(left, offsets[3 * k]);
    // With sums that start at the polygon, blank paper weighs exactly 0.
    const firstColumn = clamp((x + left) * perPixel, this.columns - 1);
    let mass = 0;
    for (let a = count - 1, b = 0; b < count; a = b++) {
      segment[0] = (x + offsets[3 * a]) * perPixel;
      segment[1] = (y + offsets[3 * a + 1]) * perPixel;
      segment[2] = (offsets[3 * b] - offsets[3 * a]) * perPixel;
      segment[3] = (offsets[3 * b + 1] - offsets[3 * a + 1]) * perPixel;
      if (segment[3] === 0) continue;
      this.average(firstColumn);
      mass += segment[3] * segment[4];
    }
    return Math.max(0, mass) * this.side * this.side;
  }

  /**
   * Walks `segment` block by block, for the mean of the density's integral along the row from `firstColumn`; or with
   * -1, for the mean of the density's square root. The outermost blocks go on for ever.
   */
  private average(firstColumn: number): void {
    const { blocks, columns, rows, segment } = this;
    const x = segment[0];
    const y = segment[1];
    const dx = segment[2];
    const dy = segment[3];
    let column = clamp(x, columns - 1);
    let row = clamp(y, rows - 1);
    const lastColumn = clamp(x + dx, columns - 1);
    const lastRow = clamp(y + dy, rows - 1);
    const right = dx > 0 ? 1 : 0;
    const down = dy > 0 ? 1 : 0;
    const perX = 1 / dx;
    const perY = 1 / dy;
    let mean = 0;
    for (let from = 0; from < 1;) {
      const leavesColumn = column === lastColumn ? 1 : (column + right - x) * perX;
      const leavesRow = row === lastRow ? 1 : (row + down - y) * perY;
      const to = leavesColumn < leavesRow ? leavesColumn : leavesRow;
      const at = 3 * (columns * row + column);
      if (firstColumn < 0) mean += (to - from) * blocks[at + 1];
      else {
        const before = blocks[at + 2] - blocks[3 * (columns * row + firstColumn) + 2];
        mean += (to - from) * (before + blocks[at] * (x + 0.5 * (from + to) * dx - column));
      }
      if (leavesColumn < leavesRow) column += 2 * right - 1;
      else row += 2 * down - 1;
      from = to;
    }
    segment[4] = mean;
  }
}

/** The rectangle of a picture, with its ink as the density, resolved finely enough for `count` points. */
export function pictureDomain(ink: Ink, count: number): BoxDomain {
  const side = Math.max(1, Math.floor(Math.sqrt(ink.total / (BLOCKS_PER_POINT * count))));
  return new BoxDomain([ink.width, ink.height], false, new PictureDensity(ink, side));
}
