// Gmsh's MSH: sections between "$Name" and "$EndName". Elements belong to entities, and those to physical groups.
import type { Mesh, Region } from '../../mesh/mesh.js';
import { NumberReader } from '../bytes/number-reader.js';
import type { ScalarType } from '../bytes/scalars.js';
import type { Scanner } from '../bytes/scanner.js';
import { decodeText, quoted } from '../bytes/text.js';
import { type CellMesh, GroupList, surfaceOfCells } from '../cells/cell-mesh.js';
import type { Warn } from '../formats.js';
import { overlapOf } from '../regions.js';
import { Elements, keyOf } from './elements.js';
import { quotedRest, VIEW_SECTIONS, Views } from './views.js';

const DOLLAR = 36;
const ENTITY_WORDS = ['point', 'curve', 'surface', 'volume'];
/** Sections that say nothing about the surface that the others do not. */
const NEEDLESS = ['GhostElements', 'Parametrizations', 'InterpolationScheme'];

/** What the file says of its groups. */
interface Grouping {
  names: Map<number, string>;
  /** The physical tags of each entity. */
  physicals: Map<number, number[]>;
  /** The entities that only lie between the partitions of a mesh. */
  cuts: Set<number>;
  /** From our own comments: the groups that hold what is in no region, and the types of the views that are labels. */
  fillers: Set<number>;
  types: Map<string, string>;
}

function readFormat(reader: NumberReader): { major: number; size: ScalarType } {
  const { text } = reader;
  text.seek();
  const version = text.number('the version');
  if (Math.floor(version) !== 2 && version !== 4.1)
    text.fail(`MSH ${version} is not supported; save the mesh as version 4.1 or 2.2`);
  const binary = text.count('0 for text or 1 for binary', 1) === 1;
  const bytes = text.count('the size of a number');
  text.nextLine();
  if (binary) {
    if (bytes !== 8 && (bytes !== 4 || version < 4)) text.fail(`numbers of ${bytes} bytes are not supported`);
    reader.binary = true;
    reader.little = text.peek() === 1;
    reader.integer('int32', 'the number 1', 1, 1);
  }
  return { major: Math.floor(version), size: version < 4 ? 'int32' : bytes === 4 ? 'uint32' : 'uint64' };
}

function readNames(text: Scanner, { names }: Grouping): void {
  text.seek();
  for (let left = text.count('the number of names'); left > 0; left--) {
    text.seek();
    names.set(
      keyOf(text.count('a dimension from 0 to 3', 3), Math.abs(text.number('a physical tag'))),
      quotedRest(text),
    );
  }
}

function readEntities(
  reader: NumberReader,
  size: ScalarType,
  partitioned: boolean,
  { physicals, cuts }: Grouping,
): void {
  const list = (items: string, width = 1): number[] => [...reader.array('int32', width * reader.count(size, items))];
  if (partitioned) {
    reader.next(size);
    list('ghost entities', 2);
  }
  const counts = ENTITY_WORDS.map((word) => reader.count(size, `${word}s`, 5));
  for (const [dim, count] of counts.entries()) {
    for (let i = 0; i < count; i++) {
      const tag = reader.integer('int32', 'the tag of an entity');
      const parentDim = partitioned ? reader.array('int32', 2)[0] : dim;
      if (partitioned) list('partitions');
      reader.array('float64', dim === 0 ? 3 : 6);
      // A negative tag only turns the entity round.
      const tags = list('physical tags').map(Math.abs);
      physicals.set(keyOf(dim, tag), tags);
      if (parentDim !== dim) cuts.add(keyOf(dim, tag));
      if (dim > 0) list('bounding entities');
    }
  }
}

/** Moves to the end of the section `name`, and returns what was in it. */
function skipSection({ text }: NumberReader, name: string): Uint8Array {
  const start = text.at;
  for (; !text.done; text.at++) {
    if (text.peek() !== DOLLAR) continue;
    const { at } = text;
    const isEnd = text.accept(`$End${name}`);
    text.at = at;
    if (isEnd) break;
  }
  return text.bytes.subarray(start, text.at);
}

function readComments(comments: string, { fillers, types }: Grouping): void {
  for (const [, dim, tag] of comments.matchAll(/^bluemesh filler (\d) (\d+)/gm))
    fillers.add(keyOf(Number(dim), Number(tag)));
  for (const [, type, name] of comments.matchAll(/^bluemesh label (\w+) (.*)/gm)) types.set(name.trim(), type);
}

