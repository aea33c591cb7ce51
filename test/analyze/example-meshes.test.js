import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { built } from '../support/cli.js';

const { quality } = await import(built('index.js'));
const { readMesh } = await import(built('node.js'));

test.each([
  ['double-torus.obj', 0, []],
  ['genus3.off', 0, []],
  ['creature.ply', 0, ['color']],
  ['bracket.stl', 0, []],
  ['terrain.ply', 1, ['height']],
])('%s is clean, and as its README says', async (name, boundaryLoops, attributes) => {
  const row = readFileSync('meshes/README.md', 'utf8')
    .split('\n')
    .find((line) => line.includes(name));
  const [vertices, faces, genus] = row.replaceAll(',', '').split('|').slice(2, 5).map(Number);
  const mesh = await readMesh(`meshes/${name}`);
  const clean = { components: 1, piercingFaces: 0, misorientedEdges: 0, degenerateFaces: 0 };
  expect(quality(mesh)).toMatchObject({ vertices, faces, genus, boundaryLoops, ...clean });
  expect(Object.keys(mesh.attributes ?? {})).toEqual(attributes);
});
