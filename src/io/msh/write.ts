import { joined } from '../../core/arrays.js';
import { UsageError } from '../../core/errors.js';
import type { Mesh, Region } from '../../mesh/mesh.js';
import { arrayRows, type Encoding, numberRows, type Put } from '../bytes/number-writer.js';
import { typeToWrite } from '../bytes/scalars.js';
import { encodeText } from '../bytes/text.js';
import { propertiesToWrite, type Property, withLines } from '../cells/properties.js';
import { attributeColumns } from '../convert/columns.js';
import type { Encoded, WriteContext } from '../formats.js';
import { oneLine, regionNumbers, regionsToWrite, type Run, runsByRegion } from '../regions.js';
import { VIEW_SECTIONS } from './views.js';

type Chunks = Iterable<Uint8Array>;

/** The triangles or lines of one region. Each is an entity of its own. */
interface Block {
  dim: number;
  entity: number;
  physicals: number[];
  /** The vertices of all triangles or lines, and which of those are this block's. */
  corners: Uint32Array;
  items: Int32Array;
  /** The tag of its first element. */
  first: number;
}

/** Gmsh cuts longer names short. */
const LONGEST_NAME = 127;
/** Once a file has physical groups, programs pass over what is in none. These take that in, for lines and triangles. */
const FILLERS: Record<number, Region> = { 1: { name: 'creases' }, 2: { name: 'default' } };

const plain = (name: string): string => oneLine(name).replaceAll('"', "'").replaceAll('\\', '/').slice(0, LONGEST_NAME);

/** The blocks of a mesh, with the lines of "$PhysicalNames" and our comments on them. */
function arrange(
  mesh: Mesh,
  faceRuns: Run[],
  mayOverlap: boolean,
): { blocks: Block[]; names: string[]; comments: string[] } {
  const {
    edges = new Uint32Array(0),
    curves = [],
    curveOf = new Int32Array(edges.length / 2).fill(-1),
  } = mesh.creases ?? {};
  const lists = [
    { dim: 2, corners: mesh.indices, runs: faceRuns },
    { dim: 1, corners: edges, runs: runsByRegion(curves, curveOf) },
  ];
  const hasGroups = lists.some(({ runs }) => runs.some(({ region }) => region));
  const [blocks, names, comments]: [Block[], string[], string[]] = [[], [], []];
  let first = 1;
  for (const { dim, corners, runs } of lists) {
    const groupsOf = ({ region }: Run): Region[] =>
      region ? (mayOverlap && region.groups) || [region] : hasGroups ? [FILLERS[dim]] : [];
    const keyOf = (group: Region): string => (group === FILLERS[dim] ? '' : `${group.tag} ${group.name}`);
    const distinct = new Map(
      [...runs.filter(({ region }) => region), ...runs].flatMap(groupsOf).map((group) => [keyOf(group), group]),
    );
    const numbers = regionNumbers([...distinct.values()], 1);
    const tags = new Map([...distinct.keys()].map((key, i) => [key, numbers[i]]));
    for (const [key, { name }] of distinct) if (name) names.push(`${dim} ${tags.get(key)} "${plain(name)}"`);
    if (tags.has('')) comments.push(`bluemesh filler ${dim} ${tags.get('')}`);
    for (const [i, run] of runs.entries()) {
      blocks.push({
        dim,
        entity: i + 1,
        physicals: groupsOf(run).map((group) => tags.get(keyOf(group))!),
        corners,
        items: run.items,
        first,
      });
      first += run.items.length;
    }
  }
  return { blocks, names, comments };
}

/** Writes the sections of one file. */
class Sections {
  constructor(
    private readonly encoding: Encoding,
    private readonly positions: Float64Array,
    private readonly blocks: Block[],
  ) {}

  private get elementCount(): number {
    return this.blocks.reduce((sum, { items }) => sum + items.length, 0);
  }

  /** A section that starts with `lines` of text, and goes on with `numbers`. */
  *section(name: string, lines: (string | number)[], numbers: Chunks[] = []): Chunks {
    yield encodeText([`$${name}`, ...lines, ''].join('\n'));
    for (const chunks of numbers) yield* chunks;
    yield encodeText(`${this.encoding !== 'text' && numbers.length > 0 ? '\n' : ''}$End${name}\n`);
  }

  /** One row: some values of type int, then some of type size_t. */
  private row(ints: number[], sizes: number[] = []): Chunks {
    return numberRows(this.encoding, 1, (put) => {
      for (const value of ints) put('int32', value);
      for (const value of sizes) put('uint64', value);
    });
  }

  format(version: string): Chunks {
    const binary = this.encoding !== 'text';
    return this.section('MeshFormat', [`${version} ${+binary} 8`], binary ? [this.row([1])] : []);
  }

  private putEntity(put: Put, { dim, entity, physicals, corners, items }: Block): void {
    put('int32', entity);
    for (const pick of [Math.min, Math.max])
      for (let axis = 0; axis < 3; axis++) {
        let bound = this.positions[3 * corners[(dim + 1) * items[0]] + axis];
        for (const item of items)
          for (let k = 0; k <= dim; k++) bound = pick(bound, this.positions[3 * corners[(dim + 1) * item + k] + axis]);
        put('float64', bound);
      }
    put('uint64', physicals.length);
    for (const tag of physicals) put('int32', tag);
    put('uint64', 0);
  }

