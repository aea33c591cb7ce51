// Decides which half-edges are opposite. An edge with four, six or more faces may be a junction of sheets, or merely a
// place where parts touch.
import { List } from '../../core/arrays.js';
import { DisjointSets } from '../../core/disjoint-sets.js';
import { closesRing, isPair, ringMembers } from '../edge-rings.js';
import { crossAt, dotRows } from '../../geometry/vectors.js';
import { faceOf, nextEdge, previousEdge } from '../half-edges.js';
import type { Soup } from './soup.js';
import { compiled } from '../../wasm/compiled.js';

/** The twin of each half-edge, and the counts of the edges that had no plain pair. */
export interface Pairing {
  twins: Int32Array;
  glued: Int32Array;
  touchingEdges: number;
  junctionEdges: number;
  twistedEdges: number;
}

/** Faces within this angle, in radians, of each other around an edge lie face to face. */
const CONTACT = 1e-3;

/** The sets of faces that `twins` connect. */
export function connectFaces(twins: Int32Array): DisjointSets {
  const sets = new DisjointSets(twins.length / 3);
  for (let h = 0; h < twins.length; h++) if (twins[h] > h) sets.join(faceOf(h), faceOf(twins[h]));
  return sets;
}

/** 1 if the faces look out of the solids that they bound, -1 if they look in. */
function volumeSign({ positions, indices }: Soup): number {
  const normal = new Float64Array(3);
  let volume = 0.0;
  for (let h = 0; h < indices.length; h += 3) {
    crossAt(positions, indices[h], indices[h + 1], indices[h + 2], normal);
    for (let k = 0; k < 3; k++) volume += normal[k] * positions[3 * indices[h] + k];
  }
  return volume < 0 ? -1 : 1;
}

/** The ring in pairs, if each of its sheets passes through the edge exactly once. */
function pairBySheet({ indices }: Soup, ring: number[], sheets: DisjointSets): number[] | undefined {
  const sheetOf = (h: number): number => sheets.find(faceOf(h));
  const order = ring.toSorted((g, h) => sheetOf(g) - sheetOf(h));
  const paired = order.every(
    (h, i) =>
      sheetOf(h) === sheetOf(order[i ^ 1]) &&
      indices[h] !== indices[order[i ^ 1]] &&
      (i < 2 || sheetOf(h) !== sheetOf(order[i - 2])),
  );
  return paired ? order : undefined;
}

/** The ring in pairs that each enclose a wedge of solid, if solid and air take turns around the edge. */
function pairByWedge({ positions, indices }: Soup, ring: number[], outward: number): number[] | undefined {
  const [a, b] = [indices[ring[0]], indices[nextEdge(ring[0])]];
  const opens = (h: number): boolean => (indices[h] === b) === outward > 0;
  // Row 0 is the zero vector, row 1 the edge, row 2 the first face's normal, row 3 a quarter turn on, row 4 scratch.
  const rows = new Float64Array(15);
  for (let k = 0; k < 3; k++) rows[3 + k] = positions[3 * b + k] - positions[3 * a + k];
  const xLength = crossAt(positions, a, b, indices[previousEdge(ring[0])], rows, 2);
  const yLength = crossAt(rows, 0, 1, 2, rows, 3);
  const around = ring.map((h) => {
    crossAt(positions, a, b, indices[previousEdge(h)], rows, 4);
    const angle = Math.atan2(dotRows(rows, 4, 3) / yLength, dotRows(rows, 4, 2) / xLength);
    // Shrinking every wedge a little puts air between faces in contact.
    return { h, angle: (angle + (opens(h) ? CONTACT : -CONTACT) / 2 + 2 * Math.PI) % (2 * Math.PI) };
  });
  const order = around.toSorted((p, q) => p.angle - q.angle).map(({ h }) => h);
  if (!opens(order[0])) order.push(...order.splice(0, 1));
  return order.every((h, i) => opens(h) === (i % 2 === 0)) ? order : undefined;
}

