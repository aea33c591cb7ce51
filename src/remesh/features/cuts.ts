// Junctions of sheets, and the seam of a one-sided strip, are cut open for the work and joined again afterwards.
import { sequence } from '../../core/arrays.js';
import type { Random } from '../../core/random.js';
import { distance } from '../../geometry/vectors.js';
import { nextEdge } from '../../mesh/half-edges.js';
import { subdivide } from '../../mesh/subdivide.js';
import type { Surface } from '../../mesh/surface.js';
import { firstAtSamePlace, gather } from '../../mesh/weld.js';
import { LOCKED } from './curves.js';
import type { Editor } from '../halfedge/editor.js';
import { FIXED, type HalfedgeMesh } from '../halfedge/halfedge-mesh.js';

function hasCuts(glued: Int32Array): boolean {
  for (let h = 0; h < glued.length; h++) if (glued[h] >= 0) return true;
  return false;
}

/** The copies of a cut must keep the same vertices, so its edges are split once, here, and then locked. */
export function splitCuts(surface: Surface, spacing: number): Surface {
  const { positions, indices, glued, sizes } = surface;
  if (!hasCuts(glued)) return surface;
  const isLong = (length: number, a: number, b: number): boolean => length > (sizes ? 0.7 * (a + b) : 1.4 * spacing);
  const anyLong = glued.some((next, h) => {
    const [a, b] = [indices[h], indices[nextEdge(h)]];
    return next >= 0 && isLong(distance(positions, a, b), sizes?.[a] ?? 1, sizes?.[b] ?? 1);
  });
  return anyLong ? subdivide(surface, isLong).surface : surface;
}

/** For each vertex of the surface, the first of its copies along a cut; for most, itself. */
export function gluedCopies({ positions, indices, glued }: Surface): Int32Array {
  const copies = sequence(positions.length / 3);
  if (!hasCuts(glued)) return copies;
  const onCut = new Set<number>();
  for (let h = 0; h < glued.length; h++) if (glued[h] >= 0) onCut.add(indices[h]).add(indices[nextEdge(h)]);
  const members = Int32Array.from(onCut).sort();
  firstAtSamePlace(gather(positions, 3, members)).forEach((first, i) => (copies[members[i]] = members[first]));
  return copies;
}

/** The vertex of the surface at which fixed vertex `v` stands, or -1. */
export function cornerOf({ positions, inputFaces }: HalfedgeMesh, surface: Surface, v: number): number {
  const corners = surface.indices.subarray(3 * inputFaces[v], 3 * inputFaces[v] + 3);
  return corners.find((w) => [0, 1, 2].every((k) => surface.positions[3 * w + k] === positions[3 * v + k])) ?? -1;
}

/** Splits each edge that joining the cuts would merge with an edge of another sheet, which would change the topology. */
export function partChords(editor: Editor, surface: Surface, copies: Int32Array, random: Random): void {
  const { mesh } = editor;
  const joined = (v: number): number => (mesh.kinds[v] === FIXED ? copies[cornerOf(mesh, surface, v)] : -1);
  const pairs = new Set<string>();
  const isLocked = (h: number): boolean => editor.binding.input.curves.kinds[mesh.tags[h] >> 1] === LOCKED;
  // Locked edges go first, as they cannot give way.
  for (const locked of [true, false]) {
    for (let h = 0; h < mesh.edgeEnd; h++) {
      if (mesh.corners[h] < 0 || isLocked(h) !== locked || !mesh.isPrimary(h)) continue;
      const [a, b] = [joined(mesh.corners[h]), joined(mesh.head(h))];
      if (!(a >= 0 && b >= 0)) continue;
      const pair = `${Math.min(a, b)} ${Math.max(a, b)}`;
      if (pairs.has(pair) && !locked) editor.split(h, 0.4 + 0.2 * random.next(), true);
      pairs.add(pair);
    }
  }
}
