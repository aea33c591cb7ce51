// Where a picture's points stand in rows, and which way those run (Roveri et al. 2017, sections 5.2 and 5.3).
import type { Regularity } from '../correlate/synthesize/lattice.js';
import { smoothStep } from '../correlate/patterns.js';
import { sizeOf, type Domain } from '../domain/domain.js';
import type { Edges } from './edges.js';
import { blurred, valueAt, type Plane } from './planes.js';

/** Edges are looked for on a grid with this many cells to a spacing. */
export const CELLS_PER_SPACING = 4;
/** Rows are strict up to the first distance from an edge, in local spacings, and gone at the second. */
const BAND = [1.8, 4.2] as const;
/** The flow is blurred by this many spacings, so that it cancels where edges of different directions meet. */
const BLUR = 0.6;
/** A flow this strong gives a strict lattice. */
const FULL = 0.85;
/** The share of the last frame's pattern in the next one's. */
const PERSISTENCE = 0.25;

/**
 * A vector at each cell, whose length is how regular the place is, and whose angle is twice that of the edge's normal.
 * Opposite normals then agree, and crossing ones cancel.
 */
export type Flow = readonly [cosines: Plane, sines: Plane];

/** The flow around `edges`, which were found on `grid`, a plane that covers the domain. */
export function flowAround(
  { points, nearest }: Edges,
  { width, height }: Plane,
  domain: Domain,
  spacing: number,
): Flow {
  const [cellWidth, cellHeight] = [domain.bounds.size[0] / width, domain.bounds.size[1] / height];
  const cosines = new Float32Array(width * height);
  const sines = new Float32Array(width * height);
  const place = new Float64Array(3);
  nearest.forEach((point, cell) => {
    if (point < 0) return;
    place[0] = ((cell % width) + 0.5) * cellWidth;
    place[1] = (Math.floor(cell / width) + 0.5) * cellHeight;
    const distance = Math.sqrt(
      (points[4 * point] * cellWidth - place[0]) ** 2 + (points[4 * point + 1] * cellHeight - place[1]) ** 2,
    );
    const size = Math.min(2, sizeOf(domain.densityAt(place, 0)));
    const weight = 1 - smoothStep(BAND[0], BAND[1], distance / (spacing * size));
    cosines[cell] = weight * (points[4 * point + 2] ** 2 - points[4 * point + 3] ** 2);
    sines[cell] = weight * 2 * points[4 * point + 2] * points[4 * point + 3];
  });
  const smooth = (values: Float32Array): Plane => blurred({ width, height, values }, BLUR * CELLS_PER_SPACING);
  return [smooth(cosines), smooth(sines)];
}

/** The flow of a frame, from that of the frame before and its own. The pattern's weights blend alike. */
export function blendFlows(before: Flow, own: Flow): Flow {
  const blend = (k: number): Plane => ({
    ...own[k],
    values: own[k].values.map((value, cell) => value + PERSISTENCE * (before[k].values[cell] - value)),
  });
  return [blend(0), blend(1)];
}

/** Rows that follow a flow, on both sides of the edges. */
export function regularityOf([cosines, sines]: Flow, { points, nearest }: Edges, { bounds }: Domain): Regularity {
  const { width, height } = cosines;
  const [perX, perY] = [width / bounds.size[0], height / bounds.size[1]];
  const read = (plane: Plane, place: Float64Array): number => valueAt(plane, place[0] * perX, place[1] * perY);
  return {
    weightAt: (place) => Math.min(1, Math.sqrt(read(cosines, place) ** 2 + read(sines, place) ** 2) / FULL),
    directionAt(place, _face, out) {
      const normal = 0.5 * Math.atan2(read(sines, place), read(cosines, place));
      out[0] = -Math.sin(normal);
      out[1] = Math.cos(normal);
      out[2] = 0;
    },
    edgeAt(place, _face, out) {
      const point =
        nearest[width * Math.min(height - 1, (place[1] * perY) | 0) + Math.min(width - 1, (place[0] * perX) | 0)];
      out[0] = point < 0 ? Infinity : points[4 * point] / perX - place[0];
      out[1] = point < 0 ? 0 : points[4 * point + 1] / perY - place[1];
      out[2] = 0;
    },
  };
}
