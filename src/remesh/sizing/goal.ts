// What the size options ask for: a count, a scale or a distance, and the sizing field that goes with it.
import { checkPointLimit } from '../../core/limits.js';
import type { Surface } from '../../mesh/surface.js';
import { sizeSurface } from '../../sizing/sizing.js';
import { HEXAGON_AREA } from '../../voronoi/star.js';
import { gluedCopies } from '../features/junctions.js';
import type { Settings } from '../options.js';
import { LONGEST_SHARE } from '../surface/binding.js';
import { sizeByLengths } from './edge-lengths.js';
import { sizeByTolerance } from './tolerance.js';

/** Lengths are in diagonals. */
export interface Goal {
  /** The number of vertices wanted. If `flexible`, it is the input's, and gives way to the promises and the shape. */
  count?: number;
  flexible: boolean;
  /** About how many there will be. */
  expected: number;
  /** The greatest distance from the input, and the longest edge, if they are promised. */
  tolerance?: number;
  maxEdge?: number;
}

/** With no size given the result is within this share of the diagonal. Aiming a little closer leaves room for the repair. */
export const USUAL_DISTANCE = 0.01;
/** See `USUAL_DISTANCE`. */
export const USUAL_TOLERANCE = 0.0075;
/** With no size given, a coarse input has its curves chosen as for edges of this length. */
export const CURVE_SPACING = 0.016;
/** The tolerance of `count: 'auto'`. */
export const AUTO_TOLERANCE = 0.0025;

const inputCount = (surface: Surface): number =>
  gluedCopies(surface).reduce((sum, first, v) => sum + +(first === v), 0);

/** The goal, and the surface with its sizes. Throws a `UsageError` if that takes more vertices than the limit. */
export function sizeForGoal(marked: Surface, settings: Settings): Goal & { surface: Surface } {
  const { edgeLength, maxError } = settings;
  const { scale } = marked.frame;
  const countFor = (length: number): number => marked.area / (HEXAGON_AREA * length ** 2);
  const maxEdge = settings.maxEdge && settings.maxEdge / scale;
  if (maxEdge) checkPointLimit(countFor(LONGEST_SHARE * maxEdge), `a longest edge of ${settings.maxEdge}`);
  const asked = settings.tolerance ?? (maxError && maxError / scale);
  const tolerance = asked ?? (settings.count === 'auto' ? AUTO_TOLERANCE : undefined);
  if (tolerance !== undefined)
    return { ...sizeByTolerance(marked, settings, tolerance), flexible: false, tolerance, maxEdge };
  if (edgeLength !== undefined && typeof edgeLength !== 'number')
    return { ...sizeByLengths(marked, settings), flexible: false, maxEdge };
  const flexible = settings.count === undefined && edgeLength === undefined;
  const count = flexible ? inputCount(marked) : (settings.count as number | undefined);
  const wanted = count ?? countFor((edgeLength as number) / scale);
  checkPointLimit(wanted, count === undefined ? `an edge length of ${edgeLength}` : 'this count');
  const expected = Math.max(wanted, maxEdge && count ? countFor(LONGEST_SHARE * maxEdge) : 0, 4);
  const surface = sizeSurface(marked, { ...settings, count: expected, features: marked.features });
  return { surface, count, flexible, expected, maxEdge };
}
