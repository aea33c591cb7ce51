// Exact weighted lengths and areas over pixels (Ahmed et al. 2017, section 4.2).
import { grown } from '../core/arrays.js';
import { BoxDomain } from './box-domain.js';
import type { Density } from './density.js';
import type { Ink } from './picture.js';

/** Pixels are merged into square blocks as long as a point's ink would still fill this many. */
const BLOCKS_PER_POINT = 12;
/** They are also merged to stay within this many blocks, of 40 bytes each. */
const MOST_BLOCKS = 2 ** 24;

const clamp = (value: number, last: number): number => (value > 0 ? (value < last ? value | 0 : last) : 0);

/** The numbers kept for each block: the density and its square root, then sums over the blocks to its left. */
const DENSITY = 0;
const ROOT = 1;
const MASS_BEFORE = 2;
const ROOT_BEFORE = 3;
const MOMENT_BEFORE = 4;
const STRIDE = 5;

/** Integrals over a polygon, in pixels. The buffers are reused. */
class InkIntegrals {
  /** Of the density, and of its square root. */
  mass = NaN;
  rootMass = NaN;
  /** The centre of mass, as an offset like the corners. */
  x = NaN;
  y = NaN;
  /** The mean density along the side that ends at each corner. */
  sides = new Float64Array(16);
}

/** A density that is constant on each block of pixels, except that `at` is 0 on every pixel without ink. */
export class PictureDensity implements Density {
  private readonly columns: number;
  private readonly rows: number;
  private readonly perPixel: number;
  private readonly blocks: Float64Array;
  private readonly integrals = new InkIntegrals();
  /** The segment to be walked, in blocks: x, y, dx, dy. As arguments, these numbers would be boxed. */
  private readonly segment = new Float64Array(4);
  /** The walk's result: for each block that is crossed, its column, its row, and the share of the way at its end. */
  private readonly crossed: Int32Array;
  private readonly ends: Float64Array;

  /** A block is `side` pixels wide and high. */
  constructor(
    private readonly ink: Ink,
    private readonly side = 1,
  ) {
    const { width, height, shares, total } = ink;
    const columns = (this.columns = Math.ceil(width / side));
    this.rows = Math.ceil(height / side);
    this.perPixel = 1 / side;
    this.ends = new Float64Array(columns + this.rows);
    this.crossed = new Int32Array(2 * this.ends.length);
    const blocks = (this.blocks = new Float64Array(STRIDE * columns * this.rows));
    for (let y = 0; y < height; y++) {
      const first = columns * Math.floor(y / side);
      for (let x = 0; x < width; x++) blocks[STRIDE * (first + Math.floor(x / side))] += shares[width * y + x];
    }
    for (let row = 0, at = 0; row < this.rows; row++) {
      for (let column = 0; column < columns; column++, at += STRIDE) {
        const pixels = Math.min(side, width - side * column) * Math.min(side, height - side * row);
        blocks[at + DENSITY] *= (width * height) / (total * pixels);
        blocks[at + ROOT] = Math.sqrt(blocks[at + DENSITY]);
        if (column === 0) continue;
        const left = at - STRIDE;
        blocks[at + MASS_BEFORE] = blocks[left + MASS_BEFORE] + blocks[left + DENSITY];
        blocks[at + ROOT_BEFORE] = blocks[left + ROOT_BEFORE] + blocks[left + ROOT];
        blocks[at + MOMENT_BEFORE] = blocks[left + MOMENT_BEFORE] + (column - 0.5) * blocks[left + DENSITY];
      }
    }
  }

  at(x: number, y: number): number {
    const { width, height, shares } = this.ink;
    const column = clamp(x, width - 1);
    const row = clamp(y, height - 1);
    if (shares[width * row + column] === 0) return 0;
    return this.blocks[STRIDE * (this.columns * ((row / this.side) | 0) + ((column / this.side) | 0))];
  }

  /** Goes to the nearest pixel with ink in the same block, if there is one. */
  rescue(place: Float64Array): void {
    const { side } = this;
    const { width, height, shares } = this.ink;
    const column = clamp(place[0], width - 1);
    const row = clamp(place[1], height - 1);
    const [left, top] = [column - (column % side), row - (row % side)];
    const [withinX, withinY] = [place[0] % 1, place[1] % 1];
    let least = Infinity;
    for (let y = top; y < Math.min(height, top + side); y++) {
      for (let x = left; x < Math.min(width, left + side); x++) {
        const square = (x - column) ** 2 + (y - row) ** 2;
        if (shares[width * y + x] === 0 || square >= least) continue;
        least = square;
        place[0] = x + withinX;
        place[1] = y + withinY;
      }
    }
  }

  length(x: number, y: number, dx: number, dy: number): number {
    const { segment, perPixel, blocks, columns, crossed, ends } = this;
    segment[0] = x * perPixel;
    segment[1] = y * perPixel;
    segment[2] = dx * perPixel;
    segment[3] = dy * perPixel;
    let mean = 0;
    for (let k = 0, steps = this.walk(), from = 0; k < steps; from = ends[k++]) {
      mean += (ends[k] - from) * blocks[STRIDE * (columns * crossed[2 * k + 1] + crossed[2 * k]) + ROOT];
    }
    return mean * Math.sqrt(dx * dx + dy * dy);
  }

