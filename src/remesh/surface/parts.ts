// The size of each part of the input, and the smallest detail that follows from it.
import { crossAt } from '../../geometry/vectors.js';
import type { Triangles } from '../../mesh/triangles.js';
import { faceOf } from '../../mesh/half-edges.js';
import type { Facets, Surface } from '../../mesh/surface.js';
import type { int } from '../../core/int.js';
import { compiled } from '../../wasm/compiled.js';

/** By default the smallest detail is this share of the part's diagonal, and at most this share of an edge. */
const DETAIL = { part: 1e-3, edge: 0.25 };
/** A speck's own thousandth would be lost in rounding. Its detail is this many diagonals of the whole, or this share of itself. */
const SPECK = { whole: 1e-4, part: 0.05 };

/** An edit strays from a part by at most this share of its diagonal, and of its volume over its area: half a rod's radius. */
const STRAY = { diagonal: 0.02, thickness: 0.25 };
/** With a size given, only the parts with less than this share of the area are looked after one by one. */
export const SMALL_PART = 0.1;

/** The measures of each part of a surface. */
export interface Parts {
  diagonals: Float64Array;
  areas: Float64Array;
  /** Signed, and NaN for a part with a border or a junction. */
  volumes: Float64Array;
}

function volumesOfParts(positions: Float64Array, indices: Uint32Array, parts: Int32Array, count: int): Float64Array {
  const volumes = new Float64Array(count);
  const normal = new Float64Array(3);
  for (let h = 0; h < indices.length; h += 3) {
    crossAt(positions, indices[h], indices[h + 1], indices[h + 2], normal);
    const at = 3 * indices[h];
    volumes[parts[faceOf(h)]] +=
      (normal[0] * positions[at] + normal[1] * positions[at + 1] + normal[2] * positions[at + 2]) / 6;
  }
  return volumes;
}

/** The signed volume under the faces of each part. */
export function sumVolumes(
  { positions, indices }: Triangles,
  count: number,
  partOf: (face: number) => number,
): Float64Array {
  const parts = new Int32Array(indices.length / 3);
  for (let f = 0; count > 1 && f < parts.length; f++) parts[f] = partOf(f);
  return compiled({ volumesOfParts })(positions, indices, parts, count);
}

function measureEachPart(surface: Facets, partCount: int): Parts {
  const { positions, indices, parts, twins } = surface;
  const areas = new Float64Array(partCount);
  const volumes = volumesOfParts(positions, indices, parts, partCount);
  for (let f = 0; f < parts.length; f++) areas[parts[f]] += surface.areas[f];
  for (let h = twins.indexOf(-1); h >= 0; h = twins.indexOf(-1, h + 1)) volumes[parts[faceOf(h)]] = NaN;
  return { areas, volumes, diagonals: new Float64Array(partCount).fill(1) };
}

/** The diagonal, area and volume of each part. */
export function measureParts(surface: Surface): Parts {
  const measured = compiled({ measureEachPart })(surface, surface.partCount);
  if (surface.partCount === 1) return measured;
  const sides = compiled({ partSides })(surface, surface.partCount);
  const diagonals = measured.diagonals.map((_, part) =>
    Math.hypot(sides[3 * part], sides[3 * part + 1], sides[3 * part + 2]),
  );
  return { ...measured, diagonals };
}

/** How far one edit may take the mesh from each part, for it to keep its shape. Unless `all`, large parts have no such limit. */
export function partTolerances({ diagonals, areas, volumes }: Parts, all: boolean): Float64Array {
  const area = areas.reduce((sum, own) => sum + own);
  return diagonals.map((diagonal, part) => {
    const thin =
      Math.max(DETAIL.part * diagonal, (STRAY.thickness * Math.abs(volumes[part])) / areas[part]) || Infinity;
    return all || areas[part] < SMALL_PART * area ? Math.min(STRAY.diagonal * diagonal, thin) : Infinity;
  });
}

/** The three sides of each part's bounding box. */
function partSides({ positions, indices, parts }: Facets, partCount: int): Float64Array {
  const low = new Float64Array(3 * partCount).fill(Infinity);
  const high = new Float64Array(3 * partCount).fill(-Infinity);
  for (let h = 0; h < indices.length; h++) {
    for (let k = 0, at = 3 * parts[(h / 3) | 0]; k < 3; k++, at++) {
      low[at] = Math.min(low[at], positions[3 * indices[h] + k]);
      high[at] = Math.max(high[at], positions[3 * indices[h] + k]);
    }
  }
  for (let at = 0; at < high.length; at++) high[at] -= low[at];
  return high;
}

/** From a part's diagonal to its smallest detail: `given`, or else the default for edges of about `spacing`; at most `most`. By default it is a `share` of the diagonal, up to that of the whole. */
export function detailRule(
  given: number | undefined,
  spacing: number,
  most: number,
  share = DETAIL.part,
): (diagonal: number) => number {
  const usual = (diagonal: number): number =>
    Math.min(
      DETAIL.edge * spacing,
      Math.max(Math.min(share * diagonal, DETAIL.part), Math.min(SPECK.whole, SPECK.part * diagonal)),
    );
  return (diagonal) => Math.min(most, given ?? usual(diagonal));
}

/** The smallest detail at each face, from that of each part. */
export function detailsOf({ parts }: Surface, ofParts: Float64Array): Float32Array {
  const details = new Float32Array(parts.length).fill(ofParts[0]);
  for (let f = 0; ofParts.length > 1 && f < details.length; f++) details[f] = ofParts[parts[f]];
  return details;
}
