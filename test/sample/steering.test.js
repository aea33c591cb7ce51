import { readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { analyze } from '../../src/analyze/analyze.js';
import { Random } from '../../src/core/random.js';
import { BoxDomain } from '../../src/domain/box-domain.js';
import { place } from '../../src/sample/place.js';
import { sample } from '../../src/sample/sample.js';
import { bluemesh, scratch } from '../support/cli.js';
import { box, facesOf, merge, objText, patch, pointsOf, sphere, transform } from '../support/shapes.js';
import { distance, leastDistance, rowsOf } from './probe.js';

const TORUS = { periodic: true };
/** Black on the left, grey of a third of that ink in the middle, and white on the right. */
const steps = {
  width: 30,
  height: 10,
  channels: 1,
  data: Uint8Array.from({ length: 300 }, (_, k) => [0, 170, 255][Math.floor((k % 30) / 10)]),
};
const inThirds = (points, width) =>
  [0, 1, 2].map((k) => rowsOf(points).filter(([x]) => Math.floor((3 * x) / width) === k).length);

describe('bnot and grid', () => {
  test('bnot has the published spacing and Nyquist frequency, and no hexagons', () => {
    const { nearestAvg, nyquist, bondOrder } = analyze(sample(TORUS, { method: 'bnot', count: 1024 }), TORUS);
    expect(Math.abs(nearestAvg - 0.872)).toBeLessThan(0.02);
    expect(Math.abs(nyquist - 0.855)).toBeLessThan(0.02);
    expect(bondOrder).toBeLessThan(0.5);
  });

  test.each(['bnot', 'grid'])('%s follows the ink of a picture, gives any count, and refuses a mesh', (method) => {
    const [dark, grey, white] = inThirds(sample(steps, { method, count: 200 }), 30);
    expect(Math.abs(dark - 3 * grey)).toBeLessThan(25);
    expect(white).toBe(0);
    for (const count of [1, 2, 3, 20])
      for (const domain of [TORUS, { size: [5, 1] }]) {
        const rows = rowsOf(sample(domain, { method, count }));
        expect([rows.length, leastDistance(rows) > 0.1]).toEqual([count, true]);
      }
    expect(() => sample(box(), { method, count: 9 })).toThrow(/in a box or on a picture/);
  });

  test('a grid is a square lattice where the count allows one', () => {
    expect(rowsOf(sample({ size: [3, 2] }, { method: 'grid', count: 6 })).join(' ')).toBe(
      '0.5,0.5 1.5,0.5 2.5,0.5 0.5,1.5 1.5,1.5 2.5,1.5',
    );
    expect(leastDistance(rowsOf(sample({ dim: 3 }, { method: 'grid', count: 125 })))).toBeCloseTo(0.2, 12);
  });
});

describe('a start', () => {
  const ball = sphere({ level: 2 });

  test.each(['ppo', 'fpo', 'cvt', 'capcvt', 'bnot'])('%s moves each point a little, and keeps its number', (method) => {
    const start = sample('box', { method: 'mps', count: 100, seed: 7 });
    const result = sample('box', { method, start });
    const moves = rowsOf(result).map((p, i) => distance(p, rowsOf(start)[i]) / result.dMax);
    expect(moves.toSorted((a, b) => a - b)[50]).toBeLessThan(0.6);
    expect(result.nearestAvg).toBeGreaterThan(0.85);
  });

  test.each([30, 60, 90])('of 60 points, half of them repeats, gives %i that are well spaced', (count) => {
    const { positions } = sample(ball, { method: 'white', count: 30 });
    const result = sample(ball, { start: { dim: 3, positions: Float64Array.of(...positions, ...positions) }, count });
    expect([result.count, result.nearestMin > 0.8]).toEqual([count, true]);
  });

  test('is refused where it cannot be used', () => {
    const start = sample(ball, { method: 'white', count: 9 });
    expect(() => sample(ball, { start, method: 'mps' })).toThrow(/mps moves no point/);
    expect(() => sample(ball, { start, radius: 1 })).toThrow(/not a radius/);
    expect(() => sample(ball, { start: 'points.csv' })).toThrow(/start must be/);
    expect(() => sample(transform(ball, { scale: 3 }), { start })).toThrow(/^start: .* far off the surface/);
  });
});

test('capcvt owes a point that is pinned on the border no whole cell', () => {
  const rim = Array.from(
    { length: 40 },
    (_, k) =>
      [
        [(k % 10) / 10, 0],
        [1, (k % 10) / 10],
        [1 - (k % 10) / 10, 1],
        [0, 1 - (k % 10) / 10],
      ][Math.floor(k / 10)],
  );
  const fixed = { positions: Float64Array.from(rim.flatMap(([x, y]) => [x, y, 0])), faces: new Int32Array(40) };
  const placed = place({ domain: new BoxDomain([1, 1], false), random: new Random(1), fixed }, 'capcvt', 130);
  const depths = rowsOf({ ...placed, dim: 3 })
    .slice(40)
    .map(([x, y]) => Math.min(x, y, 1 - x, 1 - y));
  // A whole cell for each would leave a strip of 0.13 empty.
  expect(Math.min(...depths)).toBeLessThan(0.09);
});

describe('a density', () => {
  const sheet = patch({ columns: 6 });
  const [left] = pointsOf(sheet)[0];
  const outsideDisc = (x, y) => Number(Math.hypot(x - 0.5, y - 0.5) > 0.3);

  test.each(['mps', 'fps', 'cvt'])('of 0 gets no point of %s', (method) => {
    const shifted = transform(sheet, { translate: [-left, -pointsOf(sheet)[0][1], 0] });
    for (const domain of ['box', shifted]) {
      const rows = rowsOf(sample(domain, { method, count: 40, density: outsideDisc }));
      expect(rows.filter(([x, y]) => outsideDisc(x, y))).toHaveLength(40);
    }
  });

  test('may be a picture, and a radius holds at the mean of what it leaves', () => {
    const [dark, grey, white] = inThirds(sample({ size: [3, 1] }, { method: 'jitter', count: 400, density: steps }), 3);
    expect([Math.abs(dark - 3 * grey) < 30, white]).toEqual([true, 0]);
    const points = sample('box', { method: 'mps', radius: 0.05, density: (x) => Number(x < 0.25) });
    expect(leastDistance(rowsOf(points))).toBeCloseTo(0.05, 3);
  });

  test('may be a property of faces', () => {
    const data = Float64Array.from(facesOf(sheet), (_, face) => Number(face < 24));
    const marked = { ...sheet, attributes: { lawn: { on: 'face', size: 1, data } } };
    const { faces, dMax } = sample(marked, { method: 'mps', count: 50, density: 'lawn' });
    expect(Math.max(...faces)).toBeLessThan(24);
    expect(dMax).toBeCloseTo(Math.sqrt(2 / 3 / Math.sqrt(3) / 50), 9);
    expect(() => sample(marked, { count: 9, density: () => 0 })).toThrow('the density is 0 everywhere');
    expect(() => sample(marked, { count: 9, density: 'lawn', sizing: 'lfs' })).toThrow(/takes no sizing/);
  });
});

describe('on parts that overlap', () => {
  const cubes = merge(box(), transform(box(), { translate: [0.5, 0.3, 0.2] }));
  const path = scratch();

  test('the radius holds within each, with a warning, or in space if asked', () => {
    const apart = sample(cubes, { method: 'mps', radius: 0.1 });
    const least = leastDistance(rowsOf(apart));
    expect(least).toBeLessThan(0.05);
    expect(apart.warnings.join()).toMatch(
      new RegExp(`only within each part.* down to ${Number(least.toPrecision(3))};`),
    );
    for (const options of [{ radius: 0.1 }, { count: 300 }, { method: 'pds', count: 300 }]) {
      const points = sample(cubes, { ...options, inSpace: true });
      expect(leastDistance(rowsOf(points))).toBeGreaterThanOrEqual(points.radius * (1 - 1e-9));
      expect([points.warnings, points.unmet]).toEqual([[], []]);
    }
    expect(() => sample(cubes, { method: 'cvt', count: 9, inSpace: true })).toThrow(/only mps and pds/);
  });

  test('the command says so, and reads a start', () => {
    writeFileSync(path('cubes.obj'), objText(cubes));
    const run = (line) => bluemesh(`sample cubes.obj ${line}`.split(' '), { cwd: path() });
    expect(run('--method mps --radius 0.3 -o a.xyz').stderr).toContain('--in-space');
    expect(run('--method cvt --start a.xyz -o b.xyz').status).toBe(0);
    const lines = (name) => readFileSync(path(name), 'utf8').split('\n').length;
    expect(lines('b.xyz')).toBe(lines('a.xyz'));
  });
});
