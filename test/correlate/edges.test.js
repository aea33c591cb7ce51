import { describe, expect, it } from 'vitest';
import { blendFlows } from '../../src/imaging/edge-flow.js';
import { findEdges } from '../../src/imaging/edges.js';
import { frameStippler, progressive, psnr, reconstruct, stipple } from '../../src/imaging/public.js';
import { mean, pictureOf, rowsOf } from './support.js';

/** A dark disk of radius 30, with a soft rim. */
const diskAt = (centre, ground) =>
  pictureOf(200, 100, (x, y) => ground * Math.min(1, Math.max(0, Math.hypot(x - centre, y - 50) - 29.5)));

it('edges are found to a fraction of a cell', () => {
  const { width, height, data } = diskAt(50, 1);
  const { points, nearest } = findEdges({ width, height, values: data });
  expect(points.length / 4).toBeGreaterThan(160);
  for (let at = 0; at < points.length; at += 4)
    expect(Math.abs(Math.hypot(points[at] - 50, points[at + 1] - 50) - 30)).toBeLessThan(0.2);
  expect(points[4 * nearest[200 * 50 + 199]]).toBeCloseTo(80, 0);
});

describe('the style "edges"', () => {
  it('puts a row of dots at half a pitch from the edge', () => {
    const count = 400;
    const pitch = Math.sqrt((Math.PI * 900) / count);
    const depths = rowsOf(stipple(diskAt(50, 1), { count, style: 'edges' })).map(
      ([x, y]) => (30 - Math.hypot(x - 50, y - 50)) / pitch,
    );
    expect(depths).toHaveLength(count);
    const outer = depths.filter((depth) => depth < 1);
    const middle = mean(outer);
    expect(Math.abs(middle - 0.5)).toBeLessThan(0.15);
    expect(Math.max(...outer.map((depth) => Math.abs(depth - middle)))).toBeLessThan(0.15);
  });

  it('rebuilds a disk better than farthest points do', () => {
    const picture = diskAt(50, 1);
    const [plain, edges] = ['plain', 'edges'].map((style) =>
      psnr(picture, reconstruct(progressive(picture, { count: 600, style }))),
    );
    expect(edges).toBeGreaterThan(plain + 0.5);
  });

  it('needs push-pull', () => {
    expect(() => stipple(diskAt(50, 1), { count: 9, style: 'edges', method: 'cvt' })).toThrow(/need the method ppo/);
  });
});

describe('frames', () => {
  it('keep their dots where the picture stays, and follow it where it moves', () => {
    const next = frameStippler({ count: 800, style: 'edges' });
    const [first, same, moved] = [50, 50, 62].map((centre) => rowsOf(next(diskAt(centre, 0.7))));
    const before = new Set(first.map(String));
    expect(new Set(same.map(String))).toEqual(before);
    const far = moved.filter(([x]) => x > 140);
    expect(far.filter((row) => before.has(String(row))).length).toBeGreaterThan(0.6 * far.length);
    const inside = moved.filter(([x, y]) => Math.hypot(x - 62, y - 50) < 30).length;
    const disk = Math.PI * 900;
    expect(moved).toHaveLength(800);
    expect(inside / 800).toBeCloseTo(disk / (disk + 0.3 * (20_000 - disk)), 1);
    expect(() => next(pictureOf(9, 9, () => 0))).toThrow(/frames before it are 200 by 100/);
  });

  it('take a quarter of their pattern from the frame before', () => {
    const now = () => [{ values: Float32Array.of(0, 1) }, { values: Float32Array.of(1, 1) }];
    const before = [{ values: Float32Array.of(1, 0) }, { values: Float32Array.of(-1, 1) }];
    expect(blendFlows(before, now()).map(({ values }) => [...values])).toEqual([
      [0.25, 0.75],
      [0.5, 1],
    ]);
  });
});
