import type { Material } from './material.js';

export type { Material, Picture } from './material.js';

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
