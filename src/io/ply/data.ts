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

function binarySource(bytes: Uint8Array, start: number, little: boolean): Source {
  const view = viewOf(bytes);
  let at = start;
  const fail = (cause: string): never => {
    throw new DataError(`byte ${Math.min(at, bytes.length)}: ${cause}`);
  };
  return {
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

function readElement(source: Source, { name, count, properties }: PlyElement, vertexCount: number): PlyValues[] {
  if (properties.length === 0) return [];
  const leastIndex = name === 'tristrips' ? -1 : 0;
  const columns = properties.map((property) => ({
    ...property,
    list: new List(new Float64Array(!property.lengthType ? count : 3 * count)),
    lengths: new Uint32Array(!property.lengthType ? 0 : count),
    holdsCoordinate: name === 'vertex' && isAxis(property),
    holdsIndices:
      name === 'edge' ? isEnd(property) : (name === 'face' || name === 'tristrips') && isIndexList(property),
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
        if (holdsIndices && !(Number.isInteger(value) && value >= leastIndex && value < vertexCount))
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
