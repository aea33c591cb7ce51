import { dot } from '../../sample/centroidal/lbfgs.js';

/** Pairwise exchanges converge linearly, and with a handful of corners this many are ample. */
const MOST_EXCHANGES = 200;

/**
 * The point of the convex hull of `corners` that is nearest to `point` (Roveri et al. 2017, equation 2): its weights,
 * and its distance. Weight moves from the corner in use with the steepest slope to that with the least, by the best amount.
 */
export function nearestMix(
  corners: readonly Float64Array[],
  point: Float64Array,
): { weights: Float64Array; distance: number } {
  const weights = new Float64Array(corners.length);
  weights[0] = 1;
  const offset = corners[0].map((value, k) => value - point[k]);
  for (let exchange = 0; exchange < MOST_EXCHANGES; exchange++) {
    const slopes = corners.map((corner) => dot(corner, offset));
    let [from, to] = [-1, 0];
    slopes.forEach((slope, l) => {
      if (weights[l] > 0 && (from < 0 || slope > slopes[from])) from = l;
      if (slope < slopes[to]) to = l;
    });
    if (!(slopes[from] - slopes[to] > 1e-12)) break;
    const edge = corners[to].map((value, k) => value - corners[from][k]);
    const amount = Math.min(weights[from], (slopes[from] - slopes[to]) / dot(edge, edge));
    weights[from] -= amount;
    weights[to] += amount;
    for (let k = 0; k < offset.length; k++) offset[k] += amount * edge[k];
  }
  return { weights, distance: Math.sqrt(dot(offset, offset)) };
}
