import { describe, expect, it } from 'vitest';
import { DataError, UsageError } from '../../src/core/errors.js';
import { correlations, synthesize } from '../../src/correlate/public.js';
import { sample } from '../../src/sample/sample.js';
import { correlation, mean, periodicPcf, rms, rowsOf } from './support.js';

const TORUS = { periodic: true };
const darts = sample(TORUS, { method: 'mps', count: 800 });
const dartModel = correlations(darts, TORUS);

describe('a stationary set', () => {
  const radii = dartModel.r.slice(5);

  it('has one curve, which is its pair correlation by brute force', () => {
    expect(dartModel.basis).toHaveLength(1);
    expect(dartModel.smoothness).toBeNull();
    expect(rms(dartModel.basis[0].slice(5), periodicPcf(darts, radii, 0.1))).toBeLessThan(0.005);
  });

  it('is matched by synthesis from its model, read back from JSON', () => {
    const made = synthesize(TORUS, { model: JSON.parse(JSON.stringify(dartModel)), iterations: 60 });
    expect(made.count).toBe(800);
    expect(rms(periodicPcf(made, radii, 0.05), periodicPcf(darts, radii, 0.05))).toBeLessThan(0.05);
  });

  it('of white noise has a curve of 1 despite borders and a gradient, which becomes the intensity', () => {
    const points = sample('box', { method: 'white', count: 2000, sizing: (x) => 1 / Math.sqrt(0.2 + x) });
    const { basis, intensity } = correlations(points, 'box');
    expect(basis).toHaveLength(1);
    expect(Math.abs(mean(basis[0].slice(10)) - 1)).toBeLessThan(0.04);
    expect(
      rms(
        intensity.values.flat(),
        intensity.positions.map(([x]) => (0.2 + x) / 0.7),
      ),
    ).toBeLessThan(0.15);
  });
});

it('a ramp from blue to green comes back as two curves and its weights, which can be painted elsewhere', () => {
  const model = correlations(synthesize('box', { count: 2000, pattern: 'blue,green', iterations: 40 }), 'box');
  const { basis, weights, patches } = model;
  expect(basis).toHaveLength(2);
  expect(
    correlation(
      weights.values.map((row) => row[1]),
      weights.positions.map(([x]) => x),
    ),
  ).toBeGreaterThan(0.95);
  expect(patches.map(({ center }) => Math.round(center[0]))).toEqual([0, 1]);
  const wide = synthesize({ size: [30, 10] }, { model, count: 200, iterations: 1 });
  expect(
    correlation(
      wide.attributes.weight2.data,
      rowsOf(wide).map(([x]) => x),
    ),
  ).toBeGreaterThan(0.95);
});

describe('bad input', () => {
  it('is refused by the analysis', () => {
    expect(() => correlations(sample('box', { method: 'white', count: 10 }), 'box')).toThrow(
      /at least 30 points, not 10/,
    );
    expect(() => correlations(darts, { size: 0.5 })).toThrow(DataError);
    expect(() => correlations(darts, { dim: 3 })).toThrow(UsageError);
  });

  it('gets a warning if the box is much too large', () => {
    expect(correlations(sample('box', { method: 'white', count: 50 }), { size: 3 }).warnings[0]).toMatch(/span only/);
  });

  it.each([
    [{ format: undefined }, /not a correlation model/],
    [{ version: 2 }, /version 2.*update/],
    [{ sigma: 0 }, /"sigma"/],
    [{ r: [0, 3] }, /"r" must be 61/],
    [{ basis: [[1, 2]] }, /"basis\[0\]"/],
    [{ domain: null }, /"domain.kind"/],
    [{ intensity: { positions: [[9, 9]], values: [[1]] } }, /inside the domain/],
    [{ weights: { positions: [[0, 0]], values: [[0.5]] } }, /sum to 1/],
  ])('in a model is named: %j', (damage, message) => {
    const run = () => synthesize('box', { model: { ...dartModel, ...damage } });
    expect(run).toThrow(DataError);
    expect(run).toThrow(message);
  });
});
