import { describe, expect, test } from 'vitest';
import { analyze } from '../../src/analyze/analyze.js';
import { countDistances } from '../../src/analyze/spectrum/pair-distances.js';
import { DataError, UsageError } from '../../src/core/errors.js';
import { analysisText } from '../../src/report/tables/analysis-text.js';
import { sample } from '../../src/sample/sample.js';
import { box as cube, merge, patch, sphere, transform } from '../support/shapes.js';
import { hexagonal, largestGap, meanOf, pointSet, rowsOf } from './support.js';

const white = (domain, count) => sample(domain, { count, method: 'white' });

describe('spacing', () => {
  test('of a hexagonal lattice', () => {
    const { points, box } = hexagonal(10, 12);
    const analysis = analyze(points, box);
    const exact = {
      dMax: 1,
      nearestMin: 1,
      nearestAvg: 1,
      coverage: 3 ** -0.5,
      beta: 3 ** -0.5,
      bondOrder: 1,
      capacity: 0,
    };
    for (const [key, value] of Object.entries(exact)) expect(analysis[key], key).toBeCloseTo(value, 9);
    expect(analysis.valencePercents).toEqual([0, 0, 0, 0, 0, 0, 100]);
  });

  test('of the corners of a cube', () => {
    const { dMax, nearestMin, coverage, capacitySpread } = analyze({ dim: 3, positions: cube().positions }, cube());
    expect(nearestMin * dMax).toBeCloseTo(1, 9);
    expect(coverage * dMax).toBeCloseTo(Math.SQRT1_2, 9);
    expect(capacitySpread).toBeCloseTo(0, 9);
  });

  test.each([1, 2, 3, 4, 7])('is that of brute force in %i dimensions', (dim) => {
    const rows = rowsOf(white({ dim }, 150));
    for (const periodic of [false, true]) {
      const apart = (a, b) => Math.hypot(...a.map((x, axis) => x - b[axis] - (periodic ? Math.round(x - b[axis]) : 0)));
      const nearest = rows.map((a) => Math.min(...rows.filter((b) => b !== a).map((b) => apart(a, b))));
      const { dMax, nearestMin, nearestAvg } = analyze(pointSet(rows), { dim, periodic }, { rMax: 1 });
      expect(nearestMin * dMax).toBeCloseTo(Math.min(...nearest), 12);
      expect(nearestAvg * dMax).toBeCloseTo(nearest.reduce((a, b) => a + b) / rows.length, 12);
    }
  });

  test('the coverage in a cube is the one hole of a lattice', () => {
    const rows = Array.from({ length: 125 }, (_, i) =>
      [i % 5, Math.floor(i / 5) % 5, Math.floor(i / 25)].map((k) => k + 0.3),
    );
    const { coverage, dMax } = analyze(pointSet(rows.toSpliced(62, 1)), { dim: 3, size: 5, periodic: true });
    expect(coverage * dMax).toBeCloseTo(1, 6);
  });

  test('is what the sampler reports, with sizes too', () => {
    const options = { sizing: (x) => 2 + x };
    const points = sample(sphere(), { count: 300, method: 'fpo', ...options });
    const analysis = analyze(points, sphere(), options);
    for (const key of ['nearestMin', 'nearestAvg', 'coverage']) expect(analysis[key], key).toBeCloseTo(points[key], 6);
  });
});

describe('spectrum', () => {
  test('the periodogram is the direct sum', () => {
    const rows = rowsOf(white('box', 100));
    const { side, extent, values } = analyze(pointSet(rows), 'box').spectrum.plane;
    expect([side, extent]).toEqual([61, 3]);
    const direct = Array.from(values, (_, at) => {
      const [u, v] = [(at % side) - 30, Math.floor(at / side) - 30];
      const sum = (wave) => rows.reduce((total, [x, y]) => total + wave(2 * Math.PI * (u * x + v * y)), 0);
      return u === 0 && v === 0 ? 0 : (sum(Math.cos) ** 2 + sum(Math.sin) ** 2) / rows.length;
    });
    expect(largestGap(values, direct)).toBeLessThan(2e-4);
  });

  test('pair distances are those of brute force', () => {
    const size = [3, 1];
    const rows = [...rowsOf(white({ size }, 300)), [0, 0], [3, 1 - 1e-9]];
    const pattern = {
      positions: Float64Array.from(rows.flatMap((row) => [...row, 0])),
      copies: Int32Array.from(rows, () => 1),
      count: rows.length,
    };
    const expected = new Float64Array(10);
    for (const a of rows) {
      for (const b of rows) {
        const gap = Math.hypot(...size.map((side, k) => a[k] - b[k] - side * Math.round((a[k] - b[k]) / side)));
        if (a !== b && gap < 0.25) expected[Math.floor(40 * gap)] += 1 / rows.length;
      }
    }
    expect(largestGap(countDistances(pattern, size, 0.25, 10, {}), expected)).toBeLessThan(1e-9);
  });

  test('white noise is flat and isotropic, in tiles too', () => {
    const { spectrum, nyquist, oscillation, bondOrder } = analyze(white({ size: [5, 1] }, 5000), { size: [5, 1] });
    const curves = { r: spectrum.radii, ...spectrum };
    expect(meanOf(curves, 'mean')).toBeCloseTo(1, 1);
    expect(Math.abs(meanOf(curves, 'anisotropy'))).toBeLessThan(0.5);
    expect(nyquist).toBe(0);
    expect(oscillation).toBeLessThan(0.3);
    expect(bondOrder).toBeCloseTo(0.36, 1);
  });

  test('a lattice is quiet up to its first spikes', () => {
    const { points, box } = hexagonal(26, 30);
    const { nyquist, oscillation, spectrum } = analyze(points, box);
    expect(Math.abs(nyquist - 0.98)).toBeLessThan(0.05);
    expect(oscillation).toBeGreaterThan(5);
    expect(Math.max(...spectrum.anisotropy.filter(Number.isFinite))).toBeGreaterThan(10);
  });
});

