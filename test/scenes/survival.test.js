// Holds the code to the table in docs/reference/formats.md of what survives between any two formats.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { MESH_FORMATS } from '../../src/io/formats.js';
import { byCorner, DRESSED, TETRAHEDRON, TEXTURE } from '../io/support.js';
import { built } from '../support/cli.js';
import { gltfFile, square } from './support.js';

const { parseMesh, serializeMesh } = await import(built('index.js'));

const [header, , ...rows] = /^\| what +\| OBJ.*\n(\|.*\n)+/m
  .exec(readFileSync('docs/reference/formats.md', 'utf8'))[0]
  .trim()
  .split('\n')
  .map((line) =>
    line
      .split('|')
      .slice(1, -1)
      .map((cell) => cell.trim()),
  );
/** Each format with its column. A heading may name several. */
const columns = header.slice(1).flatMap((names, i) => names.split(', ').map((name) => [name.toLowerCase(), i + 1]));

const values = (on, size, numbers, more) => ({ on, size, data: Float64Array.from(numbers), ...more });
const close = (a, b) => a?.length === b.length && b.every((value, i) => Math.abs(value - a[i]) < 1e-6);

/** A tetrahedron with one attribute, which must come back with the same values at every corner. */
function withAttribute(name, attribute) {
  const mesh = { ...TETRAHEDRON, attributes: { [name]: attribute } };
  return [mesh, (got) => !!got.attributes?.[name] && close(byCorner(got, name), byCorner(mesh, name))];
}

/** A tetrahedron of one material, for which `holds` must be true. */
function withMaterial(fields, holds) {
  const attributes = { uv: DRESSED.attributes.uv, material: values('face', 1, [0, 0, 0, 0]) };
  return [
    { ...TETRAHEDRON, attributes, materials: [{ name: 'oak', ...fields }] },
    (got) => !!got.materials?.some(holds),
  ];
}

const texture = { name: 'oak.png', bytes: TEXTURE };
const library = { loadResource: () => Buffer.from('newmtl oak\nsharpness 60') };
const gltf = (primitive, rest) =>
  parseMesh(
    gltfFile((accessor) => ({
      nodes: [{ mesh: 0 }],
      meshes: [{ primitives: [square(accessor, {}, primitive)] }],
      ...rest,
    })),
  );

/** For each row, a mesh that has the thing, and a test of whether another has it too. */
const THINGS = {
  'coordinates, exactly': [
    { ...TETRAHEDRON, positions: TETRAHEDRON.positions.map((value) => value / 3) },
    (got) => got.positions.includes(1 / 3),
  ],
  normals: withAttribute('normal', DRESSED.attributes.normal),
  'vertex colours': withAttribute('color', DRESSED.attributes.color),
  'face colours': withAttribute('color', values('face', 3, [1, 0, 0, 0, 1, 0, 0, 0, 1, 1, 1, 0])),
  'UVs without seams': withAttribute('uv', values('vertex', 2, [0, 0, 1, 0, 0, 1, 1, 1])),
  'UVs with seams': withAttribute('uv', DRESSED.attributes.uv),
  'further UV sets': withAttribute('uv1', values('vertex', 2, [0, 0, 1, 0, 0, 1, 1, 1])),
  'other vertex properties': withAttribute('heat', DRESSED.attributes.heat),
  'other face properties': withAttribute('heat', values('face', 1, [0.5, 1.5, 2.5, 3.5])),
  'names of regions': [
    {
      ...TETRAHEDRON,
      attributes: { region: values('face', 1, [0, 0, 1, 1], { type: 'int32' }) },
      regions: [{ name: 'inlet' }, { name: 'wall' }],
    },
    (got) =>
      [...(got.attributes?.region?.data ?? [])].map((i) => got.regions?.[i]?.name).join() === 'inlet,inlet,wall,wall',
  ],
  'marked edges': [
    { ...TETRAHEDRON, creases: { edges: Uint32Array.of(0, 1) } },
    (got) => got.creases?.edges.join() === '0,1',
  ],
  'base colour texture': withMaterial({ texture }, (got) => got.texture?.bytes?.length === TEXTURE.length),
  'colour and opacity of a material': withMaterial({ color: [1, 0, 0.5, 0.5] }, (got) =>
    close(got.color, [1, 0, 0.5, 0.5]),
  ),
  'roughness, metalness, emission, specular colour, refraction': withMaterial(
    { roughness: 0.5, metallic: 0.25, emissive: [1, 0, 0], specular: [0, 1, 0], ior: 1.25 },
    (got) =>
      close(
        [got.roughness, got.metallic, got.emissive, got.specular, got.ior].flat(),
        [0.5, 0.25, 1, 0, 0, 0, 1, 0, 1.25],
      ),
  ),
  'normal, emission and metal-roughness maps': withMaterial(
    { maps: { normal: texture, emissive: texture, metallicRoughness: texture } },
    (got) => Object.values(got.maps ?? {}).filter(({ bytes }) => bytes).length === 3,
  ),
  'all else in an MTL': [
    await parseMesh('mtllib m.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nusemtl oak\nf 1 2 3', library),
    (got) => JSON.stringify(got.materials ?? []).includes('sharpness 60'),
  ],
  'all else in a glTF material': [
    await gltf({ material: 0 }, { materials: [{ doubleSided: true }] }),
    (got) => got.materials?.[0].definition?.json?.doubleSided === true,
  ],
  'hierarchy, skins, morph targets, animations': [
    await gltf({ targets: [(x) => [0, 0, x]] }, { nodes: [{ children: [1] }, { mesh: 0 }] }),
    (got) => !!got.attributes?.morphs && got.document.json.nodes[0].children[0] === 1,
  ],
};

async function through(mesh, heading) {
  const [format, ascii] = [heading.replace('text ', ''), heading.startsWith('text ')];
  const warnings = [];
  const { bytes, companions } = await serializeMesh(mesh, format, { ascii, onWarning: (text) => warnings.push(text) });
  return { mesh: await parseMesh(bytes, { format, loadResource: (name) => companions[name] }), warnings };
}

test('the table has every format, and every row is tested', () => {
  expect(new Set(columns.map(([format]) => format))).toEqual(new Set([...MESH_FORMATS, 'text stl']));
  expect(rows.map(([thing]) => thing)).toEqual(Object.keys(THINGS));
});

test.each(rows)('%s survives where the table says, and is lost with a warning elsewhere', async (...row) => {
  const [source, has] = THINGS[row[0]];
  const faults = [];
  /** Writes `mesh` in every format, and returns the results that must have the thing. */
  async function convert(mesh, from) {
    const kept = [];
    for (const [format, column] of columns) {
      const { mesh: got, warnings } = await through(mesh, format);
      const promised = /^(yes|as)\b/.test(row[column]);
      if (has(got) !== promised) faults.push(`${from} to ${format}: ${promised ? 'lost' : 'kept'}`);
      // Single precision is warned of only where it shows.
      else if (!promised && warnings.length === 0 && !row[column].includes('single'))
        faults.push(`${from} to ${format}: no warning`);
      if (row[column].startsWith('yes')) kept.push([got, format]);
    }
    return kept;
  }
  for (const [mesh, format] of await convert(source, 'memory')) await convert(mesh, format);
  expect(faults).toEqual([]);
});
