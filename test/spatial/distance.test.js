import { describe, expect, test } from 'vitest';
import { measureDistance, placesBeyond } from '../../src/spatial/distance.js';
import { Bvh } from '../../src/spatial/bvh.js';
import { ShadowTest } from '../../src/spatial/shadow.js';
import {
  box,
  facesOf,
  jitter,
  lShape,
  mapPoints,
  merge,
  meshOf,
  patch,
  pointsOf,
  torus,
  transform,
} from '../support/shapes.js';

const between = (mesh, reference) => measureDistance(new Bvh(mesh), new Bvh(reference), { probes: 2000 });

function expectBound(bound, exact) {
  expect(bound).toBeGreaterThanOrEqual(exact);
  expect(bound).toBeLessThan(exact * 1.0002);
}

/** The greatest distance to `target` over a grid of points in each face of `source`. */
function sampledDistance(source, target, steps) {
  const [tree, points] = [new Bvh(target), pointsOf(source)];
  let greatest = 0;
  for (const [a, b, c] of facesOf(source).map((face) => face.map((v) => points[v]))) {
    for (let i = 0; i <= steps; i++) {
      for (let j = 0; i + j <= steps; j++) {
        tree.nearest(...a.map((x, k) => x + (i * (b[k] - x) + j * (c[k] - x)) / steps));
        greatest = Math.max(greatest, Math.sqrt(tree.found[3]));
      }
    }
  }
  return greatest;
}

test('parallel sheets', () => {
  const { rms, hausdorff, vertexOffSurface } = between(
    transform(patch({ columns: 7 }), { translate: [0, 0, 0.1] }),
    patch(),
  );
  expect(rms).toBeCloseTo(0.1 / Math.SQRT2, 12);
  expect(vertexOffSurface).toBeCloseTo(0.1 / Math.SQRT2, 12);
  expectBound(hausdorff, 0.1 / Math.SQRT2);
});

test('the RMS is over area, and the greater of the two directions', () => {
  const wide = mapPoints(patch(), ([x, y]) => [2 * x * x, y, 0]);
  expect(between(wide, patch()).rms * Math.SQRT2).toBeCloseTo(Math.sqrt(1 / 6), 2);
  expect(between(patch(), wide).rms * Math.sqrt(5)).toBeCloseTo(Math.sqrt(1 / 6), 2);
});

test.each([
  [1, 0],
  [1e-6, 0],
  [1e6, 0],
  [1, 4.1e6],
])('one surface in two triangulations, scaled by %d and moved by %d', (scale, offset) => {
  const place = (mesh) => transform(mesh, { scale, rotate: [1, 2, 3], translate: [0, offset, 0] });
  expect(between(place(box({ cells: 7 })), place(box({ cells: 2 }))).hausdorff).toBeLessThan(offset ? 1e-7 : 1e-11);
});

test('a worst point that is at no vertex: the middle of a small hole', () => {
  const grid = patch({ columns: 25 });
  const holed = meshOf(pointsOf(grid), facesOf(grid).toSpliced(2 * (25 * 7 + 16), 2));
  const { hausdorff, worst } = between(holed, patch({ columns: 1 }));
  expectBound(hausdorff, 0.02 / Math.SQRT2);
  [0.66, 0.3, 0].forEach((x, k) => expect(worst[k]).toBeCloseTo(x, 4));
});

test('a whole line of worst points: the middle of a long slot', () => {
  const strip = patch({ width: 0.499, columns: 3 });
  const slotted = merge(strip, transform(strip, { translate: [0.501, 0, 0] }));
  expectBound(between(slotted, patch({ columns: 1 })).hausdorff, 0.001 / Math.SQRT2);
});

test('a mesh without area', () => {
  const needle = meshOf([0, 0, 1, 1, 0, 1], [0, 1, 1]);
  expectBound(between(needle, patch()).hausdorff, 1);
});

describe.each([1, 2, 3])('rough surfaces, seed %i', (seed) => {
  const mesh = jitter(torus({ around: 24, across: 10 }), 0.03, seed);
  const reference = jitter(torus({ around: 9, across: 5 }), 0.05, seed);
  const trees = [new Bvh(mesh), new Bvh(reference)];
  const { hausdorff, worst } = between(mesh, reference);

  test('the bound is above every sample, and is reached', () => {
    const sampled = Math.max(sampledDistance(mesh, reference, 4), sampledDistance(reference, mesh, 10));
    expect(hausdorff * trees[1].diagonal).toBeGreaterThanOrEqual(sampled);
    const reached = Math.max(...trees.map((tree) => (tree.nearest(...worst), Math.sqrt(tree.found[3]))));
    expectBound(hausdorff * trees[1].diagonal, reached);
  });

  test('places beyond a tolerance', () => {
    expect(placesBeyond(...trees, 1.001 * hausdorff)).toEqual([]);
    expect(placesBeyond(...trees, 0.999 * hausdorff)).not.toEqual([]);
    const places = placesBeyond(...trees, hausdorff / 2);
    expect(places.at(-1).distance).toBeGreaterThan(0.499 * hausdorff);
    const listed = new Set(places.map(({ face }) => face));
    const { found, diagonal } = trees[1];
    const distances = pointsOf(mesh).map((point) => (trees[1].nearest(...point), Math.sqrt(found[3]) / diagonal));
    const missed = facesOf(mesh).filter((face, f) => !listed.has(f) && face.some((v) => distances[v] > hausdorff / 2));
    expect(missed).toEqual([]);
  });

  test('the shadow test never vouches for a face that is too far', () => {
    const shadows = new ShadowTest(trees[0]);
    const farthest = facesOf(reference).map((face) => sampledDistance(meshOf(pointsOf(reference), face), mesh, 6));
    expect(farthest.filter((distance, face) => shadows.covers(reference, face, 0.999 * distance))).toEqual([]);
    expect(farthest.filter((distance, face) => shadows.covers(reference, face, 2 * distance)).length).toBeGreaterThan(
      20,
    );
  });
});

test('the shadow test sees a missing quarter', () => {
  const shadows = new ShadowTest(new Bvh(lShape()));
  const triangles = meshOf([0, 0, 0, 2, 0, 0, 0, 2, 0, 2, 0.5, 0, 0.5, 2, 0], [0, 1, 2, 0, 3, 4]);
  expect([0, 1].map((face) => shadows.covers(triangles, face, 0.01))).toEqual([true, false]);
});
