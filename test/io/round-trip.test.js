import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { roundAsWritten } from '../../src/io/rounding.js';
import { built } from '../support/cli.js';
import { byCorner, DRESSED, expectClose, SOLVER_FORMATS, TETRAHEDRON, TEXTURE } from './support.js';

const { parseMesh, parsePoints, serializeMesh, serializePoints } = await import(built('index.js'));

async function through(mesh, format, options = false) {
  const warnings = [];
  const { bytes, companions } = await serializeMesh(mesh, format, {
    ...(options === true ? { ascii: true } : options),
    onWarning: (text) => warnings.push(text),
  });
  const onWarning = (text) => expect.unreachable(text);
  return { warnings, ...(await parseMesh(bytes, { loadResource: (name) => companions[name], onWarning })) };
}

const numbers = (length) =>
  fc.array(
    fc.integer().map((value) => value / 2147483647),
    { minLength: length, maxLength: length },
  );

const meshes = fc
  .integer({ min: 3, max: 20 })
  .chain((count) =>
    fc
      .tuple(
        numbers(3 * count),
        fc.array(fc.tuple(...Array(3).fill(fc.nat(count - 1))), { minLength: 1 }),
        fc.constantFrom(1e-9, 1, 1e9),
        fc.constantFrom(0, 1e-5, 4.1e6),
      )
      .map(([values, faces, scale, offset]) => ({
        positions: Float64Array.from(values, (value) => offset + scale * value),
        indices: Uint32Array.from(faces.flat()),
      })),
  );

describe('meshes', () => {
  const formats = [
    ['obj'],
    ['off'],
    ['ply'],
    ['ply', true],
    ['stl'],
    ['stl', true],
    ['gltf'],
    ['glb'],
    ...SOLVER_FORMATS,
  ];
  test.each(formats)('%s gives back the corners that roundAsWritten foretells (seed 3)', (format, options = false) => {
    const property = fc.asyncProperty(meshes, async (mesh) => {
      const positions = roundAsWritten(mesh.positions, format, { ascii: options === true });
      expect(byCorner(await through(mesh, format, options))).toEqual(byCorner({ ...mesh, positions }));
    });
    return fc.assert(property, { seed: 3, numRuns: 40 });
  });

  test('survey coordinates keep their millimetres in GLB, and binary STL warns that they do not', async () => {
    const far = { ...TETRAHEDRON, positions: TETRAHEDRON.positions.map((value) => 4100000.456 + value) };
    const rounded = (await through(far, 'glb')).positions;
    expectClose(rounded, far.positions);
    expect(roundAsWritten(rounded, 'glb')).toEqual(rounded);
    expect((await through(far, 'stl')).warnings).toEqual([expect.stringContaining('single precision')]);
  });

  test.each([
    ['obj', false, 'normal color uv material', /heat$/],
    ['ply', false, 'normal color uv heat', /the colours of the materials/],
    ['ply', true, 'normal color uv heat', /the colours of the materials/],
    ['off', false, 'normal color', /uv, heat, material$/],
    ['glb', false, 'normal color uv heat material', /^$/],
    ['gltf', false, 'normal color uv heat material', /^$/],
  ])('%s (text: %s) keeps %s and warns of the rest', async (format, ascii, kept, warning) => {
    const mesh = await through(DRESSED, format, ascii);
    for (const name of kept.split(' ')) expectClose(byCorner(mesh, name), byCorner(DRESSED, name));
    expect(mesh.warnings.join('\n')).toMatch(warning);
    if (kept.includes('uv')) expect([...mesh.materials.at(-1).texture.bytes]).toEqual([...TEXTURE]);
    if (!kept.includes('material')) return;
    expect(mesh.materials.map(({ name }) => name)).toEqual(['red paint', 'wood']);
    expectClose(mesh.materials[1].color, [1, 1, 1, 0.5]);
  });

  test('PLY keeps wide attributes on vertices, corners and faces', async () => {
    const data = (length) => Float64Array.from({ length }, (_, i) => i / 7);
    const attributes = {
      stress: { on: 'vertex', size: 6, data: data(24) },
      normal: { on: 'corner', size: 3, data: data(36) },
      label: { on: 'face', size: 1, data: data(4) },
    };
    expect((await through({ ...TETRAHEDRON, attributes }, 'ply')).attributes).toEqual(attributes);
  });
});

describe('points', () => {
  const sets = fc
    .tuple(fc.integer({ min: 1, max: 10 }), fc.integer({ min: 1, max: 12 }))
    .chain(([dim, count]) => numbers(dim * count).map((values) => ({ dim, positions: Float64Array.from(values) })));
  const formats = [['csv'], ['json'], ['ply'], ['ply', true]];

  test.each([...formats, ['xyz']])('%s gives back points of any dimension (seed 4)', (format, ascii = false) => {
    const property = fc.asyncProperty(sets, async (points) => {
      expect(await parsePoints(serializePoints(points, format, { ascii }), { format })).toEqual(points);
    });
    return fc.assert(property, { seed: 4, numRuns: 60 });
  });

  const { normal, color, heat } = DRESSED.attributes;
  const uv = { on: 'vertex', size: 2, data: TETRAHEDRON.positions.slice(0, 8) };
  const samples = {
    dim: 3,
    positions: TETRAHEDRON.positions,
    faces: Uint32Array.of(7, 0, 3, 100000),
    barycentrics: color.data,
    attributes: { normal, color, uv, size: heat },
  };

  test.each(formats)('%s keeps faces, barycentric coordinates and attributes', async (format, ascii = false) => {
    expect(await parsePoints(serializePoints(samples, format, { ascii }))).toEqual(samples);
  });

  test('XYZ keeps normals and warns of the rest', async () => {
    const warnings = [];
    const bytes = serializePoints(samples, 'xyz', { onWarning: (text) => warnings.push(text) });
    expect(await parsePoints(bytes)).toEqual({ dim: 3, positions: samples.positions, attributes: { normal } });
    expect(warnings).toEqual([expect.stringContaining('face, barycentrics, color, uv, size')]);
  });

  test('rows beyond the first chunk are all there', async () => {
    const positions = Float64Array.from({ length: 150_000 }, (_, i) => Math.sin(i));
    const again = await parsePoints(serializePoints({ dim: 3, positions }, 'csv'));
    expect(Buffer.from(again.positions.buffer).equals(Buffer.from(positions.buffer))).toBe(true);
  });
});
