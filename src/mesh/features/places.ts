// Few edges are features. These find them in one quick pass, so that slower code need not visit the rest.
import { List } from '../../core/arrays.js';
import { compiled } from '../../wasm/compiled.js';
import type { Surface } from '../surface.js';

function listFlagged(flags: Uint8Array): Int32Array {
  const places = new List(new Int32Array(0));
  for (let i = 0; i < flags.length; i++) if (flags[i]) places.push(i);
  return places.toArray();
}

function listSigned(links: Int32Array, isLinked: boolean): Int32Array {
  const places = new List(new Int32Array(0));
  for (let i = 0; i < links.length; i++) if (links[i] >= 0 ? isLinked : !isLinked) places.push(i);
  return places.toArray();
}

/** The half-edges whose flags are not 0. */
export const flaggedEdges = (flags: Uint8Array): Int32Array => compiled({ listFlagged })(flags);

/** The half-edges without a twin. */
export const borderEdges = ({ twins }: Surface): Int32Array => compiled({ listSigned })(twins, false);

/** The half-edges along cuts. */
export const gluedEdges = ({ glued }: Surface): Int32Array => compiled({ listSigned })(glued, true);
