// Makes the edges of a mesh those of its vertices' restricted Delaunay triangulation.
import { sequence } from '../../core/arrays.js';
import { nextEdge } from '../../mesh/half-edges.js';
import { gather } from '../../mesh/weld.js';
import { cutPieces, dualTriangles } from '../../voronoi/cut-pieces.js';
import { GHOST } from '../halfedge/halfedge-mesh.js';
import type { Remesher } from '../remesher.js';

/** Flips are tried in at most this many passes over the edges. */
const MOST_PASSES = 20;

/** Flips `h` even if the new edge lies farther from the input, but not if that makes a crossing. */
function forceFlip({ mesh, binding }: Remesher, h: number): boolean {
  if (!mesh.canFlip(h) || !binding.guard.allowsFlip(h)) return false;
  mesh.flip(h);
  binding.guard.updateEdge(h);
  return true;
}

/** Flips the edges that are not Delaunay, which the editor leaves where they lie nearer to the input. */
export function flipToDelaunay(remesher: Remesher): void {
  const { mesh, editor } = remesher;
  for (let h = 0; h < mesh.edgeEnd; h++) {
    if (h < mesh.twins[h] && mesh.isReal(h) && editor.breaksDelaunay(h)) forceFlip(remesher, h);
  }
}

/**
 * Flips each edge that the dual lacks, if the dual has the other diagonal or the edge is not Delaunay. Curves stay
 * edges and no flip changes the topology, so where the dual is no surface the mesh keeps edges of its own. No flip
 * makes a crossing.
 */
export function flipToDual(remesher: Remesher): void {
  const { mesh, editor, plan, watch } = remesher;
  const live = sequence(mesh.vertexEnd).filter((v) => mesh.kinds[v] < GHOST);
  const triangles = dualTriangles(cutPieces(plan.surface, gather(mesh.positions, 3, live), watch));
  const keyOf = (a: number, b: number): number => Math.min(a, b) * mesh.vertexEnd + Math.max(a, b);
  const edges = new Set<number>();
  triangles.forEach((corner, h) => edges.add(keyOf(live[corner], live[triangles[nextEdge(h)]])));
  for (let pass = 0, flips = 1; pass < MOST_PASSES && flips > 0; pass++) {
    flips = 0;
    for (let h = 0; h < mesh.edgeEnd; h++) {
      if (h > mesh.twins[h] || !mesh.isReal(h) || edges.has(keyOf(mesh.corners[h], mesh.head(h)))) continue;
      const dualHasOther = edges.has(keyOf(mesh.apex(h), mesh.apex(mesh.twins[h])));
      if ((dualHasOther || editor.breaksDelaunay(h)) && forceFlip(remesher, h)) flips++;
    }
  }
}
