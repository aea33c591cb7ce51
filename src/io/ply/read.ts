import { joined } from '../../core/arrays.js';
import type { Attribute, Mesh } from '../../mesh/mesh.js';
import { colorRange } from '../convert/color.js';
import { interleave, toAttributes } from '../convert/columns.js';
import type { LoadResource, Warn } from '../formats.js';
import { isAxis, isEnd, isIndexList, type PlyValues, readPlyData } from './data.js';
import { readPlyHeader } from './header.js';
import { type Polygons, triangulate } from '../convert/polygons.js';
import { creasesFrom, namesIn, withNamedRegions } from '../regions.js';
import { typed } from '../bytes/scalars.js';
import { Scanner } from '../bytes/scanner.js';
import { textureLoader } from '../textures.js';

/** Brings colours to the range from 0 to 1: by its type for a whole channel, and by their values for the others. */
function scaleColors(scalars: PlyValues[]): void {
  const channels = scalars.filter(({ name }) => /^((diffuse_)?(red|green|blue)|alpha)$/i.test(name));
  // Alone, "alpha" is no colour, and may be a label.
  if (channels.length < 3) return;
  const fullOf = ({ type }: PlyValues): number => (type === 'uint8' ? 255 : type === 'uint16' ? 65535 : 0);
  const others = channels.filter((channel) => !fullOf(channel));
  const isAlpha = ({ name }: PlyValues): boolean => /^alpha$/i.test(name);
  const range = (group: PlyValues[]): number => colorRange(group.map(({ values }) => values));
  const ranges = channels.map(
    (channel) => fullOf(channel) || range(others.filter((other) => isAlpha(other) === isAlpha(channel))),
  );
  channels.forEach(({ values }, k) => {
    for (let i = 0; ranges[k] > 1 && i < values.length; i++) values[i] /= ranges[k];
  });
}

function scalarAttributes(properties: PlyValues[], on: Attribute['on']): Record<string, Attribute> {
  const scalars = properties.filter(({ lengthType }) => !lengthType);
  scaleColors(scalars);
  const types = new Map(scalars.map(({ name, type }) => [name, type]));
  return toAttributes(new Map(scalars.map(({ name, values }) => [name, values])), on, types);
}

/** The marked edges: those of the element "edge", but for any whose `crease` or `sharp` is 0. */
function readCreases(properties: PlyValues[], comments: string[], warn: Warn): Pick<Mesh, 'creases'> {
  const ends = properties.filter(isEnd);
  if (ends.length !== 2) return {};
  const column = (pattern: RegExp): PlyValues | undefined =>
    properties.find(({ name, lengthType }) => !lengthType && pattern.test(name));
  const [flags, curve] = [column(/^(crease|sharp)$/i), column(/^curve$/)];
  const others = properties.filter((property) => ![...ends, flags, curve].includes(property));
  if (others.length > 0) warn(`the properties of the edges were skipped: ${others.map(({ name }) => name).join(', ')}`);
  const marked = [...ends[0].values.keys()].filter((edge) => flags?.values[edge] !== 0);
  const edges = Uint32Array.from(marked.flatMap((edge) => ends.map(({ values }) => values[edge])));
  return creasesFrom(edges, curve && marked.map((edge) => curve.values[edge]), namesIn('curve', comments));
}

/** Lists with equally many numbers for each corner. MeshLab's `texcoord` is one. */
function cornerAttributes(properties: PlyValues[], sizes: Uint32Array): [string, Attribute][] {
  return properties.flatMap((property): [string, Attribute][] => {
    const { name, lengths, values } = property;
    const size = lengths[0] / sizes[0];
    if (isIndexList(property) || !Number.isInteger(size) || size < 1) return [];
    if (lengths.some((length, face) => length !== size * sizes[face])) return [];
    const attribute: Attribute = { on: 'corner', size, data: values };
    return [name === 'texcoord' ? ['uv', attribute] : [name, typed(attribute, property.type)]];
  });
}

/** The triangles of strips, which end with their list or at -1. Those that only join strips are left out. */
function unrollStrips({ values, lengths }: PlyValues): Uint32Array {
  const corners = new Uint32Array(3 * values.length);
  let count = 0;
  let at = 0;
  for (const length of lengths) {
    for (let run = 0, end = at + length; at < end; at++) {
      run = values[at] < 0 ? 0 : run + 1;
      if (run < 3) continue;
      const a = values[run % 2 ? at - 2 : at - 1];
      const b = values[run % 2 ? at - 1 : at - 2];
      if (a === b || a === values[at] || b === values[at]) continue;
      corners[count++] = a;
      corners[count++] = b;
      corners[count++] = values[at];
    }
  }
  return corners.subarray(0, count);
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
    const corners = list ? joined([new Uint32Array(list.values), unrolled]) : unrolled;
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
  const { comments } = header;
  const data = readPlyData(bytes, scanner, header, warn);
  const polygons = { ...toPolygons(data, scanner), ...readCreases(data.get('edge') ?? [], comments, warn) };
  const mesh = triangulate(polygons, warn);
  const hasRegions = mesh.attributes?.region?.on === (mesh.indices.length > 0 ? 'face' : 'vertex');
  if (hasRegions) Object.assign(mesh, withNamedRegions(mesh, namesIn('region', comments)));
  await addTextures(mesh, comments, load, warn);
  return { mesh, comments };
}
