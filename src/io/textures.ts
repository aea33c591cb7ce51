import type { Material } from '../mesh/mesh.js';
import type { LoadResource, Warn } from './formats.js';
import { quoted, startsWith } from './bytes/text.js';

type Texture = NonNullable<Material['texture']>;

/** A function from a file name to its texture. Each file is loaded once; one that is missing gets a warning. */
export function textureLoader(load: LoadResource | undefined, warn: Warn): (name: string) => Promise<Texture> {
  const textures = new Map<string, Texture>();
  return async (name) => {
    if (!textures.has(name)) {
      const bytes = await load?.(name);
      if (load && !bytes) warn(`the texture ${quoted(name)} was not found`);
      textures.set(name, bytes ? { name, bytes } : { name });
    }
    return textures.get(name)!;
  };
}

/** `png` or `jpeg`, if the bytes are one of those. */
export function pictureType(bytes: Uint8Array): string | undefined {
  return startsWith(bytes, '\x89PNG') ? 'png' : startsWith(bytes, '\xff\xd8\xff') ? 'jpeg' : undefined;
}

/** The file name under which each material's texture is written, and those files. */
export function textureFiles(
  materials: readonly Material[],
  stem: string,
): { names: (string | undefined)[]; files: Record<string, Uint8Array> } {
  const nameOf = new Map<Uint8Array, string>();
  const names = materials.map(({ texture }) => {
    if (!texture?.bytes) return texture?.name;
    const extension = pictureType(texture.bytes) ?? /\.(\w+)$/.exec(texture.name)?.[1] ?? 'img';
    if (!nameOf.has(texture.bytes)) nameOf.set(texture.bytes, `${stem}-texture${nameOf.size + 1}.${extension}`);
    return nameOf.get(texture.bytes);
  });
  return { names, files: Object.fromEntries([...nameOf].map(([bytes, name]) => [name, bytes])) };
}
