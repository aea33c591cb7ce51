import { describe, expect, test } from 'vitest';
import { Random } from '../../src/core/random.js';
import { sample } from '../../src/sample/sample.js';
import { restrictedDelaunay, restrictedVoronoi } from '../../src/voronoi/restricted.js';
import { clearance, distance, mean, rowsOf } from '../sample/probe.js';
import { box, facesOf, patch, pointsOf, slab, soup, sphere, torus, transform } from '../support/shapes.js';

const minus = (p, q) => p.map((x, axis) => x - q[axis]);
const dot = (p, q) => p[0] * q[0] + p[1] * q[1] + p[2] * q[2];
const cross = (p, q) => [p[1] * q[2] - p[2] * q[1], p[2] * q[0] - p[0] * q[2], p[0] * q[1] - p[1] * q[0]];
const sum = (values) => values.reduce((total, value) => total + value, 0);
const areaOf = ([first, ...rest]) =>
  sum(rest.slice(1).map((p, k) => Math.hypot(...cross(minus(rest[k], first), minus(p, first))) / 2));
const trianglesOf = (mesh) => {
  const points = pointsOf(mesh);
  return facesOf(mesh).map((face) => face.map((v) => points[v]));
};

/** What of a polygon is nearer to `site` than to `rival`. */
function clip(polygon, site, rival) {
  const middle = site.map((x, axis) => (x + rival[axis]) / 2);
  const heights = polygon.map((p) => dot(minus(p, middle), minus(rival, site)));
  return polygon.flatMap((p, a) => {
    const b = (a + 1) % polygon.length;
    const t = heights[a] / (heights[a] - heights[b]);
    const crossing = heights[a] <= 0 === heights[b] <= 0 ? [] : [p.map((x, axis) => x + t * (polygon[b][axis] - x))];
    return heights[a] <= 0 ? [p, ...crossing] : crossing;
  });
}

/** Every face cut by every bisector. */
const bruteAreas = (triangles, sites) =>
  sites.map((site) =>
    sum(
      triangles.map((face) =>
        areaOf(sites.reduce((rest, rival) => (rival === site ? rest : clip(rest, site, rival)), face)),
      ),
    ),
  );

const random = new Random(7);
const scattered = (count, scale) =>
  Array.from({ length: count }, () => [0, 1, 2].map(() => scale * (random.next() - 0.5)));
const lattice = (side, place) =>
  Array.from({ length: side ** 2 }, (_, k) => [place(k % side), place(Math.floor(k / side)), 0]);
const midpoints = (mesh) => {
  const all = trianglesOf(mesh).flatMap((face) =>
    face.map((p, k) => p.map((x, axis) => (x + face[(k + 1) % 3][axis]) / 2)),
  );
  return [...new Map(all.map((p) => [p.join(), p])).values()];
};
const ball = sphere({ level: 1 });
const grid = patch({ columns: 4 });
const CASES = {
  'one point': [ball, [[0, 0, 0]]],
  'points off the surface': [ball, scattered(25, 3)],
  'points far away': [ball, scattered(5, 1000)],
  'points on the vertices of a sphere': [ball, pointsOf(ball)],
  'points on the vertices of a grid': [grid, pointsOf(grid)],
  'points on the edges of a grid': [grid, midpoints(grid)],
  'bisectors along the edges of a grid': [grid, lattice(4, (k) => (k + 0.5) / 4)],
  'a lattice that does not fit the grid': [grid, lattice(6, (k) => k / 5)],
  'points on the corners and edges of a cube': [box(), [...pointsOf(box()), ...midpoints(box())]],
  'points in a row': [grid, [0, 0.25, 0.5, 1].map((x) => [x, x, 0])],
  'points on a circle': [
    grid,
    Array.from({ length: 12 }, (_, k) => [Math.cos, Math.sin, () => -2].map((f) => 0.5 + f((k * Math.PI) / 6) / 4)),
  ],
  'a thin slab': [slab({ cells: 2 }), scattered(20, 1)],
  'a soup': [soup(ball), scattered(10, 2)],
};

