import { mixHash } from '../../core/hash.js';
import { compiled } from '../../wasm/compiled.js';
import { List } from '../../core/arrays.js';
import { rowsDiffer } from '../attributes/corner-values.js';
import type { Mesh } from '../mesh.js';
import { isPair } from '../edge-rings.js';
import { nextEdge } from '../half-edges.js';
import { firstAtSamePlace } from '../weld.js';
import type { Soup } from './soup.js';

/** 1 for each of the `pieces` that the file's own indices do not close. */
function findOpenPieces({ indices, rings }: Soup, pieces: Int32Array): Uint8Array {
  let count = 0;
  for (const piece of pieces) if (piece >= count) count = piece + 1;
  const open = new Uint8Array(count);
  const corners = new Int32Array(count);
  for (let h = 0; h < indices.length; h++) {
    corners[pieces[indices[h]]]++;
    if (!isPair(rings, h)) open[pieces[indices[h]]] = 1;
  }
  // Nothing smaller than a tetrahedron encloses a volume.
  for (let piece = 0; piece < count; piece++) if (corners[piece] < 12) open[piece] = 1;
  return open;
}

/** Marks as `open` the pieces that are exact copies of each other. */
function openCopies({ indices }: Soup, labels: Int32Array, places: Int32Array, open: Uint8Array): void {
  const count = open.length;
  // A sum over the corners that depends on their places and winding, but not on their order.
  const fingerprints = new Float64Array(count);
  for (let h = 0; h < indices.length; h++) {
    const part = labels[indices[h]];
    if (open[part]) continue;
    const edge = mixHash(mixHash(1, places[indices[h]]), places[indices[nextEdge(h)]]);
    const corner = mixHash(edge, places[indices[nextEdge(nextEdge(h))]]);
    fingerprints[part] = (fingerprints[part] + (corner >>> 0) * 2 ** 19 + (edge >>> 13)) % 2 ** 51;
  }
  const firstWith = new Map<number, number>();
  for (let part = 0; part < count; part++) {
    if (open[part]) continue;
    const original = firstWith.get(fingerprints[part]);
    if (original === undefined) firstWith.set(fingerprints[part], part);
    else open[part] = open[original] = 1;
  }
}

/** Merges the `used` vertices that are at one place and not sealed. Returns each that fell out of use, after its holder. */
function mergePlaces(soup: Soup, places: Int32Array, used: Uint8Array): Int32Array {
  const holders = new Int32Array(places.length).fill(-1);
  const pairs = new List(new Int32Array(0));
  for (let v = 0; v < places.length; v++) {
    if (!used[v] || soup.seals[v] >= 0) continue;
    const holder = holders[places[v]];
    if (holder < 0) holders[places[v]] = v;
    else if (soup.merged.join(holder, v)) {
      pairs.push(holder);
      pairs.push(v);
    }
  }
  if (pairs.length > 0) soup.applyMerges();
  return pairs.toArray();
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
  const pieces = soup.pieces();
  const open = compiled({ findOpenPieces })(soup, pieces);
  const { seals } = soup;
  if (open.length === 1 && !open[0]) {
    seals.fill(0);
    return { weldedVertices: 0, slitVertices: 0 };
  }
  const places = firstAtSamePlace(source.positions);
  if (open.indexOf(0) !== open.lastIndexOf(0)) openCopies(soup, pieces, places, open);
  if (open.includes(0)) for (let v = 0; v < seals.length; v++) if (!open[pieces[v]]) seals[v] = pieces[v];
  const pairs = compiled({ mergePlaces })(soup, places, used);
  const attributes = Object.values(source.attributes ?? {}).filter(({ on }) => on === 'vertex');
  const isSlit = (a: number, b: number): boolean =>
    pieces[a] === pieces[b] && !attributes.some(({ data, size }) => rowsDiffer(data, size, a, b, 0));
  const weldedVertices = pairs.length / 2;
  let slitVertices = 0;
  for (let i = 0; i < pairs.length; i += 2) if (isSlit(pairs[i], pairs[i + 1])) slitVertices++;
  // Where most splits are for show, so are the rest.
  return { weldedVertices, slitVertices: 2 * slitVertices < weldedVertices ? 0 : slitVertices };
}
