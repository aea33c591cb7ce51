// The periodogram of points in a rectangle, by a non-uniform FFT with Gaussian gridding (Greengard and Lee 2004).
import FFT from 'fft.js';
import { tick, type Watch } from '../../core/progress.js';
import type { RadialProfile } from '../analysis.js';
import type { Pattern } from '../pattern.js';

/** The highest frequency along each axis, over the square root of the density. */
const EXTENT = 3;
/** The side of the largest grid. It holds the frequencies up to a quarter of that. */
const MOST_GRID = 1024;
/** Larger sets are cut into square tiles, and the periodograms of as many are averaged as fill this many grid cells. */
const TILE_WORK = 4 * 512 ** 2;
const TILE_SIDE = 42.5;
/** Each point is spread over this many cells to each side, which leaves an error of about 1e-6. */
const SPREAD = 6;
/** The Gaussian is exp(-SHARPNESS x²), with x in cells. */
const SHARPNESS = (0.75 * Math.PI) / SPREAD;

/** The points of a tile, as x, y (in sides of the tile) and their number. */
type Tile = number[];

function cutTiles({ positions, copies }: Pattern, size: readonly number[], side: number): Tile[] {
  const [columns, rows] = size.map((length) => Math.floor(length / side + 1e-9));
  const tiles = new Map<number, Tile>();
  copies.forEach((weight, i) => {
    const x = positions[3 * i] / side;
    const y = positions[3 * i + 1] / side;
    if (x > columns || y > rows) return;
    const column = Math.min(columns - 1, Math.floor(x));
    const row = Math.min(rows - 1, Math.floor(y));
    if (!tiles.has(columns * row + column)) tiles.set(columns * row + column, []);
    tiles.get(columns * row + column)?.push(x - column, y - row, weight);
  });
  return [...tiles.values()];
}

function spread(tile: Tile, cells: number): Float64Array {
  const grid = new Float64Array(cells * cells);
  const weights = new Float64Array(2 * SPREAD);
  for (let at = 0; at < tile.length; at += 3) {
    const x = tile[at] * cells;
    const y = tile[at + 1] * cells;
    const left = Math.floor(x) - SPREAD + 1;
    const bottom = Math.floor(y) - SPREAD + 1;
    for (let k = 0; k < 2 * SPREAD; k++) weights[k] = tile[at + 2] * Math.exp(-SHARPNESS * (left + k - x) ** 2);
    for (let row = bottom; row < bottom + 2 * SPREAD; row++) {
      const weight = Math.exp(-SHARPNESS * (row - y) ** 2);
      const start = cells * (row & (cells - 1));
      for (let k = 0; k < 2 * SPREAD; k++) grid[start + ((left + k) & (cells - 1))] += weight * weights[k];
    }
  }
  return grid;
}

/** Adds the squared sums of the tile's waves, at the whole frequencies up to `half` along each axis, to `power`. */
function addPower(tile: Tile, cells: number, half: number, power: Float64Array): void {
  const grid = spread(tile, cells);
  const fft = new FFT(cells);
  const line = new Float64Array(2 * cells);
  const columns = new Float64Array(2 * cells * (half + 1));
  for (let row = 0; row < cells; row++) {
    fft.realTransform(line, grid.subarray(cells * row, cells * (row + 1)));
    for (let u = 0; u <= half; u++) {
      columns[2 * (cells * u + row)] = line[2 * u];
      columns[2 * (cells * u + row) + 1] = line[2 * u + 1];
    }
  }
  const gains = Float64Array.from(
    { length: half + 1 },
    (_, f) => (SHARPNESS / Math.PI) * Math.exp((2 * ((Math.PI * f) / cells) ** 2) / SHARPNESS),
  );
  const side = 2 * half + 1;
  for (let u = 0; u <= half; u++) {
    fft.transform(line, columns.subarray(2 * cells * u, 2 * cells * (u + 1)));
    for (let v = -half; v <= half; v++) {
      const at = 2 * (v & (cells - 1));
      const value = gains[u] * gains[Math.abs(v)] * (line[at] ** 2 + line[at + 1] ** 2);
      power[side * (half + v) + half + u] += value;
      if (u > 0) power[side * (half - v) + half - u] += value;
    }
  }
}

/** The mean on each ring of whole radius, and the variance over what chance gives a mean of `tiles` periodograms. */
function ringsOf(values: Float32Array, half: number, tiles: number): Pick<RadialProfile, 'mean' | 'anisotropy'> {
  const side = 2 * half + 1;
  const [counts, sums, squares] = [0, 1, 2].map(() => new Float64Array(half));
  // The other half of the plane is a mirror image.
  for (let at = (values.length + 1) / 2; at < values.length; at++) {
    const ring = Math.round(Math.sqrt(((at % side) - half) ** 2 + (Math.floor(at / side) - half) ** 2)) - 1;
    if (ring >= half) continue;
    counts[ring]++;
    sums[ring] += values[at];
    squares[ring] += values[at] ** 2;
  }
  const mean = sums.map((sum, ring) => sum / counts[ring]);
  const anisotropy = mean.map((level, ring) => {
    const variance = (squares[ring] - level * sums[ring]) / (counts[ring] - 1);
    return level > 1e-7 && variance > 0 ? 10 * Math.log10((tiles * variance) / level ** 2) : NaN;
  });
  return { mean, anisotropy };
}

/** The periodogram, with 0 in place of the spike at the origin. It is exact for a square of up to 7,281 points. */
export function periodogram(pattern: Pattern, size: readonly number[], watch: Watch): RadialProfile {
  const unit = Math.sqrt((size[0] * size[1]) / pattern.count);
  const shortest = Math.min(...size);
  const side = (4 * EXTENT * shortest) / unit <= MOST_GRID ? shortest : TILE_SIDE * unit;
  const half = Math.max(1, Math.floor((EXTENT * side) / unit + 1e-9));
  const cells = Math.max(16, 2 ** Math.ceil(Math.log2(4 * half)));
  const all = cutTiles(pattern, size, side);
  const tiles = all.filter((_, k) => k % Math.ceil((all.length * cells * cells) / TILE_WORK) === 0);
  const power = new Float64Array((2 * half + 1) ** 2);
  let count = 0;
  tiles.forEach((tile, k) => {
    tick(watch, 'periodogram', k / tiles.length);
    addPower(tile, cells, half, power);
    for (let at = 2; at < tile.length; at += 3) count += tile[at];
  });
  power[(power.length - 1) / 2] = 0;
  const values = new Float32Array(power.map((value) => value / count));
  return {
    plane: { side: 2 * half + 1, extent: (half * unit) / side, values },
    radii: Float64Array.from({ length: half }, (_, ring) => ((ring + 1) * unit) / side),
    ...ringsOf(values, half, tiles.length),
  };
}
