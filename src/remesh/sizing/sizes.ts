// The edge length wanted at each vertex: the sizing field, scaled to the count, and capped near small things.
import type { List } from '../../core/arrays.js';
import type { int } from '../../core/int.js';
import { limitGradation, Links } from '../../sizing/gradation.js';
import { crossAt, distance, dotAt } from '../../geometry/vectors.js';
import { nextEdge, previousEdge } from '../../mesh/half-edges.js';
import { HEXAGON_AREA } from '../../voronoi/star.js';
import { KEPT } from '../features/curves.js';
import type { Binding } from '../surface/binding.js';
import { GRADATION } from '../halfedge/editor.js';
import { isWedge } from '../features/wedges.js';
import { FIXED, FREE, GHOST, SLIDING, type HalfedgeMesh } from '../halfedge/halfedge-mesh.js';

/** No cap goes below this share of the uncapped size, so that a speck cannot take all the vertices; or of the detail. */
const SMALLEST_CAP = { size: 1 / 200, detail: 0.48 };

const normal = new Float64Array(3);

/** Asks for edges of at most `size` at `v`. Returns whether that is clearly less than before. */
export function capSize(binding: Binding, v: int, size: number): boolean {
  const { mesh, scales } = binding;
  const smallest = SMALLEST_CAP.detail * binding.detailAt(v) || SMALLEST_CAP.size * scales.scale * mesh.fields[v];
  const cap = Math.max(size, smallest);
  const lowered =
    Math.max(cap, scales.least) < 0.9 * Math.min(mesh.caps[v], mesh.sizes[v]) && mesh.floors[v] < mesh.sizes[v];
  mesh.caps[v] = Math.min(mesh.caps[v], cap);
  return lowered;
}

/**
 * Caps sizes where the mesh shows that they are too large: at edges that stayed short because no collapse was safe
 * (thin limbs, small holes, close corners), between curves that run close, and where an edge cuts across a curve's
 * bend. Returns how many caps fell.
 */
export function capNarrows(binding: Binding, freeEdges: boolean): int {
  const { mesh } = binding;
  const { kinds, corners, tags, positions } = mesh;
  let lowered = binding.guard.capped;
  binding.guard.capped = 0;
  for (let h = 0; h < mesh.edgeEnd; h++) {
    if (corners[h] < 0 || (!freeEdges && kinds[corners[h]] === FREE)) continue;
    const a = corners[h];
    const b = mesh.head(h);
    const c = mesh.apex(h);
    if (kinds[a] >= GHOST || kinds[b] >= GHOST || kinds[c] >= GHOST) continue;
    const onCurves = kinds[a] !== FREE && kinds[b] !== FREE;
    if (!onCurves && !freeEdges) continue;
    const length = mesh.length(h);
    const detail = binding.detailAt(a);
    if (length < detail) continue;
    let size = 2 * length < (onCurves ? 0.62 : 0.42) * (mesh.sizes[a] + mesh.sizes[b]) ? 1.45 * length : Infinity;
    if (tags[h] >= 0) {
      const error = binding.curveError(h);
      // Well short of the tolerance, or the ends could not slide.
      if (error > 0.7) size = Math.min(size, length * Math.max(0.55, 0.72 / Math.sqrt(error)));
      const over = kinds[c] !== FREE && dotAt(positions, a, b, c) > 0 && dotAt(positions, b, a, c) > 0;
      if (over && tags[nextEdge(h)] < 0 && tags[previousEdge(h)] < 0) {
        const height = crossAt(positions, a, b, c, normal) / length;
        if (height < 0.55 * mesh.sizes[c] && height >= detail) lowered += +capSize(binding, c, 1.6 * height);
      }
    }
    // Each corner at the end of a narrow strip needs two faces, and so a vertex beside it.
    if (kinds[a] === FIXED && kinds[b] === FIXED && tags[h] >= 0 && size < Infinity)
      size = Math.min(size, 0.48 * length);
    // Behind a wedge, three faces must meet at each end of its base, and that takes vertices between the curves.
    if (isWedge(mesh, previousEdge(h))) size = 0.72 * length;
    if (size === Infinity) continue;
    lowered += +capSize(binding, a, size) + +capSize(binding, b, size);
  }
  return lowered;
}

