// Finds the places where a mesh is too coarse for its shape, and caps the sizes there.
import type { int } from '../../core/int.js';
import { type Bvh, treeOf } from '../../spatial/bvh.js';
import { type FarPlace, probesBeyond } from '../../spatial/distance.js';
import { nextEdge } from '../../mesh/half-edges.js';
import { compiled, scoped } from '../../wasm/compiled.js';
import { FREE } from '../halfedge/halfedge-mesh.js';
import { pull } from '../optimize/pull.js';
import type { Remesher } from '../remesher.js';
import type { Binding } from '../surface/binding.js';
import { extract, type Extract } from '../surface/extract.js';
import { SMALL_PART } from '../surface/parts.js';
import { volumeErrors } from '../verify/volumes.js';
import { followCaps } from './density.js';
import { capSize } from './sizes.js';

/** The rough mesh is refined to this share of the tolerance, which leaves the polish room to move. */
const ROUGH_SHARE = 0.69;
/** The share of its volume that a closed part may gain or lose before it is refined: with no size given, and otherwise. */
const VOLUME = { flexible: 0.014, other: 0.05 };
/** A free count is raised for the sake of volume while it is below this. */
const AFFORDABLE = 25_000;

/** Asks for edges `factor` times as long as they are, round the face of `h`. Returns whether that is news. */
export function refineFace(binding: Binding, h: int, factor: number): boolean {
  const { mesh } = binding;
  let lowered = false;
  const length = (mesh.length(h) + mesh.length(h + 1) + mesh.length(h + 2)) / 3;
  for (let k = 0, e = h; k < 3; k++, e = nextEdge(e)) {
    const v = mesh.corners[e];
    if (capSize(binding, v, factor * Math.min(mesh.sizes[v], 1.15 * length))) lowered = true;
  }
  return lowered;
}

/** Draws the nearest corner of the face of `h` to a point of the input, and ties it there. */
function anchor(remesher: Remesher, h: int, point: Float64Array): void {
  const { mesh, binding } = remesher;
  const away = (v: int): int => Math.hypot(...point.map((value, k) => value - mesh.positions[3 * v + k]));
  const corners = [...mesh.corners.subarray(h, h + 3)];
  // A corner that has just been drawn nearby has probably mended this place too.
  if (corners.some((v) => mesh.anchors[v] >= 0 && mesh.awake[v] && away(v) < 0.6 * mesh.sizes[v])) return;
  const [v] = corners.filter((w) => mesh.kinds[w] === FREE && mesh.anchors[w] < 0).sort((a, b) => away(a) - away(b));
  if (v === undefined) return;
  compiled({ pull })(remesher, v, point, 0.3 * binding.scales.tolerance);
  if (away(v) < binding.scales.tolerance) binding.anchor(v, point);
}

/**
 * Mends the places that are farther than `goal` from the other surface. Refining brings a bend closer, but does not
 * grow back a tip or a rim that has been cut off, so a vertex is also sent to each such point of the input.
 */
export function mendFarPlaces(remesher: Remesher, { edges }: Extract, places: FarPlace[], goal: number): void {
  const input = remesher.plan.reference.tree;
  for (const { face, distance } of places)
    compiled({ refineFace })(remesher.binding, edges[face], Math.max(0.55, 0.92 * (goal / distance) ** 0.6));
  for (const { face, point, distance } of places) {
    const onInput = input.nearest(...point, -1, (0.01 * distance * input.diagonal) ** 2) >= 0;
    if (onInput) anchor(remesher, edges[face], Float64Array.from(point));
  }
}

/** Caps the sizes at the faces whose centres are farther from the `input` than the goal of their part, if it has one. */
function refineGaps(binding: Binding, result: Extract, input: Bvh, goals: Float64Array): boolean {
  const { positions: p, indices, inputFaces, edges } = result;
  const centre = new Float64Array(3);
  let lowered = false;
  for (let face = 0, h = 0; face < edges.length; face++, h += 3) {
    const goal = goals[binding.input.parts[inputFaces[indices[h]]]];
    if (goal === 0) continue;
    for (let k = 0; k < 3; k++)
      centre[k] = (p[3 * indices[h] + k] + p[3 * indices[h + 1] + k] + p[3 * indices[h + 2] + k]) / 3;
    input.near(centre, goal, inputFaces[indices[h]]);
    const gap = Math.sqrt(input.found[3]);
    if (gap > goal && refineFace(binding, edges[face], Math.max(0.65, 0.95 * Math.sqrt(goal / gap)))) lowered = true;
  }
  return lowered;
}

/** Caps the sizes where the parts whose volume is off are farthest from the input. Returns whether any cap fell. */
function mendVolumes({ plan, binding }: Remesher, result: Extract): boolean {
  const { surface, reference, flexible } = plan;
  const allowed = flexible ? VOLUME.flexible : VOLUME.other;
  // The mean gap that would lose the volume allowed.
  const goals = new Float64Array(surface.partCount);
  for (const { part, error, volume, area } of volumeErrors(result, plan)) {
    if (Math.abs(error) > allowed && (flexible || area < SMALL_PART * surface.area))
      goals[part] = (allowed * volume) / area;
  }
  return goals.some((goal) => goal > 0) && compiled({ refineGaps })(binding, result, reference.tree, goals);
}

/** Refines the rough mesh where it is far from the input or has lost volume, so that one polish is usually enough. */
export function refineForShape(remesher: Remesher): void {
  const { plan, mesh, binding } = remesher;
  const isPromised = plan.tolerance !== undefined || (plan.flexible && remesher.target === undefined && !plan.hurried);
  const goal = ROUGH_SHARE * binding.scales.tolerance;
  let isFar = plan.coarse;
  for (
    let round = 0;
    round < (plan.hurried ? +isPromised : 6) && (isFar || plan.flexible || plan.surface.partCount > 1);
    round++
  ) {
    const result = extract(binding);
    const places = isFar ? scoped(() => probesBeyond(treeOf(result), plan.reference.tree, goal)) : [];
    mesh.awake.fill(0);
    const isAffordable = remesher.count !== undefined || mesh.count < Math.max(AFFORDABLE, plan.expected);
    if (!(isAffordable && mendVolumes(remesher, result)) && places.length === 0) break;
    mendFarPlaces(remesher, result, places, goal);
    followCaps(remesher);
    isFar = round < (isPromised ? 4 : 1) && places[0]?.distance >= (isPromised ? 1.5 : 1.8) * goal;
  }
  mesh.awake.fill(1);
}
