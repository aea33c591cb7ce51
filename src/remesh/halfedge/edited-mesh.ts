import type { int } from '../../core/int.js';
import { nextEdge, previousEdge } from '../../mesh/half-edges.js';

/** In place of a sheet's number: unknown, mixed, or with a border, where a sheet may lap over itself. */
export const ANY_SHEET = -1;

/** What the two editable meshes have in common. Faces are given by their first half-edge. */
export abstract class EditedMesh {
  /** Slots in use, dead ones included. */
  vertexEnd = 0;
  edgeEnd = 0;
  /** The vertices that are part of the mesh. */
  count = 0;
  /** Changes whenever the mesh is renumbered. */
  generation = 0;
  positions: Float64Array = new Float64Array(0);
  /** A face of the input that holds the vertex. */
  inputFaces: Int32Array = new Int32Array(0);
  /** Where each half-edge starts, or -1 in a removed face. */
  corners: Int32Array = new Int32Array(0);

  /** Where half-edge `h` ends. */
  head(h: int): int {
    return this.corners[nextEdge(h)];
  }

  /** The corner of the face of `h` that is not on `h`. */
  apex(h: int): int {
    return this.corners[previousEdge(h)];
  }

  /** Whether `h` belongs to a live face of the surface, not to a hole. */
  abstract isReal(h: int): boolean;

  /** Which of the input's `parts` the face of `h` lies in, or `ANY_SHEET`. */
  abstract sheetOf(h: int, parts: Int32Array): int;
}