/** Pairs the half-edges of those `crowded` rings where parts only touch. */
function pairTouchingParts(soup: Soup, crowded: number[][], twins: Int32Array): void {
  const sheets = connectFaces(twins);
  const outward = compiled({ volumeSign })(soup);
  const wedged: number[][] = [];
  for (const ring of crowded) {
    if (ring.length % 2 === 1) continue;
    const bySheet = pairBySheet(soup, ring, sheets);
    const order = bySheet ?? pairByWedge(soup, ring, outward);
    order?.forEach((h, i) => (twins[h] = order[i ^ 1]));
    if (order && !bySheet) wedged.push(ring);
  }
  // Wedges mean something only on closed solids.
  for (const ring of wedged) for (const h of ring) sheets.join(faceOf(h), faceOf(ring[0]));
  const open = new Uint8Array(soup.faceCount);
  for (let h = 0; h < twins.length; h++) if (twins[h] < 0) open[sheets.find(faceOf(h))] = 1;
  for (const ring of wedged) if (open[sheets.find(faceOf(ring[0]))]) for (const h of ring) twins[h] = -1;
  for (const ring of crowded) if (twins[ring[0]] >= 0) avoidDoubleEdges(soup, ring, twins);
}

/** True if turning about the start of `g` leads to `h`. */
function inOneFan(twins: Int32Array, g: number, h: number): boolean {
  let other = twins[previousEdge(g)];
  while (other >= 0 && other !== g && other !== h) other = twins[previousEdge(other)];
  return other === h;
}

/**
 * Where a part touches itself along a single edge, its pairs would be two edges between the same two vertices. Swapping
 * their twins parts the fans at both ends instead.
 */
function avoidDoubleEdges({ indices }: Soup, ring: number[], twins: Int32Array): void {
  const shareFan = (g: number, h: number): boolean => inOneFan(twins, g, h) || inOneFan(twins, h, g);
  const forward = ring.filter((h) => indices[h] === indices[ring[0]]);
  for (let i = 1; i < forward.length; i++) {
    const [g, h] = [forward[i - 1], forward[i]];
    if (!shareFan(g, h) || !shareFan(twins[g], twins[h])) continue;
    [twins[g], twins[h]] = [twins[h], twins[g]];
    twins[twins[g]] = g;
    twins[twins[h]] = h;
  }
}

/** The edges with two faces: twins where those are wound alike, and glued where they are not. */
class PlainPairs {
  readonly twins: Int32Array;
  readonly glued: Int32Array;
  /** One half-edge of each edge with more faces. */
  readonly crowded: Int32Array;
  twisted = 0;

  constructor({ indices, rings }: Soup) {
    const twins = new Int32Array(indices.length).fill(-1);
    const glued = twins.slice();
    const crowded = new List(new Int32Array(0));
    let twisted = 0;
    for (let h = 0; h < indices.length; h++) {
      if (!isPair(rings, h)) {
        if (rings[h] !== h && closesRing(rings, h)) crowded.push(h);
      } else if (indices[rings[h]] !== indices[h]) twins[h] = rings[h];
      else {
        glued[h] = rings[h];
        twisted++;
      }
    }
    this.twins = twins;
    this.glued = glued;
    this.crowded = crowded.toArray();
    this.twisted = twisted;
  }
}

/** Finds the twins of a soup whose winding has been unified, and glues the rings that cannot be paired. */
export function pairEdges(soup: Soup): Pairing {
  const { twins, glued, twisted, crowded: closing } = new (compiled({ PlainPairs }))(soup);
  if (closing.length === 0) return { twins, glued, touchingEdges: 0, junctionEdges: 0, twistedEdges: twisted / 2 };
  const { rings } = soup;
  const crowded = Array.from(closing, (h) => ringMembers(rings, h));
  pairTouchingParts(soup, crowded, twins);
  const junctions = crowded.filter((ring) => twins[ring[0]] < 0);
  for (const ring of junctions) for (const h of ring) glued[h] = rings[h];
  const junctionEdges = junctions.length;
  return { twins, glued, touchingEdges: crowded.length - junctionEdges, junctionEdges, twistedEdges: twisted / 2 };
}