  mass(x: number, y: number, offsets: Float64Array, count: number): number {
    return this.integrate(x, y, offsets, count).mass;
  }

  /**
   * The integrals over a polygon that is given as for `mass`, valid until the next call. By Green's theorem, they are
   * the running sums along each row, integrated over y around the outline.
   */
  integrate(x: number, y: number, offsets: Float64Array, count: number): InkIntegrals {
    const { segment, perPixel, blocks, columns, crossed, ends, integrals, side } = this;
    const sides = (integrals.sides = grown(integrals.sides, count));
    let left = Infinity;
    for (let k = 0; k < count; k++) if (offsets[3 * k] < left) left = offsets[3 * k];
    // With sums that start at the polygon, blank paper weighs exactly 0.
    const firstColumn = clamp((x + left) * perPixel, columns - 1);
    let mass = 0;
    let rootMass = 0;
    let momentX = 0;
    let momentY = 0;
    for (let a = count - 1, b = 0; b < count; a = b++) {
      const startX = (segment[0] = (x + offsets[3 * a]) * perPixel);
      const startY = (segment[1] = (y + offsets[3 * a + 1]) * perPixel);
      const dx = (segment[2] = (offsets[3 * b] - offsets[3 * a]) * perPixel);
      const dy = (segment[3] = (offsets[3 * b + 1] - offsets[3 * a + 1]) * perPixel);
      let mean = 0;
      for (let k = 0, steps = this.walk(), from = 0; k < steps; from = ends[k++]) {
        const column = crossed[2 * k];
        const first = STRIDE * (columns * crossed[2 * k + 1] + firstColumn);
        const at = first + STRIDE * (column - firstColumn);
        const density = blocks[at + DENSITY];
        const share = ends[k] - from;
        const middle = from + 0.5 * share;
        const within = startX + middle * dx - column;
        const rise = share * dy;
        const run = share * dx;
        const rowMass = blocks[at + MASS_BEFORE] - blocks[first + MASS_BEFORE] + density * within;
        const ownMoment = density * (within * (column + 0.5 * within) + (run * run) / 24);
        mean += share * density;
        mass += rise * rowMass;
        rootMass += rise * (blocks[at + ROOT_BEFORE] - blocks[first + ROOT_BEFORE] + blocks[at + ROOT] * within);
        momentX += rise * (blocks[at + MOMENT_BEFORE] - blocks[first + MOMENT_BEFORE] + ownMoment);
        momentY += rise * (rowMass * (startY + middle * dy) + (density * run * rise) / 12);
      }
      sides[b] = mean;
    }
    integrals.mass = Math.max(0, mass) * side * side;
    integrals.rootMass = Math.max(0, rootMass) * side * side;
    integrals.x = mass > 0 ? (side * momentX) / mass - x : 0;
    integrals.y = mass > 0 ? (side * momentY) / mass - y : 0;
    return integrals;
  }

  /** Walks `segment` block by block, and returns the number of steps. The outermost blocks go on for ever. */
  private walk(): number {
    const { columns, rows, segment, crossed, ends } = this;
    const x = segment[0];
    const y = segment[1];
    let column = clamp(x, columns - 1);
    let row = clamp(y, rows - 1);
    const lastColumn = clamp(x + segment[2], columns - 1);
    const lastRow = clamp(y + segment[3], rows - 1);
    const right = segment[2] > 0 ? 1 : 0;
    const down = segment[3] > 0 ? 1 : 0;
    const perX = 1 / segment[2];
    const perY = 1 / segment[3];
    const last = Math.abs(lastColumn - column) + Math.abs(lastRow - row);
    for (let k = 0; k < last; k++) {
      crossed[2 * k] = column;
      crossed[2 * k + 1] = row;
      const leavesColumn = column === lastColumn ? Infinity : (column + right - x) * perX;
      const leavesRow = row === lastRow ? Infinity : (row + down - y) * perY;
      if (leavesColumn < leavesRow) {
        ends[k] = leavesColumn;
        column += 2 * right - 1;
      } else {
        ends[k] = leavesRow;
        row += 2 * down - 1;
      }
    }
    crossed[2 * last] = lastColumn;
    crossed[2 * last + 1] = lastRow;
    ends[last] = 1;
    return last + 1;
  }
}

/** The rectangle of a picture, with its ink as the density, resolved finely enough for `count` points. */
export function pictureDomain(ink: Ink, count: number): BoxDomain {
  const least = Math.ceil(Math.sqrt(ink.shares.length / MOST_BLOCKS));
  const side = Math.max(least, Math.floor(Math.sqrt(ink.total / (BLOCKS_PER_POINT * count))));
  return new BoxDomain([ink.width, ink.height], false, new PictureDensity(ink, side));
}
