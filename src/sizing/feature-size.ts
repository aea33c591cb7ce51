// Local feature size: the distance to the medial axis (Amenta and Bern 1999). The axis is sampled by the centres of the
// largest empty balls on both sides of evenly spread probes.
import { List } from '../core/arrays.js';
import { CREASE } from '../mesh/features/features.js';
import { distance } from '../geometry/vectors.js';
import { faceOf, nextEdge } from '../mesh/half-edges.js';
import type { Facets, Features, Surface } from '../mesh/surface.js';
import { gather } from '../mesh/weld.js';
import { Bvh, treeOf } from '../spatial/bvh.js';
import { vertexGraph, type Clusters, type VertexGraph } from './clusters.js';
import { noiseOf, placeProbes, sampleBumps, type SurfaceProbes, vertexNormals } from './probes.js';
import { ShrinkingBall } from './shrinking-ball.js';
import { compiled } from '../wasm/compiled.js';

/** The feature size, in diagonals, where no medial axis is nearer: on a plane, say. */
const LARGEST = 1.0;
/** A ball with a crease within this many radii of its centre may be wedged in it. */
const WEDGE_REACH = 3;

/** The creases, as faces without area. */
function creaseTree({ positions, indices, twins }: Facets, features: Features | undefined): Bvh {
  const segments = new List(new Uint32Array(0));
  for (let h = 0; features !== undefined && h < twins.length; h++)
    if ((features.edges[h] & CREASE) > 0 && twins[h] > h)
      for (let k = 0; k < 3; k++) segments.push(indices[k < 2 ? h : nextEdge(h)]);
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
function sampleMedialAxis(probes: SurfaceProbes, walls: Bvh, creases: Bvh, noise: number): Float64Array {
  const shrinking = new ShrinkingBall(walls, noise);
  const { start, ball } = shrinking;
  const { positions, normals, parts } = probes;
  const centres = new List(new Float64Array(0));
  let partCount = 0;
  for (const part of parts) partCount = Math.max(partCount, part + 1);
  for (let side = 1; side >= -1; side -= 2) {
    // The largest wedged ball of each part. Its radius is infinite if the part has one that is not wedged.
    const fallbacks = new Float64Array(4 * partCount);
    const met = new List(new Int32Array(0));
    for (let i = 0; i < parts.length; i++) {
      for (let k = 0; k < 3; k++) {
        start[k] = positions[3 * i + k];
        start[3 + k] = side * normals[3 * i + k];
      }
      if (!shrinking.find()) continue;
      const at = 4 * parts[i];
      if (fallbacks[at + 3] === 0) met.push(at);
      if (isWedged(shrinking, walls, creases)) {
        if (ball[3] > fallbacks[at + 3]) fallbacks.set(ball, at);
        continue;
      }
      fallbacks[at + 3] = Infinity;
      for (let k = 0; k < 3; k++) centres.push(ball[k]);
    }
    for (const at of met.toArray())
      for (let k = 0; k < 3 && fallbacks[at + 3] < Infinity; k++) centres.push(fallbacks[at + k]);
  }
  return centres.toArray();
}

/** Each vertex's distance to the one of the `centres` that is nearest to its cluster's seed, and at most the seed's. */
function distancesTo(centres: Float64Array, positions: Float64Array, { seeds, labels }: Clusters): Float64Array {
  const sizes = new Float64Array(labels.length).fill(LARGEST);
  if (centres.length === 0) return sizes;
  const indices = new Uint32Array(centres.length);
  for (let h = 0; h < indices.length; h++) indices[h] = faceOf(h);
  const tree = new Bvh({ positions: centres, indices });
  const nearest = new Int32Array(seeds.length);
  for (let i = 0, hint = -1; i < seeds.length; i++) {
    const at = 3 * seeds[i];
    hint = tree.nearest(positions[at], positions[at + 1], positions[at + 2], hint);
    nearest[i] = hint;
  }
  for (let v = 0; v < sizes.length; v++) {
    const centre = nearest[labels[v]];
    const own = distance(positions, v, centre, centres);
    sizes[v] = Math.min(own, distance(positions, seeds[labels[v]], centre, centres), LARGEST);
  }
  return sizes;
}

/** A wall thinner than the probes' spacing has no centres near its rim. Sizes below `unresolved` take their neighbours' least. */
function mendThinRims(sizes: Float64Array, { starts, neighbours }: VertexGraph, unresolved: number): Float64Array {
  const mended = sizes.slice();
  for (let v = 0; v < sizes.length; v++)
    for (let link = starts[v]; sizes[v] < unresolved && link < starts[v + 1]; link++)
      if (sizes[neighbours[link]] < mended[v]) mended[v] = sizes[neighbours[link]];
  return mended;
}

/** The steps of `measureFeatureSize`, before and after the noise is known. */
class AxisSurvey {
  private readonly normals: Float64Array;

  constructor(
    private readonly fine: Facets,
    private readonly clusters: Clusters,
  ) {
    this.normals = vertexNormals(fine);
  }

  bumps(positions: Float64Array, graph: VertexGraph): Float64Array {
    return sampleBumps(positions, graph, this.normals, this.clusters.onCrease);
  }

  sizes(features: Features | undefined, walls: Bvh, noise: number): Float64Array {
    const { fine, clusters } = this;
    // Smoothing spreads as the root of the passes, and should reach a few times the height of the noise.
    const passes = Math.min(Math.floor(((3 * noise) / clusters.spacing) ** 2) + 1, 12) | 0;
    const probes = placeProbes(fine, clusters, this.normals, passes);
    const centres = sampleMedialAxis(probes, walls, creaseTree(fine, features), noise);
    return mendThinRims(distancesTo(centres, fine.positions, clusters), clusters.graph, 4 * clusters.spacing);
  }
}

/**
 * The local feature size at each vertex of `fine`, in working units. `fine` is `surface`, subdivided until the seeds of
 * its `clusters` are evenly spread.
 */
export function measureFeatureSize(surface: Surface, fine: Surface, clusters: Clusters): Float64Array {
  const survey = new (compiled({ AxisSurvey }))(fine, clusters);
  const graph = fine.indices === surface.indices ? clusters.graph : vertexGraph(surface);
  const noise = noiseOf(survey.bumps(surface.positions, graph));
  const coarse = { positions: gather(fine.positions, 3, clusters.seeds), indices: clusters.indices };
  const walls = treeOf(surface.indices.length > 2 * coarse.indices.length ? coarse : surface);
  return survey.sizes(fine.features, walls, noise);
}
