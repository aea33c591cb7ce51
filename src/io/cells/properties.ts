// The named arrays of solvers' formats, as attributes and back.
import type { Attribute, Mesh } from '../../mesh/mesh.js';
import { type Warn, warnOfDropped } from '../formats.js';
import { gather } from '../../mesh/weld.js';
import { coveredBy, namesMaterials } from '../regions.js';
import type { Partition } from '../../mesh/regions/regions.js';

/** A named array. `on` is `vertex` for nodes, `face` for cells, and `corner` for the nodes of each cell. */
export type Property = readonly [name: string, values: Attribute];

/** The sizes that the names with a meaning must have. No property is a material: that needs a list of materials. */
const RESERVED = new Map([
  ['normal', [3]],
  ['color', [3, 4]],
  ['uv', [2]],
  ['material', []],
]);

/** The properties by name. One whose name is taken, or means something else, gets its place in front: `face_heat`. */
export function byName(properties: readonly Property[]): Record<string, Attribute> {
  const attributes = new Map<string, Attribute>();
  for (const [given, attribute] of properties) {
    let name = given || 'property';
    if (attributes.has(name) || RESERVED.get(name)?.includes(attribute.size) === false)
      name = `${attribute.on}_${name}`;
    while (attributes.has(name)) name += '_';
    attributes.set(
      name,
      RESERVED.has(name) ? { on: attribute.on, size: attribute.size, data: attribute.data } : attribute,
    );
  }
  return Object.fromEntries(attributes);
}

/** The attributes that a format with named arrays writes beside the regions of `partition`. Warns of the materials. */
export function propertiesToWrite(
  format: string,
  mesh: Mesh,
  partition: Partition | undefined,
  warn: Warn,
): Property[] {
  const { attributes = {}, materials, regions } = mesh;
  const material = materials && attributes.material;
  if (material && !coveredBy(mesh, partition).includes('material'))
    if (namesMaterials(mesh, partition))
      warn(`left out, since ${format} cannot hold them: the colours and textures of the materials`);
    else warnOfDropped(format, { material }, [], warn);
  return Object.entries(attributes)
    .filter(([name, attribute]) => attribute !== material && !(regions && name === 'region'))
    .map(([name, attribute]) => [name === 'face_material' ? 'material' : name, attribute]);
}

/** A face or corner attribute for the faces in `order`, then zeros for as many `lines`. */
export function withLines({ on, size, data }: Attribute, order: Int32Array | undefined, lines: number): Float64Array {
  const width = on === 'corner' ? 3 * size : size;
  const padded = new Float64Array(data.length + width * lines);
  padded.set(order ? gather(data, width, order) : data);
  return padded;
}
