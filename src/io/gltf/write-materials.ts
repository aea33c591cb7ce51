// Puts a mesh's materials into the JSON of a glTF file. One that came from that file stays as it is, but for the fields
// that have been changed since.
import type { GLTF } from '@gltf-transform/core';
import type { Material, Texture } from '../../mesh/material.js';
import { quoted } from '../bytes/text.js';
import { toLinear } from '../convert/color.js';
import type { Warn } from '../formats.js';
import { pictureType, sameField } from '../textures.js';
import { type GltfFile, visitObjects } from './document.js';
import {
  baseTextureOf,
  flipOffset,
  type MaterialExtensions,
  NEAREST,
  readMaterial,
  sourcesOf,
  WRAPS,
} from './read-materials.js';

/** The index of `item` in `list`, at whose end it is put if nothing there is the same. */
function intern<T>(list: T[], item: T): number {
  const index = list.findIndex((other) => sameField(other, item));
  return index >= 0 ? index : list.push(item) - 1;
}

/** A reference to `texture`, which is added to the file. It reads the same coordinates as `old`, unless it has its own. */
function refer(file: GltfFile, texture: Texture | undefined, old?: GLTF.ITextureInfo): GLTF.ITextureInfo | undefined {
  if (!texture) return undefined;
  const { json, images } = file;
  const { name, bytes, wrap, nearest, transform } = texture;
  let source = images.findIndex((image) => (bytes ? image.bytes === bytes : image.name === name));
  if (source < 0) {
    source = images.push({ name, bytes }) - 1;
    (json.images ??= []).push({ name });
  }
  const sampler: GLTF.ISampler = {
    ...(wrap && { wrapS: WRAPS[wrap[0]], wrapT: WRAPS[wrap[1]] }),
    ...(nearest && { magFilter: NEAREST }),
  };
  const sampled = (wrap || nearest) && { sampler: intern((json.samplers ??= []), sampler) };
  const index = intern((json.textures ??= []), { source, ...sampled });
  if (!transform) return { ...old, index };
  const { offset, scale } = transform;
  return { index, extensions: { KHR_texture_transform: { offset: flipOffset(offset, scale), scale } } };
}

/** Sets in `json` the fields in which `material` differs from `before`. */
function patch(file: GltfFile, json: GLTF.IMaterial, material: Material, before: Partial<Material>, warn: Warn): void {
  const changed = (...fields: (keyof Material)[]): boolean =>
    fields.some((field) => !sameField(material[field], before[field]));
  const unit = (value: number): number => {
    if (!(value >= 0 && value <= 1)) warn('glTF holds the values of a material from 0 to 1, so others were clamped');
    return Math.min(1, Math.max(0, value || 0));
  };
  const light = (color: readonly number[]): number[] => [0, 1, 2].map((k) => toLinear(unit(color[k])));
  const { color = [1, 1, 1], emissive, specular, ior, maps = {} } = material;
  const alpha = unit(color[3] ?? 1);
  const extensions = (): MaterialExtensions => (json.extensions ??= {});
  const glossy = (json.extensions as MaterialExtensions | undefined)?.KHR_materials_pbrSpecularGlossiness;
  const pbr = (): GLTF.IMaterialPbrMetallicRoughness => (json.pbrMetallicRoughness ??= {});

  if (changed('name')) json.name = material.name;
  if (changed('color')) pbr().baseColorFactor = [...light(color), alpha];
  if (changed('color') && glossy) glossy.diffuseFactor = pbr().baseColorFactor;
  if (changed('texture')) pbr().baseColorTexture = refer(file, material.texture, baseTextureOf(json));
  if (changed('texture') && glossy) glossy.diffuseTexture = pbr().baseColorTexture;
  if (json.alphaMode !== 'MASK' && (alpha !== (before.color?.[3] ?? 1) || changed('textureAlpha')))
    json.alphaMode = alpha < 1 || material.textureAlpha ? 'BLEND' : undefined;
  if (changed('roughness')) pbr().roughnessFactor = unit(material.roughness ?? 1);
  if (changed('metallic')) pbr().metallicFactor = unit(material.metallic ?? 0);
  if (changed('emissive') || (maps.emissive && !emissive))
    json.emissiveFactor = light(emissive ?? (maps.emissive ? [1, 1, 1] : [0, 0, 0]));
  if (changed('specular') && glossy) glossy.specularFactor = specular && light(specular);
  else if (changed('specular'))
    (extensions().KHR_materials_specular ??= {}).specularColorFactor = specular && light(specular);
  if (changed('ior')) extensions().KHR_materials_ior = { ior: ior && Math.max(1, ior) };
  const isNew = (map: keyof typeof maps): boolean => !sameField(maps[map], before.maps?.[map]);
  if (isNew('normal')) json.normalTexture = refer(file, maps.normal, json.normalTexture);
  if (isNew('emissive')) json.emissiveTexture = refer(file, maps.emissive, json.emissiveTexture);
  if (isNew('metallicRoughness'))
    pbr().metallicRoughnessTexture = refer(file, maps.metallicRoughness, pbr().metallicRoughnessTexture);
}

