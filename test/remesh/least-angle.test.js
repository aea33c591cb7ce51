import { expect, test } from 'vitest';
import { remesh } from '../../src/index.ts';
import { readMesh } from '../../src/node.ts';
import { anglesOf } from './checks.js';

test('a small graded mesh has its least angle raised well past the 41 degrees that the search aims for', async () => {
  const { mesh } = remesh(await readMesh('meshes/creature.ply'), { count: 2000, sizing: 'lfs' });
  expect(anglesOf(mesh)[0]).toBeGreaterThan(42.5);
});
