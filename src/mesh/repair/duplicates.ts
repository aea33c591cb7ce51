import { sequence } from '../../core/arrays.js';
import { DisjointSets } from '../../core/disjoint-sets.js';
import { closesRing, isPair, ringMembers } from '../edge-rings.js';
import { faceOf, previousEdge } from '../half-edges.js';
import type { Soup } from './soup.js';
import { compiled } from '../../wasm/compiled.js';

/** For each face, the first face on the same three vertices. Empty if no two faces share theirs. */
function findOriginals({ indices, rings, faceCount, vertexCount }: Soup): Int32Array {
  let originals: Int32Array = new Int32Array(0);
  const seenIn = new Int32Array(vertexCount).fill(-1);
  const firstFace = new Int32Array(vertexCount);
  for (let last = 0; last < indices.length; last++) {
    if (rings[last] >= last) continue;
    let h = last;
    do {
      h = rings[h];
      const apex = indices[previousEdge(h)];
      if (seenIn[apex] === last) {
        if (originals.length === 0) originals = sequence(faceCount);
        originals[faceOf(h)] = firstFace[apex];
      } else firstFace[apex] = faceOf(h);
      seenIn[apex] = last;
    } while (h !== last);
  }
  return originals;
}

/**
 * Marks the doubled faces that are a wall between two solids. A patch of them is such a wall if it meets single faces,
 * has no free edge, and leaves an even number of faces on every edge.
 */
function findSharedWalls({ rings, faceCount }: Soup, originals: Int32Array): Uint8Array {
  const copies = new Int32Array(faceCount);
  for (let f = 0; f < faceCount; f++) copies[originals[f]]++;
  const patches = new DisjointSets(faceCount);
  const meetsSingle: number[] = [];
  const unsound: number[] = [];
  for (let h = 0; h < rings.length; h++) {
    if (!closesRing(rings, h) || (isPair(rings, h) && copies[originals[faceOf(h)]] === 1)) continue;
    const faces = ringMembers(rings, h).map(faceOf);
    const doubled = faces.filter((f) => copies[originals[f]] > 1);
    if (doubled.length === 0) continue;
    for (const f of doubled) patches.join(f, doubled[0]);
    if (doubled.length < faces.length) meetsSingle.push(doubled[0]);
    if (faces.length === 2 || faces.length % 2 === 1 || doubled.some((f) => copies[originals[f]] > 2))
      unsound.push(doubled[0]);
  }
  const walls = new Uint8Array(faceCount);
  for (const f of meetsSingle) walls[patches.find(f)] = 1;
  for (const f of unsound) walls[patches.find(f)] = 0;
  return walls.map((_, f) => walls[patches.find(f)]);
}

/** Keeps one of each set of faces on the same vertices, or both where two solids touch. Returns how many went. */
export function removeDuplicates(soup: Soup): number {
  const originals = compiled({ findOriginals })(soup);
  if (originals.length === 0) return 0;
  return soup.removeFaces(findSharedWalls(soup, originals).map((wall, f) => (wall || originals[f] === f ? 0 : 1)));
}
