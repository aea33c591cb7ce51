// Opens a glTF or GLB file. Every resource is loaded here, so that the glTF library never fetches one.
import type { GLTF } from '@gltf-transform/core';
import { DataError } from '../../core/errors.js';
import type { Texture } from '../../mesh/material.js';
import type { LoadResource, Warn } from '../formats.js';
import { decodeText, parseJson, quoted, startsWith, viewOf } from '../bytes/text.js';
import { textureLoader, textureOf } from '../textures.js';
import { checkExtensions, checkRanges, checkReferences } from './check.js';
import { decodeMeshopt, isPlaceholder } from './codecs.js';
import type { GltfFile } from './document.js';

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

async function loadBuffer({ uri }: GLTF.IBuffer, load: LoadResource | undefined, warn: Warn): Promise<Uint8Array> {
  if (uri!.startsWith('data:')) return fromDataUri(uri!);
  const data = await load?.(fileName(uri!));
  if (!data) throw new DataError(`the buffer ${quoted(uri!)} was not found; it must be a file on this computer`);
  if (data.length > 0 && !/\.(bin|glbin|glbuf)(\.gz)?$/i.test(uri!))
    warn(`the file ${quoted(uri!)} was read as a buffer, though its name does not end in .bin`);
  return data;
}

/** Loads the images. Only one whose file is missing goes on saying where it lies, in case the file turns up. */
async function loadImages(
  { images = [], bufferViews = [] }: GLTF.IGLTF,
  buffers: Uint8Array[],
  load: LoadResource | undefined,
  warn: Warn,
): Promise<Texture[]> {
  const loadTexture = textureLoader(load, warn);
  const textures: Texture[] = [];
  for (const [i, image] of images.entries()) {
    const { uri = 'data:,', bufferView } = image;
    const name = String(image.name || `texture${i + 1}`);
    let texture: Texture | undefined;
    if (bufferView !== undefined) {
      const { buffer, byteOffset = 0, byteLength } = bufferViews[bufferView];
      texture = textureOf(name, buffers[buffer].subarray(byteOffset, byteOffset + byteLength), warn);
    } else
      texture = uri.startsWith('data:') ? textureOf(name, fromDataUri(uri), warn) : await loadTexture(fileName(uri));
    textures.push(texture ?? { name });
    if (!texture || texture.bytes) for (const key of ['uri', 'bufferView', 'mimeType'] as const) delete image[key];
  }
  return textures;
}

/** Opens and checks glTF or GLB, and undoes meshopt compression. Malformed JSON may also throw a `TypeError`. */
export async function openGltf(bytes: Uint8Array, load: LoadResource | undefined, warn: Warn): Promise<GltfFile> {
  const { text, binary } = startsWith(bytes, 'glTF') ? splitGlb(bytes) : { text: bytes, binary: undefined };
  const json = parseJson(decodeText(text).replace(/\0+$/, '')) as GLTF.IGLTF;
  checkExtensions(json);
  const buffers: Uint8Array[] = [];
  for (const [i, buffer] of (json.buffers ?? []).entries()) {
    if (isPlaceholder(json, i)) buffers.push(new Uint8Array(0));
    else if (buffer.uri !== undefined) buffers.push(await loadBuffer(buffer, load, warn));
    // A copy, so that the mesh shares no memory with the caller's bytes.
    else if (binary) buffers.push(binary.slice());
    else throw new DataError(`buffer ${i} has no data; is the file cut short?`);
  }
  await decodeMeshopt(json, buffers);
  checkRanges(json, buffers);
  checkReferences(json);
  const images = await loadImages(json, buffers, load, warn);

  delete json.buffers;
  // Left to itself, the library would take the accessor's offset for these.
  for (const { sparse } of json.accessors ?? [])
    if (sparse) for (const part of [sparse.indices, sparse.values]) part.byteOffset ??= 0;
  if (!json.nodes?.length) json.nodes = json.meshes?.map((_, mesh) => ({ mesh }));
  return { json, buffers, images };
}
