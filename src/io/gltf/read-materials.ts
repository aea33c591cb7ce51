// From the materials of glTF to the fields that all formats share.
import type { GLTF } from '@gltf-transform/core';
import type { Material, Texture, Wrap } from '../../mesh/material.js';
import { convertColors, toSrgb } from '../convert/color.js';
import { sameField, withoutGaps } from '../textures.js';
import type { GltfFile } from './document.js';
import { bindingOf, type UvBinding } from './semantics.js';

/** glTF's numbers for the wrap modes. */
export const WRAPS: Record<Wrap, GLTF.TextureWrapMode> = { repeat: 10497, clamp: 33071, mirror: 33648 };
/** glTF's number for the filter that takes the nearest pixel. */
export const NEAREST = 9728;

/** The extensions of a material that say something of the shared fields. */
export interface MaterialExtensions {
  KHR_materials_pbrSpecularGlossiness?: {
    diffuseFactor?: number[];
    diffuseTexture?: GLTF.ITextureInfo;
    specularFactor?: number[];
    glossinessFactor?: number;
  };
  KHR_materials_specular?: { specularColorFactor?: number[] };
  KHR_materials_ior?: { ior?: number };
}

const TRANSLATED: Record<string, string[]> = {
  KHR_materials_pbrSpecularGlossiness: ['diffuseFactor', 'diffuseTexture', 'specularFactor', 'glossinessFactor'],
  KHR_materials_specular: ['specularColorFactor'],
  KHR_materials_ior: ['ior'],
};

/** A material's reference to its base colour texture. */
export function baseTextureOf(json: GLTF.IMaterial | undefined): GLTF.ITextureInfo | undefined {
  const glossy = (json?.extensions as MaterialExtensions | undefined)?.KHR_materials_pbrSpecularGlossiness;
  return glossy ? glossy.diffuseTexture : json?.pbrMetallicRoughness?.baseColorTexture;
}

/** The objects of a texture that may name an image: itself, and extensions such as EXT_texture_webp. */
export const sourcesOf = (texture: GLTF.ITexture): { source?: number }[] => [
  texture,
  ...(Object.values(texture.extensions ?? {}) as { source?: number }[]),
];

/** An offset along v, counted from the other edge of the picture. */
export const flipOffset = (offset: readonly number[], scale: readonly number[]): number[] => [
  offset[0],
  1 - offset[1] - scale[1],
];

function readTexture({ json, images }: GltfFile, info: GLTF.ITextureInfo | undefined): Texture | undefined {
  const texture = json.textures?.[info?.index ?? -1];
  if (!texture) return undefined;
  // A renderer prefers WebP to its fallback. Other extensions hold pictures that fewer programs can decode.
  const webp = texture.extensions?.EXT_texture_webp as { source?: number } | undefined;
  const choices = [webp, ...sourcesOf(texture)].flatMap((holder) => images[holder?.source ?? -1] ?? []);
  const image = choices.find(({ bytes }) => bytes) ?? choices.at(0);
  const { wrapS, wrapT, magFilter } = json.samplers?.[texture.sampler ?? -1] ?? {};
  const [u, v] = [wrapS, wrapT].map(
    (mode) => (Object.keys(WRAPS) as Wrap[]).find((key) => WRAPS[key] === mode) ?? 'repeat',
  );
  return (
    image && {
      ...image,
      ...((u !== 'repeat' || v !== 'repeat') && { wrap: [u, v] as const }),
      ...(magFilter === NEAREST && { nearest: true }),
    }
  );
}

/** `texture` as the attribute `uv` addresses it, which follows `base`. Undefined if no offset and scale can say that. */
function addressed(texture: Texture, own: UvBinding, base: UvBinding): Texture | undefined {
  if (sameField(own, base)) return texture;
  if (own.set !== base.set || own.transform?.rotation || base.transform?.rotation) return undefined;
  const { offset: ownOffset = [0, 0], scale: ownScale = [1, 1] } = own.transform ?? {};
  const { offset: baseOffset = [0, 0], scale: baseScale = [1, 1] } = base.transform ?? {};
  const scale = ownScale.map((value, k) => value / baseScale[k]);
  const offset = ownOffset.map((value, k) => value - scale[k] * baseOffset[k]);
  return scale.every(Number.isFinite)
    ? { ...texture, transform: { offset: flipOffset(offset, scale), scale } }
    : undefined;
}

const colorOf = (factor: number[] | undefined): number[] | undefined =>
  factor && [...convertColors(factor.slice(0, 4).map(Number), 4, toSrgb)];

/** The material that entry `index` of the file's materials defines. */
export function readMaterial(file: GltfFile, index: number): Material {
  const json = file.json.materials![index];
  const { pbrMetallicRoughness: pbr = {}, alphaMode = 'OPAQUE' } = json;
  const extensions = (json.extensions ?? {}) as MaterialExtensions;
  const glossy = extensions.KHR_materials_pbrSpecularGlossiness;
  const untranslated = [
    json.occlusionTexture && 'occlusionTexture',
    json.doubleSided && 'doubleSided',
    alphaMode === 'MASK' && 'alphaCutoff',
    (json.normalTexture?.scale ?? 1) !== 1 && 'normalTexture.scale',
    json.extras && 'extras',
    ...Object.entries(extensions).flatMap(([name, fields]: [string, object]) =>
      Object.hasOwn(TRANSLATED, name) ? Object.keys(fields).filter((key) => !TRANSLATED[name].includes(key)) : [name],
    ),
  ].filter((name) => typeof name === 'string');
  const map = (name: string, info: GLTF.ITextureInfo | undefined): Texture | undefined => {
    const texture = readTexture(file, info);
    const placed = texture && addressed(texture, bindingOf(info), bindingOf(baseTextureOf(json)));
    if (texture && !placed) untranslated.push(name);
    return placed;
  };
  const maps = withoutGaps({
    normal: map('normalTexture', json.normalTexture),
    emissive: map('emissiveTexture', json.emissiveTexture),
    metallicRoughness: map('metallicRoughnessTexture', pbr.metallicRoughnessTexture),
  });
  const color = colorOf(glossy ? glossy.diffuseFactor : pbr.baseColorFactor) ?? [1, 1, 1, 1];
  const texture = readTexture(file, baseTextureOf(json));
  return withoutGaps({
    name: String(json.name || `material${index + 1}`),
    color: alphaMode === 'OPAQUE' ? [...color.slice(0, 3), 1] : color,
    texture,
    textureAlpha: (texture && alphaMode !== 'OPAQUE') || undefined,
    emissive: colorOf(json.emissiveFactor ?? (maps.emissive && [0, 0, 0])),
    specular: colorOf(glossy ? glossy.specularFactor : extensions.KHR_materials_specular?.specularColorFactor),
    roughness: glossy ? 1 - (glossy.glossinessFactor ?? 1) : Number(pbr.roughnessFactor ?? 1),
    metallic: glossy ? 0 : Number(pbr.metallicFactor ?? 1),
    ior: Number(extensions.KHR_materials_ior?.ior) || undefined,
    maps: Object.keys(maps).length > 0 ? maps : undefined,
    definition: { format: 'gltf' as const, json },
    untranslated: untranslated.length > 0 ? untranslated : undefined,
  });
}
