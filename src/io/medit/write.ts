import type { Mesh } from '../../mesh/mesh.js';
import { nameOf } from '../../mesh/regions/regions.js';
import { type Encoding, numberRows, type Put } from '../bytes/number-writer.js';
import { fitsType } from '../bytes/scalars.js';
import { encodeText } from '../bytes/text.js';
import { type Encoded, type Warn, warnOfDropped } from '../formats.js';
import { coveredBy, nameComments, numbered, numberedCreases, oneLine, regionsToWrite } from '../regions.js';
import { CODES } from './read.js';

/** The items under one keyword. */
interface Section {
  keyword: keyof typeof CODES;
  count: number;
  /** The size of an item in binary. */
  bytes: number;
  row: (put: Put, item: number) => void;
}

function cellSection(
  keyword: Section['keyword'],
  corners: Uint32Array,
  size: number,
  references: Float64Array,
): Section {
  const row = (put: Put, cell: number): void => {
    for (let k = 0; k < size; k++) put('int32', corners[size * cell + k] + 1);
    put('int32', references[cell]);
  };
  return { keyword, count: references.length, bytes: 4 * (size + 1), row };
}

function* textChunks(sections: Section[], comments: string[]): Generator<Uint8Array> {
  yield encodeText(
    ['MeshVersionFormatted 2', ...comments.map((comment) => `# ${comment}`), 'Dimension 3\n'].join('\n'),
  );
  for (const { keyword, count, row } of sections) {
    yield encodeText(`${keyword}\n${count}\n`);
    yield* numberRows('text', count, row);
  }
  yield encodeText('End\n');
}

/** Version 3, in which each keyword is followed by the place of the next in 64 bits. */
function* binaryChunks(sections: Section[]): Generator<Uint8Array> {
  const encoding: Encoding = 'little-endian';
  let end = 8;
  const heading = (code: number, value: number, bytes: number): Iterable<Uint8Array> =>
    numberRows(encoding, 1, (put) => {
      put('int32', code);
      put('uint64', code === CODES.End ? 0 : (end += 16 + bytes));
      if (code !== CODES.End) put('int32', value);
    });
  yield Uint8Array.of(1, 0, 0, 0, 3, 0, 0, 0);
  yield* heading(CODES.Dimension, 3, 0);
  for (const { keyword, count, bytes, row } of sections) {
    yield* heading(CODES[keyword], count, count * bytes);
    yield* numberRows(encoding, count, row);
  }
  yield* heading(CODES.End, 0, 0);
}

/** Writes Medit's format. The regions' numbers are the triangles' references, and one label gives the vertices theirs. */
export function writeMedit(mesh: Mesh, binary: boolean, warn: Warn): Encoded {
  const { positions, indices, attributes = {} } = mesh;
  const partition = regionsToWrite(mesh);
  const { regions = [], ofFace = new Int32Array(indices.length / 3).fill(-1) } = partition ?? {};
  const { data: references, numbers } = numbered(regions, ofFace);
  const curves = numberedCreases(mesh);
  const [labelName, label] =
    Object.entries(attributes).find(
      ([, { on, size, type, data }]) => on === 'vertex' && size === 1 && type && fitsType(data, 'int32'),
    ) ?? [];
  warnOfDropped('Medit', attributes, [label, ...coveredBy(mesh, partition).map((name) => attributes[name])], warn);

  const named = regions.map(({ name }, i) => ({ name, tag: numbers[i] }));
  const words = [...(partition?.attribute === 'region' && named.length > 1 ? named : []), ...curves.named].filter(
    ({ name }) => name,
  );
  if (words.length > 0) {
    const table = words
      .slice(0, 10)
      .map((region) => `${region.tag} ${oneLine(nameOf(region))}`)
      .join(', ');
    warn(
      `Medit has numbers for names: ${table}${words.length > 10 ? '...' : ''}; ${binary ? '' : 'the names are only in comments, and '}MSH keeps them`,
    );
  }

  const row = (put: Put, v: number): void => {
    for (let k = 0; k < 3; k++) put('float64', positions[3 * v + k]);
    put('int32', label?.data[v] ?? 0);
  };
  const sections = [
    { keyword: 'Vertices', count: positions.length / 3, bytes: 28, row } as const,
    cellSection('Triangles', indices, 3, references),
    cellSection('Edges', curves.edges, 2, curves.tags),
  ].filter(({ count }) => count > 0);
  const comments = [
    ...nameComments('region', named),
    ...nameComments('curve', curves.named),
    ...(labelName ? [`vertex references are ${oneLine(labelName)}`] : []),
  ];
  return { chunks: binary ? binaryChunks(sections) : textChunks(sections, comments) };
}
