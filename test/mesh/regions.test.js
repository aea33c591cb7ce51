import { describe, expect, test } from 'vitest';
import { measureTopology, repair } from '../../src/io/repair.js';
import { attributesAt, transferAttributes } from '../../src/mesh/attributes/transfer.js';
import { CREASE, findFeatures, MARKED, REGION } from '../../src/mesh/features/features.js';
import { toWorking } from '../../src/mesh/frame.js';
import { nextEdge } from '../../src/mesh/half-edges.js';
import { describeRepairs, prepareSurface } from '../../src/mesh/prepare.js';
import { measureRegions } from '../../src/mesh/regions/areas.js';
import { facesNamed } from '../../src/mesh/regions/regions.js';
import { doubleWalls } from '../../src/mesh/regions/wall-sides.js';
import { measureShape } from '../../src/mesh/shape.js';
import { weld } from '../../src/mesh/weld.js';
import {
  box,
  facesOf,
  jitter,
  merge,
  meshOf,
  patch,
  pointsOf,
  slab,
  soup,
  sphere,
  transform,
} from '../support/shapes.js';
import { labelled, twoSolids } from '../support/solids.js';
import { expectSound, faceCentres, vertexAttribute, withFaces } from './checks.js';

/** The length of the edges that have `flag`, in the mesh's units. */
function lengthOf(mesh, flag, options) {
  const { surface } = prepareSurface(mesh);
  const points = pointsOf(surface);
  const span = (h) =>
    Math.hypot(...points[surface.indices[h]].map((x, k) => x - points[surface.indices[nextEdge(h)]][k]));
  const { edges } = findFeatures(surface, options);
  return (edges.reduce((sum, flags, h) => sum + (flags & flag ? span(h) : 0), 0) * surface.frame.scale) / 2;
}

/** `source`'s attributes on another triangulation of the unit square. */
function carried(source, mesh) {
  const { surface } = prepareSurface(source);
  const positions = toWorking(surface.frame, mesh.positions);
  const corners = facesOf(source).map((face) => face.map((v) => pointsOf(source)[v]));
  const holds = ([x, y], face) =>
    face.every(
      ([ax, ay], k) => (face[(k + 1) % 3][0] - ax) * (y - ay) - (face[(k + 1) % 3][1] - ay) * (x - ax) > -1e-9,
    );
  const faces = Int32Array.from(pointsOf(mesh), (point) => corners.findIndex((face) => holds(point, face)));
  return transferAttributes(surface, { positions, indices: mesh.indices, faces });
}

const square = patch({ columns: 4 });
const halves = labelled(square, ['left', 'right'], ([x]) => +(x > 0.5));

describe('regions', () => {
  test('their boundaries are features, as are those of integer properties, but not of numbers or identifiers', () => {
    const { region } = halves.attributes;
    expect(lengthOf(halves, REGION, { crease: 'off', seams: false })).toBeCloseTo(1);
    expect(lengthOf({ ...square, attributes: { patch: region } }, REGION)).toBeCloseTo(1);
    expect(lengthOf({ ...square, attributes: { heat: { ...region, type: undefined } } }, REGION)).toBe(0);
    expect(lengthOf({ ...square, attributes: { flags: region } }, REGION)).toBe(0);
    const id = { ...region, data: Float64Array.from({ length: 200 }, (_, f) => f) };
    expect(lengthOf({ ...patch(), attributes: { id } }, REGION)).toBe(0);
  });

  test('they pass to a new mesh, to a repaired one and to samples', () => {
    for (const mesh of [carried(halves, patch({ columns: 6 })), repair({ ...halves, ...soup(halves) }).mesh])
      expect(measureRegions(mesh)).toMatchObject(
        ['left', 'right'].map((name) => ({ name, area: expect.closeTo(0.5) })),
      );
    const { surface } = prepareSurface(halves);
    const { faces, positions } = faceCentres(surface);
    const points = attributesAt(surface, faces, positions);
    const names = Array.from(points.attributes.region.data, (index) => points.regions[index].name);
    expect(names).toEqual(pointsOf(points).map(([x]) => (x > 0.5 ? 'right' : 'left')));
  });

  test('they are found by name, by material and by label', () => {
    const { region } = halves.attributes;
    const right = Uint8Array.from(region.data);
    expect(facesNamed(halves, 'right')).toEqual(right);
    expect(facesNamed({ ...square, attributes: { material: region }, materials: halves.regions }, 'right')).toEqual(
      right,
    );
    for (const name of ['patch_1', '1'])
      expect(facesNamed({ ...square, attributes: { patch: region } }, name)).toEqual(right);
    expect(facesNamed(halves, 'middle')).toBeUndefined();
  });

  test('a vertex label takes only values that the input has', () => {
    const label = { ...vertexAttribute(square, ([x]) => (x > 0.6 ? 40 : 10)), type: 'int16' };
    const mesh = carried({ ...square, attributes: { label } }, patch({ columns: 7 }));
    expect(mesh.attributes.label).toEqual({ ...vertexAttribute(mesh, ([x]) => (x > 0.625 ? 40 : 10)), type: 'int16' });
  });
});

