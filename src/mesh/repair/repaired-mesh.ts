import { sequence } from '../../core/arrays.js';
import { DisjointSets } from '../../core/disjoint-sets.js';
import { readCorner, rowsDiffer, valueTolerance } from '../attributes/corner-values.js';
import { pickCreases } from '../attributes/marked-edges.js';
import { closesRing, edgeRings } from '../edge-rings.js';
import { findMarks } from '../features/marked.js';
import { nextEdge } from '../half-edges.js';
import type { Attribute, Creases, Mesh } from '../mesh.js';
import { belongings } from '../regions/regions.js';
import type { Surface } from '../surface.js';
import { gather, renumbered } from '../weld.js';

/** New numbers for the vertices, which the copies on either side of a cut share. */
function closeCuts({ indices, glued, sourceVertices }: Surface): { labels: Int32Array; count: number } {
  const copies = new DisjointSets(sourceVertices.length);
  for (let h = 0; h < glued.length; h++) {
    if (glued[h] < 0) continue;
    for (const own of [indices[h], indices[nextEdge(h)]])
      for (const other of [indices[glued[h]], indices[nextEdge(glued[h])]])
        if (sourceVertices[own] === sourceVertices[other]) copies.join(own, other);
  }
  return copies.label();
}

/** `attribute` on the repaired mesh. `corners` gives one corner of each of its vertices. */
function carry(surface: Surface, indices: Uint32Array, corners: Int32Array, attribute: Attribute): Attribute {
  const { on, size } = attribute;
  if (on === 'face') return { ...attribute, data: gather(attribute.data, size, surface.sourceFaces) };
  const data = new Float64Array(size * indices.length);
  for (let h = 0; h < indices.length; h++) readCorner(surface, attribute, h, data, h);
  const tolerance = valueTolerance(attribute);
  const onCorners = on === 'corner' || indices.some((v, h) => rowsDiffer(data, size, h, corners[v], tolerance));
  return onCorners ? { ...attribute, on: 'corner', data } : { ...attribute, data: gather(data, size, corners) };
}

function carryCreases(surface: Surface, { positions, indices }: Mesh, creases: Creases): Creases {
  const marks = findMarks(surface);
  const rings = edgeRings(indices, positions.length / 3);
  const marked = [...sequence(marks.length).filter((h) => marks[h] >= 0 && closesRing(rings, h))];
  marked.sort((g, h) => marks[g] - marks[h]);
  const ends = marked.flatMap((h) => [indices[h], indices[nextEdge(h)]]);
  return pickCreases(
    creases,
    marked.map((h) => marks[h]),
    ends,
  );
}

/**
 * A freshly prepared surface as a mesh with the caller's exact coordinates and all that rides on them. A vertex
 * attribute moves to the corners if welded vertices disagree on it. With `join`, the cuts are closed again.
 */
export function repairedMesh(surface: Surface, join = false): Mesh {
  const { source, sourceVertices } = surface;
  const { labels, count } = join ? closeCuts(surface) : { labels: undefined, count: sourceVertices.length };
  const indices = labels ? renumbered(surface.indices, labels) : surface.indices;
  const corners = new Int32Array(count);
  for (let h = 0; h < indices.length; h++) corners[indices[h]] = h;
  const origins = corners.map((h) => sourceVertices[surface.indices[h]]);
  const mesh: Mesh = { positions: gather(source.positions, 3, origins), indices, ...belongings(source) };
  if (source.attributes)
    mesh.attributes = Object.fromEntries(
      Object.entries(source.attributes).map(([name, values]) => [name, carry(surface, indices, corners, values)]),
    );
  if (source.creases) mesh.creases = carryCreases(surface, mesh, source.creases);
  return mesh;
}
