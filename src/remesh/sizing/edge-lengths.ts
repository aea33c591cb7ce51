// Absolute sizes: an edge length for each vertex, from a property, or for each region.
import { UsageError } from '../../core/errors.js';
import { checkPointLimit } from '../../core/limits.js';
import { faceOf } from '../../mesh/half-edges.js';
import { subdivide } from '../../mesh/subdivide.js';
import type { Surface } from '../../mesh/surface.js';
import { sizesFromValues } from '../../sizing/given-sizes.js';
import { gradeSizes } from '../../sizing/limits.js';
import { lengthPerSize, sizeIntegral, sizeSurface } from '../../sizing/sizing.js';
import { HEXAGON_AREA } from '../../voronoi/star.js';
import { regionFaces } from '../features/kept.js';
import type { Settings } from '../options.js';

/** From a finer region into a coarser one, edges grow by this much per unit of distance unless told otherwise. */
const GRADATION = 0.3;
/** Stands for the regions that are not named. */
const OTHERS = '*';

/** `inlet=0.1,wall=0.5` as pairs. A length with no name is that of the other regions. */
function parseLengths(given: string | Readonly<Record<string, number>>): [string, number][] {
  const pairs =
    typeof given === 'string'
      ? given
          .split(',')
          .map((item) => [item.slice(0, Math.max(0, item.lastIndexOf('='))).trim(), item.split('=').at(-1)])
      : Object.entries(given);
  return pairs.map(([name, length]) => {
    if (Number(length) > 0 && Number(length) < Infinity) return [String(name) || OTHERS, Number(length)];
    throw new UsageError(
      `the edge length of ${name ? `"${name}"` : 'the other regions'} must be a positive number, not "${length}"`,
    );
  });
}

/** The length, in diagonals, for each face of the source. Regions that are not named get the greatest of those that are. */
function lengthsByRegion({ source, frame }: Surface, pairs: [string, number][]): Float64Array {
  const others = pairs.find(([name]) => name === OTHERS)?.[1] ?? Math.max(...pairs.map(([, length]) => length));
  const lengths = new Float64Array(source.indices.length / 3).fill(Infinity);
  for (const [name, length] of pairs.filter(([other]) => other !== OTHERS)) {
    regionFaces(source, name, 'edge length').forEach((isIn, f) => isIn && (lengths[f] = Math.min(lengths[f], length)));
  }
  return lengths.map((length) => (length < Infinity ? length : others) / frame.scale);
}

function sizeByRegion(marked: Surface, ofFace: Float64Array, gradation: number): Surface {
  const leastAt = (surface: Surface): Surface & { sizes: Float64Array } => {
    const sizes = new Float64Array(surface.positions.length / 3).fill(Infinity);
    surface.indices.forEach((v, h) => (sizes[v] = Math.min(sizes[v], ofFace[surface.sourceFaces[faceOf(h)]])));
    return { ...surface, sizes };
  };
  const count =
    marked.areas.reduce((sum, area, f) => sum + area / ofFace[marked.sourceFaces[f]] ** 2, 0) / HEXAGON_AREA;
  checkPointLimit(count, 'these edge lengths');
  // Faces must be small enough that a coarse region has vertices of its own.
  const coarsest = ofFace.reduce((most, length) => Math.max(most, length));
  const fine = leastAt(subdivide(marked, (length) => length > coarsest).surface);
  const graded = leastAt(subdivide(fine, (length, a, b) => a !== b && gradation * length > Math.min(a, b)).surface);
  gradeSizes(graded, graded.sizes, gradation, sizeIntegral(graded) / HEXAGON_AREA);
  return graded;
}

/** The surface with the sizes that an `edgeLength` other than a number gives it, and about how many vertices that takes. */
export function sizeByLengths(marked: Surface, settings: Settings): { surface: Surface; expected: number } {
  const given = settings.edgeLength as string | Readonly<Record<string, number>>;
  if (settings.sizing !== 'uniform')
    throw new UsageError('edge lengths by region or by vertex leave no room for sizing');
  if (typeof given !== 'string' || given.includes('=')) {
    const surface = sizeByRegion(marked, lengthsByRegion(marked, parseLengths(given)), settings.gradation ?? GRADATION);
    return { surface, expected: sizeIntegral(surface) / HEXAGON_AREA };
  }
  if (marked.source.attributes?.[given]?.on !== 'vertex')
    throw new UsageError(`an edge length must be a positive number, a vertex property or REGION=L,..., not "${given}"`);
  const sizes = sizesFromValues(marked, given).map((size) => size / marked.frame.scale);
  const expected = lengthPerSize(sizeIntegral(marked, sizes), 1) ** 2;
  checkPointLimit(expected, `the edge lengths in "${given}"`);
  return {
    surface: sizeSurface(marked, { ...settings, sizing: given, count: expected, features: marked.features }),
    expected,
  };
}
