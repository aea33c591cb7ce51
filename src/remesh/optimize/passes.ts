// One pass over some vertices.
import { List } from '../../core/arrays.js';
import { FREE } from '../halfedge/halfedge-mesh.js';
import type { Binding } from '../surface/binding.js';
import type { Members } from './blocks.js';
import type { Window } from './energy.js';
import type { Tools } from './tools.js';
import { mendValence } from './valence.js';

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
