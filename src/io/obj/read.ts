import { grown, List } from '../../core/arrays.js';
import type { Attribute, Mesh } from '../../mesh/mesh.js';
import { gather } from '../../mesh/weld.js';
import { normalizeColors } from '../convert/color.js';
import type { LoadResource, Warn } from '../formats.js';
import { completeNormals } from '../convert/parts.js';
import { GroupReader } from './groups.js';
import { loadMaterials, materialName, type ObjDocument } from './mtl.js';
import { triangulate } from '../convert/polygons.js';
import { Scanner } from '../bytes/scanner.js';
import { quoted } from '../bytes/text.js';
import { append, TripleReader } from '../bytes/triples.js';

const SLASH = 47;
const LOWER_F = 102;
const LOWER_V = 118;

/** Statements that say nothing about the triangles. */
const HARMLESS = new Set('s mg vp lod bevel c_interp d_interp usemap maplib shadow_obj trace_obj'.split(' '));

/** Lengthens `list` to `length` items with `value`. */
function padTo(list: List<Float64Array | Uint32Array>, length: number, value: number): void {
  if (list.length >= length) return;
  list.items = grown(list.items, length);
  list.items.fill(value, list.length, length);
  list.length = length;
}

/** The `v`, `vt` or `vn` lines of a file, and the faces' references to them. */
class Table {
  readonly values: List<Float64Array>;
  /** For each corner, its line, counted from 1; 0 if it names none. */
  readonly references: List<Uint32Array>;
  /** The highest reference and its place. It may point ahead, so it is checked at the end. */
  highest = 0;
  highestAt = 0;

  /** Room that is never written to costs no memory, whereas growing leaves copies behind. */
  constructor(
    readonly size: number,
    room: number,
  ) {
    this.values = new List(new Float64Array(room));
    this.references = new List(new Uint32Array(2 * room));
  }

  get count(): number {
    return this.values.length / this.size;
  }

  refer(written: number, corner: number, at: number): void {
    const absolute = written < 0 ? this.count + 1 + written : written;
    const reference = written < 0 && absolute < 1 ? Infinity : absolute;
    if (reference > this.highest) {
      this.highest = reference;
      this.highestAt = at;
    }
    if (this.references.length < corner) padTo(this.references, corner, 0);
    this.references.push(reference);
  }

  /** The table on the vertices where each has one entry only, and else on the corners. Zero where none is named. */
  toAttribute(corners: Uint32Array, vertexCount: number): Attribute {
    padTo(this.references, corners.length, 0);
    const references = this.references.items.subarray(0, corners.length);
    const ofVertex = new Uint32Array(vertexCount);
    let seamless = true;
    for (let i = 0; i < corners.length; i++) ofVertex[corners[i]] = references[i];
    for (let i = 0; i < corners.length && seamless; i++) seamless = references[i] === ofVertex[corners[i]];
    const picks = seamless ? ofVertex : references;
    const { size, count } = this;
    for (let i = 0; i < picks.length; i++) picks[i] = picks[i] === 0 ? count : picks[i] - 1;
    padTo(this.values, size * (count + 1), 0);
    return { on: seamless ? 'vertex' : 'corner', size, data: gather(this.values.items, size, picks) };
  }
}

class ObjReader {
  readonly vertices: Table;
  readonly uvs: Table;
  readonly normals: Table;
  readonly colors = new List(new Float64Array(0));
  readonly sizes: List<Uint32Array>;
  readonly libraries = new Set<string>();
  readonly materialNumbers = new Map<string, number>();
  readonly faceMaterials = new List(new Float64Array(0));
  readonly groups = new GroupReader();
  hasPoints = false;
  private material = -1;
  /** The first statement that was not understood. */
  unknown?: { word: string; at: number };

  constructor(private readonly scanner: Scanner) {
    const room = Math.min(1 << 24, Math.floor(scanner.bytes.length / 20));
    [this.vertices, this.uvs, this.normals] = [3, 2, 3].map((size) => new Table(size, room));
    this.sizes = new List(new Uint32Array(room));
    const { values, references } = this.vertices;
    const [vertexRuns, faceRuns] = [new TripleReader(scanner, 'v'), new TripleReader(scanner, 'f')];
    const takeVertices = (found: Float64Array): void => append(values, found);
    const takeFaces = (found: Float64Array): void => {
      append(references, found);
      padTo(this.sizes, this.sizes.length + found.length / 3, 3);
    };
    for (; scanner.seek(); scanner.nextLine()) {
      if (scanner.peek() === LOWER_V) vertexRuns.read(takeVertices);
      if (scanner.peek() === LOWER_F) faceRuns.read(takeFaces, undefined, 1, this.vertices.count);
      if (!scanner.seek()) break;
      if (scanner.accept('v')) this.vertex();
      else if (scanner.accept('f')) this.face();
      else if (scanner.accept('vt')) this.entry(this.uvs);
      else if (scanner.accept('vn')) this.entry(this.normals);
      else this.other(scanner.word());
    }
    padTo(this.faceMaterials, this.material < 0 ? 0 : this.sizes.length, this.material);
    if (this.groups.isUsed) this.groups.reach(this.sizes.length);
  }

