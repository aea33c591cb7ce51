import { UsageError } from '../core/errors.js';
import type { OptionTable } from '../core/options.js';
import { findFeatures, type Features } from '../mesh/features/features.js';
import { squaredDistance } from '../geometry/vectors.js';
import { nextEdge } from '../mesh/half-edges.js';
import { subdivide } from '../mesh/subdivide.js';
import type { Surface } from '../mesh/surface.js';
import { clusterVertices, type Clusters, type VertexGraph } from './clusters.js';
import { measureCurvature } from './curvature.js';
import { measureFeatureSize } from './feature-size.js';
import { inWorkingCoordinates, sizesFromValues, type SizeFunction } from './given-sizes.js';
import { gradeSizes, limitRange } from './limits.js';
import { lengthPerSize, sizeIntegral } from './spacing.js';
import type { Triangles } from '../mesh/triangles.js';
import { compiled, scoped } from '../wasm/compiled.js';

export { lengthPerSize, sizeIntegral } from './spacing.js';

/** The limits on sizes that follow from the shape. The caller's own sizes have none unless asked. */
const SHAPE_LIMITS = { gradation: 0.25, sizeRange: 6 };
/** Shape is probed at about as many places as there will be points, within these bounds. */
const PROBES = { least: 4000, most: 20_000 };
/** Bounds on radii, in diagonals, that keep sizes positive and finite. */
const RADII = { least: 1e-5, most: 10 };
/** Subdivision for the sake of a field stops at about this many new faces. */
const MOST_NEW_FACES = 1_000_000;

/** The definitions of `SizingOptions`. */
export const SIZING_OPTIONS = {
  sizing: {
    kind: 'text',
    words: ['uniform', 'lfs', 'curvature'],
    open: true,
    default: 'uniform',
    value: 'PROPERTY',
    summary: 'what the spacing follows: uniform, lfs (local feature size), curvature, or a per-vertex property',
  },
  gradation: {
    kind: 'number',
    above: 0,
    value: 'G',
    summary: `the most that spacing grows per unit of distance (${SHAPE_LIMITS.gradation} for lfs and curvature, else no limit)`,
  },
  sizeRange: {
    kind: 'number',
    min: 1,
    value: 'RATIO',
    summary: `the largest spacing over the least, at most (${SHAPE_LIMITS.sizeRange} for lfs and curvature, else no limit)`,
  },
} as const satisfies OptionTable;

/** `uniform`, `lfs`, `curvature`, a per-vertex property's name, one size per vertex, or a function of x, y and z. */
export type Sizing = string | ArrayLike<number> | SizeFunction;

/** How the spacing varies over a domain. They give proportions only: the count sets the scale. */
export interface SizingOptions {
  /** What the spacing follows. Default: `'uniform'`. */
  sizing?: Sizing;
  /** The most that the spacing grows per unit of distance. Default: 0.25 for `'lfs'` and `'curvature'`, else no limit. */
  gradation?: number;
  /** The most that the largest spacing may be, over the least. Default: 6 for `'lfs'` and `'curvature'`, else no limit. */
  sizeRange?: number;
}

type SizedSurface = Surface & { sizes: Float64Array };

/** The edge length of a uniform mesh with as many vertices as there are probes for `count` points. */
const probeLength = ({ area }: Surface, count: number): number =>
  lengthPerSize(area, Math.min(Math.max(count, PROBES.least), PROBES.most));

function hasLongerEdge({ positions, indices }: Triangles, length: number): boolean {
  for (let h = 0; h < indices.length; h++)
    if (squaredDistance(positions, indices[h], indices[nextEdge(h)]) > length * length) return true;
  return false;
}

function refineForProbes(surface: Surface, count: number): Surface {
  const longest = 2 * probeLength(surface, count);
  const { areas } = surface;
  // A dense scan needs no split, and is spared the copy.
  if (!compiled({ hasLongerEdge })(surface, longest)) return surface;
  return subdivide(surface, (length) => length > longest, { mostFaces: areas.length + MOST_NEW_FACES }).surface;
}

