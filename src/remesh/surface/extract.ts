// From a halfedge mesh to an overlay, with the sheets joined at their junctions again.
import { gather, pick } from '../../mesh/weld.js';
import { compiled } from '../../wasm/compiled.js';
import { FIXED, GHOST } from '../halfedge/halfedge-mesh.js';
import { tidy } from '../halfedge/layout.js';
import type { Binding } from './binding.js';
import type { Overlay } from './overlay.js';

/** An overlay that can be traced back to its halfedge mesh. */
export interface Extract extends Overlay {
  /** For each face, its first half-edge in the halfedge mesh. */
  edges: Int32Array;
}

function copyOut({ mesh, input }: Binding): Extract {
  const numbers = new Int32Array(mesh.vertexEnd).fill(-1);
  const vertices = new Int32Array(mesh.count - mesh.extraCopies);
  for (let v = 0, count = 0; v < mesh.vertexEnd; v++) {
    if (mesh.kinds[v] >= GHOST || numbers[v] >= 0) continue;
    for (let copy = v; numbers[copy] < 0; copy = mesh.copies[copy]) numbers[copy] = count;
    vertices[count++] = v;
  }
  let size = 0;
  for (let h = 0; h < mesh.edgeEnd; h += 3) size += 3 * +mesh.isReal(h);
  const edges = new Int32Array(size / 3);
  const indices = new Uint32Array(size);
  const firmness = new Uint8Array(size);
  for (let h = 0, faces = 0; h < mesh.edgeEnd; h += 3) {
    if (!mesh.isReal(h)) continue;
    for (let k = 0; k < 3; k++) {
      indices[3 * faces + k] = numbers[mesh.corners[h + k]];
      if (mesh.tags[h + k] >= 0) firmness[3 * faces + k] = input.curves.firmness[mesh.tags[h + k] >> 1];
    }
    edges[faces++] = h;
  }
  const isCorner = new Uint8Array(vertices.length);
  for (let i = 0; i < vertices.length; i++) isCorner[i] = +(mesh.kinds[vertices[i]] === FIXED);
  return {
    positions: gather(mesh.positions, 3, vertices),
    indices,
    firmness,
    inputFaces: pick(mesh.inputFaces, vertices, new Int32Array(vertices.length)),
    sizes: gather(mesh.sizes, 1, vertices),
    isCorner,
    edges,
  };
}

/** Copies the halfedge mesh out, and may renumber it first. */
export function extract(binding: Binding): Extract {
  // What comes next needs the memory more.
  binding.guard.guard?.clear();
  tidy(binding.mesh, 0.02);
  return compiled({ copyOut })(binding);
}
