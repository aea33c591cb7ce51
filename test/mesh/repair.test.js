import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { DataError } from '../../src/core/errors.js';
import { Random } from '../../src/core/random.js';
import { describeRepairs, prepareSurface, repair } from '../../src/mesh/prepare.js';
import { measureTopology } from '../../src/mesh/topology.js';
import { weld } from '../../src/mesh/weld.js';
import {
  box,
  facesOf,
  jitter,
  merge,
  meshOf,
  moebius,
  patch,
  pointsOf,
  slab,
  soup,
  sphere,
  torus,
  transform,
} from '../support/shapes.js';
import { prepared, vertexAttribute, withFaces } from './checks.js';

const CLOSED = { components: 1, boundaryLoops: 0, genus: 0 };
const ball = sphere({ level: 2 });
const ring = torus({ around: 16, across: 8 });
const moved = (mesh, ...translate) => transform(mesh, { translate });
const rounded = (mesh, round) => ({ ...mesh, positions: mesh.positions.map(round) });
const turned = (face) => face.toReversed();

/** The mesh with a new vertex on the first edge of its first face, at `t`, and a face without area to close the gap. */
function withSliver(mesh, t) {
  const points = pointsOf(mesh);
  const [[a, b, c], ...rest] = facesOf(mesh);
  const m = points.push(points[a].map((x, k) => x + t * (points[b][k] - x))) - 1;
  return meshOf(points, [[a, b, m], [a, m, c], [m, b, c], ...rest]);
}

describe('clean meshes', () => {
  it('keeps their numbering and leaves the argument alone', () => {
    const copy = structuredClone(ring);
    const { surface, repairs, topology } = prepared(ring);
    expect(repairs).toEqual({});
    expect(surface.indices).toEqual(ring.indices);
    expect(topology.genus).toBe(1);
    expect(ring).toEqual(copy);
  });

  it.each([
    ['a thin slab', slab({ thickness: 1e-5, cells: 2 }), CLOSED],
    ['a thin slab in STL form', soup(slab({ thickness: 1e-5, cells: 2 })), CLOSED],
    ['a narrow slit', merge(patch({ columns: 2 }), moved(patch({ columns: 2 }), 1.0003, 0, 0)), { components: 2 }],
    [
      'a tiny part',
      merge(ball, transform(soup(box()), { scale: 1e-8 })),
      { components: 2, boundaryLoops: 0, genus: 0 },
    ],
  ])('keeps %s', (_, mesh, expected) => {
    expect(prepared(mesh).topology).toMatchObject({ ...expected, faces: mesh.indices.length / 3 });
  });
});

describe('seams and cracks', () => {
  it.each([
    ['exact copies', soup(ring)],
    ['float32 rounding', rounded(jitter(soup(ring), 1e-7), Math.fround)],
    ['float32 rounding far from the origin', rounded(moved(jitter(soup(ring), 1e-5), 3000, 0, 0), Math.fround)],
    ['six digits', rounded(jitter(soup(ring), 2e-6), (x) => Number(x.toPrecision(6)))],
  ])('closes those left by %s', (_, mesh) => {
    expect(prepared(mesh, 1e-3).topology).toMatchObject({ vertices: 128, faces: 256, boundaryLoops: 0, genus: 1 });
  });

  it.each([
    [2, 4],
    [3, 7],
    [1, 50],
  ])('zips a grid of %i rows to one of %i', (left, right) => {
    const mesh = merge(patch({ columns: 2, rows: left }), moved(patch({ columns: 2, rows: right }), 1, 0, 0));
    const { surface, repairs, topology } = prepared(transform(mesh, { rotate: [1, 2, 3] }));
    expect(topology).toMatchObject({ components: 1, boundaryLoops: 1, genus: 0 });
    expect(repairs.tJunctions).toBeGreaterThan(0);
    expect(surface.area * surface.frame.scale ** 2).toBeCloseTo(2, 9);
  });

  it.each([{ translate: [500000, 4100000, 0] }, { scale: 1e-6 }, { scale: 1e6 }])(
    'repairs alike under %j',
    (change) => {
      const dirty = jitter(soup(withSliver(ring, 0.3)), 1e-8);
      const [here, there] = [dirty, transform(dirty, change)].map((mesh) => prepared(mesh, 1e-6));
      expect(there.topology).toEqual(here.topology);
      expect(there.topology).toMatchObject({ boundaryLoops: 0, genus: 1 });
    },
  );
});