/** The physical groups, or in a file that has none, the surfaces and volumes if there are several. */
function groupsOf(
  { cells, entities, physicals: setOf, physicalSets }: Elements,
  { names, physicals, fillers }: Grouping,
): CellMesh['groups'] {
  const tagsOf = (cell: number): number[] | undefined =>
    setOf.length > 0
      ? physicalSets[setOf.items[cell]]
      : physicals.get(keyOf(cells.dimension(cell), entities.items[cell]));
  const firstEntities: number[] = [];
  const several = [false, false, false, false];
  let hasPhysicals = false;
  for (let cell = 0; cell < cells.count; cell++) {
    const dim = cells.dimension(cell);
    hasPhysicals ||= !!tagsOf(cell)?.length;
    several[dim] ||= dim > 1 && (firstEntities[dim] ??= entities.items[cell]) !== entities.items[cell];
  }
  const groups = new GroupList();
  const physical = (dim: number, tag: number): Region => ({
    name: names.get(keyOf(dim, tag)) ?? (dim === 3 ? `volume_${tag}` : ''),
    tag,
  });
  function groupOf(cell: number, dim: number): number {
    const entity = entities.items[cell];
    if (!hasPhysicals)
      return several[dim]
        ? groups.indexOf(keyOf(dim, entity), () => ({ name: `${ENTITY_WORDS[dim]}_${entity}`, tag: entity }))
        : -1;
    const tags = [...new Set(tagsOf(cell))].filter((tag) => tag !== 0 && !fillers.has(keyOf(dim, tag)));
    return tags.length > 0
      ? groups.indexOf(`${dim} ${tags.join()}`, () => overlapOf(tags.map((tag) => physical(dim, tag))))
      : -1;
  }
  const ofCell = new Int32Array(cells.count);
  for (let cell = 0; cell < cells.count; cell++) {
    const dim = cells.dimension(cell);
    const isAsBefore =
      cell > 0 &&
      dim === cells.dimension(cell - 1) &&
      entities.items[cell] === entities.items[cell - 1] &&
      tagsOf(cell) === tagsOf(cell - 1);
    ofCell[cell] = isAsBefore ? ofCell[cell - 1] : groupOf(cell, dim);
  }
  return { regions: groups.regions, ofCell };
}

/** The names of the sections, after each of which the reader must be at its end. */
function* sections({ text }: NumberReader): Generator<string> {
  while (text.seek()) {
    if (text.peek() !== DOLLAR) text.expected('a section such as "$Nodes"');
    const name = text.word().slice(1);
    text.nextLine();
    yield name;
    if (!text.seek() || !text.accept(`$End${name}`)) text.expected(quoted(`$End${name}`));
  }
}

/** Reads MSH 4.1 or 2.2, as narrowed text or in binary. */
export function readMsh(bytes: Uint8Array, warn: Warn): Mesh {
  const reader = new NumberReader(bytes);
  const { text } = reader;
  const grouping: Grouping = {
    names: new Map(),
    physicals: new Map(),
    cuts: new Set(),
    fillers: new Set(),
    types: new Map(),
  };
  const names = sections(reader);
  let first = text.seek() && text.peek() === DOLLAR ? names.next().value : undefined;
  for (; first === 'Comments'; first = names.next().value) skipSection(reader, 'Comments');
  if (first !== 'MeshFormat')
    text.fail(
      'expected "$MeshFormat"; only Gmsh\'s MSH 4.1 and 2.2 are read, not MSH 1 or the .msh of Fluent or FreeFEM',
    );
  const { major, size } = readFormat(reader);
  const elements = new Elements(reader, size);
  const views = new Views(reader, elements);
  const skipped = new Set<string>();
  for (const name of names) {
    const place = (['vertex', 'face', 'corner'] as const).find((on) => VIEW_SECTIONS[on] === name);
    if (name === 'PhysicalNames') readNames(text, grouping);
    else if (major === 4 && (name === 'Entities' || name === 'PartitionedEntities'))
      readEntities(reader, size, name !== 'Entities', grouping);
    else if (name === 'Nodes') elements[major === 4 ? 'readNodes4' : 'readNodes2']();
    else if (name === 'Elements') elements[major === 4 ? 'readElements4' : 'readElements2'](grouping.cuts);
    else if (place) views.read(place);
    else if (name === 'Comments') readComments(decodeText(skipSection(reader, name)), grouping);
    else {
      skipSection(reader, name);
      if (!NEEDLESS.includes(name)) skipped.add(quoted(`$${name}`));
    }
  }
  if (skipped.size > 0) warn(`these sections were skipped: ${[...skipped].slice(0, 10).join(', ')}`);
  const { coordinates, cells } = elements;
  const properties = views.properties(grouping.types, warn);
  return surfaceOfCells(
    { positions: coordinates.toArray(), cells, properties, groups: groupsOf(elements, grouping) },
    warn,
  );
}
