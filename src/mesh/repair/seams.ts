import type { DisjointSets } from '../../core/disjoint-sets.js';
import { rowsDiffer } from '../attributes/corner-values.js';
import type { Mesh } from '../mesh.js';
import { isPair } from '../edge-rings.js';
import { nextEdge } from '../half-edges.js';
import { firstAtSamePlace, mixHash } from '../weld.js';
import type { Soup } from './soup.js';

/** Seals the parts that the file's own indices close, unless one is an exact copy of another. */
function sealClosedParts({ indices, rings, seals, vertexCount }: Soup, pieces: DisjointSets, places: Int32Array): void {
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
 * Merges the `used` vertices that are at one place in `source`, except those of parts that are closed already. Returns
 * how many fell out of use, and how many of those were on a slit: two lips of one piece that no attribute explains.
 */
export function weldSeams(
  soup: Soup,
  source: Mesh,
  used: Uint8Array,
): { weldedVertices: number; slitVertices: number } {
  const places = firstAtSamePlace(source.positions);
  const pieces = soup.pieces();
  sealClosedParts(soup, pieces, places);
  const attributes = Object.values(source.attributes ?? {}).filter(({ on }) => on === 'vertex');
  const isSlit = (a: number, b: number): boolean =>
    pieces.find(a) === pieces.find(b) && !attributes.some(({ data, size }) => rowsDiffer(data, size, a, b, 0));
  const holders = new Int32Array(places.length).fill(-1);
  let [weldedVertices, slitVertices] = [0, 0];
  for (let v = 0; v < places.length; v++) {
    if (!used[v] || soup.seals[v] >= 0) continue;
    const holder = holders[places[v]];
    if (holder < 0) holders[places[v]] = v;
    else if (soup.merged.join(holder, v)) {
      weldedVertices++;
      if (isSlit(holder, v)) slitVertices++;
    }
  }
  if (weldedVertices > 0) soup.applyMerges();
  // Where most splits are for show, so are the rest.
  return { weldedVertices, slitVertices: 2 * slitVertices < weldedVertices ? 0 : slitVertices };
}
