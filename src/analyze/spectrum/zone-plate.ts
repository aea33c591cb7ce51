// The zone-plate test (Ahmed et al. 2017, section 5.2): how a point set turns fine detail into noise or false rings.
import { toByte } from '../../io/convert/color.js';
import type { Picture } from '../../mesh/mesh.js';

/** The zone plate as rebuilt from a point set, and its error. */
export interface ZonePlate {
  /** Grey, with the rings' centre at the top left. Along the longer side they rise to one for each pixel. */
  picture: Picture;
  /** The root mean square difference from the same picture made with endless samples, on a scale from 0 to 1. */
  error: number;
}

/** A periodic set is repeated until the picture's longer side has at least this many pixels. */
const TILED_SIDE = 256;
/** The filter reaches this many pixels, and is integrated in this many steps to a pixel. */
const REACH = 2;
const STEPS = 16;

/** The cubic filter of Mitchell and Netravali (1988), with B = C = 1/3. */
function mitchell(offset: number): number {
  const t = Math.abs(offset);
  if (t < 1) return ((21 * t - 36) * t * t + 16) / 18;
  return t < REACH ? (((-7 * t + 36) * t - 60) * t + 32) / 18 : 0;
}

/** For each pixel along an axis, the filtered value of `wave`. The filter is cut off at the picture's sides. */
function filtered(pixels: number, wave: (place: number) => number): Float64Array {
  return Float64Array.from({ length: pixels }, (_, pixel) => {
    let sum = 0;
    let weights = 0;
    const end = Math.min(pixels, pixel + 0.5 + REACH);
    for (let place = Math.max(0, pixel + 0.5 - REACH) + 0.5 / STEPS; place < end; place += 1 / STEPS) {
      const weight = mitchell(place - pixel - 0.5);
      sum += weight * wave(place);
      weights += weight;
    }
    return sum / weights;
  });
}

/** A picture built up from filtered samples. */
class Film {
  private readonly sums: Float64Array;
  private readonly weights: Float64Array;

  constructor(
    private readonly width: number,
    private readonly height: number,
  ) {
    this.sums = new Float64Array(width * height);
    this.weights = new Float64Array(width * height);
  }

  expose(x: number, y: number, value: number): void {
    const { width, height, sums, weights } = this;
    for (let row = Math.max(0, Math.round(y - REACH)); row < Math.min(height, y + REACH - 0.5); row++) {
      const rowWeight = mitchell(row + 0.5 - y);
      for (let column = Math.max(0, Math.round(x - REACH)); column < Math.min(width, x + REACH - 0.5); column++) {
        const weight = rowWeight * mitchell(column + 0.5 - x);
        sums[width * row + column] += weight * value;
        weights[width * row + column] += weight;
      }
    }
  }

  /** The weighted mean at a pixel, from -1 to 1; 0 where no sample has weight. */
  valueAt(pixel: number): number {
    return this.weights[pixel] > 0 ? Math.min(1, Math.max(-1, this.sums[pixel] / this.weights[pixel])) : 0;
  }
}

/**
 * Samples sin(x² + y²) at `positions` (x and y in turn, at least one point, in a rectangle from the origin to `size`),
 * and rebuilds it with a Mitchell filter at one sample for each pixel.
 */
export function zonePlate(
  positions: Float64Array,
  { size, periodic = false }: { size: readonly number[]; periodic?: boolean },
): ZonePlate {
  const pixelsPerUnit = Math.sqrt(positions.length / 2 / (size[0] * size[1]));
  const tiles = periodic ? Math.ceil(TILED_SIDE / (pixelsPerUnit * Math.max(...size))) : 1;
  const [width, height] = size.map((side) => Math.max(1, Math.round(tiles * side * pixelsPerUnit)));
  const phase = (place: number): number => (Math.PI * place * place) / Math.max(width, height);
  const film = new Film(width, height);
  for (let tile = 0; tile < tiles * tiles; tile++) {
    for (let at = 0; at < positions.length; at += 2) {
      const x = ((positions[at] / size[0] + (tile % tiles)) * width) / tiles;
      const y = ((positions[at + 1] / size[1] + Math.floor(tile / tiles)) * height) / tiles;
      film.expose(x, y, Math.sin(phase(x) + phase(y)));
    }
  }
  // sin(a + b) = sin a cos b + cos a sin b, so the true picture follows from filtering along each axis alone.
  const [sinX, cosX, sinY, cosY] = [width, height].flatMap((pixels) =>
    [Math.sin, Math.cos].map((wave) => filtered(pixels, (place) => wave(phase(place)))),
  );
  const data = new Uint8Array(width * height);
  let squares = 0;
  for (let y = 0, pixel = 0; y < height; y++) {
    for (let x = 0; x < width; x++, pixel++) {
      const value = film.valueAt(pixel);
      data[pixel] = toByte(0.5 + 0.5 * value);
      squares += (value - sinX[x] * cosY[y] - cosX[x] * sinY[y]) ** 2;
    }
  }
  return { picture: { width, height, channels: 1, data }, error: 0.5 * Math.sqrt(squares / data.length) };
}
