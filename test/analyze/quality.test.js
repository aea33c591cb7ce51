import { writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { quality } from '../../src/analyze/quality/quality.js';
import { DataError, UsageError } from '../../src/core/errors.js';
import { qualityText } from '../../src/report/tables/quality-text.js';
import { bluemesh, scratch } from '../support/cli.js';
import { box, merge, meshOf, moebius, objText, patch, soup, torus, transform } from '../support/shapes.js';

const probes = 500;

test('a soup is welded, and nothing is repaired', () => {
  const mesh = merge(soup(box()), meshOf([5, 0, 0, 6, 0, 0, 7, 0, 0, 0, 9, 0], [0, 1, 2]));
  expect(quality(mesh)).toMatchObject({
    listedVertices: 40,
    vertices: 11,
    unusedVertices: 1,
    faces: 13,
    degenerateFaces: 1,
    components: 2,
    area: 6,
    bbox: [
      [-0.5, -0.5, -0.5],
      [7, 9, 0.5],
    ],
  });
});

test('topology and self-intersections', () => {
  expect(quality(torus())).toMatchObject({ genus: 1, euler: 0, piercingFaces: 0 });
  expect(quality(merge(box(), transform(box(), { translate: [0.3, 0.4, 0.55] }))).piercingFaces).toBeGreaterThan(0);
});

test('a point cloud', () => {
  const figures = quality(meshOf([0.5, 0.5, 0, 0.2, 0.2, 1], []), { reference: patch() });
  expect(figures).toMatchObject({ vertices: 2, faces: 0 });
  expect(figures.vertexOffSurface).toBeCloseTo(Math.SQRT1_2, 12);
});

test('creases count as features only when asked for', () => {
  const mesh = transform(box(), { scale: 1.2 });
  expect(quality(mesh, { reference: box(), probes }).featureToEdge).toBe(0);
  for (const crease of [40, 'auto']) {
    expect(quality(mesh, { reference: box(), crease, probes }).featureToEdge).toBeCloseTo(Math.sqrt(0.02 / 3), 12);
  }
});

test('a mesh is at no distance from itself', () => {
  const { rms, hausdorff, featureToEdge, input } = quality(moebius(), { reference: moebius(), probes });
  expect(Math.max(rms, hausdorff, featureToEdge)).toBeLessThan(1e-11);
  expect(input).toMatchObject({ boundaryLoops: 1, genus: null });
});

test('bad arguments', () => {
  expect(() => quality(box(), { refrence: box() })).toThrow(UsageError);
  expect(() => quality(meshOf([0, 0, 0], [0, 1, 2]))).toThrow(DataError);
  expect(() => quality(box(), { reference: meshOf([0, 0, 0], []) })).toThrow(/the reference: .*point cloud/);
});

test('the table shows the figures that some column has', () => {
  const columns = [
    { name: 'before', figures: { vertices: 12000, nonManifoldEdges: 0 } },
    { name: 'after', figures: { vertices: 8, angleMax: 80 } },
  ];
  expect(qualityText(columns).split('\n')).toEqual([
    '                before    after',
    'vertices        12,000        8',
    'largest angle        -   80.00°',
  ]);
});

describe('the command', () => {
  const path = scratch();
  writeFileSync(path('small.obj'), objText(box()));
  writeFileSync(path('large.obj'), objText(box({ size: [1, 1, 1.2] })));
  writeFileSync(path('cloud.obj'), 'v 0 0 0\nv 1 2 3\n');
  const run = (...args) => bluemesh(['quality', ...args], { cwd: path() });

  test('one mesh has its keys at the top', () => {
    const figures = JSON.parse(run('large.obj', '--reference', 'small.obj', '--probes', '1k', '--json').stdout);
    expect(figures).toMatchObject({ file: 'large.obj', vertices: 8, obtuse: 0, input: { euler: 2 } });
    expect(figures.hausdorff).toBeCloseTo(0.1 / Math.sqrt(3), 4);
  });

  test('several meshes are columns', () => {
    expect(run('small.obj', 'cloud.obj').stdout).toMatch(/^faces +12 +0$/m);
    expect(JSON.parse(run('small.obj', 'cloud.obj', '--json').stdout).meshes.map(({ faces }) => faces)).toEqual([
      12, 0,
    ]);
  });

  test('faults are named', () => {
    expect(run('small.obj', '--reference', 'cloud.obj')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('cloud.obj'),
    });
    expect(run('small.obj', '--crease', '40')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('needs --reference'),
    });
  });
});
