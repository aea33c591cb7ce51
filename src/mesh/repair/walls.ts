// Two solids that touch face to face each have a side there. Merging the sides leaves one wall, which meets the rest of
// both solids at a junction.
//
//      +-----++-----+          +-----+-----+
//      |  a  ||  b  |    ->    |  a  |  b  |
//      +-----++-----+          +-----+-----+
import { sequence } from '../../core/arrays.js';
import { DisjointSets } from '../../core/disjoint-sets.js';
import { mixHash } from '../../core/hash.js';
import { crossAt, squaredDistance } from '../../geometry/vectors.js';
import { compiled } from '../../wasm/compiled.js';
import { isPair } from '../edge-rings.js';
import { faceOf, nextEdge } from '../half-edges.js';
import { weldCracks } from './cracks.js';
import { connectFaces, pairEdges } from './pairing.js';
import { type Soup, soupOf } from './soup.js';

/** Two triangulations of one curved wall are at most this far apart on average, in units of the size of their faces. */
const GAP = 0.02;
/** Their areas differ by at most this share. */
const AREA_SLACK = 0.01;
/** Two touching solids have four sheets with one rim. More than this many are not compared, to keep the time linear. */
const MOST_SHEETS = 8;
/** The most distances measured to find the faces behind those of one sheet. */
const MOST_DISTANCES = 1e7;

/** Faces joined by edges that have no third face. */
interface Sheet {
  faces: number[];
  /** The half-edges around it. */
  rim: number[];
}

function isOnePiece(indices: Uint32Array, pieces: Int32Array): boolean {
  for (let h = 0; h < indices.length; h += 3) if (pieces[indices[h]] !== pieces[indices[0]]) return false;
  return true;
}

/** Whether any edge has four faces or more, as each on the rim of a wall does. */
function hasCrowdedEdge({ rings }: Soup): boolean {
  for (let h = 0; h < rings.length; h++) if (rings[rings[h]] !== h && rings[rings[rings[h]]] !== h) return true;
  return false;
}

/** The soup with the vertices that different pieces have at one place merged. */
function joinPieces(soup: Soup, tolerance: number): Soup {
  const pieces = soup.pieces();
  const { indices } = soup;
  if (compiled({ isOnePiece })(indices, pieces)) return soup;
  const joined = soupOf(soup.positions, indices);
  weldCracks(joined, sequence(indices.length), tolerance, (a, b) => pieces[a] !== pieces[b]);
  return joined;
}

/** The sheets that have no free edge, in groups that have the same rim. */
function sheetsByRim({ indices, rings, faceCount }: Soup): Sheet[][] {
  const sets = new DisjointSets(faceCount);
  for (let h = 0; h < rings.length; h++) if (isPair(rings, h)) sets.join(faceOf(h), faceOf(rings[h]));
  const sheets = new Map<number, Sheet>();
  for (let h = 0; h < rings.length; h++) {
    if (isPair(rings, h)) continue;
    const name = sets.find(faceOf(h));
    if (!sheets.has(name)) sheets.set(name, { faces: [], rim: [] });
    sheets.get(name)!.rim.push(h);
  }
  for (let f = 0; f < faceCount; f++) sheets.get(sets.find(f))?.faces.push(f);
  const groups = new Map<number, Sheet[]>();
  for (const sheet of sheets.values()) {
    // Two solids have four faces on an edge.
    if (sheet.rim.some((h) => rings[h] === h || rings[rings[rings[h]]] === h)) continue;
    let fingerprint = 0;
    for (const h of sheet.rim) {
      const [a, b] = [indices[h], indices[nextEdge(h)]];
      fingerprint += mixHash(mixHash(1, Math.min(a, b)), Math.max(a, b)) >>> 0;
    }
    const group = groups.get(fingerprint);
    if (group) group.push(sheet);
    else groups.set(fingerprint, [sheet]);
  }
  return [...groups.values()].filter(({ length }) => length > 1 && length <= MOST_SHEETS);
}

