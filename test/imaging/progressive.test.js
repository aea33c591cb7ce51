import { describe, expect, test } from 'vitest';
import { Random } from '../../src/core/random.ts';
import { phaseOf } from '../../src/imaging/scan.ts';
import { built } from '../support/cli.js';
import { distanceTo, leastSpacing, mean, packing, paint, pairs } from './support.js';

const { DataError, progressive, progressiveSamples, psnr, receiveSamples, reconstruct, UsageError } = await import(
  built('index.js')
);

const size = { width: 160, height: 120 };
const fromRim = (x, y) => Math.hypot(x - 70, y - 60) - 35;
const disk = paint(160, 120, (x, y) => (fromRim(x + 0.5, y + 0.5) < 0 ? [200, 30, 30] : [30, 30, 200]));

/** The largest distance from a corner of a pixel to the nearest point. */
function largestGap(points) {
  let largest = 0;
  for (let y = 0; y <= 120; y += 2)
    for (let x = 0; x <= 160; x += 2) largest = Math.max(largest, distanceTo(points, x, y));
  return largest;
}

test('every prefix of the uniform sequence has no gap wider than its least spacing', () => {
  const points = pairs(progressive(disk, { count: 500 }));
  for (const count of [60, 200, 500]) {
    const prefix = points.slice(0, count);
    expect(largestGap(prefix)).toBeLessThanOrEqual(leastSpacing(prefix) + 1e-9);
  }
});

test('adaptive samples gather on an edge, and rebuild it better', () => {
  const [uniform, adaptive] = [false, true].map((choice) => progressive(disk, { count: 1000, adaptive: choice }));
  const onRim = (samples) => mean(pairs(samples).map(([x, y]) => Math.abs(fromRim(x, y)) < 2));
  expect(onRim(adaptive)).toBeGreaterThan(5 * onRim(uniform));
  expect(psnr(disk, reconstruct(adaptive))).toBeGreaterThan(psnr(disk, reconstruct(uniform)) + 3);
});

test('noise in one half does not starve the other', () => {
  const random = new Random(1);
  const half = paint(160, 120, (x) => (x < 80 ? 255 * random.below(2) : 128));
  const points = pairs(progressive(half, { count: 1000, adaptive: true }));
  expect(largestGap(points)).toBeLessThan(2 * packing(160 * 120, 1000));
});

describe.each([false, true])('a receiver (adaptive: %s)', (adaptive) => {
  const options = { adaptive, seed: 7 };
  const sent = progressive(disk, { count: 600, ...options });

  test('finds the positions from the bytes alone, and from any prefix', () => {
    const bytes = Uint8Array.from(sent.values, (value) => Math.round(255 * value));
    const receive = (some) =>
      receiveSamples(
        Array.from(some, (byte) => byte / 255),
        { ...size, channels: 3, ...options },
      );
    expect(receive(bytes)).toEqual(sent);
    expect(receive(bytes.subarray(0, 300)).positions).toEqual(sent.positions.subarray(0, 200));
  });

  test('follows a function, which is called only when a sample is asked for', () => {
    let calls = 0;
    const sequence = progressiveSamples((x, y) => (calls++, Math.sin(0.002 * x * y) ** 2), { ...size, ...options });
    expect(calls).toBe(0);
    const taken = Array.from({ length: 300 }, () => sequence.next().value);
    expect(calls).toBe(300);
    const received = receiveSamples(
      taken.flatMap(({ value }) => value),
      { ...size, ...options },
    );
    expect(pairs(received)).toEqual(taken.map(({ x, y }) => [x, y]));
  });
});

test('the phase is the arcsine of equation 6.2', () => {
  for (const value of [0, 1e-4, 0.3, 0.5, 0.99, 1])
    expect(phaseOf(value)).toBeCloseTo(Math.asin(2 * value - 1) + Math.PI / 2, 6);
});

test.each([1, 3, 150])('reconstruction from %i samples is the weighted mean of the four nearest', (count) => {
  const random = new Random(count);
  const positions = Float64Array.from({ length: 2 * count }, (_, k) => (k % 2 ? 23 : 41) * random.next() ** 3);
  const values = Float64Array.from({ length: count }, () => random.next());
  const expected = paint(41, 23, (x, y) => {
    const all = pairs({ positions }).map(([u, v], i) => [1 / Math.hypot(x + 0.5 - u, y + 0.5 - v), values[i]]);
    const four = all.sort(([a], [b]) => b - a).slice(0, 4);
    return Math.round(
      (255 * mean(four.map(([weight, value]) => weight * value))) / mean(four.map(([weight]) => weight)),
    );
  });
  expect([...reconstruct({ width: 41, height: 23, channels: 1, positions, values }).data]).toEqual([...expected.data]);
});

test('the colour of transparent pixels does not show', () => {
  const cutOut = paint(20, 20, (x) => (x < 10 ? [40, 255] : [250, 0]));
  const { data } = reconstruct(progressive(cutOut, { count: 40 }));
  expect(new Set(data.filter((_, at) => at % 2 === 0 && data[at + 1] > 0))).toEqual(new Set([40]));
});

test('PSNR is that of the mean squared error, at any depth', () => {
  const grey = (data) => ({ width: 2, height: 1, channels: 1, data });
  expect(psnr(grey(Float32Array.of(0.1, 0.9)), grey(Uint16Array.of(0, 65535)))).toBeCloseTo(20, 5);
  expect(() => psnr(grey(Uint8Array.of(0, 0)), disk)).toThrow(/2 by 1 by 1 .* 160 by 120 by 3/);
});

test.each([
  [1, 77],
  [9, 0],
  [9, 255],
])('%i pixels square of the shade %i come back exactly', (side, shade) => {
  const plain = paint(side, side, () => shade);
  for (const count of [1, 300])
    expect(psnr(plain, reconstruct(progressive(plain, { count, adaptive: true })))).toBe(Infinity);
});

test('bad input is refused', () => {
  expect(() => progressive(disk, {})).toThrow(UsageError);
  expect(() => progressiveSamples(() => 0, { width: 5 })).toThrow(/width and a height/);
  expect(() => progressiveSamples(() => NaN, size).next()).toThrow(/gives \[NaN\] at/);
  expect(() => receiveSamples([0, 1], { ...size, channels: 3 })).toThrow(DataError);
  expect(() => reconstruct(progressive(disk, { count: 5 }), { count: 6 })).toThrow(UsageError);
  expect(() => reconstruct(undefined)).toThrow(DataError);
});
