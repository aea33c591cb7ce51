// Geomview's OFF, as text. A keyword such as STCNOFF says what follows each position: normal, colour, uv.
import { grouped } from '../core/numerals.js';
import { List } from '../core/arrays.js';
import type { Attribute, Mesh } from '../mesh/mesh.js';
import { type ByteWriter, records } from './bytes/byte-writer.js';
import { colorRange, toByte } from './convert/color.js';
import { REGION_FORMATS, warnOfCreases, warnOfRegions } from './regions.js';
import { attributeIf } from './convert/corners.js';
import { type Encoded, type Warn, warnOfDropped, type WriteContext } from './formats.js';
import { triangulate } from './convert/polygons.js';
import { Scanner } from './bytes/scanner.js';
import { encodeText } from './bytes/text.js';
import { checkSize } from './validate.js';
import { append, tripleLines, TripleReader } from './bytes/triples.js';

/** The first word of an OFF file. Its prefixes say what each vertex carries. */
export const OFF_KEYWORD = /^(ST)?([CN]{0,2})(4)?(n)?OFF(?![a-z])/;

/** The numbers that follow the required ones on each line, as long as all lines have equally many. */
class Extras {
  private readonly values = new List(new Float64Array(0));
  /** For each number, 1 if it was written with a decimal mark. */
  private readonly marked = new List(new Uint8Array(0));
  width = -1;
  ragged = false;

  read(scanner: Scanner): void {
    const before = this.values.length;
    while (scanner.more()) {
      this.values.push(scanner.numberOrNan('a number'));
      this.marked.push(scanner.mark ? 1 : 0);
    }
    this.expect(this.values.length - before);
  }

  /** Notes a line with so many numbers. */
  expect(width: number): void {
    if (this.width < 0) this.width = width;
    else if (this.width !== width) this.ragged = true;
  }

  /**
   * The colours in `size` columns from `first`, from 0 to 1. Each is on a scale of its own: whole numbers count to 255,
   * and those with a decimal mark to 1. Where all of one kind fit the other scale only, that is theirs.
   */
  colors(first: number, size: number): Float64Array {
    const data = this.columns(first, size);
    const marks = this.columns(first, size, this.marked);
    const isDecimal = (i: number): boolean => {
      for (let k = i - (i % size), end = k + size; k < end; k++) if (marks[k]) return true;
      return false;
    };
    const [whole, decimal] = [false, true].map((kind) => colorRange([data.filter((_, i) => isDecimal(i) === kind)]));
    return data.map((value, i) => value / (isDecimal(i) ? decimal : whole));
  }

  columns(first: number, size: number, values: List<Float64Array | Uint8Array> = this.values): Float64Array {
    const { width } = this;
    return new Float64Array((values.length / width) * size).map(
      (_, i) => values.items[Math.floor(i / size) * width + first + (i % size)],
    );
  }
}

/** The colours in `size` columns from `first`. OFF pads colours with an alpha, so one that is all opaque is dropped. */
function toColor(extras: Extras, first: number, size: number, on: Attribute['on']): Attribute {
  const data = extras.colors(first, size);
  const isPadded = size === 4 && data.every((value, i) => i % 4 < 3 || value === 1);
  return isPadded ? { on, size: 3, data: data.filter((_, i) => i % 4 < 3) } : { on, size, data };
}

function readHeader(scanner: Scanner): { keyword: string; dim: number; vertexCount: number; faceCount: number } {
  scanner.seek();
  const start = scanner.at;
  const word = scanner
    .word()
    .replace(/^[cn]*off/i, (letters) => (letters === 'nOFF' ? letters : letters.toUpperCase()));
  const keyword = OFF_KEYWORD.exec(word)?.[0] ?? '';
  scanner.at = start + keyword.length;
  scanner.seek();
  if (scanner.accept('binary')) scanner.fail('binary OFF is not supported; save the mesh as text OFF or as PLY');
  const dim = keyword.includes('n') ? scanner.count('the dimension') : 3;
  if (dim !== 2 && dim !== 3) scanner.fail(`the mesh has ${dim} dimensions, not 3`);
  scanner.seek();
  const vertexCount = scanner.count(keyword ? 'the number of vertices' : 'the keyword OFF');
  const faceCount = scanner.count('the number of faces');
  if (4 * vertexCount + 2 * faceCount > scanner.bytes.length - scanner.at)
    scanner.fail(
      `the header promises ${grouped(vertexCount)} vertices and ${grouped(faceCount)} faces, but the file has only ${grouped(scanner.bytes.length)} bytes; is it cut short?`,
    );
  checkSize('vertices', vertexCount);
  checkSize('faces', faceCount);
  scanner.nextLine();
  return { keyword, dim, vertexCount, faceCount };
}

