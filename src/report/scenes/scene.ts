// What the viewer is given. Coordinates are whole numbers, in a cube around the input.

/** Bits for a face with an angle below 30 degrees, and for one with an angle above 90. */
export const THIN = 1;
export const OBTUSE = 2;

export interface Triangles {
  positions: Int16Array;
  indices: Uint32Array;
  /** The `THIN` and `OBTUSE` bits of each face. Absent if these are not a mesh's own faces. */
  marks?: Uint8Array;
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
  points?: Int16Array;
  /** The usual distance between neighbouring points. */
  spacing?: number;
  cells?: Cells;
}

export interface Scene {
  name: string;
  /** Whether all lies in the plane z = 0. */
  flat: boolean;
  /** The length of one step of the coordinates, in the input's units. */
  unit: number;
  input?: Model;
  result: Model;
  /** For each face of the input and of the result, its distance from the other, in thousandths of the diagonal. */
  distances?: [input: Float32Array, result: Float32Array];
}