/** Whether two vertices are near each other along one curve. */
const isAlong = ({ kinds, arcs, positions }: HalfedgeMesh, a: int, b: int): boolean =>
  kinds[a] === SLIDING && kinds[b] === SLIDING && Math.abs(arcs[a] - arcs[b]) < 1.6 * distance(positions, a, b);

/** Like `capNarrows`, for a mesh that is not even yet: only where one curve is near another, or near a far part of itself. */
export function capBetweenCurves(binding: Binding): int {
  const { mesh } = binding;
  const { kinds, corners, tags, positions } = mesh;
  let lowered = 0;
  for (let h = 0; h < mesh.edgeEnd; h++) {
    if (tags[h] < 0 || !mesh.isReal(h)) continue;
    const [a, b, c] = [corners[h], mesh.head(h), mesh.apex(h)];
    const detail = binding.detailAt(a);
    const length = mesh.length(h);
    if (kinds[a] === FIXED && kinds[b] === FIXED && length >= detail && length < 0.6 * mesh.sizes[a])
      lowered += +capSize(binding, a, length);
    if (
      kinds[c] === FREE ||
      tags[nextEdge(h)] >= 0 ||
      tags[previousEdge(h)] >= 0 ||
      isAlong(mesh, a, c) ||
      isAlong(mesh, b, c)
    )
      continue;
    const isOver = dotAt(positions, a, b, c) > 0 && dotAt(positions, b, a, c) > 0;
    const gap = isOver
      ? crossAt(positions, a, b, c, normal) / length
      : Math.min(mesh.length(nextEdge(h)), mesh.length(previousEdge(h)));
    if (gap >= detail && gap < 0.4 * mesh.sizes[c]) lowered += +capSize(binding, c, 2 * gap);
  }
  return lowered;
}

/** The edges of the mesh, and the links between the copies of a vertex. Sizes matter below `factor` times the field. */
class MeshLinks extends Links {
  constructor(
    private readonly mesh: HalfedgeMesh,
    private readonly factor: number,
  ) {
    super(mesh.positions, mesh.vertexEnd);
  }

  around(v: int, found: List<Int32Array>): void {
    const { mesh } = this;
    const first = mesh.outgoing[v];
    let h = first;
    do found.push(mesh.head(h));
    while ((h = mesh.turn(h)) !== first);
    if (mesh.copies[v] !== v) found.push(mesh.copies[v]);
  }

  matters(v: int, size: number): boolean {
    return this.mesh.kinds[v] < GHOST && size < this.factor * this.mesh.fields[v];
  }
}

/** A kept edge may not be split, so it sets a least size at its ends, which falls off with the distance. */
function holdKeptEdges({ mesh, input }: Binding): void {
  const negated = new Float64Array(mesh.vertexEnd);
  for (let h = 0; h < mesh.edgeEnd; h++) {
    if (mesh.corners[h] < 0 || mesh.tags[h] < 0 || input.curves.firmness[mesh.tags[h] >> 1] !== KEPT) continue;
    negated[mesh.corners[h]] = Math.min(negated[mesh.corners[h]], -0.75 * mesh.length(h));
  }
  limitGradation(negated, GRADATION, new MeshLinks(mesh, 0));
  for (let v = 0; v < negated.length; v++) mesh.floors[v] = Math.abs(negated[v]);
}

/** Grades the caps and the floors, and brings every size up to date. */
export function gradeSizes(binding: Binding): void {
  const { mesh, scales } = binding;
  limitGradation(mesh.caps, GRADATION, new MeshLinks(mesh, 1.5 * scales.scale));
  if (binding.input.curves.firmness.includes(KEPT)) holdKeptEdges(binding);
  for (let v = 0; v < mesh.vertexEnd; v++) binding.updateSize(v);
}

