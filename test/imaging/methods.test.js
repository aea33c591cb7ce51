import { expect, test } from 'vitest';
import { progressive } from '../../src/imaging/progressive.js';
import { solidInkHint, stipple } from '../../src/imaging/stipple.js';
import { sample } from '../../src/sample/sample.js';
import { paint } from './support.js';

const ramp = paint(40, 40, (x, y) => 3 * x + y);

test('a picture can be sampled by another method, for comparison', () => {
  const { positions, values } = progressive(ramp, { count: 100, method: 'jitter' });
  const places = Array.from(values, (_, i) => [...positions.subarray(2 * i, 2 * i + 2)]);
  const same = sample({ size: 40 }, { count: 100, method: 'jitter' }).positions;
  expect(positions.toSorted()).toEqual(same.toSorted());
  expect([...values]).toEqual(places.map(([x, y]) => (3 * Math.floor(x) + Math.floor(y)) / 255));
  expect(() => progressive(ramp, { count: 9, method: 'white', adaptive: true })).toThrow(/adaptive .* white/);
});

test('a stippling that is nearly all ink says what to try', () => {
  const hint = (shade, options = {}) =>
    solidInkHint(
      stipple(
        paint(30, 30, () => shade),
        { count: 50, method: 'jitter', ...options },
      ),
      options,
    );
  expect(hint(10)).toMatch(/nearly black.*--invert.*--gamma/);
  expect(hint(250, { invert: true })).toMatch(/nearly white/);
  expect(hint(200, { dotSize: 1000 })).toMatch(/--dot-size/);
  expect([hint(128), hint(10, { invert: true })]).toEqual([undefined, undefined]);
});

test('the method grid gives the regular pattern that Eldar et al. compare with', () => {
  const { positions } = progressive(ramp, { count: 16, method: 'grid' });
  expect(new Set(positions.map(Math.round))).toEqual(new Set([5, 15, 25, 35]));
});
