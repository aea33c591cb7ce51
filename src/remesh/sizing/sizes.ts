// The edge length wanted at each vertex: the sizing field, scaled to the count, and capped near small things.
import FlatQueue from 'flatqueue';
import { crossAt, distance, dotAt } from '../../geometry/vectors.js';
import { nextEdge, previousEdge } from '../../mesh/half-edges.js';
import { HEXAGON_AREA } from '../../voronoi/star.js';
import { LOCKED } from '../features/curves.js';
import type { Binding } from '../surface/binding.js';
import { GRADATION } from '../halfedge/editor.js';
import { isWedge } from '../features/wedges.js';
import { FIXED, FREE, GHOST, type HalfedgeMesh } from '../halfedge/halfedge-mesh.js';

/** No cap goes below this share of the uncapped size, so that a speck cannot take all the vertices. */
const SMALLEST_CAP = 1 / 200;

const normal = new Float64Array(3);

/** Asks for edges of at most `size` at `v`. Returns whether that is clearly less than before. */
export function capSize({ mesh, scales }: Binding, v: number, size: number): boolean {
  const cap = Math.max(size, SMALLEST_CAP * scales.scale * mesh.fields[v]);
  const lowered = cap < 0.9 * Math.min(mesh.caps[v], mesh.sizes[v]) && mesh.floors[v] < mesh.sizes[v];
  mesh.caps[v] = Math.min(mesh.caps[v], cap);
  return lowered;
}

/**
 * Caps sizes where the mesh shows that they are too large: at edges that stayed short because no collapse was safe
 * (thin limbs, small holes, close corners), between curves that run close, and where an edge cuts across a curve's
 * bend. Returns how many caps fell.
 */
export function capNarrows(binding: Binding, freeEdges: boolean): number {
  const { mesh } = binding;
  const { kinds, corners, tags, positions } = mesh;
  let lowered = 0;
  const cap = (v: number, size: number): void => {
    if (capSize(binding, v, size)) lowered++;
  };
  for (let h = 0; h < mesh.edgeEnd; h++) {
    if (corners[h] < 0 || (!freeEdges && kinds[corners[h]] === FREE)) continue;
    const a = corners[h];
    const b = mesh.head(h);
    const c = mesh.apex(h);
    if (kinds[a] >= GHOST || kinds[b] >= GHOST || kinds[c] >= GHOST) continue;
    const onCurves = kinds[a] !== FREE && kinds[b] !== FREE;
    if (!onCurves && !freeEdges) continue;
    const length = mesh.length(h);
    let size = 2 * length < (onCurves ? 0.62 : 0.42) * (mesh.sizes[a] + mesh.sizes[b]) ? 1.45 * length : Infinity;
    if (tags[h] >= 0) {
      const error = binding.curveError(h);
      // Well short of the tolerance, or the ends could not slide.
      if (error > 0.7) size = Math.min(size, length * Math.max(0.55, 0.72 / Math.sqrt(error)));
      const over = kinds[c] !== FREE && dotAt(positions, a, b, c) > 0 && dotAt(positions, b, a, c) > 0;
      if (over && tags[nextEdge(h)] < 0 && tags[previousEdge(h)] < 0) {
        const height = crossAt(positions, a, b, c, normal) / length;
        if (height < 0.55 * mesh.sizes[c]) cap(c, 1.6 * height);
      }
    }
    // Each corner at the end of a narrow strip needs two faces, and so a vertex beside it.
    if (kinds[a] === FIXED && kinds[b] === FIXED && tags[h] >= 0 && size < Infinity)
      size = Math.min(size, 0.48 * length);
    // Behind a wedge, three faces must meet at each end of its base, and that takes vertices between the curves.
    if (isWedge(mesh, previousEdge(h))) size = 0.72 * length;
    if (size === Infinity) continue;
    cap(a, size);
    cap(b, size);
  }
  return lowered;
}

