// VTK's legacy format: keywords as text, each followed by its numbers as text or in big-endian binary.
import type { Mesh } from '../../mesh/mesh.js';
import { NumberReader } from '../bytes/number-reader.js';
import { isScalarType, type ScalarType } from '../bytes/scalars.js';
import { quoted } from '../bytes/text.js';
import type { Warn } from '../formats.js';
import { checkSize } from '../validate.js';
import { Dataset, type ReadArray, TYPES } from './dataset.js';

/** The name of each type. */
export const TYPE_NAMES: Record<ScalarType, string> = {
  int8: 'char',
  uint8: 'unsigned_char',
  int16: 'short',
  uint16: 'unsigned_short',
  int32: 'int',
  uint32: 'unsigned_int',
  int64: 'long',
  uint64: 'unsigned_long',
  float32: 'float',
  float64: 'double',
};
const TYPES_BY_NAME = new Map([
  ...Object.entries(TYPE_NAMES).map(([type, name]) => [name, type] as const),
  ['signed_char', 'int8'],
  ['vtkidtype', 'int32'],
]);

/** The lists of a PolyData, in the order in which its cell arrays count them. */
const LISTS = new Map([
  ['VERTICES', TYPES.vertices],
  ['LINES', TYPES.lines],
  ['POLYGONS', TYPES.polygons],
  ['TRIANGLE_STRIPS', TYPES.strips],
]);

/** The arrays that are declared by a name and a type, with their sizes. */
const SIZES = new Map(
  Object.entries({ VECTORS: 3, NORMALS: 3, TENSORS: 9, TENSORS6: 6, GLOBAL_IDS: 1, PEDIGREE_IDS: 1, EDGE_FLAGS: 1 }),
);

/** Cells, each from one of `starts` to the matching one of `ends` in `points`. */
interface CellList {
  points: Float64Array;
  starts: Float64Array;
  ends: Float64Array;
}

function decodeName(word: string): string {
  try {
    return decodeURIComponent(word);
  } catch {
    return word;
  }
}

class LegacyReader extends NumberReader {
  readonly dataset = new Dataset();
  private readonly lists = new Map<string, CellList>();
  private types: Float64Array = new Float64Array(0);
  /** What the next arrays are on, and how many rows they have. */
  private place: keyof Dataset['arrays'] = 'field';
  private rows = 0;

  /** Whether the next word is `keyword`, which is then passed. Binary data may follow instead, so nothing else is. */
  private pass(keyword: string): boolean {
    const { text } = this;
    const { at } = text;
    if (text.seek() && text.accept(keyword)) return true;
    text.at = at;
    return false;
  }

  private type(word = this.text.word()): ScalarType {
    const type = TYPES_BY_NAME.get(word.toLowerCase()) ?? word.toLowerCase().replace(/^vtktype/, '');
    return isScalarType(type) ? type : this.text.fail(`expected a type such as float or int, found ${quoted(word)}`);
  }

  /** The numbers that start on the next line, or in a text file on this one. */
  private numbers(type: ScalarType, count: number): Float64Array {
    if (this.binary) this.text.nextLine();
    const values = this.array(type, count);
    this.skipMetadata();
    return values;
  }

  /** Metadata ends with an empty line. */
  private skipMetadata(): void {
    const { text } = this;
    if (!this.pass('METADATA')) return;
    do text.nextLine();
    while (!text.done && text.rest() !== '');
  }

  /** In binary, the two top bits of a string's first byte say whether its length takes 1, 2, 4 or 8 bytes. */
  private skipStrings(count: number): void {
    const { text } = this;
    text.nextLine();
    for (let i = 0; i < count && !text.done; i++) {
      if (!this.binary) text.nextLine();
      else {
        const first = this.next('uint8');
        let length = first & 63;
        for (let k = 1; k < 8 >> (first >> 6); k++) length = 256 * length + this.next('uint8');
        text.at += length;
      }
    }
    this.skipMetadata();
  }

  private bits(count: number): Float64Array {
    if (!this.binary) return this.numbers('uint8', count);
    const bytes = this.numbers('uint8', Math.ceil(count / 8));
    return Float64Array.from({ length: count }, (_, i) => (bytes[i >> 3] >> (7 - (i & 7))) & 1);
  }

  private addArray(name: string, word: string, size: number, rows: number, role?: ReadArray['role']): void {
    if (size < 1) this.text.fail(`the array ${quoted(name)} has no components`);
    if (/string$/i.test(word)) {
      this.dataset.skipped.add(name);
      return this.skipStrings(size * rows);
    }
    const isBit = word.toLowerCase() === 'bit';
    const type = isBit ? 'uint8' : this.type(word);
    const data = isBit ? this.bits(size * rows) : this.numbers(type, size * rows);
    this.dataset.arrays[rows === this.rows ? this.place : 'field'].push({ name, type, size, data, role });
  }

