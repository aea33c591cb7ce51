import { describe, expect, it } from 'vitest';
import { DataError, UsageError } from '../../src/core/errors.js';
import { findFeatures } from '../../src/mesh/features/features.js';
import { toCaller } from '../../src/mesh/frame.js';
import { distance } from '../../src/geometry/vectors.js';
import { nextEdge } from '../../src/mesh/half-edges.js';
import { prepareSurface } from '../../src/mesh/prepare.js';
import { measureCurvature } from '../../src/sizing/curvature.js';
import { localFeatureSize } from '../../src/sizing/local-feature-size.js';
import { lengthPerSize, sizeIntegral, sizeSurface } from '../../src/sizing/sizing.js';
import { vertexAttribute } from '../mesh/checks.js';
import { box, bunny, jitter, merge, patch, pointsOf, slab, sphere, torus, transform } from '../support/shapes.js';

const surfaceOf = (mesh) => prepareSurface(mesh).surface;
const ratioOf = (sizes) => sizes.reduce((a, b) => Math.max(a, b)) / sizes.reduce((a, b) => Math.min(a, b));

/** The largest relative error of per-vertex `values`, where `truth` gives a number. */
function worstError(mesh, values, truth) {
  const errors = pointsOf(mesh).flatMap((p, v) => (truth(p) === undefined ? [] : Math.abs(values[v] / truth(p) - 1)));
  expect(errors.length).toBeGreaterThan(0);
  return Math.max(...errors);
}

function steepest({ positions, indices, sizes }) {
  const slope = (a, b) => Math.abs(sizes[a] - sizes[b]) / distance(positions, a, b);
  return indices.reduce((most, v, h) => Math.max(most, slope(v, indices[nextEdge(h)])), 0);
}

describe('localFeatureSize', () => {
  const inner =
    (size) =>
    ([x, y]) =>
      Math.max(Math.abs(x), Math.abs(y)) < 0.45 ? size : undefined;
  const ring = torus({ around: 64, across: 32 });
  const twoBalls = merge(...[-1.1, 1.1].map((x) => transform(sphere(), { translate: [x, 0, 0] })));

  it.each([
    ['a sphere', sphere({ radius: 3 }), () => 3, 0.02],
    ['a noisy sphere', jitter(sphere({ level: 4 }), 0.008), () => 1, 0.1],
    ['a torus', ring, () => 0.4, 0.03],
    [
      'a torus with a narrow hole',
      torus({ tube: 0.7, around: 64, across: 32 }),
      ([x, y]) => Math.min(0.7, Math.hypot(x, y)),
      0.05,
    ],
    ['a slab', slab(), inner(0.01), 0.02],
    ['a very thin slab', slab({ thickness: 0.001 }), inner(0.0005), 0.02],
    ['two spheres near each other', twoBalls, ([x]) => (Math.abs(x) < 0.5 ? Math.abs(x) : undefined), 0.1],
    ['a cube, ignoring its creases', box({ cells: 4 }), (p) => Math.hypot(...p), 0.15],
    ['a plane, up to the diagonal', patch(), () => Math.SQRT2, 1e-9],
  ])('measures %s', (_, mesh, truth, allowed) => {
    expect(worstError(mesh, localFeatureSize(mesh), truth)).toBeLessThan(allowed);
  });

  it.each([{ translate: [500000, 4100000, 0] }, { scale: 1e-6 }, { scale: 1e6 }])('is unchanged by %j', (change) => {
    const mesh = transform(ring, change);
    expect(worstError(mesh, localFeatureSize(mesh), () => 0.4 * (change.scale ?? 1))).toBeLessThan(0.03);
  });
});

