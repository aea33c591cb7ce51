import type { Ink } from '../domain/picture.js';

const GRID = 16;

/** The sums over a grid's cells, of the ink. A pixel on a grid line is shared. */
function inkPerCell({ width, height, shares }: Ink): Float64Array {
  const overlap = (pixel: number, cell: number, pixels: number): number =>
    Math.min(pixel + 1, ((cell + 1) * pixels) / GRID) - Math.max(pixel, (cell * pixels) / GRID);
  return Float64Array.from({ length: GRID * GRID }, (_, cell) => {
    const [column, row] = [cell % GRID, Math.floor(cell / GRID)];
    let sum = 0;
    for (let y = Math.floor((row * height) / GRID); y < ((row + 1) * height) / GRID; y++) {
      for (let x = Math.floor((column * width) / GRID); x < ((column + 1) * width) / GRID; x++) {
        sum += shares[width * y + x] * overlap(x, column, width) * overlap(y, row, height);
      }
    }
    return sum;
  });
}

/** The correlation of dot counts with ink, over a grid of 16 by 16 cells. Null if either is the same in every cell. */
export function toneCorrelation(ink: Ink, positions: Float64Array): number | null {
  const cellOf = (place: number, pixels: number): number => Math.min(GRID - 1, Math.floor((GRID * place) / pixels));
  const counts = new Float64Array(GRID * GRID);
  for (let at = 0; at < positions.length; at += 2) {
    counts[GRID * cellOf(positions[at + 1], ink.height) + cellOf(positions[at], ink.width)]++;
  }
  let [product, inkSquares, countSquares] = [0, 0, 0];
  inkPerCell(ink).forEach((sum, cell) => {
    const inkExcess = sum / ink.total - 1 / counts.length;
    const countExcess = (2 * counts[cell]) / positions.length - 1 / counts.length;
    product += inkExcess * countExcess;
    inkSquares += inkExcess ** 2;
    countSquares += countExcess ** 2;
  });
  return Math.min(inkSquares, countSquares) > 1e-18 ? product / Math.sqrt(inkSquares * countSquares) : null;
}
