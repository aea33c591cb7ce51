// Points from anywhere, put into a domain.
import { DataError } from '../core/errors.js';
import type { Domain } from './domain.js';
import type { Places } from './sites.js';
import { SurfaceDomain } from './surface-domain.js';
import { approachFace } from '../geometry/closest-point.js';
import { withDimension } from '../io/points/point-set.js';
import { checkPoints } from '../io/validate.js';
import { toWorking } from '../mesh/frame.js';
import type { PointSet } from '../mesh/mesh.js';
import type { Surface } from '../mesh/surface.js';
import { Bvh } from '../spatial/bvh.js';
import { mortonOrder } from '../spatial/morton.js';
import type { Bounds } from '../spatial/point-grid.js';

/** A caller's points as places in a domain, with what had to be done to put them there. */
export interface Located extends Places {
  warnings: string[];
}

/** In diagonals of a mesh or sides of a box: an error this small is rounding, and one this large is a mistake. */
const ROUNDING = 1e-5;
const FAR = 0.02;

const short = (value: number): number => Number(value.toPrecision(4));
const someOf = (some: number, count: number): string => `${some} of the ${count} points ${some === 1 ? 'is' : 'are'}`;

/**
 * Moves each point to the face that it names, if it lies on that. On an edge, or where two faces coincide, the nearest
 * face may be on the other side of a wall. Returns which points were placed so, with their distances in `gaps`.
 */
function placeOnOwnFaces(named: Uint32Array, surface: Surface, places: Places, gaps: Float64Array): Uint8Array {
  const { sourceFaces } = surface;
  const { positions, faces } = places;
  // For each of the caller's faces, a linked list of those that repair and subdivision made of it.
  const firsts = new Int32Array(surface.source.indices.length / 3).fill(-1);
  const nexts = sourceFaces.map((source, face) => {
    const next = firsts[source];
    firsts[source] = face;
    return next;
  });
  const placed = new Uint8Array(faces.length);
  const [from, best] = [new Float64Array(3), new Float64Array(4)];
  for (let i = 0; i < faces.length; i++) {
    for (let axis = 0; axis < 3; axis++) from[axis] = positions[3 * i + axis];
    best[3] = ROUNDING * ROUNDING;
    for (let face = firsts[named[i]] ?? -1; face >= 0; face = nexts[face]) {
      if (!approachFace(surface.positions, surface.indices, face, from, best, false)) continue;
      faces[i] = face;
      placed[i] = 1;
    }
    if (!placed[i]) continue;
    gaps[i] = Math.sqrt(best[3]);
    for (let axis = 0; axis < 3; axis++) positions[3 * i + axis] = best[axis];
  }
  return placed;
}

function project(points: PointSet, surface: Surface): Located {
  const positions = toWorking(surface.frame, withDimension(points, 3).positions);
  const faces = new Int32Array(positions.length / 3);
  const gaps = new Float64Array(faces.length);
  const placed = points.faces && placeOnOwnFaces(points.faces, surface, { positions, faces }, gaps);
  let tree: Bvh | undefined;
  let hint = -1;
  for (const i of mortonOrder(positions)) {
    if (placed?.[i]) continue;
    tree ??= new Bvh(surface);
    hint = faces[i] = tree.nearest(positions[3 * i], positions[3 * i + 1], positions[3 * i + 2], hint);
    gaps[i] = Math.sqrt(tree.found[3]);
    for (let axis = 0; axis < 3; axis++) positions[3 * i + axis] = tree.found[axis];
  }
  const worst = gaps.reduce((most, gap, i) => (gap > gaps[most] ? i : most), 0);
  const beyond = (limit: number): string => someOf(gaps.filter((gap) => gap > limit).length, gaps.length);
  const gap = `${short(gaps[worst] * surface.frame.scale)} (${short(100 * gaps[worst])}% of the mesh's diagonal)`;
  if (gaps[worst] > FAR) {
    throw new DataError(
      `${beyond(FAR)} far off the surface, point ${worst} by ${gap}; check that both have the same units and origin`,
    );
  }
  const warning = `${beyond(ROUNDING)} off the surface, by up to ${gap}; they were projected onto it`;
  return { positions, faces, warnings: gaps[worst] > ROUNDING ? [warning] : [] };
}

function enclose(points: PointSet, domain: Domain, { size, periodic }: Bounds): Located {
  const stride = Math.max(3, points.dim);
  const positions = Float64Array.from(withDimension(points, stride).positions);
  const faces = new Int32Array(positions.length / stride);
  const lows = size.map(() => Infinity);
  const highs = size.map(() => -Infinity);
  const place = new Float64Array(stride);
  let outside = 0;
  let first = 0;
  for (let i = 0; i < faces.length; i++) {
    let isOutside = false;
    for (let axis = 0; axis < size.length; axis++) {
      const value = (place[axis] = positions[stride * i + axis]);
      lows[axis] = Math.min(lows[axis], value);
      highs[axis] = Math.max(highs[axis], value);
      isOutside ||= Math.abs(value / size[axis] - 0.5) > 0.5 + ROUNDING;
    }
    if (isOutside && outside++ === 0) first = i;
    domain.settle(place, 0);
    positions.set(place, stride * i);
  }
  if (outside === 0) return { positions, faces, warnings: [] };
  const fault = `${someOf(outside, faces.length)} outside the box from the origin to (${size.join(', ')})`;
  if (periodic && size.every((side, axis) => highs[axis] - lows[axis] <= side * (1 + FAR))) {
    return { positions, faces, warnings: [`${fault}; they were wrapped into it`] };
  }
  const span = `(${lows.map(short).join(', ')}) to (${highs.map(short).join(', ')})`;
  throw new DataError(`${fault}, point ${first} first; they span ${span}, so give the box's size or move them`);
}

/** Points in space serve in a flat box if their further coordinates are all the same. */
const isFlat = ({ dim, positions }: PointSet, kept: number): boolean =>
  dim > kept && positions.every((value, k) => k % dim < kept || value === positions[k % dim]);

/**
 * The places of the caller's points, in their order: on a surface, on their own faces or else the nearest; in a
 * periodic box, wrapped into it. Throws a `DataError` if there is no point, or if any
 * is far off the surface or outside the box.
 */
export function locatePoints(points: PointSet, domain: Domain): Located {
  if (typeof points !== 'object' || points === null) throw new DataError('expected points: { dim, positions }');
  const { dim, positions } = checkPoints(points);
  if (positions.length === 0) throw new DataError('there are no points');
  if (domain instanceof SurfaceDomain && (dim === 2 || dim === 3)) return project(points, domain.surface);
  if (dim === domain.dim || isFlat(points, domain.dim)) {
    return enclose(withDimension(points, domain.dim), domain, domain.bounds);
  }
  throw new DataError(`the points have ${dim} coordinates each, but the domain has ${domain.dim}`);
}
