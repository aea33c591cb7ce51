// Reads the caller's attributes at places on a Surface.
import { faceOf, nextEdge } from '../half-edges.js';
import type { Attribute, Mesh } from '../mesh.js';
import { toLinear, toSrgb } from './colors.js';
import { blendJoints } from './joints.js';
import { clampWeights, weighInSourceFace } from './source-points.js';
import type { Surface } from '../surface.js';

/** Values that differ by less than this share of an attribute's range are the same but for rounding. */
const SAME = 1e-5;

/** Whether an attribute of this name is a set of texture coordinates: `uv`, `uv1`, `uv2`... */
export const isUv = (name: string): boolean => /^uv\d*$/.test(name);

/**
 * Writes to row `row` of `out` the attribute's value in `face` of `mesh`, at the barycentrics in row `at` of `weights`.
 * A label is that of the corner with the greatest weight.
 */
export function interpolate(
  mesh: Mesh,
  { on, size, data, type, blend }: Attribute,
  face: number,
  weights: Float64Array,
  at: number,
  out: Float64Array,
  row: number,
): void {
  const a = size * (on === 'face' ? face : on === 'corner' ? 3 * face : mesh.indices[3 * face]);
  const b = size * (on === 'face' ? face : on === 'corner' ? 3 * face + 1 : mesh.indices[3 * face + 1]);
  const c = size * (on === 'face' ? face : on === 'corner' ? 3 * face + 2 : mesh.indices[3 * face + 2]);
  const wa = weights[3 * at];
  const wb = weights[3 * at + 1];
  const wc = weights[3 * at + 2];
  if (blend === 'joints') return blendJoints(data, size, a, b, c, wa, wb, wc, out, size * row);
  const nearest = wa >= wb && wa >= wc ? a : wb >= wc ? b : c;
  // At a corner the others do not count, even if they are NaN.
  const copied = type !== undefined || (wa === 0 ? wb === 0 || wc === 0 : wb === 0 && wc === 0);
  for (let k = 0; k < size; k++) {
    const x = data[a + k];
    const y = data[b + k];
    const z = data[c + k];
    if ((x === y && x === z) || copied) out[size * row + k] = data[nearest + k];
    else if (blend === 'light' && k < 3)
      out[size * row + k] = toSrgb(wa * toLinear(x) + wb * toLinear(y) + wc * toLinear(z));
    else out[size * row + k] = wa * x + wb * y + wc * z;
  }
}

const weights = new Float64Array(3);

/** Writes to row `row` of `out` the attribute's value at corner `h` of the surface, as seen from that corner's face. */
export function readCorner(surface: Surface, attribute: Attribute, h: number, out: Float64Array, row: number): void {
  const { source, indices, vertexOfSource } = surface;
  const face = surface.sourceFaces[faceOf(h)];
  for (let k = 0; k < 3; k++) weights[k] = vertexOfSource[source.indices[3 * face + k]] === indices[h] ? 1 : 0;
  if (weights[0] + weights[1] + weights[2] !== 1) {
    weighInSourceFace(surface, face, surface.positions, indices[h], weights, 0);
    clampWeights(weights, 0);
  }
  interpolate(source, attribute, face, weights, 0, out, row);
}

/** The largest difference between two of the attribute's values that rounding explains. */
export function valueTolerance({ data, type }: Attribute): number {
  if (type) return 0;
  let [low, high] = [Infinity, -Infinity];
  for (let i = 0; i < data.length; i++) {
    if (data[i] < low && data[i] > -Infinity) low = data[i];
    if (data[i] > high && data[i] < Infinity) high = data[i];
  }
  return SAME * Math.max(high - low, 0);
}

/** Whether rows `a` and `b` of `values`, with `size` numbers each, differ by more than `tolerance`. */
export function rowsDiffer(values: Float64Array, size: number, a: number, b: number, tolerance: number): boolean {
  for (let k = 0; k < size; k++) if (Math.abs(values[size * a + k] - values[size * b + k]) > tolerance) return true;
  return false;
}

/** 1 on both half-edges of each edge across which the attribute jumps. */
export function findJumps(surface: Surface, attribute: Attribute): Uint8Array {
  const { twins, sourceFaces } = surface;
  const jumps = new Uint8Array(twins.length);
  if (attribute.on === 'face') {
    const { size, data } = attribute;
    for (let h = 0; h < twins.length; h++)
      if (twins[h] > h && rowsDiffer(data, size, sourceFaces[faceOf(h)], sourceFaces[faceOf(twins[h])], 0))
        jumps[h] = jumps[twins[h]] = 1;
    return jumps;
  }
  const tolerance = valueTolerance(attribute);
  const sides = new Float64Array(2 * attribute.size);
  const differ = (g: number, h: number): boolean => {
    readCorner(surface, attribute, g, sides, 0);
    readCorner(surface, attribute, h, sides, 1);
    return rowsDiffer(sides, attribute.size, 0, 1, tolerance);
  };
  for (let h = 0; h < twins.length; h++)
    if (twins[h] > h && (differ(h, nextEdge(twins[h])) || differ(nextEdge(h), twins[h])))
      jumps[h] = jumps[twins[h]] = 1;
  return jumps;
}
