import { describe, expect, test } from 'vitest';
import { quality, remesh } from '../../src/index.ts';
import * as shapes from '../support/shapes.js';
import { anglesOf, areaOf, edgesOf, gap, normalOf, remeshed, trianglesOf, volumeOf } from './checks.js';

const { box, cylinder, disk, lShape, mapPoints, merge, meshOf, patch, pointsOf, slab, sphere, transform } = shapes;

function borderPoints(mesh) {
  const points = pointsOf(mesh);
  const ends = edgesOf(mesh).flatMap(([a, b, faces]) => (faces === 1 ? [a, b] : []));
  return [...new Set(ends)].map((v) => String(points[v])).sort();
}

describe('creases and borders', () => {
  test.each([100, 1000])('a cube of %i vertices is still that cube', (count) => {
    const { mesh } = remeshed(box(), { count });
    expect(volumeOf(mesh)).toBeCloseTo(1, 12);
    expect(pointsOf(mesh)).toEqual(expect.arrayContaining(pointsOf(box())));
  });

  test('a flat L keeps its outline, and no face turns over', () => {
    const { mesh } = remeshed(lShape(), { count: 400 });
    expect(areaOf(mesh)).toBeCloseTo(3, 12);
    expect(trianglesOf(mesh).every((face) => normalOf(face)[2] > 0)).toBe(true);
  });

  test.each([8, 15, 25])('a corner of %i degrees is the only small angle', (degrees) => {
    const slope = Math.tan((degrees * Math.PI) / 180);
    const wedge = meshOf([[0, 0, 0], [1, 0, 0], [1, slope, 0]], [[0, 1, 2]]); // prettier-ignore
    const angles = anglesOf(remeshed(wedge, { count: 400 }, { least: 0 }).mesh);
    expect(angles[0]).toBeCloseTo(degrees, 6);
    expect(angles[1]).toBeGreaterThan(30);
  });

  test('border vertices slide along the border', () => {
    const { mesh } = remeshed(cylinder({ around: 120 }), { count: 500 });
    for (const point of borderPoints(mesh)) expect([0, 2]).toContain(Number(Number(point.split(',')[2]).toFixed(12)));
    expect(borderPoints(mesh)).not.toEqual(borderPoints(cylinder({ around: 120 })));
  });

  test.each([150, 900])('a kept border is untouched among %i vertices', (count) => {
    expect(borderPoints(remeshed(disk(), { count, border: 'keep' }).mesh)).toEqual(borderPoints(disk()));
  });

  test('three sheets still meet along one curve', () => {
    const fin = (turn) => transform(patch({ columns: 3 }), { rotate: [turn, 0, 0] });
    const { mesh } = remeshed(merge(fin(0), fin(2), fin(4)), { count: 600 }, { euler: 1 });
    const points = pointsOf(mesh);
    const junction = edgesOf(mesh).filter(([, , faces]) => faces === 3);
    expect(junction.reduce((sum, [a, b]) => sum + gap(points[a], points[b]), 0)).toBeCloseTo(1, 12);
  });

  test('a Moebius strip stays one-sided', () => {
    const { quality: figures } = remeshed(shapes.moebius(), { count: 700 });
    expect(figures).toMatchObject({ boundaryLoops: 1, genus: null });
  });
});

describe('thin and small parts', () => {
  test('a plate far thinner than the spacing keeps both sides', () => {
    const { mesh } = remeshed(slab({ thickness: 0.01 }), { count: 2500 });
    expect(volumeOf(mesh)).toBeCloseTo(0.01, 12);
  });

  test('a lens with a knife edge neither folds nor pierces itself', () => {
    const lens = transform(sphere(), { scale: [1, 1, 0.04] });
    const { mesh } = remeshed(lens, { count: 1500, crease: 'off' });
    expect(quality(mesh).piercingFaces).toBe(0);
    expect(volumeOf(mesh) / volumeOf(lens)).toBeCloseTo(1, 1);
  });

  test('two shells closer than the spacing do not cross', () => {
    const { quality: figures } = remeshed(merge(sphere(), sphere({ radius: 0.98 })), { count: 1500 });
    expect(figures).toMatchObject({ components: 2, piercingFaces: 0 });
  });

  test('a part smaller than the spacing survives', () => {
    const speck = transform(sphere({ level: 2 }), { scale: 0.01, translate: [2, 0, 0] });
    const { mesh } = remeshed(merge(sphere(), speck), { count: 400 });
    expect(pointsOf(mesh).filter(([x]) => x > 1.9).length).toBeGreaterThanOrEqual(4);
  });

  test('two cubes that touch at a corner stay two', () => {
    const cubes = merge(box(), transform(box(), { translate: [1, 1, 1] }));
    expect(quality(remeshed(cubes, { count: 400 }).mesh).components).toBe(2);
  });

  test('a soup of triangles is welded first', () => {
    remeshed(shapes.soup(sphere()), { count: 300 }, { euler: 2 });
  });
});

describe('attributes', () => {
  const sheet = mapPoints(patch({ columns: 8 }), ([x, y]) => [x, y, 0.2 * x * x]);

  test('a linear property is carried exactly', () => {
    const data = Float64Array.from(pointsOf(sheet), ([x, y]) => 3 * x - y);
    const { mesh } = remeshed({ ...sheet, attributes: { heat: { on: 'vertex', size: 1, data } } }, { count: 300 });
    pointsOf(mesh).forEach(([x, y], v) => expect(mesh.attributes.heat.data[v]).toBeCloseTo(3 * x - y, 9));
  });

  /** The sheet with UVs that are its x and y, but 10 more in u on the faces that `isMoved`. */
  function charted(isMoved) {
    const data = trianglesOf(sheet).flatMap((face, f) =>
      face.flatMap(([x, y]) => [x + (isMoved(face, f) ? 10 : 0), y]),
    );
    return { ...sheet, attributes: { uv: { on: 'corner', size: 2, data: Float64Array.from(data) } } };
  }

  test('edges run along a seam, and UVs do not smear across it', () => {
    const isRight = (face) => face.some(([x]) => x > 0.5 + 1e-9);
    const { mesh } = remeshed(charted(isRight), { count: 300 });
    trianglesOf(mesh).forEach((face, f) => {
      face.forEach(([x], k) =>
        expect(mesh.attributes.uv.data[6 * f + 2 * k]).toBeCloseTo(isRight(face) ? x + 10 : x, 9),
      );
    });
  });

  test('the seams of a shredded atlas are not followed, with a warning', () => {
    const { warnings, unmet } = remesh(
      charted((_, f) => f % 2 === 0),
      { count: 100 },
    );
    expect([warnings.length, unmet]).toEqual([1, []]);
  });
});
