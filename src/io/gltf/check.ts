// The glTF library trusts its input, and could be made to fetch. So the file is opened and checked here, and the
// library is handed only what was found sound, with every resource already loaded.
import type { GLTF, JSONDocument } from '@gltf-transform/core';
import { Accessor } from '@gltf-transform/core';
import { DataError } from '../../core/errors.js';
import type { LoadResource, Warn } from '../formats.js';
import { decodeText, parseJson, quoted, startsWith, viewOf } from '../bytes/text.js';
import { textureLoader } from '../textures.js';

/** Extensions that leave the triangles as they are, or that the reader applies. */
const UNDERSTOOD = /^\w+_(materials|texture|lights|mesh_quantization|mesh_gpu_instancing|draco_mesh_compression)/;

function splitGlb(bytes: Uint8Array): { text: Uint8Array; binary?: Uint8Array } {
  const view = viewOf(bytes);
  const chunkAt = (at: number): Uint8Array => {
    if (at + 8 > bytes.length || at + 8 + view.getUint32(at, true) > bytes.length)
      throw new DataError(
        `byte ${bytes.length}: the file ends inside the chunk that starts at byte ${at}; is it cut short?`,
      );
    return bytes.subarray(at + 8, at + 8 + view.getUint32(at, true));
  };
  if (bytes.length >= 8 && view.getUint32(4, true) !== 2)
    throw new DataError(`byte 4: this is GLB version ${view.getUint32(4, true)}; only version 2 is read`);
  const text = chunkAt(12);
  return { text, binary: 20 + text.length < bytes.length ? chunkAt(20 + text.length) : undefined };
}

function fromDataUri(uri: string): Uint8Array {
  const text = atob(uri.slice(uri.indexOf(',') + 1));
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

const fileName = (uri: string): string =>
  uri.replace(/(%[\da-f]{2})+/gi, (escapes) =>
    decodeText(Uint8Array.from(escapes.split('%').slice(1), (hex) => parseInt(hex, 16))),
  );

function checkExtensions({ asset, extensionsRequired = [] }: GLTF.IGLTF): void {
  if (!asset?.version) throw new DataError('this JSON is not glTF: it has no "asset" with a version');
  if (!/^2(\.|$)/.test(asset.version)) throw new DataError(`this is glTF ${asset.version}; only version 2 is read`);
  for (const name of extensionsRequired) {
    if (!UNDERSTOOD.test(name)) throw new DataError(`the required extension ${quoted(name)} is not supported`);
  }
}

const isCount = (value: number): boolean => Number.isInteger(value) && value >= 0;

/** Throws unless every buffer view lies in its buffer, and every accessor in its view. */
function checkRanges({ bufferViews = [], accessors = [] }: GLTF.IGLTF, buffers: Uint8Array[]): void {
  bufferViews.forEach(({ buffer, byteOffset = 0, byteLength }, i) => {
    if (!isCount(byteOffset) || !isCount(byteLength) || !(byteOffset + byteLength <= buffers[buffer]?.length))
      throw new DataError(`buffer view ${i} does not lie within its buffer; is the file cut short?`);
  });
  const fits = (
    { bufferView, byteOffset = 0 }: { bufferView?: number; byteOffset?: number },
    count: number,
    size: number,
  ): boolean => {
    // An accessor without a view is all zeros. It may be no longer than the other data could call for.
    if (bufferView === undefined) return count <= Math.max(1 << 16, ...buffers.map(({ length }) => length));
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
  });
}

/** Throws unless the nodes form trees, and all that the triangles depend on is there. */
function checkReferences({ nodes = [], meshes = [], accessors = [] }: GLTF.IGLTF): void {
  const parents = new Map<number, number>();
  nodes.forEach(({ children = [], mesh }, i) => {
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

/** Opens glTF or GLB. Only the base colour textures are loaded. Malformed JSON may also throw a `TypeError`. */
export async function openGltf(bytes: Uint8Array, load: LoadResource | undefined, warn: Warn): Promise<JSONDocument> {
  const { text, binary } = startsWith(bytes, 'glTF') ? splitGlb(bytes) : { text: bytes, binary: undefined };
  const json = parseJson(decodeText(text).replace(/\0+$/, '')) as GLTF.IGLTF;
  checkExtensions(json);
  const resources: Record<string, Uint8Array> = {};
  const buffers: Uint8Array[] = [];
  for (const [i, buffer] of (json.buffers ?? []).entries()) {
    const { uri } = buffer;
    const data = uri === undefined ? binary : uri.startsWith('data:') ? fromDataUri(uri) : await load?.(fileName(uri));
    if (!data)
      throw new DataError(
        uri === undefined
          ? `buffer ${i} has no data; is the file cut short?`
          : `the buffer ${quoted(uri)} was not found; it must be a file on this computer`,
      );
    buffer.uri = `buffer${i}`;
    // The library's typed arrays need aligned offsets.
    buffers.push((resources[buffer.uri] = data.byteOffset % 4 === 0 ? data : new Uint8Array(data)));
  }
  checkRanges(json, buffers);
  checkReferences(json);

  const loadTexture = textureLoader(load, warn);
  const wanted = json.materials?.map(
    (material) => json.textures?.[material.pbrMetallicRoughness?.baseColorTexture?.index ?? -1]?.source,
  );
  for (const [i, image] of (json.images ?? []).entries()) {
    const { uri = '' } = image;
    if (image.bufferView !== undefined) continue;
    const embedded = uri.startsWith('data:');
    if (!embedded) image.name = fileName(uri);
    const data = !wanted?.includes(i)
      ? undefined
      : embedded
        ? fromDataUri(uri)
        : (await loadTexture(fileName(uri))).bytes;
    resources[(image.uri = `image${i}`)] = data ?? new Uint8Array(0);
  }
  return {
    json: { ...json, asset: { version: '2.0' }, animations: [], extensionsRequired: [] },
    resources,
  } as JSONDocument;
}
