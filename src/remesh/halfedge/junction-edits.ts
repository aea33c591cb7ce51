// An edge on a junction is split or collapsed in all its sheets at once, so that they keep the same vertices.
import { List } from '../../core/arrays.js';
import type { int } from '../../core/int.js';
import { squaredDistance } from '../../geometry/vectors.js';
import type { Binding } from '../surface/binding.js';
import { GHOST, type HalfedgeMesh } from './halfedge-mesh.js';

/** Each edit of a junction costs the square of its sheets. A knot of more than this many is left to the repair. */
const MOST_SHEETS = 12;

function isKnot({ copies }: HalfedgeMesh, v: int): boolean {
  let sheets = 1;
  for (let copy = copies[v]; copy !== v && sheets <= MOST_SHEETS; copy = copies[copy]) sheets++;
  return sheets > MOST_SHEETS;
}

/** Whether an end of `h` has too many copies to edit here. */
export const isKnotted = (mesh: HalfedgeMesh, h: int): boolean =>
  isKnot(mesh, mesh.corners[h]) || isKnot(mesh, mesh.head(h));

/** Each sheet's copy of one edge along a junction. They are held by their ends, since edits renumber half-edges. */
export class JunctionEdge {
  readonly starts = new List(new Int32Array(8));
  private readonly ends = new List(new Int32Array(8));
  private readonly apexes = new List(new Int32Array(16));

  constructor(private readonly binding: Binding) {}

  get sheets(): int {
    return this.starts.length;
  }

  /** Finds the copies of `h`. The first is `h` itself. */
  find(h: int): void {
    const { mesh, input } = this.binding;
    const start = mesh.corners[h];
    this.starts.length = this.ends.length = 0;
    this.add(h);
    let v = start;
    do {
      let e = mesh.outgoing[v];
      do {
        const isCopy = mesh.tags[e] >= 0 && input.curves.isJunction[mesh.tags[e] >> 1] === 1 && e !== h;
        if (isCopy && squaredDistance(mesh.positions, mesh.head(e), mesh.head(h)) === 0) this.add(e);
      } while ((e = mesh.turn(e)) !== mesh.outgoing[v]);
    } while ((v = mesh.copies[v]) !== start);
  }

  /** The half-edge in sheet `i`. */
  edge(i: int): int {
    return this.binding.mesh.between(this.starts.items[i], this.ends.items[i]);
  }

  /** Whether copies that can each collapse can all do so: none takes an apex, or the room in a hole, that another counts on. */
  canCollapseTogether(): boolean {
    const { apexes } = this;
    const { mesh } = this.binding;
    apexes.length = 0;
    for (let i = 0; i < this.sheets; i++) {
      apexes.push(mesh.apex(this.edge(i)));
      apexes.push(mesh.apex(mesh.twins[this.edge(i)]));
    }
    for (let i = 0; i < apexes.length; i++) {
      const c = apexes.items[i];
      let uses = 0;
      for (let j = 0; j < apexes.length; j++) uses += +(apexes.items[j] === c);
      if (mesh.kinds[c] === GHOST ? mesh.valences[c] - uses < 3 : uses > 1) return false;
    }
    return true;
  }

  private add(h: int): void {
    const { mesh } = this.binding;
    this.starts.push(mesh.corners[h]);
    this.ends.push(mesh.head(h));
  }
}

/** Makes the vertices from `first` on, which are new, copies of one. */
export function joinCopies(mesh: HalfedgeMesh, first: int): void {
  for (let v = first; v < mesh.vertexEnd; v++) {
    mesh.copies[v] = v + 1 < mesh.vertexEnd ? v + 1 : first;
    mesh.positions.copyWithin(3 * v, 3 * first, 3 * first + 3);
  }
  mesh.extraCopies += mesh.vertexEnd - first - 1;
}
