// Edges that the file itself marks as creases.
import { weighInSourceFace } from '../attributes/source-points.js';
import { faceOf, nextEdge } from '../half-edges.js';
import type { Mesh } from '../mesh.js';
import type { Surface } from '../surface.js';
import { firstAtSamePlace } from '../weld.js';

/** A vertex is on a side of its source face if the opposite corner weighs less than this: a closed crack moves it. */
const ON_SIDE = 1e-3;

/** For each half-edge of `mesh`, the marked edge between the same two places or -1; and how many differ in place. */
function markedSides({ positions, indices }: Mesh, edges: Uint32Array): { sides: Int32Array; distinct: number } {
  const places = firstAtSamePlace(positions);
  const marksFrom = new Map<number, Map<number, number>>();
  for (let end = 0; end < edges.length; end++) {
    const from = places[edges[end]];
    marksFrom.set(from, (marksFrom.get(from) ?? new Map<number, number>()).set(places[edges[end ^ 1]], end >> 1));
  }
  const sides = Int32Array.from(indices, (v, h) => marksFrom.get(places[v])?.get(places[indices[nextEdge(h)]]) ?? -1);
  return { sides, distinct: new Set([...marksFrom.values()].flatMap((marks) => [...marks.values()])).size };
}

/** How many of the marked `edges` are no side of a face. */
export function countStrayMarks(mesh: Mesh, edges: Uint32Array): number {
  const { sides, distinct } = markedSides(mesh, edges);
  return distinct - new Set(sides.filter((edge) => edge >= 0)).size;
}

/** For each half-edge of the surface, the edge of `source.creases` that it runs along, or -1. The same on twins. */
export function findMarks(surface: Surface): Int32Array {
  const { source, positions, indices, twins, sourceFaces } = surface;
  const marks = new Int32Array(indices.length).fill(-1);
  if (!source.creases) return marks;
  const { sides } = markedSides(source, source.creases.edges);
  const weights = new Float64Array(6);
  for (let h = 0; h < indices.length; h++) {
    const face = sourceFaces[faceOf(h)];
    for (let k = 0; k < 3; k++) {
      if (sides[3 * face + k] < 0) continue;
      weighInSourceFace(surface, face, positions, indices[h], weights, 0);
      weighInSourceFace(surface, face, positions, indices[nextEdge(h)], weights, 1);
      const opposite = (k + 2) % 3;
      if (Math.max(Math.abs(weights[opposite]), Math.abs(weights[3 + opposite])) > ON_SIDE) continue;
      marks[h] = sides[3 * face + k];
      if (twins[h] >= 0) marks[twins[h]] = marks[h];
    }
  }
  return marks;
}
