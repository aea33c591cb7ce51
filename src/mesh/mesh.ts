/**
 * Values that ride on a mesh or a point set, `size` numbers per element. Names with a meaning:
 * `normal` (3), `color` (3 or 4, sRGB from 0 to 1), `uv` (2, origin at the bottom left), `size` (1, local spacing),
 * and `material` (1, per face: an index into `materials`, or -1).
 */
export interface Attribute {
  /** A corner is one entry of `indices`. Point sets have `vertex` attributes only. */
  on: 'vertex' | 'corner' | 'face';
  size: number;
  data: Float64Array;
}

/** Rows of pixels from the top, `channels` values each: grey, grey and alpha, RGB or RGBA. */
export interface Picture {
  width: number;
  height: number;
  channels: number;
  /** Full intensity is 255 in 8-bit arrays, 65535 in `Uint16Array` and 1 in `Float32Array`. */
  data: Uint8Array | Uint8ClampedArray | Uint16Array | Float32Array;
}

export interface Material {
  name: string;
  /** RGBA, sRGB from 0 to 1. */
  color?: readonly number[];
  /** The base colour texture: its file name, its encoded bytes where they were found, and its pixels once decoded. */
  texture?: { name: string; bytes?: Uint8Array; picture?: Picture };
}

/** A triangle mesh: three coordinates per vertex, and three vertex numbers per face. */
export interface Mesh {
  positions: Float64Array;
  indices: Uint32Array;
  attributes?: Record<string, Attribute>;
  materials?: Material[];
}

/** Points in a box or on a surface. */
export interface PointSet {
  /** Coordinates per point: 3 on a surface. */
  dim: number;
  positions: Float64Array;
  /** On a surface: each point's face, in the numbering of the caller's mesh. */
  faces?: Uint32Array;
  /** On a surface: three weights per point, one for each corner of its face. */
  barycentrics?: Float64Array;
  attributes?: Record<string, Attribute>;
}
