import { BoxGeometry, SphereGeometry } from 'three';
import { expect, test } from 'vitest';
import { toGeometry } from '../../src/io/convert/buffer-geometry.js';
import { SAMPLE_METHODS } from '../../src/sample/methods.js';
import { sample } from '../../src/sample/sample.js';
import { facesOf, merge, patch, pointsOf, slab, sphere, transform } from '../support/shapes.js';
import { distance, leastDistance, rowsOf } from './probe.js';

const ON_MESHES = SAMPLE_METHODS.filter((method) => !['bnot', 'grid'].includes(method));

const attribute = ({ attributes }, name) => rowsOf({ positions: attributes[name].data, dim: attributes[name].size });

test.each(ON_MESHES)('%s points carry their face, barycentrics, normal, size, colour and UV', (method) => {
  const mesh = transform(sphere({ level: 1 }), { scale: 7, translate: [10, 0, 0] });
  const corners = pointsOf(mesh);
  const colorAt = ([x, y, z]) => [x / 20, 0.5 + y / 20, 0.5 + z / 20];
  const attributes = {
    color: { on: 'vertex', size: 3, data: Float64Array.from(corners.flatMap(colorAt)) },
    uv: { on: 'vertex', size: 2, data: Float64Array.from(corners.flatMap(([x, y]) => [x, y])) },
  };
  const points = sample({ ...mesh, attributes }, { method, count: 25, ...(method === 'ppo' && { sweeps: 20 }) });
  rowsOf(points).forEach((p, i) => {
    const weights = points.barycentrics.subarray(3 * i, 3 * i + 3);
    const face = facesOf(mesh)[points.faces[i]];
    const rebuilt = [0, 1, 2].map((axis) => face.reduce((sum, v, k) => sum + weights[k] * corners[v][axis], 0));
    expect(Math.min(...weights)).toBeGreaterThanOrEqual(0);
    expect(distance(rebuilt, p)).toBeLessThan(1e-9);
    expect(distance(attribute(points, 'color')[i], colorAt(p))).toBeLessThan(1e-9);
    expect(distance(attribute(points, 'uv')[i], p)).toBeLessThan(1e-9);
    expect(distance(attribute(points, 'normal')[i], [(p[0] - 10) / 7, p[1] / 7, p[2] / 7])).toBeLessThan(0.4);
    expect(points.attributes.size.data[i]).toBe(points.dMax);
  });
});

test('points take their colour from a texture', () => {
  const mesh = patch({ columns: 1 });
  const uv = { on: 'vertex', size: 2, data: Float64Array.from(pointsOf(mesh).flatMap(([x, y]) => [x, y])) };
  const data = Uint8Array.from({ length: 3 * 64 }, (_, k) => (k % 3 === (k < 96 ? 0 : 2) ? 255 : 0));
  const texture = { picture: { width: 64, height: 1, channels: 3, data } };
  const points = sample(
    { ...mesh, attributes: { uv }, materials: [{ name: 'flag', texture }] },
    { method: 'mps', count: 60 },
  );
  const colors = attribute(points, 'color');
  rowsOf(points).forEach(([x], i) => {
    if (Math.abs((x % 0.5) - 0.25) < 0.23)
      expect(distance(x < 0.5 ? [1, 0, 0] : [0, 0, 1], colors[i])).toBeLessThan(1e-6);
  });
});

const sheet = patch({ columns: 4 });
const WALLS = {
  'a slab': slab({ thickness: 0.004, cells: 4 }),
  'a finely meshed slab': slab({ thickness: 0.004, cells: 40 }),
  'two sheets': merge(...[-0.002, 0.002].map((z) => transform(sheet, { translate: [0, 0, z] }))),
};
const WALL_CASES = ['mps', 'pds', 'fps', 'fpo', 'cvt', 'ppo'].flatMap((method) =>
  Object.keys(WALLS)
    .filter((name) => method === 'mps' || !name.includes('finely'))
    .map((name) => [method, name]),
);

test.each(WALL_CASES)('%s spaces each side of %s as if the other were not there', (method, name) => {
  const points = sample(WALLS[name], { method, count: 200, ...(method === 'ppo' && { sweeps: 40 }) });
  for (const sign of [-1, 1]) {
    const side = rowsOf(points).filter((p) => sign * p[2] > 0.00199);
    expect(side.length).toBeGreaterThan(82);
    expect(leastDistance(side) / points.dMax).toBeGreaterThan(method === 'pds' ? 0.52 : 0.7);
  }
});

test('takes and returns a BufferGeometry', async () => {
  const geometry = await toGeometry(sample(new SphereGeometry(2, 24, 12), { method: 'mps', count: 50 }));
  for (const name of ['position', 'normal', 'uv', 'size']) expect(geometry.getAttribute(name).count).toBe(50);
  const radii = rowsOf({ positions: geometry.getAttribute('position').array }).map((p) => Math.hypot(...p));
  expect(Math.min(...radii)).toBeGreaterThan(1.95);
  // The sides of this box share no vertices, yet points keep apart across its edges.
  const points = sample(new BoxGeometry(), { method: 'mps', radius: 0.2 });
  expect(leastDistance(rowsOf(points))).toBeGreaterThanOrEqual(0.2 - 1e-9);
});
