// The parts of a mesh and of a surface that compiled code reads. Only these are copied when one is passed to it.

/** A soup of triangles. */
export interface Triangles {
  positions: Float64Array;
  indices: Uint32Array;
}

/** Triangles that know their neighbours, as in `Surface`. */
export interface JoinedTriangles extends Triangles {
  twins: Int32Array;
}

/** Those of a `Surface`, with each one's unit normal and connected part. */
export interface Sheets extends JoinedTriangles {
  normals: Float64Array;
  parts: Int32Array;
}
