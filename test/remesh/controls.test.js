// Regions, sizes by region, the longest edge, and what is left as it is.
import { describe, expect, test } from 'vitest';
import { remesh, UsageError } from '../../src/index.ts';
import { box, jitter, merge, patch, pointsOf, sphere, transform } from '../support/shapes.js';
import { edgesOf, gap, normalOf, remeshed, trianglesOf } from './checks.js';

const onFaces = (mesh, valueOf) => ({
  on: 'face',
  size: 1,
  type: 'int32',
  data: Float64Array.from(trianglesOf(mesh), valueOf),
});
const onVertices = (mesh, valueOf) => ({ on: 'vertex', size: 1, data: Float64Array.from(pointsOf(mesh), valueOf) });
const withRegions = (mesh, names, regionOf) => ({
  ...mesh,
  regions: names.map((name) => ({ name })),
  attributes: { region: onFaces(mesh, regionOf) },
});
const facesIn = (mesh, region) => trianglesOf(mesh).filter((_, f) => mesh.attributes.region.data[f] === region);
const area = (faces) => faces.reduce((sum, face) => sum + Math.hypot(...normalOf(face)) / 2, 0);
const meanEdge = (faces) => faces.reduce((sum, [a, b]) => sum + gap(a, b), 0) / faces.length;
const asText = (faces) => faces.map((face) => face.map(String).sort().join(' ')).sort();
const longestEdge = (mesh, points = pointsOf(mesh)) =>
  Math.max(...edgesOf(mesh).map(([a, b]) => gap(points[a], points[b])));

const cube = withRegions(box({ cells: 4 }), ['rest', 'top'], (face) => +face.every(([, , z]) => z === 0.5));
const ball = withRegions(jitter(sphere(), 0.01), ['south', 'north'], (face) => +face.every(([, , z]) => z > 0.3));

test('a region of one face survives, with its area', () => {
  const input = withRegions(patch({ columns: 30 }), ['field', 'spot'], (_, f) => +(f === 931));
  const { mesh } = remeshed(input, { count: 200 }, { least: 20 });
  expect(area(facesIn(mesh, 1)) / area(facesIn(input, 1))).toBeCloseTo(1, 1);
});

describe('sizes', () => {
  test.each([{}, { edgeLength: 0.3 }, { tolerance: 0.01 }, { count: 1500 }])(
    'no edge passes the longest, with %j',
    (size) => {
      expect(longestEdge(remeshed(ball, { ...size, maxEdge: 0.15 }, { least: 15 }).mesh)).toBeLessThanOrEqual(0.15);
    },
  );

  test('a count too low for the longest edge is the promise that is named', () => {
    const { mesh, problems, quality } = remesh(box(), { count: 20, maxEdge: 0.5 });
    expect(quality.hausdorff).toBeLessThan(0.01);
    expect(problems.map(({ code }) => code)).toEqual(['count']);
    expect(longestEdge(mesh)).toBeLessThanOrEqual(0.5);
  });

  test.each(['top=0.04,0.12', { top: 0.04, rest: 0.12 }])('each region gets its edge length, from %j', (edgeLength) => {
    const { mesh } = remeshed(cube, { edgeLength });
    const bottom = trianglesOf(mesh).filter((face) => face.every(([, , z]) => z === -0.5));
    expect(meanEdge(facesIn(mesh, 1)) / 0.04).toBeCloseTo(1, 0.7);
    expect(meanEdge(bottom) / 0.12).toBeCloseTo(1, 0.7);
  });

  test('a property gives absolute lengths', () => {
    const input = { ...patch(), attributes: { h: onVertices(patch(), ([x]) => 0.02 + 0.04 * x) } };
    const faces = trianglesOf(remeshed(input, { edgeLength: 'h' }).mesh);
    expect(meanEdge(faces.filter(([[x]]) => Math.abs(x - 0.5) < 0.05)) / 0.04).toBeCloseTo(1, 0.7);
  });

  test.each([
    { edgeLength: 'lid=1' },
    { edgeLength: 'top=-1' },
    { edgeLength: 'h' },
    { edgeLength: -1 },
    { only: 'lid' },
    { lock: 'lid' },
  ])('%j is wrong usage', (options) => expect(() => remesh(cube, options)).toThrow(UsageError));
});

describe('what is left as it is', () => {
  const isWatertight = (mesh) => edgesOf(mesh).every(([, , faces]) => faces === 2);

  test.each([{ only: 'north' }, { only: ['north'] }, { lock: 'south' }])(
    '%j leaves the south to the bit',
    (options) => {
      const { mesh, unmet } = remesh(ball, { ...options, count: 1000 });
      expect([unmet, isWatertight(mesh), mesh.positions.length]).toEqual([[], true, 3000]);
      expect(asText(facesIn(mesh, 0))).toEqual(asText(facesIn(ball, 0)));
    },
  );

  test('obtuse faces that are kept are a warning, not a broken promise', () => {
    const input = withRegions(jitter(sphere(), 0.06), ['south', 'north'], (face) => +face.some(([, , z]) => z > -0.5));
    const { warnings, problems } = remesh(input, { only: 'north', count: 700 });
    expect(problems).toEqual([]);
    expect(warnings.join()).toMatch(/kept as they are include \d+ obtuse/);
  });

  test('single vertices can be locked', () => {
    const input = { ...sphere(), attributes: { pin: onVertices(sphere(), (_, v) => +(v % 50 === 0)) } };
    const pinned = pointsOf(input).filter((_, v) => v % 50 === 0);
    expect(pointsOf(remeshed(input, { lock: 'pin', count: 400 }).mesh)).toEqual(expect.arrayContaining(pinned));
  });

  test('without welding, a crack stays open', () => {
    const halves = merge(patch({ columns: 2 }), transform(patch({ columns: 2 }), { translate: [1, 0, 0] }));
    const [welded, cracked] = [true, false].map((weld) => remesh(halves, { count: 200, weld }));
    expect([welded.quality.components, cracked.quality.components, cracked.unmet]).toEqual([1, 2, []]);
  });
});
