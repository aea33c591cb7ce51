import { DisjointSets } from '../../core/disjoint-sets.js';
import { isPair } from '../edge-rings.js';
import { nextEdge } from '../half-edges.js';
import { firstAtSamePlace, mixHash } from '../weld.js';
import type { Soup } from './soup.js';

/** Seals the parts that the file's own indices close, unless one is an exact copy of another. */
function sealClosedParts({ indices, rings, seals, vertexCount }: Soup, places: Int32Array): void {
  const pieces = new DisjointSets(vertexCount);
  for (let h = 0; h < indices.length; h += 3) {
    pieces.join(indices[h], indices[h + 1]);
    pieces.join(indices[h], indices[h + 2]);
  }
  const { labels, count } = pieces.label();
  const open = new Uint8Array(count);
  const corners = new Int32Array(count);
  for (let h = 0; h < indices.length; h++) {
    corners[labels[indices[h]]]++;
    if (!isPair(rings, h)) open[labels[indices[h]]] = 1;
  }
  // A sum over the corners that depends on their places and winding, but not on their order.
  const fingerprints = new Float64Array(count);
  for (let h = 0; count > 1 && h < indices.length; h++) {
    const part = labels[indices[h]];
    if (open[part]) continue;
    const edge = mixHash(mixHash(1, places[indices[h]]), places[indices[nextEdge(h)]]);
    const corner = mixHash(edge, places[indices[nextEdge(nextEdge(h))]]);
    fingerprints[part] = (fingerprints[part] + (corner >>> 0) * 2 ** 19 + (edge >>> 13)) % 2 ** 51;
  }
  const firstWith = new Map<number, number>();
  for (let part = 0; part < count; part++) {
    // Nothing smaller than a tetrahedron encloses a volume.
    if (corners[part] < 12) open[part] = 1;
    if (open[part]) continue;
    const original = firstWith.get(fingerprints[part]);
    if (original === undefined) firstWith.set(fingerprints[part], part);
    else open[part] = open[original] = 1;
  }
  for (let v = 0; v < vertexCount; v++) if (!open[labels[v]]) seals[v] = labels[v];
}

/**
 * Merges the `used` vertices that have equal `sourcePositions`, except those of parts that are closed already.
 * Returns how many fell out of use.
 */
export function weldSeams(soup: Soup, sourcePositions: Float64Array, used: Uint8Array): number {
  const places = firstAtSamePlace(sourcePositions);
  sealClosedParts(soup, places);
  const holders = new Int32Array(places.length).fill(-1);
  let welded = 0;
  for (let v = 0; v < places.length; v++) {
    if (!used[v] || soup.seals[v] >= 0) continue;
    if (holders[places[v]] < 0) holders[places[v]] = v;
    else if (soup.merged.join(holders[places[v]], v)) welded++;
  }
  if (welded > 0) soup.applyMerges();
  return welded;
}
