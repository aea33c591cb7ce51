// What `geodesic` prints and writes.
import { squaredDistance } from '../geometry/vectors.js';
import type { WriteOptions } from '../io/formats.js';
import type { Attribute, Mesh } from '../mesh/mesh.js';
import { MESH_EXTENSIONS, writeMesh } from '../files/mesh-files.js';
import { writeWhole } from '../files/output.js';
import { extensionOf } from '../files/paths.js';
import { POINT_EXTENSIONS, writePoints } from '../files/point-files.js';

/** These have no place for a number at each vertex. */
const BARE_EXTENSIONS = ['.obj', '.off', '.stl', '.mesh', '.xyz'];

/** The outputs that can hold a distance for each vertex. */
export const DISTANCE_EXTENSIONS: readonly string[] = [
  ...new Set([...MESH_EXTENSIONS, ...POINT_EXTENSIONS, '.txt']),
].filter((extension) => !BARE_EXTENSIONS.includes(extension));

/** The outputs that can hold a path. */
export const PATH_EXTENSIONS: readonly string[] = ['.obj', ...POINT_EXTENSIONS, '.txt'];

/** Stands for an infinite distance in a mesh or point file: glTF and JSON have no infinity. */
export const NO_DISTANCE = -1;

const lineOf = (distance: number): string => (distance === Infinity ? 'inf' : String(distance));

/** The corners of a path, as [x, y, z] each. */
export const cornersOf = (path: Float64Array): number[][] =>
  Array.from({ length: path.length / 3 }, (_, i) => [...path.subarray(3 * i, 3 * i + 3)]);

/** One distance on each line. */
export const distancesText = (distances: Float64Array): string => Array.from(distances, lineOf).join('\n');

/** A path's length, and then a line for each corner. */
export const pathText = (distance: number, path: Float64Array): string =>
  [lineOf(distance), ...cornersOf(path).map((corner) => corner.join(' '))].join('\n');

const onVertices = (data: Float64Array): Attribute => ({ on: 'vertex', size: 1, data });

/** Writes the mesh or its vertices with the property `distance`, or to a .txt file the distances alone. */
export function writeDistances(
  file: string,
  mesh: Mesh,
  distances: Float64Array,
  options: WriteOptions,
): Promise<void> {
  const extension = `.${extensionOf(file)}`;
  if (extension === '.txt') return writeWhole(file, `${distancesText(distances)}\n`);
  const distance = onVertices(distances.map((value) => (value < Infinity ? value : NO_DISTANCE)));
  if (MESH_EXTENSIONS.includes(extension))
    return writeMesh(file, { ...mesh, attributes: { ...mesh.attributes, distance } }, options);
  return writePoints(file, { dim: 3, positions: mesh.positions, attributes: { distance } }, options);
}

/** Writes a path as an OBJ polyline, as points with their `distance` along it, or to a .txt file as `pathText`. */
export function writePath(file: string, length: number, path: Float64Array, options: WriteOptions): Promise<void> {
  const [format, corners] = [extensionOf(file), cornersOf(path)];
  if (format === 'txt') return writeWhole(file, `${pathText(length, path)}\n`);
  if (format === 'obj') {
    const line = corners.length > 1 ? `l ${corners.map((_, i) => i + 1).join(' ')}\n` : '';
    return writeWhole(file, corners.map((corner) => `v ${corner.join(' ')}\n`).join('') + line);
  }
  const along = new Float64Array(corners.length);
  for (let i = 1; i < corners.length; i++) along[i] = along[i - 1] + Math.sqrt(squaredDistance(path, i - 1, i));
  const attributes = format === 'xyz' ? undefined : { distance: onVertices(along) };
  return writePoints(file, { dim: 3, positions: path, attributes }, options);
}
