// Several sources, a greatest distance, and the files that the command writes.
import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readMesh } from '../../src/files/mesh-files.js';
import { geodesicDistances, geodesicPath } from '../../src/geodesic/geodesic.js';
import { contoursOf } from '../../src/report/geodesic-sections.js';
import { bluemesh, scratch } from '../support/cli.js';
import { jitter, lShape, merge, meshOf, patch, torus, transform } from '../support/shapes.js';

const path = scratch();
const bumpy = jitter(torus({ around: 24, across: 12 }), 0.03);
const inFace = { face: 30, barycentric: [0.2, 0.3, 0.5] };
const from = [0, 120, 121, 120, inFace];
const gap = (a, b) => Math.max(...a.map((value, i) => (value === b[i] ? 0 : Math.abs(value - b[i]))));

test.each([
  ['a bumpy torus', bumpy, from],
  ['a plane with a reflex corner', lShape(), [0, 12, 40, inFace]],
])('on %s, several sources give the least of their distances', (_, mesh, sources) => {
  const each = sources.map((source) => geodesicDistances(mesh, { from: source }).distances);
  const least = each[0].map((_, i) => Math.min(...each.map((distances) => distances[i])));
  expect(gap(geodesicDistances(mesh, { from: sources }).distances, least)).toBeLessThan(1e-12);
  for (const to of [7, 33, 55]) {
    const { distance, source } = geodesicPath(mesh, { from: sources, to });
    expect([distance, each[source][to]]).toEqual([expect.closeTo(least[to], 12), expect.closeTo(least[to], 12)]);
  }
});

test('a greatest distance changes nothing within it, and tells what lies beyond from other parts', () => {
  const mesh = merge(bumpy, transform(patch({ columns: 1 }), { translate: [0, 0, 5] }));
  const all = geodesicDistances(mesh, { from }).distances;
  const maxDistance = all[50];
  const { distances, beyond, unreachable } = geodesicDistances(mesh, { from, maxDistance });
  expect(
    gap(
      distances,
      all.map((value) => (value <= maxDistance ? value : Infinity)),
    ),
  ).toBeLessThan(1e-12);
  expect([beyond, unreachable]).toEqual([all.filter((value) => value > maxDistance).length - 4, 4]);
  expect(geodesicPath(mesh, { from, to: 50, maxDistance }).distance).toBeCloseTo(maxDistance, 12);
  expect(geodesicPath(mesh, { from, to: 50, maxDistance: 0.99 * maxDistance })).toMatchObject({
    distance: Infinity,
    source: -1,
  });
});

test.each([[[]], [[0, -1]], [[0.5]], [[0, 1e6]], [[{}]], [null]])('from: %j is refused', (sources) => {
  expect(() => geodesicDistances(bumpy, { from: sources })).toThrow(expect.objectContaining({ name: 'UsageError' }));
});

test('without welding, a path goes around a crack', () => {
  // A diamond, slit from its left corner to its centre.
  const points = [[-1, 0, 0], [-1, 0, 0], [0, 0, 0], [0, 1, 0], [0, -1, 0], [1, 0, 0]]; // prettier-ignore
  const slit = meshOf(points, [[0, 2, 3], [1, 4, 2], [2, 5, 3], [2, 4, 5]]); // prettier-ignore
  expect(geodesicDistances(slit, { from: 0 }).distances[1]).toBe(0);
  expect(geodesicPath(slit, { from: 0, to: 1, weld: false }).distance).toBeCloseTo(2, 12);
});

test('the contours of a linear field are its level lines', () => {
  const mesh = patch({ columns: 7 });
  const left = Math.min(...mesh.positions.filter((_, at) => at % 3 === 0));
  const field = mesh.positions.filter((_, at) => at % 3 === 0).map((x) => x - left);
  const ends = contoursOf(mesh, field, 0.4);
  let length = 0;
  for (let at = 0; at < ends.length; at += 6) length += Math.abs(ends[at + 4] - ends[at + 1]);
  expect(
    new Set(
      Array.from(
        ends.filter((_, at) => at % 3 === 0),
        (x) => (x - left).toFixed(9),
      ),
    ),
  ).toEqual(new Set(['0.400000000', '0.800000000']));
  expect(length).toBeCloseTo(2);
});

test('the command writes distances onto the mesh, and a path as a polyline', async () => {
  writeFileSync(path('square.obj'), 'v 0 0 0\nv 1 0 0\nv 1 2 0\nv 0 2 0\nf 1 2 3\nf 1 3 4\n');
  const run = (line) => bluemesh(['geodesic', 'square.obj', ...line.split(' ')], { cwd: path() });
  expect(run('--from 0 --max-distance 2 -o d.ply').stdout).toMatch(/not reached +1, written as -1/);
  const { indices, attributes } = await readMesh(path('d.ply'));
  expect([indices.length, ...attributes.distance.data]).toEqual([
    6,
    ...[0, 1, -1, 2].map((value) => expect.closeTo(value)),
  ]);
  expect(JSON.parse(run('--from 0,3 --to 2 -o p.obj --json').stdout)).toMatchObject({ from: [0, 3], start: 3 });
  expect(readFileSync(path('p.obj'), 'utf8')).toMatch(/^v \S+ 2 0\nv 1 2 0\nl 1 2\n$/);
});