function toAttributes(keyword: string, ofVertex: Extras, ofFace: Extras, warn: Warn): Record<string, Attribute> {
  const attributes: Record<string, Attribute> = {};
  if (ofVertex.ragged || ofFace.ragged) warn('colours or normals that only some lines have were left out');
  const normalSize = keyword.includes('N') ? 3 : 0;
  const uvSize = keyword.includes('ST') ? 2 : 0;
  const colorSize = ofVertex.width - normalSize - uvSize;
  if (!ofVertex.ragged && colorSize >= 0) {
    if (normalSize) attributes.normal = { on: 'vertex', size: 3, data: ofVertex.columns(0, 3) };
    if (uvSize) attributes.uv = { on: 'vertex', size: 2, data: ofVertex.columns(ofVertex.width - 2, 2) };
    if (keyword.includes('C') && (colorSize === 3 || colorSize === 4))
      attributes.color = toColor(ofVertex, normalSize, colorSize, 'vertex');
  }
  if (!ofFace.ragged && (ofFace.width === 3 || ofFace.width === 4))
    attributes[attributes.color ? 'face_color' : 'color'] = toColor(ofFace, 0, ofFace.width, 'face');
  return attributes;
}

/** Reads OFF from narrowed text. */
export function readOff(bytes: Uint8Array, warn: Warn): Mesh {
  const scanner = new Scanner(bytes);
  const { keyword, dim, vertexCount, faceCount } = readHeader(scanner);
  const [ofVertex, ofFace] = [new Extras(), new Extras()];
  const homogeneous = keyword.includes('4');
  const positions = new Float64Array(3 * vertexCount);
  let vertex = 0;
  const takeVertices = (values: Float64Array): void => {
    positions.set(values, 3 * vertex);
    vertex += values.length / 3;
  };
  if (dim === 3 && !homogeneous && scanner.seek()) new TripleReader(scanner, '').read(takeVertices, vertexCount);
  if (vertex > 0) ofVertex.expect(0);
  for (; vertex < vertexCount; vertex++) {
    scanner.seek();
    for (let k = 0; k < dim; k++) positions[3 * vertex + k] = scanner.number('a coordinate');
    const weight = homogeneous ? scanner.number('a weight') : 1;
    for (let k = 0; k < dim; k++) positions[3 * vertex + k] /= weight;
    ofVertex.read(scanner);
  }
  const corners = new List(new Uint32Array(3 * faceCount));
  const sizes = new Uint32Array(faceCount);
  const wanted = `a vertex number from 0 to ${vertexCount - 1}`;
  const takeFaces = (values: Float64Array): void => append(corners, values);
  if (scanner.seek()) new TripleReader(scanner, '3').read(takeFaces, faceCount, 0, vertexCount - 1);
  sizes.fill(3, 0, corners.length / 3);
  if (corners.length > 0) ofFace.expect(0);
  for (let face = corners.length / 3; face < faceCount; face++) {
    scanner.seek();
    sizes[face] = scanner.count('the number of corners of a face', bytes.length);
    for (let k = 0; k < sizes[face]; k++) {
      scanner.seek();
      corners.push(scanner.count(wanted, vertexCount - 1));
    }
    ofFace.read(scanner);
  }
  if (scanner.seek())
    warn(`the file goes on after the ${grouped(faceCount)} faces that its header promises; the rest was skipped`);
  const attributes = toAttributes(keyword, ofVertex, ofFace, warn);
  return triangulate({ positions, corners: corners.toArray(), sizes, attributes }, warn);
}

function writeColor(out: ByteWriter, { size, data }: Attribute, item: number): void {
  for (let k = 0; k < 4; k++) {
    out.integer(k < size ? toByte(data[size * item + k]) : 255);
    out.ascii(' ');
  }
}

/** A mesh as text OFF. What the format cannot hold is named in a warning. */
export function writeOff(mesh: Mesh, { warn }: WriteContext): Encoded {
  const { positions, indices } = mesh;
  const normal = attributeIf(mesh, 'normal', [3], ['vertex']);
  const uv = attributeIf(mesh, 'uv', [2], ['vertex']);
  const color = attributeIf(mesh, 'color', [3, 4], ['vertex']);
  const faceColor = attributeIf(mesh, color ? 'face_color' : 'color', [3, 4], ['face']);
  const told = warnOfRegions('OFF', mesh, `${REGION_FORMATS} keep them`, warn).map((name) => mesh.attributes?.[name]);
  warnOfDropped('OFF', mesh.attributes, [normal, uv, color, faceColor, ...told], warn);
  warnOfCreases('OFF', mesh, warn);

  function* chunks(): Generator<Uint8Array> {
    const keyword = `${uv ? 'ST' : ''}${color ? 'C' : ''}${normal ? 'N' : ''}OFF`;
    yield encodeText(`${keyword}\n${positions.length / 3} ${indices.length / 3} 0\n`);
    if (keyword === 'OFF') yield* tripleLines('', positions);
    else
      yield* records(positions.length / 3, (out, vertex) => {
        out.numbers(positions, vertex, 3);
        if (normal) out.numbers(normal.data, vertex, 3);
        if (color) writeColor(out, color, vertex);
        if (uv) out.numbers(uv.data, vertex, 2);
        out.endLine();
      });
    if (!faceColor) return yield* tripleLines('3', indices);
    yield* records(indices.length / 3, (out, face) => {
      out.ascii('3 ');
      out.numbers(indices, face, 3);
      writeColor(out, faceColor, face);
      out.endLine();
    });
  }
  return { chunks: chunks() };
}
