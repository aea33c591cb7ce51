import type { Material } from './material.js';
import type { RegionOrigin, SourceDocument } from './regions/document.js';

export type { Material, Picture } from './material.js';

/** The types in which files store whole numbers. */
export type IntegerType = 'int8' | 'uint8' | 'int16' | 'uint16' | 'int32' | 'uint32' | 'int64' | 'uint64';

/**
 * Values that ride on a mesh or a point set, `size` numbers per element. Names with a meaning:
 * `normal` (3), `color` (3 or 4, sRGB from 0 to 1), `uv` (2, origin at the bottom left), `size` (1, local spacing),
 * `material` (1, per face: an index into `materials`, or -1) and `region` (likewise, into `regions`).
 */
export interface Attribute {
  /** A corner is one entry of `indices`. Point sets have `vertex` attributes only. */
  on: 'vertex' | 'corner' | 'face';
  /** The numbers for each vertex, corner or face. */
  size: number;
  /** Those of each in turn. */
  data: Float64Array;
  /** Makes the values labels: whole numbers that are never blended, and are written in this type. */
  type?: IntegerType;
  /** How values blend, if not linearly: as pairs of joint and weight, or as colours do in linear light. */
  blend?: 'joints' | 'light';
}

/** A named set of faces. */
export interface Region extends RegionOrigin {
  /** Empty if the file gives only a number. */
  name: string;
  /** The number that the file gave it. Formats that number their regions keep it. */
  tag?: number;
  /** Where groups overlap, the faces that several share are a region of their own, and these are the groups. */
  groups?: Region[];
}

/** Edges that a file marks, to be kept as creases. */
export interface Creases {
  /** Two vertex numbers for each edge. */
  edges: Uint32Array;
  /** For each edge, an index into `curves`, or -1. */
  curveOf?: Int32Array;
  /** Named or numbered sets of the edges, such as the inlet of a plane mesh. */
  curves?: Region[];
}

/** A triangle mesh: three coordinates per vertex, and three vertex numbers per face. */
export interface Mesh {
  /** The x, y and z of each vertex. */
  positions: Float64Array;
  /** The three vertices of each face, counted from 0. */
  indices: Uint32Array;
  /** Properties by name, such as `color`, `normal` and `uv`. */
  attributes?: Record<string, Attribute>;
  /** What the face attribute `material` indexes. */
  materials?: Material[];
  /** What the face attribute `region` indexes. */
  regions?: Region[];
  /** The edges that the file marks. */
  creases?: Creases;
  /** What the file held beside its geometry, for a writer of the same format. */
  document?: SourceDocument;
}

/** Points in a box or on a surface. */
export interface PointSet {
  /** Coordinates per point: 3 on a surface. */
  dim: number;
  /** The coordinates of each point in turn. */
  positions: Float64Array;
  /** On a surface: each point's face, in the numbering of the caller's mesh. */
  faces?: Uint32Array;
  /** On a surface: three weights per point, one for each corner of its face. */
  barycentrics?: Float64Array;
  /** Properties by name, such as `color` and `normal`. */
  attributes?: Record<string, Attribute>;
  /** What the attribute `region` indexes. */
  regions?: Region[];
}
