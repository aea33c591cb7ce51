import type { Mesh } from '../../mesh/mesh.js';
import { type ByteWriter, records } from '../bytes/byte-writer.js';
import { toByte } from '../convert/color.js';
import { attributeColumns, type Column, coordinateColumns, plainName, withAttributes } from '../convert/columns.js';
import { attributeIf } from '../convert/corners.js';
import type { Encoded, WriteContext } from '../formats.js';
import { encodeText } from '../bytes/text.js';
import { fitsType, typeToWrite } from '../bytes/scalars.js';
import { coveredBy, nameComments, namesMaterials, numberedCreases, regionsToWrite } from '../regions.js';
import { TYPE_NAMES } from './header.js';
import { numberRegions } from './regions.js';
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

/** PLY has no types of 64 bits, though some programs write them. */
function withUsualType(property: Property): Property {
  if (property.type !== 'int64' && property.type !== 'uint64') return property;
  return { ...property, type: fitsType(property.data, 'int32') ? 'int32' : 'float64' };
}

function declare({ name, size, type, length }: Property): string {
  const usual = USUAL_NAMES.get(name);
  const isUv = size === (length ? 6 : 2);
  const list = length === undefined ? '' : `list ${length < 256 ? 'uchar' : 'int'} `;
  return `property ${list}${type === 'color' ? 'uchar' : TYPE_NAMES[type]} ${usual && isUv ? usual : name}`;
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
      if (type === 'float64') out.float64(data[i]);
      else if (type === 'color') out.uint8(toByte(data[i]));
      else out.scalar(type, data[i]);
    }
  }
}

/** A PLY file of `elements`, as text or in little-endian binary. */
export function* plyChunks(given: Element[], comments: string[], ascii: boolean): Generator<Uint8Array> {
  const elements = given.map((element) => ({ ...element, properties: element.properties.map(withUsualType) }));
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

/** The element "edge" for a mesh's marked edges, if it has any, and the comments that name their curves. */
function edgeElement(mesh: Mesh): { edge: Element[]; comments: string[] } {
  const { edges, tags, named } = numberedCreases(mesh);
  const properties = [0, 1].map((offset): Property => ({
    name: `vertex${offset + 1}`,
    data: edges,
    size: 2,
    offset,
    type: 'int32',
  }));
  if (named.length > 0) properties.push(...attributeColumns('curve', 1, tags, 'int32'));
  return {
    edge: tags.length > 0 ? [{ name: 'edge', count: tags.length, properties }] : [],
    comments: nameComments('curve', named),
  };
}

/** Writes PLY with every attribute. Textures become companions, named in the header as MeshLab does it. */
export function writePly(mesh: Mesh, { ascii, stem, warn }: WriteContext): Encoded {
  const { positions, indices, materials = [] } = mesh;
  const material = materials.length > 0 ? attributeIf(mesh, 'material', [1], ['face']) : undefined;
  const regions = numberRegions(mesh);
  const curves = edgeElement(mesh);
  const attributes = Object.entries(regions.attributes ?? {}).filter(([, attribute]) => attribute !== material);
  const { names, files } = textureFiles(material && mesh.attributes?.uv ? materials : [], stem);
  const textures = [...new Set(names.filter((name) => name !== undefined))];
  const partition = mesh.regions && regionsToWrite(mesh);
  if (material && !coveredBy(mesh, partition).includes('material'))
    warn(
      `left out, since PLY cannot hold them: the ${namesMaterials(mesh, partition) ? '' : 'names and '}colours of the materials`,
    );

  const faceProperties = [listOf('vertex_indices', indices, 3, 'int32')];
  // MeshLab looks for the corners' uv in single precision only.
  for (const [name, { on, size, data, type }] of attributes)
    if (on === 'corner')
      faceProperties.push(
        listOf(plainName(name), data, 3 * size, name === 'uv' ? 'float32' : typeToWrite({ type, data })),
      );
  if (material && textures.length > 0) {
    const numbers = material.data.map((index) => textures.indexOf(names[index] ?? ''));
    if (numbers.some((number) => number !== 0))
      faceProperties.push(...attributeColumns('texnumber', 1, numbers, 'int32'));
  }
  const kept = Object.fromEntries(attributes);
  const elements = [
    {
      name: 'vertex',
      count: positions.length / 3,
      properties: withAttributes(coordinateColumns(positions, 3), kept, 'vertex'),
    },
    { name: 'face', count: indices.length / 3, properties: withAttributes(faceProperties, kept, 'face') },
    ...curves.edge,
  ];
  return {
    chunks: plyChunks(
      elements,
      [...textures.map((name) => `TextureFile ${name}`), ...regions.comments, ...curves.comments],
      ascii,
    ),
    companions: files,
  };
}
