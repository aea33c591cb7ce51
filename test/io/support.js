import { expect } from 'vitest';

export const TETRAHEDRON = {
  positions: Float64Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1),
  indices: Uint32Array.of(0, 2, 1, 0, 1, 3, 0, 3, 2, 1, 2, 3),
};

/** Bytes that start as a PNG does: enough for code that only carries textures along. */
export const TEXTURE = Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 13, 10, 26, 10, 1, 2, 3);

const attribute = (on, size, count, value) => ({
  on,
  size,
  data: Float64Array.from({ length: size * count }, (_, i) => value(i)),
});

/** The tetrahedron with every kind of attribute. Colours are whole 255ths, and all else is exact in single precision. */
export const DRESSED = {
  ...TETRAHEDRON,
  attributes: {
    normal: attribute('vertex', 3, 4, (i) => Number(i % 4 === 0 || i === 9)),
    color: attribute('vertex', 3, 4, (i) => (20 * i) / 255),
    uv: attribute('corner', 2, 12, (i) => i / 32),
    heat: attribute('vertex', 1, 4, (i) => i - 1.5),
    material: attribute('face', 1, 4, (i) => i >> 1),
  },
  materials: [
    { name: 'red paint', color: [1, 0, 0, 1] },
    { name: 'wood', color: [1, 1, 1, 0.5], texture: { name: 'wood.png', bytes: TEXTURE } },
  ],
};

/** The tetrahedron with regions, a face in none, labels, other properties and marked edges. */
export const LABELLED = {
  ...TETRAHEDRON,
  attributes: {
    region: { ...attribute('face', 1, 4, (i) => [-1, 0, 1, 1][i]), type: 'int32' },
    patch: { ...attribute('face', 1, 4, (i) => i - 2), type: 'int16' },
    label: { ...attribute('vertex', 1, 4, (i) => 60 * i), type: 'uint8' },
    stress: attribute('vertex', 6, 4, (i) => i / 7),
    flux: attribute('face', 3, 4, (i) => 1 - i / 3),
    uv: DRESSED.attributes.uv,
    color: DRESSED.attributes.color,
  },
  regions: [
    { name: 'entrée #1 <&%>', tag: 7 },
    { name: 'wall', tag: 20 },
  ],
  creases: {
    edges: Uint32Array.of(2, 3, 0, 1, 1, 2),
    curves: [{ name: 'rim', tag: 4 }],
    curveOf: Int32Array.of(-1, 0, 0),
  },
};

/** Each solver's format with the options of each of its forms. */
export const SOLVER_FORMATS = [
  ...['msh', 'vtk', 'vtp', 'vtu'].flatMap((format) => [
    [format, {}],
    [format, { binary: true }],
  ]),
  ['msh', { mshVersion: '2.2' }],
  ['msh', { mshVersion: '2.2', binary: true }],
  ['mesh', {}],
  ['meshb', {}],
];

/** The numbers of each corner, whether they lie on vertices, corners or faces. Positions by default. */
export function byCorner(mesh, name) {
  const { on, size, data } = name ? mesh.attributes[name] : { on: 'vertex', size: 3, data: mesh.positions };
  return [...mesh.indices].flatMap((vertex, corner) => {
    const item = { vertex, corner, face: Math.floor(corner / 3) }[on];
    return Array.from(data.subarray(size * item, size * (item + 1)), (value) => value + 0);
  });
}

/** Each face's area, as a vector along its normal. */
export function areaVectors(mesh) {
  const p = byCorner(mesh);
  return Array.from({ length: p.length / 9 }, (_, face) => {
    const edge = (corner, k) => p[9 * face + 3 * corner + (k % 3)] - p[9 * face + (k % 3)];
    return [0, 1, 2].map((k) => (edge(1, k + 1) * edge(2, k + 2) - edge(1, k + 2) * edge(2, k + 1)) / 2);
  });
}

export const area = (mesh) => areaVectors(mesh).reduce((sum, vector) => sum + Math.hypot(...vector), 0);

export const boundingBox = (positions) =>
  [Math.min, Math.max].map((pick) => [0, 1, 2].map((k) => pick(...positions.filter((_, i) => i % 3 === k))));

export function expectClose(actual, expected, tolerance = 1e-6) {
  expect(actual.length).toBe(expected.length);
  for (const [i, value] of [...actual].entries())
    expect(Math.abs(value - expected[i]), `item ${i}`).toBeLessThanOrEqual(tolerance);
}

/** Expects a `DataError` whose message matches. */
export async function expectRefusal(promise, message) {
  const error = await promise.then(
    () => new Error('accepted'),
    (reason) => reason,
  );
  expect(error.message).toMatch(message);
  expect(error.name).toBe('DataError');
}
