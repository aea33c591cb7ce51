import { expect, test } from 'vitest';
import { analyze } from '../../src/analyze/analyze.js';
import { locatePoints } from '../../src/domain/locate.js';
import { openDomain } from '../../src/domain/open.js';
import { sample } from '../../src/sample/sample.js';
import { restrictedVoronoi } from '../../src/voronoi/restricted.js';
import { merge, meshOf, moebius, slab, transform } from '../support/shapes.js';

const thin = slab({ thickness: 0.004, cells: 4 });
// prettier-ignore
const fins = meshOf([[3, 0, 0], [3, 1, 0], [4, 0, 0], [2, 0, 0], [3, 0, 1]], [[0, 1, 2], [0, 1, 3], [0, 1, 4]]);

/** Whether any face of the shape counts as opposed to another. */
function hasWall(mesh) {
  const { walls, surface } = openDomain(mesh).plain;
  return surface.areas.some((_, a) => surface.areas.some((__, b) => walls.opposed(a, b)));
}

test('a junction or a twist elsewhere leaves a thin wall its two sides', () => {
  expect(hasWall(fins)).toBe(false);
  expect(hasWall(moebius())).toBe(false);
  expect(hasWall(merge(thin, fins))).toBe(true);
  expect(hasWall(merge(thin, transform(moebius(), { translate: [5, 0, 0] })))).toBe(true);
});

test('a point on an edge stays on the face that it names, and a wrong face is ignored', () => {
  const domain = openDomain(thin).plain;
  const positions = thin.positions.slice(0, 3);
  const located = (face) =>
    domain.surface.sourceFaces[locatePoints({ dim: 3, positions, faces: Uint32Array.of(face) }, domain).faces[0]];
  const touching = [...thin.indices.keys()].filter((h) => thin.indices[h] === 0).map((h) => Math.floor(h / 3));
  expect(touching.map(located)).toEqual(touching);
  for (const wrong of [thin.indices.length / 3 - 1, 1e6]) expect(touching).toContain(located(wrong));
});

test.each(['mps', 'fpo'])('the coverage of %s points on a thin wedge is that of the exact diagram', (method) => {
  const wedge = { ...thin, positions: thin.positions.map((x, k, p) => (k % 3 === 2 ? 25 * x * (p[k - 2] + 0.52) : x)) };
  const points = sample(wedge, { method, count: 120 });
  const exact = Math.max(...restrictedVoronoi(wedge, points).radii) / points.dMax;
  expect(analyze(points, wedge).coverage).toBeCloseTo(exact, 6);
  if (method === 'fpo') expect(points.coverage).toBeCloseTo(exact, 6);
});

test('a sizing of null is wrong usage', () => {
  expect(() => sample(thin, { count: 9, sizing: null })).toThrow(/^sizing must be/);
});
