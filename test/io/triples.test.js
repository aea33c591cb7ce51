// Long runs of plain lines, and even tables, are read and written in bulk. The result must be that of going line by line.
import { expect, test } from 'vitest';
import { concatenate, decodeText } from '../../src/io/bytes/text.js';
import { numberRows } from '../../src/io/bytes/number-writer.js';
import { tripleLines } from '../../src/io/bytes/triples.js';
import { parseMesh, serializeMesh } from '../../src/io/meshes.js';
import { torus } from '../support/shapes.js';

const ODD = [0, -0.5, 1e-5, 9.9e-6, -1.2345678901234567e-17, 2 ** 31, 1e14, 1e21, 5e-324, 1.7e308, 0.1, 1000];
const mesh = torus({ around: 120, across: 50 });
ODD.forEach((value, i) => (mesh.positions[1000 * i + 7] = value));
const textOf = async (format) => decodeText((await serializeMesh(mesh, format)).bytes);
const withLine = (text, line, change) =>
  text
    .split('\n')
    .with(line - 1, change(text.split('\n')[line - 1]))
    .join('\n');

test('lines written in bulk are those written one by one', () => {
  const rows = numberRows('text', mesh.positions.length / 3, (put, v) => {
    for (let k = 0; k < 3; k++) put('float64', mesh.positions[3 * v + k]);
  });
  expect(decodeText(concatenate(tripleLines('', mesh.positions)))).toBe(decodeText(concatenate(rows)));
});

test.each(['obj', 'off'])('%s reads back exactly, however its lines are laid out', async (format) => {
  const text = await textOf(format);
  const texts = [
    text,
    text.trimEnd(),
    text.replaceAll('\n', ' \r\n'),
    text.replaceAll(' ', '\t'),
    ...[900, 9000].map((line) => withLine(text, line, (plain) => `${plain} # note\n`)),
  ];
  for (const other of texts) {
    const { positions, indices } = await parseMesh(other, { format });
    expect([positions.join(), indices.join()]).toEqual([mesh.positions.map((x) => x + 0).join(), mesh.indices.join()]);
  }
});

test.each([
  ['obj', 900, 'v 1 2-3', /^line 900: expected a coordinate/],
  ['obj', 9000, 'f 1 2 0', /^line 9000: expected a vertex number/],
  ['obj', 9000, 'f 1 2 6001', /^line 9000: /],
  ['off', 900, '1 2 1e999', /^line 900: expected a coordinate/],
  ['off', 9000, '3 1 2 6000', /^line 9000: expected a vertex number/],
  ['off', 9000, '3 1 2 2.5', /^line 9000: expected a vertex number/],
])('a mistake amid plain %s is named by its line: %i, %s', async (format, line, wrong, message) => {
  const text = withLine(await textOf(format), line, () => wrong);
  await expect(parseMesh(text, { format })).rejects.toThrow(message);
});

test('so is one in a binary table, by its byte', async () => {
  const { bytes } = await serializeMesh(mesh, 'ply');
  new DataView(bytes.buffer, bytes.byteOffset).setInt32(bytes.length - 17, 6000, true);
  await expect(parseMesh(bytes)).rejects.toThrow(`byte ${bytes.length - 13}: face 11998 uses vertex 6000`);
});
