import { grouped } from '../core/numerals.js';
import { List } from '../core/arrays.js';
import { DataError } from '../core/errors.js';
import { crossAt, normalizeRows } from '../geometry/vectors.js';
import type { Mesh } from '../mesh/mesh.js';
import { records } from './bytes/byte-writer.js';
import { type Encoded, type Warn, warnOfDropped, type WriteContext } from './formats.js';
import { ownCorners } from './convert/parts.js';
import { triangulate } from './convert/polygons.js';
import { checkRounding, roundAsWritten } from './rounding.js';
import { Scanner } from './bytes/scanner.js';
import { encodeText, narrowed, viewOf } from './bytes/text.js';
import { checkSize } from './validate.js';

const HEADER_BYTES = 84;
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
  for (let face = 0; face < count; face++) {
    for (let k = 0; k < 9; k++) {
      const at = HEADER_BYTES + FACET_BYTES * face + 12 + 4 * k;
      const value = view.getFloat32(at, true);
      if (!Number.isFinite(value)) throw new DataError(`byte ${at}: triangle ${face} has the coordinate ${value}`);
      positions[9 * face + k] = value;
    }
  }
  return { positions, indices: ownCorners(positions.length / 3) };
}

function readText(scanner: Scanner, warn: Warn): Mesh {
  const coordinates = new List(new Float64Array(0));
  const sizes = new List(new Uint32Array(0));
  let closed = false;
  while (scanner.seek()) {
    closed = scanner.accept('endsolid') || scanner.accept('end');
    if (closed || scanner.accept('solid') || scanner.accept('color')) {
      while (scanner.more() && !atFacet(scanner)) scanner.word();
    } else if (scanner.accept('facet')) sizes.push(readFacet(scanner, coordinates));
    else scanner.expected('"facet" or "endsolid"');
  }
  if (!closed) warn('the file has no "endsolid"; it may be cut short');
  const positions = coordinates.toArray();
  return triangulate({ positions, corners: ownCorners(positions.length / 3), sizes: sizes.toArray() }, warn);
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
  const isText = !text.subarray(0, 512).includes(0);
  return isText ? readText(new Scanner(text), warn) : readBinary(bytes, warn);
}

function unitNormal({ positions, indices }: Mesh, face: number, normal: Float64Array): void {
  crossAt(positions, indices[3 * face], indices[3 * face + 1], indices[3 * face + 2], normal);
  normalizeRows(normal);
}

function* textChunks(mesh: Mesh): Generator<Uint8Array> {
  const normal = new Float64Array(3);
  yield encodeText('solid bluemesh\n');
  yield* records(mesh.indices.length / 3, (out, face) => {
    unitNormal(mesh, face, normal);
    out.ascii('facet normal ');
    out.numbers(normal, 0, 3);
    out.endLine();
    out.ascii(' outer loop\n');
    for (let k = 0; k < 3; k++) {
      out.ascii('  vertex ');
      out.numbers(mesh.positions, mesh.indices[3 * face + k], 3);
      out.endLine();
    }
    out.ascii(' endloop\nendfacet\n');
  });
  yield encodeText('endsolid bluemesh\n');
}

function* binaryChunks(mesh: Mesh): Generator<Uint8Array> {
  const { positions, indices } = mesh;
  const normal = new Float64Array(3);
  const header = encodeText('Binary STL written by bluemesh'.padEnd(HEADER_BYTES));
  viewOf(header).setUint32(80, indices.length / 3, true);
  yield header;
  yield* records(indices.length / 3, (out, face) => {
    unitNormal(mesh, face, normal);
    for (let k = 0; k < 3; k++) out.float32(normal[k]);
    for (let corner = 3 * face; corner < 3 * face + 3; corner++)
      for (let k = 0; k < 3; k++) out.float32(positions[3 * indices[corner] + k]);
    out.ascii('\0\0');
  });
}

/** Writes STL: binary in single precision, or text in double precision. */
export function writeStl(mesh: Mesh, { ascii, warn }: WriteContext): Encoded {
  warnOfDropped('STL', mesh.attributes, [], warn);
  if (ascii) return { chunks: textChunks(mesh) };
  checkRounding(mesh.positions, roundAsWritten(mesh.positions, 'stl'), 'binary STL', warn);
  return { chunks: binaryChunks(mesh) };
}
