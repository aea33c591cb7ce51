import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { bluemesh, scratch } from '../support/cli.js';
import { objText, torus, transform } from '../support/shapes.js';

const path = scratch();
writeFileSync(path('torus.obj'), objText(torus()));
const run = (output, ...flags) => bluemesh(['remesh', path('torus.obj'), '-o', path(output), ...flags]);

test.each(['obj', 'ply', 'off', 'stl', 'glb'])('the figures printed are those of the %s file', (extension) => {
  const { status, stdout } = run(`out.${extension}`, '-n', '0.5k', '--json');
  const [said, measured] = [stdout, bluemesh(['quality', path(`out.${extension}`), '--json']).stdout].map(JSON.parse);
  expect(status).toBe(0);
  expect(measured).toMatchObject({ vertices: 500, obtuse: 0, genus: 1 });
  expect(said.angleMax).toBeCloseTo(measured.angleMax, 9);
});

test('a large mesh is the same, byte for byte, on one thread and on three', () => {
  const results = [1, 3].map(
    (threads) =>
      run('large.ply', '-n', '32k', '--threads', threads, '--json').stdout + readFileSync(path('large.ply'), 'base64'),
  );
  expect(results[0]).toContain('"vertices":32000,');
  expect(results[0] === results[1]).toBe(true);
});

test('a count that is too low writes a mesh, and exits with 3', () => {
  const { status, stderr } = run('low.obj', '-n', 6);
  expect([status, stderr]).toEqual([3, expect.stringMatching(/\d+ vertices work/)]);
  expect(JSON.parse(bluemesh(['quality', path('low.obj'), '--json']).stdout).genus).toBe(1);
});

test('a format that rounds the promise away exits with 3', () => {
  writeFileSync(path('far.obj'), objText(transform(torus(), { translate: [500000, 4100000, 0] })));
  const { status, stderr } = bluemesh(['remesh', path('far.obj'), '-n', 800, '-o', path('far.stl')]);
  expect([status, stderr]).toEqual([3, expect.stringContaining('single precision')]);
});
