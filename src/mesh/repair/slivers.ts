//      needle: merge a and b              cap: remove it; closing the T-junction at c splits the face below
//
//      a ______                                 ____c____                    c
//      |       `--- c                         a ========= b               a--+--b
//      b ------'                                 \     /         ->        \ | /
//                                                   d                        d
import { crossAt, squaredDistance } from '../geometry.js';
import type { Draft } from './draft.js';

/** A face fatter than this, in height over length, is never a sliver, however small it is. */
const THINNESS = 1e-3;

/**
 * Removes faces no higher than `tolerance`, or than `adriftTolerance` if they have no neighbour, and returns how
 * many. A cap leaves a T-junction, which the caller must close.
 */
export function removeSlivers(draft: Draft, tolerance: number, adriftTolerance = 0): number {
  const { positions, indices } = draft;
  const rings = adriftTolerance > 0 ? draft.rings : undefined;
  const doomed = new Uint8Array(draft.faceCount);
  const normal = new Float64Array(3);
  let collapsed = false;
  for (let f = 0, h = 0; f < doomed.length; f++, h += 3) {
    const a = indices[h];
    const b = indices[h + 1];
    const c = indices[h + 2];
    const ab = squaredDistance(positions, a, b);
    const bc = squaredDistance(positions, b, c);
    const ca = squaredDistance(positions, c, a);
    const longest = Math.sqrt(Math.max(ab, bc, ca));
    const adrift = rings !== undefined && rings[h] === h && rings[h + 1] === h + 1 && rings[h + 2] === h + 2;
    const height = Math.min(adrift ? adriftTolerance : tolerance, THINNESS * longest);
    if (crossAt(positions, a, b, c, normal) > height * longest) continue;
    doomed[f] = 1;
    const shortest = Math.min(ab, bc, ca);
    if (shortest > 4 * height * height) continue;
    if (draft.merged.join(shortest === ab ? b : c, shortest === bc && shortest !== ab ? b : a)) collapsed = true;
    // All three corners may be at one place.
    if (longest === 0 && draft.merged.join(a, c)) collapsed = true;
  }
  const removed = draft.removeFaces(doomed);
  if (!collapsed) return removed;
  draft.applyMerges();
  return removed + removeCollapsed(draft);
}

/** Removes the faces that use a vertex twice, and returns how many. */
export function removeCollapsed(draft: Draft): number {
  const { indices } = draft;
  const doomed = new Uint8Array(draft.faceCount);
  for (let f = 0, h = 0; f < doomed.length; f++, h += 3)
    if (indices[h] === indices[h + 1] || indices[h + 1] === indices[h + 2] || indices[h + 2] === indices[h])
      doomed[f] = 1;
  return draft.removeFaces(doomed);
}
