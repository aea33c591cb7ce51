// Finds the edges of a new mesh that run along those that the file marked.
import { squaredToSegment } from '../../geometry/closest-point.js';
import { distance } from '../../geometry/vectors.js';
import { closesRing, edgeRings } from '../edge-rings.js';
import { nextEdge } from '../half-edges.js';
import type { Creases, Mesh } from '../mesh.js';
import { firstAtSamePlace } from '../weld.js';

/** How far from the marked curve an edge's ends may be, in units of its length. */
const END_GAP = 0.05;
/** The same for its middle. A side of a square in a circle has 0.207; an edge across a corner of 120 degrees 0.25. */
const MIDDLE_GAP = 0.22;

/** The `picked` edges of `creases`, with new ends. */
export function pickCreases({ curves, curveOf }: Creases, picked: number[], ends: number[]): Creases {
  const edges = Uint32Array.from(ends);
  return curveOf ? { edges, curves, curveOf: Int32Array.from(picked, (edge) => curveOf[edge]) } : { edges };
}

/** The marked edges of a mesh, as a network. */
class Network {
  private readonly places: Int32Array;
  private readonly edgesAt = new Map<number, number[]>();

  constructor(
    private readonly source: Mesh,
    private readonly edges: Uint32Array,
  ) {
    this.places = firstAtSamePlace(source.positions);
    edges.forEach((v, end) => this.edgesAt.set(this.places[v], [...this.around(v), end >> 1]));
  }

  private around(vertex: number): number[] {
    return this.edgesAt.get(this.places[vertex]) ?? [];
  }

  /** The marked edges at the corners of a face of the source. */
  near(face: number): number[] {
    return [0, 1, 2].flatMap((k) => this.around(this.source.indices[3 * face + k]));
  }

  gap(edge: number, point: Float64Array): number {
    const { positions: p } = this.source;
    const [a, b] = [3 * this.edges[2 * edge], 3 * this.edges[2 * edge + 1]];
    const [x, y, z] = [point[0] - p[a], point[1] - p[a + 1], point[2] - p[a + 2]];
    return Math.sqrt(squaredToSegment(x, y, z, p[b] - p[a], p[b + 1] - p[a + 1], p[b + 2] - p[a + 2]));
  }

  /** The edges that can be reached from `start` without going further than `radius` from `centre`. */
  reach(start: number[], centre: Float64Array, radius: number): Set<number> {
    const reached = new Set(start);
    for (const edge of reached)
      for (const v of this.edges.subarray(2 * edge, 2 * edge + 2))
        if (distance(this.source.positions, v, 0, centre) <= radius)
          for (const next of this.around(v)) reached.add(next);
    return reached;
  }
}

/** The edges of `mesh` that follow the source's `creases`. `faces` gives the source face that holds each vertex. */
export function creasesAlong(
  source: Mesh,
  creases: Creases,
  { positions, indices }: Mesh,
  faces: Uint32Array,
): Creases {
  const network = new Network(source, creases.edges);
  const nearby = Array.from(faces, (face) => network.near(face));
  const rings = edgeRings(indices, faces.length);
  const picked: number[] = [];
  const ends: number[] = [];
  for (let h = 0; h < indices.length; h++) {
    const a = indices[h];
    const b = indices[nextEdge(h)];
    if (!closesRing(rings, h) || nearby[a].length === 0 || nearby[b].length === 0) continue;
    const length = distance(positions, a, b);
    const [from, to] = [a, b].map((v) =>
      nearby[v].filter((edge) => network.gap(edge, positions.subarray(3 * v, 3 * v + 3)) <= END_GAP * length),
    );
    const middle = Float64Array.from([0, 1, 2], (k) => (positions[3 * a + k] + positions[3 * b + k]) / 2);
    const reached = network.reach(from, middle, length);
    if (!to.some((edge) => reached.has(edge))) continue;
    const nearest = [...reached].reduce((p, q) => (network.gap(q, middle) < network.gap(p, middle) ? q : p));
    if (network.gap(nearest, middle) > MIDDLE_GAP * length) continue;
    picked.push(nearest);
    ends.push(a, b);
  }
  return pickCreases(creases, picked, ends);
}
