/** @ts-ignore three.js ships no types. For users without @types/three, this comment lets ours resolve all the same. */
import type { BufferGeometry } from 'three';
import { UsageError } from '../../core/errors.js';
import type { Mesh, PointSet } from '../../mesh/mesh.js';
import { convertColors, toLinear } from './color.js';
import { attributeIf, splitSeams } from './corners.js';
import { type MeshLike, toMesh } from './mesh-like.js';
import { pointAttributes, withDimension } from '../points/point-set.js';
import { checkPoints } from '../validate.js';

function asCloud(points: PointSet): Mesh {
  const { positions } = withDimension(checkPoints(points), 3);
  return { positions, indices: new Uint32Array(0), attributes: pointAttributes(points) };
}

/**
 * A three.js `BufferGeometry` of a mesh or of points, in single precision and with linear colours. Vertices are split
 * at seams, faces keep their order, and materials become groups. three.js is loaded on the first call.
 */
export async function toGeometry(source: MeshLike | PointSet): Promise<BufferGeometry> {
  const mesh =
    typeof source === 'object' && source !== null && 'dim' in source ? asCloud(source) : splitSeams(toMesh(source));
  const { BufferAttribute, BufferGeometry } = await import('three').catch((cause: unknown) => {
    throw new UsageError('toGeometry needs the package "three"; install it beside bluemesh', { cause });
  });
  const geometry = new BufferGeometry().setAttribute(
    'position',
    new BufferAttribute(new Float32Array(mesh.positions), 3),
  );
  if (mesh.indices.length > 0) geometry.setIndex(new BufferAttribute(mesh.indices.slice(), 1));
  for (const [name, { on, size, data }] of Object.entries(mesh.attributes ?? {})) {
    const values = name === 'color' ? convertColors(data, size, toLinear) : data;
    if (on === 'vertex') geometry.setAttribute(name, new BufferAttribute(new Float32Array(values), size));
  }
  // Faces without a material take the index after the last, since three.js draws nothing outside its groups.
  const materials = attributeIf(mesh, 'material', [1], ['face'])?.data ?? [];
  const none = mesh.materials?.length ?? 0;
  for (let face = 0; face < materials.length; face++) {
    if (materials[face] !== materials[face - 1])
      geometry.addGroup(3 * face, 0, materials[face] < 0 ? none : materials[face]);
    geometry.groups[geometry.groups.length - 1].count += 3;
  }
  return geometry;
}