describe('faces', () => {
  it.each([0, 1e-9, 0.3, 0.5, 1])('removes a sliver at %f of an edge without leaving a hole', (t) => {
    for (const mesh of [withSliver(ball, t), soup(withSliver(ball, t)), withSliver(withSliver(ball, t), 0.7)]) {
      const { surface, repairs, topology } = prepared(mesh);
      expect(topology).toMatchObject(CLOSED);
      expect(repairs.degenerateFaces).toBeGreaterThan(0);
      expect(surface.area).toBeCloseTo(prepareSurface(ball).surface.area, 9);
    }
  });

  it('removes a cap that rounding has tilted, and keeps one that lies flat', () => {
    const withApexMoved = (step) => {
      const mesh = withSliver(patch({ columns: 2, rows: 2 }), 0.3);
      const [first, second, apex] = facesOf(mesh)[0];
      const points = pointsOf(mesh);
      const [dx, dy] = [0, 1].map((k) => points[second][k] - points[first][k]);
      points[apex] = points[apex].map((x, k) => x + step(dx, dy)[k]);
      return meshOf(points, [
        ...facesOf(mesh),
        [second, first, points.push([points[first][0] + dy, points[first][1] - dx, 0]) - 1],
      ]);
    };
    expect(
      prepared(
        withApexMoved(() => [0, 0, 5e-6]),
        1e-5,
      ).repairs,
    ).toEqual({ degenerateFaces: 1, tJunctions: 1 });
    expect(prepared(withApexMoved((dx, dy) => [-1e-5 * dy, 1e-5 * dx, 0])).repairs).toEqual({});
  });

  it('removes a fin that is no higher than a crack', () => {
    const points = pointsOf(ball);
    const [a, b] = facesOf(ball)[0];
    const tip = points.push(points[a].map((x, k) => ((x + points[b][k]) / 2) * (1 + 1e-5))) - 1;
    const { repairs, topology } = prepared(meshOf(points, [...facesOf(ball), [a, tip, b]]));
    expect([repairs, topology]).toMatchObject([{ degenerateFaces: 1 }, CLOSED]);
  });

  it.each([
    ['a repeated face', withFaces(ball, (faces) => [...faces, faces[5], faces[5]]), 2],
    ['a face repeated backwards', withFaces(ball, (faces) => [turned(faces[5]), ...faces]), 1],
    ['the back of a two-sided mesh', withFaces(ball, (faces) => [...faces, ...faces.map(turned)]), 320],
    ['a second copy of a whole part', merge(ball, ball), 320],
  ])('removes %s', (_, mesh, duplicateFaces) => {
    const { repairs, topology } = prepared(mesh);
    expect(repairs.duplicateFaces).toBe(duplicateFaces);
    expect(topology).toMatchObject({ ...CLOSED, faces: 320 });
  });

  it('winds faces like the majority', () => {
    const { surface, repairs } = prepared(
      withFaces(ball, (faces) => faces.map((face, f) => (f % 4 ? face : turned(face)))),
    );
    expect(repairs).toEqual({ flippedFaces: 80 });
    const outward = prepareSurface(ball).surface.normals;
    surface.normals.forEach((x, i) => expect(x).toBeCloseTo(outward[i], 9));
  });
});

describe('parts that touch', () => {
  const contacts = [
    ['a vertex', [1, 1, 1]],
    ['an edge', [1, 1, 0]],
    ['a face', [1, 0, 0]],
  ];
  const forms = [(mesh) => mesh, weld, soup, (mesh) => withFaces(weld(mesh), (faces) => faces.map(turned))];

  it.each(contacts)('keeps two cubes that share %s as two closed parts', (_, offset) => {
    for (const form of forms)
      for (const rotate of [
        [0, 0, 0],
        [Math.PI / 2, 0, 0],
      ])
        for (const cells of [1, 3]) {
          const other = rounded(transform(box({ cells }), { rotate, translate: offset }), (x) => Math.round(6 * x) / 6);
          const { surface, topology } = prepared(
            form(
              merge(
                rounded(box({ cells }), (x) => Math.round(6 * x) / 6),
                other,
              ),
            ),
          );
          expect(topology).toMatchObject({ components: 2, boundaryLoops: 0, genus: 0, faces: 24 * cells ** 2 });
          expect(surface.parts.filter((part) => part === 0)).toHaveLength(12 * cells ** 2);
        }
  });

  it('keeps a block of eight cubes apart', () => {
    const cubes = Array.from({ length: 8 }, (_, i) => moved(box(), i & 1, (i >> 1) & 1, i >> 2));
    expect(prepared(soup(merge(...cubes))).topology).toMatchObject({ components: 8, boundaryLoops: 0, genus: 0 });
  });

  it('makes a manifold of any heap of voxels', () => {
    for (let seed = 1; seed <= 10; seed++) {
      const random = new Random(seed);
      const cells = Array.from({ length: 27 }, (_, i) => [i % 3, Math.floor(i / 3) % 3, Math.floor(i / 9)]);
      const full = cells.filter(() => random.next() < 0.65);
      const isOuter = (side, cell) =>
        !full.some((other) => other.every((x, k) => x === cell[k] + (k === side % 3 ? (side < 3 ? 1 : -1) : 0)));
      const shells = full.map((cell) =>
        withFaces(moved(box(), ...cell), (faces) => faces.filter((_, f) => isOuter(f >> 1, cell))),
      );
      expect(prepared(weld(merge(...shells))).topology.boundaryLoops).toBe(0);
    }
  });
});

