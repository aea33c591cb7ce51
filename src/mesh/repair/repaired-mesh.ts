import { findJumps, readCorner } from '../attributes/corner-values.js';
import type { Attribute, Mesh } from '../mesh.js';
import { belongings } from '../regions/regions.js';
import type { Surface } from '../surface.js';
import { gather } from '../weld.js';

function carry(surface: Surface, attribute: Attribute): Attribute {
  const { indices, sourceFaces, sourceVertices } = surface;
  const { on, size } = attribute;
  if (on === 'face') return { ...attribute, data: gather(attribute.data, size, sourceFaces) };
  const onCorners = on === 'corner' || findJumps(surface, attribute).includes(1);
  const data = new Float64Array(size * (onCorners ? indices.length : sourceVertices.length));
  for (let h = 0; h < indices.length; h++) readCorner(surface, attribute, h, data, onCorners ? h : indices[h]);
  return { ...attribute, on: onCorners ? 'corner' : 'vertex', data };
}

/**
 * A freshly prepared surface as a mesh with the caller's exact coordinates, attributes and materials. A vertex attribute
 * moves to the corners if welded vertices disagree on it.
 */
export function repairedMesh(surface: Surface): Mesh {
  const { positions, attributes } = surface.source;
  const mesh: Mesh = { positions: gather(positions, 3, surface.sourceVertices), indices: surface.indices };
  if (attributes)
    mesh.attributes = Object.fromEntries(
      Object.entries(attributes).map(([name, values]) => [name, carry(surface, values)]),
    );
  return { ...mesh, ...belongings(surface.source) };
}
