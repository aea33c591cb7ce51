import { expect, test } from 'vitest';
import { zonePlate } from '../../src/analyze/spectrum/zone-plate.ts';
import { built } from '../support/cli.js';
import { mean } from './support.js';

const { sample } = await import(built('index.js'));

const SIDE = 96;
const plateOf = (positions) => zonePlate(positions, { size: [1, 1] });
const grid = plateOf(
  Float64Array.from(
    { length: 2 * SIDE ** 2 },
    (_, k) => ((k % 2 ? Math.floor(k / 2 / SIDE) : (k / 2) % SIDE) + 0.5) / SIDE,
  ),
);
const row = ({ picture }, from, to) => [...picture.data.subarray(from, to)].map((byte) => byte / 127.5 - 1);

test('slow rings come through, at one pixel for each sample', () => {
  expect(grid.picture).toMatchObject({ width: SIDE, height: SIDE, channels: 1 });
  row(grid, 0, 9).forEach((value, x) =>
    expect(value).toBeCloseTo(Math.sin((Math.PI * ((x + 0.5) ** 2 + 0.25)) / SIDE), 1),
  );
});

test('a grid shows false rings where there is one for each sample', () => {
  expect(mean(row(grid, SIDE - 8, SIDE).map(Math.abs))).toBeGreaterThan(0.4);
});

test('better spacing gives less error', () => {
  const [white, jitter] = ['white', 'jitter'].map((method) =>
    plateOf(sample('box', { count: 4096, method }).positions),
  );
  expect(jitter.error).toBeLessThan(0.95 * white.error);
});
