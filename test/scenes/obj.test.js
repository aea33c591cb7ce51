// The groups, lines and materials of OBJ, and what they become in glTF.
import { expect, test } from 'vitest';
import { shadePoints } from '../../src/mesh/attributes/colors.js';
import { blendJoints } from '../../src/mesh/attributes/joints.js';
import { byCorner, expectClose } from '../io/support.js';
import { built } from '../support/cli.js';
import { errorsOf, jsonOf, RED_PNG } from './support.js';

const { parseMesh, serializeMesh } = await import(built('index.js'));

const VERTICES = 'v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nvt 0 0\nvn 1 0 0\n';
const png = () => Buffer.from(RED_PNG, 'base64');
const withLibrary = (library) =>
  parseMesh(`mtllib m.mtl\n${VERTICES}usemtl m\nf 1/1/1 2/1/1 3/1/1\n`, {
    loadResource: (name) => (name === 'm.mtl' ? Buffer.from(library) : png()),
  });

async function write(mesh, format) {
  const warnings = [];
  const { bytes, companions } = await serializeMesh(mesh, format, { onWarning: (text) => warnings.push(text) });
  const again = await parseMesh(bytes, { loadResource: (name) => companions[name] });
  return { bytes, again, warnings, library: Buffer.from(companions['mesh.mtl'] ?? '').toString() };
}

test('objects and groups are regions, and lines are creases, in and out', async () => {
  const body = 'f 1 2 3\no left arm\nf 1 2 4\ng skin hot\nf 1 3 4\no leg\ng skin\nf 2 3 4\nl 1 2\ng rim\nl 2/1 -2 4\n';
  const mesh = await parseMesh(VERTICES + body);
  expect(mesh.regions).toEqual([
    { name: 'left arm', object: 'left arm' },
    { name: 'skin hot', object: 'left arm', groups: [{ name: 'skin' }, { name: 'hot' }] },
    { name: 'skin', object: 'leg' },
  ]);
  expect([...mesh.attributes.region.data]).toEqual([-1, 0, 1, 2]);
  expect(mesh.creases).toEqual({
    edges: Uint32Array.of(0, 1, 1, 2, 2, 3),
    curveOf: Int32Array.of(-1, 0, 0),
    curves: [{ name: 'rim' }],
  });
  expect((await write(mesh, 'obj')).again).toEqual(mesh);
  const { nodes } = jsonOf((await write(mesh, 'glb')).bytes);
  expect(nodes.map(({ name }) => name)).toEqual([undefined, 'left arm', 'skin hot', 'skin']);
});

test('a line through a vertex that is not there is skipped with a warning', async () => {
  const warnings = [];
  const { creases } = await parseMesh(`${VERTICES}f 1 2 3\nl 1 2 9`, { onWarning: (text) => warnings.push(text) });
  expect([[...creases.edges], warnings]).toEqual([[0, 1], [expect.stringMatching(/skipped: 1$/)]]);
});

test('faces without normals get their own, beside faces that have some', async () => {
  const mesh = await parseMesh(`${VERTICES}f 1//1 3//1 4//1\nf 1 2 3`);
  expect(byCorner(mesh, 'normal').slice(6, 12)).toEqual([1, 0, 0, 0, 0, 1]);
});

test('an MTL keeps unknown statements and unused materials, and takes a changed colour', async () => {
  const mesh = await withLibrary(
    'newmtl spare\nKd 0 1 0\nnewmtl m\nKd 1 1 1\nsharpness 60\nbump -bm 0.2 -o 1e-2 my bump.png',
  );
  mesh.materials[0].color = [1, 0, 0, 1];
  expect((await write(mesh, 'obj')).library.split('\n').slice(2).join('|')).toBe(
    'newmtl m|sharpness 60|bump -bm 0.2 -o 1e-2 mesh-texture1.png|Kd 1 0 0||newmtl spare|Kd 0 1 0|',
  );
});

test('what has a counterpart goes from MTL to glTF and back, and the rest is named in one warning', async () => {
  const library =
    'newmtl m\nKd 1 0.5 0\nTr 0.25\nKs 0 1 0\nKe 0 0 1\nNs 30\nPm 0.5\nNi 1.4\nillum 2\nmap_Kd -s 2 4 1 -clamp on a.png\n' +
    'map_Ke -s 2 4 1 b.png\nnorm -o 0.5 0.25 0 c.png\nmap_Bump d.png';
  const mesh = await withLibrary(library);
  const glb = await write(mesh, 'glb');
  expect([await errorsOf(glb.bytes), glb.warnings]).toEqual([
    [],
    ['left out, since glTF cannot hold them: illum, map_Bump'],
  ]);
  expect(jsonOf(glb.bytes).materials[0]).toMatchObject({
    alphaMode: 'BLEND',
    pbrMetallicRoughness: { roughnessFactor: 0.5 },
  });
  const obj = await write(glb.again, 'obj');
  const numbers = ({ color, specular, emissive, roughness, metallic, ior }) =>
    [color, specular, emissive, roughness, metallic, ior].flat();
  expectClose(numbers(obj.again.materials[0]), numbers(mesh.materials[0]));
  // Each map is read at the same place as before, though the base texture's scale is now part of the coordinates.
  const places = ({ attributes, materials: [{ texture, maps }] }) =>
    [texture, maps.emissive, maps.normal].flatMap(
      ({ transform: { offset, scale } = { offset: [0, 0], scale: [1, 1] } }) =>
        [0, 1].map((k) => offset[k] + scale[k] * attributes.uv.data[k]),
    );
  expectClose(places(obj.again), places(mesh));
  expect([obj.again.materials[0].texture.wrap, obj.warnings]).toEqual([['clamp', 'clamp'], []]);
});

test.each([
  [{}, [0, 1, 0, 1]],
  [{ wrap: ['clamp', 'repeat'] }, [0, 0, 1, 1]],
  [{ wrap: ['mirror', 'repeat'] }, [1, 0, 1, 0]],
  [{ nearest: true, transform: { offset: [0.3, 0], scale: [1, 1] } }, [1, 0, 1, 0]],
])('a texture with %j is read beyond its edges as %j', (settings, reds) => {
  const picture = { width: 2, height: 1, channels: 1, data: Uint8Array.of(0, 255) };
  const uvs = Float64Array.from([-0.75, -0.25, 1.25, 1.75].flatMap((u) => [u, 0.5]));
  const colors = shadePoints(Array(4).fill({ texture: { picture, ...settings } }), uvs, undefined);
  expect([...colors.filter((_, i) => i % 3 === 0)]).toEqual(reds);
});

test('colours multiply as amounts of light', () => {
  // sRGB 0.735357 is half the light of white, and 0.537099 a quarter.
  const half = Array(3).fill(0.735357);
  expectClose(shadePoints([{ color: half }], undefined, Float64Array.from(half)), Array(3).fill(0.537099));
});

test('a blend of joints keeps the heaviest that fit', () => {
  const rows = Float64Array.of(7, 0.6, 2, 0.4, 2, 1, 0, 0, 5, 1, 0, 0);
  const out = new Float64Array(4);
  blendJoints(rows, 4, 0, 4, 8, 0.5, 0.3, 0.2, out, 0);
  expectClose(out, [2, 0.5 / 0.8, 7, 0.3 / 0.8]);
});
