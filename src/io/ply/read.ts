import { List } from '../../core/arrays.js';
import type { Attribute, Mesh } from '../../mesh/mesh.js';
import { interleave, toAttributes } from '../convert/columns.js';
import type { LoadResource, Warn } from '../formats.js';
import { isAxis, isIndexList, type PlyValues, readPlyData } from './data.js';
import { readPlyHeader, UCHAR, USHORT } from './header.js';
import { type Polygons, triangulate } from '../convert/polygons.js';
import { Scanner } from '../bytes/scanner.js';
import { textureLoader } from '../textures.js';

function scalarAttributes(properties: PlyValues[], on: Attribute['on']): Record<string, Attribute> {
  const scalars = properties.filter(({ lengthType }) => lengthType < 0);
  for (const { name, type, values } of scalars) {
    const full = type === UCHAR ? 255 : type === USHORT ? 65535 : 1;
    if (full > 1 && /^((diffuse_)?(red|green|blue)|alpha)$/i.test(name))
      for (let i = 0; i < values.length; i++) values[i] /= full;
  }
  return toAttributes(new Map(scalars.map(({ name, values }) => [name, values])), on);
}

/** Lists with equally many numbers for each corner. MeshLab's `texcoord` is one. */
function cornerAttributes(properties: PlyValues[], sizes: Uint32Array): [string, Attribute][] {
  return properties.flatMap((property): [string, Attribute][] => {
    const { name, lengths, values } = property;
    const size = lengths[0] / sizes[0];
    if (isIndexList(property) || !Number.isInteger(size) || size < 1) return [];
    if (lengths.some((length, face) => length !== size * sizes[face])) return [];
    return [[name === 'texcoord' ? 'uv' : name, { on: 'corner', size, data: values }]];
  });
}

/** The triangles of strips, which end with their list or at -1. Those that only join strips are left out. */
function unrollStrips({ values, lengths }: PlyValues): Uint32Array {
  const corners = new List(new Uint32Array(3 * values.length));
  let at = 0;
  for (const length of lengths) {
    for (let run = 0, end = at + length; at < end; at++) {
      run = values[at] < 0 ? 0 : run + 1;
      if (run < 3) continue;
      const a = values[run % 2 ? at - 2 : at - 1];
      const b = values[run % 2 ? at - 1 : at - 2];
      if (a === b || a === values[at] || b === values[at]) continue;
      corners.push(a);
      corners.push(b);
      corners.push(values[at]);
    }
  }
  return corners.toArray();
}

function toPolygons(data: Map<string, PlyValues[]>, scanner: Scanner): Polygons {
  const vertices = data.get('vertex') ?? [];
  const [x, y, z] = ['x', 'y', 'z'].map(
    (axis) => vertices.find((property) => isAxis(property) && property.name.toLowerCase() === axis)?.values,
  );
  if (!x || !y) return scanner.fail('the header declares no element "vertex" with the properties x and y', 0);
  const positions = interleave([x, y, z ?? new Float64Array(x.length)]);
  const attributes = scalarAttributes(
    vertices.filter((property) => !isAxis(property)),
    'vertex',
  );

  const faces = data.get('face') ?? [];
  const list = faces.find(isIndexList);
  const strips = data.get('tristrips')?.find(isIndexList);
  if (strips?.values.length) {
    const listed = list?.lengths ?? [];
    const unrolled = unrollStrips(strips);
    const corners = new Uint32Array((list?.values.length ?? 0) + unrolled.length);
    corners.set(list?.values ?? []);
    corners.set(unrolled, corners.length - unrolled.length);
    const sizes = new Uint32Array(listed.length + unrolled.length / 3).fill(3);
    sizes.set(listed);
    return { positions, corners, sizes, attributes };
  }
  const sizes = list?.lengths ?? new Uint32Array(0);
  if (sizes.length > 0) {
    for (const [name, attribute] of [
      ...Object.entries(scalarAttributes(faces, 'face')),
      ...cornerAttributes(faces, sizes),
    ]) {
      const wins = name === 'uv' || !(name in attributes || name === 'material');
      attributes[wins ? name : `${attribute.on}_${name}`] = attribute;
    }
  }
  return { positions, corners: new Uint32Array(list?.values ?? []), sizes, attributes };
}

/** Makes a material of each "TextureFile" comment. A face's `texnumber` says which is its own. */
async function addTextures(mesh: Mesh, comments: string[], load: LoadResource | undefined, warn: Warn): Promise<void> {
  const names = comments.flatMap((comment) => /^TextureFile\s+(.+)/i.exec(comment)?.[1] ?? []);
  if (names.length === 0 || !mesh.attributes?.uv || mesh.indices.length === 0) return;
  const { texnumber, ...attributes } = mesh.attributes;
  const numbers =
    texnumber?.on === 'face' && texnumber.size === 1 ? texnumber.data : new Float64Array(mesh.indices.length / 3);
  const data = numbers.map((number) => (number in names ? number : -1));
  mesh.attributes = { ...attributes, material: { on: 'face', size: 1, data } };
  const loadTexture = textureLoader(load, warn);
  mesh.materials = [];
  for (const name of names) mesh.materials.push({ name, texture: await loadTexture(name) });
}

/** Reads PLY, as text or in either byte order. Also returns the header's comments. */
export async function readPly(
  bytes: Uint8Array,
  load: LoadResource | undefined,
  warn: Warn,
): Promise<{ mesh: Mesh; comments: string[] }> {
  const scanner = new Scanner(bytes);
  const header = readPlyHeader(scanner);
  const mesh = triangulate(toPolygons(readPlyData(bytes, scanner, header, warn), scanner), warn);
  await addTextures(mesh, header.comments, load, warn);
  return { mesh, comments: header.comments };
}
