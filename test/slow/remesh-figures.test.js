// The bounds in docs/figures.md. SEEDS=1,2,3 tries more seeds than the first.
import { describe, expect, test } from 'vitest';
import { meshFiles, remeshFile } from './remesh-support.js';

const seeds = (process.env.SEEDS ?? '1').split(',');

const CASES = [
  ['fertility', '-n 8500', { angles: [46.5, 80], qAvg: 0.935, rms: 0.35, hausdorff: 4.3 }],
  ['moai', '-n 11000', { angles: [46.5, 80], qAvg: 0.935 }],
  ['kitten', '-n 9800', { angles: [46.5, 80], qAvg: 0.935 }],
  ['genus3', '-n 6200', { angles: [46.5, 82] }],
  ['eight', '-n 1700', { angles: [46.5, 82] }],
  ['fertility', '-n 8500 --no-polish', { angles: [44, 90] }],
  ['fertility', '-n 8500 --method cvt', { qAvg: 0.93 }],
  ['fertility', '-n 8500 --fit', { rms: 0.18, hausdorff: 2.5 }],
  ['fertility', '-n 500', {}],
  ['fertility', '-n 2000', {}],
  ['fertility', '-n 100000', {}],
  ['homer', '-n 7500 --sizing lfs', { angles: [38, 86], hausdorff: 2.3 }],
  ['bunny', '-n 8000 --sizing lfs', { angles: [30, 88], hausdorff: 5.2 }],
  ['kitten', '-n 9800 --sizing lfs', { angles: [38, 86], hausdorff: 2.7 }],
  ...['homer', 'camel', 'blub', 'spot', 'rocker-arm', 'hand', 'airplane-holes', 'alligator', 'bones'].map((name) => [
    name,
    '-n 8000',
    {},
  ]),
  // The fandisk has a corner of 19.4 degrees.
  ['fandisk', '-n 6000 --crease 40', { angles: [19.3, 90], featureToEdge: 1 }],
  ['joint', '-n 6000', { featureToEdge: 1 }],
  ...['joint', 'anchor', 'plate-holes', 'featuretype'].map((name) => [
    name,
    '-n 6000 --crease 40',
    { featureToEdge: 1 },
  ]),
];

describe.skipIf(meshFiles.length === 0).each(seeds)('seed %s', (seed) => {
  test.each(CASES)('%s %s', (name, line, { angles = [30, 90], qAvg = 0, ...thousandths }) => {
    const flags = line.split(' ');
    const { status, said, measured } = remeshFile(
      name,
      [...flags, '--seed', seed],
      thousandths.featureToEdge ? 40 : 'off',
    );
    const { components, boundaryLoops, euler } = said.input;
    // The lowest counts cannot hold the shape, nor 8,000 vertices the smallest of 26 bones, and they say so.
    const warnings = said.warnings.filter(
      (warning) => (Number(flags[1]) > 2000 && name !== 'bones') || !/from the input|its volume/.test(warning),
    );
    expect([status, said.newPiercingFaces, warnings]).toEqual([0, 0, []]);
    expect(measured).toMatchObject({ vertices: Number(flags[1]), obtuse: 0, components, boundaryLoops, euler });
    expect(measured.angleMin).toBeGreaterThanOrEqual(angles[0]);
    expect(measured.angleMax).toBeLessThanOrEqual(angles[1]);
    expect(measured.qAvg).toBeGreaterThanOrEqual(qAvg);
    if (!flags.includes('--fit')) expect(measured.vertexOffSurface).toBeLessThan(1e-7);
    for (const [key, most] of Object.entries(thousandths)) expect(1000 * measured[key], key).toBeLessThanOrEqual(most);
  });
});

test.skipIf(meshFiles.length === 0)(
  'push-pull ends on Delaunay edges, even where they lie farther from the input',
  () => {
    const { status, measured } = remeshFile('fertility', ['-n', '8500', '--no-polish', '--seed', '2'], 'off');
    expect([status, measured.obtuse]).toEqual([0, 0]);
  },
);

test.skipIf(meshFiles.length === 0)('maximal Poisson-disk samples alone keep the least angle of their dual', () => {
  const { measured } = remeshFile('fertility', ['-n', '8500', '--method', 'mps', '--no-polish', '--seed', '1'], 'off');
  expect(measured).toMatchObject({ boundaryLoops: 0, euler: -6 });
  expect(measured.angleMin).toBeGreaterThan(29);
});
