/** Rows of pixels from the top, `channels` values each: grey, grey and alpha, RGB or RGBA. */
export interface Picture {
  /** The pixels in a row. */
  width: number;
  /** The number of rows. */
  height: number;
  /** The values in a pixel, from 1 to 4. */
  channels: number;
  /** Full intensity is 255 in 8-bit arrays, 65535 in `Uint16Array` and 1 in `Float32Array`. */
  data: Uint8Array | Uint8ClampedArray | Uint16Array | Float32Array;
}

/** What lies beyond the edge of a texture. */
export type Wrap = 'repeat' | 'clamp' | 'mirror';

/** A picture, and how the attribute `uv` addresses it. */
export interface Texture {
  /** The file's name, or the picture's name within the model. */
  name: string;
  /** The encoded picture, where it was found. */
  bytes?: Uint8Array;
  /** Its pixels, once decoded. */
  picture?: Picture;
  /** Along u and along v. By default both repeat. */
  wrap?: readonly [Wrap, Wrap];
  /** The picture is read at `offset + scale * uv`. By default at `uv`. */
  transform?: { offset: readonly number[]; scale: readonly number[] };
  /** Take the nearest pixel. By default the four nearest are blended. */
  nearest?: boolean;
}

/** A material as its file defined it. A writer of the same format starts from this, and so loses nothing. */
export type MaterialDefinition =
  | {
      format: 'mtl';
      /** The lines after `newmtl`. In one that names a picture, `text` ends before the name. */
      statements: { text: string; texture?: Texture }[];
    }
  | {
      format: 'gltf';
      /** The entry in the `materials` of the mesh's `document`. */
      json: object;
    };

/** What formats have in common of a material, and its whole definition in the format that it came from. */
export interface Material {
  /** As the file gives it. It may be empty. */
  name: string;
  /** RGBA, sRGB from 0 to 1. It multiplies the texture and the vertex colours. */
  color?: readonly number[];
  /** The base colour texture. */
  texture?: Texture;
  /** Whether the alpha of `texture` makes the surface transparent. By default it is ignored. */
  textureAlpha?: boolean;
  /** The colour of emitted light: RGB, sRGB from 0 to 1. */
  emissive?: readonly number[];
  /** The colour of highlights, likewise. */
  specular?: readonly number[];
  /** From 0 to 1, as in glTF; 1 by default. */
  roughness?: number;
  /** From 0 to 1, as in glTF; 0 by default. */
  metallic?: number;
  /** The index of refraction. */
  ior?: number;
  /** Further textures. `metallicRoughness` has the roughness in green and the metalness in blue. */
  maps?: { normal?: Texture; emissive?: Texture; metallicRoughness?: Texture };
  /** The material as its file had it, for a writer of the same format. */
  definition?: MaterialDefinition;
  /** The names of what `definition` has and the fields above cannot say. Other formats leave it out. */
  untranslated?: readonly string[];
}
