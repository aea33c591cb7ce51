import { describe, expect, test } from 'vitest';
import { bounds } from '../../src/analyze/spectrum/bounds.js';
import { pcfSpectrum, realizability } from '../../src/analyze/spectrum/hankel.js';
import { DataError, UsageError } from '../../src/core/errors.js';
import { largestGap } from './support.js';

const steps = (count, step) => Array.from({ length: count }, (_, k) => k * step);

describe('bounds', () => {
  test.each([
    [2, 0.005, 12732],
    [2, 0.007, 6496],
    [2, 0.01, 3183],
    [3, 0.03, 8841],
    [3, 0.04, 3730],
    [4, 0.1, 2026],
    [4, 0.2, 126],
  ])('in %i dimensions, a radius of %f allows %i points', (dim, radius, count) => {
    expect(bounds({ dim, radius }).count).toBe(count);
    expect(realizability({ radius }, { dim, count })).toMatchObject({ realizable: true, mostCount: count });
    expect(realizability({ radius }, { dim, count: count + 1 }).realizable).toBe(false);
  });

  test('count and radius undo each other', () => {
    for (const dim of [1, 2, 3, 7, 30, 100]) {
      for (const count of [1, 195, 1e4, 1e9])
        expect(bounds({ dim, radius: bounds({ dim, count }).radius }).count).toBe(count);
    }
  });

  test('the domain is a box or a volume', () => {
    expect(bounds({ size: '4x3', count: 100 }).radius).toBeCloseTo(Math.sqrt(12 / (100 * Math.PI)), 14);
    expect(bounds({ size: [1, 2, 3], radius: 0.1 })).toEqual(bounds({ dim: 3, volume: 6, radius: 0.1 }));
  });

  test.each([{}, { count: 1, radius: 1 }, { radius: 0 }, { count: 5, size: 2, volume: 4 }, { dim: 100, radius: 1e-9 }])(
    'refuses %j',
    (options) => expect(() => bounds(options)).toThrow(UsageError),
  );
});

describe('spectra', () => {
  test('of a step, in closed form', () => {
    const k = steps(200, 0.37).slice(1);
    const line = k.map((x) => 1 - (0.4 * Math.sin(x)) / x);
    const space = k.map((x) => 1 - (0.2 * 4 * Math.PI * (Math.sin(x) - x * Math.cos(x))) / x ** 3);
    expect(largestGap(pcfSpectrum({ radius: 1 }, k, { dim: 1, count: 2, volume: 10 }), line)).toBeLessThan(1e-12);
    expect(largestGap(pcfSpectrum({ radius: 1 }, k, { dim: 3, count: 2, volume: 10 }), space)).toBeLessThan(1e-12);
  });

  test.each([2, 4, 5, 10, 25, 60])('of a step in %i dimensions, by slicing the ball', (dim) => {
    const { radius } = bounds({ dim, count: 100 });
    const angles = steps(2000, Math.PI / 2000);
    const integral = (x) =>
      angles.reduce((sum, angle) => sum + Math.sin(angle) ** dim * Math.cos(x * Math.cos(angle)), 0);
    const x = steps(80, 0.7);
    const spectrum = pcfSpectrum(
      { radius },
      x.map((value) => value / radius),
      { dim, count: 100 },
    );
    expect(
      largestGap(
        spectrum,
        x.map((value) => 1 - integral(value) / integral(0)),
      ),
    ).toBeLessThan(1e-7);
  });

  test.each([1, 2, 3, 6])('of a Gaussian hole in %i dimensions', (dim) => {
    const [r, k] = [steps(1200, 0.005), steps(30, 0.3)];
    const spectrum = pcfSpectrum({ r, pcf: r.map((x) => 1 - Math.exp(-x * x)) }, k, {
      dim,
      count: 1,
      volume: Math.PI ** (dim / 2),
    });
    expect(
      largestGap(
        spectrum,
        k.map((x) => 1 - Math.exp((-x * x) / 4)),
      ),
    ).toBeLessThan(1e-4);
  });

  test('a peak of height 1 is the step, and a higher one adds power at 0', () => {
    const [step, flat, peaked] = [{}, { peakHeight: 1, peakWidth: 0.005 }, { peakHeight: 3, peakWidth: 0.005 }].map(
      (peak) => pcfSpectrum({ radius: 0.02, ...peak }, steps(50, 20), { count: 195 }),
    );
    expect(largestGap(flat, step)).toBeLessThan(1e-14);
    expect(peaked[0] - step[0]).toBeCloseTo(2 * 195 * Math.PI * (0.025 ** 2 - 0.02 ** 2), 12);
  });

  test('a peak lets more points fit, until the spectrum dips away from 0', () => {
    const model = { radius: 0.02, peakHeight: 2, peakWidth: 0.005 };
    const { mostCount, wavenumber, leastPower } = realizability(model, { count: 195 });
    expect(mostCount).toBeGreaterThan(bounds({ radius: 0.02 }).count);
    expect(wavenumber).toBeGreaterThan(50);
    expect(Math.min(...pcfSpectrum(model, steps(4000, 0.25), { count: 195 }))).toBeCloseTo(leastPower, 5);
    expect([0, 1].map((more) => realizability(model, { count: mostCount + more }).realizable)).toEqual([true, false]);
  });

  test('a curve below 0 is not realizable, and white noise is at any count', () => {
    expect(realizability({ r: [0, 0.01], pcf: [-0.1, 1] }, { count: 10 })).toMatchObject({
      realizable: false,
      leastPcf: -0.1,
    });
    expect(realizability({ r: [0, 1], pcf: [1, 1] }, { count: 10 })).toMatchObject({
      realizable: true,
      mostCount: Infinity,
    });
  });

  test('bad models are refused', () => {
    expect(() => pcfSpectrum({ r: [1, 0.5], pcf: [0, 1] }, [0], { count: 1 })).toThrow(DataError);
    expect(() => pcfSpectrum({ r: [1, 2], pcf: [0, NaN] }, [0], { count: 1 })).toThrow(/item 1/);
    expect(() => pcfSpectrum({}, [0], { count: 1 })).toThrow(UsageError);
    expect(() => realizability({ radius: 1 }, {})).toThrow(/count/);
  });
});
