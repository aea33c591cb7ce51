// Local feature size: the distance to the medial axis (Amenta and Bern 1999). The axis is sampled by the centres of the
// largest empty balls on both sides of evenly spread probes.
import { List } from '../core/arrays.js';
import { CREASE } from '../mesh/features/features.js';
import { distance } from '../geometry/vectors.js';
import { faceOf, nextEdge } from '../mesh/half-edges.js';
import type { Surface } from '../mesh/surface.js';
import { gather } from '../mesh/weld.js';
import { Bvh } from '../spatial/bvh.js';
import { vertexGraph, type Clusters, type VertexGraph } from './clusters.js';
import { measureNoise, placeProbes, vertexNormals, type Probes } from './probes.js';
import { ShrinkingBall } from './shrinking-ball.js';

/** The feature size, in diagonals, where no medial axis is nearer: on a plane, say. */
const LARGEST = 1;
/** A ball with a crease within this many radii of its centre may be wedged in it. */
const WEDGE_REACH = 3;

/** The creases, as faces without area. */
function creaseTree({ positions, indices, twins, features }: Surface): Bvh {
  const segments = new List(new Uint32Array(0));
  for (let h = 0; features && h < twins.length; h++)
    if (features.edges[h] & CREASE && twins[h] > h)
      for (const corner of [h, h, nextEdge(h)]) segments.push(indices[corner]);
  return new Bvh({ positions, indices: segments.toArray() });
}

/**
 * True for a ball on the branch of the medial axis that runs into a crease: one is near, and the ball's far pole is
 * in the open, where a ball between two walls would touch the second.
 */
function isWedged({ start, ball }: ShrinkingBall, walls: Bvh, creases: Bvh): boolean {
  if (creases.nearest(ball[0], ball[1], ball[2], -1, (WEDGE_REACH * ball[3]) ** 2) < 0) return false;
  return (
    walls.nearest(2 * ball[0] - start[0], 2 * ball[1] - start[1], 2 * ball[2] - start[2], -1, (0.2 * ball[3]) ** 2) < 0
  );
}

/** Points of the medial axis. A part whose balls on one side are all wedged, like a pyramid, gives its largest. */
function sampleMedialAxis(probes: Probes, walls: Bvh, creases: Bvh, noise: number): Float64Array {
  const shrinking = new ShrinkingBall(walls, noise);
  const { start, ball } = shrinking;
  const centres = new List(new Float64Array(0));
  for (const side of [1, -1]) {
    const fallbacks = new Map<number, Float64Array | null>();
    for (let i = 0; i < probes.parts.length; i++) {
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
  const tree = new Bvh({ positions: centres, indices: new Uint32Array(centres.length).map((_, h) => faceOf(h)) });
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
 * The local feature size at each vertex of `fine`, in working units. `fine` is `surface`, subdivided until the seeds of
 * its `clusters` are evenly spread.
 */
export function measureFeatureSize(surface: Surface, fine: Surface, clusters: Clusters): Float64Array {
  const { graph, onCrease, spacing } = clusters;
  const normals = vertexNormals(fine);
  const noise = measureNoise(
    surface,
    fine.indices === surface.indices ? graph : vertexGraph(surface),
    normals,
    onCrease,
  );
  // Smoothing spreads as the root of the passes, and should reach a few times the height of the noise.
  const passes = Math.min(1 + Math.floor(((3 * noise) / spacing) ** 2), 12);
  const probes = placeProbes(fine, clusters, normals, passes);
  const coarse = { positions: gather(fine.positions, 3, clusters.seeds), indices: clusters.indices };
  const walls = new Bvh(surface.indices.length > 2 * coarse.indices.length ? coarse : surface);
  const centres = sampleMedialAxis(probes, walls, creaseTree(fine), noise);
  return mendThinRims(distancesTo(centres, fine.positions, clusters), graph, 4 * spacing);
}
