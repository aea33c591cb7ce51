import { DisjointSets } from '../core/disjoint-sets.js';
import { distance } from '../geometry/vectors.js';
import { faceOf, nextEdge, previousEdge } from '../mesh/half-edges.js';
import type { Frame, Surface } from '../mesh/surface.js';
import { SurfaceWalker } from '../mesh/walk.js';
import { boundsOf, type Bounds } from '../spatial/point-grid.js';
import type { Domain, Patches } from './domain.js';
import { partMasses } from './masses.js';
import { SurfaceLinks } from './surface-links.js';
import { ThinWalls } from './thin-walls.js';
import { TrianglePatches } from './triangle-patches.js';

/** A surface, with its sizes as a density. Points compete through the surface only, never across a wall or a gap. */
export class SurfaceDomain implements Domain {
  readonly dim = 3;
  readonly rank = 2;
  readonly bounds: Bounds;
  readonly frame: Frame;
  readonly measure: number;
  readonly borderMeasure: number = 0;
  readonly uniform: boolean;
  readonly parts: Int32Array;
  readonly partCount: number;
  readonly patches: Patches;
  readonly walls: ThinWalls;
  private readonly walker: SurfaceWalker;
  private readonly links: SurfaceLinks;
  /** For each face, the size as a linear function: its gradient, then its value at the face's first corner. */
  private readonly slopes: Float64Array;
  private readonly densityScale: number = 1;

  /** With `inSpace`, all points that are near compete. Only dart throwing works so. */
  constructor(
    readonly surface: Surface,
    private readonly inSpace = false,
  ) {
    const { positions, indices, twins, glued, parts } = surface;
    this.bounds = boundsOf(positions);
    this.frame = surface.frame;
    this.measure = surface.area;
    this.uniform = surface.sizes === undefined;
    this.walker = new SurfaceWalker(surface);
    this.links = new SurfaceLinks(surface);
    this.walls = new ThinWalls(surface);
    this.slopes = surface.sizes ? sizeSlopes(surface, surface.sizes) : new Float64Array(0);
    this.patches = new TrianglePatches(surface, this);
    const joined = new DisjointSets(surface.partCount);
    for (let h = 0; h < twins.length; h++) {
      if (glued[h] >= 0) joined.join(parts[faceOf(h)], parts[faceOf(glued[h])]);
      else if (twins[h] < 0) this.borderMeasure += distance(positions, indices[h], indices[nextEdge(h)]);
    }
    const { labels, count } = joined.label();
    this.parts = parts.map((part) => labels[part]);
    this.partCount = count;
    if (!this.uniform) this.densityScale = this.measure / partMasses(this).reduce((sum, mass) => sum + mass);
  }

  densityAt(place: Float64Array, face: number): number {
    if (this.uniform) return 1;
    const { slopes } = this;
    const { positions, indices } = this.surface;
    const corner = 3 * indices[3 * face];
    let size = slopes[4 * face + 3];
    for (let axis = 0; axis < 3; axis++) size += slopes[4 * face + axis] * (place[axis] - positions[corner + axis]);
    return this.densityScale / (size * size);
  }

  competes(place: Float64Array, face: number, offsets: Float64Array, k: number, otherFace: number): boolean {
    if (face === otherFace || this.inSpace) return true;
    return !this.walls.between(face, offsets, k, otherFace) && this.linked(place, face, offsets, k, otherFace);
  }

  /** Whether the surface joins the two places without a long detour. */
  linked(place: Float64Array, face: number, offsets: Float64Array, k: number, otherFace: number): boolean {
    if (face === otherFace) return true;
    return this.parts[face] === this.parts[otherFace] && this.links.linked(place, face, offsets, k, otherFace);
  }

  /** Makes what `linked` says independent of what it was asked before. */
  forgetLinks(): void {
    this.links.forget();
  }

  settle(place: Float64Array, face: number): number {
    const reached = this.walker.project(face, place[0], place[1], place[2]);
    for (let axis = 0; axis < 3; axis++) place[axis] = this.walker.found[axis];
    return reached;
  }
}

function sizeSlopes({ positions, indices, normals, areas }: Surface, sizes: Float64Array): Float64Array {
  const slopes = new Float64Array(4 * areas.length);
  for (let h = 0; h < indices.length; h++) {
    const face = faceOf(h);
    const from = 3 * indices[nextEdge(h)];
    const to = 3 * indices[previousEdge(h)];
    const weight = (sizes[indices[h]] - sizes[indices[3 * face]]) / (2 * areas[face]);
    for (let axis = 0; axis < 3; axis++) {
      const u = (axis + 1) % 3;
      const v = (axis + 2) % 3;
      const inward =
        normals[3 * face + u] * (positions[to + v] - positions[from + v]) -
        normals[3 * face + v] * (positions[to + u] - positions[from + u]);
      slopes[4 * face + axis] += weight * inward;
    }
    slopes[4 * face + 3] = sizes[indices[3 * face]];
  }
  return slopes;
}
