import { expect, test } from 'vitest';
import { Random } from '../../src/core/random.js';
import { sample } from '../../src/sample/sample.js';
import { restrictedVoronoi } from '../../src/voronoi/restricted.js';
import { box, jitter, lShape, patch, sphere, torus, transform } from '../support/shapes.js';
import { clearance, distance, leastDistance, mean, rowsOf, widestGap } from './probe.js';

const BOXES = [[1], [2, 1], [1, 1, 1], [1, 1, 1, 1]].flatMap((size) =>
  [false, true].map((periodic) => ({ size, periodic })),
);

test.each(BOXES)('mps is maximal in $size, periodic: $periodic', ({ size, periodic }) => {
  const domain = { dim: size.length, size, periodic };
  for (const options of [{ count: 120 }, { count: 7, seed: 2 }, { radius: [0.01, 0.1, 0.2, 0.35][size.length - 1] }]) {
    const points = sample(domain, { method: 'mps', ...options });
    const rows = rowsOf(points);
    expect(rows).toHaveLength(options.count ?? points.count);
    expect(leastDistance(rows, periodic ? size : undefined)).toBeGreaterThanOrEqual(points.radius * (1 - 1e-9));
    expect(widestGap(rows, size, periodic)).toBeLessThanOrEqual(points.radius * (1 + 1e-9));
  }
});

test('the probe finds the gap that a missing point leaves', () => {
  const points = sample({ dim: 3 }, { method: 'mps', count: 120 });
  expect(widestGap(rowsOf(points).slice(1), [1, 1, 1], false)).toBeGreaterThan(points.radius);
});

const SURFACES = {
  torus: torus({ around: 24, across: 10 }),
  cube: box(),
  'L shape': lShape(),
  'fine sphere': jitter(sphere({ level: 4 }), 0.005),
  'far and tiny': transform(sphere({ level: 1 }), { scale: 1e-3, translate: [500, 4100, 0] }),
};

test.each(Object.keys(SURFACES))('mps is maximal on a surface: %s', (name) => {
  for (const seed of [1, 2, 3]) {
    const points = sample(SURFACES[name], { method: 'mps', count: 100 * seed, seed });
    expect(leastDistance(rowsOf(points))).toBeGreaterThanOrEqual(points.radius * (1 - 1e-6));
    expect(Math.max(...restrictedVoronoi(SURFACES[name], points).radii)).toBeLessThanOrEqual(
      points.radius * (1 + 1e-6),
    );
  }
});

test('with sizing, disks keep their local radius and leave no gap', () => {
  const sizing = (x) => 1 + 2 * x;
  const points = sample(patch(), { method: 'mps', count: 300, sizing });
  const rows = rowsOf(points);
  const unit = (points.attributes.size.data[0] / sizing(rows[0][0])) * (points.radius / points.dMax);
  const relative = (p, q) => distance(p, q) / (0.5 * unit * (sizing(p[0]) + sizing(q[0])));
  const nearest = (p) => Math.min(...rows.filter((q) => q !== p).map((q) => relative(p, q)));
  const random = new Random(1);
  const probes = Array.from({ length: 2000 }, () => [random.next(), random.next(), 0]);
  expect(Math.min(...rows.map(nearest))).toBeGreaterThan(1 - 1e-6);
  expect(Math.max(...probes.map(nearest))).toBeLessThan(1 + 1e-6);
});

test('mps is unbiased: it jams at the density of random sequential addition, with no favoured direction', () => {
  const radius = 0.01;
  const sets = [1, 2, 3].map((seed) => sample({ periodic: true }, { method: 'mps', radius, seed }));
  expect(mean(sets.map(({ count }) => (count * Math.PI * radius ** 2) / 4))).toBeCloseTo(0.5471, 2);
  const rows = rowsOf(sets[0]).sort((p, q) => p[0] - q[0]);
  const angles = rows.flatMap((p, i) =>
    rows
      .slice(i + 1, i + 100)
      .filter((q) => distance(p, q) < 1.2 * radius)
      .map((q) => Math.atan2(q[1] - p[1], q[0] - p[0])),
  );
  for (const order of [2, 4]) {
    expect(Math.abs(mean(angles.map((angle) => Math.cos(order * angle))))).toBeLessThan(3 / Math.sqrt(angles.length));
  }
});

test.each([
  [2, Math.PI],
  [5, (8 * Math.PI ** 2) / 15],
  [10, Math.PI ** 5 / 120],
])('pds stops at the bound in %i dimensions', (dim, ballVolume) => {
  const points = sample({ dim, periodic: true }, { method: 'pds', count: 400 });
  expect(points.radius).toBeCloseTo((400 * ballVolume) ** (-1 / dim), 12);
  expect(leastDistance(rowsOf(points), Array(dim).fill(1))).toBeGreaterThanOrEqual(points.radius);
  expect(sample({ dim, periodic: true }, { method: 'pds', radius: points.radius * (1 - 1e-9) }).count).toBe(400);
});

test('the pair correlation of pds is far nearer to a step than that of mps', () => {
  const peak = (method) => {
    const points = sample({ periodic: true }, { method, count: 1000 });
    const rows = rowsOf(points);
    const pairs = rows.map((p) => rows.filter((q) => q !== p && distance(p, q, [1, 1]) < 1.3 * points.radius).length);
    return mean(pairs) / (1000 * Math.PI * (1.3 ** 2 - 1) * points.radius ** 2);
  };
  expect(Math.abs(peak('pds') - 1)).toBeLessThan(0.4);
  expect(peak('mps')).toBeGreaterThan(1.8);
});

test('white noise has the nearest distances of a Poisson process, and jitter one point in each cell', () => {
  const rows = rowsOf(sample({ periodic: true }, { method: 'white', count: 1000 }));
  expect(mean(rows.map((p, i) => clearance(p, rows, [1, 1], i))) * Math.sqrt(1000)).toBeCloseTo(0.5, 1);
  const cells = rowsOf(sample('box', { method: 'jitter', count: 256 })).map((p) =>
    p.map((x) => Math.floor(16 * x)).join(),
  );
  expect(new Set(cells).size).toBe(256);
});
