import type { Attribute, Material, Mesh } from '../../mesh/mesh.js';
import { gather } from '../../mesh/weld.js';
import { type ByteWriter, records } from '../bytes/byte-writer.js';
import { attributeIf, groupCorners } from '../convert/corners.js';
import { type Encoded, warnOfDropped, type WriteContext } from '../formats.js';
import { regionsToWrite } from '../regions.js';
import { arrangeGroups, creaseLines } from './groups.js';
import { libraryFiles, type ObjDocument } from './mtl.js';
import { encodeText } from '../bytes/text.js';
import { tripleLines } from '../bytes/triples.js';

const SLASH = 47;
const SPACE = 32;

/** The `vt` or `vn` lines of an attribute, and the line of each corner. */
interface Table {
  lines: Iterable<Uint8Array>;
  references: Uint32Array;
}

function toTable(mesh: Mesh, keyword: string, attribute: Attribute): Table {
  const groups = attribute.on === 'corner' ? groupCorners(mesh, [attribute]) : undefined;
  const { size } = attribute;
  const values = groups ? gather(attribute.data, size, groups.leaders) : attribute.data;
  const lines = records(values.length / size, (out, i) => {
    out.ascii(keyword);
    out.numbers(values, i, size);
    out.endLine();
  });
  return { lines, references: groups?.groupOf ?? mesh.indices };
}

function vertexLines(positions: Float64Array, color: Attribute | undefined): Iterable<Uint8Array> {
  if (!color) return tripleLines('v', positions);
  return records(positions.length / 3, (out, vertex) => {
    out.ascii('v ');
    out.numbers(positions, vertex, 3);
    for (let k = 0; k < 3; k++) out.numbers(color.data, color.size * vertex + k, 1);
    out.endLine();
  });
}

function writeFace(out: ByteWriter, face: number, indices: Uint32Array, uvs?: Table, normals?: Table): void {
  out.ascii('f ');
  for (let corner = 3 * face; corner < 3 * face + 3; corner++) {
    out.integer(indices[corner] + 1);
    if (uvs || normals) out.uint8(SLASH);
    if (uvs) out.integer(uvs.references[corner] + 1);
    if (normals) out.uint8(SLASH);
    if (normals) out.integer(normals.references[corner] + 1);
    out.uint8(SPACE);
  }
  out.endLine();
}

/** Names that are distinct and on one line. */
function usableNames(materials: readonly Material[]): string[] {
  const names = new Set<string>();
  for (const material of materials) {
    let name = material.name.replace(/\s+/g, ' ').trim() || 'material';
    while (names.has(name)) name += `_${names.size}`;
    names.add(name);
  }
  return [...names];
}

/** Writes Wavefront OBJ, with regions as groups, marked edges as lines, and a material library and its textures as companions. */
export function writeObj(mesh: Mesh, { stem, warn }: WriteContext): Encoded {
  const { positions, indices, materials = [] } = mesh;
  const color = attributeIf(mesh, 'color', [3, 4], ['vertex']);
  const uv = attributeIf(mesh, 'uv', [2], ['vertex', 'corner']);
  const normal = attributeIf(mesh, 'normal', [3], ['vertex', 'corner']);
  const material = materials.length > 0 ? attributeIf(mesh, 'material', [1], ['face']) : undefined;
  const partition = regionsToWrite(mesh);
  const region = partition && mesh.attributes?.[partition.attribute];
  warnOfDropped('OBJ', mesh.attributes, [color, uv, normal, material, region], warn);
  if (color?.size === 4 && color.data.some((value, i) => i % 4 === 3 && value < 1))
    warn('left out, since OBJ cannot hold it: the alpha of the colours');
  const library = [...materials, ...(mesh.document?.format === 'obj' ? (mesh.document as ObjDocument).unused : [])];
  const names = usableNames(library);
  const switches = [...names.slice(0, materials.length), '(none)'].map((name) => encodeText(`usemtl ${name}\n`));

  function* chunks(): Generator<Uint8Array> {
    if (material) yield encodeText(`mtllib ${stem}.mtl\n`);
    yield* vertexLines(positions, color);
    const uvs = uv && toTable(mesh, 'vt ', uv);
    const normals = normal && toTable(mesh, 'vn ', normal);
    for (const table of [uvs, normals]) if (table) yield* table.lines;
    const groups = partition && arrangeGroups(partition, material?.data);
    let [regionInForce, materialInForce] = [-1, -1];
    const writeWithAll = (out: ByteWriter, i: number): void => {
      const face = groups ? groups.order[i] : i;
      const entersRegion = groups && partition.ofFace[face] !== regionInForce;
      if (entersRegion) {
        for (const byte of encodeText(groups.between(regionInForce, partition.ofFace[face]))) out.uint8(byte);
        regionInForce = partition.ofFace[face];
      }
      // Some readers forget the material at a new group.
      if (material && (material.data[face] !== materialInForce || (entersRegion && materialInForce >= 0))) {
        materialInForce = material.data[face];
        for (const byte of switches[materialInForce] ?? switches[materials.length]) out.uint8(byte);
      }
      writeFace(out, face, indices, uvs, normals);
    };
    const isPlain = !uvs && !normals && !groups && !material;
    yield* isPlain ? tripleLines('f', indices, 1) : records(indices.length / 3, writeWithAll);
    if (mesh.creases) yield encodeText(creaseLines(mesh));
  }

  return { chunks: chunks(), ...(material && { companions: libraryFiles(library, names, stem) }) };
}
