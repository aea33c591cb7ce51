// What VTK's legacy and XML files both hold: points, cells, and named arrays on either.
import { DataError } from '../../core/errors.js';
import type { Attribute, Mesh, Region } from '../../mesh/mesh.js';
import { labelNames } from '../../mesh/regions/regions.js';
import { type ScalarType, typed } from '../bytes/scalars.js';
import { quoted } from '../bytes/text.js';
import { type CellMesh, GroupList, surfaceOfCells } from '../cells/cell-mesh.js';
import { Cells, CONE, LINE, POINT, POLYGON, POLYHEDRON, PRISM, STRIP } from '../cells/cells.js';
import type { Property } from '../cells/properties.js';
import type { Warn } from '../formats.js';
import { noneAmong } from '../regions.js';

/** A named array of a file. */
export interface DataArray {
  name: string;
  type: ScalarType;
  /** Numbers per point or cell. */
  size: number;
  data: ArrayLike<number>;
}

/** An array as it was read. Its `role` is what the file says that it is for. */
export interface ReadArray extends DataArray {
  data: Float64Array;
  role?: 'normal' | 'uv' | 'color';
}

/** VTK's numbers for the types of cell that we write, or that stand for the lists of a PolyData. */
export const TYPES = { vertices: 2, line: 3, lines: 4, triangle: 5, strips: 6, polygons: 7, polyhedron: 42 } as const;

/** VTK has nothing for the corners of cells. Ours are cell arrays, three times as wide, whose names start so. */
export const CORNER_PREFIX = 'corner:';

/** For each shape and number of corners (0 for any): the flat types, then the curved ones. */
const FAMILIES: [shape: number, corners: number, flat: number[], curved: number[]][] = [
  [POINT, 0, [0, 1, 2], []],
  [LINE, 0, [4], []],
  [LINE, 2, [3], [21, 35, 68, 75]],
  [STRIP, 0, [6], []],
  [POLYGON, 0, [7], []],
  [POLYGON, 3, [5], [22, 34, 69, 76]],
  [POLYGON, 4, [8, 9], [23, 28, 30, 70, 77]],
  [CONE, 4, [10], [24, 71, 78]],
  [CONE, 5, [14], [27, 37, 74, 81]],
  [PRISM, 6, [13], [26, 31, 32, 73, 80]],
  [PRISM, 8, [11, 12], [25, 29, 33, 72, 79]],
  [PRISM, 10, [15], []],
  [PRISM, 12, [16], []],
];
const KINDS = new Map(
  FAMILIES.flatMap(([shape, corners, flat, curved]) =>
    [...flat, ...curved].map((type) => [type, { shape, corners, isCurved: curved.includes(type) }]),
  ),
);
/** A pixel and a voxel list their corners row by row, not round each face. */
const [PIXEL, VOXEL, ROUND] = [8, 11, [0, 1, 3, 2, 4, 5, 7, 6]];

/** The content of a file, which may come in several pieces. */
export class Dataset {
  positions: Float64Array = new Float64Array(0);
  readonly cells = new Cells();
  /** The point and cell arrays, and those of the whole file. */
  readonly arrays: Record<'vertex' | 'face' | 'field', ReadArray[]> = { vertex: [], face: [], field: [] };
  /** The names of the arrays that hold no numbers. */
  readonly skipped = new Set<string>();
  /** The points of the current piece, which its cells count from 0. */
  firstPoint = 0;
  pointCount = 0;

  private fail(cause: string): never {
    throw new DataError(`cell ${this.cells.count} (counting from 0) ${cause}`);
  }

  private pushPoint(point: number): void {
    if (!(Number.isInteger(point) && point >= 0 && point < this.pointCount))
      this.fail(`uses point ${point}, but there are ${this.pointCount} points`);
    this.cells.nodes.push(this.firstPoint + point);
  }

  /** Adds a cell of VTK's `type`, with the points from `start` to `end` of `list`. A polyhedron's list is of its faces. */
  addCell(type: number, list: ArrayLike<number>, start: number, end: number): void {
    if (!(Number.isInteger(start) && Number.isInteger(end) && start >= 0 && start <= end && end <= list.length))
      this.fail('reaches beyond the list of points');
    if (type === TYPES.polyhedron) return this.addPolyhedron(list, start, end);
    const { shape, corners, isCurved } = KINDS.get(type) ?? this.fail(`has the type ${type}, which is not supported`);
    if (isCurved ? end - start < corners : corners > 0 && end - start !== corners)
      this.fail(`has ${end - start} points, but its type ${type} has ${corners} corners`);
    const count = corners || end - start;
    for (let k = 0; k < count; k++) this.pushPoint(list[start + (type === PIXEL || type === VOXEL ? ROUND[k] : k)]);
    this.cells.curved ||= end - start > count;
    this.cells.close(shape);
  }

