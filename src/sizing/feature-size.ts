// Local feature size: the distance to the medial axis (Amenta and Bern 1999). The axis is sampled by the centres of the
// largest empty balls on both sides of evenly spread probes.
import { List } from '../core/arrays.js';
import { CREASE } from '../mesh/features.js';
import { distance, dotRows, normalizeRows } from '../mesh/geometry.js';
import { faceOf, nextEdge } from '../mesh/half-edges.js';
import type { Surface } from '../mesh/surface.js';
import { gather } from '../mesh/weld.js';
import { FaceTree } from '../spatial/face-tree.js';
import { mortonOrder } from '../spatial/morton.js';
import { clusterVertices, vertexGraph, verticesOn, type Clusters, type VertexGraph } from './clusters.js';
import { ShrinkingBall } from './shrinking-ball.js';

/** The feature size, in diagonals, where no medial axis is nearer: on a plane, say. */
const LARGEST = 1;
/** Bumps higher than this, in diagonals, are shape and never noise. */
const LOUDEST_NOISE = 1e-2;
const NOISE_PROBES = 1000;
/** A ball with a crease within this many radii of its centre may be wedged in it. */
const WEDGE_REACH = 3;

interface Probes {
  vertices: Int32Array;
  positions: Float64Array;
  normals: Float64Array;
  parts: Int32Array;
}

function vertexNormals({ positions, indices, normals, areas }: Surface): Float64Array {
  const sums = new Float64Array(positions.length);
  for (let h = 0; h < indices.length; h++)
    for (let k = 0, f = faceOf(h); k < 3; k++) sums[3 * indices[h] + k] += areas[f] * normals[3 * f + k];
  return normalizeRows(sums);
}

/** The seeds that are off the creases, in Morton order, with normals averaged over their neighbours. */
function placeProbes(
  surface: Surface,
  { starts, neighbours }: VertexGraph,
  seeds: Int32Array,
  onCrease: Uint8Array,
): Probes {
  const smooth = seeds.filter((v) => !onCrease[v]);
  const vertices = mortonOrder(gather(surface.positions, 3, smooth)).map((i) => smooth[i]);
  const partOf = new Int32Array(onCrease.length);
  for (let h = 0; h < surface.indices.length; h++) partOf[surface.indices[h]] = surface.parts[faceOf(h)];
  const rough = vertexNormals(surface);
  const normals = gather(rough, 3, vertices);
  vertices.forEach((v, i) => {
    for (let link = starts[v]; link < starts[v + 1]; link++) {
      const other = neighbours[link];
      if (!onCrease[other] && partOf[other] === partOf[v])
        for (let k = 0; k < 3; k++) normals[3 * i + k] += rough[3 * other + k];
    }
  });
  const positions = gather(surface.positions, 3, vertices);
  return { vertices, positions, normals: normalizeRows(normals), parts: vertices.map((v) => partOf[v]) };
}

/** How high the surface's bumps are. Curvature lifts a vertex and its neighbours alike over theirs; noise does not. */
function measureNoise({ positions }: Surface, { starts, neighbours }: VertexGraph, probes: Probes): number {
  const meanAround = (v: number, value: (other: number) => number): number => {
    let sum = 0;
    for (let link = starts[v]; link < starts[v + 1]; link++) sum += value(neighbours[link]);
    return sum / (starts[v + 1] - starts[v]);
  };
  const stride = Math.ceil(probes.vertices.length / NOISE_PROBES);
  const bumps = new Float64Array(Math.floor(probes.vertices.length / stride) || 0).map((_, i) => {
    const level = (v: number): number => dotRows(positions, v, i * stride, probes.normals);
    const height = (v: number): number => level(v) - meanAround(v, level);
    const probe = probes.vertices[i * stride];
    return Math.min(Math.abs(height(probe)), Math.abs(height(probe) - meanAround(probe, height)));
  });
  return Math.min(7 * (bumps.sort()[bumps.length >> 1] ?? 0), LOUDEST_NOISE);
}

/** The creases, as faces without area. */
function creaseTree({ positions, indices, twins }: Surface, edges: Uint8Array): FaceTree {
  const segments = new List(new Uint32Array(0));
  for (let h = 0; h < edges.length; h++)
    if (edges[h] & CREASE && twins[h] > h) for (const corner of [h, h, nextEdge(h)]) segments.push(indices[corner]);
  return new FaceTree({ positions, indices: segments.toArray() });
}

