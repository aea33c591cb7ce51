// A sharp corner between two curves holds one face, which is acute only if its legs are about equal. Left to the
// relaxation its base would creep to the tip, calling for ever smaller sizes, so it is squared up and pinned.
import { dotAt } from '../../geometry/vectors.js';
import { nextEdge, previousEdge } from '../../mesh/half-edges.js';
import type { Remesher } from '../remesher.js';
import { pull } from '../optimize/pull.js';
import { FIXED, PINNED, SLIDING, type HalfedgeMesh } from '../halfedge/halfedge-mesh.js';

/** The cosine of the widest corner that counts. */
const WEDGE = Math.cos((40 * Math.PI) / 180);

/** Whether the face of `h` fills a sharp corner between two curves, at the start of `h`. */
export function isWedge(mesh: HalfedgeMesh, h: number): boolean {
  const last = previousEdge(h);
  if (mesh.tags[h] < 0 || mesh.tags[last] < 0 || mesh.kinds[mesh.corners[h]] !== FIXED || !mesh.isReal(h)) return false;
  return (
    dotAt(mesh.positions, mesh.corners[h], mesh.head(h), mesh.apex(h)) > WEDGE * mesh.length(h) * mesh.length(last)
  );
}

/** Whether `h` is a leg of a wedge. Splitting it would leave the same corner, only smaller. */
export function flanksWedge(mesh: HalfedgeMesh, h: number): boolean {
  const t = mesh.twins[h];
  return isWedge(mesh, h) || isWedge(mesh, nextEdge(h)) || isWedge(mesh, t) || isWedge(mesh, nextEdge(t));
}

/** Evens the legs of each wedge, and fixes their ends. */
export function pinWedges(remesher: Remesher): void {
  const { mesh } = remesher;
  const { positions: p, kinds, anchors } = mesh;
  const isLoose = (v: number): boolean => kinds[v] === SLIDING && anchors[v] !== PINNED;
  for (let h = 0; h < mesh.edgeEnd && remesher.plan.input.curves.firmness.length > 0; h++) {
    if (mesh.tags[h] < 0 || mesh.corners[h] < 0 || !isWedge(mesh, h)) continue;
    const tip = mesh.corners[h];
    const legs = [
      { end: mesh.head(h), length: mesh.length(h) },
      { end: mesh.apex(h), length: mesh.length(previousEdge(h)) },
    ];
    const wanted = legs.find(({ end }) => !isLoose(end))?.length ?? Math.min(legs[0].length, legs[1].length);
    const loose = legs.filter(({ end }) => isLoose(end));
    for (const { end, length } of loose) {
      const point = new Float64Array(3).map(
        (_, k) => p[3 * tip + k] + (wanted / length) * (p[3 * end + k] - p[3 * tip + k]),
      );
      pull(remesher, end, point, 1e-4 * wanted);
    }
    if (!isWedge(mesh, h) || Math.abs(mesh.length(h) / mesh.length(previousEdge(h)) - 1) > 0.002) continue;
    for (const { end } of loose) anchors[end] = PINNED;
  }
}
