// The rows of PLY elements, from text or binary, as one array per property.
import { grouped } from '../../core/numerals.js';
import { List } from '../../core/arrays.js';
import { DataError } from '../../core/errors.js';
import type { Warn } from '../formats.js';
import { getScalar, SCALAR_BYTES, type ScalarType } from '../bytes/scalars.js';
import type { PlyElement, PlyHeader, PlyProperty } from './header.js';
import type { Scanner } from '../bytes/scanner.js';
import { viewOf } from '../bytes/text.js';
import { checkSize } from '../validate.js';

/** A property with its numbers. Those of a list follow one another, `lengths[row]` for each row. */
export interface PlyValues extends PlyProperty {
  values: Float64Array;
  lengths: Uint32Array;
}

interface Source {
  /** The whole element at once, unless it needs to be read row by row. */
  table?(element: PlyElement, isValid: (column: PlyValues) => boolean): PlyValues[] | undefined;
  next(type: ScalarType): number;
  endRow(): void;
  /** The fewest bytes that a value of `type` takes. */
  leastBytes(type: ScalarType): number;
  /** Bytes left, not counting what may pad a file. */
  surplus(): number;
  fail(cause: string): never;
}

function textSource(scanner: Scanner): Source {
  return {
    next: () => {
      scanner.seek();
      return scanner.numberOrNan('a number');
    },
    endRow: () =>
      scanner.more() && scanner.fail('this row does not have the number of values that the header declares'),
    leastBytes: () => 2,
    surplus: () => (scanner.seek() ? scanner.bytes.length - scanner.at : 0),
    fail: (cause) => scanner.fail(cause),
  };
}

/** Writes `length` numbers from every `stride` bytes, from byte `at` on, to `values`. */
function readColumn(
  view: DataView,
  at: number,
  stride: number,
  length: number,
  type: ScalarType,
  little: boolean,
  values: Float64Array,
): void {
  const size = SCALAR_BYTES[type];
  for (let i = 0, row = at; i < values.length; row += stride)
    for (let k = 0; k < length; k++) values[i++] = getScalar(view, row + k * size, type, little);
}

/** The columns of an element whose rows are all laid out like the first, and their size in bytes. */
function readEvenRows(
  view: DataView,
  start: number,
  { count, properties }: PlyElement,
  little: boolean,
): { columns: PlyValues[]; bytes: number } | undefined {
  const layout: { at: number; length: number }[] = [];
  let end = start;
  for (const { type, lengthType } of properties) {
    const at = end + (lengthType ? SCALAR_BYTES[lengthType] : 0);
    if (at > view.byteLength) return undefined;
    const length = lengthType ? getScalar(view, end, lengthType, little) : 1;
    if (length >>> 0 !== length) return undefined;
    layout.push({ at, length });
    end = at + length * SCALAR_BYTES[type];
  }
  const stride = end - start;
  if (count === 0 || start + count * stride > view.byteLength) return undefined;
  const columns: PlyValues[] = [];
  for (const [p, { at, length }] of layout.entries()) {
    const { type, lengthType } = properties[p];
    for (
      let row = 0, from = at - (lengthType ? SCALAR_BYTES[lengthType] : 0);
      lengthType && row < count;
      row++, from += stride
    )
      if (getScalar(view, from, lengthType, little) !== length) return undefined;
    const values = new Float64Array(count * length);
    readColumn(view, at, stride, length, type, little, values);
    columns.push({ ...properties[p], values, lengths: new Uint32Array(lengthType ? count : 0).fill(length) });
  }
  return { columns, bytes: count * stride };
}

function binarySource(bytes: Uint8Array, start: number, little: boolean): Source {
  const view = viewOf(bytes);
  let at = start;
  const fail = (cause: string): never => {
    throw new DataError(`byte ${Math.min(at, bytes.length)}: ${cause}`);
  };
  return {
    table: (element, isValid) => {
      const found = readEvenRows(view, at, element, little);
      if (!found?.columns.every(isValid)) return undefined;
      at += found.bytes;
      return found.columns;
    },
    next: (type) => {
      const from = at;
      at += SCALAR_BYTES[type];
      if (at > bytes.length) fail('the data ends before all that the header promises; is the file cut short?');
      return getScalar(view, from, type, little);
    },
    endRow: () => {},
    leastBytes: (type) => SCALAR_BYTES[type],
    surplus: () => (bytes.length - at > 4 ? bytes.length - at : 0),
    fail,
  };
}

/** Whether a property is a coordinate. */
export const isAxis = ({ name, lengthType }: PlyProperty): boolean => !lengthType && /^[xyz]$/i.test(name);
/** Whether a property lists the vertices of a face, in any of the usual spellings. */
export const isIndexList = ({ name, lengthType }: PlyProperty): boolean =>
  lengthType !== undefined && /^vertex_ind(ex|ices|exes)$/i.test(name);
