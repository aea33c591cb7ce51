// Medit's .mesh and its binary twin .meshb: lists of vertices and cells, each item with a whole number, its reference.
import { List } from '../../core/arrays.js';
import type { Mesh } from '../../mesh/mesh.js';
import { NumberReader } from '../bytes/number-reader.js';
import type { ScalarType } from '../bytes/scalars.js';
import { decodeText, quoted } from '../bytes/text.js';
import { type CellMesh, GroupList, surfaceOfCells } from '../cells/cell-mesh.js';
import { type CellKind, Cells, CONE, LINE, POLYGON, PRISM } from '../cells/cells.js';
import type { Property } from '../cells/properties.js';
import type { Warn } from '../formats.js';
import { namesIn, noneAmong } from '../regions.js';
import { checkSize } from '../validate.js';

/** The numbers that stand for keywords in binary. */
export const CODES = {
  Dimension: 3,
  Vertices: 4,
  Edges: 5,
  Triangles: 6,
  Quadrilaterals: 7,
  Tetrahedra: 8,
  Prisms: 9,
  Hexahedra: 10,
  Corners: 13,
  Ridges: 14,
  RequiredVertices: 15,
  RequiredEdges: 16,
  NormalAtVertices: 20,
  TrianglesP2: 24,
  EdgesP2: 25,
  QuadrilateralsQ2: 27,
  TetrahedraP2: 30,
  HexahedraQ2: 33,
  Pyramids: 49,
  End: 54,
  Tangents: 59,
  Normals: 60,
} as const;

const KINDS = new Map<string, CellKind>([
  ['edges', [LINE, 2, 2]],
  ['triangles', [POLYGON, 3, 3]],
  ['quadrilaterals', [POLYGON, 4, 4]],
  ['tetrahedra', [CONE, 4, 4]],
  ['pyramids', [CONE, 5, 5]],
  ['prisms', [PRISM, 6, 6]],
  ['pentahedra', [PRISM, 6, 6]],
  ['hexahedra', [PRISM, 8, 8]],
  ['edgesp2', [LINE, 2, 3]],
  ['trianglesp2', [POLYGON, 3, 6]],
  ['quadrilateralsq2', [POLYGON, 4, 9]],
  ['tetrahedrap2', [CONE, 4, 10]],
  ['hexahedraq2', [PRISM, 8, 27]],
]);

/** Lists that single out some of the edges, all of which are kept as creases anyway. */
const IMPLIED = ['ridges', 'requirededges', 'meshversionformatted'];

/** The keywords of a text file. After each, whatever was not read is skipped. */
function* textKeywords({ text }: NumberReader, warn: Warn): Generator<string> {
  const atKeyword = (): boolean => /[a-z]/i.test(String.fromCharCode(text.peek()));
  if (!text.seek() || !text.accept('MeshVersionFormatted')) text.expected('"MeshVersionFormatted"');
  text.seek();
  text.count('the version', 4);
  while (text.seek()) {
    if (!atKeyword()) text.expected('a keyword such as "Triangles"');
    const keyword = text.word();
    if (keyword.toLowerCase() === 'end') return;
    const { at } = text;
    yield keyword;
    if (text.at === at) while (text.seek() && !atKeyword()) text.word();
  }
  warn('the file has no "End"; it may be cut short');
}

/** The keywords of a binary file. Each says where the next one is. */
function* binaryKeywords(reader: NumberReader, version: number): Generator<string> {
  const { text, bytes } = reader;
  for (let code = reader.next('int32', 'a keyword'); code !== CODES.End; code = reader.next('int32', 'a keyword')) {
    const next = reader.integer(version < 3 ? 'uint32' : 'uint64', 'the place of the next keyword', 0, bytes.length);
    const { at } = text;
    yield Object.entries(CODES).find((entry) => entry[1] === code)?.[0] ?? `keyword ${code}`;
    if (next === 0) return;
    if (text.at === at && next < at) reader.fail('the next keyword is said to come before this one');
    if (text.at === at) text.at = next;
  }
}

