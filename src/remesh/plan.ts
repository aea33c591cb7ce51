// Turns the options into what the stages need: a sized surface, its curves, a scale and tolerances.
import { sequence } from '../core/arrays.js';
import { distance, dotAt, normalizeRows } from '../geometry/vectors.js';
import type { Sheets } from '../mesh/triangles.js';
import { pick } from '../mesh/weld.js';
import { compiled, residentFields } from '../wasm/compiled.js';
import { roundingOf } from './verify/rounding.js';
import { CREASE, findFeatures } from '../mesh/features/features.js';
import { faceOf, nextEdge, previousEdge } from '../mesh/half-edges.js';
import type { Surface } from '../mesh/surface.js';
import { lengthPerSize } from '../sizing/sizing.js';
import type { CurveData } from './features/curves.js';
import { findKept } from './features/kept.js';
import { chooseCurves } from './features/network.js';
import { findTips } from './features/tips.js';
import type { Settings } from './options.js';
import { type Goal, sizeForGoal, CURVE_SPACING, USUAL_TOLERANCE } from './sizing/goal.js';
import type { InputSurface, Scales } from './surface/binding.js';
import { crowdedFaces } from './surface/crowding.js';
import { detailRule, detailsOf, measureParts, type Parts, partTolerances } from './surface/parts.js';
import { Reference } from './surface/reference.js';

/** All that the stages need, worked out from the input and the options. */
export interface Plan extends Goal, Pick<Settings, 'method' | 'start' | 'polish' | 'fit' | 'seed' | 'format'> {
  surface: Surface;
  reference: Reference;
  parts: Parts;
  input: InputSurface;
  scales: Scales;
  /** The surface's vertices that are kept though no curve leads to them. */
  tips: Int32Array;
  /** Those of them that may not give way. */
  locked: Set<number>;
  /** Whether the edges are long enough that the mesh is likely to stray beyond the tolerance somewhere. */
  coarse: boolean;
  /** Whether the input has so many curves that the usual rounds would take minutes, and fewer are made. */
  hurried: boolean;
  /** Whether the mesh is made by subdividing a coarser one, for the sake of its mean quality. */
  regular: boolean;
  /** Whether vertices at one place are a fault. Kept edges and deliberate cracks may well touch. */
  weld: boolean;
  /** The smallest detail of a part as large as the whole. */
  greatestDetail: number;
  /** How far the file's format may move a vertex. */
  rounding: number;
  warnings: string[];
}

/**
 * The distance from the input, in edge lengths, beyond which the mesh is refined. Adaptive sizing asks for closer, and so
 * does a machined part, which is mostly flat and can afford it; fitting does by a factor.
 */
const STRAY = { uniform: 0.31, adaptive: 0.195, creased: 0.12, fitted: 0.78 };
/** No refinement is spent on a distance below this share of the diagonal. */
const CLOSE_ENOUGH = 0.0015;
/** A crease stays within this many diagonals of an edge, or this many edge lengths if that is more. */
const CREASE_TOLERANCE = { diagonals: 0.00095, edges: 0.035 };

/** In a blunt plan, a part's detail is this share of its diagonal, up to the detail of the whole. */
const BLUNT_DETAIL = 0.02;

/** With more curves than this the work is hurried. A model of a city block, with its thousands of parts, has 60,000. */
const MANY_CURVES = 40_000;

/** Edges of twice the length do no harm if they are this short, in diagonals, and this share of the area at most is crowded. */
const REGULAR = { spacing: 0.016, crowded: 0.13 };

/** Normals weighted by about the angle, which unlike the area keeps a thin rim's normal between its two sides. */
function smoothNormals({ positions, indices, normals }: Sheets, features: Uint8Array, tips: Int32Array): Float32Array {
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
  for (const v of tips) sums.fill(0, 3 * v, 3 * v + 3);
  normalizeRows(sums);
  return pick(sums, sequence(sums.length), new Float32Array(sums.length));
}

function passagesOf({ twins }: Surface, curves: CurveData): Int32Array {
  const passages = twins.slice();
  curves.edges.forEach((h, i) => {
    if (h >= 0) passages[h] = -1;
    if (curves.twins[i] >= 0) passages[curves.twins[i]] = -1;
  });
  return passages;
}

