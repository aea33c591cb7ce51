// The size of each part of the input, and the smallest detail that follows from it.
import type { Surface } from '../../mesh/surface.js';

/** By default the smallest detail is this share of the part's diagonal, and at most this share of an edge. */
const DETAIL = { part: 1e-3, edge: 0.25 };
/** A speck's own thousandth would be lost in rounding. Its detail is this many diagonals of the whole, or this share of itself. */
const SPECK = { whole: 1e-4, part: 0.05 };

/** The diagonal of each part's bounding box. */
export function partDiagonals({ positions, indices, parts, partCount }: Surface): Float64Array {
  const low = new Float64Array(3 * partCount).fill(Infinity);
  const high = new Float64Array(3 * partCount).fill(-Infinity);
  for (let h = 0; h < indices.length; h++) {
    for (let k = 0, at = 3 * parts[(h / 3) | 0]; k < 3; k++, at++) {
      low[at] = Math.min(low[at], positions[3 * indices[h] + k]);
      high[at] = Math.max(high[at], positions[3 * indices[h] + k]);
    }
  }
  return new Float64Array(partCount).map((_, part) =>
    Math.hypot(...[0, 1, 2].map((k) => high[3 * part + k] - low[3 * part + k])),
  );
}

/** The smallest detail at each face: `given`, or else the default for edges of about `spacing`, and never above `most`. */
export function detailsOf(surface: Surface, given: number | undefined, spacing: number, most: number): Float32Array {
  const usual = (diagonal: number): number =>
    Math.min(DETAIL.edge * spacing, Math.max(DETAIL.part * diagonal, Math.min(SPECK.whole, SPECK.part * diagonal)));
  const diagonals = surface.partCount === 1 ? Float64Array.of(1) : partDiagonals(surface);
  const ofParts = diagonals.map((diagonal) => Math.min(most, given ?? usual(diagonal)));
  const details = new Float32Array(surface.parts.length);
  for (let f = 0; f < details.length; f++) details[f] = ofParts[surface.parts[f]];
  return details;
}
