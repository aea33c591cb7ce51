import { expect, test } from 'vitest';
import { delaunay, remesh, sample } from '../../src/index.ts';
import { disk, facesOf, mapPoints, pointsOf, sphere } from '../support/shapes.js';

/** A ball with bumps about as wide as the edges below, on which safe steps and flips fall short. */
const bumpy = mapPoints(sphere({ level: 4 }), (p) =>
  p.map((x) => x * (1 + 0.06 * Math.sin(9 * p[0]) * Math.sin(9 * p[1] + 7 * p[2]))),
);

const placeOf = (point) => point.map((x) => x.toFixed(8)).join();
function trianglesOf(mesh) {
  const places = pointsOf(mesh).map(placeOf);
  return facesOf(mesh)
    .map((face) =>
      face
        .map((v) => places[v])
        .sort((a, b) => a.localeCompare(b))
        .join(' '),
    )
    .sort();
}

test("without the polish, the mesh is the dual of the method's own points", () => {
  const options = { method: 'mps', count: 250 };
  const { mesh } = remesh(bumpy, { ...options, polish: false, crease: 'off' });
  expect(trianglesOf(mesh)).toEqual(trianglesOf(delaunay(sample(bumpy, options), bumpy).mesh));
});

test('push-pull alone leaves no obtuse triangle where sizes vary', () => {
  const { quality, unmet } = remesh(sphere(), { count: 500, polish: false, sizing: (x) => 1.5 + x });
  expect([quality.obtuse, unmet]).toEqual([0, []]);
});

test('nor beside a border', () => {
  const { quality } = remesh(disk(), { count: 300, polish: false, sizing: (x) => 1.5 + x });
  expect([quality.obtuse, quality.vertices]).toEqual([0, 300]);
});

test('a start gives the count, and under mps the very vertices', () => {
  const start = sample(sphere(), { method: 'fpo', count: 120, seed: 5 });
  const { mesh } = remesh(sphere(), { start, method: 'mps', polish: false });
  expect(new Set(pointsOf(mesh).map(placeOf))).toEqual(new Set(pointsOf(start).map(placeOf)));
  for (const count of [undefined, 80, 160]) {
    const { quality, unmet } = remesh(sphere(), { start, count });
    expect([quality.vertices, unmet]).toEqual([count ?? 120, []]);
  }
  expect(() => remesh(sphere(), { start: 'points.csv' })).toThrow(/start must be/);
});
