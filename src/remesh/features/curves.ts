import type { int } from '../../core/int.js';
import { squaredToSegment } from '../../geometry/closest-point.js';
import { faceOf } from '../../mesh/half-edges.js';

/**
 * How firmly a curve is held. Seams and ridges are soft, and give way first; then creases, which are sharp. Borders,
 * junctions and region boundaries are firm: they never give way. A kept curve is one edge, which stays as it is.
 */
export const SOFT = 1;
/** The firmness of a crease. */
export const SHARP = 2;
/** The firmness of a border, a junction, a region boundary or a marked edge. */
export const FIRM = 3;
/** The firmness of an edge that stays as it is. */
export const KEPT = 4;

/** Whether all sides of a face are kept, so that it is the input's own and no promise is made of it. */
export const isKeptFace = (firmness: Uint8Array, face: int): boolean =>
  firmness[3 * face] === KEPT && firmness[3 * face + 1] === KEPT && firmness[3 * face + 2] === KEPT;

/** Polylines along the features of a surface, each from corner to corner. Plain arrays, so that threads can share them. */
export interface CurveData {
  /** The points of curve c are those from `starts[c]` up to `starts[c + 1]`. */
  starts: Int32Array;
  firmness: Uint8Array;
  /** How far each curve may stray from the edges that follow it, if that is less than the surface may. */
  tolerances: Float64Array;
  /** 1 for each sheet's copy of a junction. */
  isJunction: Uint8Array;
  /** Whether any curve is a crease. */
  hasCreases: boolean;
  points: Float64Array;
  /** Length along the curves up to each point. */
  arcs: Float64Array;
  /** The surface's half-edge from each point to the next, and its twin. */
  edges: Int32Array;
  twins: Int32Array;
}

/** Finds places along the curves. */
export class Curves {
  /** The point that `locate` found last, and how far it is along its segment. */
  readonly found = new Float64Array(4);
  private readonly chord = new Float64Array(3);

  constructor(readonly data: CurveData) {}

  /** The arc at which a half-edge with this tag leaves its curve's corner. */
  cornerArc(tag: int): number {
    const { starts, arcs } = this.data;
    return arcs[tag & 1 ? starts[(tag >> 1) + 1] - 1 : starts[tag >> 1]];
  }

  /** Finds the point at `arc` on the tag's curve, and returns the number of the point that starts its segment. */
  locate(tag: int, arc: number): int {
    const { starts, arcs, points } = this.data;
    let low = starts[tag >> 1];
    let high = starts[(tag >> 1) + 1] - 1;
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (arcs[middle] <= arc) low = middle;
      else high = middle;
    }
    const t = (arc - arcs[low]) / (arcs[high] - arcs[low]) || 0;
    for (let k = 0; k < 3; k++) this.found[k] = points[3 * low + k] + t * (points[3 * high + k] - points[3 * low + k]);
    this.found[3] = t;
    return low;
  }

  /** The surface's face at `arc`, on the left of a half-edge with this tag. */
  faceBeside(tag: int, arc: number): int {
    const { edges, twins } = this.data;
    const segment = this.locate(tag, arc);
    return faceOf(tag & 1 && twins[segment] >= 0 ? twins[segment] : edges[segment]);
  }

  /** How far the curve between two arcs strays from the straight edge between them. */
  deviation(tag: int, from: number, to: number): number {
    const { chord, found } = this;
    const { points } = this.data;
    const last = this.locate(tag, Math.max(from, to));
    for (let k = 0; k < 3; k++) chord[k] = found[k];
    const first = this.locate(tag, Math.min(from, to));
    const ex = chord[0] - found[0];
    const ey = chord[1] - found[1];
    const ez = chord[2] - found[2];
    let worst = 0.0;
    for (let i = first + 1; i <= last; i++) {
      const x = points[3 * i] - found[0];
      const y = points[3 * i + 1] - found[1];
      const z = points[3 * i + 2] - found[2];
      worst = Math.max(worst, squaredToSegment(x, y, z, ex, ey, ez));
    }
    return Math.sqrt(worst);
  }
}
