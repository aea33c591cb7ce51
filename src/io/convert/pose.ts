// Between the coordinates that a scene's mesh stores and the world, in the pose that it has before any animation.
import { normalizeRows } from '../../geometry/vectors.js';
import type { Attribute, Mesh } from '../../mesh/mesh.js';

/** An affine map, as a column-major 4 by 4 matrix. */
export type Matrix = ArrayLike<number>;

/** The map that moves nothing. */
export const IDENTITY: readonly number[] = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];

/** What a row of the attribute `morphs` holds: for each of `count` targets, `size` numbers for each semantic. */
export interface MorphLayout {
  count: number;
  /** The numbers per target. */
  stride: number;
  fields: { semantic: string; size: number; offset: number }[];
}

/** How a node places its mesh. */
export interface Pose {
  /** The node's map to the world. */
  matrix: Matrix;
  /** With a skin: for each joint, the map from the mesh to the world. They take the place of `matrix`. */
  joints?: Matrix[];
  morphs: MorphLayout;
  /** The weight of each morph target. */
  weights: number[];
}

/** The pose of a mesh without a skin or morph targets. */
export const rigidPose = (matrix: Matrix): Pose => ({
  matrix,
  morphs: { count: 0, stride: 0, fields: [] },
  weights: [],
});

/** The map that applies `b`, then `a`. */
export function multiply(a: Matrix, b: Matrix): number[] {
  return IDENTITY.map((_, i) => {
    const [column, row] = [i & 12, i & 3];
    return a[row] * b[column] + a[row + 4] * b[column + 1] + a[row + 8] * b[column + 2] + a[row + 12] * b[column + 3];
  });
}

/** The cofactors of the last map that was given to `determinant`, laid out as the map is. */
const cofactors = new Float64Array(12);

function determinant(m: Matrix): number {
  for (let column = 0; column < 3; column++) {
    const a = 4 * ((column + 1) % 3);
    const b = 4 * ((column + 2) % 3);
    cofactors[4 * column] = m[a + 1] * m[b + 2] - m[a + 2] * m[b + 1];
    cofactors[4 * column + 1] = m[a + 2] * m[b] - m[a] * m[b + 2];
    cofactors[4 * column + 2] = m[a] * m[b + 1] - m[a + 1] * m[b];
  }
  return m[0] * cofactors[0] + m[1] * cofactors[1] + m[2] * cofactors[2];
}

const mainMatrix = ({ matrix, joints }: Pose): Matrix => joints?.[0] ?? matrix;

/** Whether `toLocal` can undo the pose. It cannot if a scale is 0, as for a part that an animation brings in. */
export const isInvertible = ({ matrix, joints = [matrix] }: Pose): boolean =>
  joints.some((map) => Math.abs(determinant(map)) > 0);

/** The most that the pose stretches an axis of the mesh. */
export function scaleOf(pose: Pose): number {
  const m = mainMatrix(pose);
  return Math.max(...[0, 4, 8].map((at) => Math.hypot(m[at], m[at + 1], m[at + 2])));
}

const blended = new Float64Array(16);

/** The map of one vertex: that of its node, or the blend of its joints'. */
function matrixAt({ matrix, joints }: Pose, binding: Attribute | undefined, vertex: number): Matrix {
  if (!joints || !binding) return matrix;
  const { size, data } = binding;
  blended.fill(0);
  for (let i = size * vertex; i < size * (vertex + 1) && data[i + 1] > 0; i += 2) {
    const joint = joints[data[i]];
    for (let k = 0; k < 15; k++) blended[k] += data[i + 1] * joint[k];
  }
  return blended;
}

