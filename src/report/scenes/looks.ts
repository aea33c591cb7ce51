// The colours, textures and regions of a model, as the viewer takes them.
import { toByte } from '../../io/convert/color.js';
import { textureCoordinate } from '../../mesh/attributes/colors.js';
import { faceOf } from '../../mesh/half-edges.js';
import type { Texture } from '../../mesh/material.js';
import type { Attribute, Mesh, PointSet } from '../../mesh/mesh.js';
import { regionsOf } from '../../mesh/regions/regions.js';
import type { Look, Model } from './scene.js';

/** In bytes, for one model. A report holds its textures, so those beyond this are shown as their material's colour. */
const MOST_TEXTURE_BYTES = 12e6;

/** Component `k` of an attribute at corner `h`. */
const valueAt = ({ on, size, data }: Attribute, indices: Uint32Array, h: number, k: number): number =>
  data[size * (on === 'vertex' ? indices[h] : on === 'face' ? faceOf(h) : h) + k];

/** Adds the texture to `listed` unless it is there, and gives its place. -1 if it cannot be shown. */
function placeOf(texture: Texture | undefined, listed: Look['textures']): number {
  if (!texture?.bytes) return -1;
  const { bytes, wrap } = texture;
  const place = listed.findIndex((other) => other.bytes === bytes && String(other.wrap) === String(wrap));
  if (place >= 0) return place;
  const total = listed.reduce((sum, other) => sum + other.bytes.length, bytes.length);
  return total > MOST_TEXTURE_BYTES ? -1 : listed.push({ bytes, wrap }) - 1;
}

/** Undefined for a mesh without colours. The textures of `input` are not listed again. */
export function lookOf({ indices, attributes = {}, materials = [] }: Mesh, input?: Look): Look | undefined {
  const { color, uv, material: materialOf } = attributes;
  const listed = [...(input?.textures ?? [])];
  const places = materials.map(({ texture }) => (uv?.size === 2 ? placeOf(texture, listed) : -1));
  const isTextured = places.some((place) => place >= 0);
  const isTinted = color?.size >= 3;
  if (!isTinted && !isTextured && !materials.some((material) => material.color)) return undefined;
  const tints = new Uint8Array(3 * indices.length);
  const uvs = new Float32Array(isTextured ? 2 * indices.length : 0);
  const textureOf = new Int16Array(uvs.length / 6).fill(-1);
  for (let h = 0; h < indices.length; h++) {
    const index = materialOf ? valueAt(materialOf, indices, h, 0) : -1;
    const factor = materials[index]?.color;
    for (let k = 0; k < 3; k++)
      tints[3 * h + k] = toByte((isTinted ? valueAt(color, indices, h, k) : 1) * (factor?.[k] ?? 1));
    if (!(places[index] >= 0)) continue;
    textureOf[faceOf(h)] = places[index];
    for (let k = 0; k < 2; k++)
      uvs[2 * h + k] = textureCoordinate(materials[index].texture!, k, valueAt(uv, indices, h, k));
  }
  return { tints, ...(isTextured && { uvs, textureOf }), textures: listed.slice(input?.textures.length) };
}

/** Undefined unless the faces lie in two regions or more. */
export function shownRegions(mesh: Mesh): Model['regions'] {
  const partition = regionsOf(mesh);
  if (!partition?.ofFace.some((index) => index !== partition.ofFace[0])) return undefined;
  return { names: partition.regions.map(({ name, tag }, i) => name || String(tag ?? i + 1)), ofFace: partition.ofFace };
}

/** The colours of the first `count` points, if they have any. */
export function pointColorsOf({ attributes: { color } = {} }: PointSet, count: number): Uint8Array | undefined {
  if (!(color?.size >= 3)) return undefined;
  return new Uint8Array(3 * count).map((_, i) => toByte(color.data[color.size * Math.floor(i / 3) + (i % 3)]));
}
