// The tip of a cone is a corner that no crease leads to.
import { List } from '../../core/arrays.js';
import { crossAt, distance, dotAt, squaredDistance } from '../../geometry/vectors.js';
import { faceOf, nextEdge, previousEdge } from '../../mesh/half-edges.js';
import type { Triangles } from '../../mesh/triangles.js';
import { compiled } from '../../wasm/compiled.js';

/** The angles round a tip fall short of a full turn by this many degrees: a cone that opens by 120 degrees has 48. */
const LEAST_DEFECT = 45;
/** Its neighbours together have at most this share of that, or it is one bump of a coarse or noisy surface. */
const NEIGHBOURS_SHARE = 0.25;
/** Its edges are on average this many details long. */
const LEAST_EDGE = 4;

const DEGREES = 180 / Math.PI;

/** 1 for each vertex that may be a tip or a tip's neighbour. An angle is at least its chord, which is quicker to find. */
function suspects({ positions, indices }: Triangles, features: Uint8Array): Uint8Array {
  const chords = new Float64Array(positions.length / 3);
  for (let h = 0; h < indices.length; h += 3) {
    const ab = squaredDistance(positions, indices[h], indices[h + 1]);
    const bc = squaredDistance(positions, indices[h + 1], indices[h + 2]);
    const ca = squaredDistance(positions, indices[h + 2], indices[h]);
    chords[indices[h]] += features[h] ? Infinity : chordBetween(ab, ca, bc);
    chords[indices[h + 1]] += features[h + 1] ? Infinity : chordBetween(bc, ab, ca);
    chords[indices[h + 2]] += features[h + 2] ? Infinity : chordBetween(ca, bc, ab);
  }
  const marked = new Uint8Array(chords.length);
  for (let h = 0; h < indices.length; h++)
    if (!(DEGREES * chords[indices[h]] > 360 - LEAST_DEFECT)) marked[indices[h]] = marked[indices[nextEdge(h)]] = 1;
  return marked;
}

/** The chord, on a unit circle, of the angle between two sides of a triangle. All three are given as squares. */
const chordBetween = (first: number, second: number, opposite: number): number =>
  Math.sqrt(Math.abs(2 - (first + second - opposite) / Math.sqrt(first * second)));

function listTips(surface: Triangles, features: Uint8Array, details: Float32Array): Int32Array {
  const { positions, indices } = surface;
  const marked = suspects(surface, features);
  const defects = new Float64Array(marked.length).fill(360);
  const normal = new Float64Array(3);
  const corners = new List(new Int32Array(0));
  for (let h = 0; h < indices.length; h++) {
    const v = indices[h];
    if (!marked[v]) continue;
    const next = indices[nextEdge(h)];
    const previous = indices[previousEdge(h)];
    const angle = Math.atan2(crossAt(positions, v, next, previous, normal), dotAt(positions, v, next, previous));
    defects[v] -= features[h] ? NaN : DEGREES * angle;
    corners.push(h);
  }
  const around = new Float64Array(marked.length);
  const excess = new Float64Array(marked.length);
  const pointed = new List(new Int32Array(0));
  for (const h of corners.toArray()) {
    const v = indices[h];
    if (!(defects[v] > LEAST_DEFECT)) continue;
    const w = indices[nextEdge(h)];
    if (marked[v]) pointed.push(v);
    marked[v] = 0;
    if (Math.abs(defects[w]) > 0) around[v] += Math.abs(defects[w]);
    excess[v] = excess[v] + distance(positions, v, w) - LEAST_EDGE * details[faceOf(h)];
  }
  const tips = new List(new Int32Array(0));
  for (const v of pointed.toArray()) if (around[v] < NEIGHBOURS_SHARE * defects[v] && excess[v] > 0) tips.push(v);
  return tips.toArray();
}

/** The vertices off the `features` at which the surface comes to a point. `details` has the smallest detail at each face. */
export const findTips = (surface: Triangles, features: Uint8Array, details: Float32Array): Int32Array =>
  compiled({ listTips })(surface, features, details);
