import { expect, test } from 'vitest';
import { sample } from '../../src/sample/sample.js';
import { restrictedVoronoi } from '../../src/voronoi/restricted.js';
import { merge, meshOf, patch, sphere, torus, transform } from '../support/shapes.js';
import { distance, leastDistance, mean, nearestDistances, rowsOf, widestGap } from './probe.js';

const square = { periodic: true };
const spacings = (points, periods) => nearestDistances(rowsOf(points), periods).map((d) => d / points.dMax);
const spread = (areas) => Math.max(...areas.map((area) => Math.abs(area / mean(areas) - 1)));

test.each([
  [0.8, 0.63],
  [0.9, 0.65],
])('ppo reaches (%f, %f) in the periodic square', (conflict, coverage) => {
  const points = sample(square, { count: 256, conflict, coverage });
  expect(points.unmet).toEqual([]);
  expect(Math.min(...spacings(points, [1, 1]))).toBeGreaterThanOrEqual(conflict - 1e-8);
  expect(widestGap(rowsOf(points), [1, 1], true) / points.dMax).toBeLessThanOrEqual(coverage + 1e-8);
});

test('ppo meets all three targets on a surface, and reports true figures', () => {
  const mesh = torus({ around: 24, across: 12 });
  const points = sample(mesh, { count: 300, conflict: 0.87, coverage: 0.66, capacity: 0.05 });
  const { areas, radii } = restrictedVoronoi(mesh, points);
  expect(points.unmet).toEqual([]);
  expect(points.nearestMin).toBeCloseTo(Math.min(...spacings(points)), 6);
  expect(points.coverage).toBeCloseTo(Math.max(...radii) / points.dMax, 6);
  expect(points.capacity).toBeCloseTo(spread(areas), 6);
});

test('targets out of reach are reported, and the points are still well spread', () => {
  const points = sample(square, { count: 100, conflict: 1, coverage: 0.55, sweeps: 150 });
  expect(points.unmet).toEqual([
    expect.stringMatching(/^conflict 1 was asked/),
    expect.stringMatching(/^coverage 0.55/),
  ]);
  expect(Math.min(...spacings(points, [1, 1]))).toBeGreaterThan(0.85);
});

test.each([
  ['a periodic square', square, 0.92],
  ['a bounded square', 'box', 0.92],
  ['a sphere', sphere(), 0.91],
  ['a patch with a border', patch(), 0.91],
])('fpo spreads points on %s', (_, domain, least) => {
  const points = sample(domain, { method: 'fpo', count: 300 });
  expect(leastDistance(rowsOf(points), domain === square ? [1, 1] : undefined) / points.dMax).toBeGreaterThan(least);
});

test('ppo keeps points apart on scraps that have no room for its aims', () => {
  const scrap = meshOf(
    [
      [0, 0, 0],
      [1, 0, 0],
      [0, 1, 0],
    ],
    [[0, 1, 2]],
  );
  const scraps = merge(
    ...Array.from({ length: 20 }, (_, k) => transform(scrap, { scale: 0.2 + k / 20, translate: [0, 0, k] })),
  );
  expect(Math.min(...spacings(sample(scraps, { count: 100, sweeps: 40 })))).toBeGreaterThan(0.74);
});

test('cvt puts points at their centroids, and capcvt evens the areas as lambda grows', () => {
  const mesh = patch({ columns: 1 });
  const cvt = sample(mesh, { method: 'cvt', count: 150 });
  const { centroids, areas } = restrictedVoronoi(mesh, cvt);
  const offsets = rowsOf({ positions: centroids }).map((centroid, i) => distance(centroid, rowsOf(cvt)[i]));
  expect(mean(offsets) / cvt.dMax).toBeLessThan(0.005);
  const spreadAt = (lambda) =>
    spread(restrictedVoronoi(mesh, sample(mesh, { method: 'capcvt', count: 150, lambda })).areas);
  expect(spreadAt(1)).toBeLessThan(spread(areas));
  expect(spreadAt(100)).toBeLessThan(0.01);
});
