import { describe, expect, it } from 'vitest';
import { BORDER, CREASE, findFeatures, SEAM } from '../../src/mesh/features/features.js';
import { distance } from '../../src/geometry/vectors.js';
import { nextEdge } from '../../src/mesh/half-edges.js';
import { prepareSurface } from '../../src/mesh/prepare.js';
import { subdivide } from '../../src/mesh/subdivide.js';
import {
  box,
  bunny,
  cylinder,
  disk,
  jitter,
  mapPoints,
  merge,
  moebius,
  patch,
  soup,
  sphere,
  transform,
} from '../support/shapes.js';
import { expectSound, vertexAttribute } from './checks.js';

const surfaceOf = (mesh) => prepareSurface(mesh).surface;
const countEdges = (mesh, flag, options) =>
  findFeatures(surfaceOf(mesh), options).edges.filter((bits) => bits & flag).length / 2;
const can = (around) =>
  merge(
    cylinder({ radius: 1, around, rows: 1 }),
    ...[0, 2].map((z) => transform(disk({ rings: 1, around }), { translate: [0, 0, z] })),
  );

/** The total length of the half-edges that pass `test`. */
function lengthOf({ positions, indices }, test) {
  return indices.reduce((sum, v, h) => sum + (test(h) ? distance(positions, v, indices[nextEdge(h)]) : 0), 0);
}

describe('findFeatures', () => {
  it('applies a threshold to the angle between normals', () => {
    const icosahedron = sphere({ level: 0 });
    expect([41, 42, 'off'].map((crease) => countEdges(icosahedron, CREASE, { crease }))).toEqual([30, 0, 0]);
    expect(countEdges(box(), CREASE, { crease: 90 })).toBe(0);
    expect(2 * countEdges(patch({ columns: 5 }), BORDER)).toBe(20);
  });

  it.each([
    ['a cube', box(), 12],
    ['a slightly noisy cube', jitter(box({ cells: 10 }), 0.003), 120],
    ['a coarse can', can(10), 20],
    ['a fine can', can(64), 128],
    ['a ball cut flat', mapPoints(sphere(), ([x, y, z]) => [x, y, Math.max(z, 0)]), 40],
    ['a cube beside a scan', merge(bunny(), transform(box(), { translate: [30, 0, 0] })), 12],
  ])('finds the creases of %s', (_, mesh, count) => {
    expect(countEdges(mesh, CREASE)).toBe(count);
  });

  it.each([
    ['a coarse scan', bunny()],
    ['a noisy ball', jitter(sphere({ level: 4 }), 0.025)],
    [
      'a staircase',
      mapPoints(patch({ columns: 60 }), ([x, y]) => [
        x,
        y,
        (Math.round(60 * x) % 2) / 60 + (Math.round(60 * y) % 2) / 60,
      ]),
    ],
  ])('ignores the sharp edges of %s', (_, mesh) => {
    expect(countEdges(mesh, CREASE, { crease: 40 })).toBeGreaterThan(50);
    expect(countEdges(mesh, CREASE)).toBe(0);
  });

  it('marks jumps in UVs and changes of material, if asked', () => {
    const mesh = soup(patch({ columns: 4 }));
    const uv = vertexAttribute(mesh, ([x, y], v) => [x + (Math.floor(v / 6) % 4 < 2 ? 0 : 1), y]);
    const material = { on: 'face', size: 1, data: Float64Array.from({ length: 32 }, (_, f) => (f < 8 ? 0 : 1)) };
    expect(countEdges({ ...mesh, attributes: { uv } }, SEAM, { seams: true })).toBe(4);
    expect(countEdges({ ...mesh, attributes: { uv, material } }, SEAM, { seams: true })).toBe(8);
    expect(countEdges({ ...mesh, attributes: { uv, material } }, SEAM)).toBe(0);
  });
});

describe('subdivide', () => {
  const book = merge(
    ...[0, 2, 4].map((angle) => transform(patch({ columns: 1, height: 0.3 + angle / 5 }), { rotate: [angle, 0, 0] })),
  );

  it.each([
    ['a can', can(12)],
    ['a junction', book],
    ['a Moebius strip', moebius({ around: 8, across: 1 })],
  ])('keeps the shape, glue, sizes and features of %s', (_, mesh) => {
    const bare = surfaceOf(mesh);
    const sizeAt = (surface) => vertexAttribute(surface, ([x]) => 0.1 + 0.1 * x).data;
    const coarse = { ...bare, sizes: sizeAt(bare), features: findFeatures(bare, { crease: 40 }) };
    const { surface: fine } = subdivide(coarse, (length, a, b) => length > Math.min(a, b));
    const { euler, boundaryLoops } = expectSound(coarse);
    expect(expectSound(fine)).toMatchObject({ euler, boundaryLoops });
    expect(fine.areas.reduce((a, b) => a + b)).toBeCloseTo(coarse.area, 12);
    expect(fine.indices.every((v, h) => distance(fine.positions, v, fine.indices[nextEdge(h)]) <= fine.sizes[v])).toBe(
      true,
    );
    expect(sizeAt(fine).every((size, v) => Math.abs(size - fine.sizes[v]) < 1e-12)).toBe(true);
    expect(fine.features).toEqual(findFeatures(fine, { crease: 40 }));
    expect(lengthOf(fine, (h) => fine.glued[h] >= 0)).toBeCloseTo(
      lengthOf(coarse, (h) => coarse.glued[h] >= 0),
      12,
    );
  });

  it('returns the same surface if no edge is too long, and stops at the limit if all are', () => {
    const cube = surfaceOf(box());
    expect(subdivide(cube, () => false).surface).toBe(cube);
    const { faces } = expectSound(subdivide(cube, () => true, { mostFaces: 500 }).surface);
    expect(Math.abs(faces - 500)).toBeLessThan(20);
  });
});
