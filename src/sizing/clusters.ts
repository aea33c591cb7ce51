import { List } from '../core/arrays.js';
import { CREASE } from '../mesh/features/features.js';
import { squaredDistance } from '../geometry/vectors.js';
import { nextEdge } from '../mesh/half-edges.js';
import type { Features, Surface } from '../mesh/surface.js';
import type { JoinedTriangles, Triangles } from '../mesh/triangles.js';
import { compiled } from '../wasm/compiled.js';

/** What is read of a surface to link its vertices. */
interface GluedTriangles extends JoinedTriangles {
  glued: Int32Array;
}

/** Pairs of vertices: the way back along each border edge, and between the copies of a vertex on a glued edge. */
function borderLinks({ positions, indices, twins, glued }: GluedTriangles): Int32Array {
  const links = new List(new Int32Array(0));
  for (let h = twins.indexOf(-1); h >= 0; h = twins.indexOf(-1, h + 1)) {
    links.push(indices[nextEdge(h)]);
    links.push(indices[h]);
    for (let ends = 0; glued[h] >= 0 && ends < 4; ends++) {
      const here = indices[ends & 2 ? nextEdge(h) : h];
      const there = indices[ends & 1 ? nextEdge(glued[h]) : glued[h]];
      if (squaredDistance(positions, here, there) !== 0) continue;
      links.push(here);
      links.push(there);
    }
  }
  return links.toArray();
}

/** The neighbours of vertex v are `neighbours[starts[v]]` up to `neighbours[starts[v + 1]]`. */
export class VertexGraph {
  readonly starts: Int32Array;
  readonly neighbours: Int32Array;

  constructor(surface: GluedTriangles) {
    const { positions, indices } = surface;
    const links = borderLinks(surface);
    const starts = new Int32Array(positions.length / 3 + 1);
    for (let h = 0; h < indices.length; h++) starts[indices[h]]++;
    for (let i = 0; i < links.length; i += 2) starts[links[i]]++;
    for (let v = 1; v < starts.length; v++) starts[v] += starts[v - 1];
    const neighbours = new Int32Array(starts[starts.length - 1]);
    for (let h = 0; h < indices.length; h++) neighbours[--starts[indices[h]]] = indices[nextEdge(h)];
    for (let i = 0; i < links.length; i += 2) neighbours[--starts[links[i]]] = links[i + 1];
    this.starts = starts;
    this.neighbours = neighbours;
  }
}

/** The neighbours of each vertex of a surface. */
export const vertexGraph = (surface: Surface): VertexGraph => new (compiled({ VertexGraph }))(surface);

function creaseVertices({ positions, indices }: Triangles, features: Features | undefined): Uint8Array {
  const marked = new Uint8Array(positions.length / 3);
  if (!features) return marked;
  for (let h = 0; h < indices.length; h++) if (features.edges[h] & CREASE) marked[indices[h]] = 1;
  return marked;
}

function coarseFaces(indices: Uint32Array, labels: Int32Array): Uint32Array {
  const coarse = new List(new Uint32Array(0));
  for (let h = 0; h < indices.length; h += 3) {
    const a = labels[indices[h]];
    const b = labels[indices[h + 1]];
    const c = labels[indices[h + 2]];
    if (a !== b && b !== c && c !== a) for (let k = 0; k < 3; k++) coarse.push(labels[indices[h + k]]);
  }
  return coarse.toArray();
}

/** Patches of vertices, each grown over the surface from a seed, so that none spans a thin wall. */
export class Clusters {
  readonly graph: VertexGraph;
  /** 1 for each vertex on one of the surface's creases. */
  readonly onCrease: Uint8Array;
  /** The vertex that stands for each cluster. */
  readonly seeds: Int32Array;
  /** The cluster of each vertex. */
  readonly labels: Int32Array;
  /** Triangles of clusters: a coarse copy of the surface, not always a manifold. */
  readonly indices: Uint32Array;

  constructor(
    surface: GluedTriangles,
    features: Features | undefined,
    readonly spacing: number,
  ) {
    const { positions, indices } = surface;
    const graph = new VertexGraph(surface);
    const onCrease = creaseVertices({ positions, indices }, features);
    const { starts, neighbours } = graph;
    const labels = new Int32Array(onCrease.length).fill(-1);
    const gaps = new Float64Array(onCrease.length).fill(spacing * spacing);
    const seeds = new List(new Int32Array(0));
    const queue = new Int32Array(onCrease.length);
    for (let seed = 0; seed < onCrease.length; seed++) {
      if (labels[seed] >= 0) continue;
      labels[seed] = seeds.length;
      gaps[seed] = 0;
      queue[0] = seed;
      for (let i = 0, size = 1; i < size; i++) {
        for (let link = starts[queue[i]]; link < starts[queue[i] + 1]; link++) {
          const v = neighbours[link];
          const gap = squaredDistance(positions, seed, v);
          if (gap >= gaps[v] || onCrease[v] !== onCrease[seed]) continue;
          gaps[v] = gap;
          labels[v] = seeds.length;
          queue[size++] = v;
        }
      }
      seeds.push(seed);
    }
    this.graph = graph;
    this.onCrease = onCrease;
    this.seeds = seeds.toArray();
    this.labels = labels;
    this.indices = coarseFaces(indices, labels);
  }
}

/** Groups vertices around seeds about `spacing` apart, each with its nearest. Those on creases keep to themselves. */
export const clusterVertices = (surface: Surface, spacing: number): Clusters =>
  new (compiled({ Clusters }))(surface, surface.features, spacing);
