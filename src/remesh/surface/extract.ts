// From a halfedge mesh to an overlay, with the sheets joined at their junctions again.
import { gather } from '../../mesh/weld.js';
import { FIXED, GHOST } from '../halfedge/halfedge-mesh.js';
import { tidy } from '../halfedge/layout.js';
import type { Binding } from './binding.js';
import type { Overlay } from './overlay.js';

/** An overlay that can be traced back to its halfedge mesh. */
export interface Extract extends Overlay {
  /** For each face, its first half-edge in the halfedge mesh. */
  edges: Int32Array;
}

/** Copies the halfedge mesh out, and may renumber it first. */
export function extract({ mesh, input }: Binding): Extract {
  tidy(mesh, 0.02);
  const numbers = new Int32Array(mesh.vertexEnd).fill(-1);
  const vertices = new Int32Array(mesh.count - mesh.extraCopies);
  for (let v = 0, count = 0; v < mesh.vertexEnd; v++) {
    if (mesh.kinds[v] >= GHOST || numbers[v] >= 0) continue;
    for (let copy = v; numbers[copy] < 0; copy = mesh.copies[copy]) numbers[copy] = count;
    vertices[count++] = v;
  }
  const edges = new Int32Array(mesh.edgeEnd / 3);
  const indices = new Uint32Array(mesh.edgeEnd);
  const firmness = new Uint8Array(mesh.edgeEnd);
  let faces = 0;
  for (let h = 0; h < mesh.edgeEnd; h += 3) {
    if (!mesh.isReal(h)) continue;
    for (let k = 0; k < 3; k++) {
      indices[3 * faces + k] = numbers[mesh.corners[h + k]];
      if (mesh.tags[h + k] >= 0) firmness[3 * faces + k] = input.curves.firmness[mesh.tags[h + k] >> 1];
    }
    edges[faces++] = h;
  }
  return {
    positions: gather(mesh.positions, 3, vertices),
    indices: indices.slice(0, 3 * faces),
    firmness: firmness.subarray(0, 3 * faces),
    inputFaces: vertices.map((v) => mesh.inputFaces[v]),
    sizes: gather(mesh.sizes, 1, vertices),
    isCorner: new Uint8Array(vertices.map((v) => +(mesh.kinds[v] === FIXED))),
    edges: edges.subarray(0, faces),
  };
}
