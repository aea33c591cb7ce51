import { expect, test } from 'vitest';
import { openDomain } from '../../src/domain/open.js';
import { facesOf, mapPoints, patch, pointsOf } from '../support/shapes.js';
import { distance } from '../sample/probe.js';

/** A strip of length 2, folded in the middle so that its halves lie 0.1 apart. */
const folded = (columns) =>
  mapPoints(patch({ width: 2, columns, rows: columns / 2 }), ([x, y]) => [
    Math.abs(x - 1),
    y,
    Math.max(-0.05, Math.min(0.05, x - 1)),
  ]);

test.each([40, 200])('places compete along a folded strip of %i columns, and not across the fold', (columns) => {
  const domain = openDomain(folded(columns)).plain;
  const { center, scale } = domain.frame;
  const points = pointsOf(domain.surface);
  const corners = facesOf(domain.surface).map(([v]) => points[v]);
  const faceAt = (target) => {
    const place = target.map((x, axis) => (x - center[axis]) / scale);
    const distances = corners.map((corner) => distance(corner, place));
    return distances.indexOf(distances.reduce((a, b) => Math.min(a, b)));
  };
  const compete = (...targets) => {
    const [a, b] = targets.map(faceAt);
    const offset = corners[b].map((x, axis) => x - corners[a][axis]);
    return domain.competes(Float64Array.from(corners[a]), a, Float64Array.from(offset), 0, b);
  };
  expect(compete([0.8, 0.5, 0.05], [0.5, 0.3, 0.05])).toBe(true);
  expect(compete([0.8, 0.5, 0.05], [0.8, 0.6, -0.05])).toBe(false);
  expect(compete([0.1, 0.5, 0.05], [0.1, 0.6, -0.05])).toBe(true);
});
