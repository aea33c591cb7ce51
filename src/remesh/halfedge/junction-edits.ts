// An edge on a junction is split or collapsed in all its sheets at once, so that they keep the same vertices.
import { squaredDistance } from '../../geometry/vectors.js';
import type { Binding } from '../surface/binding.js';
import { GHOST, type HalfedgeMesh } from './halfedge-mesh.js';

type Edge = [start: number, end: number];

/** Each edit of a junction costs the square of its sheets. A knot of more than this many is left to the repair. */
const MOST_SHEETS = 12;

/** Whether an end of `h` has too many copies to edit here. */
export function isKnotted(mesh: HalfedgeMesh, h: number): boolean {
  return [mesh.corners[h], mesh.head(h)].some((v) => {
    let sheets = 1;
    for (let copy = mesh.copies[v]; copy !== v && sheets <= MOST_SHEETS; copy = mesh.copies[copy]) sheets++;
    return sheets > MOST_SHEETS;
  });
}

/** The ends of each sheet's copy of `h`, which lies along a junction. The first is `h` itself. */
export function copiesOfEdge({ mesh, input }: Binding, h: number): Edge[] {
  const start = mesh.corners[h];
  const edges: Edge[] = [[start, mesh.head(h)]];
  let v = start;
  do {
    let e = mesh.outgoing[v];
    do {
      const isCopy = mesh.tags[e] >= 0 && input.curves.isJunction[mesh.tags[e] >> 1] && e !== h;
      if (isCopy && squaredDistance(mesh.positions, mesh.head(e), mesh.head(h)) === 0) edges.push([v, mesh.head(e)]);
    } while ((e = mesh.turn(e)) !== mesh.outgoing[v]);
  } while ((v = mesh.copies[v]) !== start);
  return edges;
}

/** Makes new vertices copies of the first. */
export function joinCopies(mesh: HalfedgeMesh, vertices: number[]): void {
  vertices.forEach((v, i) => {
    mesh.copies[v] = vertices[(i + 1) % vertices.length];
    mesh.positions.copyWithin(3 * v, 3 * vertices[0], 3 * vertices[0] + 3);
  });
  mesh.extraCopies += vertices.length - 1;
}

/** Whether edges that can each collapse can all do so: none takes an apex, or the room in a hole, that another counts on. */
export function canCollapseTogether(mesh: HalfedgeMesh, edges: Edge[]): boolean {
  const apexes = edges.flatMap(([a, b]) => [mesh.apex(mesh.between(a, b)), mesh.apex(mesh.between(b, a))]);
  return apexes.every((c) => {
    const uses = apexes.filter((other) => other === c).length;
    return mesh.kinds[c] === GHOST ? mesh.valences[c] - uses >= 3 : uses === 1;
  });
}
