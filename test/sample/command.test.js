import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { bluemesh, scratch } from '../support/cli.js';

const path = scratch();
const lines = (name) => readFileSync(path(name), 'utf8').trim().split('\n');

test('writes a table of points on a mesh', () => {
  const args = ['meshes/bracket.stl', '--method', 'mps', '-n', '0.2k', '-o', path('a.csv'), '--json'];
  const { status, stdout } = bluemesh(['sample', ...args]);
  expect(status).toBe(0);
  expect(JSON.parse(stdout)).toMatchObject({ count: 200, method: 'mps' });
  expect(lines('a.csv')).toHaveLength(201);
  expect(lines('a.csv')[0].split(',')).toEqual(expect.arrayContaining(['x', 'y', 'z', 'face', 'nx', 'size']));
});

test('writes the points and ends with status 3 when a target is out of reach', () => {
  const { status, stderr } = bluemesh([
    'sample',
    'box',
    '-n',
    30,
    '--coverage',
    0.5,
    '--sweeps',
    20,
    '-o',
    path('b.csv'),
  ]);
  expect(status).toBe(3);
  expect(stderr).toMatch(/coverage 0.5 was asked for and 0\.\d+ reached/);
  expect(lines('b.csv')).toHaveLength(31);
});

test('refuses the flags of a box for a mesh', () => {
  const { status, stderr } = bluemesh(['sample', 'meshes/bracket.stl', '--periodic', '-n', 5, '-o', path('c.csv')]);
  expect([status, stderr]).toEqual([2, expect.stringContaining('periodic')]);
});