describe('measureCurvature', () => {
  it.each([
    ['a torus', torus(), 0.01, 2.5, 0.1],
    ['a noisy sphere', jitter(sphere({ level: 4 }), 0.003), 0.08, 1, 0.25],
  ])('measures %s', (_, mesh, scale, curvature, allowed) => {
    const surface = surfaceOf(mesh);
    expect(worstError(mesh, measureCurvature(surface, scale), () => curvature * surface.frame.scale)).toBeLessThan(
      allowed,
    );
  });

  it('ignores creases', () => {
    const cube = surfaceOf(box({ cells: 4 }));
    expect(Math.max(...measureCurvature(cube, 0.1))).toBeGreaterThan(1);
    expect(Math.max(...measureCurvature({ ...cube, features: findFeatures(cube) }, 0.1))).toBeLessThan(1e-6);
  });
});

describe('sizeSurface', () => {
  const square = patch({ columns: 1 });
  const graded = { ...square, attributes: { size: vertexAttribute(square, ([x]) => 1 + 3 * x) } };

  it('leaves a uniform surface alone', () => {
    const surface = surfaceOf(square);
    expect(sizeSurface(surface, { count: 100 })).toBe(surface);
  });

  it.each(['lfs', 'curvature'])('bounds the gradation and range of %s, at the edge lengths of the count', (sizing) => {
    const sized = sizeSurface(surfaceOf(bunny()), { sizing, count: 2000, gradation: 0.2, sizeRange: 3 });
    expect(lengthPerSize(sizeIntegral(sized), 2000)).toBeCloseTo(1, 9);
    expect(steepest(sized)).toBeLessThanOrEqual(0.2);
    expect(steepest(sized)).toBeGreaterThan(0.16);
    expect(ratioOf(sized.sizes)).toBeLessThanOrEqual(3 + 1e-9);
    expect(ratioOf(sized.sizes)).toBeGreaterThan(2);
  });

  it.each(['lfs', 'curvature'])('makes %s sizes go as the root of the radius', (sizing) => {
    const balls = merge(sphere({ level: 4 }), transform(sphere(), { scale: 0.25, translate: [4, 0, 0] }));
    const { sizes } = sizeSurface(surfaceOf(balls), { sizing, count: 1000 });
    expect(sizes[0] / sizes[3000]).toBeCloseTo(2, 0.7);
  });

  it.each([['size'], [graded.attributes.size.data], [(x) => 1 + 3 * x]])(
    'follows the caller’s sizes as given (%#)',
    (sizing) => {
      const sized = sizeSurface(surfaceOf(graded), { sizing, count: 500 });
      // The integral of 1 / (1 + 3 x)^2 over the unit square is 1/4.
      const factor = lengthPerSize(1 / 4, 500) / sized.frame.scale;
      const positions = toCaller(sized.frame, sized.positions);
      expect(worstError({ positions }, sized.sizes, ([x]) => factor * (1 + 3 * x))).toBeLessThan(1e-5);
    },
  );

  it('resolves a function between coarse vertices, and limits it when asked', () => {
    const sizing = (x, y) => (Math.hypot(x - 0.4, y - 0.4) < 0.1 ? 1 : 10);
    const size = (options) => sizeSurface(surfaceOf(square), { sizing, count: 1000, ...options });
    expect(ratioOf(size().sizes)).toBeCloseTo(10, 9);
    expect(ratioOf(size({ sizeRange: 2 }).sizes)).toBeCloseTo(2, 9);
    expect(steepest(size({ gradation: 0.3 }))).toBeLessThanOrEqual(0.3);
  });

  it.each([
    ['lsf', UsageError, /the mesh has size, bad\), not "lsf"/],
    ['bad', DataError, /"bad" is 0 at vertex 0/],
    [[1, 2], UsageError, /2 values, but the mesh has 4 vertices/],
    [() => NaN, UsageError, /gave NaN at \(/],
  ])('refuses bad sizes (%#)', (sizing, kind, message) => {
    const mesh = { ...graded, attributes: { ...graded.attributes, bad: vertexAttribute(square, ([x]) => x) } };
    const attempt = () => sizeSurface(surfaceOf(mesh), { sizing, count: 10 });
    expect(attempt).toThrow(kind);
    expect(attempt).toThrow(message);
  });
});
