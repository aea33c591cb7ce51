// Scenes come as several placed parts, in the draw modes of OpenGL. A mesh is one list of triangles.
import { sequence } from '../../core/arrays.js';
import { crossAt, dotRows, normalizeRows } from '../../geometry/vectors.js';
import type { Attribute, Mesh } from '../../mesh/mesh.js';
import { gather } from '../../mesh/weld.js';
import { rigidPose, toWorld } from './pose.js';

/** The draw mode of a point cloud. */
export const POINTS = 0;
/** The draw mode of separate triangles. */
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

/** Moves `part`, in place, by a column-major 4 by 4 matrix. Faces that it mirrors are turned to face outward again. */
export function transformPart(part: Mesh, matrix: readonly number[]): Mesh {
  toWorld(part, rigidPose(matrix));
  return part;
}

const countOf = ({ positions, indices }: Mesh, on: Attribute['on']): number =>
  (on === 'vertex' ? positions.length : indices.length) / 3;

/** One attribute over all parts. Parts that lack it are white, have no material or region, or get zeros. */
function joinAttribute(parts: Mesh[], name: string): Attribute {
  const present = parts.flatMap((part) => part.attributes?.[name] ?? []);
  const { on, type, blend } = present[0];
  const size = present.reduce((largest, attribute) => Math.max(largest, attribute.size), 0);
  const data = new Float64Array(size * parts.reduce((sum, part) => sum + countOf(part, on), 0));
  if (name === 'color') data.fill(1);
  if (name === 'material' || name === 'region') data.fill(-1);
  let first = 0;
  for (const part of parts) {
    const own = part.attributes?.[name];
    if (own?.size === size) data.set(own.data, size * first);
    else if (own)
      for (let i = 0; i < own.data.length; i++)
        data[size * (first + Math.floor(i / own.size)) + (i % own.size)] = own.data[i];
    first += countOf(part, on);
  }
  const areLabels = present.every((attribute) => attribute.type);
  const widest = present.every((attribute) => attribute.type === type) ? type : 'int32';
  return { on, size, data, ...(areLabels && { type: widest }), ...(blend && { blend }) };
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

/** `mesh`, in which a corner that has a zero normal, as where its file gave none, has the normal of its face. */
export function completeNormals(mesh: Mesh): Mesh {
  const { positions, indices, attributes } = mesh;
  const normal = attributes?.normal;
  if (normal?.size !== 3 || normal.on === 'face') return mesh;
  const isMissing = (vertex: number, corner: number): boolean => {
    const row = normal.on === 'vertex' ? vertex : corner;
    return !(dotRows(normal.data, row, row) > 0);
  };
  if (!indices.some(isMissing)) return mesh;
  const data = normal.on === 'vertex' ? gather(normal.data, 3, indices) : normal.data.slice();
  const flat = new Float64Array(3);
  for (let corner = 0; corner < indices.length; corner++) {
    if (!isMissing(indices[corner], corner)) continue;
    const first = corner - (corner % 3);
    crossAt(positions, indices[first], indices[first + 1], indices[first + 2], flat);
    data.set(normalizeRows(flat), 3 * corner);
  }
  return { ...mesh, attributes: { ...attributes, normal: { on: 'corner', size: 3, data } } };
}

/** The mesh of these `faces` alone, with only the vertices that they use, and with only its attributes. */
export function partOf(mesh: Mesh, faces: readonly number[]): Mesh {
  const corners = new Uint32Array(3 * faces.length).map((_, i) => 3 * faces[Math.floor(i / 3)] + (i % 3));
  const numbers = new Map<number, number>();
  const indices = corners.map((corner) => {
    const vertex = mesh.indices[corner];
    if (!numbers.has(vertex)) numbers.set(vertex, numbers.size);
    return numbers.get(vertex)!;
  });
  const picks = { vertex: Uint32Array.from(numbers.keys()), corner: corners, face: Uint32Array.from(faces) };
  const attributes = Object.entries(mesh.attributes ?? {}).map(([name, attribute]): [string, Attribute] => [
    name,
    { ...attribute, data: gather(attribute.data, attribute.size, picks[attribute.on]) },
  ]);
  return { positions: gather(mesh.positions, 3, picks.vertex), indices, attributes: Object.fromEntries(attributes) };
}