describe('marked edges', () => {
  const at = (x, y) => pointsOf(square).findIndex((p) => p[0] === x && p[1] === y);
  // An L, and a wire that is no side of a face.
  const path = [
    at(0.5, 0),
    at(0.5, 0.25),
    at(0.5, 0.25),
    at(0.5, 0.5),
    at(0.5, 0.5),
    at(0.75, 0.5),
    at(0.75, 0.5),
    at(1, 0.5),
  ];
  const creases = {
    edges: Uint32Array.of(...path, at(0, 0), at(0, 1)),
    curves: [{ name: 'up' }, { name: 'across' }],
    curveOf: Int32Array.of(0, 0, 1, 1, -1),
  };
  const marked = { ...square, creases };
  const lengths = (mesh) => {
    const sums = [0, 0];
    mesh.creases.curveOf.forEach((curve, edge) => {
      const [a, b] = [0, 1].map((end) => pointsOf(mesh)[mesh.creases.edges[2 * edge + end]]);
      sums[curve] += Math.hypot(a[0] - b[0], a[1] - b[1]);
    });
    return sums;
  };

  test('are creases whatever their angle', () => {
    for (const flag of [CREASE, MARKED]) expect(lengthOf(marked, flag, { crease: 'off' })).toBeCloseTo(1);
  });

  test('pass to finer, coarser and repaired meshes', () => {
    const { mesh, repairs } = repair(marked);
    expect(repairs.strayEdges).toBe(1);
    const inner = { ...square, creases: { ...creases, edges: Uint32Array.from(path) } };
    for (const result of [mesh, carried(inner, patch({ columns: 10 })), carried(inner, patch({ columns: 2 }))])
      expect(lengths(result)).toEqual([expect.closeTo(0.5), expect.closeTo(0.5)]);
  });
});

