// A damaged file is either read as something sound or refused with a DataError: never a crash, a hang or a huge array.
import { readdirSync, readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { Random } from '../../src/core/random.js';
import { built } from '../support/cli.js';
import { DRESSED, LABELLED, SOLVER_FORMATS } from './support.js';

const { parseMesh, parsePoints, serializeMesh, serializePoints } = await import(built('index.js'));

const RUNS = Number(process.env.BLUEMESH_MUTATIONS ?? 300);
const WORDS = [
  '999999999',
  '4294967295',
  '1e999',
  'nan',
  '-1',
  '0',
  '1.5',
  '\n',
  ' ',
  '\\',
  '"',
  '/',
  '#',
  ',',
  '[]',
  '\0',
  '\xff\xff\xff\x7f',
];

function mutate(bytes, random) {
  const pick = (count) => random.below(count);
  const text = Buffer.from(bytes).toString('latin1');
  const at = pick(text.length);
  const word = WORDS[pick(WORDS.length)];
  const edits = [
    () => text.slice(0, at),
    () => text.slice(0, at) + String.fromCharCode(pick(256)) + text.slice(at + 1),
    () => text.slice(0, at) + word + text.slice(at + word.length),
    () => text.slice(0, at) + text.slice(at).replace(/\d+/, word),
    () => text.slice(0, at) + text.slice(at).replace(/\d/, pick(10)),
    () => text.slice(0, at) + text.slice(pick(text.length)),
  ];
  return Buffer.from(edits[pick(edits.length)](), 'latin1');
}

async function survive(bytes, parse) {
  await parse(bytes);
  const random = new Random(5);
  let refused = 0;
  for (let run = 0; run < RUNS; run++) {
    const damaged = run % 3 ? mutate(bytes, random) : mutate(mutate(bytes, random), random);
    const before = process.memoryUsage().arrayBuffers;
    const result = await parse(damaged).catch((error) => error);
    expect(process.memoryUsage().arrayBuffers - before).toBeLessThan(1e7);
    if (result instanceof Error) {
      expect(result.name, result.stack).toBe('DataError');
      refused++;
    } else {
      expect(result.positions.every(Number.isFinite)).toBe(true);
      expect(result.indices?.some((index) => 3 * index >= result.positions.length)).toBeFalsy();
    }
  }
  expect(refused).toBeGreaterThan(RUNS / 10);
}

test.each([['obj'], ['off'], ['ply'], ['ply', true], ['stl'], ['stl', true], ['gltf'], ['glb']])(
  'damaged %s (seed 5)',
  async (format, ascii = false) => {
    const { bytes, companions } = await serializeMesh(DRESSED, format, { ascii });
    await survive(bytes, (damaged) => parseMesh(damaged, { format, loadResource: (name) => companions[name] }));
  },
);

test.each([...SOLVER_FORMATS, ['ply', { ascii: true }], ['stl', { ascii: true }]])(
  'damaged %s %j with regions (seed 5)',
  async (format, options = {}) => {
    await survive((await serializeMesh(LABELLED, format, options)).bytes, (damaged) => parseMesh(damaged, { format }));
  },
);

test.each(readdirSync('test/io/files'))('damaged %s (seed 5)', async (name) => {
  await survive(readFileSync(`test/io/files/${name}`), (damaged) => parseMesh(damaged, { format: name.split('.')[1] }));
});

test('damaged gzip (seed 5)', async () => {
  await survive(gzipSync((await serializeMesh(DRESSED, 'off')).bytes), (damaged) => parseMesh(damaged));
});

test.each(['csv', 'xyz', 'json', 'ply'])('damaged points in %s (seed 5)', async (format) => {
  const points = { dim: 4, positions: DRESSED.attributes.uv.data, faces: Uint32Array.of(0, 1, 2, 3, 4, 5) };
  await survive(serializePoints(points, format), (damaged) => parsePoints(damaged, { format }));
});
