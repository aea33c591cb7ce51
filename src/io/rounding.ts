// What the single-precision formats do to coordinates.
import { DataError } from '../core/errors.js';
import { boxAround, sidesOf } from '../geometry/boxes.js';
import type { MeshFormat, Warn, WriteOptions } from './formats.js';

/** The middle of the bounding box, and its longest side. */
function extent(positions: Float64Array): { middle: number[]; side: number } {
  const box = boxAround(positions);
  return { middle: [0, 1, 2].map((k) => (box[k] + box[3 + k]) / 2), side: Math.max(...sidesOf(box)) };
}

/**
 * The translation of the glTF node: zero for a mesh near the origin, and otherwise a round point near its middle.
 * Being round, it is the same again for the rounded mesh.
 */
export function gltfOrigin(positions: Float64Array): [number, number, number] {
  const { middle, side } = extent(positions);
  const step = 2 ** Math.round(Math.log2(4 * side));
  const [x, y, z] = middle.map((value) => (step > 0 ? step * Math.round(value / step) : value) || 0);
  // The glTF library takes a smaller translation for none.
  return Math.max(Math.abs(x), Math.abs(y), Math.abs(z)) > 1e-4 ? [x, y, z] : [0, 0, 0];
}

/**
 * The coordinates that a reader gets back from a file of this format. Binary STL and glTF hold single precision;
 * for the other formats the result is `positions` itself.
 */
export function roundAsWritten(
  positions: Float64Array,
  format: MeshFormat | undefined,
  { ascii }: WriteOptions = {},
): Float64Array {
  if (format === 'stl' && !ascii) return new Float64Array(new Float32Array(positions));
  if (format !== 'gltf' && format !== 'glb') return positions;
  const origin = gltfOrigin(positions);
  return positions.map((value, i) => Math.fround(value - origin[i % 3]) + origin[i % 3]);
}

/** Warns if rounding moves a vertex visibly. Throws a `DataError` if a coordinate does not fit at all. */
export function checkRounding(positions: Float64Array, rounded: Float64Array, format: string, warn: Warn): void {
  let shift = 0;
  for (let i = 0; i < positions.length; i++) shift = Math.max(shift, Math.abs(positions[i] - rounded[i]));
  const advice = 'OBJ, PLY and OFF keep every digit';
  if (shift === Infinity) throw new DataError(`the coordinates are too large for ${format}; ${advice}`);
  if (shift > 1e-5 * extent(positions).side)
    warn(`${format} holds single precision, which moves vertices by up to ${shift.toPrecision(2)}; ${advice}`);
}
