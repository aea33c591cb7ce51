import { nextEdge, previousEdge } from '../half-edges.js';
import type { Soup } from './soup.js';
import type { Pairing } from './pairing.js';

/** The faces, once each fan has a vertex of its own, and where those vertices came from. */
export interface Fans {
  indices: Uint32Array;
  /** The soup's vertex behind each new one. */
  sourceVertices: Int32Array;
  /** The first new vertex at each of the soup's, or -1. */
  firstCopies: Int32Array;
  /** Vertices that had several fans, other than those on a glued edge. */
  pinchedVertices: number;
}

/** Gives each fan of faces around a vertex a vertex of its own, in the soup's order, and drops unused vertices. */
export function splitFans({ indices: corners, vertexCount }: Soup, { twins, glued }: Pairing): Fans {
  const fanCounts = new Int32Array(vertexCount);
  const onCut = new Uint8Array(vertexCount);
  // Each corner first gets its fan's number among those of its vertex, counted from 1.
  const indices = new Uint32Array(corners.length);
  for (let start = 0; start < corners.length; start++) {
    if (glued[start] >= 0) onCut[corners[start]] = onCut[corners[nextEdge(start)]] = 1;
    if (indices[start] > 0) continue;
    const fan = ++fanCounts[corners[start]];
    for (let h = start; h >= 0 && indices[h] === 0; h = twins[previousEdge(h)]) indices[h] = fan;
    for (let h = twins[start]; h >= 0 && indices[nextEdge(h)] === 0; h = twins[nextEdge(h)]) indices[nextEdge(h)] = fan;
  }
  const firstCopies = new Int32Array(vertexCount).fill(-1);
  const sourceVertices = new Int32Array(fanCounts.reduce((sum, count) => sum + count, 0));
  let pinchedVertices = 0;
  for (let v = 0, total = 0; v < vertexCount; v++) {
    if (fanCounts[v] > 0) firstCopies[v] = total;
    if (fanCounts[v] > 1 && !onCut[v]) pinchedVertices++;
    for (let fan = 0; fan < fanCounts[v]; fan++) sourceVertices[total++] = v;
  }
  for (let h = 0; h < corners.length; h++) indices[h] += firstCopies[corners[h]] - 1;
  return { indices, sourceVertices, firstCopies, pinchedVertices };
}
