import { Triangle, Vector3 } from 'three';
import { describe, expect, test } from 'vitest';
import { List } from '../../src/core/arrays.js';
import { Random } from '../../src/core/random.js';
import { Bvh } from '../../src/spatial/bvh.js';
import { mortonOrder } from '../../src/spatial/morton.js';
import { FIRST_PIERCES } from '../../src/geometry/crossing.js';
import { facesCross, piercingFaces } from '../../src/spatial/piercing.js';
import {
  box,
  facesOf,
  jitter,
  merge,
  meshOf,
  patch,
  pointsOf,
  soup,
  sphere,
  torus,
  transform,
} from '../support/shapes.js';

function cornersOf(mesh) {
  const points = pointsOf(mesh);
  return facesOf(mesh).map((face) => face.map((v) => points[v]));
}

describe.each([1, 2, 3])('against brute force, seed %i', (seed) => {
  const mesh = jitter(torus({ around: 16, across: 8 }), 0.25, seed);
  const faces = cornersOf(mesh);
  const tree = new Bvh(mesh);
  const random = new Random(seed);
  const anyPoint = () => [0, 1, 2].map(() => 4 * random.next() - 2);

  test('the closest point, with any hint and limit', () => {
    const triangles = faces.map((corners) => new Triangle(...corners.map((p) => new Vector3(...p))));
    for (let i = 0; i < 60; i++) {
      const point = new Vector3(...anyPoint());
      const gaps = triangles.map((t) => t.closestPointToPoint(point, new Vector3()).distanceToSquared(point));
      const least = Math.min(...gaps);
      expect(gaps[tree.nearest(...point, random.below(faces.length))]).toBeCloseTo(least, 12);
      expect(tree.found[3]).toBeCloseTo(least, 12);
      expect(point.distanceToSquared(new Vector3(...tree.found))).toBeCloseTo(least, 12);
      expect(tree.nearest(...point, -1, 0.99 * least)).toBe(-1);
      expect(gaps[tree.near(Float64Array.from(point), 0.5)]).toBeLessThan(Math.max(least, 0.25) + 1e-12);
    }
  });

  test('the faces at a box', () => {
    const found = new List(new Int32Array(1));
    for (let i = 0; i < 30; i++) {
      const low = anyPoint();
      const high = low.map((x) => x + 1);
      const touches = (corners) =>
        low.every((x, k) => corners.some((p) => p[k] >= x) && corners.some((p) => p[k] <= high[k]));
      tree.overlapping(Float64Array.of(...low, ...high), found);
      expect([...found.toArray().sort()]).toEqual([...faces.keys()].filter((face) => touches(faces[face])));
    }
  });

  test('the piercing faces', () => {
    const expected = [...faces.keys()].filter((face) =>
      faces.some((_, other) => other !== face && facesCross(mesh, face, other) & FIRST_PIERCES),
    );
    expect(expected.length).toBeGreaterThan(0);
    expect([...piercingFaces(mesh, tree)]).toEqual(expected);
  });
});

test('faces without area are segments and points', () => {
  const tree = new Bvh(meshOf([0, 0, 0, 1, 0, 0, 3, 0, 0, 0, 9, 0], [0, 1, 2, 3, 3, 3]));
  expect([tree.nearest(2, 1, 0), ...tree.found]).toEqual([0, 2, 0, 0, 1]);
  expect([tree.nearest(0, 7, 0), ...tree.found]).toEqual([1, 0, 9, 0, 4]);
});

test('a mesh without faces has nothing near', () => {
  expect(new Bvh(meshOf([], [])).nearest(0, 0, 0)).toBe(-1);
  expect(piercingFaces(meshOf([], []))).toHaveLength(0);
});

test('a stray far face does not spoil the leaves of the rest', () => {
  const stray = transform(patch({ columns: 1 }), { translate: [1e9, 0, 0] });
  const { positions, indices } = patch({ columns: 30 });
  const shuffled = Int32Array.from({ length: indices.length / 3 }, (_, f) => (f * 997) % 1800);
  const scattered = meshOf(
    [...positions],
    [...shuffled].map((f) => [...indices.subarray(3 * f, 3 * f + 3)]),
  );
  const { nodes, boxes } = new Bvh(merge(scattered, stray));
  const leaves = [...Array(nodes.length / 2).keys()].filter((node) => nodes[2 * node + 1] > 0);
  expect(leaves.filter((node) => boxes[6 * node + 3] - boxes[6 * node] > 0.3)).toHaveLength(1);
});

test('the Morton order keeps neighbours close', () => {
  const points = pointsOf(sphere());
  const order = mortonOrder(sphere().positions);
  expect(new Set(order).size).toBe(points.length);
  const steps = [...order.subarray(1)].map((v, i) => Math.hypot(...points[v].map((x, k) => x - points[order[i]][k])));
  expect(steps.reduce((a, b) => a + b) / steps.length).toBeLessThan(0.3);
});

describe('piercing', () => {
  const floor = [0, 0, 0, 4, 0, 0, 0, 4, 0];

  test('only the face whose edge goes through is listed', () => {
    expect([...piercingFaces(meshOf([floor, [1, 1, -1, 1, 1, 1, 1.5, 1, 1]], [0, 1, 2, 3, 4, 5]))]).toEqual([1]);
  });

  test('faces that share a vertex count', () => {
    expect([...piercingFaces(meshOf([floor, [1, 1, -1, 1, 1, 1]], [0, 1, 2, 0, 3, 4]))]).toEqual([1]);
  });

  test('touching along an edge or at a point does not count, welded or not, at any scale', () => {
    const boxes = soup(merge(box({ cells: 2 }), transform(box({ cells: 4 }), { translate: [1, 0.25, 1] })));
    for (const scale of [2 ** -30, 1, 2 ** 30]) expect(piercingFaces(transform(boxes, { scale }))).toHaveLength(0);
    expect(piercingFaces(meshOf([floor, [1, 1, 0, 1, 1, 1, 2, 1, 1]], [0, 1, 2, 3, 4, 5]))).toHaveLength(0);
  });

  test('an overlap in one plane counts, and so does a face folded flat on its neighbour', () => {
    expect([...piercingFaces(meshOf([floor, [1, 1, 0, 5, 1, 0, 1, 5, 0]], [0, 1, 2, 3, 4, 5]))]).toEqual([0, 1]);
    expect([...piercingFaces(meshOf([floor, [1, 1, 0]], [0, 1, 2, 1, 0, 3]))]).toEqual([0, 1]);
    expect([...piercingFaces(meshOf([floor, [1, -1, 0]], [0, 1, 2, 1, 0, 3]))]).toEqual([]);
  });

  test('the least dip through a face counts', () => {
    const dipped = (z) => piercingFaces(meshOf([floor, [1, 1, z, 1, 1, 1, 2, 1, 1]], [0, 1, 2, 3, 4, 5])).length;
    expect([dipped(-1e-30), dipped(1e-30)]).toEqual([1, 0]);
  });
});