/** Spreads `values` over the edges so that none is above (`sign` 1) or below (-1) a neighbour's by more than the slope. */
function spread(
  mesh: HalfedgeMesh,
  values: Float64Array,
  sign: number,
  matters: (v: number, value: number) => boolean,
): void {
  const queue = new FlatQueue<number>();
  for (let v = 0; v < mesh.vertexEnd; v++)
    if (mesh.kinds[v] < GHOST && matters(v, values[v])) queue.push(v, sign * values[v]);
  while (queue.length > 0) {
    const priority = queue.peekValue();
    const v = queue.pop() as number;
    if (priority !== sign * values[v]) continue;
    const first = mesh.outgoing[v];
    let h = first;
    do {
      const w = mesh.head(h);
      const value = values[v] + sign * GRADATION * distance(mesh.positions, v, w);
      if (mesh.kinds[w] === GHOST || !(sign * value < sign * values[w]) || !matters(w, value)) continue;
      values[w] = value;
      queue.push(w, sign * value);
    } while ((h = mesh.turn(h)) !== first);
  }
}

/** An edge that may not be split or collapsed sets the size at its ends. */
function holdLockedEdges({ mesh, input }: Binding): void {
  mesh.floors.fill(0);
  for (let h = 0; h < mesh.edgeEnd; h++) {
    if (mesh.corners[h] < 0 || mesh.tags[h] < 0 || input.curves.kinds[mesh.tags[h] >> 1] !== LOCKED) continue;
    const v = mesh.corners[h];
    mesh.floors[v] = Math.max(mesh.floors[v], 0.75 * mesh.length(h));
  }
}

/** Grades the caps and the floors, and brings every size up to date. */
export function gradeSizes(binding: Binding): void {
  const { mesh, scales } = binding;
  spread(mesh, mesh.caps, 1, (v, cap) => cap < 1.5 * scales.scale * mesh.fields[v]);
  if (binding.input.curves.kinds.includes(LOCKED)) {
    holdLockedEdges(binding);
    spread(mesh, mesh.floors, -1, (_, floor) => floor > 0);
  }
  for (let v = 0; v < mesh.vertexEnd; v++) binding.updateSize(v);
}

/** A third of the area of the faces round each vertex. */
export function vertexAreas(mesh: HalfedgeMesh): Float64Array {
  const { corners, positions } = mesh;
  const areas = new Float64Array(mesh.vertexEnd);
  for (let h = 0; h < mesh.edgeEnd; h += 3) {
    if (!mesh.isReal(h)) continue;
    const third = crossAt(positions, corners[h], corners[h + 1], corners[h + 2], normal) / 6;
    for (let k = 0; k < 3; k++) areas[corners[h + k]] += third;
  }
  return areas;
}

/** How many vertices the area round `v` should hold. */
export const demandOf = (mesh: HalfedgeMesh, areas: Float64Array, v: number): number =>
  areas[v] / (HEXAGON_AREA * mesh.sizes[v] * mesh.sizes[v]);

/** Caps give way once the scale is this many times what it would be without them. */
const GREATEST_SCALE = 2.2;

/**
 * Sets the scale so that the sizes call for `count` vertices. `plainScale` is the scale that would, were there no
 * caps and no curves. Vertices on curves are taken at their present number, whatever their area.
 */
export function scaleToCount(binding: Binding, count: number, plainScale: number): void {
  const { mesh, scales } = binding;
  const areas = vertexAreas(mesh);
  let deficit = count;
  for (let v = 0; v < mesh.vertexEnd; v++) {
    if (mesh.kinds[v] !== FREE && mesh.kinds[v] < GHOST) deficit -= 1 - demandOf(mesh, areas, v);
  }
  deficit = Math.max(deficit, 0.1 * count);
  for (let step = 0; step < 12; step++) {
    let due = 0;
    let yielding = 0;
    for (let v = 0; v < mesh.vertexEnd; v++) {
      if (mesh.kinds[v] >= GHOST) continue;
      const share = demandOf(mesh, areas, v);
      due += share;
      if (scales.slack > 1 || mesh.sizes[v] === scales.scale * mesh.fields[v]) yielding += share;
    }
    if (Math.abs(due - deficit) < 0.2) break;
    const factor = Math.sqrt(Math.max(0.5, yielding / Math.max(deficit - due + yielding, yielding / 2)) || 2);
    scales.scale = Math.min(scales.scale * factor, 20 * plainScale);
    scales.slack = Math.max(1, scales.scale / (GREATEST_SCALE * plainScale));
    for (let v = 0; v < mesh.vertexEnd; v++) binding.updateSize(v);
  }
}