/** Calls `visit` with each of a material's references to a texture, and the object and key that hold it. */
export function visitTextures(
  material: GLTF.IMaterial,
  visit: (info: GLTF.ITextureInfo, key: string, holder: Record<string, unknown>) => void,
): void {
  visitObjects(material, (object, key, holder) => {
    if (key.endsWith('Texture') && typeof object.index === 'number')
      visit(object as unknown as GLTF.ITextureInfo, key, holder);
  });
}

/** The kinds of picture that only an extension can hold. */
const PICTURE_EXTENSIONS: Record<string, string> = {
  webp: 'EXT_texture_webp',
  avif: 'EXT_texture_avif',
  ktx2: 'KHR_texture_basisu',
  dds: 'MSFT_texture_dds',
};

/** Leaves the file only images that glTF can hold or that it names by URI, each under the right extension. */
function settleImages(file: GltfFile, warn: Warn): void {
  const { json, images } = file;
  const { textures = [], extensionsUsed = [] } = json;
  const types = images.map(({ bytes }) => (bytes && pictureType(bytes)) ?? '');
  const kept = [...images.keys()].filter((i) => {
    if (json.images![i].uri) return true;
    const isHeld = ['png', 'jpeg', 'webp'].includes(types[i]) || extensionsUsed.includes(PICTURE_EXTENSIONS[types[i]]);
    if (!isHeld && images[i].bytes) warn(`left out, since glTF cannot hold it: the texture ${quoted(images[i].name)}`);
    return isHeld;
  });
  for (const texture of textures) {
    const extension = PICTURE_EXTENSIONS[types[texture.source ?? -1]];
    if (extension && kept.includes(texture.source!)) {
      texture.extensions = { ...texture.extensions, [extension]: { source: texture.source } };
      (json.extensionsRequired ??= []).push(extension);
      delete texture.source;
    }
    for (const holder of sourcesOf(texture))
      if (holder.source !== undefined) holder.source = kept.indexOf(holder.source);
    if (texture.source === -1) delete texture.source;
    for (const [name, holder] of Object.entries(texture.extensions ?? {}))
      if ((holder as { source?: number }).source === -1) delete texture.extensions![name];
  }
  for (const material of json.materials ?? [])
    visitTextures(material, ({ index }, key, holder) => {
      if (!textures[index] || sourcesOf(textures[index]).every(({ source }) => source === undefined))
        delete holder[key];
    });
  file.images = kept.map((i) => images[i]);
  const mimeOf = (type: string): string => `image/${type === 'dds' ? 'vnd-ms.dds' : type}`;
  json.images = kept.map((i) => ({ ...json.images![i], ...(types[i] && { mimeType: mimeOf(types[i]) }) }));
}

/**
 * Writes `materials` into `file`, a copy of `source`. Returns for each its index in the file, and its entry in `source`
 * if it has one. A material from elsewhere gets its textures only if the mesh `hasUv`.
 */
export function writeMaterials(
  file: GltfFile,
  source: GltfFile,
  materials: readonly Material[],
  hasUv: boolean,
  warn: Warn,
): { index: number; original?: GLTF.IMaterial }[] {
  const list = (file.json.materials ??= []);
  const originals = new Map<object, number>(source.json.materials?.map((json, i) => [json, i]));
  const taken = new Set<number>();
  const written = materials.map((material) => {
    const from = material.definition?.format === 'gltf' ? originals.get(material.definition.json) : undefined;
    if (from === undefined) {
      const json: GLTF.IMaterial = { pbrMetallicRoughness: { metallicFactor: 0 } };
      const isBare = !hasUv && (material.texture || material.maps);
      if (isBare) warn('the textures were left out, since the mesh has no texture coordinates');
      patch(file, json, isBare ? { ...material, texture: undefined, maps: undefined } : material, {}, warn);
      return { index: list.push(json) - 1 };
    }
    const original = source.json.materials![from];
    const index = taken.has(from) ? list.push(structuredClone(original)) - 1 : from;
    taken.add(from);
    patch(file, list[index], material, readMaterial(source, from), warn);
    return { index, original };
  });
  settleImages(file, warn);
  return written;
}
