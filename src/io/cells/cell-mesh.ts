// From the cells of a solver's file to a mesh of triangles.
import { sequence } from '../../core/arrays.js';
import { grouped } from '../../core/numerals.js';
import type { Mesh, Region } from '../../mesh/mesh.js';
import { faceLabels, nameOf } from '../../mesh/regions/regions.js';
import { backOf, WALL } from '../../mesh/regions/wall-sides.js';
import { gather, renumbered, usedVertices } from '../../mesh/weld.js';
import { quoted } from '../bytes/text.js';
import { type Polygons, triangulate } from '../convert/polygons.js';
import type { Warn } from '../formats.js';
import { checkSize } from '../validate.js';
import { type Boundary, boundaryOf } from './boundary.js';
import type { Cells } from './cells.js';
import { byName, type Property } from './properties.js';

/** What a solver's file holds. */
export interface CellMesh {
  positions: Float64Array;
  cells: Cells;
  properties: Property[];
  /** The file's groups of cells, and for each cell an index into them or -1. */
  groups?: { regions: Region[]; ofCell: Int32Array };
  /** For each cell, a number that changes across a wall between solids. By default its group. */
  solids?: ArrayLike<number>;
}

/** Lists the groups of a file as they are met. */
export class GroupList {
  readonly regions: Region[] = [];
  private readonly indices = new Map<string | number, number>();

  /** The index of the group with this `key`, which is made if it is new. */
  indexOf(key: string | number, make: () => Region): number {
    if (!this.indices.has(key)) this.indices.set(key, this.regions.push(make()) - 1);
    return this.indices.get(key)!;
  }
}

/** The groups among `lists` of indices, in the order of their numbers, and those lists as indices into them. */
function compact(regions: Region[], lists: Int32Array[]): { used: Region[]; lists: Int32Array[] } {
  const indices = [...new Set(lists.flatMap((list) => [...new Set(list)]))].filter((index) => index >= 0);
  indices.sort((a, b) => (regions[a].tag ?? 2 ** 31) - (regions[b].tag ?? 2 ** 31) || a - b);
  const numbers = new Map(indices.map((index, i) => [index, i]));
  return {
    used: indices.map((index) => regions[index]),
    lists: lists.map((list) => list.map((index) => numbers.get(index) ?? -1)),
  };
}

/** The attributes for the other side of the walls: each label of the cells, where that differs. */
function wallProperties({ cells, properties }: CellMesh, boundary: Boundary): Property[] {
  if (boundary.outside.every((cell) => cell < 0)) return [];
  const behind = boundary.cells.map((cell, f) =>
    boundary.outside[f] >= 0 && cells.dimension(cell) === 3 ? boundary.outside[f] : cell,
  );
  const backs = properties.flatMap(([name, attribute]): Property[] => {
    if (attribute.on !== 'face' || !attribute.type) return [];
    const [front, data] = [boundary.cells, behind].map((rows) => gather(attribute.data, attribute.size, rows));
    return data.every((value, i) => value === front[i]) ? [] : [[backOf(name), { ...attribute, data }]];
  });
  return [
    ...backs,
    [WALL, { on: 'face', size: 1, type: 'uint8', data: Float64Array.from(boundary.outside, (cell) => +(cell >= 0)) }],
  ];
}

