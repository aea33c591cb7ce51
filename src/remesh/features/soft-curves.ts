// Seams and ridges are followed for the sake of the result, not because they were promised. So they give way where
// following them would cost an angle.
import { DisjointSets } from '../../core/disjoint-sets.js';
import { sharpEdges } from '../../mesh/features/creases.js';
import { BORDER, CREASE, MARKED, REGION } from '../../mesh/features/features.js';
import { distance, dotAt } from '../../geometry/vectors.js';
import { faceOf, nextEdge } from '../../mesh/half-edges.js';
import type { Surface } from '../../mesh/surface.js';
import { type CurveData, Curves } from './curves.js';
import { flaggedEdges } from '../../mesh/features/places.js';

/** A feature flag for an edge that is no crease, yet so sharp and long that edges across it would notch or fold it. */
export const RIDGE = 8;
/** A ridge bends by this many degrees. Its edges, and its whole length, are at least these many spacings. */
const RIDGES = { bend: 70, edge: 0.5, length: 4 };
/** A blade bends by this many degrees. Edges across it would make its sides cross, so it is a ridge from this many spacings on. */
const BLADES = { bend: 115, edge: 0.1, length: 0.7 };
/** One that is shorter than this many diagonals is a flaw of the input, and is better smoothed over. */
const SHORTEST_BLADE = 0.01;
/** The cosine of the sharpest corner that a soft curve may form with another. */
const SHARPEST = Math.cos((42 * Math.PI) / 180);
/** Soft curves that would take more than this share of the vertices are a shredded atlas or a crumpled surface. */
const GREATEST_SHARE = 0.4;

/** A network of creases or seams is merged into the surface if it is shorter in all than this many details. */
const STUB = 3;

/** Whether an edge with these feature flags is only a seam or a ridge. */
export const isSoft = (flags: number): boolean => flags > 0 && !(flags & (BORDER | CREASE | REGION));

/** For each of `edges`, the length of all those that it is connected with. `measure` gives an edge's length, if not the plain one. */
export function networkLengths(
  { positions, indices }: Surface,
  edges: number[],
  measure = (h: number): number => distance(positions, indices[h], indices[nextEdge(h)]),
): (h: number) => number {
  if (edges.length === 0) return () => 0;
  const networks = new DisjointSets(positions.length / 3);
  for (const h of edges) networks.join(indices[h], indices[nextEdge(h)]);
  const lengths = new Float64Array(positions.length / 3);
  for (const h of edges) lengths[networks.find(indices[h])] += measure(h);
  return (h) => lengths[networks.find(indices[h])];
}

/** The length of half-edge `h`, in local spacings. */
function spanOf({ positions, indices, sizes }: Surface, h: number, spacing: number): number {
  return distance(positions, indices[h], indices[nextEdge(h)]) / (sizes?.[indices[h]] ?? spacing);
}

/** Adds the ridges to `features`: sharp bends that are long beside edges of `spacing`. */
export function markRidges(surface: Surface, features: Uint8Array, spacing: number): void {
  markLongBends(surface, features, spacing, RIDGES);
  markLongBends(surface, features, spacing, { ...BLADES, length: Math.max(BLADES.length, SHORTEST_BLADE / spacing) });
}

function markLongBends(surface: Surface, features: Uint8Array, spacing: number, least: typeof RIDGES): void {
  const { twins } = surface;
  const sharp = sharpEdges(surface, least.bend);
  const edges: number[] = [];
  for (let h = sharp.indexOf(1); h >= 0; h = sharp.indexOf(1, h + 1)) {
    if (twins[h] > h && !features[h] && spanOf(surface, h, spacing) >= least.edge) edges.push(h);
  }
  const lengthOf = networkLengths(surface, edges, (h) => spanOf(surface, h, spacing));
  for (const h of edges) if (lengthOf(h) >= least.length) features[h] = features[twins[h]] = RIDGE;
}

