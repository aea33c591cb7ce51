import { List } from '../../core/arrays.js';
import { mixHash } from '../../core/hash.js';
import { closesRing, ringSize } from '../edge-rings.js';
import { compiled } from '../../wasm/compiled.js';
import { distance, squaredDistance } from '../../geometry/vectors.js';
import { nextEdge } from '../half-edges.js';
import type { Frame } from '../surface.js';
import { emptyTable } from '../weld.js';
import type { Soup } from './soup.js';

/** The width, in diagonals, of cracks that six digits leave in a model that lies about the origin. */
const USUAL_CRACK = 2e-5;
/** No wider gap is closed, however coarsely the file is rounded. */
const WIDEST_CRACK = 1e-3;
/** A vertex moves by at most this share of its shortest loose edge, so small holes and thin faces survive. */
const LOCAL_REACH = 0.25;

/** One half-edge of each edge that has an odd number of faces: a border, a crack, or a sheet's end at a junction. */
export function looseEdges({ rings }: Soup): Int32Array {
  const loose = new List(new Int32Array(0));
  for (let h = 0; h < rings.length; h++) if (closesRing(rings, h) && ringSize(rings, h) % 2 === 1) loose.push(h);
  return loose.toArray();
}

/** A test of whether a half-edge, after later changes to the faces, joins the same vertices as one of `edges` does now. */
export function edgeSet(soup: Soup, edges: Int32Array): (h: number) => boolean {
  const keyOf = (h: number): string => {
    const { indices } = soup;
    const [a, b] = [indices[h], indices[nextEdge(h)]];
    return a < b ? `${a} ${b}` : `${b} ${a}`;
  };
  const keys = new Set(Array.from(edges, keyOf));
  return (h) => keys.has(keyOf(h));
}

/** The widest crack, in diagonals, that the rounding of these coordinates to six digits or to float32 explains. */
export function crackTolerance(sourcePositions: Float64Array, { center, scale }: Frame): number {
  const largest = Math.max(...center.map(Math.abs)) + scale / 2;
  const stride = 3 * Math.floor(sourcePositions.length / 3000) + 1;
  let [sixDigits, single] = [true, true];
  for (let i = 0; i < sourcePositions.length; i += stride) {
    const value = sourcePositions[i];
    sixDigits &&= Math.fround(Number(value.toPrecision(6))) === Math.fround(value) && largest < 1e3 * scale;
    single &&= Math.fround(value) === value;
  }
  const step = sixDigits ? 10 ** (Math.floor(Math.log10(largest)) - 5) : single ? largest * 2 ** -23 : 0;
  return Math.min(Math.max(USUAL_CRACK, (2 * step) / scale), WIDEST_CRACK);
}

/** How far each vertex may move: 0 unless it is on a loose edge. */
function measureReaches({ positions, indices, vertexCount }: Soup, loose: Int32Array, tolerance: number): Float64Array {
  const reaches = new Float64Array(vertexCount);
  for (const h of loose) {
    const a = indices[h];
    const b = indices[nextEdge(h)];
    const reach = Math.min(tolerance, LOCAL_REACH * distance(positions, a, b));
    reaches[a] = reaches[a] > 0 ? Math.min(reaches[a], reach) : reach;
    reaches[b] = reaches[b] > 0 ? Math.min(reaches[b], reach) : reach;
  }
  return reaches;
}

/**
 * Merges each end of a `loose` edge into the nearest earlier one within `tolerance` that it `mayJoin`: by default, one
 * with the same seal. Returns how many were merged.
 */
export function weldCracks(
  soup: Soup,
  loose: Int32Array,
  tolerance: number,
  mayJoin?: (a: number, b: number) => boolean,
): number {
  const { positions, vertexCount, seals, merged } = soup;
  mayJoin ??= (a, b) => seals[a] === seals[b];
  const reaches = compiled({ measureReaches })(soup, loose, tolerance);
  const cellsPerUnit = 1 / (4 * reaches.reduce((a, b) => Math.max(a, b)));
  const cell = (v: number, axis: number, side: number): number =>
    Math.floor((positions[3 * v + axis] + side * reaches[v]) * cellsPerUnit + 0.37);
  const heads = emptyTable(Math.min(2 * loose.length, vertexCount));
  const slotOf = (x: number, y: number, z: number): number =>
    mixHash(mixHash(mixHash(0, x), y), z) & (heads.length - 1);
  const links = new Int32Array(vertexCount);
  let welded = 0;
  for (let v = 0; v < vertexCount; v++) {
    if (reaches[v] === 0) continue;
    let nearest = -1;
    let least = reaches[v] ** 2;
    for (let x = cell(v, 0, -1); x <= cell(v, 0, 1); x++)
      for (let y = cell(v, 1, -1); y <= cell(v, 1, 1); y++)
        for (let z = cell(v, 2, -1); z <= cell(v, 2, 1); z++)
          for (let other = heads[slotOf(x, y, z)]; other >= 0; other = links[other]) {
            const gap = squaredDistance(positions, v, other);
            if (gap > least || gap > reaches[other] ** 2 || !mayJoin(other, v)) continue;
            least = gap;
            nearest = other;
          }
    if (nearest >= 0) {
      merged.join(nearest, v);
      welded++;
    } else {
      const slot = slotOf(cell(v, 0, 0), cell(v, 1, 0), cell(v, 2, 0));
      links[v] = heads[slot];
      heads[slot] = v;
    }
  }
  if (welded > 0) soup.applyMerges();
  return welded;
}