  private vertex(): void {
    const { scanner, colors } = this;
    for (let k = 0; k < 3; k++) this.vertices.values.push(scanner.number('a coordinate'));
    if (!scanner.more()) return;
    // One more number is a weight; three more are a colour.
    const red = scanner.numberOrNan('a weight or a colour');
    if (!scanner.more()) return;
    padTo(colors, this.vertices.values.length - 3, NaN);
    colors.push(red);
    for (let k = 1; k < 3; k++) colors.push(scanner.numberOrNan('a colour'));
  }

  private entry({ values, size }: Table): void {
    for (let k = 0; k < size; k++) values.push(this.scanner.more() ? this.scanner.numberOrNan('a number') || 0 : 0);
  }

  private face(): void {
    const { scanner, vertices } = this;
    const first = vertices.references.length;
    for (let corner = first; scanner.more(); corner++) {
      const start = scanner.at;
      const vertex = scanner.scanInteger();
      if (!vertex) scanner.expected('a vertex number (they start at 1)', start);
      vertices.refer(vertex, corner, start);
      if (scanner.peek() === SLASH) this.reference(this.uvs, corner);
      if (scanner.peek() === SLASH) this.reference(this.normals, corner);
    }
    const size = vertices.references.length - first;
    if (size < 3 && scanner.done) scanner.expected('three corners');
    this.sizes.push(size);
  }

  private reference(table: Table, corner: number): void {
    const start = ++this.scanner.at;
    const written = this.scanner.scanInteger();
    if (written) table.refer(written, corner, start);
  }

  private line(): void {
    const vertices: number[] = [];
    while (this.scanner.more()) {
      const written = parseInt(this.scanner.word(), 10);
      vertices.push(written < 0 ? this.vertices.count + 1 + written : written);
    }
    this.groups.line(vertices);
  }

  private other(word: string): void {
    const { scanner, materialNumbers } = this;
    const keyword = word.toLowerCase();
    if (keyword === 'mtllib') this.libraries.add(scanner.rest());
    else if (keyword === 'usemtl') {
      const name = materialName(scanner.rest());
      if (!materialNumbers.has(name)) materialNumbers.set(name, materialNumbers.size);
      padTo(this.faceMaterials, this.sizes.length, this.material);
      this.material = materialNumbers.get(name)!;
    } else if (keyword === 'o' || keyword === 'g') {
      this.groups.reach(this.sizes.length);
      this.groups.enter(keyword, materialName(` ${scanner.rest()}`));
    } else if (keyword === 'l') this.line();
    else if (keyword === 'p' || HARMLESS.has(keyword)) {
      this.hasPoints ||= keyword === 'p';
      while (scanner.word());
    } else if (/^[vf][-+.\d\s]/.test(keyword) || keyword.includes('\0'))
      scanner.fail(`${quoted(word)} is no OBJ statement`);
    else this.unknown ??= { word, at: scanner.at };
  }
}

/** Reads Wavefront OBJ from narrowed text. Materials and textures come through `load`. */
export async function readObj(bytes: Uint8Array, load: LoadResource | undefined, warn: Warn): Promise<Mesh> {
  const scanner = new Scanner(bytes);
  const reader = new ObjReader(scanner);
  const { vertices, uvs, normals, colors, sizes, libraries, materialNumbers, faceMaterials, groups, unknown } = reader;
  if (unknown && vertices.count === 0)
    scanner.fail(`${quoted(unknown.word)} is no OBJ statement, and the file has no vertices`, unknown.at);
  if (vertices.highest > vertices.count) {
    scanner.at = vertices.highestAt;
    scanner.fail(`vertex ${scanner.scanInteger()} is out of range: the file has ${vertices.count} vertices`);
  }
  if (unknown) warn(`statements such as ${quoted(unknown.word)} were skipped`);
  if (reader.hasPoints && sizes.length > 0) warn('single points ("p") were skipped');

  const corners = vertices.references.items.subarray(0, vertices.references.length);
  for (let i = 0; i < corners.length; i++) corners[i]--;
  const attributes: Record<string, Attribute> = {};
  for (const [name, table] of Object.entries({ uv: uvs, normal: normals })) {
    if (table.highest > table.count) warn(`faces name a ${name} that the file does not have, so all were left out`);
    else if (table.highest > 0) attributes[name] = table.toAttribute(corners, vertices.count);
    else if (corners.length === 0 && table.count === vertices.count)
      attributes[name] = { on: 'vertex', size: table.size, data: table.values.toArray() };
  }
  if (colors.length > 0) {
    padTo(colors, vertices.values.length, NaN);
    const data = normalizeColors(colors.toArray()).map((value) => (Number.isNaN(value) ? 1 : value));
    attributes.color = { on: 'vertex', size: 3, data };
  }
  if (faceMaterials.length > 0) attributes.material = { on: 'face', size: 1, data: faceMaterials.toArray() };
  const positions = vertices.values.toArray();
  const polygons = { positions, corners: corners.slice(), sizes: sizes.items.subarray(0, sizes.length), attributes };
  const mesh = completeNormals(triangulate(groups.faces.attach(polygons), warn));
  const { creases, skipped } = groups.creases(vertices.count, mesh.regions);
  if (creases) mesh.creases = creases;
  if (skipped > 0) warn(`edges of lines that name a vertex which the file does not have were skipped: ${skipped}`);
  if (!attributes.material) return mesh;
  const { materials, unused } = await loadMaterials([...materialNumbers.keys()], libraries, load, warn);
  const document: ObjDocument = { format: 'obj', unused };
  return { ...mesh, materials, ...(unused.length > 0 && { document }) };
}
