// The surface is cut open along its junctions, and along one seam of a one-sided strip. Each sheet has its own copy of
// such a curve, and the copies are edited together.
import { sequence } from '../../core/arrays.js';
import { nextEdge } from '../../mesh/half-edges.js';
import type { Surface } from '../../mesh/surface.js';
import { firstAtSamePlace, gather } from '../../mesh/weld.js';
import { gluedEdges } from '../../mesh/features/places.js';
import { compiled } from '../../wasm/compiled.js';

/** For each vertex of the surface, the first of its copies along a cut; for most, itself. */
export function gluedCopies(surface: Surface): Int32Array {
  const { positions, indices } = surface;
  const copies = compiled({ sequence })(positions.length / 3);
  const onCut = new Set([...gluedEdges(surface)].flatMap((h) => [indices[h], indices[nextEdge(h)]]));
  const members = Int32Array.from(onCut).sort();
  firstAtSamePlace(gather(positions, 3, members)).forEach((first, i) => (copies[members[i]] = members[first]));
  return copies;
}

/** The first copies of the vertices where a junction does not simply run on, in every sheet, from one edge to one other. */
export function junctionEnds(surface: Surface, copies: Int32Array): Set<number> {
  const { indices } = surface;
  const neighbours = new Map<number, number[]>();
  for (const h of gluedEdges(surface)) {
    const ends = [indices[h], indices[nextEdge(h)]];
    ends.forEach((v, k) => neighbours.set(v, [...(neighbours.get(v) ?? []), copies[ends[1 - k]]]));
  }
  const ways = new Map<number, string>();
  const ends = new Set<number>();
  for (const [v, around] of neighbours) {
    const way = around.sort((a, b) => a - b).join();
    if (around.length !== 2 || around[0] === around[1] || (ways.get(copies[v]) ?? way) !== way) ends.add(copies[v]);
    ways.set(copies[v], way);
  }
  return ends;
}
