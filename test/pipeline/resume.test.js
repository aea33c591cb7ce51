// Runs between which files change.
import { mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { built, scratch } from '../support/cli.js';

const path = scratch();
const { runPipeline, writePicture } = await import(pathToFileURL(built('node.js')));

function run(folder, stages, options = {}) {
  writeFileSync(path(folder, 'p.json'), JSON.stringify({ version: 1, stages }));
  return runPipeline(path(folder, 'p.json'), { out: path(folder, 'out'), jobs: 1, ...options });
}

const TRIANGLE = 'v 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nusemtl m\nf 1/1 2/1 3/1\n';
const PLY = `ply\nformat ascii 1.0\ncomment TextureFile skin.png\nelement vertex 3
${['x', 'y', 'z', 'u', 'v'].map((name) => `property float ${name}`).join('\n')}
element face 1\nproperty list uchar int vertex_indices\nend_header\n0 0 0 0 0\n1 0 0 1 0\n0 1 0 0 1\n3 0 1 2\n`;
const gltf = (uri) =>
  JSON.stringify({
    asset: { version: '2.0' },
    buffers: [{ uri, byteLength: 36 }],
    bufferViews: [{ buffer: 0, byteLength: 36 }],
    accessors: [{ bufferView: 0, componentType: 5126, count: 3, type: 'VEC3' }],
    meshes: [{ primitives: [{ attributes: { POSITION: 0 } }] }],
    nodes: [{ mesh: 0 }],
    scenes: [{ nodes: [0] }],
  });
const corners = (side) => Float32Array.of(0, 0, 0, side, 0, 0, 0, side, 0);

test('a job is done again when any file that it read changes or turns up, and only then', async () => {
  mkdirSync(path('a/mat'), { recursive: true });
  const files = {
    'a.ply': PLY,
    'b.obj': `mtllib mat/b.mtl\n${TRIANGLE}`,
    'mat/b.mtl': 'newmtl m\nmap_Kd wood.png',
    'c.gltf': gltf('mod%C3%A8le.bin'),
    'modèle.bin': corners(1),
    'd.gltf': gltf('late.bin'),
    'e.obj': `mtllib late.mtl\n${TRIANGLE}`,
    'f.obj': `mtllib same.mtl\n${TRIANGLE}`,
    'same.mtl': 'newmtl m',
  };
  for (const [name, content] of Object.entries(files)) writeFileSync(path('a', name), content);
  const paint = (name, shade) => writePicture(name, { width: 1, height: 1, channels: 1, data: Uint8Array.of(shade) });
  for (const name of ['skin.png', 'mat/wood.png']) await paint(path('a', name), 0);
  const stages = [{ load: '*' }, { sample: { method: 'white', count: 5 } }, { report: { html: false } }];
  const told = [];
  const first = await run('a', stages, { onWarning: (message) => told.push(message) });
  expect(told).toContainEqual(expect.stringMatching(/^e\.obj: .*late\.mtl/));
  expect(first.results.map(({ failure }) => Boolean(failure))).toEqual([false, false, false, true, false, false]);

  renameSync(path('a'), path('b'));
  expect((await run('b', stages)).results.map(({ reused }) => reused)).toEqual(Array(6).fill(true));

  for (const name of ['skin.png', 'mat/wood.png']) await paint(path('b', name), 255);
  for (const name of ['modèle.bin', 'late.bin']) writeFileSync(path('b', name), corners(2));
  writeFileSync(path('b/LATE.mtl'), 'newmtl m\nKd 1 0 0');
  const { results, unmet } = await run('b', stages);
  expect(results.map(({ reused }) => reused)).toEqual([false, false, false, false, false, true]);
  expect(results.map(({ inputHash }, i) => inputHash === first.results[i].inputHash)).toEqual(
    results.map(({ reused }) => reused),
  );
  expect(unmet).toEqual([]);
});

test("the buffer of another tool's result is watched too", async () => {
  mkdirSync(path('c/theirs'), { recursive: true });
  writeFileSync(path('c/a.obj'), TRIANGLE);
  writeFileSync(path('c/theirs/a.gltf'), gltf('a.bin'));
  const stages = [{ load: 'a.obj' }, { remesh: { from: 'theirs/a.gltf' } }, { report: { html: false } }];
  const areas = [];
  for (const side of [1, 2]) {
    writeFileSync(path('c/theirs/a.bin'), corners(side));
    areas.push((await run('c', stages)).results[0].figures.area);
  }
  expect(areas.map((area) => area.toFixed(6))).toEqual(['0.500000', '2.000000']);
});