/**
 * True for a ball on the branch of the medial axis that runs into a crease: one is near, and the ball's far pole is
 * in the open, where a ball between two walls would touch the second.
 */
function isWedged({ start, ball }: ShrinkingBall, walls: FaceTree, creases: FaceTree): boolean {
  if (creases.nearest(ball[0], ball[1], ball[2], -1, (WEDGE_REACH * ball[3]) ** 2) < 0) return false;
  return (
    walls.nearest(2 * ball[0] - start[0], 2 * ball[1] - start[1], 2 * ball[2] - start[2], -1, (0.2 * ball[3]) ** 2) < 0
  );
}

/** Points of the medial axis. A part whose balls on one side are all wedged, like a pyramid, gives its largest. */
function sampleMedialAxis(probes: Probes, walls: FaceTree, creases: FaceTree, noise: number): Float64Array {
  const shrinking = new ShrinkingBall(walls, noise);
  const { start, ball } = shrinking;
  const centres = new List(new Float64Array(0));
  for (const side of [1, -1]) {
    const fallbacks = new Map<number, Float64Array | null>();
    for (let i = 0; i < probes.vertices.length; i++) {
      for (let k = 0; k < 3; k++) {
        start[k] = probes.positions[3 * i + k];
        start[3 + k] = side * probes.normals[3 * i + k];
      }
      if (!shrinking.find()) continue;
      const fallback = fallbacks.get(probes.parts[i]);
      if (isWedged(shrinking, walls, creases)) {
        if (fallback !== null && ball[3] > (fallback?.[3] ?? 0)) fallbacks.set(probes.parts[i], ball.slice());
        continue;
      }
      fallbacks.set(probes.parts[i], null);
      for (let k = 0; k < 3; k++) centres.push(ball[k]);
    }
    for (const fallback of fallbacks.values()) if (fallback) for (let k = 0; k < 3; k++) centres.push(fallback[k]);
  }
  return centres.toArray();
}

/** Each vertex's distance to the one of the `centres` that is nearest to its cluster's seed, and at most the seed's. */
function distancesTo(centres: Float64Array, positions: Float64Array, { seeds, labels }: Clusters): Float64Array {
  const sizes = new Float64Array(labels.length).fill(LARGEST);
  if (centres.length === 0) return sizes;
  const tree = new FaceTree({ positions: centres, indices: new Uint32Array(centres.length).map((_, h) => faceOf(h)) });
  let hint = -1;
  const nearest = seeds.map(
    (v) => (hint = tree.nearest(positions[3 * v], positions[3 * v + 1], positions[3 * v + 2], hint)),
  );
  const gap = (v: number, centre: number): number => distance(positions, v, centre, centres);
  return sizes.map((_, v) => Math.min(gap(v, nearest[labels[v]]), gap(seeds[labels[v]], nearest[labels[v]]), LARGEST));
}

/** A wall thinner than the probes' spacing has no centres near its rim. Sizes below `unresolved` take their neighbours' least. */
function mendThinRims(sizes: Float64Array, { starts, neighbours }: VertexGraph, unresolved: number): Float64Array {
  return sizes.map((size, v) => {
    let least = size;
    for (let link = starts[v]; size < unresolved && link < starts[v + 1]; link++)
      least = Math.min(least, sizes[neighbours[link]]);
    return least;
  });
}

/**
 * The local feature size at each vertex of `fine`, in working units. `fine` is `surface`, subdivided until its vertices
 * can serve as probes about `spacing` apart, and `edges` are its features.
 */
export function measureFeatureSize(surface: Surface, fine: Surface, edges: Uint8Array, spacing: number): Float64Array {
  const graph = vertexGraph(fine);
  const onCrease = verticesOn(fine, edges, CREASE);
  const clusters = clusterVertices(fine, spacing, onCrease, graph);
  const probes = placeProbes(fine, graph, clusters.seeds, onCrease);
  const coarse = { positions: gather(fine.positions, 3, clusters.seeds), indices: clusters.indices };
  const walls = new FaceTree(surface.indices.length > 2 * coarse.indices.length ? coarse : surface);
  const centres = sampleMedialAxis(probes, walls, creaseTree(fine, edges), measureNoise(fine, graph, probes));
  return mendThinRims(distancesTo(centres, fine.positions, clusters), graph, 4 * spacing);
}
