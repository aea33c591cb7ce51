// A sharp corner between two curves holds one face, which is acute only if its legs are about equal. Left to the
// relaxation its base would creep to the tip, calling for ever smaller sizes, so it is squared up and pinned.
import type { int } from '../../core/int.js';
import { dotAt } from '../../geometry/vectors.js';
import { nextEdge, previousEdge } from '../../mesh/half-edges.js';
import { pull } from '../optimize/pull.js';
import { FIXED, PINNED, SLIDING, type HalfedgeMesh } from '../halfedge/halfedge-mesh.js';
import type { Tools } from '../optimize/tools.js';

/** The cosine of the widest corner that counts. */
const WEDGE = Math.cos((40 * Math.PI) / 180);

/** Whether the face of `h` fills a sharp corner between two curves, at the start of `h`. */
export function isWedge(mesh: HalfedgeMesh, h: int): boolean {
  const last = previousEdge(h);
  if (mesh.tags[h] < 0 || mesh.tags[last] < 0 || mesh.kinds[mesh.corners[h]] !== FIXED || !mesh.isReal(h)) return false;
  return (
    dotAt(mesh.positions, mesh.corners[h], mesh.head(h), mesh.apex(h)) > WEDGE * mesh.length(h) * mesh.length(last)
  );
}

/** Whether `h` is a leg of a wedge. Splitting it would leave the same corner, only smaller. */
export function flanksWedge(mesh: HalfedgeMesh, h: int): boolean {
  const t = mesh.twins[h];
  return isWedge(mesh, h) || isWedge(mesh, nextEdge(h)) || isWedge(mesh, t) || isWedge(mesh, nextEdge(t));
}

const goal = new Float64Array(3);

const isLoose = ({ kinds, anchors }: HalfedgeMesh, v: int): boolean => kinds[v] === SLIDING && anchors[v] !== PINNED;

/** Slides `end` until it is `wanted` from `tip`, where it is now `length`. */
function setLeg(tools: Tools, tip: int, end: int, length: number, wanted: number): void {
  const p = tools.mesh.positions;
  for (let k = 0; k < 3; k++) goal[k] = p[3 * tip + k] + (wanted / length) * (p[3 * end + k] - p[3 * tip + k]);
  pull(tools, end, goal, 1e-4 * wanted);
}

/** Evens the legs of each wedge, and fixes their ends. */
export function pinWedges(tools: Tools): void {
  const { mesh, binding } = tools;
  for (let h = 0; h < mesh.edgeEnd && binding.input.curves.firmness.length > 0; h++) {
    if (mesh.tags[h] < 0 || mesh.corners[h] < 0 || !isWedge(mesh, h)) continue;
    const [tip, b, c] = [mesh.corners[h], mesh.head(h), mesh.apex(h)];
    const [toB, toC] = [mesh.length(h), mesh.length(previousEdge(h))];
    const [movesB, movesC] = [isLoose(mesh, b), isLoose(mesh, c)];
    const wanted = !movesB ? toB : !movesC ? toC : Math.min(toB, toC);
    if (movesB) setLeg(tools, tip, b, toB, wanted);
    if (movesC) setLeg(tools, tip, c, toC, wanted);
    if (!isWedge(mesh, h) || Math.abs(mesh.length(h) / mesh.length(previousEdge(h)) - 1) > 0.002) continue;
    if (movesB) mesh.anchors[b] = PINNED;
    if (movesC) mesh.anchors[c] = PINNED;
  }
}