describe('shared walls', () => {
  const merged = (mesh, options) => repair(mesh, { junctions: 'join', ...options });
  const solids = twoSolids();
  const cube = box({ cells: 2 });
  const cubes = (other) =>
    labelled(merge(cube, transform(other, { translate: [1, 0, 0] })), ['a', 'b'], (_, f) => +(f >= 48));

  test.each([
    ['closed parts', solids],
    ['welded parts', { ...solids, ...weld(solids) }],
    ['a soup', { ...solids, ...soup(solids) }],
    ['parts a rounding error apart', jitter(solids, 1e-7)],
    ['sides with other diagonals', cubes(transform(cube, { rotate: [Math.PI / 2, 0, 0] }))],
    ['sides with the same diagonals', cubes(cube)],
  ])('become one sheet between %s, and both solids can be had back', (_, source) => {
    const { mesh, repairs } = merged(source);
    expect(repairs.wallFaces).toBe((source.indices.length - mesh.indices.length) / 3);
    expect(repairs.wallFaces).toBeGreaterThan(0);
    expect(measureTopology(mesh, { weld: false })).toMatchObject({
      components: 1,
      boundaryLoops: 0,
      euler: 3,
      misorientedEdges: 0,
    });
    expectSound(prepareSurface(source, { mergeWalls: true }).surface, 1e-6);
    expect(measureShape(weld(mesh)).volume).toBeCloseTo(2, 5);
    const both = doubleWalls(mesh);
    for (const { name } of source.regions) {
      const [before, after] = [source, both].map((whole) => {
        const picked = facesNamed(whole, name);
        return measureShape(weld(withFaces(whole, (faces) => faces.filter((__, f) => picked[f])))).volume;
      });
      expect(after).toBeCloseTo(before, 5);
    }
    expect(measureRegions(mesh)).toMatchObject(
      measureRegions(source).map(({ area }) => ({ area: expect.closeTo(area, 4) })),
    );
  });

  test('a core that fills its cavity, and a block of eight cubes', () => {
    const ball = sphere({ level: 1, radius: 0.3 });
    const cavity = withFaces(ball, (faces) => faces.map((face) => face.toReversed()));
    expect(merged(merge(box(), cavity, ball)).repairs.wallFaces).toBe(80);
    const eight = Array.from({ length: 8 }, (_, i) => transform(box(), { translate: [i & 1, (i >> 1) & 1, i >> 2] }));
    for (const form of [(mesh) => mesh, soup]) {
      const { mesh } = merged(form(merge(...eight)));
      expect(measureTopology(mesh, { weld: false })).toMatchObject({ vertices: 27, faces: 72, boundaryLoops: 0 });
    }
  });

  test('solids that touch along an edge, stand apart or are not to be welded have none', () => {
    const beside = (translate) => merge(box(), transform(box(), { translate }));
    const plates = merge(slab({ thickness: 1e-5, cells: 2 }), transform(box(), { translate: [3, 0, 0] }));
    for (const mesh of [beside([1, 1, 0]), beside([1.001, 0, 0]), plates])
      expect(merged(mesh).mesh.indices).toHaveLength(mesh.indices.length);
    expect(merged(solids, { weld: false }).mesh.indices).toHaveLength(solids.indices.length);
  });
});

describe('weld: false', () => {
  const points = pointsOf(square);
  const lips = points.map(([x, y]) => (x === 0.5 && y < 0.6 ? points.push([x, y, 0]) - 1 : -1));
  const slit = meshOf(
    points,
    facesOf(square).map((face) =>
      face.map((v) => (lips[v] >= 0 && face.some((w) => points[w][0] > 0.5) ? lips[v] : v)),
    ),
  );

  test('keeps a slit, whose welding is otherwise told', () => {
    expect(describeRepairs(repair(slit).repairs)).toBe('closed a slit at 3 vertices (--no-weld keeps it open)');
    expect(repair(slit, { weld: false }).mesh).toEqual(slit);
  });

  test('still welds a soup, and that is routine', () => {
    const { mesh, repairs } = repair(soup(box()), { weld: false });
    expect([mesh.positions.length, describeRepairs(repairs)]).toEqual([24, '']);
  });
});

test('repair and measureTopology take what quality takes', () => {
  const [positions, faces] = [pointsOf(box()), facesOf(box())];
  const flat = { positions: positions.flat(), indices: faces.flat() };
  for (const mesh of [{ positions, cells: faces }, flat, { ...flat, positions: Float32Array.from(flat.positions) }]) {
    expect(repair(mesh).mesh).toEqual(box());
    expect(measureTopology(mesh).genus).toBe(0);
  }
  for (const take of [repair, measureTopology]) expect(() => take({})).toThrow(/expected a mesh/);
});

test('volume and edge lengths', () => {
  const far = transform(box({ size: [1, 2, 2] }), { translate: [5e6, 0, 0] });
  const edgeMean = (4 * 5 + 4 * Math.sqrt(5) + 2 * Math.sqrt(8)) / 18;
  expect(measureShape(far)).toMatchObject({
    volume: 4,
    edgeMin: 1,
    edgeMean: expect.closeTo(edgeMean, 9),
    edgeMax: Math.sqrt(8),
  });
  expect(measureShape(square).volume).toBeNull();
});
