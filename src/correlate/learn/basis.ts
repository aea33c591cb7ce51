// A few curves of which all local curves are mixes (Roveri et al. 2017, section 3.3). Local curves are mostly noise, so
// only the principal components count that stand out from those of the same cells in shuffled places.
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { sequence } from '../../core/arrays.js';
import { addScaled, dot } from '../../sample/centroidal/lbfgs.js';
import { nearestMix } from './convex.js';
import type { Kernel } from '../kernel.js';
import type { LocalCurves } from './local-curves.js';

const SHUFFLES = 6;
/** A component counts if its variance is this many times the largest that shuffled cells give, on average. */
const SIGNIFICANCE = 2.5;
/** No more components are kept once they hold this share of the variance. */
const KEPT_VARIANCE = 0.99;
const MOST_CURVES = 6;
/** Components are found from at most this many neighbourhoods. */
const MOST_SAMPLES = 1500;
/** Curves whose root mean square difference is below this are the same. */
const SAME = 0.1;
/** Grains and borders make a well-ordered pattern's curves vary by up to this share of their distance from white noise. */
const GRAIN = 0.5;
/** A curve is added for a misfit above this share of the distance between the first two. */
const TOLERANCE = 0.25;
/** A basis curve is the mean of this share of the neighbourhoods: those that lie farthest its way. */
const EXTREME = 0.04;

/** A few curves, and the mix of them that stands for each neighbourhood's own. */
export interface Basis {
  curves: Float64Array[];
  /** For each neighbourhood in turn, the weight of each curve. */
  weights: Float64Array;
  /** For each curve, the neighbourhood that is most like it. */
  examples: number[];
}

function firstComponent(rows: Float64Array[]): { axis: Float64Array; variance: number } {
  const { length } = rows[0];
  const moments = Array.from({ length }, () => new Float64Array(length));
  for (const row of rows) for (let r = 0; r < length; r++) addScaled(moments[r], row, row[r] / rows.length);
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(new Matrix(moments), {
    assumeSymmetric: true,
  });
  return { axis: Float64Array.from(eigenvectorMatrix.getColumn(length - 1)), variance: realEigenvalues[length - 1] };
}

/** The principal axes of `rows` that stand out from the `noises`; and the first `forced` in any case. Spoils both. */
function significantAxes(rows: Float64Array[], noises: Float64Array[][], forced: number): Float64Array[] {
  const total = rows.reduce((sum, row) => sum + dot(row, row), 0) / rows.length;
  const axes: Float64Array[] = [];
  for (let kept = 0; axes.length < Math.max(forced, MOST_CURVES - 1);) {
    const { axis, variance } = firstComponent(rows);
    const noise = noises.reduce((sum, shuffled) => sum + firstComponent(shuffled).variance, 0) / noises.length;
    if (axes.length >= forced && (kept >= KEPT_VARIANCE * total || variance <= SIGNIFICANCE * noise)) break;
    axes.push(axis);
    kept += variance;
    for (const row of [rows, ...noises].flat()) addScaled(row, axis, -dot(row, axis));
  }
  return axes;
}

/** The mean of the few points with the highest `scores`, among those on the same side as the very highest. */
function extreme(points: Float64Array[], scores: number[]): Float64Array {
  const order = sequence(points.length).sort((a, b) => scores[b] - scores[a]);
  const few = [...order.subarray(0, Math.ceil(EXTREME * points.length))].map((k) => points[k]);
  const apart = few.map((point) => nearestMix([few[0]], point).distance);
  const median = apart.toSorted((a, b) => a - b)[apart.length >> 1];
  const alike = few.filter((_, k) => apart[k] <= Math.max(SAME, Math.min(2 * median, Math.abs(scores[order[0]]))));
  const mean = new Float64Array(points[0].length);
  for (const point of alike) addScaled(mean, point, 1 / alike.length);
  return mean;
}

