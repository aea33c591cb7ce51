// The pictures that a model names. Whatever is not a picture is never carried along.
import type { Material, Texture } from '../mesh/material.js';
import type { LoadResource, Warn } from './formats.js';
import { quoted } from './bytes/text.js';

/** How the files of each kind of picture start, with the bytes in hexadecimal. The keys serve as extensions. */
const SIGNATURES: Record<string, RegExp> = {
  png: /^89504e47/,
  jpeg: /^ffd8ff/,
  webp: /^52494646.{8}57454250/,
  avif: /^.{8}66747970617669(66|73)/,
  ktx2: /^ab4b5458203230bb/,
  ktx: /^ab4b5458203131bb/,
  dds: /^444453207c000000/,
  gif: /^474946383[79]61/,
  bmp: /^424d.{24}(0c|28|34|38|40|6c|7c)000000/,
  tif: /^(49492a00|4d4d002a)/,
  psd: /^384250530001/,
  exr: /^762f3101/,
  hdr: /^233f(52414449414e4345|52474245)/,
  pnm: /^503[1-6]0[ad](23|3.)/,
  // TGA has no signature: these are the kinds of image and of palette, a size, and the bits of a pixel.
  tga: /^..(000[23ab].{10}|010[19].{10}).{8}(?!0000).{4}(?!0000).{4}(08|0f|10|18|20)/,
};

/** The kind of picture that the bytes are, such as `png`, `jpeg` or `webp`, or `undefined` if they are none. */
export function pictureType(bytes: Uint8Array): string | undefined {
  const start = Array.from(bytes.subarray(0, 20), (byte) => byte.toString(16).padStart(2, '0')).join('');
  return Object.keys(SIGNATURES).find((type) => SIGNATURES[type].test(start));
}

/** The texture that has these bytes. If they are no picture there is none, and a warning. */
export function textureOf(name: string, bytes: Uint8Array, warn: Warn): Texture | undefined {
  if (pictureType(bytes)) return { name, bytes };
  warn(`the texture ${quoted(name)} is not a picture, and was left out`);
  return undefined;
}

/**
 * A function from a file name to its texture. Each file is loaded once. One that is missing gives a texture without
 * bytes, and one that is no picture gives none; both get a warning.
 */
export function textureLoader(
  load: LoadResource | undefined,
  warn: Warn,
): (name: string) => Promise<Texture | undefined> {
  const textures = new Map<string, Texture | undefined>();
  return async (name) => {
    if (!textures.has(name)) {
      const bytes = await load?.(name);
      if (load && !bytes) warn(`the texture ${quoted(name)} was not found`);
      textures.set(name, bytes ? textureOf(name, bytes, warn) : { name });
    }
    return textures.get(name);
  };
}

/** Gives each texture the name of a file that starts with `stem`, and collects those files. */
export function textureNamer(stem: string): {
  nameOf: (texture: Texture) => string;
  files: Record<string, Uint8Array>;
} {
  const names = new Map<Uint8Array, string>();
  const files: Record<string, Uint8Array> = {};
  const nameOf = ({ name, bytes }: Texture): string => {
    if (!bytes) return name.replace(/\s/g, ' ');
    if (!names.has(bytes)) {
      const extension = pictureType(bytes) ?? /\.(\w+)$/.exec(name)?.[1] ?? 'img';
      names.set(bytes, `${stem}-texture${names.size + 1}.${extension}`);
      files[names.get(bytes)!] = bytes;
    }
    return names.get(bytes)!;
  };
  return { nameOf, files };
}

/** The file name under which each material's base colour texture is written, and those files. */
export function textureFiles(
  materials: readonly Material[],
  stem: string,
): { names: (string | undefined)[]; files: Record<string, Uint8Array> } {
  const { nameOf, files } = textureNamer(stem);
  return { names: materials.map(({ texture }) => texture && nameOf(texture)), files };
}

/** Whether two values of a material's field say the same. Encoded pictures must be the very same array. */
export function sameField(a: unknown, b: unknown): boolean {
  if (a === b || !a || !b || typeof a !== 'object' || typeof b !== 'object' || ArrayBuffer.isView(a)) return a === b;
  const keys = Object.keys({ ...a, ...b }).filter((key) => key !== 'picture');
  return keys.every((key) => sameField((a as Record<string, unknown>)[key], (b as Record<string, unknown>)[key]));
}

/** `fields` without the keys whose value is `undefined`. */
export const withoutGaps = <T extends object>(fields: T): T =>
  Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined)) as T;
