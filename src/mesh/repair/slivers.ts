//      needle: merge a and b              cap: remove it; closing the T-junction at c splits the face below
//
//      a ______                                 ____c____                    c
//      |       `--- c                         a ========= b               a--+--b
//      b ------'                                 \     /         ->        \ | /
//                                                   d                        d
import { isPair } from '../edge-rings.js';
import { crossAt, dotRows, squaredDistance } from '../../geometry/vectors.js';
import { nextEdge, previousEdge } from '../half-edges.js';
import type { Soup } from './soup.js';
import type { int } from '../../core/int.js';

/** A face fatter than this, in height over length, is never a sliver, however small it is. */
const THINNESS = 1e-3;
/** A tilted face is a cap if its shortest side is this many times its height. Less may be the rim of a thin wall. */
const CAP_SPAN = 10;
/** The cosine of the bend from which a cap could pass for a crease. */
const TILT = Math.cos(Math.PI / 9);

/** The greatest heights of the slivers to remove. */
export interface SliverHeights {
  any: number;
  /** For a face that has no neighbour. */
  adrift: number;
  /** For a fin or a tilted cap: faces that had no area until rounding lifted them. */
  lifted: number;
}

/** How many edges of the face from half-edge `first` on have no other face. */
const freeEdges = (rings: Int32Array, first: int): int =>
  +(rings[first] === first) + +(rings[first + 1] === first + 1) + +(rings[first + 2] === first + 2);

/** Whether the face from half-edge `first` on hangs by one edge, which is whole without it. */
const isFin = (rings: Int32Array, first: int): boolean =>
  freeEdges(rings, first) === 2 && !isPair(rings, first) && !isPair(rings, first + 1) && !isPair(rings, first + 2);

/** Whether the face of `h` is bent against the one other face on that edge, however the two are wound. */
function isTilted({ positions, indices, rings }: Soup, h: int, normals: Float64Array): boolean {
  if (!isPair(rings, h)) return false;
  const [a, b] = [indices[h], indices[nextEdge(h)]];
  const own = crossAt(positions, a, b, indices[previousEdge(h)], normals, 0);
  const other = crossAt(positions, b, a, indices[previousEdge(rings[h])], normals, 1);
  return dotRows(normals, 0, 1) < TILT * own * other;
}

/** Removes slivers, and returns how many. A cap leaves a T-junction, which the caller must close. */
export function removeSlivers(soup: Soup, heights: SliverHeights): int {
  const { positions, indices } = soup;
  const doomed = new Uint8Array(soup.faceCount);
  const normals = new Float64Array(6);
  let collapsed = false;
  for (let f = 0, h = 0; f < doomed.length; f++, h += 3) {
    const a = indices[h];
    const b = indices[h + 1];
    const c = indices[h + 2];
    const ab = squaredDistance(positions, a, b);
    const bc = squaredDistance(positions, b, c);
    const ca = squaredDistance(positions, c, a);
    const longest = Math.sqrt(Math.max(ab, bc, ca));
    const adrift = heights.adrift > 0 && freeEdges(soup.rings, h) === 3;
    const height = Math.min(adrift ? heights.adrift : heights.any, THINNESS * longest);
    const shortest = Math.min(ab, bc, ca);
    const twiceArea = crossAt(positions, a, b, c, normals);
    if (twiceArea > height * longest) {
      const own = twiceArea / longest;
      if (own > Math.min(heights.lifted, THINNESS * longest)) continue;
      const base = h + (ab >= bc && ab >= ca ? 0 : bc >= ca ? 1 : 2);
      if (isFin(soup.rings, h) || (shortest > (CAP_SPAN * own) ** 2 && isTilted(soup, base, normals))) doomed[f] = 1;
      continue;
    }
    doomed[f] = 1;
    if (shortest > 4 * height * height) continue;
    if (soup.merged.join(shortest === ab ? b : c, shortest === bc && shortest !== ab ? b : a)) collapsed = true;
    // All three corners may be at one place.
    if (longest === 0 && soup.merged.join(a, c)) collapsed = true;
  }
  const removed = soup.removeFaces(doomed);
  if (!collapsed) return removed;
  soup.applyMerges();
  return removed + removeCollapsed(soup);
}

/** Removes the faces that use a vertex twice, and returns how many. */
export function removeCollapsed(soup: Soup): int {
  const { indices } = soup;
  const doomed = new Uint8Array(soup.faceCount);
  for (let f = 0, h = 0; f < doomed.length; f++, h += 3)
    if (indices[h] === indices[h + 1] || indices[h + 1] === indices[h + 2] || indices[h + 2] === indices[h])
      doomed[f] = 1;
  return soup.removeFaces(doomed);
}
