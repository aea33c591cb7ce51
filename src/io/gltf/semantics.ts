// Which of a mesh's attributes each vertex attribute of glTF becomes, and how texture coordinates are moved on the way.
import type { GLTF } from '@gltf-transform/core';
import type { MorphLayout } from '../convert/pose.js';

/** The fields of KHR_texture_transform. */
export interface TextureTransform {
  offset?: number[];
  scale?: number[];
  rotation?: number;
  texCoord?: number;
}

/** The set of texture coordinates that a texture reads, and their transform. */
export interface UvBinding {
  set: number;
  transform?: TextureTransform;
}

/** How a material's reference to a texture addresses it. Without a texture: set 0 as it is. */
export function bindingOf(info: GLTF.ITextureInfo | undefined): UvBinding {
  const transform = info?.extensions?.KHR_texture_transform as TextureTransform | undefined;
  return { set: transform?.texCoord ?? info?.texCoord ?? 0, transform };
}

/** Applies a transform, in place, and moves the origin from the top left to the bottom left. */
export function toUvs(data: Float64Array, transform: TextureTransform = {}): Float64Array {
  const { offset = [0, 0], scale = [1, 1], rotation = 0 } = transform;
  const [cos, sin] = [Math.cos(rotation), Math.sin(rotation)];
  for (let i = 0; i < data.length; i += 2) {
    const u = data[i] * scale[0];
    const v = data[i + 1] * scale[1];
    data[i] = offset[0] + cos * u + sin * v;
    data[i + 1] = 1 - (offset[1] - sin * u + cos * v);
  }
  return data;
}

/** Undoes `toUvs`, in a copy. */
export function fromUvs(uvs: Float64Array, transform: TextureTransform = {}): Float64Array {
  const { offset = [0, 0], scale = [1, 1], rotation = 0 } = transform;
  const [cos, sin] = [Math.cos(rotation), Math.sin(rotation)];
  const data = new Float64Array(uvs.length);
  for (let i = 0; i < data.length; i += 2) {
    const u = uvs[i] - offset[0];
    const v = 1 - uvs[i + 1] - offset[1];
    data[i] = (cos * u - sin * v) / scale[0];
    data[i + 1] = (sin * u + cos * v) / scale[1];
  }
  return data;
}

/** Names that have a meaning of their own. A file's `_COLOR` becomes `_color`, say. */
const RESERVED = /^(normal|color\d*|uv\d*|material|region|joints|morphs)$/;

/**
 * The name of the attribute that holds `semantic`, if one does. The set that the base colour reads is `uv`, and any other
 * set n is `uvn`. So is the former too, if its transform cannot be undone.
 */
export function attributeName(semantic: string, base: UvBinding): string | undefined {
  if (semantic === 'NORMAL') return 'normal';
  const [, kind, set] = /^(COLOR|TEXCOORD)_(\d+)$/.exec(semantic) ?? [];
  if (kind === 'COLOR') return set === '0' ? 'color' : `color${set}`;
  if (kind) return Number(set) === base.set && !base.transform?.scale?.includes(0) ? 'uv' : `uv${set}`;
  if (!/^_./.test(semantic)) return undefined;
  const name = semantic.slice(1).toLowerCase();
  return RESERVED.test(name) ? `_${name}` : name;
}

/** The layout of the attribute `morphs` for the primitives of one mesh. `sizeOf` gives the numbers per item of an accessor. */
export function morphLayout(primitives: GLTF.IMeshPrimitive[], sizeOf: (accessor: number) => number): MorphLayout {
  const layout: MorphLayout = { count: 0, stride: 0, fields: [] };
  for (const { targets = [] } of primitives) {
    layout.count = Math.max(layout.count, targets.length);
    for (const [semantic, accessor] of targets.flatMap((target) => Object.entries(target))) {
      if (layout.fields.some((field) => field.semantic === semantic)) continue;
      layout.fields.push({ semantic, size: sizeOf(accessor), offset: layout.stride });
      layout.stride += sizeOf(accessor);
    }
  }
  return layout;
}
