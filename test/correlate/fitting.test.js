import { describe, expect, it } from 'vitest';
import { Random } from '../../src/core/random.js';
import { nearestMix } from '../../src/correlate/learn/convex.js';
import { Fitting } from '../../src/correlate/synthesize/fitting.js';
import { Kernel } from '../../src/correlate/kernel.js';
import { Cells } from '../../src/correlate/neighbourhoods.js';
import { clumpiness, patternCurve } from '../../src/correlate/patterns.js';
import { ringShares } from '../../src/correlate/ring-shares.js';
import { Sides } from '../../src/correlate/synthesize/sides.js';
import { Target } from '../../src/correlate/synthesize/target.js';
import { withDensity } from '../../src/correlate/with-density.js';
import { openDomain } from '../../src/domain/open.js';
import { Sites } from '../../src/domain/sites.js';
import { scatter } from '../../src/sample/scatter.js';
import { box, sphere } from '../support/shapes.js';

const kernel = new Kernel(0.1, 3);
const plain = (input) => openDomain(input).plain;
const whiteNoise = (domain, count, random) => Sites.of(domain, scatter(domain, count, random));
const stepped = () => withDensity(plain('box'), () => (place) => (place[0] < 0.5 ? 1 : 6), 500);

describe('the gradient', () => {
  it.each([
    ['in a square', () => plain('box')],
    ['in a periodic square', () => plain({ periodic: true })],
    ['across a jump in density', stepped],
    ['on a sphere', () => plain(sphere())],
    ['on a cube', () => plain(box())],
  ])('agrees with finite differences %s', (_, makeDomain) => {
    const domain = makeDomain();
    const random = new Random(3);
    const sites = whiteNoise(domain, 200, random);
    const curves = ['blue', 'green'].map((name) => patternCurve(name, kernel));
    const target = new Target(kernel, curves, ([x], _face, out) => out.set([1 - Math.abs(x), Math.abs(x)]));
    const fitting = new Fitting({ sites, target, sides: new Sides(domain, 'auto'), neighbourhood: 60, random });
    const arrangement = fitting.arrange();
    const gradient = new Float64Array(600);
    fitting.error.evaluate(arrangement, sites.positions, gradient);
    const largest = Math.max(...gradient.map(Math.abs));
    expect(largest).toBeGreaterThan(0);
    const errorAt = (k, step) =>
      fitting.error.evaluate(arrangement, sites.positions.with(k, sites.positions[k] + step), new Float64Array(600));
    for (let k = 0; k < 600; k += 13) {
      expect(Math.abs((errorAt(k, 1e-7) - errorAt(k, -1e-7)) / 2e-7 - gradient[k])).toBeLessThan(1e-6 * largest);
    }
  });
});

describe('curves', () => {
  it('of the built-in patterns are as even at large as they should be', () => {
    expect(patternCurve('white', kernel).every((value) => Math.abs(value - 1) < 1e-12)).toBe(true);
    expect(clumpiness(patternCurve('white', kernel), kernel)).toBeCloseTo(1, 9);
    for (const name of ['blue', 'step', 'regular'])
      expect(Math.abs(clumpiness(patternCurve(name, kernel), kernel))).toBeLessThan(0.1);
  });

  it('lose r / pi of each ring for every side of a box, on average', () => {
    const random = new Random(1);
    const sites = whiteNoise(plain('box'), 3000, random);
    const { count, spacing } = sites;
    const shares = ringShares(
      sites,
      { cellOf: new Int32Array(count), cellCount: 1 },
      { kernel, count, spacing },
      random,
    );
    kernel.radii.forEach((r, k) => {
      const length = r * spacing;
      expect(Math.abs(shares[k] - (1 - (4 * length - length ** 2) / Math.PI))).toBeLessThan(0.01);
    });
  });
});

describe('neighbourhoods', () => {
  /** For each window, the centres of its cells. */
  function windowsOn(domain, crease) {
    const random = new Random(1);
    const sites = whiteNoise(domain, 2000, random);
    const cells = new Cells(sites, sites.spacing, new Sides(domain, crease), random);
    const { starts, cells: members } = cells.windows(100);
    const { positions, faces } = cells.centres;
    const centreOf = (c) => ({ x: positions[3 * c], face: faces[c] });
    return Array.from({ length: cells.count }, (_, k) =>
      Array.from(members.subarray(starts[k], starts[k + 1]), centreOf),
    );
  }

  it('end at creases, unless those are turned off', () => {
    const cube = plain(box());
    const sideOf = ({ face }) =>
      cube.surface.normals
        .slice(3 * face, 3 * face + 3)
        .map((x) => Math.round(x) + 0)
        .join();
    const straddles = (window) => new Set(window.map(sideOf)).size > 1;
    expect(windowsOn(cube, 'auto').some(straddles)).toBe(false);
    expect(windowsOn(cube, 'off').some(straddles)).toBe(true);
  });

  it('end at a jump in density, and have as many cells on either side', () => {
    const windows = windowsOn(stepped(), 'auto');
    expect(windows.every((window) => new Set(window.map(({ x }) => x < 0.5)).size === 1)).toBe(true);
    const [sparse, dense] = [true, false].map((left) => windows.filter(([{ x }]) => x < 0.5 === left));
    expect(sparse.flat().length / sparse.length / (dense.flat().length / dense.length)).toBeGreaterThan(0.7);
  });
});

it('convex weights give the nearest point of the hull', () => {
  const corners = [
    [0, 0],
    [2, 0],
    [0, 2],
  ].map((corner) => Float64Array.from(corner));
  const cases = [
    [[0.5, 1], [0.25, 0.25, 0.5], 0],
    [[2, 2], [0, 0.5, 0.5], Math.SQRT2],
    [[5, -4], [0, 1, 0], 5],
  ];
  for (const [point, weights, distance] of cases) {
    const mix = nearestMix(corners, Float64Array.from(point));
    weights.forEach((weight, l) => expect(mix.weights[l]).toBeCloseTo(weight, 9));
    expect(mix.distance).toBeCloseTo(distance, 9);
  }
});
