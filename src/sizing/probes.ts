// Evenly spread points with normals that can be trusted, on a surface that may be noisy.
import { sequence } from '../core/arrays.js';
import { dotRows, normalizeRows } from '../geometry/vectors.js';
import { faceOf } from '../mesh/half-edges.js';
import type { Surface } from '../mesh/surface.js';
import { gather } from '../mesh/weld.js';
import { mortonOrder } from '../spatial/morton.js';
import type { Clusters, VertexGraph } from './clusters.js';

/** Bumps higher than this, in diagonals, are shape and never noise. */
const LOUDEST_NOISE = 1e-2;
/** The highest bumps, over the median one. */
const NOISE_PEAK = 7;
const NOISE_SAMPLES = 1000;

/** Places spread over a surface, each with its normal and its part. */
export interface Probes {
  positions: Float64Array;
  normals: Float64Array;
  parts: Int32Array;
}

/** The normal at each vertex, with its faces weighted by area. */
export function vertexNormals({ positions, indices, normals, areas }: Surface): Float64Array {
  const sums = new Float64Array(positions.length);
  for (let h = 0; h < indices.length; h++)
    for (let k = 0, f = faceOf(h); k < 3; k++) sums[3 * indices[h] + k] += areas[f] * normals[3 * f + k];
  return normalizeRows(sums);
}

/**
 * How high the bumps are, off the creases of a surface that has not been subdivided. Curvature lifts a vertex and its
 * neighbours alike over theirs; noise does not.
 */
export function measureNoise(
  { positions }: Surface,
  { starts, neighbours }: VertexGraph,
  normals: Float64Array,
  onCrease: Uint8Array,
): number {
  const meanAround = (v: number, value: (other: number) => number): number => {
    let sum = 0;
    for (let link = starts[v]; link < starts[v + 1]; link++) sum += value(neighbours[link]);
    return sum / (starts[v + 1] - starts[v]);
  };
  const count = positions.length / 3;
  const stride = Math.ceil(count / NOISE_SAMPLES);
  const samples = sequence(Math.floor(count / stride)).map((i) => i * stride);
  const bumps = Float64Array.from(
    samples.filter((v) => !onCrease[v]),
    (sample) => {
      const level = (v: number): number => dotRows(positions, v, sample, normals);
      const height = (v: number): number => level(v) - meanAround(v, level);
      return Math.min(Math.abs(height(sample)), Math.abs(height(sample) - meanAround(sample, height)));
    },
  );
  return Math.min(NOISE_PEAK * (bumps.sort()[bumps.length >> 1] ?? 0), LOUDEST_NOISE);
}

/** The normals after `passes` of averaging with neighbours, never with those on a crease or across a cut. */
function smoothNormals(
  normals: Float64Array,
  { starts, neighbours }: VertexGraph,
  sheets: Int32Array,
  passes: number,
): Float64Array {
  if (passes === 0) return normals;
  const sums = normals.slice();
  for (let v = 0; v < sheets.length; v++)
    for (let link = starts[v]; link < starts[v + 1]; link++) {
      const other = neighbours[link];
      if (sheets[other] === sheets[v]) for (let k = 0; k < 3; k++) sums[3 * v + k] += normals[3 * other + k];
    }
  return smoothNormals(normalizeRows(sums), { starts, neighbours }, sheets, passes - 1);
}

/** The seeds that are off the creases, in Morton order, with their `normals` smoothed `passes` times. */
export function placeProbes(
  { positions, indices, parts }: Surface,
  { graph, seeds, onCrease }: Clusters,
  normals: Float64Array,
  passes: number,
): Probes {
  const sheets = new Int32Array(onCrease.length);
  for (let h = 0; h < indices.length; h++) sheets[indices[h]] = onCrease[indices[h]] ? -1 : parts[faceOf(h)];
  const kept = seeds.filter((v) => !onCrease[v]);
  const vertices = mortonOrder(gather(positions, 3, kept)).map((i) => kept[i]);
  return {
    positions: gather(positions, 3, vertices),
    normals: gather(smoothNormals(normals, graph, sheets, passes), 3, vertices),
    parts: vertices.map((v) => sheets[v]),
  };
}