/** The comments before the vertices, where we keep the names. */
function leadingComments(bytes: Uint8Array, end: number): string[] {
  return Array.from(decodeText(bytes.subarray(0, end)).matchAll(/^[ \t]*#[^\S\r\n]*(.*)/gm), ([, comment]) => comment);
}

/** Reads Medit's format, as narrowed text or in binary. */
export function readMedit(bytes: Uint8Array, binary: boolean, warn: Warn): Mesh {
  const reader = new NumberReader(bytes);
  reader.binary = binary;
  reader.little = bytes[0] === 1;
  if (binary) reader.integer('int32', 'the number 1, which starts a .meshb file', 1, 1);
  const version = binary ? reader.integer('int32', 'a version from 1 to 4', 1, 4) : 2;
  const whole: ScalarType = version < 4 ? 'int32' : 'int64';
  const cells = new Cells();
  const references = new List(new Float64Array(0));
  const properties: Property[] = [];
  const skipped = new Set<string>();
  let [dim, positions, comments] = [3, new Float64Array(0), [] as string[]];
  let wanted = 'the vertices first';
  const vertex = (): number => reader.integer(whole, wanted, 1, positions.length / 3) - 1;
  const addLabel = (name: string, data: Float64Array): number =>
    properties.push([name, { on: 'vertex', size: 1, type: 'int32', data }]);

  function readVertices(): void {
    if (positions.length > 0) reader.fail('there is a second list of vertices');
    if (!binary) comments = leadingComments(bytes, reader.text.at);
    const data = new Float64Array(reader.count(whole, 'vertices', dim + 1));
    checkSize('vertices', data.length);
    positions = new Float64Array(3 * data.length);
    for (let v = 0; v < data.length; v++) {
      for (let k = 0; k < dim; k++) positions[3 * v + k] = reader.coordinate(version > 1 ? 'float64' : 'float32');
      data[v] = reader.integer(whole, "a vertex's reference");
    }
    wanted = `a vertex number from 1 to ${data.length}`;
    const name = comments.map((comment) => /^vertex references are (.+)/.exec(comment)?.[1]).find(Boolean);
    if (name || data.some((reference) => reference !== data[0])) addLabel(name?.trim() ?? 'ref', data);
  }

  for (const keyword of binary ? binaryKeywords(reader, version) : textKeywords(reader, warn)) {
    const word = keyword.toLowerCase();
    const kind = KINDS.get(word);
    if (word === 'dimension') dim = reader.integer('int32', 'the dimension, 2 or 3', 2, 3);
    else if (word === 'vertices') readVertices();
    else if (word === 'requiredvertices') {
      const required = new Float64Array(positions.length / 3);
      for (let left = reader.count(whole, 'required vertices'); left > 0; left--) required[vertex()] = 1;
      if (!properties.some(([name]) => name === 'required')) addLabel('required', required);
    } else if (kind) {
      for (let left = reader.count(whole, word, kind[2] + 1); left > 0; left--) {
        cells.add(kind, vertex);
        references.push(reader.integer(whole, "a cell's reference"));
      }
    } else if (!IMPLIED.includes(word)) skipped.add(quoted(keyword));
  }
  if (skipped.size > 0) warn(`these lists were skipped: ${[...skipped].slice(0, 10).join(', ')}`);
  return surfaceOfCells({ positions, cells, properties, groups: groupsOf(cells, references.items, comments) }, warn);
}

/** A group for each reference but 0, in each dimension. */
function groupsOf(cells: Cells, references: Float64Array, comments: string[]): CellMesh['groups'] {
  const [curves, regions] = (['curve', 'region'] as const).map(
    (kind) => new Map(namesIn(kind, comments).map((region) => [region.tag, region])),
  );
  const nones = [0, noneAmong(curves.keys()), noneAmong(regions.keys()), 0];
  const groups = new GroupList();
  const ofCell = new Int32Array(cells.count).map((_, cell) => {
    const [dim, tag] = [cells.dimension(cell), references[cell]];
    const named = dim === 3 ? undefined : dim === 2 ? regions : curves;
    if (tag === nones[dim]) return -1;
    return groups.indexOf(4 * tag + dim, () => named?.get(tag) ?? { name: dim === 3 ? `volume_${tag}` : '', tag });
  });
  return { regions: groups.regions, ofCell };
}
