import { DisjointSets } from '../core/disjoint-sets.js';
import type { int } from '../core/int.js';
import { compiled } from '../wasm/compiled.js';
import { closesRing, edgeRings, isPair } from './edge-rings.js';
import { nextEdge } from './half-edges.js';
import type { Mesh } from './mesh.js';
import { orientFaces } from './repair/winding.js';
import { countOnes, firstAtSamePlace, renumbered, usedVertices } from './weld.js';

/** The counts of a mesh's parts, holes, handles and faults. */
export interface Topology {
  /** Vertices that a face uses. */
  vertices: number;
  /** Triangles. */
  faces: number;
  /** Pieces that share no vertex. */
  components: number;
  /** Connected groups of border edges. */
  boundaryLoops: number;
  /** The Euler characteristic: vertices less edges plus faces. */
  euler: number;
  /** Edges with three or more faces. */
  nonManifoldEdges: number;
  /** Fans of faces around a vertex beyond its first, summed over the vertices. */
  extraVertexFans: number;
  /** Edges whose two faces are wound against each other. */
  misorientedEdges: number;
  /** Handles, summed over the components. Null unless the mesh is an orientable manifold. */
  genus: number | null;
}

function countFans(indices: Uint32Array, rings: Int32Array): int {
  const corners = new DisjointSets(indices.length);
  let fans = indices.length;
  for (let h = 0; h < indices.length; h++) {
    if (closesRing(rings, h)) continue;
    const other = rings[h];
    const parallel = indices[h] === indices[other];
    if (corners.join(h, parallel ? other : nextEdge(other))) fans--;
    if (corners.join(nextEdge(h), parallel ? nextEdge(other) : other)) fans--;
  }
  return fans;
}

/** All but the genus. `slots` is the number of vertices, used or not. */
function countTopology(indices: Uint32Array, slots: int, known?: Int32Array): Topology {
  const rings = known || edgeRings(indices, slots);
  const vertices = countOnes(usedVertices(indices, slots));
  const faces = indices.length / 3;
  const pieces = new DisjointSets(slots);
  const loops = new DisjointSets(slots);
  const onBorder = new Uint8Array(slots);
  let [components, borderJoins, edges, nonManifoldEdges, misorientedEdges] = [vertices, 0, 0, 0, 0];
  for (let h = 0; h < indices.length; h++) {
    if (!closesRing(rings, h)) continue;
    const a = indices[h];
    const b = indices[nextEdge(h)];
    edges++;
    if (pieces.join(a, b)) components--;
    if (rings[h] === h) {
      onBorder[a] = onBorder[b] = 1;
      if (loops.join(a, b)) borderJoins++;
    } else if (!isPair(rings, h)) nonManifoldEdges++;
    else if (indices[rings[h]] === a) misorientedEdges++;
  }
  return {
    vertices,
    faces,
    components,
    boundaryLoops: countOnes(onBorder) - borderJoins,
    euler: vertices - edges + faces,
    nonManifoldEdges,
    extraVertexFans: countFans(indices, rings) - vertices,
    misorientedEdges,
    genus: NaN,
  };
}

/** Counts a mesh's parts, holes, handles and faults, after merging vertices at equal positions unless `weld` is false. */
export function measureTopology(mesh: Mesh, { weld = true }: { weld?: boolean } = {}): Topology {
  const indices = weld ? renumbered(mesh.indices, firstAtSamePlace(mesh.positions)) : mesh.indices;
  return topologyOf(indices, mesh.positions.length / 3);
}

/** The same for faces as they are, among `slots` vertices. The caller may have their `rings`. */
export function topologyOf(indices: Uint32Array, slots: number, rings?: Int32Array): Topology {
  const counts = compiled({ countTopology })(indices, slots, rings);
  const { components, boundaryLoops, euler, nonManifoldEdges, extraVertexFans, misorientedEdges } = counts;
  const manifold = nonManifoldEdges === 0 && extraVertexFans === 0;
  const orientable = manifold && (misorientedEdges === 0 || orientFaces(indices, edgeRings(indices, slots)).orientable);
  return { ...counts, genus: orientable ? components - (euler + boundaryLoops) / 2 : null };
}
