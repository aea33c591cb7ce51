// PLY and tables hold named columns of single numbers. These functions turn attributes into columns and back.
import type { Attribute } from '../../mesh/mesh.js';
import { type ScalarType, typed, typeToWrite } from '../bytes/scalars.js';
import { normalizeColors } from './color.js';

/** Number `offset` of each item of `data`. */
export interface Column {
  name: string;
  data: ArrayLike<number>;
  size: number;
  offset: number;
  /** How PLY stores it. */
  type: ScalarType | 'color';
}

/** The names that programs give to the columns of an attribute. We write the first. */
const SPELLINGS = new Map(
  Object.entries({
    normal: ['nx ny nz', 'normal_x normal_y normal_z', 'normalx normaly normalz'],
    color: ['red green blue alpha', 'red green blue', 'diffuse_red diffuse_green diffuse_blue', 'r g b a', 'r g b'],
    uv: ['u v', 's t', 'texture_u texture_v', 'texture_s texture_t'],
    barycentrics: ['b0 b1 b2'],
  }).map(([name, spellings]) => [name, spellings.map((spelling) => spelling.split(' '))]),
);

/** x, y, z, x4, x5... */
export const axisName = (axis: number): string => 'xyz'[axis] ?? `x${axis + 1}`;

/** `name` without what would break a header. */
export const plainName = (name: string): string => name.replace(/[\s,;"#|\\]+/g, '_') || '_';

/** The columns of a table for each coordinate. */
export function coordinateColumns(positions: Float64Array, dim: number): Column[] {
  return Array.from({ length: dim }, (_, offset) => ({
    name: axisName(offset),
    data: positions,
    size: dim,
    offset,
    type: 'float64',
  }));
}

/** The columns of one attribute: by their usual names, or else `name`, or `name_0`, `name_1`... */
export function attributeColumns(
  name: string,
  size: number,
  data: ArrayLike<number>,
  stored: ScalarType = data instanceof Uint32Array ? 'int32' : 'float64',
): Column[] {
  const usual = SPELLINGS.get(name)?.find((spelling) => spelling.length === size);
  const type = usual && name === 'color' ? 'color' : stored;
  return Array.from({ length: size }, (_, offset) => {
    return { name: usual?.[offset] ?? plainName(size === 1 ? name : `${name}_${offset}`), data, size, offset, type };
  });
}

/** `leading`, then the columns of the attributes that lie `on` that place, all with distinct names. */
export function withAttributes(
  leading: Column[],
  attributes: Record<string, Attribute> | undefined,
  on: Attribute['on'],
): Column[] {
  const columns = Object.entries(attributes ?? {}).flatMap(([name, attribute]) =>
    attribute.on === on ? attributeColumns(name, attribute.size, attribute.data, typeToWrite(attribute)) : [],
  );
  const taken = new Set<string>();
  return [...leading, ...columns].map((column) => {
    let { name } = column;
    while (taken.has(name)) name += '_';
    taken.add(name);
    return { ...column, name };
  });
}

/** Columns of equal length as one array, row by row. A single column is returned itself. */
export function interleave(columns: readonly Float64Array[]): Float64Array {
  if (columns.length === 1) return columns[0];
  const size = columns.length;
  const data = new Float64Array(size * columns[0].length);
  columns.forEach((column, k) => {
    for (let i = 0; i < column.length; i++) data[size * i + k] = column[i];
  });
  return data;
}

/**
 * Gathers columns into attributes: the inverse of `withAttributes`. Colours are brought to the range from 0 to 1.
 * Other columns whose `types` are of whole numbers become labels.
 */
export function toAttributes(
  columns: ReadonlyMap<string, Float64Array>,
  on: Attribute['on'],
  types?: ReadonlyMap<string, ScalarType>,
): Record<string, Attribute> {
  const left = new Map(columns);
  const attributes = new Map<string, Attribute>();
  const take = (name: string, parts: string[]): void => {
    const data = interleave(parts.map((part) => left.get(part)!));
    for (const part of parts) left.delete(part);
    const type = types?.get(parts[0]);
    const isLabel = !SPELLINGS.has(name) && parts.every((part) => types?.get(part) === type);
    const attribute = {
      on,
      size: parts.length,
      data: name === 'color' && parts.length >= 3 ? normalizeColors(data) : data,
    };
    attributes.set(name, typed(attribute, isLabel ? type : undefined));
  };
  const asWritten = new Map([...left.keys()].map((name) => [name.toLowerCase(), name]));
  for (const [name, spellings] of SPELLINGS) {
    const found = spellings.find((spelling) => spelling.every((part) => asWritten.has(part)));
    if (found)
      take(
        name,
        found.map((part) => asWritten.get(part)!),
      );
  }
  for (const name of left.keys()) {
    const stem = name.endsWith('_0') ? name.slice(0, -2) : undefined;
    const parts = [name];
    if (stem && !columns.has(stem) && !SPELLINGS.has(stem))
      while (left.has(`${stem}_${parts.length}`)) parts.push(`${stem}_${parts.length}`);
    // A single column called "color" or "normal" is not what those names mean here.
    take(parts.length > 1 ? stem! : SPELLINGS.has(name) ? `${name}_` : name, parts);
  }
  return Object.fromEntries(attributes);
}
