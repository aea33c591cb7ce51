import { isPair } from '../edge-rings.js';
import { distance } from '../../geometry/vectors.js';
import { faceOf, nextEdge } from '../half-edges.js';
import type { Soup } from './soup.js';
import { compiled } from '../../wasm/compiled.js';

interface Orientation {
  /** 1 for each face to turn over. */
  flips: Uint8Array;
  orientable: boolean;
}

/** True if the two faces on the edge of `h` are wound against each other after the `flips`. */
function disagree(indices: Uint32Array, rings: Int32Array, flips: Uint8Array, h: number): boolean {
  return (indices[h] === indices[rings[h]]) === (flips[faceOf(h)] === flips[faceOf(rings[h])]);
}

/** Finds the faces to turn so that each sheet, joined by edges with two faces, is wound like most of its faces. */
export function orientFaces(indices: Uint32Array, rings: Int32Array): Orientation {
  const flips = new Uint8Array(indices.length / 3);
  const reached = new Uint8Array(flips.length);
  const queue = new Int32Array(flips.length);
  let orientable = true;
  for (let seed = 0; seed < flips.length; seed++) {
    if (reached[seed]) continue;
    reached[seed] = 1;
    queue[0] = seed;
    let size = 1;
    let [turned, seamBefore, seamAfter] = [0, 0, 0];
    for (let i = 0; i < size; i++) {
      for (let h = 3 * queue[i]; h < 3 * queue[i] + 3; h++) {
        if (!isPair(rings, h)) continue;
        const face = faceOf(rings[h]);
        const against = disagree(indices, rings, flips, h);
        if (indices[h] === indices[rings[h]]) seamBefore++;
        if (reached[face]) seamAfter += against ? 1 : 0;
        else {
          turned += flips[face] = against ? 1 : 0;
          reached[face] = 1;
          queue[size++] = face;
        }
      }
    }
    orientable &&= seamAfter === 0;
    // A non-orientable sheet needs a seam somewhere, and the file's own may be the better one.
    if (seamBefore <= seamAfter) for (let i = 0; i < size; i++) flips[queue[i]] = 0;
    else if (2 * turned > size) for (let i = 0; i < size; i++) flips[queue[i]] ^= 1;
  }
  return { flips, orientable };
}

/** Straightens the seam across a non-orientable sheet, by turning over each face whose turning makes it shorter. */
function shortenSeam({ positions, indices, rings }: Soup, flips: Uint8Array): void {
  const pending: number[] = [];
  for (let h = 0; h < indices.length; h++)
    if (isPair(rings, h) && disagree(indices, rings, flips, h)) pending.push(faceOf(h));
  for (const face of pending) {
    const shared = [3 * face, 3 * face + 1, 3 * face + 2].filter((h) => isPair(rings, h));
    let gain = 0;
    for (const h of shared)
      gain += (disagree(indices, rings, flips, h) ? 1 : -1) * distance(positions, indices[h], indices[nextEdge(h)]);
    if (gain <= 1e-12) continue;
    flips[face] ^= 1;
    for (const h of shared) pending.push(faceOf(rings[h]));
  }
}

function isWoundAlike({ indices, rings }: Soup): boolean {
  for (let h = 0; h < rings.length; h++) if (rings[h] > h && indices[rings[h]] === indices[h]) return false;
  return true;
}

/** Winds each sheet one way, but for a seam where it is not orientable. Returns how many faces were turned over. */
export function unifyWinding(soup: Soup): number {
  if (compiled({ isWoundAlike })(soup)) return 0;
  const { indices, rings } = soup;
  const { flips, orientable } = orientFaces(indices, rings);
  if (!orientable) shortenSeam(soup, flips);
  const turned = indices.slice();
  let count = 0;
  for (let f = 0; f < flips.length; f++) {
    if (!flips[f]) continue;
    turned[3 * f + 1] = indices[3 * f + 2];
    turned[3 * f + 2] = indices[3 * f + 1];
    count++;
  }
  if (count > 0) soup.setFaces(turned, soup.sourceFaces);
  return count;
}
