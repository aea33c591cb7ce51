import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { correlations, synthesize } from '../../src/correlate/public.js';
import { readMesh, readModel, readPoints, writePicture } from '../../src/files/public.js';
import { correlation, meanNearest, periodicPcf, pictureOf, rms, rowsOf } from '../correlate/support.js';
import { bluemesh, dataFolder, scratch } from '../support/cli.js';

const file = scratch();

function run(...args) {
  const { status, stdout, stderr } = bluemesh([...args, '--json']);
  expect({ status, stderr }).toMatchObject({ status: 0 });
  return JSON.parse(stdout);
}

describe('the commands', () => {
  it('make a ramp of 5,000 points and learn it back', async () => {
    run('synthesize', 'box', '--pattern', 'blue,green', '-n', '5k', '-o', file('ramp.csv'));
    const { basis } = run(
      'correlations',
      file('ramp.csv'),
      '--on',
      'box',
      '-o',
      file('ramp.json'),
      '--report',
      file('ramp.html'),
    );
    expect(basis).toHaveLength(2);
    const { weights } = await readModel(file('ramp.json'));
    expect(
      correlation(
        weights.values.map((row) => row[1]),
        weights.positions.map(([x]) => x),
      ),
    ).toBeGreaterThan(0.9);
    expect(readFileSync(file('ramp.html'), 'utf8')).toContain('Weight of curve 2');
    expect(
      run('synthesize', 'meshes/terrain.ply', '--model', file('ramp.json'), '-n', 300, '-o', file('a.ply')).patterns,
    ).toEqual([1, 2]);
  });

  it('name a bad model', () => {
    writeFileSync(file('cut.json'), '{"format": "bluemesh-corr');
    const { status, stderr } = bluemesh(['synthesize', 'box', '--model', file('cut.json'), '-o', file('b.csv')]);
    expect(status).toBe(1);
    expect(stderr).toMatch(/cut\.json: a model is JSON/);
  });

  it('stipple frames', async () => {
    const frames = [20, 30].map((edge) => [file(`edge${edge}.png`), pictureOf(60, 60, (x) => (x < edge ? 0 : 0.7))]);
    for (const frame of frames) await writePicture(...frame);
    run('stipple', ...frames.map(([path]) => path), '-n', 300, '--style', 'edges', '-o', file('dots.svg'));
    expect([1, 2].map((k) => existsSync(file(`dots-${k}.svg`)))).toEqual([true, true]);
  });

  it('run the forest, whose three patterns come back', () => {
    run('run', 'forest', '--out', file('forest'));
    expect(readFileSync(file('forest', 'tables', 'patterns.csv'), 'utf8')).toMatch(/"forest",6000,[\d.]+,3/);
  });
});

describe.skipIf(!dataFolder)('real data', () => {
  const read = (name) => readPoints(join(dataFolder, 'points', `${name}.csv`));
  const torus = { periodic: true };

  it.each(['utk-FPO_4096', 'utk-dart_throwing_1024', 'utk-whitenoise_1024'])('%s is stationary', async (name) => {
    for (const box of [torus, 'box']) expect(correlations(await read(name), box).basis).toHaveLength(1);
  });

  it('dart throwing is matched', async () => {
    const darts = await read('utk-dart_throwing_1024');
    const made = synthesize(torus, { model: correlations(darts, torus) });
    const radii = Array.from({ length: 56 }, (_, k) => 0.25 + 0.05 * k);
    expect(rms(periodicPcf(made, radii, 0.05), periodicPcf(darts, radii, 0.05))).toBeLessThan(0.1);
  });

  it.each([
    ['spatstat-bei', [1000, 500]],
    ['spatstat-lansing', [1, 1]],
  ])('%s is made again with its spacing and its density', async (name, size) => {
    const trees = await read(name);
    const model = correlations(trees, { size });
    const made = synthesize({ size }, { model });
    expect(Math.abs(meanNearest(made) / meanNearest(trees) - 1)).toBeLessThan(0.15);
    const [wanted, got] = [trees, made].map((points) => {
      const counts = new Float64Array(50);
      for (const [x, y] of rowsOf(points))
        counts[10 * Math.floor((4.999 * y) / size[1]) + Math.floor((9.999 * x) / size[0])]++;
      return counts;
    });
    // Two sets of white noise of one intensity differ by the root of twice the count.
    expect(rms(wanted, got)).toBeLessThan(1.6 * Math.sqrt((2 * made.count) / 50));
  });

  it.each(['plate-holes.stl', 'moebius.obj', 'teapot.obj'])('%s takes a ramp', async (name) => {
    const mesh = await readMesh(join(dataFolder, 'meshes', name));
    const made = synthesize(mesh, { count: 2500, pattern: 'blue,green', iterations: 50 });
    expect(made.misfit).toBeLessThan(0.15);
    expect(correlations(made, mesh).basis.length).toBeGreaterThan(1);
  });
});
