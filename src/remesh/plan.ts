// Turns the options into what one attempt needs: a sized surface, its curves, a scale and tolerances.
import { checkPointLimit } from '../core/limits.js';
import { sharedFields } from '../parallel/kernel.js';
import { findFeatures, SEAM } from '../mesh/features/features.js';
import { distance, dotAt, normalizeRows } from '../geometry/vectors.js';
import { faceOf, nextEdge, previousEdge } from '../mesh/half-edges.js';
import type { Features, Surface } from '../mesh/surface.js';
import { lengthPerSize, sizeSurface } from '../sizing/sizing.js';
import { HEXAGON_AREA } from '../voronoi/star.js';
import { TIGHT } from './features/curves.js';
import type { InputSurface, Scales } from './surface/binding.js';
import { gluedCopies, splitCuts } from './features/cuts.js';
import type { Settings } from './options.js';
import {
  bluntSoftCurves,
  dropIfCrowded,
  dropSparseCreases,
  isSoft,
  markRidges,
  RIDGE,
} from './features/soft-curves.js';
import { LARGE } from './optimize/sweeps.js';
import { sizeByTolerance } from './sizing/tolerance.js';
import { traceCurves, type TraceOptions } from './features/trace-curves.js';

export interface Plan extends Pick<Settings, 'method' | 'polish' | 'fit' | 'seed' | 'count' | 'tolerance'> {
  surface: Surface;
  input: InputSurface;
  scales: Scales;
  /** About how many vertices there will be. */
  expected: number;
  /** See `gluedCopies`, and how many vertices joining them removes. */
  copies: Int32Array;
  copyCount: number;
  /** Whether the edges are long enough that the mesh is likely to stray beyond the tolerance somewhere. */
  coarse: boolean;
  /** Whether vertices at one place are a fault. Kept borders may well touch. */
  weld: boolean;
  /** Whether a fallback plan could differ by more than its tolerance, or has no creases to be stuck at. */
  negotiable: boolean;
  warnings: string[];
}

/** The distance from the input, in edge lengths, beyond which the mesh is refined. Adaptive sizing asks for closer, and so does fitting, by a factor. */
const STRAY = { uniform: 0.33, adaptive: 0.195, fitted: 0.78, fallback: 4 };
/** No refinement is spent on a distance below this share of the diagonal. */
const CLOSE_ENOUGH = 0.0015;
const CREASE_TOLERANCE = 0.00095;

/** The surface with its features and sizes, and the number of vertices to expect. */
function sized(prepared: Surface, settings: Settings): { surface: Surface; expected: number } {
  const { crease, seams, count, edgeLength, tolerance } = settings;
  const features = findFeatures(prepared, { crease, seams: seams === 'follow' });
  if (tolerance !== undefined) {
    return sizeByTolerance({ ...prepared, features }, settings, tolerance);
  }
  const expected = count ?? prepared.area / (HEXAGON_AREA * ((edgeLength as number) / prepared.frame.scale) ** 2);
  checkPointLimit(expected, count === undefined ? `an edge length of ${edgeLength}` : 'this count');
  return {
    surface: sizeSurface(prepared, { ...settings, count: Math.max(expected, 4), features }),
    expected: Math.max(expected, 4),
  };
}

/** Normals weighted by about the angle, which unlike the area keeps a thin rim's normal between its two sides. */
function smoothNormals({ positions, indices, normals }: Surface, features: Uint8Array): Float32Array {
  const sums = new Float64Array(positions.length);
  for (let h = 0; h < indices.length; h++) {
    const a = indices[h];
    const b = indices[nextEdge(h)];
    const c = indices[previousEdge(h)];
    const angle = Math.sqrt(
      Math.max(1e-6, 1 - dotAt(positions, a, b, c) / (distance(positions, a, b) * distance(positions, a, c))),
    );
    for (let k = 0; k < 3; k++) sums[3 * a + k] += angle * normals[3 * faceOf(h) + k];
  }
  for (let h = 0; h < indices.length; h++) if (features[h]) sums.fill(0, 3 * indices[h], 3 * indices[h] + 3);
  return new Float32Array(normalizeRows(sums));
}

