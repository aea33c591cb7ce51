import { expect, test } from 'vitest';
import { Random } from '../../src/core/random.js';
import { boxAround } from '../../src/geometry/boxes.js';
import { clipPolygon } from '../../src/geometry/clip.js';
import { approachFace, squaredToSegment } from '../../src/geometry/closest-point.js';
import { SurfaceWalker } from '../../src/mesh/walk.js';
import { nextEdge, previousEdge } from '../../src/mesh/half-edges.js';
import { limitGradation } from '../../src/sizing/gradation.js';

test('the tree and the walker find the same closest point of a face, and none is closer', () => {
  const random = new Random(1);
  const draw = (length) => Float64Array.from({ length }, () => 2 * random.next() - 1);
  for (let trial = 0; trial < 200; trial++) {
    const [corners, from, best] = [draw(9), draw(3), Float64Array.of(0, 0, 0, Infinity)];
    const at = (weights) => [0, 1, 2].map((axis) => weights.reduce((sum, w, k) => sum + w * corners[3 * k + axis], 0));
    const gap = (point) => Math.hypot(...point.map((x, axis) => x - from[axis])) ** 2;
    approachFace(corners, Uint32Array.of(0, 1, 2), 0, from, best, false);
    const walker = new SurfaceWalker({
      positions: corners,
      indices: Uint32Array.of(0, 1, 2),
      twins: Int32Array.of(-1, -1, -1),
    });
    walker.project(0, ...from);
    at([...walker.weights]).forEach((x, axis) => expect(x).toBeCloseTo(best[axis], 9));
    expect(gap(at([...walker.weights]))).toBeCloseTo(best[3], 12);
    let least = Infinity;
    for (let u = 0; u <= 12; u++)
      for (let v = 0; u + v <= 12; v++) least = Math.min(least, gap(at([u / 12, v / 12, (12 - u - v) / 12])));
    expect(best[3]).toBeLessThanOrEqual(least + 1e-12);
  }
});

test('the distance to a segment, beside it, beyond its ends, and where it has no length', () => {
  expect([-3, 1, 5].map((x) => squaredToSegment(x, 4, 0, 2, 0, 0))).toEqual([25, 16, 25]);
  expect(squaredToSegment(3, 4, 0, 0, 0, 0)).toBe(25);
});

const square = () => Float64Array.from({ length: 36 }, (_, k) => [0, 0, 0, 2, 0, 0, 2, 2, 0, 0, 2, 0][k] ?? 0);

test('a clipped square keeps the tags of its sides, and the cut gets its own', () => {
  const [corners, tags] = [square(), Int32Array.from({ length: 12 }, (_, k) => k)];
  const end = clipPolygon(corners, Float64Array.of(-3, -1, 1, -1), 0, 4, 4, false, tags, 99);
  expect([...corners.subarray(12, 3 * end)]).toEqual([0, 0, 0, 2, 0, 0, 2, 1, 0, 1, 2, 0, 0, 2, 0]);
  expect([...tags.subarray(4, end)]).toEqual([0, 1, 99, 2, 3]);
});

test('a ball cuts the sides where they leave it', () => {
  const corners = square();
  const end = clipPolygon(corners, Float64Array.of(0.25, -3.75, -7.75, -3.75), 0, 4, 4, true);
  expect([...corners.subarray(12, 3 * end)]).toEqual([0.5, 0, 0, 2, 0, 0, 2, 2, 0, 0, 2, 0, 0, 0.5, 0]);
});

test('a box holds only the points in use', () => {
  const points = Float64Array.of(1, 5, -2, 9, 9, 9, 3, 4, 0);
  expect([...boxAround(points, Uint8Array.of(1, 0, 1))]).toEqual([1, 4, -2, 3, 5, 0]);
});

test('gradation spreads from the least sizes, as far as that matters', () => {
  const positions = Float64Array.from({ length: 15 }, (_, k) => (k % 3 === 0 ? k / 3 : 0));
  const around = (v, found) => [v - 1, v + 1].filter((w) => w >= 0 && w < 5).forEach((w) => found.push(w));
  const graded = (matters = (_, size) => size < Infinity) => {
    const sizes = Float64Array.of(1, Infinity, Infinity, 9, 2.25);
    limitGradation(sizes, 0.5, { positions, count: 5, around, matters });
    return [...sizes];
  };
  expect(graded()).toEqual([1, 1.5, 2, 2.5, 2.25]);
  expect(graded((_, size) => size < 1.8)).toEqual([1, 1.5, Infinity, 9, 2.25]);
});

test('the next and the previous half-edge are those of the same face', () => {
  const edges = [0, 1, 2, 3, 4, 5, 1e6, 1e6 + 1, 1e6 + 2, 2 ** 30, 2 ** 30 + 1, 2 ** 30 + 2];
  expect(edges.map((h) => [nextEdge(h), previousEdge(h)])).toEqual(
    edges.map((h) => [h - (h % 3) + ((h + 1) % 3), h - (h % 3) + ((h + 2) % 3)]),
  );
});
