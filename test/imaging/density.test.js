import { expect, test } from 'vitest';
import { Random } from '../../src/core/random.ts';
import { PictureDensity } from '../../src/domain/picture-density.ts';
import { inkOf } from '../../src/domain/picture.ts';
import { Star } from '../../src/voronoi/star.ts';
import { PlaneRings } from '../../src/voronoi/plane-rings.ts';
import { paint } from './support.js';

const noise = new Random(5);
const speckled = paint(23, 17, () => noise.below(250));
const ink = inkOf(speckled, {});

test.each([1, 3])('lengths over blocks of %i pixels are those of a fine quadrature', (side) => {
  const density = new PictureDensity(ink, side);
  const random = new Random(side);
  const slanted = Array.from({ length: 10 }, () => [23, 17, 23, 17].map((size) => size * random.next()));
  for (const [x, y, toX, toY] of [...slanted, [2, 3.5, 20, 3.5], [4.5, 16, 4.5, 1], [0, 0, 17, 17]]) {
    const steps = 20_000;
    let sum = 0;
    for (let k = 0.5; k < steps; k++)
      sum += Math.sqrt(density.at(x + ((toX - x) * k) / steps, y + ((toY - y) * k) / steps));
    expect(density.length(x, y, toX - x, toY - y)).toBeCloseTo((sum / steps) * Math.hypot(toX - x, toY - y), 2);
  }
});

test.each([1, 3])('integrals over a triangle, with blocks of %i pixels, are those of a fine quadrature', (side) => {
  const density = new PictureDensity(ink, side);
  const [x, y, ux, uy, vx, vy] = [3.3, 2.6, 17.1, 3.2, 5.4, 12.9];
  const steps = 600;
  const sums = { mass: 0, rootMass: 0, x: 0, y: 0 };
  for (let s = 0.25; s < steps; s++) {
    for (let t = 0.25; s + t < steps; t++) {
      const [dx, dy] = [(s * ux + t * vx) / steps, (s * uy + t * vy) / steps];
      const value = density.at(x + dx, y + dy);
      sums.mass += value;
      sums.rootMass += Math.sqrt(value);
      sums.x += value * dx;
      sums.y += value * dy;
    }
  }
  const patch = (ux * vy - uy * vx) / steps ** 2;
  const exact = density.integrate(x, y, Float64Array.of(0, 0, 0, ux, uy, 0, vx, vy, 0), 3);
  expect(exact.mass / (patch * sums.mass)).toBeCloseTo(1, 2);
  expect(exact.rootMass / (patch * sums.rootMass)).toBeCloseTo(1, 2);
  expect(exact.x).toBeCloseTo(sums.x / sums.mass, 1.5);
  expect(exact.y).toBeCloseTo(sums.y / sums.mass, 1.5);
});

test('the centre of even ink is the centroid, to rounding', () => {
  const density = new PictureDensity(
    inkOf(
      paint(9, 9, () => 100),
      {},
    ),
  );
  const { mass, x, y } = density.integrate(1.2, 0.7, Float64Array.of(0, 0, 0, 6, 1, 0, 3, 8, 0), 3);
  expect([mass, x, y]).toEqual([22.5, 3, 3].map((value) => expect.closeTo(value, 10)));
});

test.each([1, 2, 3, 200])('the cells of %i points share out all the ink', (count) => {
  const density = new PictureDensity(ink);
  const random = new Random(count);
  const points = Float64Array.from({ length: 2 * count }, (_, k) => (k % 2 ? 17 : 23) * random.next());
  const rings = new PlaneRings(points, 23, 17);
  const star = new Star();
  let total = 0;
  for (let i = 0; i < count; i++) {
    rings.fillNeighbours(i, star);
    rings.fillCorners(i, star);
    total += density.mass(points[2 * i], points[2 * i + 1], star.corners, star.cornerCount);
  }
  expect(total).toBeCloseTo(23 * 17, 8);
});

test('every kind of pixel gives its darkness times its opacity', () => {
  const share = (data, tone = {}) => inkOf({ width: 1, height: 1, data }, tone).total;
  expect(share(Uint8Array.of(51))).toBeCloseTo(0.8);
  expect(share(Uint16Array.of(13107, 32768))).toBeCloseTo(0.4);
  expect(share(Float32Array.of(0, 1, 0))).toBeCloseTo(1 - 0.7152);
  expect(share(Uint8ClampedArray.of(0, 0, 0, 51))).toBeCloseTo(0.2);
  expect(share(Uint8Array.of(51), { invert: true, gamma: 2 })).toBeCloseTo(0.04);
});
