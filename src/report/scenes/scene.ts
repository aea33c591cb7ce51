// What the viewer is given. Coordinates are whole numbers, in a cube around the input. Pipelines store scenes, so a
// field that is added must be optional.
import type { Wrap } from '../../mesh/material.js';

/** Steps of the viewer's coordinates along the diagonal. Some room is left for what lies outside the input's box. */
export const STEPS = 56_000;

/** The bit of a face with an angle below 30 degrees. */
export const THIN = 1;
/** The bit of a face with an angle above 90 degrees. */
export const OBTUSE = 2;

/** A mesh as the viewer draws it. */
export interface Triangles {
  positions: Int16Array;
  indices: Uint32Array;
  /** The `THIN` and `OBTUSE` bits of each face. Absent if these are not a mesh's own faces. */
  marks?: Uint8Array;
  /** The least and the greatest angle of each face, in hundredths of a degree, from the true coordinates. */
  angles?: Uint16Array;
  /** Whether the faces are closed and wound alike, so that a section through them has an inside. */
  isSolid?: boolean;
}

/** The colours of a mesh's own faces. */
export interface Look {
  /** Red, green and blue at each corner. They multiply the texture. */
  tints: Uint8Array;
  /** Where each corner reads its texture, and the texture of each face or -1. */
  uvs?: Float32Array;
  textureOf?: Int16Array;
  /** Encoded pictures. Those of a result are numbered after its input's, which it shares. */
  textures: { bytes: Uint8Array; wrap?: readonly [Wrap, Wrap] }[];
}

/** A place on the result that the viewer can fly to. */
export interface Spot {
  at: number[];
  /** The faces to mark. */
  faces: Uint32Array;
}

/** One sentence of a verdict. */
export interface Finding {
  tone: 'good' | 'note' | 'bad';
  text: string;
  advice?: string;
  spot?: Spot;
}

/** What an engineer wants to know of a mesh first. */
export interface Verdict {
  tone: Finding['tone'];
  headline: string;
  findings: Finding[];
  /** Figures as text, by their labels. */
  figures: Record<string, string>;
  input?: Record<string, string>;
  /** Whether the input's topology is told as it was after a repair that changed it. */
  isRepaired?: boolean;
}

/** Voronoi cells, each of which is some convex pieces. */
export interface Cells {
  /** The number of neighbours of each point; 0 for a cell on a border. */
  valences: Uint8Array;
  /** The point of each piece, and its number of corners. */
  owners: Uint32Array;
  lengths: Uint8Array;
  corners: Int16Array;
  /** 1 for each corner whose side, up to the next corner, bounds the cell. */
  bounds: Uint8Array;
}

/** One side of the viewer. */
export interface Model {
  caption: string;
  mesh?: Triangles;
  look?: Look;
  /** For each face, an index into `names`, or -1. */
  regions?: { names: string[]; ofFace: Int32Array };
  points?: Int16Array;
  /** Red, green and blue of each point. */
  pointColors?: Uint8Array;
  /** The usual distance between neighbouring points. */
  spacing?: number;
  cells?: Cells;
}

/** One result, with its input and its verdict. */
export interface Scene {
  name: string;
  /** Whether all lies in the plane z = 0. */
  flat: boolean;
  /** The length of one step of the coordinates, in the input's units. */
  unit: number;
  /** The middle of the cube, in the input's coordinates. */
  center?: readonly number[];
  verdict?: Verdict;
  input?: Model;
  result: Model;
  /** For each face of the input and of the result, its distance from the other, in thousandths of the diagonal. */
  distances?: [input: Float32Array, result: Float32Array];
  /** An input with large faces, cut into pieces. Its `distances` are then those of the pieces. */
  pieces?: Triangles;
}