/** Starts from the two ends of the first component, and adds what is farthest from the hull until all is near it. */
function growCorners(points: Float64Array[], wanted: number | 'auto', leastSpan: number): Float64Array[] {
  const corners = [1, -1].map((sign) =>
    extreme(
      points,
      points.map((point) => sign * point[0]),
    ),
  );
  const span = nearestMix([corners[0]], corners[1]).distance;
  if (wanted === 'auto' && span < leastSpan) return [];
  while (corners.length < (wanted === 'auto' ? Math.min(MOST_CURVES, points[0].length + 2) : wanted)) {
    const next = extreme(
      points,
      points.map((point) => nearestMix(corners, point).distance),
    );
    if (wanted === 'auto' && nearestMix(corners, next).distance < Math.max(SAME, TOLERANCE * span)) break;
    corners.push(next);
  }
  return corners;
}

/** The basis of the local curves, ordered by their number of close pairs. A stationary set has one curve: its mean. */
export function findBasis(local: LocalCurves, { white, radii }: Kernel, wanted: number | 'auto'): Basis {
  const { count } = local.cells;
  // Each radius counts as much as it has pairs, which evens out the noise. Lengths are then root mean squares.
  const pairs = white.reduce((a, b) => a + b);
  const scales = white.map((value) => Math.sqrt(value / pairs));
  const scaled = (curve: Float64Array): Float64Array => curve.map((value, r) => value * scales[r]);
  const level = scaled(local.mean);
  // A neighbourhood that has a few points too many has its whole curve raised. That is intensity, not pattern.
  const shapeOf = (row: Float64Array): Float64Array => {
    const raised = dot(row, scales) / (dot(level, scales) || 1);
    return row.map((value, r) => value - raised * level[r]);
  };
  const shapesOf = (chosen: Int32Array, shuffled = false): Float64Array[] =>
    local.deviations(chosen, shuffled).map(scaled).map(shapeOf);
  const some = sequence(Math.min(count, MOST_SAMPLES)).map((k, _, { length }) => (k * count) / length);
  const noises = Array.from({ length: SHUFFLES }, () => shapesOf(some, true));
  const axes = wanted === 1 ? [] : significantAxes(shapesOf(some), noises, wanted === 'auto' ? 0 : wanted - 1);
  const rows = local.deviations(sequence(count)).map(scaled);
  const points = rows.map(shapeOf).map((shape) => Float64Array.from(axes, (axis) => dot(shape, axis)));
  const order = nearestMix([scales], level).distance;
  const corners = axes.length > 0 ? growCorners(points, wanted, Math.max(SAME, GRAIN * order)) : [];
  if (corners.length === 0) {
    return {
      curves: [local.mean],
      weights: new Float64Array(count).fill(1),
      examples: [
        nearestOf(
          rows,
          scales.map(() => 0),
        ),
      ],
    };
  }
  const closePairs = white.map((value, r) => value * Math.exp(-4 * radii[r] ** 2));
  const trends = axes.map((_, k) =>
    trendOf(
      rows,
      points.map((point) => point[k]),
    ),
  );
  const found = corners.map((corner) => {
    const deviation = new Float64Array(scales.length);
    trends.forEach((trend, k) => addScaled(deviation, trend, corner[k]));
    return { corner, curve: local.mean.map((mean, r) => Math.max(0, mean + deviation[r] / scales[r])) };
  });
  found.sort((a, b) => dot(a.curve, closePairs) - dot(b.curve, closePairs));
  const sorted = found.map(({ corner }) => corner);
  const weights = new Float64Array(count * sorted.length);
  points.forEach((point, k) => weights.set(nearestMix(sorted, point).weights, k * sorted.length));
  return {
    curves: found.map(({ curve }) => curve),
    weights,
    examples: sorted.map((corner) => nearestOf(points, corner)),
  };
}

/** How `rows` change with `scores`, by least squares. It gives an axis back the level that was taken from the shapes. */
function trendOf(rows: Float64Array[], scores: number[]): Float64Array {
  const total = scores.reduce((sum, score) => sum + score * score, 0) || 1;
  const trend = new Float64Array(rows[0].length);
  rows.forEach((row, k) => addScaled(trend, row, scores[k] / total));
  return trend;
}

function nearestOf(points: Float64Array[], goal: Float64Array): number {
  const distances = points.map((point) => nearestMix([goal], point).distance);
  return distances.reduce((best, distance, k) => (distance < distances[best] ? k : best), 0);
}
