import fc from 'fast-check';
import { expect, test } from 'vitest';
import { farthestPoints, sample } from '../../src/sample/sample.js';
import { restrictedDelaunay, restrictedVoronoi } from '../../src/voronoi/restricted.js';
import { patch, sphere } from '../support/shapes.js';
import { clearance, distance, emptyCircles, leastDistance, rowsOf, widestGap } from './probe.js';

const SLACK = 1 + 1e-6;

/** Eldar's theorem 4.2 at every prefix, and that each point was the farthest. */
function checkPrefixes(mesh, rows) {
  for (let count = 2; count < rows.length; count++) {
    const prefix = rows.slice(0, count).map(([x, y, z = 0]) => [x, y, z]);
    const largest = Math.max(...restrictedVoronoi(mesh, prefix.flat()).radii);
    expect(clearance(rows[count], rows.slice(0, count)) / largest).toBeCloseTo(1, 6);
    expect(leastDistance(prefix) * SLACK).toBeGreaterThanOrEqual(largest);
    const { indices } = restrictedDelaunay(mesh, prefix.flat());
    const edges = Array.from(indices, (i, h) => distance(prefix[i], prefix[indices[h % 3 === 2 ? h - 2 : h + 1]]));
    expect(Math.max(0, ...edges)).toBeLessThanOrEqual(2 * largest * SLACK);
    if (rows[0].length === 3) continue;
    const smallest = Math.min(...emptyCircles(rows.slice(0, count)).map(({ radius }) => radius));
    expect(largest).toBeLessThanOrEqual(2 * smallest * SLACK);
  }
}

test('theorem 4.2 holds at every prefix, in any rectangle', () => {
  const property = fc.property(fc.nat(), fc.double({ min: 0.2, max: 5, noNaN: true }), (seed, width) => {
    checkPrefixes(
      patch({ width, columns: 1 }),
      rowsOf(sample({ size: [width, 1] }, { method: 'fps', count: 36, seed })),
    );
  });
  fc.assert(property, { seed: 42, numRuns: 10 });
});

test.each([1, 2])('theorem 4.2 holds at every prefix on a sphere (seed %i)', (seed) => {
  const mesh = sphere({ level: 1 });
  checkPrefixes(mesh, rowsOf(sample(mesh, { method: 'fps', count: 40, seed })));
});

test('in a periodic square, no gap is wider than the least spacing', () => {
  const rows = rowsOf(sample({ periodic: true }, { method: 'fps', count: 100 }));
  for (const count of [2, 3, 4, 5, 6, 7, 8, 9, 30, 100]) {
    const prefix = rows.slice(0, count);
    expect(widestGap(prefix, [1, 1], true, 300)).toBeLessThanOrEqual(leastDistance(prefix, [1, 1]) * SLACK);
  }
});

test.each([['box'], [sphere({ level: 1 })]])('the iterator yields the points of sample, in order (%#)', (domain) => {
  const sequence = farthestPoints(domain, { seed: 3 });
  const taken = Array.from({ length: 50 }, () => [...sequence.next().value.positions]);
  expect(taken).toEqual(rowsOf(sample(domain, { method: 'fps', count: 50, seed: 3 })));
});