describe('points from elsewhere', () => {
  const ball = sphere({ level: 2 });
  const scaled = (factor) => ({ dim: 3, positions: ball.positions.map((value) => factor * value) });

  test('slightly off the surface, they are projected', () => {
    const [on, off] = [1, 1.01].map((factor) => analyze(scaled(factor), ball));
    expect(on.warnings).toEqual([]);
    expect(off.warnings).toEqual([expect.stringMatching(/162 of the 162 points are off the surface, by up to 0.01 /)]);
    expect(off.nearestAvg).toBeCloseTo(on.nearestAvg, 9);
  });

  test('around a periodic box, they are wrapped', () => {
    const points = white('box', 100);
    const centred = analyze({ dim: 2, positions: points.positions.map((value) => value - 0.5) }, { periodic: true });
    expect(centred.warnings).toEqual([expect.stringMatching(/wrapped/)]);
    expect(centred.coverage).toBeCloseTo(analyze(points, { periodic: true }).coverage, 9);
  });

  const sized = (data) => ({
    ...pointSet([
      [0, 0],
      [1, 1],
    ]),
    attributes: { size: { on: 'vertex', size: 1, data } },
  });
  test.each([
    [scaled(25.4), ball, /far off the surface.*units/],
    [scaled(1e200), ball, /far off the surface/],
    [
      pointSet([
        [0.5, 0.5],
        [640, 2],
      ]),
      'box',
      /1 of the 2 points is outside the box.*point 1.*\(640, 2\)/,
    ],
    [
      pointSet([
        [0.5, 0.5],
        [640, 2],
      ]),
      { periodic: true },
      /outside the box/,
    ],
    [pointSet([[0.5, NaN]]), 'box', /NaN/],
    [scaled(1), 'box', /3 coordinates each, but the domain has 2/],
    [{ dim: 2, positions: new Float64Array(0) }, 'box', /no points/],
    [undefined, 'box', /expected points/],
    [sized(Float64Array.of(1, 0)), 'box', /"size" is 0 at point 1/],
  ])('bad points are refused (%#)', (points, domain, message) => {
    expect(() => analyze(points, domain)).toThrow(message);
    expect(() => analyze(points, domain)).toThrow(DataError);
  });

  test.each([
    [{ global: true, rings: 3 }, 'box'],
    [{ global: true, metric: 'geodesic' }, 'box'],
    [{ sigma: 0 }, 'box'],
    [{ sizing: 'lfs' }, 'box'],
    [{ sizing: 'radius' }, 'box'],
    [{ rings: 2 }, { dim: 3 }],
  ])('bad options are refused: %j', (options, domain) => {
    expect(() => analyze(white(domain, 10), domain, options)).toThrow(UsageError);
  });

  const domains = [
    ['a square', 'box'],
    ['a periodic square', { periodic: true }],
    ['a long strip', { size: [1e5, 1] }],
    ['a periodic cube', { dim: 3, periodic: true }],
    ['nine dimensions', { dim: 9 }],
    ['a sphere', ball],
    ['a patch, by geodesics', patch(), { metric: 'geodesic' }],
    ['two parts', merge(ball, transform(ball, { translate: [5, 0, 0] }))],
  ];
  test.each(domains)('few points and repeated ones are measured in %s', (_, domain, options = {}) => {
    const rows = rowsOf(white(domain, 3));
    const [one, three, repeated, same] = [[0], [0, 1, 2], [0, 1, 2, 1], Array.from({ length: 500 }, () => 0)].map(
      (chosen) => analyze(pointSet(chosen.map((i) => rows[i])), domain, options),
    );
    expect([one.nearestMin, one.peak]).toEqual([null, null]);
    expect(three.nearestMin).toBeGreaterThan(0);
    expect(three.warnings.join()).toMatch(/only 3 points/);
    expect([repeated.nearestMin, repeated.duplicates, same.nearestAvg, same.duplicates]).toEqual([0, 1, 0, 499]);
    for (const analysis of [one, three, repeated, same])
      expect(analysisText('points', analysis)).not.toMatch(/NaN|undefined|Infinity/);
  });

  test('a crowd in one corner keeps its spacing', () => {
    const points = white('box', 600);
    const [spread, crowded] = [1, 1000].map((size) => analyze(points, { size }));
    expect(crowded.nearestAvg * 1000).toBeCloseTo(spread.nearestAvg, 9);
    expect(crowded.coverage).toBeGreaterThan(30);
  });

  test('a signal stops the work, and the points stay as they were', () => {
    const points = white(ball, 100);
    const before = structuredClone(points);
    expect(() => analyze(points, ball, { signal: AbortSignal.abort(new Error('stop')) })).toThrow('stop');
    analyze(points, ball);
    expect(points).toEqual(before);
  });
});