/** For each vertex, what the weighted morph targets add to a semantic of three numbers. Undefined if they add nothing. */
function morphed({ morphs: layout, weights }: Pose, part: Mesh, semantic: string): Float64Array | undefined {
  const morphs = part.attributes?.morphs;
  const field = layout.fields.find((known) => known.semantic === semantic && known.size === 3);
  if (!morphs || !field || !weights.some(Boolean)) return undefined;
  const sums = new Float64Array(part.positions.length);
  for (let target = 0; target < layout.count; target++) {
    const first = target * layout.stride + field.offset;
    for (let i = 0; weights[target] && i < sums.length; i++)
      sums[i] += weights[target] * morphs.data[morphs.size * Math.floor(i / 3) + first + (i % 3)];
  }
  return sums;
}

/** Multiplies the vector at `at` by `scale` and by the upper 3 by 3 of `m`, or by its transpose. */
function turn(vectors: Float64Array, at: number, m: Matrix, transposed: boolean, scale: number): void {
  const x = vectors[at];
  const y = vectors[at + 1];
  const z = vectors[at + 2];
  const across = transposed ? 1 : 4;
  const down = transposed ? 4 : 1;
  for (let k = 0; k < 3; k++)
    vectors[at + k] = scale * (m[k * down] * x + m[k * down + across] * y + m[k * down + 2 * across] * z);
}

/** Turns the faces of `part` over if the pose mirrors them. */
function keepOutward({ indices }: Mesh, pose: Pose): void {
  if (!(determinant(mainMatrix(pose)) < 0)) return;
  for (let i = 0; i < indices.length; i += 3) {
    const second = indices[i + 1];
    indices[i + 1] = indices[i + 2];
    indices[i + 2] = second;
  }
}

/** Moves `part`, whose attributes are on its vertices, into the world, in place. Morph targets stay as they are stored. */
export function toWorld(part: Mesh, pose: Pose): void {
  const { positions, attributes } = part;
  const normals = attributes?.normal?.data;
  morphed(pose, part, 'POSITION')?.forEach((shift, i) => (positions[i] += shift));
  if (normals) morphed(pose, part, 'NORMAL')?.forEach((shift, i) => (normals[i] += shift));
  for (let at = 0; at < positions.length; at += 3) {
    const m = matrixAt(pose, attributes?.joints, at / 3);
    turn(positions, at, m, false, 1);
    for (let k = 0; k < 3; k++) positions[at + k] += m[12 + k];
    if (normals) turn(normals, at, cofactors, false, determinant(m) < 0 ? -1 : 1);
  }
  if (normals) normalizeRows(normals);
  keepOutward(part, pose);
}

/** Undoes `toWorld`, in place. A vertex whose joints have no scale comes to the origin, as any place would do. */
export function toLocal(part: Mesh, pose: Pose): void {
  const { positions, attributes } = part;
  const normals = attributes?.normal?.size === 3 ? attributes.normal.data : undefined;
  for (let at = 0; at < positions.length; at += 3) {
    const m = matrixAt(pose, attributes?.joints, at / 3);
    const volume = determinant(m);
    for (let k = 0; k < 3; k++) positions[at + k] -= m[12 + k];
    turn(positions, at, cofactors, true, volume && 1 / volume);
    if (normals) turn(normals, at, m, true, 1);
  }
  morphed(pose, part, 'POSITION')?.forEach((shift, i) => (positions[i] -= shift));
  keepOutward(part, pose);
  if (!normals) return;
  normalizeRows(normals);
  const shifts = morphed(pose, part, 'NORMAL');
  for (let at = 0; shifts && at < normals.length; at += 3) {
    // The stored normal n is a unit vector, and n + shift has the direction that is known.
    const along = normals[at] * shifts[at] + normals[at + 1] * shifts[at + 1] + normals[at + 2] * shifts[at + 2];
    const squared = shifts[at] ** 2 + shifts[at + 1] ** 2 + shifts[at + 2] ** 2;
    const length = along + Math.sqrt(Math.max(0, along * along - squared + 1));
    for (let k = 0; k < 3; k++) normals[at + k] = length * normals[at + k] - shifts[at + k];
  }
}
