import { describe, expect, test } from 'vitest';
import { quality, remesh, UsageError } from '../../src/index.ts';
import { box, bunny, mapPoints, pointsOf, sphere, torus, transform } from '../support/shapes.js';
import { areaOf, edgesOf, gap, remeshed, trianglesOf, volumeOf } from './checks.js';

const EVEN = { least: 46.5, most: 82 };

function edgeLengths(mesh) {
  const points = pointsOf(mesh);
  return edgesOf(mesh).map(([a, b]) => ({ at: points[a], length: gap(points[a], points[b]) }));
}
const mean = (edges) => edges.reduce((sum, { length }) => sum + length, 0) / edges.length;

describe('a smooth closed surface', () => {
  test.each([1, 2, 3])('keeps its handle and gets even triangles, seed %i', (seed) => {
    const { mesh } = remeshed(torus(), { count: 500 * seed + 1, seed }, EVEN);
    expect(volumeOf(mesh) / volumeOf(torus())).toBeCloseTo(1, 1);
  });

  test('has every vertex on the input', () => {
    const { mesh } = remeshed(box({ cells: 3 }), { count: 900, crease: 'off' });
    for (const point of pointsOf(mesh)) expect(Math.max(...point.map(Math.abs))).toBeCloseTo(0.5, 12);
  });

  test("keeps the input's count by default, and leaves the input alone", () => {
    const input = sphere();
    expect(remesh(input).quality.vertices).toBe(642);
    expect(input).toEqual(sphere());
  });

  test('gives the same numbers for the same seed only', () => {
    const [first, again, other] = [5, 5, 6].map((seed) => remesh(torus(), { count: 400, seed }).mesh);
    expect(again).toEqual(first);
    expect(other.positions).not.toEqual(first.positions);
  });

  test.each([{ translate: [500000, 4100000, 0] }, { scale: 1e-6 }, { scale: 1e6 }])('is as good after %j', (move) => {
    const plain = remesh(torus(), { count: 800 }).quality;
    const moved = remeshed(transform(torus(), move), { count: 800 }, EVEN).quality;
    expect(moved.qAvg).toBeCloseTo(plain.qAvg, 1);
    expect(moved.rms / plain.rms).toBeCloseTo(1, 1);
  });
});

describe('methods', () => {
  test.each(['mps', 'fpo', 'fps', 'cvt', 'capcvt'])('%s is polished to the same angles', (method) => {
    remeshed(torus(), { count: 500, method }, EVEN);
  });

  test('cvt stays the most regular', () => {
    const [cvt, mps] = ['cvt', 'mps'].map((method) => remesh(torus(), { count: 700, method }).quality.qAvg);
    expect(cvt).toBeGreaterThan(mps + 0.01);
  });

  test('push-pull alone reaches a conflict radius of 0.90', () => {
    const { mesh } = remeshed(sphere(), { count: 500, polish: false }, { least: 44 });
    const dMax = Math.sqrt((2 * areaOf(sphere())) / (Math.sqrt(3) * 500));
    expect(Math.min(...edgeLengths(mesh).map(({ length }) => length)) / dMax).toBeGreaterThan(0.8995);
  });

  test('an obtuse triangle left without the polish is reported', () => {
    const { quality, unmet } = remesh(torus(), { count: 900, method: 'mps', polish: false });
    expect(quality.obtuse).toBeGreaterThan(0);
    expect(unmet[0]).toMatch(new RegExp(`^${quality.obtuse} obtuse triangles; the worst has .* at \\(`));
  });

  test('fitting cuts the distance by a third or more', () => {
    const input = sphere({ level: 5 });
    const [plain, fitted] = [false, true].map((fit) => remeshed(input, { count: 400, fit }).mesh);
    const [before, after] = [plain, fitted].map((mesh) => quality(mesh, { reference: input, probes: 5000 }));
    expect(after.rms).toBeLessThan(0.66 * before.rms);
    expect(after.hausdorff).toBeLessThan(before.hausdorff);
  });
});

describe('sizes', () => {
  test('an edge length is met on average', () => {
    expect(mean(edgeLengths(remeshed(torus(), { edgeLength: 0.12 }).mesh)) / 0.12).toBeCloseTo(1, 1);
  });

  test('a tolerance is met, and a looser one takes fewer vertices', () => {
    const [tight, loose] = [0.004, 0.01].map((tolerance) => remeshed(bunny(), { tolerance }).mesh);
    expect(quality(tight, { reference: bunny(), probes: 1000 }).hausdorff).toBeLessThanOrEqual(0.004);
    expect(loose.positions.length).toBeLessThan(0.6 * tight.positions.length);
  });

  test.each(['function', 'property'])('a %s sets the ratio of the edges', (kind) => {
    const sizeAt = (x) => 2 + x;
    const data = Float64Array.from(pointsOf(sphere()), ([x]) => sizeAt(x));
    const input = { ...sphere(), attributes: { wanted: { on: 'vertex', size: 1, data } } };
    const edges = edgeLengths(remeshed(input, { count: 1500, sizing: kind === 'function' ? sizeAt : 'wanted' }).mesh);
    const near = (x) => mean(edges.filter(({ at }) => Math.abs(at[0] - x) < 0.1));
    expect(near(0.7) / near(-0.7) / (2.7 / 1.3)).toBeCloseTo(1, 1);
  });

  test.each(['lfs', 'curvature'])('%s puts more vertices at the tips of an ellipsoid', (sizing) => {
    const input = mapPoints(sphere({ level: 4 }), ([x, y, z]) => [3 * x, y, z]);
    const sides = trianglesOf(remeshed(input, { count: 1200, sizing }, { least: 38, most: 86 }).mesh);
    const near = (low, high) =>
      mean(
        sides.filter(([a]) => Math.abs(a[0]) > low && Math.abs(a[0]) < high).map(([a, b]) => ({ length: gap(a, b) })),
      );
    expect(near(2.8, 3)).toBeLessThan(0.8 * near(0, 0.5));
  });
});

describe('refusals', () => {
  test.each([{ count: 100, edgeLength: 1 }, { edgeLength: 1e-7 }, { tolerance: 1e-6 }, { count: 1e9 }, { cuont: 5 }])(
    '%j is wrong usage',
    (options) => expect(() => remesh(torus(), options)).toThrow(UsageError),
  );

  test('a signal ends the work', () => {
    const controller = new AbortController();
    const onProgress = () => controller.abort(new Error('enough'));
    expect(() => remesh(torus(), { count: 5000, signal: controller.signal, onProgress })).toThrow('enough');
  });
});
