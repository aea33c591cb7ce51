// What wavefronts need to know of a surface. Each half-edge has a plane frame in which its face lies like this:
//
//              apex (x, y > 0)
//               /  \
//      (0, 0) start--end (length, 0)
import { crossAt, distance, dotAt } from '../geometry/vectors.js';
import { nextEdge, previousEdge } from '../mesh/half-edges.js';
import type { Surface } from '../mesh/surface.js';

/** A vertex whose angles pass a full turn by less than this is flat. */
const FLATNESS = 1e-10;

/** The plane frames of a surface's half-edges, and the fans round its vertices. */
export class Unfolding {
  /** Three numbers per half-edge: its length, and the x and y of its apex. */
  readonly frames: Float64Array;
  /** For each vertex, the first of its copies where the surface was cut. All else here speaks of these `nodes`. */
  readonly nodeOf: Int32Array;
  /** The node at the start of each half-edge. */
  readonly nodes: Int32Array;
  /** The half-edges that start at each node, as linked lists that end in -1. */
  readonly firstCorner: Int32Array;
  readonly nextCorner: Int32Array;
  /** The angle of each corner, and the direction of its half-edge as an angle around its node. */
  readonly angles: Float64Array;
  readonly bearings: Float64Array;
  /** The sum of angles at each node: Infinity on a border, and NaN where several fans meet. */
  readonly turns: Float64Array;
  /** 1 where a shortest path can bend: at saddles, at reflex corners of a border, and where fans meet. */
  readonly bends: Uint8Array;

  constructor(readonly surface: Surface) {
    const { indices, sourceVertices } = surface;
    this.frames = new Float64Array(3 * indices.length);
    this.angles = new Float64Array(indices.length);
    this.bearings = new Float64Array(indices.length);
    this.nodeOf = firstCopies(surface);
    this.nodes = new Int32Array(indices.length);
    this.firstCorner = new Int32Array(sourceVertices.length).fill(-1);
    this.nextCorner = new Int32Array(indices.length);
    this.turns = new Float64Array(sourceVertices.length);
    this.bends = new Uint8Array(sourceVertices.length);
    const normal = new Float64Array(3);
    for (let h = 0; h < indices.length; h++) this.addCorner(h, normal);
    for (let node = 0; node < sourceVertices.length; node++) if (this.firstCorner[node] >= 0) this.measureFan(node);
  }

  /** Writes the x and y in the frame of `h` of the point at `points[at]`, which lies in its face, to `out`. */
  flatten(h: number, points: Float64Array, at: number, out: Float64Array): void {
    const { positions, indices } = this.surface;
    const start = 3 * indices[h];
    const end = 3 * indices[nextEdge(h)];
    let along = 0;
    for (let k = 0; k < 3; k++)
      along += (points[at + k] - positions[start + k]) * (positions[end + k] - positions[start + k]);
    const length = this.frames[3 * h];
    const share = along / (length * length);
    let squared = 0;
    for (let k = 0; k < 3; k++) {
      const offset = points[at + k] - positions[start + k] - share * (positions[end + k] - positions[start + k]);
      squared += offset * offset;
    }
    out[0] = along / length;
    out[1] = Math.sqrt(squared);
  }

  private addCorner(h: number, normal: Float64Array): void {
    const { positions, indices } = this.surface;
    const start = indices[h];
    const end = indices[nextEdge(h)];
    const apex = indices[previousEdge(h)];
    const length = distance(positions, start, end);
    const x = dotAt(positions, start, end, apex) / length;
    const y = crossAt(positions, start, end, apex, normal) / length;
    this.frames[3 * h] = length;
    this.frames[3 * h + 1] = x;
    this.frames[3 * h + 2] = y;
    this.angles[h] = Math.atan2(y, x);
    const node = (this.nodes[h] = this.nodeOf[start]);
    this.nextCorner[h] = this.firstCorner[node];
    this.firstCorner[node] = h;
  }

  private measureFan(node: number): void {
    const { twins, glued } = this.surface;
    let first = this.firstCorner[node];
    let corners = 0;
    let isCut = false;
    for (let h = first; h >= 0; h = this.nextCorner[h], corners++) {
      if (twins[h] < 0) first = h;
      if (glued[h] >= 0 || glued[previousEdge(h)] >= 0) isCut = true;
    }
    let turn = 0;
    let h = first;
    do {
      this.bearings[h] = turn;
      turn += this.angles[h];
      corners--;
      h = twins[previousEdge(h)];
    } while (h >= 0 && h !== first);
    const isSimple = corners === 0 && !isCut;
    this.turns[node] = !isSimple ? NaN : h < 0 ? Infinity : turn;
    // A path may run along a straight border, where no window has any width to carry it.
    this.bends[node] = !isSimple || (h < 0 ? turn > Math.PI - 1e-4 : turn > 2 * Math.PI + FLATNESS) ? 1 : 0;
  }
}

function firstCopies({ source, sourceVertices }: Surface): Int32Array {
  const firstOfSource = new Int32Array(source.positions.length / 3).fill(-1);
  return sourceVertices.map((origin, vertex) => {
    if (origin < 0) return vertex;
    if (firstOfSource[origin] < 0) firstOfSource[origin] = vertex;
    return firstOfSource[origin];
  });
}