/** The flags of the edges to follow, and a warning for each kind that was asked for and is not followed. */
function chooseFeatures(
  surface: Surface,
  { crease }: Settings,
  spacing: number,
  count: number,
  fallback: boolean,
): { features: Uint8Array; warnings: string[] } {
  const features = (surface.features as Features).edges.slice();
  const warnings: string[] = [];
  if (dropIfCrowded(surface, features, SEAM, spacing, fallback ? 0 : count)) {
    warnings.push(
      'there is no room for edges along the UV seams and material boundaries; a triangle across one takes the side of its centre',
    );
  }
  if (fallback && crease === 'auto' && dropSparseCreases(surface, features)) {
    warnings.push('a few sharp edges were rounded off for the sake of the angles; give a crease angle to keep them');
  }
  if (!fallback) markRidges(surface, features, spacing);
  dropIfCrowded(surface, features, RIDGE, spacing, count);
  return { features, warnings };
}

/**
 * A `fallback` plan follows no seam or ridge, and lets crevices close. Throws a `UsageError` if the options imply more
 * vertices than the limit.
 */
export function makePlan(prepared: Surface, settings: Settings, fallback = false): Plan {
  const { border, method, polish, fit, seed, count, tolerance } = settings;
  const { surface: uncut, expected } = sized(prepared, settings);
  const spacing = lengthPerSize(uncut.area, expected);
  const surface = splitCuts(uncut, spacing);
  const { positions, indices, twins, normals, sizes } = surface;
  const { features, warnings } = chooseFeatures(surface, settings, spacing, expected, fallback);
  const stray = spacing * (sizes ? STRAY.adaptive : STRAY.uniform) * (fit ? STRAY.fitted : 1);
  const scales = {
    scale: sizes ? 1 : spacing,
    slack: 1,
    tolerance: tolerance ?? (polish ? Math.max(stray, CLOSE_ENOUGH) * (fallback ? STRAY.fallback : 1) : 2 * spacing),
    creaseTolerance: Math.min(tolerance ?? Infinity, Math.max(CREASE_TOLERANCE, 0.035 * spacing)),
  };
  const tracing: TraceOptions = {
    features,
    isLocked: (h) => surface.glued[h] >= 0 || (border === 'keep' && twins[h] < 0),
    spacingAt: (v) => sizes?.[v] ?? spacing,
    creaseTolerance: scales.creaseTolerance,
  };
  let curves = traceCurves(surface, tracing);
  const soft = curves.edges.some((h) => h >= 0 && isSoft(features[h]));
  if (soft && bluntSoftCurves(surface, curves, features, tracing.spacingAt)) curves = traceCurves(surface, tracing);
  const passages = twins.slice();
  curves.edges.forEach((h, i) => {
    if (h >= 0) passages[h] = -1;
    if (curves.twins[i] >= 0) passages[curves.twins[i]] = -1;
  });
  const vertexNormals = smoothNormals(surface, features);
  const input = { positions, indices, twins, normals, sizes, passages, curves, vertexNormals };
  const copies = gluedCopies(surface);
  return {
    method,
    polish,
    fit,
    seed,
    count,
    tolerance,
    surface,
    input: expected < 0.9 * LARGE ? input : sharedFields({ ...input, curves: sharedFields(curves) }),
    expected,
    scales,
    copies,
    copyCount: copies.reduce((sum, first, v) => sum + (first === v ? 0 : 1), 0),
    coarse: tolerance !== undefined || stray > CLOSE_ENOUGH,
    weld: border !== 'keep',
    negotiable:
      soft ||
      !curves.kinds.includes(TIGHT) ||
      (settings.crease === 'auto' && dropSparseCreases(surface, features.slice())),
    warnings,
  };
}
