import { expect, test } from 'vitest';
import { meshScene, MOST_SHOWN_FACES } from '../../src/report/scenes/mesh-scenes.js';
import { pack, unpack } from '../../src/report/scenes/packing.js';
import { pointsScene } from '../../src/report/scenes/point-scenes.js';
import { OBTUSE, THIN } from '../../src/report/scenes/scene.js';
import { inputSide, paint, resultSide, viewsOf } from '../../src/report/viewer/paint.js';
import { cellAreas, dualCells } from '../../src/report/viewer/polygons.js';
import { sample } from '../../src/sample/sample.js';
import { box } from '../support/shapes.js';

const meshOf = (positions, indices) => ({
  positions: Float64Array.from(positions),
  indices: Uint32Array.from(indices),
});
const sum = (values) => values.reduce((a, b) => a + b);
const octahedron = meshOf(
  [1, 0, 0, 0, 1, 0, -1, 0, 0, 0, -1, 0, 0, 0, 1, 0, 0, -1],
  [0, 1, 2, 3].flatMap((i) => [i, (i + 1) % 4, 4, (i + 1) % 4, i, 5]),
);

test('packing keeps typed arrays, even views into larger buffers', () => {
  const value = { a: Int16Array.of(1, -2, 3).subarray(1), b: [Float64Array.of(NaN, 0.1), null, 'é'] };
  expect(unpack(pack(value))).toEqual(value);
});

test('faces are marked by their true angles, also in survey coordinates', () => {
  const corners = [[0, 0], [1, 0], [0.5, 0.8], [0.5, -0.45], [1, 9], [-5, 1]]; // prettier-ignore
  const positions = corners.flatMap(([x, y]) => [4.1e6 + x, 6e5 + y, 0]);
  const { result, flat } = meshScene('a', meshOf(positions, [0, 1, 2, 1, 0, 3, 0, 1, 4, 0, 1, 5]));
  expect([...result.mesh.marks]).toEqual([0, OBTUSE, THIN, OBTUSE | THIN]);
  expect([flat, result.caption]).toEqual([true, '6 vertices · 50% obtuse · 50% thin']);
});

test('distances are in thousandths of the diagonal', () => {
  const square = (z) => meshOf([0, 0, z, 3, 0, z, 3, 4, z, 0, 4, z], [0, 1, 2, 0, 2, 3]);
  expect(meshScene('a', square(0.05), square(0)).distances.flatMap((side) => [...side])).toEqual([10, 10, 10, 10]);
});

test('the cells of vertices share out the area', () => {
  const { result, unit } = meshScene('a', octahedron);
  const cells = dualCells(result.mesh);
  expect([...cells.valences]).toEqual([4, 4, 4, 4, 4, 4]);
  for (const area of cellAreas(cells)) expect(area * unit ** 2).toBeCloseTo((4 * Math.sqrt(3)) / 6, 3);
});

test('cells in a periodic square tile it, with six neighbours on average', () => {
  const square = { periodic: true };
  const { result, unit } = pointsScene('a', square, sample(square, { method: 'white', count: 200 }));
  expect(sum([...result.cells.valences])).toBe(6 * 200);
  expect(sum(cellAreas(result.cells)) * unit ** 2).toBeCloseTo(1, 3);
});

test('cells on a surface tile it', () => {
  const { result, unit } = pointsScene('a', box(), sample(box(), { method: 'mps', count: 200 }));
  expect(sum(cellAreas(result.cells)) * unit ** 2).toBeCloseTo(6, 1);
});

test('every view that is offered paints something on each side', () => {
  const scenes = [
    meshScene('a', octahedron, box()),
    pointsScene('b', box(), sample(box(), { method: 'white', count: 50 })),
    pointsScene('c', { dim: 5 }, sample({ dim: 5 }, { method: 'white', count: 50 })),
  ];
  expect(scenes.map((scene) => viewsOf(scene).length)).toEqual([7, 3, 1]);
  for (const scene of scenes) {
    for (const view of viewsOf(scene)) {
      for (const { polygons, dots, colorOf } of paint([inputSide(scene), resultSide(scene)].filter(Boolean), view)
        .paintings) {
        expect((polygons?.corners ?? dots).length).toBeGreaterThan(0);
        expect(colorOf(0)[2]).toBeGreaterThan(0);
      }
    }
  }
});

test('a very large mesh is shown coarsened, and says so', () => {
  const side = 460;
  const positions = new Float64Array(3 * side * side).map(
    (_, i) => [Math.floor(i / 3) % side, Math.floor(i / 3 / side), 0][i % 3],
  );
  const offsets = [0, 1, side, 1, side + 1, side];
  const indices = new Uint32Array(6 * (side - 1) ** 2).map(
    (_, h) => Math.floor(h / 6) + Math.floor(h / 6 / (side - 1)) + offsets[h % 6],
  );
  const scene = meshScene('a', { positions, indices });
  expect(scene.result.caption).toBe('211,600 vertices · 0 obtuse · 0 thin · shown coarsened');
  expect(scene.result.mesh.indices.length / 3).toSatisfy(
    (faces) => faces > MOST_SHOWN_FACES / 4 && faces <= MOST_SHOWN_FACES,
  );
  expect(viewsOf(scene)).toEqual(['surface']);
});
