// The shapes in which callers hold meshes. Other libraries' objects are known by their fields, never imported.
import { DataError } from '../../core/errors.js';
import type { Attribute, Mesh } from '../../mesh/mesh.js';
import { belongings } from '../../mesh/regions/regions.js';
import { normalizeColors } from './color.js';
import { ignore } from '../formats.js';
import { listTriangles, ownCorners, TRIANGLES } from './parts.js';
import { triangulate } from './polygons.js';
import { fromGeometry, type ThreeGeometry, toIndices } from './three-geometry.js';
import { fromObject, type ThreeObject } from './three-object.js';
import { checkIndices, checkMesh } from '../validate.js';

/** Numbers one after another, or one row per item. */
type Numbers = ArrayLike<number> | readonly ArrayLike<number>[];

/** Rows of faces may be polygons. */
type ArrayMesh = { positions: Numbers } & Omit<Mesh, 'positions' | 'indices'> &
  ({ indices: Numbers } | { cells: Numbers } | { faces: Numbers });

/** What the OBJ, PLY and Draco loaders of loaders.gl return. */
interface LoadersMesh {
  /** `POSITION`, and any others, by name. */
  attributes: Record<string, { value: ArrayLike<number>; size: number }>;
  /** The vertices of the faces, unless they are listed in turn. */
  indices?: { value: ArrayLike<number> };
  /** The kind of primitive, numbered as in glTF. Triangles by default. */
  mode?: number;
}

/** A `Mesh`, plain arrays (flat or nested), a three.js `BufferGeometry` or `Object3D`, or a loaders.gl mesh. */
export type MeshLike = Mesh | ArrayMesh | ThreeGeometry | ThreeObject | LoadersMesh;

const isNested = (numbers: Numbers): numbers is readonly ArrayLike<number>[] =>
  typeof numbers[0] === 'object' && numbers[0] !== null;

/** Not `Number`, which would take null and "" for zero. */
const asNumber = (value: unknown): number => (typeof value === 'number' ? value : NaN);

function toDoubles(numbers: ArrayLike<number>): Float64Array {
  if (numbers instanceof Float64Array) return numbers;
  return ArrayBuffer.isView(numbers) ? new Float64Array(numbers) : Float64Array.from(numbers, asNumber);
}

function toPositions(numbers: Numbers): Float64Array {
  if (!isNested(numbers)) return toDoubles(numbers);
  const positions = new Float64Array(3 * numbers.length);
  for (const [vertex, row] of numbers.entries()) {
    if (row?.length !== 2 && row?.length !== 3)
      throw new DataError(`vertex ${vertex} must be a list of 2 or 3 coordinates`);
    for (let k = 0; k < row.length; k++) positions[3 * vertex + k] = asNumber(row[k]);
  }
  return positions;
}

function fromArrays(source: ArrayMesh): Mesh {
  const { indices, cells, faces: listed } = source as Partial<Record<'indices' | 'cells' | 'faces', Numbers>>;
  const faces = indices ?? cells ?? listed;
  if (typeof faces?.length !== 'number' || 'dim' in source)
    throw new DataError('a mesh needs "indices" (or "cells" or "faces") beside its "positions"; these are only points');
  const positions = toPositions(source.positions);
  const { attributes, creases } = source;
  if (!isNested(faces)) {
    if (positions === source.positions && indices instanceof Uint32Array) return source as Mesh;
    return {
      positions,
      indices: toIndices(faces, positions.length / 3),
      ...(attributes && { attributes }),
      ...(creases && { creases }),
      ...belongings(source as Mesh),
    };
  }
  const sizes = Uint32Array.from(faces, (face, i) => {
    if (!(face?.length >= 3)) throw new DataError(`face ${i} must be a list of 3 or more vertex numbers`);
    checkIndices(face, positions.length / 3, i, face.length);
    return face.length;
  });
  checkMesh({ positions, indices: new Uint32Array(0) });
  const corners = new Uint32Array(faces.flatMap((face) => Array.from(face)));
  return { ...triangulate({ positions, corners, sizes, attributes, creases }, ignore), ...belongings(source as Mesh) };
}

const LOADERS_NAMES = new Map([
  ['NORMAL', 'normal'],
  ['COLOR_0', 'color'],
  ['TEXCOORD_0', 'uv'],
]);

function fromLoaders({ attributes: { POSITION, ...others }, indices: listed, mode = TRIANGLES }: LoadersMesh): Mesh {
  const positions = toDoubles(POSITION.value);
  const attributes: Record<string, Attribute> = {};
  for (const [key, { value, size }] of Object.entries(others)) {
    if (3 * value.length !== size * positions.length) continue;
    const data = new Float64Array(value);
    if (key === 'COLOR_0' && value instanceof Uint8Array) for (let i = 0; i < data.length; i++) data[i] /= 255;
    attributes[LOADERS_NAMES.get(key) ?? key] = {
      on: 'vertex',
      size,
      data: key === 'COLOR_0' ? normalizeColors(data) : data,
    };
  }
  const indices = listTriangles(
    listed ? toIndices(listed.value, positions.length / 3) : ownCorners(positions.length / 3),
    mode,
  );
  return { positions, indices, ...(Object.keys(attributes).length > 0 && { attributes }) };
}

/**
 * Any `MeshLike` as a checked `Mesh`. One that is a `Mesh` already is returned itself. Throws a `DataError` for NaN,
 * an index out of range, an array of the wrong length, or an object that is no mesh.
 *
 * @example
 * const square = toMesh({ positions: [0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0], indices: [0, 1, 2, 0, 2, 3] });
 * const geometry = await toGeometry(square);
 * console.log(geometry.index.count); // 6
 */
export function toMesh(source: MeshLike): Mesh {
  if (typeof source === 'object' && source !== null) {
    if ('isBufferGeometry' in source) return checkMesh(fromGeometry(source));
    if ('isObject3D' in source) return checkMesh(fromObject(source));
    if ('positions' in source && typeof source.positions?.length === 'number') return checkMesh(fromArrays(source));
    if ('attributes' in source && source.attributes && 'POSITION' in source.attributes)
      return checkMesh(fromLoaders(source as LoadersMesh));
    if ('geometry' in source)
      throw new DataError('expected a mesh, found an object that holds one; pass its "geometry"');
    if ('scene' in source) throw new DataError('expected a mesh, found a loaded glTF; pass its "scene"');
    if ('then' in source) throw new DataError('expected a mesh, found a promise; await it first');
  }
  throw new DataError(
    'expected a mesh: { positions, indices }, a three.js BufferGeometry or Object3D, or a loaders.gl mesh',
  );
}
