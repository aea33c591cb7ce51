// From a halfedge mesh to a plain one in the caller's coordinates, with the cuts of the surface joined again.
import { toCaller } from '../../mesh/frame.js';
import type { Mesh } from '../../mesh/mesh.js';
import type { Surface } from '../../mesh/surface.js';
import { firstAtSamePlace, gather, renumbered } from '../../mesh/weld.js';
import { LOCKED } from '../features/curves.js';
import { cornerOf } from '../features/cuts.js';
import type { Binding } from './binding.js';
import { tidy } from '../halfedge/layout.js';
import { FIXED, GHOST } from '../halfedge/halfedge-mesh.js';

export interface Extract extends Mesh {
  /** For each face, its first half-edge in the halfedge mesh. */
  edges: Int32Array;
  /** For each vertex, one that it stands for in the halfedge mesh. */
  vertices: Int32Array;
}

/** How far along an edge a corner steps back from another part's corner at the same place. */
const STEP_BACK = 1e-3;

/**
 * Keeps apart the corners of parts that only touch, which a reader would weld: all but one move a little along one
 * of their edges. Locked vertices stay where they are.
 */
function partCorners({ mesh, input }: Binding, { positions, vertices }: Extract, numbers: Int32Array): void {
  const corners = Int32Array.from(vertices.keys()).filter((i) => mesh.kinds[vertices[i]] === FIXED);
  firstAtSamePlace(gather(positions, 3, corners)).forEach((first, k) => {
    const i = corners[k];
    let h = mesh.outgoing[vertices[i]];
    for (let left = mesh.valences[vertices[i]]; left > 0 && mesh.tags[h] < 0; left--) h = mesh.turn(h);
    if (first === k || input.curves.kinds[mesh.tags[h] >> 1] === LOCKED) return;
    const j = numbers[mesh.head(h)];
    for (let axis = 0; axis < 3; axis++)
      positions[3 * i + axis] += STEP_BACK * (positions[3 * j + axis] - positions[3 * i + axis]);
  });
}

/** Copies the halfedge mesh out, and may renumber it first. Corners get the very coordinates that they had in the source. */
export function extract(binding: Binding, surface: Surface, copies: Int32Array): Extract {
  const { mesh } = binding;
  tidy(mesh, 0.02);
  const numbers = new Int32Array(mesh.vertexEnd);
  const vertices = new Int32Array(mesh.count);
  const cornerNumbers = new Map<number, number>();
  let count = 0;
  for (let v = 0; v < mesh.vertexEnd; v++) {
    if (mesh.kinds[v] >= GHOST) continue;
    const corner = mesh.kinds[v] === FIXED ? cornerOf(mesh, surface, v) : -1;
    if (corner >= 0 && !cornerNumbers.has(copies[corner])) cornerNumbers.set(copies[corner], count);
    numbers[v] = corner >= 0 ? (cornerNumbers.get(copies[corner]) as number) : count;
    if (numbers[v] === count) vertices[count++] = v;
  }
  const positions = toCaller(surface.frame, gather(mesh.positions, 3, vertices.subarray(0, count)));
  for (const [corner, number] of cornerNumbers) {
    const source = surface.sourceVertices[corner];
    if (source >= 0) positions.set(surface.source.positions.subarray(3 * source, 3 * source + 3), 3 * number);
  }
  const edges = new Int32Array(mesh.edgeEnd / 3);
  const corners = new Uint32Array(mesh.edgeEnd);
  let faces = 0;
  for (let h = 0; h < mesh.edgeEnd; h += 3) {
    if (!mesh.isReal(h)) continue;
    for (let k = 0; k < 3; k++) corners[3 * faces + k] = mesh.corners[h + k];
    edges[faces++] = h;
  }
  const indices = renumbered(corners.subarray(0, 3 * faces), numbers);
  const result = { positions, indices, edges: edges.subarray(0, faces), vertices: vertices.subarray(0, count) };
  if (cornerNumbers.size > 0) partCorners(binding, result, numbers);
  return result;
}
