// Chains feature edges into curves, and decides which of their vertices are corners.
import { BORDER, CREASE, MARKED, REGION } from '../../mesh/features/features.js';
import { distance, dotAt } from '../../geometry/vectors.js';
import { faceOf, nextEdge } from '../../mesh/half-edges.js';
import type { Surface } from '../../mesh/surface.js';
import { gather } from '../../mesh/weld.js';
import { type CurveData, FIRM, KEPT, SHARP, SOFT } from './curves.js';
import { networkLengths } from './soft-curves.js';
import { junctionEnds } from './junctions.js';
import { flaggedEdges } from '../../mesh/features/places.js';

/** The edges that `traceCurves` chains, and the sizes by which it judges corners. */
export interface TraceOptions {
  /** Feature flags per half-edge. */
  features: Uint8Array;
  /** 1 on the half-edges that stay as they are. */
  kept: Uint8Array;
  keptVertices: Set<number>;
  /** See `gluedCopies`. */
  copies: Int32Array;
  /** The smallest detail at each face. */
  details: Float32Array;
  /** The edge length expected at a vertex of the surface. */
  spacingAt: (vertex: number) => number;
  /** How far a crease may lie from the edges that follow it. */
  creaseTolerance: number;
}

/** Half-edges end to end. */
interface Chain {
  edges: number[];
  firmness: number;
  /** Whether it is followed as closely as a crease. */
  tight: boolean;
  /** Whether it is a loop through no junction, and so may start anywhere. */
  loop: boolean;
}

/** A curve that turns by more than this, in radians, has a corner. */
const SHARP_TURN = 0.56;

/** A closed curve stays within this share of its length, which gives a circle ten edges or more. */
const ROUNDNESS = 0.008;

const firmnessOf = (flags: number): number =>
  flags & (BORDER | REGION | MARKED) ? FIRM : flags & CREASE ? SHARP : SOFT;

/** `stops` has the first copy of each vertex at which chains must end. */
function findChains(surface: Surface, options: TraceOptions, stops: Set<number>): Chain[] {
  const { indices, twins, glued, positions } = surface;
  const { kept, copies } = options;
  const features = options.features.slice();
  for (const h of flaggedEdges(kept)) features[h] ||= 1;
  const all = flaggedEdges(features);
  // A vertex passes a curve on if exactly two feature edges meet there, and neither is kept.
  const degrees = new Uint16Array(positions.length / 3);
  for (const h of all) {
    if (twins[h] > h) continue;
    for (const v of [indices[h], indices[nextEdge(h)]]) degrees[v] += kept[h] || stops.has(copies[v]) ? 3 : 1;
  }
  const seen = new Uint8Array(features.length);
  const chains: Chain[] = [];
  for (const loop of [false, true]) {
    for (const first of all) {
      if (seen[first] || (!loop && degrees[indices[first]] === 2)) continue;
      const chain: Chain = { edges: [], firmness: SOFT, tight: false, loop };
      for (let h = first; !seen[h];) {
        chain.edges.push(h);
        chain.firmness = Math.max(chain.firmness, kept[h] ? KEPT : firmnessOf(features[h]));
        chain.tight ||= (features[h] & (CREASE | REGION | MARKED)) > 0 || glued[h] >= 0;
        seen[h] = 1;
        if (twins[h] >= 0) seen[twins[h]] = 1;
        h = nextEdge(h);
        if (degrees[indices[h]] !== 2) break;
        while (!features[h]) h = nextEdge(twins[h]);
      }
      chains.push(chain);
    }
  }
  return chains;
}

/**
 * The places in a chain where a new curve starts. On a crease, every sharp turn is a corner. A ragged border has
 * sharp turns all along it, and only those that are sharp at the scale of the new edges count.
 */
