import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readMesh } from '../../src/files/mesh-files.js';
import { analyze, delaunay, quality, remesh, restrictedVoronoi, sample } from '../../src/index.ts';
import { leastDistance, rowsOf } from '../sample/probe.js';
import { dataFolder } from '../support/cli.js';

describe('table 1 of Ahmed et al. 2017', () => {
  const run = (options) => sample({ periodic: true }, { count: 4096, ...options });

  test('mps, fpo and cvt', () => {
    const mps = run({ method: 'mps' });
    expect(leastDistance(rowsOf(mps), [1, 1]) / mps.dMax).toBeGreaterThanOrEqual(0.76);
    expect(run({ method: 'fpo' }).nearestMin).toBeGreaterThanOrEqual(0.92);
    expect(run({ method: 'cvt' }).nearestAvg).toBeGreaterThanOrEqual(0.93);
  });

  test.each([
    [0.8, 0.63, 4096],
    [0.9, 0.65, 4096],
    [0.92, 0.62, 1024],
  ])('ppo reaches (%f, %f) at %i points', (conflict, coverage, count) => {
    expect(run({ conflict, coverage, count }).unmet).toEqual([]);
  });
});

describe.skipIf(!dataFolder)('real meshes', () => {
  const load = (name) => readMesh(join(dataFolder, 'meshes', name));

  test.each([
    ['mps', 0.75, undefined],
    ['fpo', 0.91, 0.91],
    ['ppo', 0.9, 0.64],
  ])('%s on fertility at 8,500', async (method, least, coverage) => {
    const mesh = await load('fertility.off');
    const points = sample(mesh, { method, count: 8500 });
    const spacing = leastDistance(rowsOf(points)) / points.dMax;
    expect(spacing).toBeGreaterThanOrEqual(least - 1e-8);
    expect(Math.max(...restrictedVoronoi(mesh, points).radii) / points.dMax).toBeLessThanOrEqual(coverage ?? spacing);
  });

  test('the dual of mps on fertility is closed, with no angle below 29 degrees, and remesh gives the same', async () => {
    const mesh = await load('fertility.off');
    const options = { method: 'mps', count: 8500 };
    const dual = quality(delaunay(sample(mesh, options), mesh).mesh);
    expect(dual).toMatchObject({ genus: 4, boundaryLoops: 0 });
    expect(dual.angleMin).toBeGreaterThan(29);
    expect(remesh(mesh, { ...options, polish: false }).quality.qAvg).toBeCloseTo(dual.qAvg, 10);
  });

  test.each(['cow.obj', 'camel.off'])('analyze has the coverage of the exact diagram on %s', async (name) => {
    const mesh = await load(name);
    const points = sample(mesh, { method: 'mps', count: 3000 });
    const exact = Math.max(...restrictedVoronoi(mesh, points).radii) / points.dMax;
    expect(analyze(points, mesh, { rMax: 1 }).coverage).toBeCloseTo(exact, 6);
  });

  test('push-pull alone leaves no obtuse triangle on homer with adaptive sizing', async () => {
    const { quality: figures, unmet } = remesh(await load('homer.obj'), { count: 7500, sizing: 'lfs', polish: false });
    expect([figures.obtuse, unmet]).toEqual([0, []]);
  });

  test.each(['beetle.obj', 'bones.off', 'featuretype.stl', 'hand.obj', 'teapot.obj'])(
    'no gap is left on %s',
    async (name) => {
      const mesh = await load(name);
      const points = sample(mesh, { method: 'mps', count: 3000 });
      expect(points.faces).toHaveLength(3000);
      expect(Math.max(...restrictedVoronoi(mesh, points).radii)).toBeLessThanOrEqual(points.radius * (1 + 1e-6));
    },
  );
});
