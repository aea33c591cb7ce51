// The triangles between cells, and the cells at which they fail to be a surface like the domain.
import { List } from '../../core/arrays.js';
import { DisjointSets } from '../../core/disjoint-sets.js';
import { SurfaceDomain } from '../../domain/surface-domain.js';
import { nextEdge, previousEdge } from '../../mesh/half-edges.js';
import type { Surface } from '../../mesh/surface.js';
import { measureTopology, type Topology } from '../../mesh/topology.js';
import { firstAtSamePlace } from '../../mesh/weld.js';
import { edgeTag } from '../cell.js';
import { dualTriangles } from '../cut-pieces.js';
import { firstCorners } from './cell-mesh.js';
import { forEachCorner, type Tessellation } from './tessellation.js';

/** The triangles that are dual to the cells, and where they fail to be the surface. */
export interface Dual {
  /** Three points for each triangle. */
  indices: Uint32Array;
  topology: Topology;
  /** The points at whose cells the dual is no manifold, or loses the topology. */
  faultyCells: Uint32Array;
  /** A sentence on what is wrong, if anything is. */
  fault?: string;
}

/** What the triangles round a point form. */
const NO_FAN = 0;
const OPEN_FAN = 1;
const CLOSED_FAN = 2;
const TANGLE = 3;

/** A message names this many cells. */
const MOST_NAMED = 10;

/** The kind of fan round each point. Winding is ignored, so that a surface may have one side. */
function fansOf(indices: Uint32Array, count: number): Uint8Array {
  const firsts = new Int32Array(count).fill(-1);
  const nexts = new Int32Array(indices.length);
  for (let h = 0; h < indices.length; h++) {
    nexts[h] = firsts[indices[h]];
    firsts[indices[h]] = h;
  }
  // For the point in hand: how many triangles each neighbour is in, and the other end of the chain that it ends.
  const uses = new Int32Array(count);
  const ends = new Int32Array(count);
  return new Uint8Array(count).map((_, i) => {
    let [triangles, chains, cycles, tangled] = [0, 0, 0, false];
    for (let h = firsts[i]; h >= 0; h = nexts[h]) uses[indices[nextEdge(h)]] = uses[indices[previousEdge(h)]] = 0;
    for (let h = firsts[i]; h >= 0; h = nexts[h], triangles++) {
      const [a, b] = [indices[nextEdge(h)], indices[previousEdge(h)]];
      tangled ||= uses[a] > 1 || uses[b] > 1 || a === b || a === i || b === i;
      const [first, last] = [uses[a] ? ends[a] : a, uses[b] ? ends[b] : b];
      if (first === b) cycles++;
      else chains += 1 - uses[a] - uses[b];
      ends[first] = last;
      ends[last] = first;
      uses[a]++;
      uses[b]++;
    }
    if (triangles === 0) return NO_FAN;
    return tangled || chains > 1 || (cycles > 0 && triangles < 3) ? TANGLE : cycles > 0 ? CLOSED_FAN : OPEN_FAN;
  });
}

/** Sets `faulty` for each cell that is not one disc: it has a hole or a handle, or lies in several patches. */
function markNonDiscs(tessellation: Tessellation, { twins }: Surface, faulty: Uint8Array): void {
  const { pieces } = tessellation;
  const { points, neighbours } = pieces;
  const vertices = firstCorners(tessellation);
  const keys = new Float64Array(3 * vertices.length);
  forEachCorner(pieces, (piece, _, c) => keys.set([points[piece], vertices[c]], 3 * c));
  const own = firstAtSamePlace(keys);
  const patches = new DisjointSets(own.length);
  const patchCounts = new Int32Array(faulty.length);
  const eulers = new Float64Array(faulty.length);
  forEachCorner(pieces, (piece, before, c, after) => {
    const i = points[piece];
    const inner = neighbours[c] < 0 && twins[edgeTag(neighbours[c])] >= 0;
    eulers[i] += Number(own[c] === c) - (inner ? 0.5 : 1) + Number(before > c);
    patchCounts[i] += Number(own[c] === c) - Number(patches.join(own[c], own[after]));
  });
  for (const i of points) if (patchCounts[i] !== 1 || eulers[i] !== 1) faulty[i] = 1;
}

const isManifold = (topology: Topology): boolean => topology.nonManifoldEdges + topology.extraVertexFans === 0;

const describe = ({
  components,
  boundaryLoops,
  euler,
}: Pick<Topology, 'components' | 'boundaryLoops' | 'euler'>): string =>
  `parts ${components}, borders ${boundaryLoops}, Euler characteristic ${euler}`;

function nameCells(cells: Uint32Array): string {
  const rest = cells.length > MOST_NAMED ? ` and ${cells.length - MOST_NAMED} more` : '';
  return cells.length === 0
    ? ''
    : `, at ${cells.length === 1 ? 'cell' : 'cells'} ${cells.slice(0, MOST_NAMED).join(', ')}${rest}`;
}

/** Checks triangles that are meant to be a surface, or a periodic rectangle, which is a torus. */
export function checkDual(tessellation: Tessellation, indices: Uint32Array): Dual {
  const { sites, pieces } = tessellation;
  const surface = sites.domain instanceof SurfaceDomain ? sites.domain.surface : undefined;
  const topology = measureTopology({ positions: sites.toPlaces().positions, indices }, { weld: false });
  const input = surface && measureTopology(surface, { weld: surface.glued.some((h) => h >= 0) });
  const wanted = describe(input ?? { components: 1, boundaryLoops: 0, euler: 0 });
  const fans = fansOf(indices, sites.count);
  const faulty = fans.map((fan) => Number(fan === TANGLE));
  const manifold = !faulty.includes(1);
  if (manifold && describe(topology) === wanted) return { indices, topology, faultyCells: new Uint32Array(0) };
  for (const i of pieces.points) if (fans[i] === NO_FAN) faulty[i] = 1;
  if (surface && !surface.glued.some((h) => h >= 0)) markNonDiscs(tessellation, surface, faulty);
  const cells = new List(new Uint32Array(0));
  faulty.forEach((isFaulty, i) => isFaulty && cells.push(i));
  const faultyCells = cells.toArray();
  const what = manifold ? `misses the topology (${describe(topology)}, not ${wanted})` : 'is no manifold';
  const advice = !input
    ? 'try more points'
    : isManifold(input)
      ? 'try more points there, as sizing by lfs gives, or remesh'
      : 'the surface itself is none; try remesh';
  return { indices, topology, faultyCells, fault: `the dual ${what}${nameCells(faultyCells)}; ${advice}` };
}

/** The restricted Delaunay triangulation of a surface's tessellation, checked. */
export const surfaceDual = (tessellation: Tessellation): Dual =>
  checkDual(tessellation, dualTriangles(tessellation.pieces));
