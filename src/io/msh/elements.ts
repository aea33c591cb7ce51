// The nodes and elements of an MSH file, in version 2.2 or 4.1.
import { List } from '../../core/arrays.js';
import type { NumberReader } from '../bytes/number-reader.js';
import type { ScalarType } from '../bytes/scalars.js';
import { type CellKind, Cells, CONE, LINE, POINT, POLYGON, PRISM } from '../cells/cells.js';
import { checkSize } from '../validate.js';

/** For each shape and number of corners, Gmsh's element types with their numbers of nodes. */
const FAMILIES: [shape: number, corners: number, types: Record<number, number>][] = [
  [POINT, 1, { 15: 1 }],
  [LINE, 2, { 1: 2, 8: 3, 26: 4, 27: 5, 28: 6 }],
  [POLYGON, 3, { 2: 3, 9: 6, 20: 9, 21: 10, 22: 12, 23: 15, 24: 15, 25: 21 }],
  [POLYGON, 4, { 3: 4, 10: 9, 16: 8, 36: 16, 37: 25, 38: 36 }],
  [CONE, 4, { 4: 4, 11: 10, 29: 20, 30: 35, 31: 56 }],
  [CONE, 5, { 7: 5, 14: 14, 19: 13 }],
  [PRISM, 6, { 6: 6, 13: 18, 18: 15, 90: 40, 91: 75 }],
  [PRISM, 8, { 5: 8, 12: 27, 17: 20, 92: 64, 93: 125 }],
];

const KINDS = new Map(
  FAMILIES.flatMap(([shape, corners, types]) =>
    Object.entries(types).map(([type, nodes]): [number, CellKind] => [Number(type), [shape, corners, nodes]]),
  ),
);

/** Physical groups and entities are numbered in each dimension apart. This is one number for both. */
export const keyOf = (dim: number, tag: number): number => 4 * tag + dim;

/** From the tags of nodes or elements, which may have gaps, to their places in the file. */
export class Tags {
  /** Tags nearly always count up from some number, and then need no table. */
  private first = NaN;
  private counted = 0;
  private readonly others = new Map<number, number>();

  set(tag: number, place: number): void {
    if (place === 0 && this.counted === 0) this.first = tag;
    if (place === this.counted && tag === this.first + place) this.counted++;
    // A Map holds 2^24 entries at most.
    else if (this.others.size < 2 ** 24) this.others.set(tag, place);
  }

  get(tag: number): number | undefined {
    const place = tag - this.first;
    return place >= 0 && place < this.counted ? place : this.others.get(tag);
  }
}

/** What has been read of an MSH file. */
export class Elements {
  readonly coordinates = new List(new Float64Array(0));
  readonly cells = new Cells();
  readonly nodeTags = new Tags();
  readonly cellTags = new Tags();
  /** The tag of each cell's entity. */
  readonly entities = new List(new Int32Array(0));
  /** In version 2, each cell's physical groups: an index into `physicalSets`. */
  readonly physicals = new List(new Int32Array(0));
  readonly physicalSets: number[][] = [];
  private readonly setIndices = new Map<string, number>();

  /** `size` is the type of tags and counts in binary. */
  constructor(
    private readonly reader: NumberReader,
    private readonly size: ScalarType,
  ) {}

  private readonly node = (): number => {
    const tag = this.reader.integer(this.size, 'the tag of a node');
    return this.nodeTags.get(tag) ?? this.reader.fail(`an element uses node ${tag}, which the file does not have`);
  };

  private kind(): CellKind {
    const type = this.reader.integer('int32', 'the type of an element');
    return (
      KINDS.get(type) ??
      this.reader.fail(`elements of type ${type} are not supported; save the mesh with a lower order`)
    );
  }

  private readPoint(): void {
    for (let k = 0; k < 3; k++) this.coordinates.push(this.reader.coordinate('float64'));
  }

  /** In version 2 the count is text even in a binary file. */
  private textCount(items: string, size: number): number {
    const { text } = this.reader;
    text.seek();
    const count = text.count(`the number of ${items}`);
    text.nextLine();
    return this.reader.promised(count, items, size);
  }

