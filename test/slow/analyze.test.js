import { describe, expect, test } from 'vitest';
import { meanOf, rmsGap } from '../analyze/support.js';
import { built, dataFolder } from '../support/cli.js';

const { analyze, sample } = await import(built('index.js'));
const { readMesh, readPoints } = await import(built('node.js'));

const model = (name) => readMesh(`${dataFolder}/meshes/${name}.off`);
const expectNear = (value, expected, tolerance) => expect(Math.abs(value - expected)).toBeLessThan(tolerance + 1e-9);

/** From the psa program: least and mean spacing, bond order, Nyquist frequency and oscillation. */
const PSA = [
  ['FPO_4096', 0.925, 0.933, 0.421, 0.895, 4.622],
  ['BNOT_4096', 0.764, 0.896, 0.517, 0.915, 2.925],
  ['CVT_1024', 0.782, 0.94, 0.802, 0.95, 4.744],
  ['CapCVT_1024', 0.751, 0.898, 0.685, 0.91, 3.054],
  ['dart_throwing_1024', 0.75, 0.805, 0.366, 0.615, 1.314],
  ['step_1024', 0.26, 0.657, 0.364, 0.57, 0.129],
  ['whitenoise_1024', 0.034, 0.468, 0.362, 0, 0.246],
];

/** Table 1 of Quan et al. 2016 for the model Eight: the peak, and the "valley", which is at our crest. */
const QUAN = [
  ['cvt', 0.99, 1.01],
  ['capcvt', 0.95, 0.97],
  ['mps', 0.81, 0.79],
  ['fpo', 0.93, 0.93],
];

describe.skipIf(!dataFolder)('analysis of real data', () => {
  test.each(PSA)('%s has the figures of psa', async (name, least, mean, bondOrder, nyquist, oscillation) => {
    const analysis = analyze(await readPoints(`${dataFolder}/points/utk-${name}.csv`), { periodic: true });
    expectNear(analysis.nearestMin, least, 0.001);
    expectNear(analysis.nearestAvg, mean, 0.001);
    expectNear(analysis.bondOrder, bondOrder, 0.002);
    expectNear(analysis.nyquist, nyquist, 0.01);
    expectNear(analysis.oscillation, oscillation, 0.01);
    expect(analysis.peak === null).toBe(least < 0.5);
  });

  test.each(QUAN)('%s on eight has the peak and the crest of the paper', async (method, peak, crest) => {
    const mesh = await model('eight');
    const analysis = analyze(sample(mesh, { count: 1700, method }), mesh);
    expectNear(analysis.peak, peak, 0.03);
    expectNear(analysis.crest, crest, 0.02 + 1e-9);
  });

  test.each([{}, { sizing: 'lfs', sizeRange: 4 }])('white noise on fertility gives 1 with %j', async (sizing) => {
    const mesh = await model('fertility');
    const analysis = analyze(sample(mesh, { count: 5000, method: 'white', ...sizing }), mesh);
    expectNear(meanOf(analysis, 'pcf'), 1, 0.03);
    expectNear(meanOf(analysis, 'irregularity'), 1, 0.1);
  });

  test('the two metrics converge', async () => {
    const mesh = await model('eight');
    const gaps = [100, 500, 3500].map((count) => {
      const points = sample(mesh, { count, method: 'mps' });
      const [straight, geodesic] = ['euclidean', 'geodesic'].map((metric) => analyze(points, mesh, { metric }).pcf);
      return rmsGap(straight, geodesic);
    });
    expect(gaps).toEqual(gaps.toSorted((a, b) => b - a));
    expect(gaps[2]).toBeLessThan(gaps[0] / 4);
  });
});
