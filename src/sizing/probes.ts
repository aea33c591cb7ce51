// Evenly spread points with normals that can be trusted, on a surface that may be noisy.
import { List } from '../core/arrays.js';
import { boxAround } from '../geometry/boxes.js';
import { dotRows, normalizeRows } from '../geometry/vectors.js';
import { faceOf } from '../mesh/half-edges.js';
import type { Facets } from '../mesh/surface.js';
import { gather, pick } from '../mesh/weld.js';
import { sortByMorton } from '../spatial/morton.js';
import type { Clusters, VertexGraph } from './clusters.js';
import type { int } from '../core/int.js';

/** Bumps higher than this, in diagonals, are shape and never noise. */
const LOUDEST_NOISE = 1e-2;
/** The highest bumps, over the median one. */
const NOISE_PEAK = 7;
const NOISE_SAMPLES = 1000;

/** Places spread over a surface, each with its normal and its part. */
export interface SurfaceProbes {
  positions: Float64Array;
  normals: Float64Array;
  parts: Int32Array;
}

/** The normal at each vertex, with its faces weighted by area. */
export function vertexNormals({ positions, indices, normals, areas }: Facets): Float64Array {
  const sums = new Float64Array(positions.length);
  for (let h = 0; h < indices.length; h++)
    for (let k = 0, f = faceOf(h); k < 3; k++) sums[3 * indices[h] + k] += areas[f] * normals[3 * f + k];
  return normalizeRows(sums);
}

/** How far vertex `v` stands above its neighbours, along the normal at `sample`. */
function heightOf(positions: Float64Array, graph: VertexGraph, normals: Float64Array, v: int, sample: int): number {
  const { starts, neighbours } = graph;
  let sum = 0.0;
  for (let link = starts[v]; link < starts[v + 1]; link++) sum += dotRows(positions, neighbours[link], sample, normals);
  return dotRows(positions, v, sample, normals) - sum / (starts[v + 1] - starts[v]);
}

/**
 * The heights of some bumps, off the creases of a surface that has not been subdivided. Curvature lifts a vertex and
 * its neighbours alike over theirs; noise does not.
 */
export function sampleBumps(
  positions: Float64Array,
  graph: VertexGraph,
  normals: Float64Array,
  onCrease: Uint8Array,
): Float64Array {
  const { starts, neighbours } = graph;
  const count = starts.length - 1;
  const stride = Math.ceil(count / NOISE_SAMPLES) | 0;
  const bumps = new List(new Float64Array(0));
  for (let v = 0; v + stride <= count; v += stride) {
    if (onCrease[v]) continue;
    const height = heightOf(positions, graph, normals, v, v);
    let sum = 0.0;
    for (let link = starts[v]; link < starts[v + 1]; link++)
      sum += heightOf(positions, graph, normals, neighbours[link], v);
    bumps.push(Math.min(Math.abs(height), Math.abs(height - sum / (starts[v + 1] - starts[v]))));
  }
  return bumps.toArray();
}

/** How high the noise is on a surface with these `bumps`. */
export const noiseOf = (bumps: Float64Array): number =>
  Math.min(NOISE_PEAK * (bumps.toSorted()[bumps.length >> 1] ?? 0), LOUDEST_NOISE);

/** The normals averaged with their neighbours, never with those on a crease or across a cut. */
function averageNormals(
  normals: Float64Array,
  { starts, neighbours }: VertexGraph,
  sheets: Int32Array,
  sums: Float64Array,
): void {
  sums.set(normals);
  for (let v = 0; v < sheets.length; v++)
    for (let link = starts[v]; link < starts[v + 1]; link++) {
      const other = neighbours[link];
      if (sheets[other] === sheets[v]) for (let k = 0; k < 3; k++) sums[3 * v + k] += normals[3 * other + k];
    }
  normals.set(normalizeRows(sums));
}

/** The seeds that are off the creases, in Morton order. Smooths the `normals` in place, `passes` times. */
export function placeProbes(
  { positions, indices, parts }: Facets,
  { graph, seeds, onCrease }: Clusters,
  normals: Float64Array,
  passes: int,
): SurfaceProbes {
  const sheets = new Int32Array(onCrease.length);
  for (let h = 0; h < indices.length; h++) sheets[indices[h]] = onCrease[indices[h]] ? -1 : parts[faceOf(h)];
  const kept = new List(new Int32Array(seeds.length));
  for (const v of seeds) if (!onCrease[v]) kept.push(v);
  const vertices = kept.toArray();
  sortByMorton(vertices, positions, boxAround(positions));
  const sums = new Float64Array(normals.length);
  for (let pass = 0; pass < passes; pass++) averageNormals(normals, graph, sheets, sums);
  return {
    positions: gather(positions, 3, vertices),
    normals: gather(normals, 3, vertices),
    parts: pick(sheets, vertices, new Int32Array(vertices.length)),
  };
}
