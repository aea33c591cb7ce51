// Grids of numbers, in rows from the top.
import { readPixels } from '../domain/fields/fields.js';

/** One number for each cell of a grid, row by row. */
export interface Plane {
  width: number;
  height: number;
  values: Float32Array;
}

/** The plane between its cells' centres, at a place in cells. */
export const valueAt = ({ values, width, height }: Plane, x: number, y: number): number =>
  readPixels(values, width, height, x, y);

/** The plane with other sides. Each new cell is the mean of the old ones under it. */
export function resized(plane: Plane, width: number, height: number): Plane {
  const [stepX, stepY] = [plane.width / width, plane.height / height];
  const [probesX, probesY] = [Math.ceil(stepX), Math.ceil(stepY)];
  const values = new Float32Array(width * height);
  for (let y = 0; y < height * probesY; y++) {
    const row = width * Math.floor(y / probesY);
    for (let x = 0; x < width * probesX; x++) {
      const value = valueAt(plane, ((x + 0.5) * stepX) / probesX, ((y + 0.5) * stepY) / probesY);
      values[row + Math.floor(x / probesX)] += value / (probesX * probesY);
    }
  }
  return { width, height, values };
}

/** Blurs along the rows and swaps rows with columns. */
function blurAndTurn({ width, height, values }: Plane, taps: Float64Array): Plane {
  const reach = taps.length >> 1;
  const turned = new Float32Array(values.length);
  const row = new Float64Array(width + 2 * reach);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < row.length; x++) row[x] = values[width * y + Math.min(width - 1, Math.max(0, x - reach))];
    for (let x = 0; x < width; x++) {
      let sum = 0;
      for (let k = 0; k < taps.length; k++) sum += taps[k] * row[x + k];
      turned[height * x + y] = sum;
    }
  }
  return { width: height, height: width, values: turned };
}

/** A Gaussian blur, with a standard deviation in cells. The outermost cells go on for ever. */
export function blurred(plane: Plane, deviation: number): Plane {
  const reach = Math.ceil(2.5 * deviation);
  const bell = Float64Array.from({ length: 2 * reach + 1 }, (_, k) => Math.exp(-0.5 * ((k - reach) / deviation) ** 2));
  const total = bell.reduce((a, b) => a + b);
  const taps = bell.map((value) => value / total);
  return blurAndTurn(blurAndTurn(plane, taps), taps);
}
