import { expect, test } from 'vitest';
import { angleHistogram, cornerAngles, measureShape } from '../../src/mesh/shape.js';
import { jitter, meshOf, patch, sphere, torus, transform } from '../support/shapes.js';

test('an icosahedron is equilateral', () => {
  const shape = measureShape(sphere({ level: 0 }));
  expect(shape).toMatchObject({ obtuse: 0, below30Percent: 0, valence567Percent: 100, valence6Percent: 0 });
  for (const key of ['angleMin', 'angleMinAvg', 'angleMax']) expect(shape[key]).toBeCloseTo(60, 10);
  for (const key of ['qMin', 'qAvg']) expect(shape[key]).toBeCloseTo(1, 12);
});

test.each([1e-9, 1, 1e9])('right angles are not obtuse at scale %d', (scale) => {
  const mesh = transform(patch(), { scale, rotate: [1, 2, 3] });
  const shape = measureShape(mesh);
  expect(shape.obtuse).toBe(0);
  expect(shape.area / scale ** 2).toBeCloseTo(1, 12);
  expect(shape.qMin).toBeCloseTo(Math.sqrt(3) / (1 + Math.SQRT2), 12);
  expect(shape.valence6Percent).toBeCloseTo((100 * 81) / 121, 12);
  expect([angleHistogram(mesh)[45], angleHistogram(mesh)[90]]).toEqual([400, 200]);
});

test('the figures agree with the angles one by one', () => {
  const mesh = jitter(torus({ around: 20, across: 10 }), 0.08);
  const angles = cornerAngles(mesh);
  const shape = measureShape(mesh);
  expect(shape.obtuse).toBe(angles.filter((angle) => angle > 90).length);
  expect(shape.obtusePercent).toBe(shape.obtuse / 4);
  expect(shape.angleMin).toBeCloseTo(Math.min(...angles), 10);
  expect(shape.angleMax).toBeCloseTo(Math.max(...angles), 10);
});

test('faces without area give numbers', () => {
  const shape = measureShape(meshOf([0, 0, 0, 1, 0, 0, 2, 0, 0], [0, 1, 2, 0, 0, 0]));
  expect(shape).toMatchObject({ degenerateFaces: 2, obtuse: 1, angleMin: 0, angleMax: 180, qAvg: 0, area: 0 });
});
