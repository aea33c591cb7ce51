// One pass over some vertices, and the choice of those that a thread may visit.
import { List } from '../../core/arrays.js';
import type { int } from '../../core/int.js';
import { previousEdge } from '../../mesh/half-edges.js';
import { FREE, GHOST } from '../halfedge/halfedge-mesh.js';
import type { Binding } from '../surface/binding.js';
import type { Window } from './energy.js';
import type { Tools } from './tools.js';
import { mendValence } from './valence.js';

/** The live vertices of a range. */
export class Members {
  /** Those that the range's own thread may move, and the rest. */
  readonly inner: List<Int32Array>;
  readonly rim = new List(new Int32Array(64));
  /** The inner ones that need a flip beyond that thread's reach. */
  private readonly postponed: Uint8Array;

  /** Unless the range is the `whole` mesh, a vertex is on the rim if it has a neighbour outside, or needs the guard. */
  constructor(
    { mesh, guard }: Binding,
    private readonly low: int,
    high: int,
    whole: boolean,
  ) {
    const { kinds, outgoing, corners, twins } = mesh;
    this.inner = new List(new Int32Array(high - low));
    this.postponed = new Uint8Array(whole ? 0 : high - low);
    for (let v = low; v < high; v++) {
      if (kinds[v] >= GHOST) continue;
      let isRim = !whole && guard.isCrowded(v);
      for (let h = outgoing[v], left = whole ? 0 : mesh.valences[v]; left > 0 && !isRim; left--) {
        const last = previousEdge(h);
        isRim = corners[last] < low || corners[last] >= high;
        h = twins[last];
      }
      if (isRim) this.rim.push(v);
      else this.inner.push(v);
    }
  }

  /** Has inner vertex `v` visited again with the rim. */
  postpone(v: int): void {
    if (this.postponed[v - this.low]) return;
    this.postponed[v - this.low] = 1;
    this.rim.push(v);
  }
}

/** Evens out the spacing. */
export function spreadPass({ mesh, editor, relaxer }: Tools, vertices: Int32Array, block?: Members): void {
  for (const v of vertices) {
    if (!mesh.awake[v]) continue;
    const blunt = relaxer.spread(v);
    if (blunt >= 0 && editor.mayReach(blunt)) editor.restoreEdge(blunt);
    else if (blunt >= 0 && block) block.postpone(v);
  }
}

/** Mends valences by flips. */
export function mendPass({ mesh, editor }: Tools, vertices: Int32Array): void {
  const { awake, valences, kinds } = mesh;
  for (const v of vertices)
    if (awake[v] && (valences[v] > 6 || valences[v] < 5 || kinds[v] !== FREE)) mendValence(editor, v);
}

/** Draws the angles into `window`. */
export function polishPass({ mesh, relaxer }: Tools, vertices: Int32Array, window: Window): void {
  for (const v of vertices) if (mesh.awake[v]) relaxer.polish(v, window);
}

/** Those of `vertices` that have no other sheet near. */
export function uncrowded({ guard }: Binding, vertices: Int32Array): Int32Array {
  const found = new List(new Int32Array(vertices.length));
  for (const v of vertices) if (!guard.isCrowded(v)) found.push(v);
  return found.toArray();
}