  readNodes2(): void {
    const count = this.textCount('nodes', 4);
    checkSize('vertices', count);
    for (let i = 0; i < count; i++) {
      this.nodeTags.set(this.reader.integer('int32', 'the tag of a node'), this.coordinates.length / 3);
      this.readPoint();
    }
  }

  private setIndex(tags: number[]): number {
    const key = tags.join();
    if (!this.setIndices.has(key)) this.setIndices.set(key, this.physicalSets.push(tags) - 1);
    return this.setIndices.get(key)!;
  }

  /** Reads the tags and nodes of an element. One that is in several physical groups is repeated for each. */
  private readElement2(tag: number, kind: CellKind, tagCount: number): void {
    const { reader, cells, physicals, entities } = this;
    const physical = tagCount > 0 ? reader.integer('int32', 'a physical tag') : 0;
    const entity = tagCount > 1 ? reader.integer('int32', 'the tag of an entity') : 0;
    for (let k = 2; k < tagCount; k++) reader.next('int32');
    cells.add(kind, this.node);
    const last = physicals.length - 1;
    const before = this.physicalSets[physicals.items[last]] ?? [];
    if (physical !== 0 && before.length > 0 && !before.includes(physical) && cells.dropRepeat())
      physicals.items[last] = this.setIndex([...before, physical]);
    else {
      const isSame = before.length === 1 && before[0] === physical;
      physicals.push(isSame ? physicals.items[last] : this.setIndex(physical === 0 ? [] : [physical]));
      entities.push(entity);
    }
    this.cellTags.set(tag, cells.count - 1);
  }

  readElements2(): void {
    const { reader } = this;
    const tag = (): number => reader.integer('int32', 'the tag of an element');
    for (let left = this.textCount('elements', 2); left > 0;) {
      if (reader.binary) {
        const kind = this.kind();
        const count = reader.integer('int32', `a number of elements from 1 to ${left}`, 1, left);
        const tagCount = reader.count('int32', 'tags');
        for (let i = 0; i < count; i++) this.readElement2(tag(), kind, tagCount);
        left -= count;
      } else {
        this.readElement2(tag(), this.kind(), reader.count('int32', 'tags'));
        left--;
      }
    }
  }

  /** Reads the head of a section of version 4, and returns its number of blocks. */
  private blockCount(): number {
    const blocks = this.reader.count(this.size, 'blocks', 4);
    for (let k = 0; k < 3; k++) this.reader.integer(this.size, 'a count or a tag');
    return blocks;
  }

  readNodes4(): void {
    const { reader, size } = this;
    for (let blocks = this.blockCount(); blocks > 0; blocks--) {
      const dim = reader.integer('int32', 'a dimension from 0 to 3', 0, 3);
      reader.integer('int32', 'the tag of an entity');
      const parameters = reader.integer('int32', '0 or 1', 0, 1) * dim;
      const count = reader.count(size, 'nodes', 4);
      const first = this.coordinates.length / 3;
      checkSize('vertices', first + count);
      for (let i = 0; i < count; i++) this.nodeTags.set(reader.integer(size, 'the tag of a node'), first + i);
      for (let i = 0; i < count; i++) {
        this.readPoint();
        for (let k = 0; k < parameters; k++) reader.next('float64');
      }
    }
  }

  /** Passes over the elements of the entities in `skipped`. */
  readElements4(skipped: ReadonlySet<number>): void {
    const { reader, size, cells } = this;
    for (let blocks = this.blockCount(); blocks > 0; blocks--) {
      const dim = reader.integer('int32', 'a dimension from 0 to 3', 0, 3);
      const entity = reader.integer('int32', 'the tag of an entity');
      const kind = this.kind();
      const count = reader.count(size, 'elements', kind[2] + 1);
      if (skipped.has(keyOf(dim, entity))) reader.array(size, count * (kind[2] + 1));
      else
        for (let i = 0; i < count; i++) {
          this.cellTags.set(reader.integer(size, 'the tag of an element'), cells.count);
          cells.add(kind, this.node);
          this.entities.push(entity);
        }
    }
  }
}
