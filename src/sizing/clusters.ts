import { List } from '../core/arrays.js';
import { CREASE } from '../mesh/features/features.js';
import { squaredDistance } from '../geometry/vectors.js';
import { nextEdge } from '../mesh/half-edges.js';
import type { Surface } from '../mesh/surface.js';

/** The neighbours of vertex v are `neighbours[starts[v]]` up to `neighbours[starts[v + 1]]`. */
export interface VertexGraph {
  starts: Int32Array;
  neighbours: Int32Array;
}

/** Patches of vertices, each grown over the surface from a seed, so that none spans a thin wall. */
export interface Clusters {
  spacing: number;
  graph: VertexGraph;
  /** 1 for each vertex on one of the surface's creases. */
  onCrease: Uint8Array;
  /** The vertex that stands for each cluster. */
  seeds: Int32Array;
  /** The cluster of each vertex. */
  labels: Int32Array;
  /** Triangles of clusters: a coarse copy of the surface, not always a manifold. */
  indices: Uint32Array;
}

/** Pairs of vertices: the way back along each border edge, and between the copies of a vertex on a glued edge. */
function borderLinks({ positions, indices, twins, glued }: Surface): number[] {
  const links: number[] = [];
  for (let h = 0; h < indices.length; h++) {
    if (twins[h] < 0) links.push(indices[nextEdge(h)], indices[h]);
    if (glued[h] < 0) continue;
    for (const here of [indices[h], indices[nextEdge(h)]])
      for (const there of [indices[glued[h]], indices[nextEdge(glued[h])]])
        if (squaredDistance(positions, here, there) === 0) links.push(here, there);
  }
  return links;
}

/** The neighbours of each vertex of a surface. */
export function vertexGraph(surface: Surface): VertexGraph {
  const { positions, indices } = surface;
  const links = borderLinks(surface);
  const starts = new Int32Array(positions.length / 3 + 1);
  for (let h = 0; h < indices.length; h++) starts[indices[h]]++;
  for (let i = 0; i < links.length; i += 2) starts[links[i]]++;
  for (let v = 1; v < starts.length; v++) starts[v] += starts[v - 1];
  const neighbours = new Int32Array(starts[starts.length - 1]);
  for (let h = 0; h < indices.length; h++) neighbours[--starts[indices[h]]] = indices[nextEdge(h)];
  for (let i = 0; i < links.length; i += 2) neighbours[--starts[links[i]]] = links[i + 1];
  return { starts, neighbours };
}

function creaseVertices({ positions, indices, features }: Surface): Uint8Array {
  const marked = new Uint8Array(positions.length / 3);
  for (let h = 0; features && h < indices.length; h++) if (features.edges[h] & CREASE) marked[indices[h]] = 1;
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

/** Groups vertices around seeds about `spacing` apart, each with its nearest. Those on creases keep to themselves. */
export function clusterVertices(surface: Surface, spacing: number): Clusters {
  const { positions } = surface;
  const graph = vertexGraph(surface);
  const onCrease = creaseVertices(surface);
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
  return { spacing, graph, onCrease, seeds: seeds.toArray(), labels, indices: coarseFaces(surface.indices, labels) };
}
