import { describe, expect, test } from 'vitest';
import { analyze } from '../../src/analyze/analyze.js';
import { sample } from '../../src/sample/sample.js';
import { cylinder, mapPoints, merge, moebius, patch, slab, sphere, torus, transform } from '../support/shapes.js';
import { hexagonal, largestGap, meanOf, pointSet, rowsOf } from './support.js';

const white = (domain, count, options) => sample(domain, { count, method: 'white', ...options });

/** Equations 4 and 6 of Quan et al. 2016 over all pairs, scaled so that white noise gives 1. */
function bruteForce(rows, distance, { r, dMax, sigma }) {
  const kernel = (x) => Math.exp(-((x / sigma) ** 2)) / (Math.sqrt(Math.PI) * sigma);
  const distances = rows.map((_, i) => rows.flatMap((__, j) => (i === j ? [] : [distance(i, j) / dMax])));
  const curves = Array.from(r, (radius) => {
    const ring = (2 * Math.PI * radius) / (Math.sqrt(3) / 2);
    const own = distances.map(
      (list) => list.reduce((sum, d) => (Math.abs(radius - d) < 0.5 ? sum + kernel(radius - d) : sum), 0) / ring,
    );
    const mean = own.reduce((a, b) => a + b) / own.length;
    const variance = own.reduce((sum, value) => sum + (value - mean) ** 2, 0) / own.length;
    return [mean, variance * ring * sigma * Math.sqrt(2 * Math.PI)];
  });
  return { pcf: curves.map(([mean]) => mean), irregularity: curves.map(([, variance]) => variance) };
}

const between = (a, b) => Math.hypot(...a.map((value, axis) => value - b[axis]));

describe('against all pairs', () => {
  test('in a periodic square, with a repeated point', () => {
    const rows = rowsOf(sample({ periodic: true }, { count: 200, method: 'pds' }));
    rows.push(rows[7]);
    const analysis = analyze(pointSet(rows), { periodic: true });
    const wrapped = (i, j) =>
      Math.hypot(...rows[i].map((x, axis) => x - rows[j][axis] - Math.round(x - rows[j][axis])));
    const expected = bruteForce(rows, wrapped, analysis);
    expect([analysis.r[0], analysis.r[1], analysis.r.at(-1), analysis.sigma]).toEqual([0.25, 0.27, 4.99, 0.05]);
    expect(largestGap(analysis.pcf, expected.pcf)).toBeLessThan(1e-3);
    expect(largestGap(analysis.irregularity, expected.irregularity)).toBeLessThan(2e-3);
  });

  test('on a sphere, with sizes scaled by their root mean square', () => {
    const ball = sphere({ level: 2 });
    const points = white(ball, 200, { sizing: (x) => 2.5 + 1.5 * x });
    const [rows, sizes] = [rowsOf(points), points.attributes.size.data];
    const rms = Math.sqrt(sizes.reduce((sum, size) => sum + size * size, 0) / sizes.length);
    const warped = (i, j) => (2 * rms * between(rows[i], rows[j])) / (sizes[i] + sizes[j]);
    const analysis = analyze(points, ball, { correction: false, global: true });
    expect([analysis.adaptive, analysis.sigma]).toEqual([true, 0.08]);
    expect(largestGap(analysis.pcf, bruteForce(rows, warped, analysis).pcf)).toBeLessThan(2e-3);
    expect(largestGap(analyze(points, ball, { correction: false, rMax: 2 }).pcf, analysis.pcf)).toBeLessThan(0.01);
    expect(analyze(points, ball, { sizing: 'uniform' }).adaptive).toBe(false);
  });

  test('on a sphere, the search through the surface misses nothing', () => {
    const points = white(sphere(), 600);
    expect(largestGap(analyze(points, sphere()).pcf, analyze(points, sphere(), { global: true }).pcf)).toBeLessThan(
      2e-3,
    );
  });
});

describe('white noise gives 1', () => {
  const ramp = { sizing: (x) => 1 + 3 * x };
  const shades = {
    width: 64,
    height: 64,
    channels: 1,
    data: Uint8Array.from({ length: 4096 }, (_, k) => 3 * (k % 64)),
  };
  test.each([
    ['on a sphere', sphere()],
    ['on a thin torus', torus({ tube: 0.08 })],
    ['on an open patch', patch()],
    ['on an open tube', cylinder({ height: 0.6 })],
    ['on a Moebius strip', moebius()],
    ['on a thin plate', slab()],
    ['in a bounded rectangle', { size: [4, 1] }],
    ['on a line', { dim: 1 }],
    ['in a cube', { dim: 3 }],
    ['with 4:1 sizes from the points', patch(), ramp],
    ['with 4:1 sizes from a function', 'box', ramp, ramp],
    ['with a step of 4:1 in size', patch(), { sizing: (x) => (x < 0.3 ? 1 : 4) }],
    ['on a picture', shades],
    ['by geodesics', torus({ tube: 0.1, around: 24, across: 8 }), {}, { metric: 'geodesic' }],
  ])('%s', (_, domain, sampling = {}, options = {}) => {
    const analysis = analyze(white(domain, 2500, sampling), domain, options);
    expect(Math.abs(meanOf(analysis, 'pcf') - 1)).toBeLessThan(0.03);
    expect(Math.abs(meanOf(analysis, 'irregularity') - 1)).toBeLessThan(0.1);
    expect([analysis.peak, analysis.valley, analysis.warnings]).toEqual([null, null, []]);
    if (analysis.differential) {
      const { radii, mean, anisotropy } = analysis.differential;
      expect(Math.abs(meanOf({ r: radii, mean }, 'mean') - 1)).toBeLessThan(0.04);
      expect(meanOf({ r: radii, anisotropy }, 'anisotropy', 0.5, 1.5)).toBeLessThan(1.5);
    }
  });

  test.each([false, true])('in six dimensions, periodic: %s', (periodic) => {
    const analysis = analyze(white({ dim: 6 }, 800), { dim: 6, periodic });
    expect(Math.abs(meanOf(analysis, 'pcf', 0.7, 1.3) - 1)).toBeLessThan(0.05);
  });
});

