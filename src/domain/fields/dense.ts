// A density that is given as a field, read at a resolution that suits the count.
import { DataError } from '../../core/errors.js';
import { BoxDomain } from '../box-domain.js';
import type { Density } from '../density.js';
import { packingSpacing, type Domain } from '../domain.js';
import { PictureDensity } from '../picture-density.js';
import type { Gauge } from './fields.js';

/** A rectangle's density is read at this many pixels for each point, within these bounds. */
const PIXELS = { perPoint: 16, least: 2 ** 16, most: 2 ** 22 };
/** The corners of a pixel, taken just inside it, so that a mask whose edge runs between pixels loses none. */
const CORNERS = [1e-9, 1 - 1e-9].flatMap((right, _, ends) => ends.map((up) => [right, up]));
/** A surface's density is read at vertices about a spacing apart, as far as this many new faces allow. */
export const MOST_NEW_FACES = 1_000_000;

/** The longest edge of a surface on whose vertices a density is read. Few points get as fine a reading as 4,000 do. */
export const readingLength = (plain: Domain, count: number): number =>
  1.5 * packingSpacing(plain, Math.max(count, 4000));

/** Throws a `DataError` unless a density's integral is above 0 and finite. */
export function checkTotal(total: number): void {
  if (total === 0) throw new DataError('the density is 0 everywhere');
  if (total === Infinity) throw new DataError('the density is too large to work with');
}

/** A density of pixels, on a rectangle that has `perX` and `perY` of them to a unit of length. */
function scaled(pixels: Density, perX: number, perY: number): Density {
  let corners = new Float64Array(12);
  return {
    at: (x, y) => pixels.at(x * perX, y * perY),
    length: (x, y, dx, dy) => pixels.length(x * perX, y * perY, dx * perX, dy * perY) / Math.sqrt(perX * perY),
    mass(x, y, offsets, count) {
      if (corners.length < 3 * count) corners = new Float64Array(3 * count);
      for (let at = 0; at < 3 * count; at += 3) {
        corners[at] = offsets[at] * perX;
        corners[at + 1] = offsets[at + 1] * perY;
      }
      return pixels.mass(x * perX, y * perY, corners, count) / (perX * perY);
    },
  };
}

/**
 * The rectangle with a density, and the share of it that has any. With `mask`, a pixel is left out if any of its
 * corners has no density.
 */
export function denseRectangle(
  { bounds: { size, periodic }, measure }: Domain,
  densityAt: Gauge,
  count: number,
  mask = false,
): { domain: Domain; share: number } {
  const pixels = Math.min(PIXELS.most, Math.max(PIXELS.least, PIXELS.perPoint * count));
  const [width, height] = size.map((side) => Math.ceil(side * Math.sqrt(pixels / measure)));
  const place = new Float64Array(3);
  const read = (pixel: number, right: number, up: number): number => {
    place[0] = (((pixel % width) + right) * size[0]) / width;
    place[1] = ((Math.floor(pixel / width) + up) * size[1]) / height;
    return densityAt(place, 0);
  };
  const isCut = (pixel: number): boolean => CORNERS.some(([right, up]) => read(pixel, right, up) === 0);
  const values = new Float64Array(width * height).map((_, pixel) => (mask && isCut(pixel) ? 0 : read(pixel, 0.5, 0.5)));
  const sum = values.reduce((a, b) => a + b);
  checkTotal(sum);
  const shares = new Float32Array(values.map((value) => value / sum));
  const density = new PictureDensity({ width, height, shares, total: 1 });
  return {
    domain: new BoxDomain(size, periodic, scaled(density, width / size[0], height / size[1])),
    share: values.filter((value) => value > 0).length / values.length,
  };
}