/** Clears the soft curves of one `kind` if a mesh of `count` vertices has no room for them. Returns whether it did. */
export function dropIfCrowded(
  surface: Surface,
  features: Uint8Array,
  kind: number,
  spacing: number,
  count: number,
): boolean {
  let needed = 0;
  for (let h = features.indexOf(kind); h >= 0; h = features.indexOf(kind, h + 1))
    needed += spanOf(surface, h, spacing) / 2;
  if (needed <= GREATEST_SHARE * count) return false;
  for (let h = 0; h < features.length; h++) features[h] &= ~kind;
  return true;
}

/** Clears the networks of creases and seams that are too small to mesh. `details` has the smallest detail at each face. */
export function dropStubs(surface: Surface, features: Uint8Array, details: Float32Array): void {
  const { twins } = surface;
  const edges = [...flaggedEdges(features)].filter((h) => h > twins[h]);
  const lengthOf = networkLengths(surface, edges);
  for (const h of edges) {
    if (features[h] & (BORDER | REGION | MARKED) || lengthOf(h) >= STUB * details[faceOf(h)]) continue;
    features[h] = features[twins[h]] = 0;
  }
}

/** The tags of the curves that leave each corner. */
function curvesByCorner({ indices }: Surface, { starts, edges }: CurveData): Map<number, number[]> {
  const corners = new Map<number, number[]>();
  for (let tag = 0; tag < 2 * (starts.length - 1); tag++) {
    const v = indices[tag & 1 ? nextEdge(edges[starts[(tag >> 1) + 1] - 2]) : edges[starts[tag >> 1]]];
    corners.set(v, [...(corners.get(v) ?? []), tag]);
  }
  return corners;
}

/** Clears the flags for `reach` from the corner that `tag` leaves. Returns false if that curve is not soft. */
function release({ starts, edges, twins, arcs }: CurveData, features: Uint8Array, tag: number, reach: number): boolean {
  const [first, last] = [starts[tag >> 1], starts[(tag >> 1) + 1] - 2];
  let i = tag & 1 ? last : first;
  if (!isSoft(features[edges[i]])) return false;
  for (; i >= first && i <= last && isSoft(features[edges[i]]) && reach > 0; i += tag & 1 ? -1 : 1) {
    features[edges[i]] = features[twins[i]] = 0;
    reach -= arcs[i + 1] - arcs[i];
  }
  return true;
}

/** Ends each soft curve short of any sharp corner that it makes. Changes `features`, and returns whether it did. */
export function bluntSoftCurves(
  surface: Surface,
  data: CurveData,
  features: Uint8Array,
  spacingAt: (vertex: number) => number,
): boolean {
  const curves = new Curves(data);
  const points = new Float64Array(9);
  let changed = false;
  for (const [corner, tags] of curvesByCorner(surface, data)) {
    const spacing = spacingAt(corner);
    const probe = (row: number, tag: number): void => {
      const span = curves.cornerArc(tag ^ 1) - curves.cornerArc(tag);
      curves.locate(tag, curves.cornerArc(tag) + Math.sign(span) * Math.min(spacing, Math.abs(span) / 2));
      points.set(curves.found.subarray(0, 3), 3 * row);
    };
    points.set(surface.positions.subarray(3 * corner, 3 * corner + 3));
    const released = new Set<number>();
    for (const [i, a] of tags.entries()) {
      for (const b of tags.slice(i + 1)) {
        if (released.has(a) || released.has(b)) continue;
        probe(1, a);
        probe(2, b);
        const cosine = dotAt(points, 0, 1, 2) / (distance(points, 0, 1) * distance(points, 0, 2));
        if (!(cosine > SHARPEST)) continue;
        const reach = spacing * Math.min(6, 0.7 / Math.sqrt(Math.max(1 - cosine * cosine, 0)));
        const given = [a, b].find((tag) => release(data, features, tag, reach));
        if (given !== undefined) released.add(given);
      }
    }
    changed ||= released.size > 0;
  }
  return changed;
}
