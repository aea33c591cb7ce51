// A chart is a stretch of surface over which an attribute is continuous. Walks that may not cross its seams stay in it.
import { grown, List } from '../../core/arrays.js';
import type { int } from '../../core/int.js';
import { compiled, resident } from '../../wasm/compiled.js';
import type { JoinedTriangles, Triangles } from '../triangles.js';
import { interpolate, rowsDiffer, valueTolerance } from './corner-values.js';
import { squaredDistance } from '../../geometry/vectors.js';
import { faceOf, nextEdge, previousEdge } from '../half-edges.js';
import type { Attribute } from '../mesh.js';
import { clampWeights, weighInSourceFace, type FaceNumbers } from './source-points.js';
import type { Surface } from '../surface.js';
import { SurfaceWalker } from '../walk.js';

/** A walk that ends this far from a triangle's centre, relative to the triangle's radius, may have gone astray. */
const STRAY = 0.05;

/** A mesh laid over a surface, in working coordinates. */
export interface BoundMesh {
  positions: Float64Array;
  indices: Uint32Array;
  /** For each vertex, the surface's face that holds it. */
  faces: FaceNumbers;
  /** For each triangle, a face of the surface under its centre, if the caller knows better. It decides the triangle's region. */
  centres?: () => Int32Array;
}

/** The charts of one attribute. */
export interface Charts {
  attribute: Attribute;
  /** Non-zero on the half-edges where the attribute jumps. */
  seams: Uint8Array;
  /** Whether a corner beyond its chart continues the chart's slope, or takes the value at its rim. */
  extrapolate: boolean;
}

/** Walks to one point from several faces, and keeps the nearest end. */
class Approach {
  /** The point, then the least squared distance from it that a walk has reached. */
  readonly goal = new Float64Array(4);
  face = 0;
  private readonly walker: SurfaceWalker;

  constructor(private readonly surface: JoinedTriangles) {
    this.walker = new SurfaceWalker(surface);
  }

  walkFrom(start: int): void {
    const { walker, goal } = this;
    const face = walker.project(start, goal[0], goal[1], goal[2]);
    if (walker.found[3] >= goal[3]) return;
    goal[3] = walker.found[3];
    this.face = face;
  }

  /** Walks from each face that shares a vertex with `face`. */
  walkFromAround(face: int): void {
    const { twins } = this.surface;
    for (let start = 3 * face; start < 3 * face + 3; start++) {
      let h = twins[previousEdge(start)];
      for (; h >= 0 && h !== start; h = twins[previousEdge(h)]) this.walkFrom(faceOf(h));
      if (h < 0) for (h = twins[start]; h >= 0; h = twins[nextEdge(h)]) this.walkFrom(faceOf(h));
    }
  }
}

function walkToCentres(surface: JoinedTriangles, { positions, indices }: Triangles, faces: Int32Array): Int32Array {
  const approach = new Approach(surface);
  const { goal } = approach;
  const centres = new Int32Array(indices.length / 3);
  for (let t = 0, h = 0; t < centres.length; t++, h += 3) {
    for (let k = 0; k < 3; k++)
      goal[k] =
        (positions[3 * indices[h] + k] + positions[3 * indices[h + 1] + k] + positions[3 * indices[h + 2] + k]) / 3;
    goal[3] = Infinity;
    const [a, b, c] = [faces[indices[h]], faces[indices[h + 1]], faces[indices[h + 2]]];
    approach.walkFrom(a);
    if (b !== a) approach.walkFrom(b);
    if (c !== a && c !== b) approach.walkFrom(c);
    // Corners on a crease may all be held by faces on its far side, where the walks end.
    if (!(goal[3] < STRAY ** 2 * squaredDistance(positions, indices[h], 0, goal)))
      for (let k = 0; k < 3; k++) approach.walkFromAround(faces[indices[h + k]]);
    centres[t] = approach.face;
  }
  return centres;
}

/** For each triangle of the overlay, the nearest face that a walk from one of its corners to its centre finds. */
export const facesUnderCentres = (surface: Surface, overlay: BoundMesh): Int32Array =>
  compiled({ walkToCentres })(surface, overlay, new Int32Array(overlay.faces));

/** The attribute at each corner of the overlay, in the chart of the face that `centres` gives for its triangle. */
export function cornerValuesByChart(
  surface: Surface,
  overlay: BoundMesh,
  centres: Int32Array,
  charts: Charts,
): Float64Array {
  const { positions, indices } = overlay;
  const { attribute, seams, extrapolate } = charts;
  const { size } = attribute;
  const walker = new SurfaceWalker(surface, seams);
  const tolerance = valueTolerance(attribute);
  const weights = new Float64Array(3);
  const values = new Float64Array(size * indices.length);
  // Corners of one vertex in one chart get the very same numbers, so that a writer can share them. The first makes an
  // entry, with its value at the end of its walk. Resident arrays use memory that the remesher has freed.
  const count = positions.length / 3;
  const room = Math.ceil(1.1 * count);
  let reached: Float64Array = resident(new Float64Array(size * room));
  const [corners, earlier] = [0, 1].map(() => new List(resident(new Int32Array(room))));
  const latest = resident(new Int32Array(count)).fill(-1);
  for (let h = 0; h < indices.length; h++) {
    const v = indices[h];
    const start = centres[faceOf(h)];
    let same = latest[v];
    // A walk from the same face would end in the same place.
    if (same < 0 || centres[faceOf(corners.items[same])] !== start) {
      const face =
        surface.sourceFaces[walker.project(start, positions[3 * v], positions[3 * v + 1], positions[3 * v + 2])];
      const entry = corners.length;
      reached = grown(reached, size * (entry + 1));
      weighInSourceFace(surface, face, walker.found, 0, weights, 0);
      clampWeights(weights, 0);
      interpolate(surface.source, attribute, face, weights, 0, reached, entry);
      while (same >= 0 && rowsDiffer(reached, size, entry, same, tolerance)) same = earlier.items[same];
      if (same < 0) {
        corners.push(h);
        earlier.push(latest[v]);
        latest[v] = entry;
        if (extrapolate) weighInSourceFace(surface, face, positions, v, weights, 0);
        interpolate(surface.source, attribute, face, weights, 0, values, h);
        continue;
      }
    }
    for (let k = 0; k < size; k++) values[size * h + k] = values[size * corners.items[same] + k];
  }
  return values;
}
