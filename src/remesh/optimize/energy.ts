// What the polish minimises: penalties on angles outside a window, and on edges far from their size.
import type { int } from '../../core/int.js';
import { greater, lesser } from '../../geometry/extremes.js';
import { squaredDistance } from '../../geometry/vectors.js';
import { nextEdge, previousEdge } from '../../mesh/half-edges.js';
import { FIXED, FREE, type HalfedgeMesh } from '../halfedge/halfedge-mesh.js';

/** The cosine of an angle in degrees. */
export const cosDegrees = (degrees: number): number => Math.cos((degrees * Math.PI) / 180);

const SMALL = cosDegrees(52);
const LARGE = cosDegrees(73);
/** A penalty is r^2 + STEEPNESS r^4, so that the worst angle of a patch outweighs many that are slightly off. */
export const STEEPNESS = 150;
/** How far an edge may be from its size before that costs anything. */
export const SIZE_BAND = 0.12;
/** The weight of an edge's penalty, beside those of the angles. */
export const SIZE_WEIGHT = 0.06;

/** How far a cosine is outside a window: above 0 for a small angle, below for a large one. */
export const angleExcess = (cosine: number, small: number, large: number): number =>
  cosine - greater(lesser(cosine, small), large);

function anglePenalty(cosine: number): number {
  const square = angleExcess(cosine, SMALL, LARGE) ** 2;
  return square * (1 + STEEPNESS * square);
}

/** The cosines at the three corners of the face last measured, from the half-edge given. */
const cosines = new Float64Array(3);

/** Fills `cosines`. An angle between two curves at a corner is the input's own, and counts as no smaller than ideal. */
function measureAngles(mesh: HalfedgeMesh, h: int): void {
  const { positions, corners, tags, kinds } = mesh;
  const next = nextEdge(h);
  const last = previousEdge(h);
  const ab = squaredDistance(positions, corners[h], corners[next]);
  const bc = squaredDistance(positions, corners[next], corners[last]);
  const ca = squaredDistance(positions, corners[last], corners[h]);
  cosines[0] = (ab + ca - bc) / (2 * Math.sqrt(ab * ca));
  cosines[1] = (ab + bc - ca) / (2 * Math.sqrt(ab * bc));
  cosines[2] = (bc + ca - ab) / (2 * Math.sqrt(bc * ca));
  if (tags[h] >= 0 && tags[last] >= 0 && kinds[corners[h]] === FIXED) cosines[0] = Math.min(cosines[0], SMALL);
  if (tags[next] >= 0 && tags[h] >= 0 && kinds[corners[next]] === FIXED) cosines[1] = Math.min(cosines[1], SMALL);
  if (tags[last] >= 0 && tags[next] >= 0 && kinds[corners[last]] === FIXED) cosines[2] = Math.min(cosines[2], SMALL);
}

function sizePenalty(mesh: HalfedgeMesh, h: int): number {
  return SIZE_WEIGHT * greater(0, Math.abs(mesh.stretch(h) - 1) - SIZE_BAND) ** 2;
}

/** A step that the gradient does not see, so that the search takes many poor faces over one faulty one. */
function faultPenalty(): number {
  const obtuse = Math.min(cosines[0], cosines[1], cosines[2]) < SOUND.large;
  return (obtuse ? 4 : 0) + (Math.max(cosines[0], cosines[1], cosines[2]) > SOUND.small ? 1 : 0);
}

/** The share of the energy in the real face of `h`. */
export function faceEnergy(mesh: HalfedgeMesh, h: int): number {
  measureAngles(mesh, h);
  const sizes = sizePenalty(mesh, h) + sizePenalty(mesh, nextEdge(h)) + sizePenalty(mesh, previousEdge(h));
  return anglePenalty(cosines[0]) + anglePenalty(cosines[1]) + anglePenalty(cosines[2]) + sizes / 2 + faultPenalty();
}

/** A range of angles, as the cosines of its ends. */
export interface Window {
  small: number;
  large: number;
}

const windowOf = (least: number, most: number): Window => ({ small: cosDegrees(least), large: cosDegrees(most) });

/** No penalty is paid within `loose`. The first sweeps use `tight`, which is better for the mean than for the worst. */
export const WINDOWS = { loose: windowOf(52, 73), tight: windowOf(58, 62) };

/** What the search aims for, away from curves and beside them. */
export interface Aim {
  free: Window;
  curved: Window;
}

/** For meshes of one size, for those whose sizes vary, and for those with creases, which leave the least room. */
export const AIMS = {
  even: { free: windowOf(47, 81), curved: windowOf(39, 85) },
  graded: { free: windowOf(41, 84), curved: windowOf(39, 85) },
  creased: { free: windowOf(41, 84), curved: windowOf(36.5, 84) },
};
/** A face outside this is a fault, worth a finer mesh. The margin under 90 survives rounding to single precision. */
export const SOUND = windowOf(30.5, 89.5);

/** Whether the face of `h` has an angle outside a window. */
export function isOutside(mesh: HalfedgeMesh, h: int, { small, large }: Window): boolean {
  measureAngles(mesh, h);
  return !(
    Math.max(cosines[0], cosines[1], cosines[2]) <= small && Math.min(cosines[0], cosines[1], cosines[2]) >= large
  );
}

/** The cosine of the least angle of the face of `h`, other than one between two curves at a corner. */
export function leastCosine(mesh: HalfedgeMesh, h: int): number {
  measureAngles(mesh, h);
  return Math.max(cosines[0], cosines[1], cosines[2]);
}

/** Whether the face of `h` misses the aim that suits its place. */
export function missesAim(mesh: HalfedgeMesh, h: int, aim: Aim): boolean {
  const { kinds, corners } = mesh;
  const onCurve = kinds[corners[h]] !== FREE || kinds[mesh.head(h)] !== FREE || kinds[mesh.apex(h)] !== FREE;
  return isOutside(mesh, h, onCurve ? aim.curved : aim.free);
}
