import { writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { Random } from '../../src/core/random.js';
import { PointDistances } from '../../src/geodesic/point-distances.js';
import { prepareSurface } from '../../src/mesh/prepare.js';
import { toSourcePoints } from '../../src/mesh/attributes/source-points.js';
import { Bvh } from '../../src/spatial/bvh.js';
import { bluemesh, built, scratch } from '../support/cli.js';
import {
  box,
  bunny,
  cylinder,
  disk,
  facesOf,
  jitter,
  lShape,
  mapPoints,
  merge,
  meshOf,
  moebius,
  objText,
  patch,
  pointsOf,
  slab,
  soup,
  torus,
  transform,
  pointsOnFaces,
} from '../support/shapes.js';

const { geodesicDistances, geodesicPath, DataError, UsageError } = await import(built('index.js'));

const gap = (p, q) => Math.hypot(...p.map((x, k) => x - q[k]));
const vertexAt = (mesh, point) => pointsOf(mesh).findIndex((p) => gap(p, point) < 1e-9);

/** Compares the distances from a vertex with `exact(from, to)`, on the points of `chart` if the mesh is a bent copy. */
function expectDistances(mesh, from, exact, chart = mesh, tolerance = 1e-11) {
  const points = pointsOf(chart);
  const { distances } = geodesicDistances(mesh, { from });
  expect(Math.max(...points.map((p, v) => Math.abs(distances[v] - exact(points[from], p))))).toBeLessThan(tolerance);
}

function aroundTheCorner(p, q) {
  const [a, b] = p[0] > q[0] ? [p, q] : [q, p];
  const isHidden = a[0] > 1 && b[1] > 1 && (a[0] - 1) * (b[1] - 1) > (a[1] - 1) * (b[0] - 1);
  return isHidden ? gap(p, [1, 1, 0]) + gap(q, [1, 1, 0]) : gap(p, q);
}

describe('unfolded answers', () => {
  test.each([0, 17, 220])('a grid, whose rays run through flat vertices, from %i', (from) => {
    const grid = patch({ columns: 20 });
    expectDistances(grid, from, gap);
    expectDistances(transform(grid, { rotate: [1, 2, 3] }), from, gap);
  });

  test('slivers and sizes that span six decades', () => {
    expectDistances(patch({ height: 1e-4, columns: 12 }), 30, gap);
    expectDistances(
      mapPoints(patch({ columns: 16 }), (p) => p.map((x) => x ** 3)),
      100,
      gap,
    );
    const funnel = mapPoints(disk({ rings: 20, around: 9 }), (p) => p.map((x) => x * Math.hypot(...p) ** 3.5));
    for (const from of [0, 1, 100]) expectDistances(funnel, from, gap);
  });

  test('an L-shape, from every vertex', () => {
    const mesh = lShape();
    pointsOf(mesh).forEach((_, from) => expectDistances(mesh, from, aroundTheCorner));
  });

  test.each([1, 2, 5])('a cube with %i cells to a side', (cells) => {
    const mesh = box({ cells });
    const acrossTwoSides = (_, point) => {
      const [x, y, z] = point.map((value) => value + 0.5).sort((a, b) => a - b);
      return x < 1e-9 ? Math.hypot(y, z) : Math.hypot(1 + x, y);
    };
    expectDistances(mesh, vertexAt(mesh, [-0.5, -0.5, -0.5]), acrossTwoSides);
  });

  test('a prism', () => {
    const side = 2 * 0.5 * Math.sin(Math.PI / 32);
    expectDistances(cylinder(), 40, (p, q) =>
      Math.hypot(
        (side * 16 * Math.abs(Math.atan2(p[0] * q[1] - p[1] * q[0], p[0] * q[0] + p[1] * q[1]))) / Math.PI,
        p[2] - q[2],
      ),
    );
  });

  test('survey coordinates and micrometres', () => {
    expectDistances(transform(lShape(), { translate: [5e5, 4.1e6, 0] }), 20, aroundTheCorner, lShape());
    expectDistances(transform(lShape(), { scale: 1e-6 }), 20, (p, q) => 1e-6 * aroundTheCorner(p, q), lShape(), 1e-17);
  });
});

describe('dirty meshes', () => {
  test('a soup is welded', () => expectDistances(soup(lShape()), 50, aroundTheCorner));

  test('faces without area', () => {
    const mesh = meshOf(
      [0, 0, 0, 2, 0, 0, 1, 0, 0, 1, 1, 0, 0.5, -1, 0],
      [0, 1, 2, 0, 2, 3, 2, 1, 3, 1, 0, 4, 3, 3, 1],
    );
    expectDistances(mesh, 3, gap);
  });

  test('three sheets on one edge', () => {
    const page = patch({ columns: 4 });
    const book = merge(...[0, 2, 4].map((angle) => transform(page, { rotate: [angle, 0, 0] })));
    const flat = (p, q) => Math.hypot(p[0] - q[0], p[2] === q[2] ? p[1] - q[1] : p[1] + q[1]);
    expectDistances(book, 13, flat, merge(...[0, 1, 2].map((z) => transform(page, { translate: [0, 0, z] }))));
  });

  test('a Moebius strip has no seam, wherever it is cut', () => {
    const strip = moebius({ around: 24 });
    const faces = facesOf(strip);
    const recut = meshOf(pointsOf(strip), [...faces.slice(11), ...faces.slice(0, 11)]);
    const [first, second] = [strip, recut].map((mesh) => geodesicDistances(mesh, { from: 3 }).distances);
    first.forEach((distance, v) => expect(distance).toBeCloseTo(second[v], 11));
    expect(Math.max(...first)).toBeLessThan(3.5);
  });

  test('a far stray part, which makes all edges tiny, changes nothing', () => {
    const mesh = merge(bunny(), transform(box(), { translate: [1e5, 0, 0] }));
    for (const from of [0, 500, 1000, 1500]) {
      const [alone, beside] = [bunny(), mesh].map((each) => geodesicDistances(each, { from }).distances);
      expect(Math.max(...alone.map((distance, v) => Math.abs(distance - beside[v])))).toBeLessThan(1e-8);
    }
  });

  test('unused and unreachable vertices', () => {
    const mesh = merge(box(), meshOf([9, 9, 9], []), transform(box(), { translate: [3, 0, 0] }));
    const { distances, unused, unreachable } = geodesicDistances(mesh, { from: 0 });
    expect([unused, unreachable, distances[8], distances[9]]).toEqual([1, 8, Infinity, Infinity]);
    for (const to of [8, 9])
      expect(geodesicPath(mesh, { from: 0, to })).toMatchObject({ distance: Infinity, path: { length: 0 } });
    expect(() => geodesicDistances(mesh, { from: 8 })).toThrow(DataError);
  });

  test.each([undefined, 8, -1, 0.5, null, { face: 12, barycentric: [1, 0, 0] }, { face: 0, barycentric: [1, 1, 1] }])(
    'refuses to start from %j',
    (from) => expect(() => geodesicDistances(box(), { from })).toThrow(UsageError),
  );
});

describe.each([
  ['the bunny', bunny()],
  ['a rough torus', jitter(torus({ around: 24, across: 10 }), 0.06)],
  ['a regular torus', torus({ around: 24, across: 12 })],
  ['a slab', slab()],
  ['a Moebius strip', moebius()],
])('paths on %s', (_, mesh) => {
  test('lie on the surface, and are as long as the distance from the other end', () => {
    const [points, tree, random] = [pointsOf(mesh), new Bvh(mesh), new Random(1)];
    for (let i = 0; i < 6; i++) {
      const [from, to] = [random.below(points.length), random.below(points.length)];
      const { distance, path } = geodesicPath(mesh, { from, to });
      const corners = pointsOf({ positions: path });
      expect(distance).toBeCloseTo(geodesicDistances(mesh, { from: to }).distances[from], 10);
      expect(corners.slice(1).reduce((sum, p, k) => sum + gap(p, corners[k]), 0)).toBeCloseTo(distance, 10);
      expect(gap(corners[0], points[from]) + gap(corners.at(-1), points[to])).toBeLessThan(1e-10);
      const middles = corners.slice(1).map((p, k) => p.map((x, axis) => (x + corners[k][axis]) / 2));
      expect(middles.filter((middle) => tree.nearest(...middle, -1, 1e-20) < 0)).toEqual([]);
    }
  });
});

describe('between surface points', () => {
  /** Points inside faces, on edges and on vertices. */
  function scatter(mesh, count) {
    const { surface } = prepareSurface(mesh);
    const random = new Random(3);
    const faces = Int32Array.from({ length: count }, () => random.below(surface.areas.length));
    const weights = [...faces].flatMap((_, i) => {
      const [u, v] = [i % 5 === 0 ? 0 : random.next(), i % 5 === 1 ? 0 : random.next()];
      return [1 - u, u * (1 - v), u * v];
    });
    const positions = pointsOnFaces(surface, faces, Float64Array.from(weights));
    return {
      surface,
      solver: new PointDistances(surface, { positions, faces }),
      callers: toSourcePoints(surface, faces, positions),
    };
  }

  test('an L-shape, within a radius', () => {
    const { surface, solver, callers } = scatter(lShape(), 60);
    const points = pointsOf(callers);
    points.forEach((p, source) => {
      const found = [...solver.from(source, 1.2345 / surface.frame.scale)].sort((a, b) => a - b);
      expect(found).toEqual([...points.keys()].filter((i) => i !== source && aroundTheCorner(p, points[i]) <= 1.2345));
      for (const i of found)
        expect(solver.distances[i] * surface.frame.scale).toBeCloseTo(aroundTheCorner(p, points[i]), 11);
    });
  });

  test('a rough torus: the same both ways, and the same as the public path', () => {
    const mesh = jitter(torus({ around: 14, across: 7 }), 0.1);
    const { surface, solver, callers } = scatter(mesh, 30);
    const table = [...callers.faces].map((_, source) => (solver.from(source), solver.distances.slice()));
    table.forEach((row, i) =>
      row.subarray(0, i).forEach((distance, j) => expect(distance).toBeCloseTo(table[j][i], 11)),
    );
    const place = (i) => ({ face: callers.faces[i], barycentric: callers.barycentrics.subarray(3 * i, 3 * i + 3) });
    for (let i = 1; i < 6; i++) {
      expect(geodesicPath(mesh, { from: place(7), to: place(i) }).distance).toBeCloseTo(
        table[7][i] * surface.frame.scale,
        11,
      );
    }
  });

  test('a small radius reaches a small part', () => {
    const { solver } = scatter(patch({ columns: 40 }), 5);
    solver.from(2, 0.05);
    expect(solver.wavefront.reached.length).toBeLessThan(60);
  });
});

describe('the command', () => {
  const path = scratch();
  const mesh = merge(lShape({ cells: 1 }), meshOf([9, 9, 9], []));
  const [from, to] = [vertexAt(mesh, [2, 1, 0]), vertexAt(mesh, [1, 2, 0])];
  writeFileSync(path('l.obj'), objText(mesh));

  test('prints a distance per vertex, and says why one is inf', () => {
    const { status, stdout, stderr } = bluemesh(['geodesic', path('l.obj'), '--from', from]);
    const lines = stdout.trim().split('\n');
    expect([status, lines.length, lines[from], lines[8]]).toEqual([0, 9, '0', 'inf']);
    expect(Number(lines[to])).toBeCloseTo(2, 12);
    expect(stderr).toContain('in no face');
  });

  test('prints the path', () => {
    const { stdout } = bluemesh(['geodesic', path('l.obj'), '--from', from, '--to', to]);
    const numbers = stdout
      .trim()
      .split(/\s/)
      .map((word) => Number(Number(word).toFixed(9)));
    expect(numbers).toEqual([2, 2, 1, 0, 1, 1, 0, 1, 2, 0]);
  });

  test('refuses a vertex out of range', () => {
    expect(bluemesh(['geodesic', path('l.obj'), '--from', 9])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('0 to 8'),
    });
  });
});