/** The area of a sheet, and the signed volume of the cone from vertex `apex` to it. */
function measure({ positions, indices }: Soup, { faces }: Sheet, apex: number): { area: number; volume: number } {
  const normal = new Float64Array(3);
  let [area, volume] = [0, 0];
  for (const f of faces) {
    area += crossAt(positions, indices[3 * f], indices[3 * f + 1], indices[3 * f + 2], normal) / 2;
    for (let k = 0; k < 3; k++)
      volume += (normal[k] * (positions[3 * indices[3 * f] + k] - positions[3 * apex + k])) / 6;
  }
  return { area, volume };
}

/** Whether two sheets run round the same rim in opposite ways, and enclose next to nothing. */
function faceEachOther(soup: Soup, first: Sheet, second: Sheet, tolerance: number): boolean {
  const { indices } = soup;
  const edges = new Set(first.rim.map((h) => `${indices[h]} ${indices[nextEdge(h)]}`));
  if (first.rim.length !== second.rim.length) return false;
  if (!second.rim.every((h) => edges.has(`${indices[nextEdge(h)]} ${indices[h]}`))) return false;
  const [a, b] = [first, second].map((sheet) => measure(soup, sheet, indices[first.rim[0]]));
  const gap = Math.max(tolerance, GAP * Math.sqrt(a.area / Math.max(first.faces.length, second.faces.length)));
  return Math.abs(a.area - b.area) <= AREA_SLACK * a.area && Math.abs(a.volume + b.volume) <= gap * a.area;
}

function findWalls(soup: Soup, tolerance: number): [Sheet, Sheet][] {
  const walls: [Sheet, Sheet][] = [];
  for (const group of sheetsByRim(soup)) {
    for (let sheet = group.shift(); sheet; sheet = group.shift()) {
      const first = sheet;
      const match = group.findIndex((other) => faceEachOther(soup, first, other, tolerance));
      if (match >= 0) walls.push([first, group.splice(match, 1)[0]]);
    }
  }
  return walls;
}

/** For each face of `front`, the face of `back` with the nearest centre. */
function facesBehind({ positions, indices }: Soup, front: number[], back: number[]): number[] {
  if (back.length === 1) return front.map(() => back[0]);
  const centres = Float64Array.from({ length: 3 * (front.length + back.length) }, (_, at) => {
    const i = Math.floor(at / 3);
    const h = 3 * (front[i] ?? back[i - front.length]);
    return [0, 1, 2].reduce((sum, k) => sum + positions[3 * indices[h + k] + (at % 3)], 0);
  });
  const stride = Math.ceil((front.length * back.length) / MOST_DISTANCES);
  return front.map((_, i) => {
    let [nearest, least] = [0, Infinity];
    for (let j = 0; j < back.length; j += stride) {
      const squared = squaredDistance(centres, i, front.length + j);
      if (squared >= least) continue;
      least = squared;
      nearest = j;
    }
    return back[nearest];
  });
}

/**
 * Keeps the earlier solid's side of each wall. Without `weld`, only solids that share vertices already are joined.
 * Returns, for each source face of a side that was kept, the source face that was behind it.
 */
export function mergeWalls(soup: Soup, tolerance: number, weld: boolean): Map<number, number> {
  const behind = new Map<number, number>();
  const joined = weld ? joinPieces(soup, tolerance) : soup;
  const walls = compiled({ hasCrowdedEdge })(joined) ? findWalls(joined, tolerance) : [];
  if (walls.length === 0) return behind;
  const solids = connectFaces(pairEdges(soup).twins);
  const doomed = new Uint8Array(soup.faceCount);
  for (const sides of walls) {
    const [front, back] = sides.map(({ faces }) => faces).toSorted((a, b) => solids.find(a[0]) - solids.find(b[0]));
    facesBehind(joined, front, back).forEach((f, i) => behind.set(soup.sourceFaces[front[i]], soup.sourceFaces[f]));
    for (const f of back) doomed[f] = 1;
    for (const h of [...sides[0].rim, ...sides[1].rim]) soup.merged.join(soup.indices[h], joined.indices[h]);
  }
  soup.removeFaces(doomed);
  soup.applyMerges();
  return behind;
}