/** Whether a property of the element "edge" is one of its two vertices. */
export const isEnd = ({ name, lengthType }: PlyProperty): boolean => !lengthType && /^vertex_?[12]$/i.test(name);

function areFinite(values: Float64Array): boolean {
  for (let i = 0; i < values.length; i++) if (!Number.isFinite(values[i])) return false;
  return true;
}

const isIndex = (value: number, least: number, count: number): boolean =>
  Number.isInteger(value) && value >= least && value < count;

function areIndices(values: Float64Array, least: number, count: number): boolean {
  for (let i = 0; i < values.length; i++) if (!isIndex(values[i], least, count)) return false;
  return true;
}

function readElement(source: Source, element: PlyElement, vertexCount: number): PlyValues[] {
  const { name, count, properties } = element;
  if (properties.length === 0) return [];
  const leastIndex = name === 'tristrips' ? -1 : 0;
  const isCoordinate = (property: PlyProperty): boolean => name === 'vertex' && isAxis(property);
  const namesVertices = (property: PlyProperty): boolean =>
    name === 'edge' ? isEnd(property) : (name === 'face' || name === 'tristrips') && isIndexList(property);
  // A table with a mistake is read again, to find its place.
  const table = source.table?.(element, (column) =>
    isCoordinate(column)
      ? areFinite(column.values)
      : !namesVertices(column) || areIndices(column.values, leastIndex, vertexCount),
  );
  if (table) return table;
  const columns = properties.map((property) => ({
    ...property,
    list: new List(new Float64Array(!property.lengthType ? count : 3 * count)),
    lengths: new Uint32Array(!property.lengthType ? 0 : count),
    holdsCoordinate: isCoordinate(property),
    holdsIndices: namesVertices(property),
  }));
  for (let row = 0; row < count; row++) {
    for (let p = 0; p < columns.length; p++) {
      const { type, lengthType, list, lengths, holdsCoordinate, holdsIndices } = columns[p];
      const length = !lengthType ? 1 : source.next(lengthType);
      if (length >>> 0 !== length) source.fail(`${name} ${row} has a list of length ${length}`);
      if (lengthType) lengths[row] = length;
      for (let k = 0; k < length; k++) {
        const value = source.next(type);
        if (holdsCoordinate && !Number.isFinite(value)) source.fail(`vertex ${row} has the coordinate ${value}`);
        if (holdsIndices && !isIndex(value, leastIndex, vertexCount))
          source.fail(`${name} ${row} uses vertex ${value}, but there are ${vertexCount} vertices (counting from 0)`);
        list.push(value);
      }
    }
    source.endRow();
  }
  return columns.map(({ list, lengths }, p) => ({
    ...properties[p],
    values: list.items.subarray(0, list.length),
    lengths,
  }));
}

/** The properties of each element, by its name. `scanner` stands at the first byte of the data. */
export function readPlyData(
  bytes: Uint8Array,
  scanner: Scanner,
  { encoding, elements }: PlyHeader,
  warn: Warn,
): Map<string, PlyValues[]> {
  const source =
    encoding === 'ascii' ? textSource(scanner) : binarySource(bytes, scanner.at, encoding === 'binary_little_endian');
  let room = Math.max(0, bytes.length - scanner.at) + (encoding === 'ascii' ? 1 : 0);
  for (const { name, count, properties, at } of elements) {
    if (name === 'face' && count > 0 && !properties.some(isIndexList))
      scanner.fail('the element "face" has no list "vertex_indices"', at);
    for (const { type, lengthType } of properties) room -= count * source.leastBytes(lengthType ?? type);
    if (room < 0)
      scanner.fail(
        `the header promises ${grouped(count)} of the element "${name}", but the file has only ${grouped(bytes.length)} bytes; is it cut short?`,
        at,
      );
  }
  const vertexCount = elements.find(({ name }) => name === 'vertex')?.count ?? 0;
  checkSize('vertices', vertexCount);
  checkSize('faces', elements.find(({ name }) => name === 'face')?.count ?? 0);
  const data = new Map<string, PlyValues[]>();
  for (const element of elements) {
    if (data.has(element.name) && ['vertex', 'face'].includes(element.name))
      scanner.fail(`the element "${element.name}" is declared twice`, element.at);
    data.set(element.name, readElement(source, element, vertexCount));
  }
  const surplus = source.surplus();
  if (surplus > 0) warn(`${grouped(surplus)} bytes follow what the header promises; they were skipped`);
  return data;
}