  /** Since version 5 the cells are two arrays. Before, each was its size and then its points. */
  private cellList(): CellList {
    const [count, length] = [this.text.count('the number of cells'), this.text.count('the size of the list')];
    if (this.pass('OFFSETS')) {
      const offsets = this.numbers(this.type(), count);
      if (!this.pass('CONNECTIVITY')) this.text.expected('"CONNECTIVITY"');
      return { starts: offsets.subarray(0, -1), ends: offsets.subarray(1), points: this.numbers(this.type(), length) };
    }
    if (count > length) this.text.fail(`${count} cells do not fit in a list of ${length} numbers`);
    const points = this.numbers('int32', length);
    const [starts, ends] = [new Float64Array(count), new Float64Array(count)];
    for (let cell = 0, at = 0; cell < count; cell++) {
      starts[cell] = at + 1;
      at = ends[cell] = at + 1 + points[at];
    }
    return { points, starts, ends };
  }

  private readField(): void {
    const { text } = this;
    text.word();
    for (let left = text.count('the number of arrays'); left > 0; left--) {
      if (!text.seek()) text.expected('an array');
      const name = decodeName(text.word());
      if (name === 'NULL_ARRAY') continue;
      const [size, rows] = [text.count('the number of components'), text.count('the number of rows')];
      this.addArray(name, text.word(), size, rows);
    }
  }

  /** Reads a point or cell array, if `keyword` declares one. */
  private readAttribute(keyword: string): boolean {
    const { text, rows } = this;
    const name = decodeName(text.word());
    const colorType = this.binary ? 'unsigned_char' : 'float';
    if (keyword === 'SCALARS') {
      const [type, size] = [text.word(), text.more() ? text.count('the number of components') : 1];
      if (this.pass('LOOKUP_TABLE')) text.word();
      this.addArray(name, type, size, rows);
    } else if (keyword === 'COLOR_SCALARS')
      this.addArray(name, colorType, text.count('the number of channels'), rows, 'color');
    else if (keyword === 'LOOKUP_TABLE') this.numbers(this.type(colorType), 4 * text.count('the number of colours'));
    else if (keyword === 'TEXTURE_COORDINATES') {
      const size = text.count('the dimension');
      this.addArray(name, text.word(), size, rows, 'uv');
    } else if (SIZES.has(keyword))
      this.addArray(name, text.word(), SIZES.get(keyword)!, rows, keyword === 'NORMALS' ? 'normal' : undefined);
    else return false;
    return true;
  }

  readHeader(): void {
    const { text } = this;
    if (!/vtk\s+DataFile/i.test(text.rest())) text.fail('expected "# vtk DataFile Version"');
    text.nextLine();
    text.nextLine();
    this.little = false;
    this.binary = this.pass('BINARY');
    if (!this.binary && !this.pass('ASCII')) text.expected('"ASCII" or "BINARY"');
    if (!this.pass('DATASET')) text.expected('"DATASET"');
    const kind = text.word();
    if (!/^(POLYDATA|UNSTRUCTURED_GRID)$/i.test(kind))
      text.fail(
        `the data set is a ${quoted(kind)}; only POLYDATA and UNSTRUCTURED_GRID are read, so extract its surface first`,
      );
  }

  readBody(): void {
    const { text, dataset } = this;
    while (text.seek()) {
      const { at } = text;
      const keyword = text.word().toUpperCase();
      if (keyword === 'POINTS') {
        dataset.pointCount = text.count('the number of points');
        dataset.positions = this.numbers(this.type(), 3 * dataset.pointCount);
        checkSize('vertices', dataset.pointCount);
      } else if (keyword === 'CELLS' || LISTS.has(keyword)) this.lists.set(keyword, this.cellList());
      else if (keyword === 'CELL_TYPES') this.types = this.numbers('int32', text.count('the number of cells'));
      else if (keyword === 'FIELD') this.readField();
      else if (keyword === 'POINT_DATA' || keyword === 'CELL_DATA') {
        this.place = keyword === 'POINT_DATA' ? 'vertex' : 'face';
        this.rows = text.count('a count');
      } else if (!this.readAttribute(keyword)) text.expected('a keyword such as "POINTS" or "CELL_DATA"', at);
    }
    const cellCount = this.lists.get('CELLS')?.ends.length ?? 0;
    if (this.types.length !== cellCount)
      text.fail(`there are ${cellCount} cells, but "CELL_TYPES" has ${this.types.length}`);
    for (const keyword of ['CELLS', ...LISTS.keys()]) {
      const list = this.lists.get(keyword);
      list?.ends.forEach((end, cell) =>
        dataset.addCell(LISTS.get(keyword) ?? this.types[cell], list.points, list.starts[cell], end),
      );
    }
  }
}

/** Reads a legacy file of polygons or of unstructured cells, as narrowed text or in binary. */
export function readLegacyVtk(bytes: Uint8Array, warn: Warn): Mesh {
  const reader = new LegacyReader(bytes);
  reader.readHeader();
  reader.readBody();
  return reader.dataset.toMesh(warn);
}
