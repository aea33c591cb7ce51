// One primitive of a glTF file as a mesh, in the coordinates that it stores.
import { type Accessor, type GLTF, MathUtils } from '@gltf-transform/core';
import { DataError } from '../../core/errors.js';
import { normalizeRows } from '../../geometry/vectors.js';
import { blendJoints } from '../../mesh/attributes/joints.js';
import type { Attribute, IntegerType, Mesh } from '../../mesh/mesh.js';
import { convertColors, toSrgb } from '../convert/color.js';
import { listTriangles, ownCorners, TRIANGLES } from '../convert/parts.js';
import { checkMesh } from '../validate.js';
import type { Pose } from '../convert/pose.js';
import { attributeName, toUvs, type UvBinding } from './semantics.js';

const INTEGER_TYPES: Record<number, IntegerType> = {
  5120: 'int8',
  5121: 'uint8',
  5122: 'int16',
  5123: 'uint16',
  5125: 'uint32',
};

/** The numbers that an accessor stands for, in a new array. */
export function toDoubles(accessor: Accessor): Float64Array {
  const array: ArrayLike<number> | null = accessor.getArray();
  const values = array ? new Float64Array(array) : new Float64Array(accessor.getCount() * accessor.getElementSize());
  const type = accessor.getComponentType();
  return accessor.getNormalized() ? values.map((value) => MathUtils.decodeNormalizedInt(value, type)) : values;
}

/** Copies rows of `size` numbers into wider rows of `target`, starting at `offset` and `step` apart within a row. */
function spread(rows: Float64Array, size: number, target: Attribute, offset: number, step = 1): void {
  if (rows.length * target.size !== target.data.length * size)
    throw new DataError('the attributes of a primitive differ in length');
  for (let i = 0; i < rows.length; i++)
    target.data[target.size * Math.floor(i / size) + offset + step * (i % size)] = rows[i];
}

const emptyRows = (count: number, size: number): Attribute => ({
  on: 'vertex',
  size,
  data: new Float64Array(count * size),
});

/** The number of sets of four joints that a primitive has. */
export function jointSets({ attributes }: GLTF.IMeshPrimitive): number {
  let sets = 0;
  while (attributes[`JOINTS_${sets}`] !== undefined && attributes[`WEIGHTS_${sets}`] !== undefined) sets++;
  return sets;
}

function readJoints(primitive: GLTF.IMeshPrimitive, accessors: Accessor[], count: number, pose: Pose): Attribute {
  const joints = emptyRows(count, 8 * jointSets(primitive));
  const { size, data } = joints;
  for (let set = 0; set < size / 8; set++)
    for (const [offset, kind] of ['JOINTS', 'WEIGHTS'].entries())
      spread(toDoubles(accessors[primitive.attributes[`${kind}_${set}`]]), 4, joints, 8 * set + offset, 2);
  for (let at = 0; at < data.length; at += size) {
    blendJoints(data, size, at, at, at, 1, 0, 0, data, at);
    // A vertex without weights follows the first joint.
    data[at + 1] ||= 1;
    for (let i = at; pose.joints && i < at + size; i += 2)
      if (!pose.joints[data[i]]) throw new DataError(`a vertex follows joint ${data[i]}, which its skin does not have`);
  }
  return { ...joints, blend: 'joints' };
}

function readMorphs(
  { targets = [] }: GLTF.IMeshPrimitive,
  accessors: Accessor[],
  count: number,
  pose: Pose,
): Attribute {
  const { stride, fields } = pose.morphs;
  const morphs = emptyRows(count, pose.morphs.count * stride);
  for (const [i, target] of targets.entries())
    for (const { semantic, size, offset } of fields)
      if (target[semantic] !== undefined)
        spread(toDoubles(accessors[target[semantic]]), size, morphs, i * stride + offset);
  return morphs;
}

/** The primitive with all its vertex attributes but the tangents. `base` is the binding of its base colour texture. */
export function readPrimitive(
  primitive: GLTF.IMeshPrimitive,
  accessors: Accessor[],
  base: UvBinding,
  pose: Pose,
): Mesh {
  const position = accessors[primitive.attributes.POSITION];
  if (position.getElementSize() !== 3) throw new DataError('a POSITION accessor is not of type VEC3');
  const count = position.getCount();
  const attributes: Record<string, Attribute> = {};
  for (const [semantic, index] of Object.entries(primitive.attributes)) {
    const name = attributeName(semantic, base);
    if (!name) continue;
    const accessor = accessors[index];
    const size = accessor.getElementSize();
    const data = toDoubles(accessor);
    const add = (key: string, fields: Partial<Attribute>): void => {
      attributes[key] = { on: 'vertex', size, data, ...fields };
    };
    if (name === 'normal') {
      if (size === 3) add(name, { data: normalizeRows(data) });
    } else if (name === 'color') {
      if (size === 3 || size === 4) add(name, { data: convertColors(data, size, toSrgb), blend: 'light' });
    } else if (semantic.startsWith('TEXCOORD')) {
      if (size === 2 && semantic === `TEXCOORD_${base.set}`) add('uv', { data: toUvs(data.slice(), base.transform) });
      if (size === 2 && name !== 'uv') add(name, { data: toUvs(data) });
    } else {
      // 3D Tiles keeps the numbers of its features in floats.
      const stored = accessor.getNormalized() ? undefined : INTEGER_TYPES[accessor.getComponentType()];
      const type = stored ?? (/^_(BATCHID|FEATURE_ID_\d+)$/.test(semantic) ? 'int32' : undefined);
      add(name, type ? { type } : {});
    }
  }
  if (jointSets(primitive) > 0) attributes.joints = readJoints(primitive, accessors, count, pose);
  if (pose.morphs.stride > 0) attributes.morphs = readMorphs(primitive, accessors, count, pose);
  const order = accessors[primitive.indices ?? -1]?.getArray();
  const indices = listTriangles(order ? new Uint32Array(order) : ownCorners(count), primitive.mode ?? TRIANGLES);
  return checkMesh({ positions: toDoubles(position), indices, attributes });
}
