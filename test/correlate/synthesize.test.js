import { describe, expect, it } from 'vitest';
import { UsageError } from '../../src/core/errors.js';
import { synthesize } from '../../src/correlate/public.js';
import { patch, pointsOf, sphere } from '../support/shapes.js';
import { mean, meanNearest, nearestOffsets, pictureOf, rowsOf } from './support.js';

const shareWhere = (points, where) => rowsOf(points).filter((row) => where(...row)).length / points.count;

describe('synthesize', () => {
  it('gives the exact count inside the box, the same for the same seed', () => {
    for (const count of [1, 2, 7, 60]) {
      const make = (seed) => synthesize({ size: [3, 1] }, { count, seed, pattern: 'regular,green', iterations: 8 });
      const rows = rowsOf(make(1));
      expect(rows).toHaveLength(count);
      expect(rows.every(([x, y]) => x >= 0 && x <= 3 && y >= 0 && y <= 1)).toBe(true);
      expect(rowsOf(make(1))).toEqual(rows);
      expect(rowsOf(make(2))).not.toEqual(rows);
    }
  });

  it('follows a property on a surface, and stays on it', () => {
    const mesh = sphere();
    mesh.attributes = {
      height: { on: 'vertex', size: 1, data: Float64Array.from(pointsOf(mesh), ([, , z]) => 100 * z) },
    };
    const points = synthesize(mesh, { count: 900, pattern: 'blue,green', weights: 'height:-10:10', iterations: 60 });
    expect(rowsOf(points).every((row) => Math.abs(Math.hypot(...row) - 0.995) < 0.006)).toBe(true);
    expect(meanNearest(points, (x, y, z) => z < -0.3) / points.dMax).toBeGreaterThan(0.8);
    expect(meanNearest(points, (x, y, z) => z > 0.3) / points.dMax).toBeLessThan(0.4);
  });

  it.each([
    ['a box', 'box', (y) => y > 0.5],
    ['a mesh', patch(), (y) => y > patch().positions.reduce((sum, v, k) => (k % 3 === 1 ? sum + v : sum), 0) / 121],
    ['a picture', pictureOf(10, 10, () => 0), (y) => y < 5],
  ])('lays a picture of weights upright on %s', (_, domain, isTop) => {
    const weights = pictureOf(64, 64, (x, y) => (y < 32 ? 1 : 0));
    const points = synthesize(domain, { count: 100, pattern: ['blue', 'step'], weights, iterations: 1 });
    expect(Array.from(points.attributes.weight2.data, (weight) => weight > 0.5)).toEqual(
      rowsOf(points).map(([, y]) => isTop(y)),
    );
  });

  it('keeps a density, also across a jump and where it is 0', () => {
    const density = (x) => (x < 0.25 ? 0 : x < 0.5 ? 6 : 1);
    const points = synthesize('box', { count: 600, density, iterations: 30 });
    expect(shareWhere(points, (x) => x < 0.25)).toBe(0);
    expect(shareWhere(points, (x) => x < 0.5)).toBeCloseTo(0.75, 2);
    const ball = synthesize(sphere(), { count: 600, density: 'z', iterations: 10 });
    expect(shareWhere(ball, (x, y, z) => z > 0)).toBeCloseTo(0.75, 1);
  });

  it.each([
    [{}, /give a count/],
    [{ count: 3e6 }, /at most 2,000,000/],
    [{ count: 9, pattern: 'pink' }, /one of blue, green/],
    [{ count: 9, weights: 'x' }, /two patterns/],
    [{ count: 9, pattern: 'blue,green', weights: 'height' }, /one of x, y, not "height"/],
    [{ count: 9, pattern: 'blue,green', weights: 'x:1' }, /NAME:LOW:HIGH/],
    [{ count: 9, pattern: 'blue,green', weights: 2 }, /from 0 to 1/],
    [{ count: 9, pattern: 'blue,green', weights: () => [1, 0, 0] }, /3 numbers.*2 patterns/],
    [{ count: 9, density: () => NaN }, /gave NaN/],
    [{ count: 9, density: -1 }, /negative/],
    [{ count: 9, density: 'model' }, /no model/],
    [{ count: 9, direction: 30 }, /"regular"/],
  ])('refuses %j', (options, message) => {
    expect(() => synthesize('box', options)).toThrow(UsageError);
    expect(() => synthesize('box', options)).toThrow(message);
  });
});

describe('the regular pattern', () => {
  /** 1 if every point's nearest neighbour lies along or across the direction at it, and about 0 for no order. */
  function alignment(points, angleAt, where = () => true) {
    const rows = rowsOf(points);
    const cosines = nearestOffsets(points).map(([dx, dy], i) =>
      Math.cos(4 * (Math.atan2(dy, dx) - angleAt(...rows[i]))),
    );
    return mean(cosines.filter((_, i) => where(...rows[i])));
  }

  it('is a square lattice at the angle asked for', () => {
    const points = synthesize('box', { count: 700, pattern: 'regular', direction: 30 });
    expect(alignment(points, () => Math.PI / 6)).toBeGreaterThan(0.99);
    expect(meanNearest(points) * Math.sqrt(700)).toBeCloseTo(1, 1);
  });

  it('follows contour lines', () => {
    const points = synthesize('box', { count: 700, pattern: 'regular', direction: (x, y) => Math.hypot(x + 0.2, y) });
    const rows = rowsOf(points);
    const pitch = 1 / Math.sqrt(700);
    const hasNext = ([x, y]) => {
      const [dx, dy] = [-y, x + 0.2].map((part) => (pitch * part) / Math.hypot(x + 0.2, y));
      return rows.some(([u, v]) => Math.hypot(u - x - dx, v - y - dy) < 0.2 * pitch);
    };
    expect(rows.filter(hasNext).length).toBeGreaterThan(0.85 * 700);
  });

  it('fades into blue noise', () => {
    const points = synthesize('box', { count: 1200, pattern: 'regular,blue', iterations: 40 });
    const [left, middle, right] = [0.1, 0.5, 0.9].map((at) =>
      alignment(
        points,
        () => 0,
        (x) => Math.abs(x - at) < 0.1,
      ),
    );
    expect(left).toBeGreaterThan(0.9);
    expect(middle).toBeLessThan(left - 0.1);
    expect(middle).toBeGreaterThan(Math.abs(right) + 0.1);
  });
});
