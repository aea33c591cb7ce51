// The glTF library trusts its input. So it is handed only what these checks find sound.
import { Accessor, type GLTF } from '@gltf-transform/core';
import { DataError } from '../../core/errors.js';
import { MAX_FILE_BYTES, quoted } from '../bytes/text.js';
import { DRACO, MESHOPT } from './codecs.js';
import { INSTANCING } from './document.js';

const MATERIAL_EXTENSIONS =
  'anisotropy clearcoat diffuse_transmission dispersion emissive_strength ior iridescence pbrSpecularGlossiness sheen ' +
  'specular transmission unlit variants volume';

/** The extensions that a file may require: those that the reader applies, and those known to leave the triangles alone. */
const HANDLED = new Set([
  DRACO,
  ...MESHOPT,
  INSTANCING,
  ...MATERIAL_EXTENSIONS.split(' ').map((name) => `KHR_materials_${name}`),
  ...'KHR_mesh_quantization KHR_texture_transform KHR_texture_basisu EXT_texture_webp EXT_texture_avif'.split(' '),
  ...'MSFT_texture_dds KHR_lights_punctual EXT_lights_image_based KHR_animation_pointer'.split(' '),
  ...'KHR_node_visibility KHR_xmp_json_ld'.split(' '),
]);

/** Throws unless this is glTF 2, and every extension that it requires is handled. */
export function checkExtensions({ asset, extensionsRequired = [] }: GLTF.IGLTF): void {
  if (!asset?.version) throw new DataError('this JSON is not glTF: it has no "asset" with a version');
  if (!/^2(\.|$)/.test(asset.version)) throw new DataError(`this is glTF ${asset.version}; only version 2 is read`);
  for (const name of extensionsRequired)
    if (!HANDLED.has(name)) throw new DataError(`the required extension ${quoted(name)} is not supported`);
}

const isCount = (value: number): boolean => Number.isInteger(value) && value >= 0;

/** Throws unless every buffer view lies in its buffer, and every accessor in its view. */
export function checkRanges(
  { bufferViews = [], accessors = [], meshes = [] }: GLTF.IGLTF,
  buffers: Uint8Array[],
): void {
  bufferViews.forEach(({ buffer, byteOffset = 0, byteLength }, i) => {
    if (!isCount(byteOffset) || !isCount(byteLength) || !(byteOffset + byteLength <= buffers[buffer]?.length))
      throw new DataError(`buffer view ${i} does not lie within its buffer; is the file cut short?`);
  });
  const isCompressed = meshes.some(({ primitives }) => primitives.some(({ extensions }) => extensions?.[DRACO]));
  const longest = isCompressed ? Infinity : buffers.reduce((most, { length }) => Math.max(most, length), 1 << 16);
  let total = 0;
  const fits = (
    { bufferView, byteOffset = 0 }: { bufferView?: number; byteOffset?: number },
    count: number,
    size: number,
  ): boolean => {
    // An accessor without a view is all zeros. It may be no longer than the other data could call for.
    if (bufferView === undefined) return count <= longest;
    if (!bufferViews[bufferView]) return false;
    const { byteLength, byteStride = size } = bufferViews[bufferView];
    return isCount(byteOffset) && byteStride >= size && byteOffset + (count - 1) * byteStride + size <= byteLength;
  };
  accessors.forEach((accessor, i) => {
    const { count, sparse } = accessor;
    const size = Accessor.getElementSize(accessor.type) * Accessor.getComponentSize(accessor.componentType);
    const sparseFits =
      !sparse ||
      (isCount(sparse.count) &&
        sparse.count <= count &&
        fits(sparse.values, sparse.count, size) &&
        fits(sparse.indices, sparse.count, Accessor.getComponentSize(sparse.indices.componentType)));
    if (!isCount(count) || !fits(accessor, count, size) || !sparseFits)
      throw new DataError(`accessor ${i} promises ${count} items, more than its data holds`);
    if ((total += count * size) > MAX_FILE_BYTES)
      throw new DataError(`accessor ${i} brings the data to more than the limit of ${MAX_FILE_BYTES / 1e9} GB`);
  });
}

/** Throws unless the nodes form trees, and all that the triangles depend on is there. */
export function checkReferences({ nodes = [], meshes = [], accessors = [], skins = [] }: GLTF.IGLTF): void {
  const parents = new Map<number, number>();
  nodes.forEach(({ children = [], mesh, skin }, i) => {
    if (skin !== undefined && !skins[skin]?.joints.every((joint) => nodes[joint]))
      throw new DataError(`node ${i} uses skin ${skin}, which does not exist or has a joint that does not`);
    if (mesh !== undefined && !meshes[mesh]) throw new DataError(`node ${i} uses mesh ${mesh}, which does not exist`);
    for (const child of children) {
      if (!nodes[child] || parents.has(child))
        throw new DataError(`node ${i} has the child ${child}, which does not exist or has another parent`);
      parents.set(child, i);
    }
  });
  const reached = [...nodes.keys()].filter((node) => !parents.has(node));
  for (const node of reached) for (const child of nodes[node].children ?? []) reached.push(child);
  if (reached.length !== nodes.length) throw new DataError('a node is its own ancestor');
  meshes.forEach(({ primitives }, i) => {
    for (const { attributes, indices } of primitives)
      for (const accessor of [indices, ...Object.values(attributes)])
        if (accessor !== undefined && !accessors[accessor])
          throw new DataError(`mesh ${i} uses accessor ${accessor}, which does not exist`);
  });
}