/** A face is in its own cell's group, or else in that of its solid. Solids that this hides become a label, `solid`. */
function regionProperties(
  { groups, cells }: CellMesh,
  { cells: owners, inside, outside }: Boundary,
  warn: Warn,
): { regions?: Region[]; properties: Property[] } {
  if (!groups) return { properties: [] };
  const { regions, ofCell } = groups;
  const sides = [inside, inside.map((cell, f) => (outside[f] >= 0 ? outside[f] : cell))].map((side) =>
    side.map((cell) => ofCell[cell] ?? -1),
  );
  const own = owners.map((cell) => (cells.dimension(cell) === 2 ? ofCell[cell] : -1));
  const labels = (name: string, [front, back]: Int32Array[]): Property[] => [
    [name, faceLabels(new Float64Array(front))],
    ...(back.some((value, f) => value !== front[f])
      ? [[backOf(name), faceLabels(new Float64Array(back))] as const]
      : []),
  ];
  const { used, lists } = compact(
    regions,
    sides.map((side) => side.map((solid, f) => (own[f] >= 0 ? own[f] : solid))),
  );
  if (used.length === 0) return { properties: [] };
  const properties = labels('region', lists);
  const solids = compact(regions, sides).used;
  if (solids.length > 1 && own.some((index) => index >= 0)) {
    properties.push(
      ...labels(
        'solid',
        sides.map((side) => side.map((solid) => regions[solid]?.tag ?? 0)),
      ),
    );
    const hidden = solids
      .filter((solid) => !used.includes(solid))
      .map((solid) => `${solid.tag} ${quoted(nameOf(solid))}`);
    if (hidden.length > 0)
      warn(`the volumes are kept as numbers, in the face property "solid": ${hidden.slice(0, 10).join(', ')}`);
  }
  return { regions: used, properties };
}

/** The line cells as marked edges, if both their ends have one of the new `numbers`. */
function markedEdges({ cells, groups }: CellMesh, numbers: Int32Array, warn: Warn): Pick<Mesh, 'creases'> {
  const ends: number[] = [];
  const curves: number[] = [];
  let inner = 0;
  for (let cell = 0; cell < cells.count; cell++) {
    if (cells.dimension(cell) !== 1) continue;
    for (let at = cells.start(cell); at + 1 < cells.end(cell); at++) {
      const [a, b] = [numbers[cells.nodes.items[at]], numbers[cells.nodes.items[at + 1]]];
      if (a < 0 || b < 0) inner++;
      else {
        ends.push(a, b);
        curves.push(groups?.ofCell[cell] ?? -1);
      }
    }
  }
  if (inner > 0) warn(`lines that are not on the surface were skipped: ${grouped(inner)}`);
  if (ends.length === 0) return {};
  const { used, lists } = compact(groups?.regions ?? [], [Int32Array.from(curves)]);
  return { creases: { edges: Uint32Array.from(ends), ...(used.length > 0 && { curves: used, curveOf: lists[0] }) } };
}

/**
 * The surface of a file's cells, with their groups as regions and their lines as marked edges. A mesh of flat faces
 * keeps all its nodes. Of solid or curved cells, only the corners on the surface are kept.
 */
export function surfaceOfCells(file: CellMesh, warn: Warn): Mesh {
  const { positions, cells, groups } = file;
  const boundary = boundaryOf(positions, cells, file.solids ?? groups?.ofCell);
  checkSize('faces', boundary.sizes.length);
  const corners = boundary.slots.map((at) => cells.nodes.items[at]);
  const all = sequence(positions.length / 3);
  const used =
    cells.curved || boundary.inside.some((cell) => cell >= 0) ? usedVertices(corners, all.length) : undefined;
  const kept = used && corners.length > 0 ? all.filter((v) => used[v]) : all;
  const numbers = new Int32Array(all.length).fill(-1);
  kept.forEach((v, i) => (numbers[v] = i));
  if (cells.curved) warn('curved cells were made flat: only their corners were read');
  const points = new Set(groups?.ofCell.filter((index, cell) => index >= 0 && cells.dimension(cell) === 0));
  if (points.size > 0)
    warn(
      `groups of points were skipped: ${[...points]
        .slice(0, 10)
        .map((index) => quoted(nameOf(groups!.regions[index])))
        .join(', ')}`,
    );

  const rows = { vertex: kept, face: boundary.cells, corner: boundary.slots };
  const carried = file.properties
    .filter(([, { on }]) => rows[on].length > 0)
    .map(([name, values]): Property => [name, { ...values, data: gather(values.data, values.size, rows[values.on]) }]);
  const { regions, properties } = regionProperties(file, boundary, warn);
  const polygons: Polygons = {
    positions: gather(positions, 3, kept),
    corners: renumbered(corners, numbers),
    sizes: boundary.sizes,
    attributes: byName([...properties, ...carried, ...wallProperties(file, boundary)]),
    regions,
    ...markedEdges(file, numbers, warn),
  };
  return triangulate(polygons, warn);
}
