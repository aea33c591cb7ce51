import { describe, expect, test } from 'vitest';
import { built } from '../support/cli.js';
import { leastSpacing, mean, packing, paint, pairs, shadesUnder } from './support.js';

const { analyze, DataError, dotsToPicture, dotsToSvg, sample, stipple, UsageError } = await import(built('index.js'));

describe('a grey ramp', () => {
  const ramp = paint(256, 128, (x) => x);
  const dots = stipple(ramp, { count: 3000 });

  test('gets its due of dots in every band', () => {
    expect(pairs(dots)).toHaveLength(3000);
    for (let band = 0; band < 4; band++) {
      const found = pairs(dots).filter(([x]) => x >> 6 === band).length;
      expect(Math.abs(found - (3000 * (7 - 2 * band)) / 16)).toBeLessThan(15);
    }
  });

  test('keeps its tone when drawn, in the dark too', () => {
    const { data } = dotsToPicture(dots, { scale: 1 });
    for (let band = 0; band < 8; band++) {
      const shade = mean(data.filter((_, at) => (at % 256) >> 5 === band));
      expect(Math.abs(shade - (32 * band + 15.5))).toBeLessThan(5);
    }
  });

  test('has the pair correlation peak of uniform push-pull', () => {
    const box = { periodic: true };
    const uniform = analyze(sample(box, { count: 400 }), box);
    expect(Math.abs(analyze(dots, ramp).peak - uniform.peak)).toBeLessThan(0.05);
  });
});

test('even grey has no clumps, and no trace of a grid at a count that could make one', () => {
  const dots = pairs(
    stipple(
      paint(32, 32, () => 128),
      { count: 1024 },
    ),
  );
  expect(leastSpacing(dots)).toBeGreaterThan(0.72 * packing(32 * 32, 1024));
  for (const axis of [0, 1]) {
    const waves = [Math.cos, Math.sin].map((wave) => mean(dots.map((dot) => wave(2 * Math.PI * dot[axis]))));
    expect(Math.hypot(...waves)).toBeLessThan(0.2);
  }
});

describe('white gets no dots', () => {
  const drawing = paint(90, 60, (x, y) => (Math.hypot(x - 25, y - 30) < 12 ? 0 : x === 70 || x + y === 120 ? 90 : 255));

  test.each(['ppo', 'mps', 'pds', 'fpo', 'fps', 'cvt', 'capcvt', 'white', 'jitter'])('with %s', (method) => {
    const shades = shadesUnder(stipple(drawing, { count: 100, method }), drawing);
    expect(shades).toHaveLength(100);
    expect(shades).not.toContain(255);
  });

  test.each(['ppo', 'white'])('with %s, where pixels are merged and the ink is in specks', (method) => {
    const dusty = paint(400, 400, (x, y) => (x < 100 || (x % 7 === 0 && y % 7 === 0) ? 0 : 255));
    const dots = stipple(dusty, { count: 150, method });
    expect(shadesUnder(dots, dusty)).not.toContain(255);
    expect(pairs(dots).filter(([x]) => x > 110).length).toBeGreaterThan(2);
  });

  test.each(['ppo', 'mps', 'fps'])('with %s, where one pixel has all the ink', (method) => {
    const speck = paint(200, 200, (x, y) => (x === 3 && y === 150 ? 0 : 255));
    expect(shadesUnder(stipple(speck, { count: 30, method }), speck)).toEqual(Array(30).fill(0));
  });
});

test('dots follow a thin line evenly', () => {
  const line = paint(200, 40, (_, y) => (y === 20 ? 0 : 255));
  const along = pairs(stipple(line, { count: 40 })).map(([x]) => x);
  const gaps = along
    .sort((a, b) => a - b)
    .slice(1)
    .map((x, i) => x - along[i]);
  expect(Math.min(...gaps)).toBeGreaterThan(4);
  expect(Math.max(...gaps)).toBeLessThan(6);
});

test('gamma, inversion and dot size do as they say', () => {
  const halves = paint(64, 32, (x) => (x < 32 ? 51 : 153));
  const onLeft = (options) => mean(pairs(stipple(halves, { count: 300, ...options })).map(([x]) => x < 32));
  expect(onLeft({})).toBeCloseTo(2 / 3, 1.3);
  expect(onLeft({ gamma: 2 })).toBeCloseTo(4 / 5, 1.3);
  expect(onLeft({ invert: true })).toBeCloseTo(1 / 4, 1.3);
  expect([...stipple(halves, { count: 2, dotSize: 3 }).radii]).toEqual([1.5, 1.5]);
});

test('a seed gives the same dots, and another gives others', () => {
  const run = (seed) =>
    stipple(
      paint(20, 20, (x) => 10 * x),
      { count: 50, seed },
    );
  expect(run(3)).toEqual(run(3));
  expect(run(4).positions).not.toEqual(run(3).positions);
});

test.each([1, 2, 3, 200])('one black pixel takes %i dots and comes out black', (count) => {
  const dots = stipple(
    paint(1, 1, () => 0),
    { count },
  );
  expect(dots.positions.filter((value) => value > 0 && value < 1)).toHaveLength(2 * count);
  expect(mean(dotsToPicture(dots).data)).toBeLessThan(8);
  expect(dots.toneCorrelation).toBeNull();
});

test('drawings cover what the dots cover', () => {
  const dots = {
    width: 20,
    height: 10,
    positions: Float64Array.of(5, 5, 5, 5, 20, 0),
    radii: Float64Array.of(3, 2, 4),
    invert: true,
  };
  expect((mean(dotsToPicture(dots, { scale: 4 }).data) * 200) / 255).toBeCloseTo(13 * Math.PI, 1);
  expect(dotsToSvg(dots)).toMatch(/viewBox="0 0 20 10".*fill="black".*fill="white".*<circle cx="20" cy="0" r="4"\/>/s);
});

test('bad input is refused', () => {
  const grey = paint(2, 2, () => 9);
  expect(() =>
    stipple(
      paint(2, 2, () => 255),
      { count: 5 },
    ),
  ).toThrow(/all white/);
  expect(() =>
    stipple(
      paint(2, 2, () => [0, 0]),
      { count: 5 },
    ),
  ).toThrow(/transparent/);
  expect(() => stipple({ ...grey, width: 3 }, { count: 5 })).toThrow(DataError);
  expect(() => stipple({ ...grey, data: Float32Array.of(0, 0, NaN, 0) }, { count: 5 })).toThrow(/\(0, 1\)/);
  for (const options of [{}, { count: 0 }, { count: 1e9 }, { count: 5, lambda: 2 }, { count: 5, gama: 2 }]) {
    expect(() => stipple(grey, options)).toThrow(UsageError);
  }
  expect(() => stipple(grey, { count: 5, signal: AbortSignal.abort() })).toThrow(/abort/);
});
