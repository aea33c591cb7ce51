import type { Mesh } from '../../mesh/mesh.js';
import { type ByteWriter, records } from '../bytes/byte-writer.js';
import { toByte } from '../convert/color.js';
import { attributeColumns, type Column, coordinateColumns, plainName, withAttributes } from '../convert/columns.js';
import { attributeIf } from '../convert/corners.js';
import type { Encoded, WriteContext } from '../formats.js';
import { encodeText } from '../bytes/text.js';
import { textureFiles } from '../textures.js';

/** A column, or with `length` a list of that many numbers. */
interface Property extends Column {
  length?: number;
}

interface Element {
  name: string;
  count: number;
  properties: Property[];
}

/** Most programs look for texture coordinates under these names. */
const USUAL_NAMES = new Map([
  ['u', 's'],
  ['v', 't'],
  ['uv', 'texcoord'],
]);

function declare({ name, size, type, length }: Property): string {
  const usual = USUAL_NAMES.get(name);
  const isUv = size === (length ? 6 : 2);
  const list = length === undefined ? '' : `list ${length < 256 ? 'uchar' : 'int'} `;
  return `property ${list}${type === 'color' ? 'uchar' : type} ${usual && isUv ? usual : name}`;
}

function writeText(out: ByteWriter, properties: Property[], row: number): void {
  for (const { data, size, offset, type, length } of properties) {
    if (length === undefined && type !== 'color') out.number(data, size * row + offset);
    else out.integer(length ?? toByte(data[size * row + offset]));
    out.ascii(' ');
    if (length !== undefined) out.numbers(data, row, length);
  }
  out.endLine();
}

function writeBinary(out: ByteWriter, properties: Property[], row: number): void {
  for (const { data, size, offset, type, length } of properties) {
    if (length !== undefined && length < 256) out.uint8(length);
    else if (length !== undefined) out.int32(length);
    for (let i = size * row + offset, end = i + (length ?? 1); i < end; i++) {
      if (type === 'double') out.float64(data[i]);
      else if (type === 'float') out.float32(data[i]);
      else if (type === 'int') out.int32(data[i]);
      else out.uint8(toByte(data[i]));
    }
  }
}

/** A PLY file of `elements`, as text or in little-endian binary. */
export function* plyChunks(elements: Element[], comments: string[], ascii: boolean): Generator<Uint8Array> {
  const header = [
    'ply',
    `format ${ascii ? 'ascii' : 'binary_little_endian'} 1.0`,
    ...comments.map((comment) => `comment ${comment}`),
    ...elements.flatMap(({ name, count, properties }) => [`element ${name} ${count}`, ...properties.map(declare)]),
    'end_header\n',
  ];
  yield encodeText(header.join('\n'));
  const write = ascii ? writeText : writeBinary;
  for (const { count, properties } of elements) yield* records(count, (out, row) => write(out, properties, row));
}

const listOf = (name: string, data: ArrayLike<number>, length: number, type: Column['type']): Property => ({
  name,
  data,
  size: length,
  offset: 0,
  type,
  length,
});

/** Writes PLY with every attribute. Textures become companions, named in the header as MeshLab does it. */
export function writePly(mesh: Mesh, { ascii, stem, warn }: WriteContext): Encoded {
  const { positions, indices, materials = [] } = mesh;
  const material = materials.length > 0 ? attributeIf(mesh, 'material', [1], ['face']) : undefined;
  const attributes = Object.entries(mesh.attributes ?? {}).filter(([, attribute]) => attribute !== material);
  const { names, files } = textureFiles(material && mesh.attributes?.uv ? materials : [], stem);
  const textures = [...new Set(names.filter((name) => name !== undefined))];
  if (material) warn('left out, since PLY cannot hold them: the names and colours of the materials');

  const faceProperties = [listOf('vertex_indices', indices, 3, 'int')];
  // MeshLab looks for the corners' uv in single precision only.
  for (const [name, { on, size, data }] of attributes)
    if (on === 'corner')
      faceProperties.push(listOf(plainName(name), data, 3 * size, name === 'uv' ? 'float' : 'double'));
  if (material && textures.length > 0) {
    const numbers = material.data.map((index) => textures.indexOf(names[index] ?? ''));
    if (numbers.some((number) => number !== 0))
      faceProperties.push({ ...attributeColumns('texnumber', 1, numbers)[0], type: 'int' });
  }
  const kept = Object.fromEntries(attributes);
  const elements = [
    {
      name: 'vertex',
      count: positions.length / 3,
      properties: withAttributes(coordinateColumns(positions, 3), kept, 'vertex'),
    },
    { name: 'face', count: indices.length / 3, properties: withAttributes(faceProperties, kept, 'face') },
  ];
  return {
    chunks: plyChunks(
      elements,
      textures.map((name) => `TextureFile ${name}`),
      ascii,
    ),
    companions: files,
  };
}
