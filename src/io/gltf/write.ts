import {
  type Accessor,
  Document,
  type GLTF,
  Logger,
  type Material as GltfMaterial,
  type Texture,
  type vec4,
  WebIO,
} from '@gltf-transform/core';
import { DataError } from '../../core/errors.js';
import { normalizeRows } from '../../geometry/vectors.js';
import type { Attribute, Material, Mesh } from '../../mesh/mesh.js';
import { gather } from '../../mesh/weld.js';
import { convertColors, toLinear } from '../convert/color.js';
import { facesByMaterial, splitSeams } from '../convert/corners.js';
import { type Encoded, type Warn, warnOfDropped } from '../formats.js';
import { POINTS } from '../convert/parts.js';
import { checkRounding, gltfOrigin, roundAsWritten } from '../rounding.js';
import { encodeText, quoted } from '../bytes/text.js';
import { pictureType } from '../textures.js';

const TYPES: GLTF.AccessorType[] = ['SCALAR', 'VEC2', 'VEC3', 'VEC4'];

/** glTF allows no zero normal. */
function unitNormals(data: Float64Array): Float64Array {
  const normals = normalizeRows(new Float64Array(data));
  for (let i = 0; i < normals.length; i += 3)
    if (!(normals[i] || normals[i + 1] || normals[i + 2])) normals.set([0, 0, 1], i);
  return normals;
}

function toSemantic(name: string, { size, data }: Attribute): [string, Float64Array] {
  if (name === 'normal' && size === 3) return ['NORMAL', unitNormals(data)];
  if (name === 'color' && size >= 3) return ['COLOR_0', convertColors(data, size, toLinear)];
  if (name === 'uv' && size === 2) return ['TEXCOORD_0', data.map((value, i) => (i % 2 ? 1 - value : value))];
  return [`_${name.toUpperCase()}`, data];
}

function addMaterials(document: Document, materials: readonly Material[], hasUv: boolean, warn: Warn): GltfMaterial[] {
  const textures = new Map<Uint8Array, Texture>();
  return materials.map(({ name, color = [1, 1, 1], texture }) => {
    const factor = [...convertColors([...color, 1].slice(0, 4), 4, toLinear)] as vec4;
    const material = document.createMaterial(name).setBaseColorFactor(factor).setMetallicFactor(0);
    if (factor[3] < 1) material.setAlphaMode('BLEND');
    if (!texture?.bytes || !hasUv) return material;
    const { bytes } = texture;
    const type = pictureType(bytes);
    if (!type) warn(`left out, since glTF holds only PNG and JPEG: the texture ${quoted(texture.name)}`);
    else if (!textures.has(bytes))
      textures.set(bytes, document.createTexture(texture.name).setImage(bytes).setMimeType(`image/${type}`));
    return material.setBaseColorTexture(textures.get(bytes) ?? null);
  });
}

/** The part of `mesh` that has these faces and only the vertices that they use. */
function partOf(mesh: Mesh, faces: number[]): { vertices: Uint32Array; indices: Uint32Array } {
  const numbers = new Map<number, number>();
  const indices = new Uint32Array(3 * faces.length).map((_, corner) => {
    const vertex = mesh.indices[3 * faces[Math.floor(corner / 3)] + (corner % 3)];
    if (!numbers.has(vertex)) numbers.set(vertex, numbers.size);
    return numbers.get(vertex)!;
  });
  return { vertices: Uint32Array.from(numbers.keys()), indices };
}

function toDocument(mesh: Mesh, origin: [number, number, number], warn: Warn): Document {
  const document = new Document();
  const buffer = document.createBuffer();
  const accessor = (array: Float32Array<ArrayBuffer> | Uint32Array<ArrayBuffer>, size: number): Accessor =>
    document
      .createAccessor()
      .setType(TYPES[size - 1])
      .setArray(array)
      .setBuffer(buffer);
  const kept = Object.entries(mesh.attributes ?? {}).filter(([, { on, size }]) => on === 'vertex' && size <= 4);
  const channels: [string, Float64Array, number][] = [
    ['POSITION', mesh.positions.map((value, i) => value - origin[i % 3]), 3],
    ...kept.map(([name, attribute]): [string, Float64Array, number] => [
      ...toSemantic(name, attribute),
      attribute.size,
    ]),
  ];
  const materials = addMaterials(
    document,
    mesh.materials ?? [],
    channels.some(([name]) => name === 'TEXCOORD_0'),
    warn,
  );
  warnOfDropped(
    'glTF',
    mesh.attributes,
    [...kept.map(([, attribute]) => attribute), materials[0] && mesh.attributes?.material],
    warn,
  );

  const shape = document.createMesh();
  const groups = facesByMaterial(mesh);
  for (const [material, faces] of groups) {
    const part = groups.size > 1 ? partOf(mesh, faces) : undefined;
    const primitive = document.createPrimitive().setMaterial(materials[material] ?? null);
    for (const [name, data, size] of channels)
      primitive.setAttribute(name, accessor(new Float32Array(part ? gather(data, size, part.vertices) : data), size));
    if (mesh.indices.length === 0) primitive.setMode(POINTS);
    else primitive.setIndices(accessor(new Uint32Array((part ?? mesh).indices), 1));
    shape.addPrimitive(primitive);
  }
  const node = document.createNode().setMesh(shape).setTranslation(origin);
  document.getRoot().setDefaultScene(document.createScene().addChild(node));
  return document;
}

function toDataUri(bytes: Uint8Array, type: string): string {
  const pieces: string[] = [];
  for (let at = 0; at < bytes.length; at += 3 * 4096)
    pieces.push(btoa(String.fromCharCode(...bytes.subarray(at, at + 3 * 4096))));
  return `data:${type};base64,${pieces.join('')}`;
}

/** Writes GLB, or glTF with its data embedded: single precision about a point near the mesh, which the node adds. */
export async function writeGltf(mesh: Mesh, format: 'gltf' | 'glb', warn: Warn): Promise<Encoded> {
  checkRounding(mesh.positions, roundAsWritten(mesh.positions, format), 'glTF', warn);
  const document = toDocument(splitSeams(mesh), gltfOrigin(mesh.positions), warn);
  const io = new WebIO().setLogger(new Logger(Logger.Verbosity.SILENT));
  if (format === 'glb') return { chunks: [await io.writeBinary(document)] };
  const { json, resources } = await io.writeJSON(document);
  if (Object.values(resources).reduce((sum, { length }) => sum + length, 0) > 3e8)
    throw new DataError('the mesh is too large for glTF as text; write GLB');
  for (const buffer of json.buffers ?? []) buffer.uri = toDataUri(resources[buffer.uri!], 'application/octet-stream');
  for (const image of json.images ?? []) image.uri = toDataUri(resources[image.uri!], image.mimeType!);
  return { chunks: [encodeText(`${JSON.stringify(json, null, 2)}\n`)] };
}
