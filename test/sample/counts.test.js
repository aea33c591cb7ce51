import { describe, expect, test } from 'vitest';
import { SAMPLE_METHODS } from '../../src/sample/methods.js';
import { sample } from '../../src/sample/sample.js';
import { box, cylinder, merge, moebius, sphere, transform } from '../support/shapes.js';
import { leastDistance, rowsOf } from './probe.js';

const ball = sphere({ level: 1 });
const DOMAINS = {
  'a periodic square': { periodic: true },
  'a long rectangle': { size: [5, 1] },
  'a sphere': ball,
  'a tube with borders': cylinder({ around: 8, rows: 2 }),
  'a Moebius strip': moebius({ around: 16, across: 1 }),
  'three parts': merge(...[0, 3, 6].map((x) => transform(ball, { translate: [x, 0, 0], scale: 1 - x / 10 }))),
};

describe.each(SAMPLE_METHODS.filter((method) => !['bnot', 'grid'].includes(method)))('%s', (method) => {
  test.each(Object.keys(DOMAINS))('gives exactly 1, 2, 3 and 20 distinct points on %s', (name) => {
    for (const count of [1, 2, 3, 20]) {
      const points = sample(DOMAINS[name], { method, count, ...(method === 'ppo' && { sweeps: 30 }) });
      expect(points.positions).toHaveLength(points.dim * count);
      expect(leastDistance(rowsOf(points))).toBeGreaterThan(0);
    }
  });

  test('gives a hundred times as many points as the mesh has vertices', () => {
    const tetrahedron = {
      positions: [1, 1, 1, 1, -1, -1, -1, 1, -1, -1, -1, 1],
      indices: [0, 1, 2, 0, 3, 1, 0, 2, 3, 1, 3, 2],
    };
    expect(sample(tetrahedron, { method, count: 400, ...(method === 'ppo' && { sweeps: 10 }) }).faces).toHaveLength(
      400,
    );
  });

  test('repeats for a seed, and differs for another', () => {
    const run = (seed) => sample('box', { method, count: 40, seed }).positions;
    expect(run(5)).toEqual(run(5));
    expect(run(6)).not.toEqual(run(5));
  });

  test('stays inside a box', () => {
    const rows = rowsOf(sample({ size: [3, 0.5] }, { method, count: 60 }));
    expect(rows.filter(([x, y]) => !(x >= 0 && x <= 3 && y >= 0 && y <= 0.5))).toEqual([]);
  });

  test('follows a sizing of 2 to 1 with four times the density', () => {
    const options = { method, count: 300, sizing: (x) => (x < 0.5 ? 1 : 2), ...(method === 'ppo' && { sweeps: 30 }) };
    const share = rowsOf(sample('box', options)).filter(([x]) => x < 0.5).length / 300;
    expect(Math.abs(share - 0.8)).toBeLessThan(0.07);
  });
});

test.each(['ppo', 'mps', 'pds', 'fpo', 'fps', 'cvt', 'capcvt'])('%s keeps a radius', (method) => {
  for (const [domain, radius] of [
    ['box', 0.12],
    [transform(ball, { scale: 100 }), 45],
    ['box', 50],
  ]) {
    const points = sample(domain, { method, radius });
    expect(leastDistance(rowsOf(points))).toBeGreaterThanOrEqual(radius * (1 - 1e-9));
    expect(points.count).toBeGreaterThanOrEqual(radius === 50 ? 1 : 18);
    expect(points.unmet).toEqual([]);
  }
});

test('a maximal set that cannot reach every part says so', () => {
  expect(sample(DOMAINS['three parts'], { method: 'mps', count: 2 }).unmet[0]).toMatch(/of the 3 parts have no point/);
});

test.each([
  ['box', {}, /one of a count/],
  ['box', { count: 5, radius: 1 }, /only one/],
  ['box', { count: 0 }, /count/],
  ['box', { radius: 1e-9, method: 'mps' }, /limit/],
  ['box', { radius: 0.1, method: 'white' }, /give a count/],
  ['box', { count: 5, method: 'cvt', conflict: 0.9 }, /option of ppo/],
  [{ dim: 3 }, { count: 5, method: 'fpo' }, /3 dimensions/],
  [{ dim: 6 }, { count: 5, method: 'mps' }, /6 dimensions/],
  [{ dim: 3, size: [1, 2] }, { count: 5 }, /2 sides/],
  [{ size: '1x-2' }, { count: 5 }, /side/],
  ['box', { count: 5, sizing: () => 0 }, /above 0/],
  [box(), { count: 5, sizing: 'absent' }, /absent/],
])('refuses bad input (%#)', (domain, options, message) => {
  expect(() => sample(domain, options)).toThrow(message);
});

test('stops when the signal is aborted', () => {
  const controller = new AbortController();
  const onProgress = () => controller.abort(new Error('enough'));
  expect(() => sample('box', { count: 500, onProgress, signal: controller.signal })).toThrow('enough');
});