/** Wakes the vertices whose sizes have fallen below those `before`. */
export function wakeShrunken(mesh: HalfedgeMesh, before: Float64Array): void {
  for (let v = 0; v < before.length; v++) if (mesh.kinds[v] < GHOST && mesh.sizes[v] < 0.97 * before[v]) mesh.wake(v);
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
export const demandOf = (mesh: HalfedgeMesh, areas: Float64Array, v: int): number =>
  areas[v] / (HEXAGON_AREA * mesh.sizes[v] * mesh.sizes[v]);

/** The number of vertices that the sizes call for, as the scales change. */
class Demand {
  /** Of the last `total`: what falls with the square of the scale. */
  yielding = 0.0;
  private readonly areas: Float64Array;
  /** A vertex on a curve counts as one, whatever its area. This is the difference, times the size if it slides. */
  private readonly extras: Float64Array;

  constructor(private readonly binding: Binding) {
    const { mesh } = binding;
    this.areas = vertexAreas(mesh);
    this.extras = new Float64Array(mesh.vertexEnd);
    for (let v = 0; v < mesh.vertexEnd; v++) {
      if (mesh.kinds[v] === FREE || mesh.kinds[v] >= GHOST) continue;
      this.extras[v] = (1 - demandOf(mesh, this.areas, v)) * (mesh.kinds[v] === SLIDING ? mesh.sizes[v] : 1);
    }
  }

  /** Brings the sizes up to date, and sums. */
  total(): number {
    const { binding, areas, extras } = this;
    const { mesh, scales } = binding;
    let sum = 0.0;
    let yielding = 0.0;
    for (let v = 0; v < mesh.vertexEnd; v++) {
      if (mesh.kinds[v] >= GHOST) continue;
      binding.updateSize(v);
      const share = demandOf(mesh, areas, v);
      sum += share + (mesh.kinds[v] === SLIDING ? extras[v] / mesh.sizes[v] : extras[v]);
      if (mesh.sizes[v] === scales.scale * mesh.fields[v]) yielding += share;
    }
    this.yielding = yielding;
    return sum;
  }
}

/** Scales the sizes so that they call for `count` vertices, but not beyond `greatest`. Returns whether that was enough. */
export function scaleToCount(binding: Binding, count: number, greatest: number): boolean {
  const { scales } = binding;
  const demand = new Demand(binding);
  for (let step = 0; step < 12; step++) {
    const excess = demand.total() - count;
    if (Math.abs(excess) < 0.2) return true;
    if (excess > 0 && scales.scale >= greatest) return false;
    const { yielding } = demand;
    const factor = Math.sqrt(Math.max(0.5, yielding / Math.max(yielding - excess, yielding / 2)) || 2);
    scales.scale = Math.min(scales.scale * factor, greatest);
  }
  demand.total();
  return true;
}

/**
 * Lets the smallest caps give way until the sizes call for no more than `count` vertices. The scale follows once the
 * least size passes it: `plain` is the scale that gives edges of `spacing`, and sizes go up to `coarsest` times that.
 */
export function limitDetail(binding: Binding, count: number, plain: number, spacing: number, coarsest: number): void {
  const { scales } = binding;
  const demand = new Demand(binding);
  const { scale } = scales;
  scales.least = 0;
  if (demand.total() <= count) return;
  let [low, high] = [spacing / 512, coarsest * spacing];
  for (let step = 0; step <= 11; step++) {
    // The last step leaves the sizes at the least that fits.
    scales.least = step < 11 ? Math.sqrt(low * high) : high;
    scales.scale = Math.max(scale, (plain * scales.least) / spacing);
    if (demand.total() <= count) high = scales.least;
    else low = scales.least;
  }
}
