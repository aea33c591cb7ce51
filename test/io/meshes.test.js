// Meshes as exporters write them, and files that must be refused.
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { built } from '../support/cli.js';
import { area, areaVectors, byCorner, expectRefusal, TETRAHEDRON, TEXTURE } from './support.js';

const { parseMesh, serializeMesh } = await import(built('index.js'));

const TRIANGLE = [0, 0, 0, 1.5, 0, 0, 0, 1, 0];
const OBJ = 'v 0 0 0\nv 1.5 0 0\nv 0 1 0\nf 1 2 3\n';
const VERTICES = '0 0 0\n1.5 0 0\n0 1 0\n';
const PLY_VERTEX = 'element vertex 3\nproperty float x\nproperty float y\nproperty float z\n';
const PLY_FACE = 'element face 1\nproperty list uchar int vertex_indices\n';
const PLY = `ply\nformat ascii 1.0\n${PLY_VERTEX}${PLY_FACE}end_header\n${VERTICES}3 0 1 2\n`;
const OFF = `OFF\n3 1 0\n${VERTICES}3 0 1 2\n`;
const STL = `solid a b\nfacet normal 0 0 1\nouter loop\n${VERTICES.replace(/^(?=.)/gm, 'vertex ')}endloop\nendfacet\nendsolid a b\n`;

describe.each(Object.entries({ obj: OBJ, ply: PLY, off: OFF, stl: STL }))('%s', (format, text) => {
  test.each(
    Object.entries({
      'as it is': text,
      'with CRLF': text.replaceAll('\n', '\r\n'),
      'with CR': text.replaceAll('\n', '\r'),
      'with tabs and trailing blanks': text.replaceAll(' ', '\t').replaceAll('\n', ' \n'),
      'without a final newline': text.trim(),
      'in upper case': text.toUpperCase(),
      'with decimal commas': text.replace('1.5', '1,5'),
      'with a byte-order mark': `\ufeff${text}`,
      'in UTF-16': Buffer.from(`\ufeff${text}`, 'utf16le'),
      'in big-endian UTF-16 without a mark': Buffer.from(text, 'utf16le').swap16(),
      gzipped: gzipSync(text),
    }),
  )('%s', async (_, data) => expect(byCorner(await parseMesh(data, { format }))).toEqual(TRIANGLE));

  test('is known by its content, whatever it is called', async () => {
    expect(byCorner(await parseMesh(text, { format: 'glb' }))).toEqual(TRIANGLE);
  });
});

test.each([
  ['OBJ with negative indices', OBJ.replace('1 2 3', '-3 -2 -1')],
  ['OBJ with continued lines and comments', OBJ.replace('1.5 ', '1.5 \\\r\n').replace('2 3', '2\\\n3# last')],
  ['OBJ with lines, points, groups and weights', `g a\\b\n${OBJ.replace('1 0\nf', '1 0 0.5\nf')}l 1 \\\n2\np 1\n`],
  ['OBJ with faces first', `f 1 2 3\n${OBJ.slice(0, -8)}`],
  [
    'PLY with faces first and a foreign element',
    `ply\nformat ascii 1.0\n${PLY_FACE}element e 1\nproperty list int float w\n${PLY_VERTEX}end_header\n3 0 1 2\n2 7 nan\n${VERTICES}`,
  ],
  ['OFF with comments and glued counts', `# hello\nOFF3 1 0\n\n${VERTICES}3 0 1 2#red`],
  ['STL on one line', STL.replaceAll('\n', ' ')],
])('%s', async (_, text) => expect(byCorner(await parseMesh(text))).toEqual(TRIANGLE));

test('big-endian PLY of mixed types, with strips and a CRLF header', async () => {
  const header =
    'ply|format binary_big_endian 1.0|element vertex 4|property char x|property ushort y|property double z|element tristrips 1|property list int short vertex_indices|end_header|';
  const vertices = ['ff 0000', '00 0000', 'ff 0001', '00 0001'].map((xy) => `${xy} 4000000000000000`).join('');
  const data = Buffer.from(`${vertices} 00000005 0000 0001 0002 0003 ffff`.replaceAll(' ', ''), 'hex');
  const mesh = await parseMesh(Buffer.concat([Buffer.from(header.replaceAll('|', '\r\n')), data]));
  expect([...mesh.positions]).toEqual([-1, 0, 2, 0, 0, 2, -1, 1, 2, 0, 1, 2]);
  expect([...mesh.indices]).toEqual([0, 1, 2, 2, 1, 3]);
});

test('STL: binary that starts with "solid", and text with two solids', async () => {
  const { bytes } = await serializeMesh(TETRAHEDRON, 'stl');
  bytes.set(Buffer.from('solid facet normal'));
  expect(byCorner(await parseMesh(bytes))).toEqual(byCorner(TETRAHEDRON));
  expect(byCorner(await parseMesh(STL + STL))).toEqual([...TRIANGLE, ...TRIANGLE]);
});