describe.each(Object.keys(CASES))('%s', (name) => {
  const [mesh, sites] = CASES[name];
  const triangles = trianglesOf(mesh);

  test('areas sum to the whole and agree with brute force', () => {
    const { areas } = restrictedVoronoi(mesh, sites.flat());
    expect(sum(areas) / sum(triangles.map(areaOf))).toBeCloseTo(1, 11);
    bruteAreas(triangles, sites).forEach((area, i) => expect(areas[i]).toBeCloseTo(area, 7));
  });

  test('each corner is nearest to its own point, and as near to the neighbour that it names', () => {
    const { points, starts, corners, neighbours } = restrictedVoronoi(mesh, sites.flat()).pieces;
    const rows = rowsOf({ positions: corners });
    let worst = 0;
    points.forEach((i, piece) => {
      for (let c = starts[piece]; c < starts[piece + 1]; c++) {
        const tied = neighbours[c] < 0 ? [i] : [i, neighbours[c]];
        worst = Math.max(worst, ...tied.map((j) => distance(rows[c], sites[j]) - clearance(rows[c], sites)));
      }
    });
    expect(worst).toBeLessThan(1e-7);
  });
});

test.each([{ scale: 1e-9 }, { scale: 1e9 }, { translate: [5e5, 41e5, 0] }])(
  'scale and place do not matter: %o',
  (move) => {
    const moved = transform(ball, move);
    const expected = restrictedVoronoi(ball, ball).areas;
    restrictedVoronoi(moved, moved).areas.forEach((area, i) =>
      expect(area / (move.scale ?? 1) ** 2).toBeCloseTo(expected[i], 7),
    );
  },
);

test('of points that coincide, the first has the cell, with its centroid and radius', () => {
  const { areas, centroids, radii } = restrictedVoronoi(grid, [0, 0, 0, 0, 0, 0]);
  [...areas, ...centroids, ...radii].forEach((value, k) =>
    expect(value).toBeCloseTo([1, 0, 0.5, 0.5, 0, 0, 0, 0, Math.SQRT2, 0][k], 12),
  );
});

/** Each directed edge must come once. Returns the number that have no opposite. */
function openEdges({ indices }) {
  const edges = facesOf({ indices }).flatMap((face) => face.map((v, k) => [v, face[(k + 1) % 3]]));
  const keys = new Set(edges.map(String));
  expect(keys.size).toBe(edges.length);
  return edges.filter(([a, b]) => !keys.has(`${b},${a}`)).length;
}

test.each([
  ['sphere', sphere({ level: 2 }), 2],
  ['torus', torus(), 0],
])('the dual of dense points is a closed %s, wound outwards', (_, mesh, euler) => {
  const dual = restrictedDelaunay(mesh, sample(mesh, { method: 'mps', count: 400 }));
  expect(openEdges(dual)).toBe(0);
  expect(dual.indices).toHaveLength(3 * 2 * (400 - euler));
  expect(mean(trianglesOf(dual).map(([a, b, c]) => dot(a, cross(b, c))))).toBeGreaterThan(0);
});

test.each([1, 4, 5, 8])('the dual of a square lattice has two triangles to a square, on a grid of %i', (columns) => {
  const dual = restrictedDelaunay(patch({ columns }), lattice(5, (k) => k / 4).flat());
  expect(openEdges(dual)).toBe(16);
  expect(trianglesOf(dual).map(areaOf)).toEqual(Array(32).fill(1 / 32));
});

test('refuses bad points and meshes', () => {
  expect(() => restrictedVoronoi(ball, [])).toThrow(/at least one point/);
  expect(() => restrictedVoronoi(ball, [0, 0, 0, 1, NaN, 0])).toThrow(/point 1/);
  expect(() => restrictedDelaunay({ positions: [0, 0, 0, 1, 0, 0, 2, 0, 0], indices: [0, 1, 2] }, [0, 0, 0])).toThrow(
    /no area/,
  );
});
