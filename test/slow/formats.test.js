// Files that other programs wrote.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { area, boundingBox } from '../io/support.js';
import { bluemesh, built, dataFolder } from '../support/cli.js';

describe.skipIf(!dataFolder)('real files', async () => {
  const { readMesh, readPicture, readPoints } = await import(built('node.js'));
  const { parseMesh, serializeMesh } = await import(built('index.js'));
  const inData = (...names) => join(dataFolder, ...names);
  const list = (folder) => (dataFolder ? readdirSync(inData(folder)) : []);
  const expected = dataFolder ? JSON.parse(readFileSync(inData('formats', 'expected.json'), 'utf8')) : {};

  test.each(Object.entries(expected))('%s has its vertices, triangles and bounding box', async (name, facts) => {
    const mesh = await readMesh(inData('formats', name));
    expect(mesh.positions.length / 3).toBe(facts.vertices);
    expect(mesh.indices.length / 3).toBe(facts.triangles);
    expect(
      boundingBox(mesh.positions)
        .flat()
        .map((value) => value + 0),
    ).toEqual(facts.bbox.flat());
  });

  test('quality counts the triangles of each file as they are', () => {
    const meshes = Object.entries(expected).filter(([, { triangles }]) => triangles > 0);
    for (const [name, { triangles }] of meshes) {
      const { stdout, stderr } = bluemesh(['quality', inData('formats', name), '--json']);
      expect(stdout, `${name}: ${stderr}`).not.toBe('');
      expect(JSON.parse(stdout).faces, name).toBe(triangles);
    }
  });

  test('the concave polygon has its true area', async () => {
    const path = inData('formats', 'assimp-concave_polygon.obj');
    const mesh = await readMesh(path);
    const ring = /^f (.*)/m
      .exec(readFileSync(path, 'utf8'))[1]
      .trim()
      .split(' ')
      .map((word) => 3 * (parseInt(word) - 1));
    const { positions } = mesh;
    const crosses = ring.map((a, i) => {
      const b = ring[(i + 1) % ring.length];
      return positions[a + 1] * positions[b + 2] - positions[a + 2] * positions[b + 1];
    });
    expect(area(mesh)).toBeCloseTo(Math.abs(crosses.reduce((sum, cross) => sum + cross)) / 2, 12);
  });

  test.each(list('meshes'))('%s comes back the same from OBJ and PLY', async (name) => {
    const mesh = await readMesh(inData('meshes', name));
    expect(mesh.indices.length).toBeGreaterThan(0);
    for (const format of ['obj', 'ply']) {
      const again = await parseMesh((await serializeMesh(mesh, format)).bytes);
      expect(again.positions.every((value, i) => value === mesh.positions[i])).toBe(true);
      expect(Buffer.from(again.indices.buffer).equals(Buffer.from(mesh.indices.slice().buffer))).toBe(true);
    }
  });

  test.each(list('points'))('%s gives its numbers', async (name) => {
    const rows = readFileSync(inData('points', name), 'utf8').trim().split('\n').slice(1);
    const { dim, positions } = await readPoints(inData('points', name));
    expect([dim, ...positions]).toEqual([2, ...rows.flatMap((row) => row.split(',').map(Number))]);
  });

  test.each([
    ['camera.png', 512, 512, 1],
    ['astronaut.png', 512, 512, 3],
    ['horse.png', 400, 328, 4],
    ['rocket.jpg', 640, 427, 3],
  ])('%s has its size and channels', async (name, width, height, channels) => {
    expect(await readPicture(inData('images', name))).toMatchObject({ width, height, channels });
  });
});