function scalesOf({ sizes, features }: Surface, goal: Goal, spacing: number, { fit, polish }: Settings): Scales {
  const isMachined = !goal.flexible && features?.edges.some((flags) => flags & CREASE);
  const stray = Math.max(
    CLOSE_ENOUGH,
    spacing * (sizes ? STRAY.adaptive : isMachined ? STRAY.creased : STRAY.uniform) * (fit ? STRAY.fitted : 1),
  );
  const usual = goal.flexible ? Math.min(stray, USUAL_TOLERANCE) : stray;
  const tolerance = goal.tolerance ?? (polish ? usual : 2 * spacing);
  const creaseTolerance = Math.min(tolerance, Math.max(CREASE_TOLERANCE.diagonals, CREASE_TOLERANCE.edges * spacing));
  return { scale: sizes ? 1 : spacing, least: 0, longest: goal.maxEdge ?? Infinity, tolerance, creaseTolerance };
}

/** Throws a `UsageError` if the options imply more vertices than the limit. With `isBlunt`, small parts give up more detail. */
export function makePlan(prepared: Surface, settings: Settings, isBlunt = false): Plan {
  const { method, start, polish, fit, seed, format, crease, seams, detail } = settings;
  const marked = { ...prepared, features: findFeatures(prepared, { crease, seams: seams === 'follow' }) };
  const { surface, ...goal } = sizeForGoal(marked, settings);
  const { sizes, frame } = surface;
  const spacing = lengthPerSize(surface.area, goal.expected);
  const scales = scalesOf(surface, goal, spacing, settings);
  // Each of two sheets may stray towards the other.
  const reach = 2 * Math.min(scales.tolerance, Math.max(CLOSE_ENOUGH, STRAY.uniform * spacing));
  const reference = new Reference(surface, prepared, reach);
  // A coarse input is likely to need more vertices than it has.
  const finest = goal.flexible ? Math.min(spacing, CURVE_SPACING) : spacing;
  const measured = measureParts(surface);
  const detailOf = detailRule(
    detail && detail / frame.scale,
    finest,
    (goal.tolerance ?? Infinity) / 2,
    isBlunt ? BLUNT_DETAIL : undefined,
  );
  const details = detailsOf(surface, measured.diagonals.map(detailOf));
  const kept = findKept(surface, settings);
  const { copies } = reference;
  const tracing = {
    kept: kept.edges,
    keptVertices: kept.vertices,
    copies,
    details,
    ridges: polish,
    creaseTolerance: scales.creaseTolerance,
  };
  const { features, curves, warnings } = chooseCurves(
    surface,
    finest,
    goal.expected * (spacing / finest) ** 2,
    tracing,
  );
  const tips = Int32Array.from([...(crease === 'off' ? [] : findTips(surface, features, details)), ...kept.vertices]);
  const own = residentFields({
    sizes,
    details,
    tolerances: partTolerances(measured, goal.flexible),
    passages: passagesOf(surface, curves),
    vertexNormals: compiled({ smoothNormals })(reference.surface, features, tips),
    crowded: compiled({ crowdedFaces })(reference.tree, reference.surface, reach, spacing),
  });
  const input = { ...reference.surface, ...own, curves: residentFields(curves) };
  const crowdedArea = surface.areas.reduce((sum, area, f) => sum + area * input.crowded[f], 0);
  return {
    ...{ method, start, polish, fit, seed, format, surface, reference, scales, tips, warnings },
    ...goal,
    parts: measured,
    locked: kept.vertices,
    input,
    coarse: goal.tolerance !== undefined || scales.tolerance > CLOSE_ENOUGH,
    hurried: curves.firmness.length > MANY_CURVES,
    regular:
      polish &&
      method === 'ppo' &&
      !settings.start &&
      !sizes &&
      !curves.hasCreases &&
      spacing < REGULAR.spacing &&
      crowdedArea < REGULAR.crowded * surface.area,
    weld: settings.weld && !kept.edges.includes(1),
    greatestDetail: detailOf(1),
    rounding: roundingOf(frame, format),
  };
}