describe('through the surface', () => {
  test('the far side of a thin wall counts only among all pairs', () => {
    const plate = slab({ thickness: 0.004 });
    const points = sample(plate, { count: 2000, method: 'pds' });
    expect(meanOf(analyze(points, plate), 'pcf', 0.25, 0.45)).toBeLessThan(0.02);
    expect(meanOf(analyze(points, plate, { global: true }), 'pcf', 0.25, 0.45)).toBeGreaterThan(0.7);
  });

  test('a second sheet close by changes nothing', () => {
    const rows = rowsOf(white(patch(), 400));
    const above = rows.map(([x, y]) => [1 - x, y, 0.01]);
    const both = analyze(
      pointSet([...rows, ...above]),
      merge(patch(), transform(patch(), { translate: [0, 0, 0.01] })),
    );
    expect(largestGap(both.pcf, analyze(pointSet(rows), patch()).pcf)).toBeLessThan(0.03);
  });

  test('geodesics unfold a folded sheet', () => {
    const fold = ([x, y]) => (x < 0.5 ? [x, y, 0] : [0.5 - 0.6 * (x - 0.5), y, 0.8 * (x - 0.5)]);
    const rows = rowsOf(sample('box', { count: 300, method: 'pds' }));
    const flat = analyze(pointSet(rows), 'box', { correction: false });
    const [straight, unfolded] = ['euclidean', 'geodesic'].map((metric) =>
      analyze(pointSet(rows.map(fold)), mapPoints(patch(), fold), { metric, correction: false }),
    );
    expect(largestGap(unfolded.pcf, flat.pcf)).toBeLessThan(1e-4);
    expect(unfolded.nearestAvg).toBeCloseTo(flat.nearestAvg, 9);
    expect(largestGap(straight.pcf, flat.pcf)).toBeGreaterThan(0.03);
  });

  test('a flat mesh has the borders of its box, even for points that lie on them', () => {
    const rows = [...rowsOf(white('box', 400)), [0, 0], [1, 1], [0.5, 0], [0, 0.33]];
    const [box, mesh] = ['box', patch()].map((domain) => analyze(pointSet(rows), domain));
    expect(largestGap(mesh.pcf, box.pcf)).toBeLessThan(0.025);
    expect(largestGap(mesh.irregularity, box.irregularity)).toBeLessThan(0.04);
    expect(mesh.coverage).toBeCloseTo(box.coverage, 9);
  });

  test.each([
    ['a sphere', sphere()],
    ['a square', { periodic: true }],
  ])('one ring keeps the peak, and ten all, on %s', (_, domain) => {
    const points = sample(domain, { count: 500, method: 'mps' });
    const [all, one, ten] = [undefined, 1, 10].map((rings) => analyze(points, domain, { rings }));
    expect(Math.abs(all.peak - 0.8)).toBeLessThan(0.035);
    expect(one.peak).toBe(all.peak);
    expect(meanOf(one, 'pcf', 2, 5)).toBe(0);
    expect(largestGap(ten.pcf, all.pcf)).toBeLessThan(1e-9);
  });
});

test('a lattice has a peak at 1, no irregularity, and directions', () => {
  const { points, box } = hexagonal(20, 24);
  const { peak, valley, irregularity } = analyze(points, box);
  expect(Math.abs(peak - 1)).toBeLessThan(0.011);
  expect(Math.abs(valley - 1)).toBeLessThan(0.05);
  expect(Math.max(...irregularity)).toBeLessThan(1e-3);
  const { radii, anisotropy, plane } = analyze(points, patch({ width: box.size[0], height: box.size[1] })).differential;
  expect(anisotropy[radii.findIndex((radius) => radius > 1.7)]).toBeGreaterThan(15);
  const valueAt = (x, y) => {
    const [column, row] = [x, y].map((along) => Math.round(((along / plane.extent + 1) * (plane.side - 1)) / 2));
    return plane.values[plane.side * row + column];
  };
  expect(valueAt(2, 0)).toBeGreaterThan(50);
  expect(valueAt(0, 2)).toBe(0);
});

test('nothing depends on units, origin or the order of the points', () => {
  const points = sample(torus(), { count: 400, method: 'mps' });
  const move = (point) => point.map((value) => 1e-3 * value + 400);
  const moved = analyze(pointSet(rowsOf(points).map(move).toReversed()), mapPoints(torus(), move));
  const plain = analyze(points, torus());
  expect(largestGap(moved.pcf, plain.pcf)).toBeLessThan(0.02);
  expect(moved.coverage).toBeCloseTo(plain.coverage, 6);
  expect(moved.dMax / plain.dMax).toBeCloseTo(1e-3, 9);
});