/** The surface, subdivided so that its shape can be measured for `count` points, and the clusters to measure it on. */
export function surveyShape(surface: Surface, count: number): { fine: Surface; clusters: Clusters } {
  const fine = refineForProbes({ ...surface, features: surface.features ?? findFeatures(surface) }, count);
  return { fine, clusters: clusterVertices(fine, 0.7 * probeLength(surface, count)) };
}

/** A chord of length s strays s^2 / 8r from an arc of radius r, so equal errors need sizes that go as the root of r. */
function sizeByShape(
  surface: Surface,
  kind: 'lfs' | 'curvature',
  count: number,
): { sized: SizedSurface; graph: VertexGraph } {
  const { fine, clusters } = surveyShape(surface, count);
  const featureSizes = kind === 'lfs' ? measureFeatureSize(surface, fine, clusters) : undefined;
  // The feature size is never above the radius of curvature, but its balls roll over bends that are shallow.
  const sizes = measureCurvature(fine, clusters.spacing, clusters);
  for (let v = 0; v < sizes.length; v++)
    sizes[v] = Math.sqrt(Math.max(Math.min(1 / sizes[v], featureSizes ? featureSizes[v] : RADII.most), RADII.least));
  return { sized: { ...fine, sizes }, graph: clusters.graph };
}

/** The caller's sizes, on faces short enough that sizes change little across any that holds several points. */
function sizeAsGiven(surface: Surface, sizing: Sizing, count: number, graded: boolean): SizedSurface {
  const sizeAt = typeof sizing === 'function' ? inWorkingCoordinates(surface, sizing) : undefined;
  const fine = sizeAt || graded ? refineForProbes(surface, count) : surface;
  const { positions } = fine;
  const sizes = sizeAt
    ? new Float64Array(positions.length / 3).map((_, v) =>
        sizeAt(positions[3 * v], positions[3 * v + 1], positions[3 * v + 2]),
      )
    : sizesFromValues(fine, sizing as string | ArrayLike<number>);
  const factor = lengthPerSize(sizeIntegral(fine, sizes), count);
  if (!(factor > 0 && factor < Infinity)) throw new UsageError('the sizes are too large or too small to work with');
  const tooLong = (length: number, a: number, b: number): boolean =>
    length > factor * Math.min(a, b) && Math.max(a, b) > 1.25 * Math.min(a, b);
  const mostFaces = fine.areas.length + MOST_NEW_FACES;
  return subdivide({ ...fine, sizes }, tooLong, { sizeAt, mostFaces }).surface as SizedSurface;
}

/**
 * The surface with `sizes`: the edge lengths, in working units, of a mesh with `count` vertices that follows `sizing`.
 * It is subdivided where its faces are too coarse to carry them, so read any `features` handed in
 * back from the result. Uniform sizing adds no sizes. Throws if a given size is not a positive number.
 */
export function sizeSurface(
  surface: Surface,
  options: SizingOptions & { count: number; features?: Features },
): Surface {
  const { sizing = 'uniform', count, features } = options;
  const marked = features ? { ...surface, features } : surface;
  if (sizing === 'uniform') return marked;
  const byShape = sizing === 'lfs' || sizing === 'curvature';
  const gradation = options.gradation ?? (byShape ? SHAPE_LIMITS.gradation : undefined);
  const range = options.sizeRange ?? (byShape ? SHAPE_LIMITS.sizeRange : undefined);
  return scoped(() => {
    const { sized, graph } = byShape
      ? sizeByShape(marked, sizing, count)
      : { sized: sizeAsGiven(marked, sizing, count, gradation !== undefined) };
    const sizes = range === undefined ? sized.sizes : limitRange(sized, sized.sizes, range);
    if (gradation !== undefined) gradeSizes(sized, sizes, gradation, count, graph);
    const factor = lengthPerSize(sizeIntegral(sized, sizes), count);
    return { ...sized, sizes: sizes.map((size) => size * factor) };
  });
}
