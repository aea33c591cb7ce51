// Scenes come as several placed parts, in the draw modes of OpenGL. A mesh is one list of triangles.
import { sequence } from '../../core/arrays.js';
import { normalizeRows } from '../../geometry/vectors.js';
import type { Attribute, Mesh } from '../../mesh/mesh.js';

export const POINTS = 0;
export const TRIANGLES = 4;
const STRIP = 5;
const FAN = 6;

/** The indices of a mesh that has none: each of `count` vertices belongs to one corner. */
export const ownCorners = (count: number): Uint32Array => new Uint32Array(sequence(Math.floor(count)).buffer);

/** The triangles that `vertices` give in a draw mode: none for points and lines. */
export function listTriangles(vertices: Uint32Array, mode: number): Uint32Array {
  if (mode === TRIANGLES) return vertices;
  if (mode !== STRIP && mode !== FAN) return new Uint32Array(0);
  const indices = new Uint32Array(3 * Math.max(0, vertices.length - 2));
  for (let i = 0; i + 2 < vertices.length; i++) {
    const swap = mode === STRIP ? i % 2 : 0;
    indices[3 * i] = vertices[mode === FAN ? 0 : i];
    indices[3 * i + 1] = vertices[i + 1 + swap];
    indices[3 * i + 2] = vertices[i + 2 - swap];
  }
  return indices;
}

/** Multiplies each row of `vectors`, in place, by the column-major 4 by 4 matrix `m`. */
function multiply(vectors: Float64Array, m: readonly number[]): Float64Array {
  for (let i = 0; i < vectors.length; i += 3) {
    const x = vectors[i];
    const y = vectors[i + 1];
    const z = vectors[i + 2];
    for (let k = 0; k < 3; k++) vectors[i + k] = m[k] * x + m[4 + k] * y + m[8 + k] * z + m[12 + k];
  }
  return vectors;
}

/** Moves `part`, in place, by a column-major 4 by 4 matrix. Faces that it mirrors are turned to face outward again. */
export function transformPart(part: Mesh, m: readonly number[]): Mesh {
  const { positions, indices, attributes } = part;
  const entry = (column: number, row: number): number => m[4 * (column % 3) + (row % 3)];
  const cofactors = Array.from({ length: 16 }, (_, i) => {
    const [c, r] = [i >> 2, i & 3];
    return c === 3 || r === 3
      ? 0
      : entry(c + 1, r + 1) * entry(c + 2, r + 2) - entry(c + 1, r + 2) * entry(c + 2, r + 1);
  });
  const mirrors = m[0] * cofactors[0] + m[1] * cofactors[1] + m[2] * cofactors[2] < 0;
  multiply(positions, m);
  if (attributes?.normal)
    normalizeRows(
      multiply(
        attributes.normal.data,
        cofactors.map((value) => (mirrors ? -value : value)),
      ),
    );
  if (mirrors)
    for (let i = 0; i < indices.length; i += 3) [indices[i + 1], indices[i + 2]] = [indices[i + 2], indices[i + 1]];
  return part;
}

const countOf = ({ positions, indices }: Mesh, on: Attribute['on']): number =>
  (on === 'vertex' ? positions.length : indices.length) / 3;

/** One attribute over all parts. Parts that lack it are white, have no material, or get zeros. */
function joinAttribute(parts: Mesh[], name: string): Attribute {
  const present = parts.flatMap((part) => part.attributes?.[name] ?? []);
  const { on } = present[0];
  const size = present.reduce((largest, attribute) => Math.max(largest, attribute.size), 0);
  const data = new Float64Array(size * parts.reduce((sum, part) => sum + countOf(part, on), 0));
  data.fill(name === 'color' ? 1 : name === 'material' ? -1 : 0);
  let first = 0;
  for (const part of parts) {
    const own = part.attributes?.[name];
    if (own)
      for (let i = 0; i < own.data.length; i++)
        data[size * (first + Math.floor(i / own.size)) + (i % own.size)] = own.data[i];
    first += countOf(part, on);
  }
  return { on, size, data };
}

/** One mesh of all `parts`, whose attributes lie on vertices or faces. */
export function joinParts(parts: Mesh[]): Mesh {
  const positions = new Float64Array(parts.reduce((sum, part) => sum + part.positions.length, 0));
  const indices = new Uint32Array(parts.reduce((sum, part) => sum + part.indices.length, 0));
  let [vertex, corner] = [0, 0];
  for (const part of parts) {
    positions.set(part.positions, 3 * vertex);
    for (let i = 0; i < part.indices.length; i++) indices[corner++] = vertex + part.indices[i];
    vertex += part.positions.length / 3;
  }
  const names = [...new Set(parts.flatMap((part) => Object.keys(part.attributes ?? {})))];
  if (names.length === 0) return { positions, indices };
  return {
    positions,
    indices,
    attributes: Object.fromEntries(names.map((name) => [name, joinAttribute(parts, name)])),
  };
}
