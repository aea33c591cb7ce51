// Every real test model, and a fixed part of the meshes from the wild, with default options.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { meshesIn, remeshOne } from '../../bench/wild.mjs';
import { built, dataFolder, scratch } from '../support/cli.js';
import { meshFiles, remeshFile } from './remesh-support.js';

describe.skipIf(meshFiles.length === 0)('at 5,000 vertices', () => {
  test.each(meshFiles)('%s keeps every promise', (file) => {
    const { status, said, measured } = remeshFile(file, ['-n', 5000]);
    const { components, boundaryLoops, euler } = said.input;
    expect(status).toBe(0);
    expect(measured).toMatchObject({ components, boundaryLoops, euler, degenerateFaces: 0, vertices: 5000, obtuse: 0 });
  });
});

/** Each of these has thousands of parts or junctions, and may end with obtuse triangles. No other mesh may. */
const MAY_FAIL = ['asset-three-littlesttokyo', 'research-vcg-abominevole'];

const wild = dataFolder ? meshesIn(join(dataFolder, 'wild')) : [];
const path = scratch();

describe.skipIf(wild.length === 0).each([
  ['with no size given', undefined, wild.filter((_, i) => i % 10 === 0)],
  ['at 20,000 vertices', 20_000, wild.filter((_, i) => i % 20 === 5)],
])('from the wild, %s', (_, count, names) => {
  test.each(names)('%s', async (name) => {
    mkdirSync(path('out'), { recursive: true });
    const row = await remeshOne(join(dataFolder, 'wild'), name, path('out'), count, [
      process.execPath,
      built('cli.js'),
    ]);
    expect(row.wrecked).toBe(false);
    if (MAY_FAIL.some((start) => name.startsWith(start))) expect(row.usable || row.problems.length > 0).toBe(true);
    else expect(row).toMatchObject({ usable: true, unmet: [] });
  });
});
