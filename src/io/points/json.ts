// Points as JSON: { version, dim, count, positions, faces, barycentrics, attributes }, with one row per point.
// `types` names the attributes that are labels, and `regions` is what the attribute `region` indexes.
import { DataError } from '../../core/errors.js';
import type { Attribute, IntegerType, PointSet, Region } from '../../mesh/mesh.js';
import { records } from '../bytes/byte-writer.js';
import { axisName } from '../convert/columns.js';
import { toPointSet } from './point-set.js';
import { decodeText, encodeText, parseJson } from '../bytes/text.js';

const VERSION = 1;

function* listChunks(data: ArrayLike<number>, size: number, nested: boolean): Generator<Uint8Array> {
  yield encodeText('[');
  yield* records(data.length / size, (out, row) => {
    out.ascii(row === 0 ? '' : nested ? ',\n' : ',');
    if (nested) out.ascii('[');
    for (let k = 0; k < size; k++) {
      if (k > 0) out.ascii(',');
      if (Number.isFinite(data[size * row + k])) out.number(data, size * row + k);
      else out.ascii('null');
    }
    if (nested) out.ascii(']');
  });
  yield encodeText(']');
}

const plainRegion = ({ name, tag, groups }: Region): Region => ({ name, tag, groups: groups?.map(plainRegion) });

/** The JSON file of a point set, piece by piece. */
export function* jsonChunks(points: PointSet): Generator<Uint8Array> {
  const { dim, positions, faces, barycentrics, attributes = {}, regions } = points;
  yield encodeText(`{"version":${VERSION},"dim":${dim},"count":${positions.length / dim},\n"positions":`);
  yield* listChunks(positions, dim, true);
  if (faces) yield encodeText(',\n"faces":');
  if (faces) yield* listChunks(faces, 1, false);
  if (barycentrics) yield encodeText(',\n"barycentrics":');
  if (barycentrics) yield* listChunks(barycentrics, 3, true);
  const types = Object.entries(attributes).flatMap(([name, { type }]) => (type ? [[name, type]] : []));
  if (types.length > 0) yield encodeText(`,\n"types":${JSON.stringify(Object.fromEntries(types))}`);
  if (regions) yield encodeText(`,\n"regions":${JSON.stringify(regions.map(plainRegion))}`);
  yield encodeText(',\n"attributes":{');
  for (const [i, [name, { size, data }]] of Object.entries(attributes).entries()) {
    yield encodeText(`${i > 0 ? ',' : ''}\n${JSON.stringify(name)}:`);
    yield* listChunks(data, size, size > 1);
  }
  yield encodeText('}}\n');
}

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** Converters from CSV leave numbers in quotes. */
const unquoted = (cell: unknown): unknown =>
  typeof cell === 'string' && /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(cell) ? Number(cell) : cell;

/** The values of a row that is a number, a list, or an object such as `{ x, y }`. */
function cellsOf(row: unknown): unknown[] {
  if (!isRecord(row)) return Array.isArray(row) ? row.map(unquoted) : [row];
  const cells: unknown[] = [];
  for (let name = 'x'; name in row || name.toUpperCase() in row; name = axisName(cells.length))
    cells.push(unquoted(row[name] ?? row[name.toUpperCase()]));
  return cells;
}

function toAttribute(rows: unknown, name: string): Attribute {
  if (!Array.isArray(rows)) throw new DataError(`"${name}" must be a list`);
  const size = rows.length > 0 ? cellsOf(rows[0]).length : 1;
  rows.forEach((row, i) => {
    const cells = cellsOf(row);
    if (size === 0 || cells.length !== size || cells.some((cell) => cell !== null && typeof cell !== 'number'))
      throw new DataError(
        `item ${i} of "${name}" must be ${size || 'some'} numbers, not ${JSON.stringify(row).slice(0, 60)}`,
      );
  });
  return {
    on: 'vertex',
    size,
    data: Float64Array.from(rows.flatMap(cellsOf) as (number | null)[], (cell) => cell ?? NaN),
  };
}

/** The attribute as a label, if the file gives it an integer type and its values agree. */
function typed(attribute: Attribute, type: unknown): Attribute {
  const isLabel =
    typeof type === 'string' && /^u?int(8|16|32|64)$/.test(type) && attribute.data.every(Number.isInteger);
  return isLabel ? { ...attribute, type: type as IntegerType } : attribute;
}

/** The regions of a list in our form. Other programs' JSON may use the key for something else, which gives none. */
function toRegions(list: unknown, withGroups = true): Region[] | undefined {
  if (!Array.isArray(list) || !list.every((item) => isRecord(item) && typeof item.name === 'string')) return undefined;
  return (list as Region[]).map(({ name, tag, groups: listed }) => {
    const groups = withGroups && toRegions(listed, false);
    return { name, ...(Number.isInteger(tag) && { tag }), ...(groups && { groups }) };
  });
}

/** Reads our own JSON, or a bare list of points such as `[[0, 1], ...]` or `[{ "x": 0, "y": 1 }, ...]`. */
export function readJsonPoints(bytes: Uint8Array): PointSet {
  const parsed = parseJson(decodeText(bytes));
  const {
    version = VERSION,
    dim,
    points,
    positions = points,
    faces,
    barycentrics,
    attributes,
    types,
    regions,
  } = isRecord(parsed) ? parsed : ({ points: parsed } as Record<string, unknown>);
  if (version !== VERSION)
    throw new DataError(`the file has version ${JSON.stringify(version)}, and this bluemesh reads version ${VERSION}`);
  if (positions === undefined) throw new DataError('this JSON has no "positions" or "points"');
  const { size, data } = toAttribute(positions, 'positions');
  if (
    dim === undefined
      ? size === 1 && typeof (positions as unknown[])[0] === 'number'
      : typeof dim !== 'number' || (size > 1 && dim !== size)
  )
    throw new DataError('"dim" must be the number of coordinates of each point');
  const lists = Object.entries({ face: faces, barycentrics, ...(isRecord(attributes) && attributes) }).filter(
    ([, rows]) => rows !== undefined,
  );
  return toPointSet(
    (dim as number | undefined) ?? size,
    data,
    Object.fromEntries(
      lists.map(([name, rows]) => [name, typed(toAttribute(rows, name), isRecord(types) && types[name])]),
    ),
    toRegions(regions),
  );
}