test('OBJ colours, materials and textures; what is missing is a warning', async () => {
  const text = `mtllib my lib.mtl gone.mtl\nv 0 0 0 255 0 51\n${OBJ.slice(8)}usemtl a b # wall\nf 3 2 1\n`;
  const files = {
    'my lib.mtl': Buffer.from('newmtl a b\r\nKd 0.5 0 1\r\nmap_Kd -s 1 1 1 -clamp on my 1.png'),
    'my 1.png': TEXTURE,
  };
  const warnings = [];
  const mesh = await parseMesh(text, {
    loadResource: (name) => files[name],
    onWarning: (warning) => warnings.push(warning),
  });
  expect([...mesh.attributes.color.data]).toEqual([1, 0, 0.2, 1, 1, 1, 1, 1, 1]);
  expect([...mesh.attributes.material.data]).toEqual([-1, 0]);
  expect(mesh.materials).toMatchObject([
    { name: 'a b', color: [0.5, 0, 1, 1], texture: { name: 'my 1.png', bytes: TEXTURE } },
  ]);
  expect(warnings).toEqual(['the material file "gone.mtl" was not found']);
});

test('a polygon of n corners gives n - 2 triangles of its area and winding (seed 6)', () => {
  // A skyline on a grid: concave, with corners in straight rows, and started anywhere.
  const heights = fc.array(fc.integer({ min: 1, max: 3 }), { minLength: 2, maxLength: 12 });
  const property = fc.asyncProperty(heights, fc.nat(), fc.boolean(), async (tops, shift, reversed) => {
    const ring = [...tops.map((_, x) => [x, 0]), ...tops.map((y, x) => [x, y]).reverse()];
    if (reversed) ring.reverse();
    const order = ring.map((_, i) => ((i + shift) % ring.length) + 1);
    const mesh = await parseMesh(`${ring.map(([x, y]) => `v 7 ${x} ${y}\n`).join('')}f ${order.join(' ')}`);
    expect(mesh.indices.length / 3).toBe(ring.length - 2);
    expect(new Set(mesh.indices).size).toBe(ring.length);
    expect(area(mesh)).toBe(tops.slice(1).reduce((sum, y, x) => sum + (y + tops[x]) / 2, 0));
    expect(areaVectors(mesh).every(([x]) => (reversed ? x < 0 : x > 0))).toBe(true);
  });
  return fc.assert(property, { seed: 6, numRuns: 300 });
});

const binary = async (format) => (await serializeMesh(TETRAHEDRON, format)).bytes;

test.each([
  ['obj', ' \n', /^the file is empty/],
  ['obj', '# nothing\n', /no vertices/],
  ['obj', 'Dear reader,\n', /^line 1: "Dear" is no OBJ statement/],
  ['obj', OBJ.replace('2 3', '2 4'), /^line 4: vertex 4 is out of range: the file has 3/],
  ['obj', OBJ.replace('2 3', '2 -4'), /^line 4: vertex -4 is out of range/],
  ['obj', OBJ.replace('2 3', '2 4294967297'), /^line 4: vertex 4294967297 is out of range/],
  ['obj', OBJ.replace('f 1', 'f 0'), /^line 4: .*start at 1/],
  ['obj', OBJ.replace('1.5', 'NaN'), /^line 2: expected a coordinate, found "NaN"/],
  ['obj', OBJ.replace('1.5 0 0', '1.5 0 1.#QNAN'), /^line 2: expected a coordinate/],
  ['obj', OBJ.replace('1.5', '1e999'), /^line 2: expected a coordinate/],
  ['obj', OBJ.slice(0, 14), /^line 2: .*cut short/],
  ['obj', OBJ.slice(0, -3), /^line 4: .*cut short/],
  ['obj', '<!-- page -->\n<!DOCTYPE html><html>', /web page/],
  ['ply', 'version https://git-lfs.github.com/spec/v1\noid sha256:0', /Git LFS pointer/],
  ['ply', 'DRACO\x02\x02', /Draco/],
  ['ply', PLY.replace('vertex 3', 'vertex 1000000000'), /^line 3: the header promises 1,000,000,000/],
  ['ply', PLY.replace('0 1 2', '0 1 3'), /^line 13: face 0 uses vertex 3/],
  ['ply', PLY.replace('1.5', 'nan'), /^line 11: vertex 1 has the coordinate NaN/],
  ['ply', PLY.replace('1.5', '1.5 9'), /^line 11: .*number of values/],
  ['ply', PLY.replace('property list', 'property\u00a0list'), /^line 8: .*plain space/],
  ['ply', PLY.replace(/property list.*\n/, ''), /^line 7: the element "face" has no list/],
  ['obj', OBJ.replace('v 1.5', 'v\u00a01.5'), /^line 2: .*no OBJ statement/],
  ['ply', PLY.slice(0, 38), /"end_header".*cut short/],
  ['ply', (await binary('ply')).subarray(0, -3), /^byte \d+: .*cut short/],
  ['off', OFF.replace('3 1 0', '1000000000 1 0'), /^line 2: the header promises 1,000,000,000/],
  ['off', OFF.replace('0 1 2', '0 1 3'), /^line 6: expected a vertex number from 0 to 2, found "3"/],
  ['off', OFF.slice(0, -4), /^line 6: .*cut short/],
  ['stl', (await binary('stl')).subarray(0, -3), /^byte 281: the header promises 4 triangles/],
  ['stl', STL.slice(0, 70), /^line 6: .*cut short/],
  ['glb', (await binary('glb')).subarray(0, -3), /^byte \d+: .*cut short/],
  ['obj', gzipSync(OBJ).subarray(0, -9), /gzip data is damaged or cut short/],
  [undefined, 'hello', /not a mesh in a known format/],
])('refusal %#, of %s', (format, data, message) => expectRefusal(parseMesh(data, { format }), message));
