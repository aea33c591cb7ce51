import type { Mesh } from './mesh.js';
import type { Sheets } from './triangles.js';

/** A caller's point is `center + scale * p`, where p is in working coordinates. */
export interface Frame {
  center: readonly [number, number, number];
  scale: number;
}

/** The edges of a surface that a remesh should follow. */
export interface Features {
  /** `BORDER`, `CREASE`, `SEAM`, `REGION` and `MARKED` bits for each half-edge, the same on twins. */
  edges: Uint8Array;
}

/**
 * A mesh made fit to work on: an oriented manifold with borders, with no unused vertex and no face without area,
 * recentred and rescaled to a bounding-box diagonal of 1.
 */
export interface Surface {
  /** The caller's mesh. Where walls were merged, a shallow copy with their attributes. */
  source: Mesh;
  frame: Frame;
  positions: Float64Array;
  indices: Uint32Array;
  /** The opposite of each half-edge, or -1 on a border. */
  twins: Int32Array;
  /**
   * Where the surface was cut to make it an oriented manifold (junctions of three or more sheets, and one seam across
   * a non-orientable strip): for a border half-edge of the cut, the next one in the ring of those that are the same
   * edge in the source. -1 everywhere else. The copies of a cut vertex share their entry in `sourceVertices`.
   */
  glued: Int32Array;
  /** For each vertex, a source vertex at its place, or -1 if subdivision made it. */
  sourceVertices: Int32Array;
  /** For each source vertex, the vertex that it became (the first, if it was split), or -1 if no face uses it. */
  vertexOfSource: Int32Array;
  /** For each face, the source face that it lies in. Their corners may differ in order and place. */
  sourceFaces: Int32Array;
  /** Unit normal of each face. */
  normals: Float64Array;
  /** Area of each face, and their sum. */
  areas: Float64Array;
  area: number;
  /** The connected part of each face, numbered from 0. Glued edges do not connect. */
  parts: Int32Array;
  partCount: number;
  /** Its borders, creases and seams, once found. Subdivision keeps them. */
  features?: Features;
  /** The wanted spacing at each vertex, up to a common factor, and linear on each face. Absent if uniform. */
  sizes?: Float64Array;
}

/** The parts of a `Surface` from which compiled code measures its shape. */
export interface Facets extends Sheets {
  areas: Float64Array;
}
