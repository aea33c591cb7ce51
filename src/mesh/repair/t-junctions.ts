// A crack is zipped from its ends: where two loose edges meet and run the same way, the longer one is cut at the end
// of the shorter, and there it meets the next.
//
//      a-----c--------e         a-----c---b----e
//      a---------b----e    ->   a-----c---b----e
import { List } from '../../core/arrays.js';
import { ringMembers } from '../edge-rings.js';
import { crossAt, dotAt, squaredDistance } from '../../geometry/vectors.js';
import { nextEdge, previousEdge } from '../half-edges.js';
import type { Soup } from './soup.js';

/** A vertex lies on an edge only if it is off it by less than this share of the edge's length. */
const STRAIGHTNESS = 0.01;
/** Loose edges tried at one vertex, which bounds the time spent where thousands of sheets are pinched together. */
const MOST_TRIED = 64;

/** For each loose half-edge that has any, the vertices that lie on it. */
function findCuts(soup: Soup, loose: Int32Array, tolerance: number): Map<number, Set<number>> {
  const { positions, indices, rings } = soup;
  // End 2 i of loose edge i is its start, and end 2 i + 1 its finish.
  const vertexAt = (end: number): number => indices[end & 1 ? nextEdge(loose[end >> 1]) : loose[end >> 1]];
  const heads = new Int32Array(soup.vertexCount).fill(-1);
  const links = new Int32Array(2 * loose.length);
  for (let end = 0; end < links.length; end++) {
    links[end] = heads[vertexAt(end)];
    heads[vertexAt(end)] = end;
  }
  const cuts = new Map<number, Set<number>>();
  const meetings = new List(new Int32Array(0));
  const scratch = new Float64Array(3);

  function tryCut(h: number, v: number): void {
    const a = indices[h];
    const b = indices[nextEdge(h)];
    const along = Math.min(dotAt(positions, a, b, v), dotAt(positions, b, a, v));
    if (along <= 0) return;
    const length = Math.sqrt(squaredDistance(positions, a, b));
    if (crossAt(positions, a, b, v, scratch) > Math.min(along, length * Math.min(tolerance, STRAIGHTNESS * length)))
      return;
    if (cuts.get(h)?.has(v) || ringMembers(rings, h).some((other) => indices[previousEdge(other)] === v)) return;
    cuts.set(h, (cuts.get(h) ?? new Set<number>()).add(v));
    meetings.push(h);
    meetings.push(v);
  }

  function meet(h: number, v: number): void {
    for (let end = heads[v], tried = 0; end >= 0 && tried < MOST_TRIED; end = links[end], tried++) {
      const other = loose[end >> 1];
      if (other === h) continue;
      tryCut(h, vertexAt(end ^ 1));
      tryCut(other, indices[h]);
      tryCut(other, indices[nextEdge(h)]);
    }
  }

  for (let end = 0; end < links.length; end++) meet(loose[end >> 1], vertexAt(end));
  for (let i = 0; i < meetings.length; i += 2) meet(meetings.items[i], meetings.items[i + 1]);
  return cuts;
}

/** Adds to `out` the triangles of a face whose sides, from each of its `corners` on, pass through further vertices. */
function triangulate(corners: number[], sides: number[][], out: List<Uint32Array>): void {
  const k = sides.findIndex((side) => side.length > 0);
  if (k < 0) return corners.forEach((v) => out.push(v));
  const [a, b, c] = [0, 1, 2].map((i) => corners[(k + i) % 3]);
  const [ab, bc, ca] = [0, 1, 2].map((i) => sides[(k + i) % 3]);
  const middle = ab.length >> 1;
  triangulate([a, ab[middle], c], [ab.slice(0, middle), [], ca], out);
  triangulate([ab[middle], b, c], [ab.slice(middle + 1), bc, []], out);
}

/** Splits faces at the vertices that lie within `tolerance` of their `loose` edges. Returns the number of cuts. */
export function closeTJunctions(soup: Soup, loose: Int32Array, tolerance: number): number {
  const { positions, indices, rings } = soup;
  const sides = new Map<number, number[]>();
  let count = 0;
  for (const [edge, vertices] of findCuts(soup, loose, tolerance)) {
    count += vertices.size;
    for (const h of ringMembers(rings, edge)) {
      const along = (v: number): number => dotAt(positions, indices[h], indices[nextEdge(h)], v);
      sides.set(
        h,
        [...vertices].toSorted((u, v) => along(u) - along(v)),
      );
    }
  }
  if (count === 0) return 0;
  const origins = soup.sourceFaces;
  const corners = new List(new Uint32Array(indices.length));
  const sourceFaces = new List(new Int32Array(soup.faceCount));
  for (let h = 0; h < indices.length; h += 3) {
    if (sides.has(h) || sides.has(h + 1) || sides.has(h + 2)) {
      const cutSides = [h, h + 1, h + 2].map((side) => sides.get(side) ?? []);
      triangulate([...indices.subarray(h, h + 3)], cutSides, corners);
    } else for (let k = 0; k < 3; k++) corners.push(indices[h + k]);
    while (3 * sourceFaces.length < corners.length) sourceFaces.push(origins[h / 3]);
  }
  soup.setFaces(corners.toArray(), sourceFaces.toArray());
  return count;
}
