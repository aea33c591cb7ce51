// A three.js `BufferGeometry` as a mesh.
import { DataError } from '../../core/errors.js';
import type { Attribute, Mesh } from '../../mesh/mesh.js';
import { checkIndices } from '../validate.js';
import { convertColors, toSrgb } from './color.js';
import { ownCorners } from './parts.js';

interface ThreeAttribute {
  count: number;
  itemSize: number;
  getX(index: number): number;
  getY(index: number): number;
  getZ(index: number): number;
  getW(index: number): number;
}

/** A three.js `BufferGeometry`. */
export interface ThreeGeometry {
  /** The mark by which it is known. */
  isBufferGeometry: boolean;
  /** `position`, and any others, by name. */
  attributes: object;
  /** The vertices of the faces. Null if each three vertices in turn are a face. */
  index: { array: ArrayLike<number> } | null;
  /** Runs of corners, each with its material. */
  groups: readonly { start: number; count: number; materialIndex?: number }[];
  /** The corners that are drawn. */
  drawRange: { start: number; count: number };
}

/** Vertex numbers in the type that a mesh has. Throws a `DataError` for one that would change on the way. */
export function toIndices(numbers: ArrayLike<number>, vertexCount: number): Uint32Array {
  if (numbers instanceof Uint32Array) return numbers;
  checkIndices(numbers, vertexCount);
  return new Uint32Array(numbers);
}

/** The getters undo interleaving, normalisation and half precision. */
function readThree(attribute: ThreeAttribute, size: number): Float64Array {
  const data = new Float64Array(size * attribute.count);
  for (let i = 0; i < attribute.count; i++) {
    data[size * i] = attribute.getX(i);
    if (attribute.itemSize > 1) data[size * i + 1] = attribute.getY(i);
    if (attribute.itemSize > 2) data[size * i + 2] = attribute.getZ(i);
    if (size > 3) data[size * i + 3] = attribute.getW(i);
  }
  return data;
}

/** A copy of what the geometry draws. Its groups become the face attribute `material`. */
export function fromGeometry({ attributes: given, index, groups, drawRange }: ThreeGeometry): Mesh {
  const { position, ...others } = given as Record<string, ThreeAttribute | undefined>;
  if (!position?.getX) throw new DataError('the BufferGeometry has no "position" attribute that can be read');
  const positions = readThree(position, 3);
  const all = index ? toIndices(index.array, position.count) : ownCorners(positions.length / 3);
  const indices = all.slice(drawRange.start, drawRange.start + drawRange.count);
  const attributes: Record<string, Attribute> = {};
  for (const [name, attribute] of Object.entries(others)) {
    if (
      !attribute?.getX ||
      attribute.count !== position.count ||
      attribute.itemSize > 4 ||
      'isInstancedBufferAttribute' in attribute
    )
      continue;
    const size = attribute.itemSize;
    const data = readThree(attribute, size);
    attributes[name] = { on: 'vertex', size, data: name === 'color' ? convertColors(data, size, toSrgb) : data };
  }
  if (groups.length > 0) {
    const data = new Float64Array(Math.floor(indices.length / 3)).fill(-1);
    const faceAt = (corner: number): number => Math.max(0, corner - drawRange.start) / 3;
    for (const { start, count, materialIndex = 0 } of groups)
      data.fill(materialIndex, faceAt(start), faceAt(start + count));
    attributes.material = { on: 'face', size: 1, data };
  }
  return { positions, indices, ...(Object.keys(attributes).length > 0 && { attributes }) };
}
