// Formats differ in where they keep attributes. These functions move them from corners and faces to vertices.
import { List } from '../../core/arrays.js';
import type { Attribute, Mesh } from '../../mesh/mesh.js';
import { gather } from '../../mesh/weld.js';

/** Corners that share a vertex and agree in some attributes form a group. */
export interface CornerGroups {
  groupOf: Uint32Array;
  /** One corner of each group. */
  leaders: Uint32Array;
}

/** Vertices with more groups than this are searched no further, which keeps the time linear. */
const SEARCH_DEPTH = 32;

function agree(attributes: readonly Attribute[], a: number, b: number): boolean {
  for (const { on, size, data } of attributes) {
    const i = size * (on === 'face' ? Math.floor(a / 3) : a);
    const j = size * (on === 'face' ? Math.floor(b / 3) : b);
    for (let k = 0; k < size; k++) if (data[i + k] !== data[j + k]) return false;
  }
  return true;
}

/** Groups the corners of each vertex by the values of `attributes`, which are on corners or faces. */
export function groupCorners({ positions, indices }: Mesh, attributes: readonly Attribute[]): CornerGroups {
  const latest = new Int32Array(positions.length / 3).fill(-1);
  const previous = new Int32Array(indices.length);
  const leaders = new List(new Uint32Array(latest.length));
  const groupOf = indices.map((vertex, corner) => {
    for (let group = latest[vertex], depth = 0; group >= 0 && depth < SEARCH_DEPTH; group = previous[group], depth++)
      if (agree(attributes, leaders.items[group], corner)) return group;
    previous[leaders.length] = latest[vertex];
    latest[vertex] = leaders.length;
    leaders.push(corner);
    return latest[vertex];
  });
  return { groupOf, leaders: leaders.toArray() };
}

/** The same triangles with every attribute but `material` and `region` on the vertices, which are split at seams. */
export function splitSeams(mesh: Mesh): Mesh {
  const attributes = { ...mesh.attributes };
  const staysOnFaces = (name: string): boolean => name === 'material' || (name === 'region' && !!mesh.regions);
  const moved = Object.entries(attributes).filter(([name, { on }]) => !staysOnFaces(name) || on !== 'face');
  const seamed = moved.map(([, attribute]) => attribute).filter(({ on }) => on !== 'vertex');
  if (seamed.length === 0) return mesh;
  const { groupOf, leaders } = groupCorners(mesh, seamed);
  const picks = {
    corner: leaders,
    vertex: leaders.map((corner) => mesh.indices[corner]),
    face: leaders.map((corner) => corner / 3),
  };
  for (const [name, attribute] of moved)
    attributes[name] = {
      ...attribute,
      on: 'vertex',
      data: gather(attribute.data, attribute.size, picks[attribute.on]),
    };
  // The marked edges name the old vertices.
  const { creases: _, ...rest } = mesh;
  return { ...rest, positions: gather(mesh.positions, 3, picks.vertex), indices: groupOf, attributes };
}

/** The faces of each material (-1 for none), in the order of first use. */
export function facesByMaterial(mesh: Mesh): Map<number, number[]> {
  const materials = mesh.materials?.length ? attributeIf(mesh, 'material', [1], ['face'])?.data : undefined;
  const groups = new Map<number, number[]>([[materials?.[0] ?? -1, []]]);
  for (let face = 0; face < mesh.indices.length / 3; face++) {
    const material = materials?.[face] ?? -1;
    if (!groups.has(material)) groups.set(material, []);
    groups.get(material)!.push(face);
  }
  return groups;
}

/** The attribute `name`, if it has one of `sizes` and lies on one of `places`. */
export function attributeIf(
  mesh: Pick<Mesh, 'attributes'>,
  name: string,
  sizes: number[],
  places: Attribute['on'][],
): Attribute | undefined {
  const attribute = mesh.attributes?.[name];
  return attribute && sizes.includes(attribute.size) && places.includes(attribute.on) ? attribute : undefined;
}
