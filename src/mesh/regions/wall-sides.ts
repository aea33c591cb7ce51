// A wall between two solids is one sheet of faces, marked by the attribute `shared_wall`. It faces out of one solid, and
// has that solid's face attributes. Where the other's differ, they are `back_region`, `back_material` and so on.
import { joined, sequence } from '../../core/arrays.js';
import type { Attribute, Mesh } from '../mesh.js';
import { gather } from '../weld.js';

/** The face attribute that is 1 on a wall. */
export const WALL = 'shared_wall';

/** The name of the attribute that holds the other side's values of `name`. */
export const backOf = (name: string): string => `back_${name}`;

/** `mesh` with the attributes of its walls. `behind` gives, for each face of one, the face on its other side. */
export function withWalls(mesh: Mesh, behind: ReadonlyMap<number, number>): Mesh {
  if (behind.size === 0) return mesh;
  const attributes = { ...mesh.attributes };
  const others = sequence(mesh.indices.length / 3).map((f) => behind.get(f) ?? f);
  for (const [name, attribute] of Object.entries(attributes)) {
    if (attribute.on !== 'face' || name === WALL || name.startsWith(backOf(''))) continue;
    const data = gather(attribute.data, attribute.size, others);
    if (data.every((value, i) => Object.is(value, attribute.data[i]))) continue;
    attributes[backOf(name)] ??= { ...attribute, data };
  }
  const data = Float64Array.from(others, (_, f) => (behind.has(f) ? 1 : (attributes[WALL]?.data[f] ?? 0)));
  return { ...mesh, attributes: { ...attributes, [WALL]: { on: 'face', size: 1, type: 'uint8', data } } };
}

/** The faces of a mesh's walls. */
export function wallFaces({ attributes }: Mesh): Int32Array {
  const wall = attributes?.[WALL];
  return wall?.on === 'face'
    ? sequence(wall.data.length / wall.size).filter((f) => wall.data[f] > 0)
    : new Int32Array(0);
}

/** The attribute `name` on the other side of the walls. */
export function backSide({ attributes = {} }: Mesh, name: string): Attribute {
  const [front, back] = [attributes[name], attributes[backOf(name)]];
  return attributes[WALL] && back?.on === front.on && back.size === front.size ? back : front;
}

/** The mesh with each wall twice, on the same vertices and facing both ways, so that every solid has all its faces. */
export function doubleWalls(mesh: Mesh): Mesh {
  const { indices, attributes: given = {} } = mesh;
  if (!given[WALL]) return mesh;
  const faces = wallFaces(mesh);
  const corners = sequence(3 * faces.length).map((h) => 3 * faces[Math.floor(h / 3)] + ((3 - (h % 3)) % 3));
  const attributes: Record<string, Attribute> = {};
  const backNames = new Set([WALL, ...Object.keys(given).map(backOf)]);
  for (const [name, attribute] of Object.entries(given)) {
    if (backNames.has(name)) continue;
    const { on, size, data } = attribute;
    // The two sides have opposite normals, so those cannot stay on the vertices.
    if (on === 'vertex' && name !== 'normal') attributes[name] = attribute;
    else {
      const front = on === 'vertex' ? gather(data, size, indices) : data;
      const back = on === 'face' ? gather(backSide(mesh, name).data, size, faces) : gather(front, size, corners);
      const both = joined([front, name === 'normal' ? back.map((x) => -x) : back]);
      attributes[name] = { ...attribute, on: on === 'face' ? on : 'corner', data: both };
    }
  }
  return { ...mesh, indices: joined([indices, Uint32Array.from(corners, (h) => indices[h])]), attributes };
}
