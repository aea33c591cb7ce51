import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { sample } from '../../src/sample/sample.js';
import { bluemesh, scratch } from '../support/cli.js';
import { objText, patch, soup, sphere } from '../support/shapes.js';
import { rowsOf } from './support.js';

const path = scratch();
const table = rowsOf(sample('box', { count: 400, method: 'mps' })).join('\n');
writeFileSync(path('points.csv'), `x,y\n${table}`);
writeFileSync(path('patch.obj'), objText(patch()));
writeFileSync(path('sphere.obj'), objText(sphere({ level: 2 })));

test('analyze prints its figures as JSON, and plots them', () => {
  const { status, stdout } = bluemesh([
    'analyze',
    path('points.csv'),
    '--on',
    'box',
    '--json',
    '--plot',
    path('plot.svg'),
  ]);
  expect(status).toBe(0);
  const result = JSON.parse(stdout);
  const keys = [
    'peak',
    'valley',
    'nearestMin',
    'nearestAvg',
    'coverage',
    'beta',
    'bondOrder',
    'nyquist',
    'oscillation',
  ];
  for (const key of keys) expect(result[key], key).toBeGreaterThan(0);
  for (const key of ['r', 'pcf', 'irregularity']) expect(result[key]).toHaveLength(238);
  expect(Object.keys(result.spectrum)).toEqual(['radii', 'mean', 'anisotropy']);
  expect(readFileSync(path('plot.svg'), 'utf8')).toMatch(/Pair correlation[^]*Irregularity/);
});

test('analyze takes x and y on a flat mesh, and says when points are elsewhere', () => {
  expect(bluemesh(['analyze', path('points.csv'), '--on', path('patch.obj')]).stdout).toMatch(
    /least spacing +0\.\d{3}/,
  );
  const { status, stderr } = bluemesh(['analyze', path('sphere.obj'), '--on', path('patch.obj')]);
  expect(status).toBe(1);
  expect(stderr).toMatch(/sphere\.obj on .*patch\.obj: .* far off the surface/);
});

test('the vertices of a triangle soup count once', () => {
  writeFileSync(path('soup.obj'), objText(soup(patch())));
  const { count, duplicates } = JSON.parse(bluemesh(['analyze', path('soup.obj'), '--on', 'box', '--json']).stdout);
  expect([count, duplicates]).toEqual([121, 0]);
});

test('threads do not change the result', () => {
  const line = [
    'analyze',
    path('sphere.obj'),
    '--on',
    path('sphere.obj'),
    '--metric',
    'geodesic',
    '--json',
    '--planes',
  ];
  const [one, three] = [1, 3].map((threads) => bluemesh([...line, '--threads', threads]).stdout);
  expect(JSON.parse(one).differential.plane.values).toHaveLength(101 ** 2);
  expect(three).toBe(one);
});

test('bounds', () => {
  expect(JSON.parse(bluemesh(['bounds', '--dim', 3, '--radius', 0.04, '--json']).stdout)).toMatchObject({
    count: 3730,
    radius: 0.04,
  });
  expect(bluemesh(['bounds', '-n', '1k']).stdout).toMatch(/radius +at most 0\.0178412/);
});

test('analyze compares several files in one table and one plot', () => {
  writeFileSync(path('white.csv'), `x,y\n${rowsOf(sample('box', { count: 400, method: 'white' })).join('\n')}`);
  const line = 'analyze ./points.csv ./white.csv --on box --plot both.svg --columns nearestMin,peak --format json';
  const { rows } = JSON.parse(bluemesh(line.split(' '), { cwd: path() }).stdout);
  expect(rows.map((row) => Object.keys(row).join())).toEqual(Array(2).fill('model,nearestMin,peak,best'));
  expect(rows.map(({ model, best }) => [model, ...best])).toEqual([['points.csv', 'nearestMin'], ['white.csv']]);
  expect(readFileSync(path('both.svg'), 'utf8')).toMatch(/>points\.csv<.*>white\.csv</);
});
