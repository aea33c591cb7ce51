// The sizes, and the count, that a bound on the distance calls for.
import { UsageError } from '../../core/errors.js';
import { checkPointLimit } from '../../core/limits.js';
import { bendAt } from '../../mesh/features/creases.js';
import { distance } from '../../geometry/vectors.js';
import { nextEdge } from '../../mesh/half-edges.js';
import type { Surface } from '../../mesh/surface.js';
import { measureCurvature } from '../../sizing/curvature.js';
import { gradeSizes } from '../../sizing/limits.js';
import { lengthPerSize, sizeIntegral, surveyShape } from '../../sizing/sizing.js';
import { HEXAGON_AREA } from '../../voronoi/star.js';
import type { Settings } from '../options.js';

/** The longest edge that a tolerance may lead to, in diagonals. */
const LONGEST_EDGE = 0.1;
/** The vertices that grading adds, on both sides, for each one along a line of short edges. */
const BAND = 7;

/** About how many vertices the input's own edges need: an edge of length s across a bend b cuts s b / 4 off it. */
function facetCost(surface: Surface, tolerance: number): number {
  const { positions, indices, twins, features } = surface;
  let cuts = 0;
  for (let h = 0; h < twins.length; h++) {
    if (twins[h] < h || features?.edges[h]) continue;
    const cut = (bendAt(surface, h) * distance(positions, indices[h], indices[nextEdge(h)])) / 4;
    // A facet so small or flat that no edge across it can stray needs nothing.
    if (cut > tolerance) cuts += cut;
  }
  return (BAND * cuts) / tolerance;
}

/** An equilateral face with side s lies s^2 / 6r from a sphere of radius r; a little less leaves room for uneven faces. */
export function sizeByTolerance(
  marked: Surface,
  { sizing, gradation = 0.3, sizeRange = Infinity }: Settings,
  tolerance: number,
): { surface: Surface; expected: number } {
  if (sizing !== 'uniform' && sizing !== 'curvature')
    throw new UsageError('a tolerance picks the sizes itself, by curvature');
  const cause = `a tolerance of ${tolerance}`;
  checkPointLimit(facetCost(marked, tolerance), cause);
  const guess = Math.min(1e6, (2 * marked.area) / tolerance);
  const { fine: surface, clusters } = surveyShape(marked, guess);
  const sizes = measureCurvature(surface, 0.7 * lengthPerSize(surface.area, guess), clusters).map((curvature) =>
    Math.min(LONGEST_EDGE, Math.max(2 * tolerance, Math.sqrt((4 * tolerance) / curvature))),
  );
  // Only the large sizes can give way, or the tolerance would not be met.
  const least = sizes.reduce((a, b) => Math.min(a, b));
  sizes.forEach((size, v) => (sizes[v] = Math.min(size, sizeRange * least)));
  gradeSizes(surface, sizes, gradation, sizeIntegral(surface, sizes) / HEXAGON_AREA);
  const expected = sizeIntegral(surface, sizes) / HEXAGON_AREA;
  checkPointLimit(expected, cause);
  return { surface: { ...surface, sizes }, expected };
}