  private addPolyhedron(list: ArrayLike<number>, start: number, end: number): void {
    for (let at = start + 1; at < end; at += list[at] + 1) {
      if (!(Number.isInteger(list[at]) && list[at] >= 3 && at + list[at] < end))
        this.fail(`has a face of ${list[at]} points`);
      this.cells.nodes.push(list[at]);
      for (let k = 1; k <= list[at]; k++) this.pushPoint(list[at + k]);
    }
    this.cells.close(POLYHEDRON);
  }

  /** A cell array of ours that holds the corners' values, with a row for each node of each cell. */
  private onCorners({ size, data }: ReadArray): Attribute {
    const { cells } = this;
    const values = new Float64Array((size / 3) * cells.nodes.length);
    for (let cell = 0; cell < cells.count; cell++)
      if (cells.end(cell) - cells.start(cell) === 3)
        values.set(data.subarray(size * cell, size * (cell + 1)), (size / 3) * cells.start(cell));
    return { on: 'corner', size: size / 3, data: values };
  }

  private property(on: 'vertex' | 'face', array: ReadArray): Property {
    const { name, type, size, data } = array;
    const count = on === 'vertex' ? this.positions.length / 3 : this.cells.count;
    if (data.length !== size * count)
      throw new DataError(
        `the array ${quoted(name)} has ${data.length} numbers; ${size} for each ${on === 'vertex' ? 'point' : 'cell'} make ${size * count}`,
      );
    if (on === 'face' && name.startsWith(CORNER_PREFIX) && size % 3 === 0)
      return [name.slice(CORNER_PREFIX.length), typed(this.onCorners(array), type)];
    const isColor = (size === 3 || size === 4) && (array.role === 'color' || /^(colou?rs?|rgba?)$/i.test(name));
    if (isColor) return ['color', { on, size, data: type === 'uint8' ? data.map((value) => value / 255) : data }];
    if (size === 3 && (array.role === 'normal' || /^normals$/i.test(name))) return ['normal', { on, size, data }];
    return size === 2 && array.role === 'uv' ? ['uv', { on, size, data }] : [name, typed({ on, size, data }, type)];
  }

  /** The groups of the cell array `region`, if the file's own arrays name them as "region:NAME" and "curve:NAME". */
  private groups({ data }: Attribute): CellMesh['groups'] {
    const [curves, regions] = ['curve:', 'region:'].map((prefix) => {
      const arrays = this.arrays.field.filter(({ name }) => name.startsWith(prefix));
      return new Map(
        arrays.flatMap(({ name, data: tags }) =>
          Array.from(tags, (tag): [number, Region] => [tag, { name: name.slice(prefix.length), tag }]),
        ),
      );
    });
    if (curves.size + regions.size === 0) return undefined;
    const [noCurve, noRegion] = [noneAmong(curves.keys()), noneAmong(regions.keys())];
    const groups = new GroupList();
    const ofCell = Int32Array.from(data, (tag, cell) => {
      const named = this.cells.dimension(cell) === 1 ? curves : regions;
      return tag === (named === curves ? noCurve : noRegion)
        ? -1
        : groups.indexOf(2 * tag + +(named === curves), () => named.get(tag) ?? { name: '', tag });
    });
    return { regions: groups.regions, ofCell };
  }

  /** The surface of the cells. */
  toMesh(warn: Warn): Mesh {
    const { positions, cells, arrays } = this;
    const bad = positions.findIndex((value) => !Number.isFinite(value));
    if (bad >= 0)
      throw new DataError(`point ${Math.floor(bad / 3)} (counting from 0) has the coordinate ${positions[bad]}`);
    const all = (['vertex', 'face'] as const).flatMap((on) => arrays[on].map((array) => this.property(on, array)));
    const labels = Object.fromEntries(all.filter(([, { on, size, type }]) => on === 'face' && size === 1 && type));
    const groups = labels.region && this.groups(labels.region);
    const properties = all.filter(([, attribute]) => !groups || attribute !== labels.region);
    const candidates = Object.keys(labels).filter(
      (name) => labelNames({ attributes: { label: labels[name] } }).length > 0,
    );
    const solid = candidates.find((name) => /region|physical|material|entity|ref$/i.test(name)) ?? candidates[0];
    const others = arrays.field.map(({ name }) => name).filter((name) => !groups || !/^(region|curve):/.test(name));
    const skipped = [...this.skipped, ...others];
    if (skipped.length > 0)
      warn(`arrays of text, or of the whole file, were skipped: ${skipped.slice(0, 10).map(quoted).join(', ')}`);
    return surfaceOfCells({ positions, cells, properties, groups, solids: labels[solid]?.data }, warn);
  }
}
