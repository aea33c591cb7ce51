// Finds the places where a mesh is too coarse for its shape, and caps the sizes there.
import { toWorking } from '../../mesh/frame.js';
import { crossAt, dotRows } from '../../geometry/vectors.js';
import { nextEdge } from '../../mesh/half-edges.js';
import type { FarPlace } from '../../spatial/distance.js';
import type { Binding } from '../surface/binding.js';
import { isOutside, SOUND } from '../optimize/energy.js';
import type { Extract } from '../surface/extract.js';
import { facing } from '../surface/facing.js';
import type { Remesher } from '../remesher.js';
import { pull } from '../optimize/pull.js';
import { capSize } from '../sizing/sizes.js';
import { FREE, type HalfedgeMesh } from '../halfedge/halfedge-mesh.js';

/** The faces of `result` with an angle that is obtuse, or nearly, or small through no corner of the input. */
export function unsoundFaces(mesh: HalfedgeMesh, { edges }: Extract): number[] {
  const faces: number[] = [];
  for (let face = 0; face < edges.length; face++) if (isOutside(mesh, edges[face], SOUND)) faces.push(face);
  return faces;
}

const normals = new Float64Array(6);

/** Whether the face of `h` lies back on the face beyond `h`. */
function isDoubledBack(mesh: HalfedgeMesh, h: number): boolean {
  const { positions, corners } = mesh;
  const t = mesh.twins[h];
  const areas =
    crossAt(positions, corners[h], corners[t], mesh.apex(h), normals, 0) *
    crossAt(positions, corners[t], corners[h], mesh.apex(t), normals, 1);
  return mesh.isReal(t) && dotRows(normals, 0, 1) < -0.85 * areas;
}

/** The faces that are turned away from the input, and lie back on a neighbour. In a crevice the first alone is no fault. */
export function foldedFaces(mesh: HalfedgeMesh, { edges }: Extract): number[] {
  const { corners } = mesh;
  const faces: number[] = [];
  for (let face = 0; face < edges.length; face++) {
    const h = edges[face];
    if (facing(mesh, corners[h], corners[h + 1], corners[h + 2]) > -0.3) continue;
    if (isDoubledBack(mesh, h) || isDoubledBack(mesh, h + 1) || isDoubledBack(mesh, h + 2)) faces.push(face);
  }
  return faces;
}

/** Asks for edges `factor` times as long as they are, round the face of `h`. */
export function refineFace(binding: Binding, h: number, factor: number): void {
  const { mesh } = binding;
  const length = (mesh.length(h) + mesh.length(h + 1) + mesh.length(h + 2)) / 3;
  for (let k = 0, e = h; k < 3; k++, e = nextEdge(e)) {
    const v = mesh.corners[e];
    capSize(binding, v, factor * Math.min(mesh.sizes[v], 1.15 * length));
  }
}

/** Draws the nearest corner of the face of `h` to a point of the input, and ties it there. */
function anchor(remesher: Remesher, h: number, point: Float64Array): void {
  const { mesh, binding } = remesher;
  const away = (v: number): number => Math.hypot(...point.map((value, k) => value - mesh.positions[3 * v + k]));
  const corners = [...mesh.corners.subarray(h, h + 3)];
  // A corner that has just been drawn nearby has probably mended this place too.
  if (corners.some((v) => mesh.anchors[v] >= 0 && mesh.awake[v] && away(v) < 0.6 * mesh.sizes[v])) return;
  const [v] = corners.filter((w) => mesh.kinds[w] === FREE && mesh.anchors[w] < 0).sort((a, b) => away(a) - away(b));
  if (v === undefined) return;
  pull(remesher, v, point, 0.3 * binding.scales.tolerance);
  if (away(v) < binding.scales.tolerance) mesh.anchors[v] = binding.anchorPoints.push(...point) / 3 - 1;
}

/**
 * Mends the places that are farther than `goal` from the other surface. Refining brings a bend closer, but does not
 * grow back a tip or a rim that has been cut off, so a vertex is also sent to each such point of the input.
 */
export function mendFarPlaces(remesher: Remesher, { edges }: Extract, places: FarPlace[], goal: number): void {
  const input = remesher.reference.tree;
  for (const { face, distance } of places)
    refineFace(remesher.binding, edges[face], Math.max(0.55, 0.92 * (goal / distance) ** 0.6));
  for (const { face, point, distance } of places) {
    const onInput = input.nearest(...point, -1, (0.01 * distance * input.diagonal) ** 2) >= 0;
    if (onInput) anchor(remesher, edges[face], toWorking(remesher.plan.surface.frame, Float64Array.from(point)));
  }
}