function findCorners(surface: Surface, { edges, tight, loop }: Chain, options: TraceOptions): number[] {
  const { positions, indices } = surface;
  const n = edges.length;
  const wrap = (i: number): number => (loop ? ((i % n) + n) % n : i);
  const vertex = (i: number): number => (wrap(i) < n ? indices[edges[wrap(i)]] : indices[nextEdge(edges[n - 1])]);
  const lengths = edges.map((_, i) => distance(positions, vertex(i), vertex(i + 1)));
  const turn = (before: number, i: number, after: number): number => {
    const [a, b, c] = [vertex(before), vertex(i), vertex(after)];
    const cosine = -dotAt(positions, b, a, c) / (distance(positions, a, b) * distance(positions, b, c));
    return Math.acos(Math.max(-1, Math.min(1, cosine))) || 0;
  };
  /** The first place at least `reach` from place i, in direction `step`. */
  const away = (i: number, step: number, reach: number): number => {
    let j = i;
    for (
      let gone = 0;
      gone < reach && (loop ? Math.abs(j - i) < (n - 1) / 2 : j + step >= 0 && j + step <= n);
      j += step
    ) {
      gone += lengths[wrap(step > 0 ? j : j - 1)];
    }
    return j;
  };
  const turns = edges.map((_, i) => (loop || i > 0 ? turn(i - 1, i, i + 1) : 0));
  const corners = new Set(loop ? [] : [0, n]);
  const doubtful: { i: number; turn: number }[] = [];
  for (let i = loop ? 0 : 1; i < n; i++) {
    const spacing = options.spacingAt(vertex(i));
    const shorter = Math.min(lengths[wrap(i - 1)], lengths[i]);
    const cut = 0.5 * spacing * Math.sin(turns[i] / 2);
    if (shorter > 0.7 * spacing && cut > 0.7 * options.creaseTolerance) corners.add(i);
    else if (turns[i] > SHARP_TURN) {
      let nearby = 0;
      for (let j = away(i, -1, 1.5 * spacing) + 1, end = away(i, 1, 1.5 * spacing); j < end; j++) {
        if (turns[wrap(j)] > SHARP_TURN) nearby++;
      }
      const broadTurn = turn(away(i, -1, 0.7 * spacing), i, away(i, 1, 0.7 * spacing));
      const detail = options.details[faceOf(edges[i])];
      const isReal = detail === 0 || turn(away(i, -1, detail), i, away(i, 1, detail)) > SHARP_TURN;
      if (tight ? isReal : nearby <= 2 && broadTurn > SHARP_TURN && shorter > Math.min(0.03 * spacing, detail / 4))
        corners.add(i);
      else if (broadTurn > 1.6 * SHARP_TURN) doubtful.push({ i, turn: broadTurn });
    }
  }
  for (const { i } of doubtful.sort((a, b) => b.turn - a.turn)) {
    const reach = options.spacingAt(vertex(i));
    let clear = true;
    for (let j = away(i, -1, reach) + 1, end = away(i, 1, reach); j < end; j++) clear &&= !corners.has(wrap(j));
    if (clear) corners.add(i);
  }
  corners.delete(n);
  if (corners.size === 0) corners.add(turns.reduce((best, value, i) => (value > turns[best] ? i : best), 0));
  return [...corners].sort((a, b) => a - b);
}

/** The chains with their corners. All copies of a junction get the same corners: those that any of them needs. */
function cornerChains(surface: Surface, options: TraceOptions): [Chain, number[]][] {
  const { indices, glued } = surface;
  const isJunction = ({ edges }: Chain): boolean => glued[edges[0]] >= 0;
  const cornersOf = (chain: Chain): number[] => (chain.edges.length > 1 ? findCorners(surface, chain, options) : [0]);
  const stops = junctionEnds(surface, options.copies);
  for (const v of options.keptVertices) stops.add(options.copies[v]);
  const chains = findChains(surface, options, stops);
  if (!chains.some(isJunction)) return chains.map((chain) => [chain, cornersOf(chain)]);
  for (const chain of chains.filter(isJunction)) {
    for (const i of cornersOf(chain)) stops.add(options.copies[indices[chain.edges[i]]]);
    if (!chain.loop) stops.add(options.copies[indices[nextEdge(chain.edges[chain.edges.length - 1])]]);
  }
  return findChains(surface, options, stops).map((chain) => [chain, isJunction(chain) ? [0] : cornersOf(chain)]);
}

/** The feature edges of a surface as curves, each from corner to corner. */
export function traceCurves(surface: Surface, options: TraceOptions): CurveData {
  const { positions, indices, twins, glued } = surface;
  const starts = [0];
  const ofCurves: Chain[] = [];
  const vertices: number[] = [];
  const edges: number[] = [];
  const chains = cornerChains(surface, options);
  for (const [chain, corners] of chains) {
    const n = chain.edges.length;
    corners.forEach((from, k) => {
      const to = corners[k + 1] ?? n + corners[0];
      for (let i = from; i < to; i++) {
        edges.push(chain.edges[i % n]);
        vertices.push(indices[chain.edges[i % n]]);
      }
      vertices.push(indices[nextEdge(chain.edges[(to - 1) % n])]);
      edges.push(-1);
      starts.push(edges.length);
      ofCurves.push(chain);
    });
  }
  const lengthOf = networkLengths(
    surface,
    chains.flatMap(([chain]) => chain.edges),
  );
  const toleranceOf = ({ edges: [h], tight, firmness }: Chain): number => {
    const round = firmness > SOFT ? Math.max(ROUNDNESS * lengthOf(h), options.details[faceOf(h)] / 2) : Infinity;
    return Math.min(round, tight ? options.creaseTolerance : Infinity);
  };
  const arcs = new Float64Array(vertices.length);
  for (let i = 1; i < arcs.length; i++) {
    arcs[i] = arcs[i - 1] + (edges[i - 1] < 0 ? 0 : distance(positions, vertices[i - 1], vertices[i]));
  }
  return {
    starts: Int32Array.from(starts),
    firmness: Uint8Array.from(ofCurves, ({ firmness }) => firmness),
    tolerances: Float64Array.from(ofCurves, toleranceOf),
    isJunction: Uint8Array.from(ofCurves, ({ edges: [h] }) => +(glued[h] >= 0)),
    hasCreases: flaggedEdges(options.features).some((h) => options.features[h] & CREASE),
    points: gather(positions, 3, Int32Array.from(vertices)),
    arcs,
    edges: Int32Array.from(edges),
    twins: Int32Array.from(edges, (h) => (h < 0 ? -1 : twins[h])),
  };
}