describe('cuts', () => {
  const page = (angle) => transform(patch({ columns: 3 }), { rotate: [angle, 0, 0] });

  it.each([3, 4])('cuts and glues a junction of %i sheets', (sheets) => {
    const { surface, repairs } = prepared(merge(...Array.from({ length: sheets }, (_, i) => page(1.5 * i))));
    expect(repairs.junctionEdges).toBe(3);
    expect(surface.partCount).toBe(sheets);
    expect(surface.glued.filter((h) => h >= 0)).toHaveLength(3 * sheets);
  });

  it('cuts a Moebius strip once across', () => {
    const { repairs, topology } = prepared(moebius());
    expect(repairs).toEqual({ twistedEdges: 4 });
    expect(topology).toMatchObject({ components: 1, boundaryLoops: 1, genus: 0 });
    const scrambled = withFaces(moebius(), (faces) => faces.map((face, f) => (f % 3 ? face : turned(face))));
    expect(prepared(scrambled).repairs.twistedEdges).toBeLessThanOrEqual(6);
  });
});

describe('any input', () => {
  it('gives a sound surface or a DataError', () => {
    const coordinate = fc.integer({ min: 0, max: 2 });
    const points = fc.array(fc.tuple(coordinate, coordinate, coordinate), { minLength: 9, maxLength: 9 });
    const faces = fc.array(fc.tuple(fc.nat(8), fc.nat(8), fc.nat(8)), { maxLength: 30 });
    const property = fc.property(points, faces, (p, f) => {
      try {
        prepared(meshOf(p, f));
      } catch (error) {
        if (!(error instanceof DataError)) throw error;
      }
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });

  it.each([
    [meshOf([[0, 0, 0]], []), /points but no faces/],
    [
      meshOf(
        [
          [0, 0, 0],
          [1, 1, 1],
          [2, 2, 2],
        ],
        [[0, 1, 2]],
      ),
      /no area/,
    ],
    [meshOf([[0, 0, 0]], [[0, 0, 0]]), /no area/],
    [meshOf([[0, 0, 0]], [[0, 0, 7]]), /face 0 uses vertex 7/],
    [
      meshOf(
        [
          [0, 0, 0],
          [1, NaN, 0],
          [0, 1, 0],
        ],
        [[0, 1, 2]],
      ),
      /vertex 1 has the coordinate NaN/,
    ],
  ])('says what is wrong (%#)', (mesh, message) => {
    expect(() => prepareSurface(mesh)).toThrow(message);
  });
});

describe('repair', () => {
  it('returns the exact coordinates and attributes, and needs no second pass', () => {
    const mesh = soup(withSliver(ball, 0.4));
    mesh.attributes = {
      heat: vertexAttribute(mesh, ([x]) => x),
      tag: vertexAttribute(mesh, (_, v) => Math.floor(v / 3)),
    };
    const result = repair(mesh);
    expect(describeRepairs(result.repairs)).toBe('closed 1 T-junction, removed 1 face without area');
    expect(describeRepairs(result.repairs, { routine: true })).toBe(
      'welded 803 repeated vertices, closed 1 T-junction, removed 1 face without area',
    );
    expect(result.mesh.attributes.tag.on).toBe('corner');
    pointsOf(result.mesh).forEach(([x], v) => expect(result.mesh.attributes.heat.data[v]).toBeCloseTo(x, 12));
    expect(new Set(result.mesh.positions)).toEqual(new Set(mesh.positions));
    expect(describeRepairs(repair(result.mesh).repairs)).toBe('');
  });
});

describe('measureTopology', () => {
  it.each([
    [soup(ring), { vertices: 128, faces: 256, components: 1, euler: 0, genus: 1 }],
    [patch(), { boundaryLoops: 1, euler: 1, genus: 0 }],
    [moebius(), { boundaryLoops: 1, euler: 0, misorientedEdges: 4, genus: null }],
    [withFaces(ball, ([first, ...rest]) => [turned(first), ...rest]), { misorientedEdges: 3, genus: 0 }],
    [merge(box(), moved(box(), 1, 1, 1)), { components: 1, extraVertexFans: 1, genus: null }],
    [merge(box(), moved(box(), 1, 1, 0)), { nonManifoldEdges: 1, extraVertexFans: 0, genus: null }],
  ])('counts shape %#', (mesh, expected) => {
    expect(measureTopology(mesh)).toMatchObject(expected);
  });

  it('can skip the weld', () => {
    expect(measureTopology(soup(box()), { weld: false })).toMatchObject({ components: 12, boundaryLoops: 12 });
  });
});