  *version4(): Chunks {
    const { encoding, positions, blocks } = this;
    const nodes = positions.length / 3;
    const entities = blocks.toSorted((a, b) => a.dim - b.dim);
    const counts = [0, 1, 2, 3].map((dim) => blocks.filter((block) => block.dim === dim).length);
    if (blocks.length > 0)
      yield* this.section(
        'Entities',
        [],
        [this.row([], counts), numberRows(encoding, blocks.length, (put, i) => this.putEntity(put, entities[i]))],
      );
    yield* this.section(
      'Nodes',
      [],
      [
        this.row([], [1, nodes, 1, nodes]),
        this.row([blocks[0]?.dim ?? 2, 1, 0], [nodes]),
        numberRows(encoding, nodes, (put, v) => put('uint64', v + 1)),
        arrayRows(encoding, 'float64', positions, 3),
      ],
    );
    // The type of a line is 1 and that of a triangle 2, as are their dimensions.
    const elements = blocks.flatMap(({ dim, entity, corners, items, first }) => [
      this.row([dim, entity, dim], [items.length]),
      numberRows(encoding, items.length, (put, i) => {
        put('uint64', first + i);
        for (let k = 0; k <= dim; k++) put('uint64', corners[(dim + 1) * items[i] + k] + 1);
      }),
    ]);
    yield* this.section(
      'Elements',
      [],
      [this.row([], [blocks.length, this.elementCount, 1, this.elementCount]), ...elements],
    );
  }

  *version2(): Chunks {
    const { encoding, positions, blocks } = this;
    const nodes = numberRows(encoding, positions.length / 3, (put, v) => {
      put('int32', v + 1);
      for (let k = 0; k < 3; k++) put('float64', positions[3 * v + k]);
    });
    yield* this.section('Nodes', [positions.length / 3], [nodes]);
    // Text has the type and the number of tags in each row, and binary once for all elements of a type.
    const elements = blocks.flatMap(({ dim, entity, physicals, corners, items, first }) => {
      const head = [...(encoding === 'text' ? [dim, 2] : []), physicals[0] ?? 0, entity];
      const rows = numberRows(encoding, items.length, (put, i) => {
        put('int32', first + i);
        for (const value of head) put('int32', value);
        for (let k = 0; k <= dim; k++) put('int32', corners[(dim + 1) * items[i] + k] + 1);
      });
      if (encoding === 'text' || entity > 1) return [rows];
      const count = blocks.reduce((sum, block) => sum + (block.dim === dim ? block.items.length : 0), 0);
      return [this.row([dim, count, 2]), rows];
    });
    yield* this.section('Elements', [this.elementCount], elements);
  }

  /** A view has 1, 3 or 9 components. An attribute of another size becomes a view for each. */
  *views([name, attribute]: Property): Chunks {
    const { on, size } = attribute;
    const faces = joined([new Int32Array(0), ...this.blocks.filter(({ dim }) => dim === 2).map(({ items }) => items)]);
    const lines = on === 'face' ? this.elementCount - faces.length : 0;
    const data = on === 'vertex' ? attribute.data : withLines(attribute, faces, lines);
    const rows = on === 'corner' ? 3 : 1;
    const count = data.length / size / rows;
    const isWhole = [1, 3, 9].includes(size);
    for (const { name: title, offset } of isWhole ? [{ name, offset: 0 }] : attributeColumns(name, size, data)) {
      const width = isWhole ? size : 1;
      const values = numberRows(this.encoding, count, (put, item) => {
        put('int32', item + 1);
        if (on === 'corner') put('int32', 3);
        for (let row = rows * item; row < rows * (item + 1); row++)
          for (let k = 0; k < width; k++) put('float64', data[size * row + offset + k]);
      });
      yield* this.section(VIEW_SECTIONS[on], [1, `"${plain(title)}"`, 1, 0, 3, 0, width, count], [values]);
    }
  }
}

/** Writes MSH with the regions as physical surfaces, the marked edges as lines, and the attributes as views. */
export function writeMsh(mesh: Mesh, { binary, mshVersion = '4.1', warn }: WriteContext): Encoded {
  const version = String(mshVersion);
  if (version !== '4.1' && version !== '2.2')
    throw new UsageError(`mshVersion must be one of 4.1, 2.2, not ${version}`);
  const partition = regionsToWrite(mesh);
  const runs = runsByRegion(
    partition?.regions ?? [],
    partition?.ofFace ?? new Int32Array(mesh.indices.length / 3).fill(-1),
  );
  const { blocks, names, comments } = arrange(mesh, runs, version === '4.1');
  const properties = propertiesToWrite('MSH', mesh, partition, warn);
  for (const [name, attribute] of properties)
    if (typeToWrite(attribute) !== 'float64') comments.push(`bluemesh label ${attribute.type} ${plain(name)}`);
  const file = new Sections(binary ? 'little-endian' : 'text', mesh.positions, blocks);

  function* chunks(): Chunks {
    yield* file.format(version);
    if (names.length > 0) yield* file.section('PhysicalNames', [names.length, ...names]);
    yield* version === '4.1' ? file.version4() : file.version2();
    for (const property of properties) yield* file.views(property);
    if (comments.length > 0) yield* file.section('Comments', comments);
  }
  return { chunks: chunks() };
}
