import { faceOf } from '../../mesh/half-edges.js';

/** A crease is followed closely. A loose curve, such as a border, is followed like the surface. A locked one is one edge. */
export const LOOSE = 0;
export const TIGHT = 1;
export const LOCKED = 2;

/** Polylines along the features of a surface, each from corner to corner. Plain arrays, so that threads can share them. */
export interface CurveData {
  /** The points of curve c are those from `starts[c]` up to `starts[c + 1]`. */
  starts: Int32Array;
  kinds: Uint8Array;
  points: Float64Array;
  /** Length along the curves up to each point. */
  arcs: Float64Array;
  /** The surface's half-edge from each point to the next, and its twin. */
  edges: Int32Array;
  twins: Int32Array;
}

export class Curves {
  /** The point that `locate` found last, and how far it is along its segment. */
  readonly found = new Float64Array(4);
  private readonly chord = new Float64Array(3);

  constructor(readonly data: CurveData) {}

  /** The arc at which a half-edge with this tag leaves its curve's corner. */
  cornerArc(tag: number): number {
    const { starts, arcs } = this.data;
    return arcs[tag & 1 ? starts[(tag >> 1) + 1] - 1 : starts[tag >> 1]];
  }

  /** Finds the point at `arc` on the tag's curve, and returns the number of the point that starts its segment. */
  locate(tag: number, arc: number): number {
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
  faceBeside(tag: number, arc: number): number {
    const { edges, twins } = this.data;
    const segment = this.locate(tag, arc);
    return faceOf(tag & 1 && twins[segment] >= 0 ? twins[segment] : edges[segment]);
  }

  /** How far the curve between two arcs strays from the straight edge between them. */
  deviation(tag: number, from: number, to: number): number {
    const { chord, found } = this;
    const { points } = this.data;
    const last = this.locate(tag, Math.max(from, to));
    for (let k = 0; k < 3; k++) chord[k] = found[k];
    const first = this.locate(tag, Math.min(from, to));
    const ex = chord[0] - found[0];
    const ey = chord[1] - found[1];
    const ez = chord[2] - found[2];
    const length = ex * ex + ey * ey + ez * ez;
    let worst = 0;
    for (let i = first + 1; i <= last; i++) {
      const x = points[3 * i] - found[0];
      const y = points[3 * i + 1] - found[1];
      const z = points[3 * i + 2] - found[2];
      const t = Math.min(1, Math.max(0, (x * ex + y * ey + z * ez) / length || 0));
      worst = Math.max(worst, (x - t * ex) ** 2 + (y - t * ey) ** 2 + (z - t * ez) ** 2);
    }
    return Math.sqrt(worst);
  }
}
