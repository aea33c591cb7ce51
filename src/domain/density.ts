import { DataError } from '../core/errors.js';

/**
 * A density on a rectangle, such as a picture's darkness, scaled to a mean of 1. It may be 0 in places. In a periodic
 * rectangle, segments and polygons reach beyond the sides.
 */
export interface Density {
  at(x: number, y: number): number;
  /** The integral of the density's square root along a segment (Ahmed et al. 2017, equation 5). */
  length(x: number, y: number, dx: number, dy: number): number;
  /**
   * The integral of the density over a convex polygon (equation 6). Its `count` corners, counter-clockwise, are
   * (x, y) plus the first entries of `offsets`, which holds x, y and z in turn.
   */
  mass(x: number, y: number, offsets: Float64Array, count: number): number;
  /** Where the integrals are coarser than `at`: moves a place that has mass, but a density of 0, to one nearby with more. */
  rescue?(place: Float64Array): void;
}

/** The mean density is taken over a grid of this many probes each way. */
const PROBES = 256;

/**
 * The density that gives spacings in proportion to `sizeAt`, integrated by quadrature. An infinite size leaves a place
 * empty. Throws a `DataError` where the size is not above 0, and if it is infinite everywhere.
 */
export function sizingDensity(
  sizeAt: (x: number, y: number, z: number) => number,
  [width, height]: readonly number[],
  periodic: boolean,
): Density {
  const inside = (value: number, length: number): number =>
    periodic ? value - length * Math.floor(value / length) : Math.min(length, Math.max(0, value));
  const unscaled = (x: number, y: number): number => {
    const size = sizeAt(inside(x, width), inside(y, height), 0);
    if (!(size > 0)) throw new DataError(`the sizing function gives ${size} at (${x}, ${y}); sizes must be above 0`);
    return 1 / (size * size);
  };
  let sum = 0;
  for (let k = 0; k < PROBES ** 2; k++) {
    sum += unscaled((((k % PROBES) + 0.5) * width) / PROBES, ((Math.floor(k / PROBES) + 0.5) * height) / PROBES);
  }
  if (sum === 0) throw new DataError('the sizing function is infinite everywhere');
  const scale = PROBES ** 2 / sum;
  const at = (x: number, y: number): number => scale * unscaled(x, y);
  return {
    at,
    length(x, y, dx, dy) {
      const roots = Math.sqrt(at(x + 0.25 * dx, y + 0.25 * dy)) + Math.sqrt(at(x + 0.75 * dx, y + 0.75 * dy));
      return 0.5 * roots * Math.sqrt(dx * dx + dy * dy);
    },
    mass(x, y, offsets, count) {
      const ax = x + offsets[0];
      const ay = y + offsets[1];
      let mass = 0;
      for (let k = 2; k < count; k++) {
        const ux = (offsets[3 * k - 3] - offsets[0]) / 6;
        const uy = (offsets[3 * k - 2] - offsets[1]) / 6;
        const vx = (offsets[3 * k] - offsets[0]) / 6;
        const vy = (offsets[3 * k + 1] - offsets[1]) / 6;
        const px = ax + ux + vx;
        const py = ay + uy + vy;
        mass += 6 * (ux * vy - uy * vx) * (at(px, py) + at(px + 3 * ux, py + 3 * uy) + at(px + 3 * vx, py + 3 * vy));
      }
      return mass;
    },
  };
}
