// How a field of sizes and a count fix the edge length: n points with spacing s(x) cover the surface when the integral
// of 2 / (sqrt(3) s^2) is n.
import type { Surface } from '../mesh/surface.js';

/** The mean of 1 / s^2 over a triangle on which s is linear, with the values a, b and c at the corners. */
function meanInverseSquare(a: number, b: number, c: number): number {
  const inverse = 3 / (a + b + c);
  const x = a * inverse - 1;
  const y = b * inverse - 1;
  const z = c * inverse - 1;
  const spread = x * x + y * y + z * z;
  // A series about the mean, good to a few parts in a million.
  if (spread < 0.03) return inverse * inverse * (1 + spread / 4 - 0.4 * x * y * z + (spread * spread) / 12);
  // Twice the second divided difference of -log.
  const low = Math.min(a, b, c);
  const high = Math.max(a, b, c);
  const middle = Math.max(Math.min(a, b), Math.min(Math.max(a, b), c));
  return (2 * (meanInverse(low, middle) - meanInverse(middle, high))) / (high - low);
}

function meanInverse(low: number, high: number): number {
  return high === low ? 1 / low : Math.log1p((high - low) / low) / (high - low);
}

/** The integral of 1 / size^2 over the surface: its area, if it has no sizes. */
export function sizeIntegral({ indices, areas, area, sizes: own }: Surface, sizes = own): number {
  if (!sizes) return area;
  let sum = 0;
  for (let f = 0; f < areas.length; f++)
    sum += areas[f] * meanInverseSquare(sizes[indices[3 * f]], sizes[indices[3 * f + 1]], sizes[indices[3 * f + 2]]);
  return sum;
}

/** The factor that turns sizes with this `integral` into the edge lengths of a mesh with `count` vertices. */
export function lengthPerSize(integral: number, count: number): number {
  return Math.sqrt((2 * integral) / (Math.sqrt(3) * count));
}
