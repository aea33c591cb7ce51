import { grouped } from '../../core/numerals.js';
import { List } from '../../core/arrays.js';
import { DataError } from '../../core/errors.js';
import { RegionCollector } from '../../mesh/regions/regions.js';
import type { Mesh } from '../../mesh/mesh.js';
import { unpackColors } from './colors.js';
import type { Warn } from '../formats.js';
import { ownCorners } from '../convert/parts.js';
import { type Polygons, triangulate } from '../convert/polygons.js';
import { Scanner } from '../bytes/scanner.js';
import { decodeText, narrowed, viewOf } from '../bytes/text.js';
import { oneLine } from '../regions.js';
import { checkSize } from '../validate.js';

/** The length of a binary file's header, with its count of facets. */
export const HEADER_BYTES = 84;
/** The name of a solid that is in no region. */
export const UNNAMED = 'bluemesh';
const FACET_BYTES = 50;

/** Whether the file is exactly as long as a binary STL header says. Its first word proves nothing. */
export function fitsBinaryStl(bytes: Uint8Array): boolean {
  return (
    bytes.length >= HEADER_BYTES && bytes.length === HEADER_BYTES + FACET_BYTES * viewOf(bytes).getUint32(80, true)
  );
}

function readBinary(bytes: Uint8Array, warn: Warn): Mesh {
  if (bytes.length < HEADER_BYTES)
    throw new DataError(`byte ${bytes.length}: the file ends inside the header of a binary STL`);
  const view = viewOf(bytes);
  const room = (bytes.length - HEADER_BYTES) / FACET_BYTES;
  // Exporters that stream their output leave the count at 0.
  const count = view.getUint32(80, true) || (Number.isInteger(room) ? room : 0);
  if (count > room)
    throw new DataError(
      `byte ${bytes.length}: the header promises ${grouped(count)} triangles, but the file ends after ${grouped(Math.floor(room))}; is it cut short?`,
    );
  if (room >= count + 1)
    warn(`the file goes on after the ${grouped(count)} triangles that its header promises; the rest was skipped`);
  checkSize('faces', count);
  const positions = new Float64Array(9 * count);
  const words = new Uint16Array(count);
  for (let face = 0; face < count; face++) {
    words[face] = view.getUint16(HEADER_BYTES + FACET_BYTES * face + 48, true);
    for (let k = 0; k < 9; k++) {
      const at = HEADER_BYTES + FACET_BYTES * face + 12 + 4 * k;
      const value = view.getFloat32(at, true);
      if (!Number.isFinite(value)) throw new DataError(`byte ${at}: triangle ${face} has the coordinate ${value}`);
      positions[9 * face + k] = value;
    }
  }
  const color = unpackColors(bytes.subarray(0, 80), words);
  return { positions, indices: ownCorners(positions.length / 3), ...(color && { attributes: { color } }) };
}

function readText(scanner: Scanner, warn: Warn): Mesh {
  const coordinates = new List(new Float64Array(0));
  const sizes = new List(new Uint32Array(0));
  const regions = new RegionCollector();
  let closed = false;
  while (scanner.seek()) {
    closed = scanner.accept('endsolid') || scanner.accept('end');
    if (closed || scanner.accept('color')) restOfLine(scanner);
    else if (scanner.accept('solid')) {
      const name = restOfLine(scanner);
      regions.enter(name === '' || name === UNNAMED ? undefined : { name });
    } else if (scanner.accept('facet')) {
      sizes.push(readFacet(scanner, coordinates));
      regions.add();
    } else scanner.expected('"facet" or "endsolid"');
  }
  if (!closed) warn('the file has no "endsolid"; it may be cut short');
  const positions = coordinates.toArray();
  const polygons: Polygons = { positions, corners: ownCorners(positions.length / 3), sizes: sizes.toArray() };
  return triangulate(regions.attach(polygons), warn);
}

/** What is left of the line, up to a facet that starts on it. */
function restOfLine(scanner: Scanner): string {
  const start = scanner.at;
  while (scanner.more() && !atFacet(scanner)) scanner.word();
  // A "#" starts no comment here.
  if (!atFacet(scanner)) scanner.rest();
  return oneLine(decodeText(scanner.bytes.subarray(start, scanner.at)));
}

/** Whether a facet starts here, on the line of its solid's name. */
function atFacet(scanner: Scanner): boolean {
  const start = scanner.at;
  const found = scanner.accept('facet') && scanner.more() && scanner.accept('normal');
  scanner.at = start;
  return found;
}

/** Reads on from the word "facet", and returns the number of corners. */
function readFacet(scanner: Scanner, coordinates: List<Float64Array>): number {
  const pass = (keyword: string): boolean => scanner.seek() && scanner.accept(keyword);
  if (pass('normal')) for (let k = 0; k < 3 && scanner.more(); k++) scanner.numberOrNan('a normal');
  if (!pass('outerloop') && !(pass('outer') && pass('loop'))) scanner.expected('"outer loop"');
  let size = 0;
  for (; pass('vertex'); size++) for (let k = 0; k < 3; k++) coordinates.push(scanner.number('a coordinate'));
  if (size < 3) scanner.expected('"vertex"');
  if (!pass('endloop') && !(pass('end') && pass('loop'))) scanner.expected('"endloop"');
  if (!pass('endfacet') && !(pass('end') && pass('facet'))) scanner.expected('"endfacet"');
  return size;
}

/** Reads binary or text STL. Each triangle has three vertices of its own. */
export function readStl(bytes: Uint8Array, warn: Warn): Mesh {
  if (fitsBinaryStl(bytes)) return readBinary(bytes, warn);
  const text = narrowed(bytes);
  const head = String.fromCharCode(...text.subarray(0, 512));
  const isText = !head.includes('\0') || /\sfacet\s+normal\s[^]*\souter\s+loop\s/i.test(head);
  return isText ? readText(new Scanner(text), warn) : readBinary(bytes, warn);
}
