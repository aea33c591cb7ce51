// Small files with materials and scenes, each of which once came out wrong.
import { cpSync, existsSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import sharp from 'sharp';
import { beforeAll, describe, expect, test } from 'vitest';
import { boundingBox, expectClose, expectRefusal } from '../io/support.js';
import { built, scratch } from '../support/cli.js';
import { errorsOf, jsonOf } from './support.js';

const { remesh, sample } = await import(built('index.js'));
const { readMesh, readPicture, writeMesh } = await import(built('node.js'));

const at = scratch();
beforeAll(() => cpSync('test/scenes/cases', at(), { recursive: true }));

/** Reads, remeshes if there is a count, and writes beside the input. */
async function convert(input, output, count) {
  const warnings = [];
  const onWarning = (text) => warnings.push(text);
  const source = await readMesh(at(input), { onWarning });
  const path = at(input, '..', output);
  await writeMesh(path, count ? remesh(source, { count }).mesh : source, { onWarning });
  return { bytes: readFileSync(path), warnings, path };
}

const text = (name) => readFileSync(at(name), 'utf8');
const [RED, BLUE] = [
  [1, 0, 0],
  [0, 0, 1],
];

test.each([
  ['webp-required/webp.gltf', RED],
  ['webp-required/specgloss.gltf', RED],
  ['base-color-factor/factor.gltf', RED],
  ['sampler-wrap/clamp.gltf', BLUE],
  ['icc/icc.gltf', [0.78, 0.24, 0.16]],
  ['mtl-dropped/offs.obj', BLUE],
  ['maya-black/maya.obj', RED],
  ['folder-case/case.obj', RED],
])('the samples of %s have the colour %j, also after a conversion', async (input, color) => {
  const outputs = input.endsWith('.obj') ? ['again.obj', 'again.glb', 'again.ply'] : ['again.glb'];
  const paths = [at(input)];
  for (const output of outputs) paths.push((await convert(input, output)).path);
  for (const path of paths) {
    const mesh = await readMesh(path, { textures: true, onWarning: expect.unreachable });
    const { attributes } = sample(mesh, { count: 4, method: 'white' });
    expectClose(attributes.color.data, [color, color, color, color].flat(), 0.01);
  }
});

test('a part without vertex colours keeps the colour of its material', async () => {
  const points = sample(await readMesh(at('base-color-factor/mixedcolor.gltf')), { count: 20, method: 'white' });
  const far = [...points.faces.keys()].filter((i) => points.positions[3 * i] > 2);
  expect(far.length).toBeGreaterThan(0);
  for (const i of far) expectClose(points.attributes.color.data.subarray(3 * i, 3 * i + 3), RED);
});

test('a 16-bit picture keeps its values if tagged sRGB, and is converted to sRGB if not', async () => {
  expect([...(await readPicture(at('icc/red16srgb.png'))).data.slice(0, 3)]).toEqual([65535, 0, 0]);
  const flat = sharp({ create: { width: 1, height: 1, channels: 3, background: { r: 200, g: 60, b: 40 } } });
  const wide = await flat.withIccProfile('p3').png().toBuffer();
  await sharp(wide).toColourspace('rgb16').keepIccProfile().toFile(at('p3.png'));
  expectClose((await readPicture(at('p3.png'))).data, [200 * 257, 60 * 257, 40 * 257], 2 * 257);
});

test.each([
  ['sparse-offset/sparseoffset.gltf', [3, 3, 0]],
  ['skin-morph/skin.gltf', [1, 1, 0]],
  ['skin-morph/morph.gltf', [5, 1, 0]],
])('%s reaches to %j, also when written again', async (input, corner) => {
  for (const path of [at(input), (await convert(input, 'again.glb')).path])
    expect(boundingBox((await readMesh(path, { onWarning: expect.unreachable })).positions)[1]).toEqual(corner);
});

test.each([
  'gltf-material-stripped/panel.gltf',
  'gltf-nodes-merged/two-nodes.gltf',
  'webp-required/webp.gltf',
  'webp-required/specgloss.gltf',
  'sampler-wrap/clamp.gltf',
  'alpha-mode/opaque.gltf',
])('a remesh of %s has its materials, textures and nodes', async (input) => {
  const { bytes, warnings } = await convert(input, 'out.glb', 60);
  const [before, after] = [JSON.parse(text(input)), jsonOf(bytes)];
  for (const key of ['materials', 'textures', 'samplers', 'nodes', 'extensionsRequired'])
    expect(after[key]).toEqual(before[key]);
  expect(after.images?.length).toBe(before.images?.length);
  const semantics = ({ meshes }) => meshes.map(({ primitives }) => Object.keys(primitives[0].attributes).toSorted());
  expect(semantics(after)).toEqual(semantics(before));
  expect([warnings, await errorsOf(bytes)]).toEqual([[], []]);
});

test.each([
  ['invalid-glb/over.obj', /values of a material from 0 to 1/],
  ['invalid-glb/nan.ply', /no NaN/],
  ['invalid-glb/hdr.ply', /colours from 0 to 1/],
  ['glb-attribute-precision/label.ply', /single precision, which changes gps_time/],
])('%s gives a valid GLB and a warning', async (input, warning) => {
  const { bytes, warnings } = await convert(input, 'out.glb', 40);
  expect([warnings, await errorsOf(bytes)]).toEqual([[expect.stringMatching(warning)], []]);
});

test.each(['mtl-texture-scale/tiled', 'mtl-dropped/rich', 'mtl-dropped/offs', 'maya-black/maya'])(
  'a remesh of %s.obj has every statement and picture of its MTL',
  async (stem) => {
    const { warnings } = await convert(`${stem}.obj`, 'out.obj', 40);
    const content = (name) =>
      text(name)
        .replace(/\S+\.png/g, (file) => readFileSync(at(name, '..', file), 'hex'))
        .split('\n')
        .filter((line) => /^\w/.test(line));
    expect([warnings, content(`${stem}/../out.mtl`)]).toEqual([[], content(`${stem}.mtl`)]);
  },
);

test('the groups of an OBJ survive a remesh, each as one stretch', async () => {
  const { bytes } = await convert('obj-groups/pipe.obj', 'out.obj', 300);
  expect(bytes.toString().match(/^g .*/gm).toSorted()).toEqual(['g inlet', 'g outlet', 'g wall']);
});

describe("a model cannot have a stranger's file copied", () => {
  const model = (name) => at('outside-file/dl/model', name);

  test.each(['out.obj', 'out.ply', 'out.glb'])('as a texture of %s', async (output) => {
    const { warnings } = await convert('outside-file/dl/model/rel.obj', output);
    expect(warnings[0]).toMatch(/outside its folder, which was not used: .*notes\.txt$/);
    for (const name of readdirSync(model('')))
      expect(readFileSync(model(name), 'utf8')).not.toContain(text('outside-file/private/notes.txt'));
  });

  test('as a buffer', async () => {
    const file = JSON.parse(text('alpha-mode/opaque.gltf'));
    writeFileSync(at('outside-file/private/key'), Buffer.from(file.buffers[0].uri.split(',')[1], 'base64'));
    file.buffers[0].uri = '../../private/key';
    writeFileSync(model('thief.gltf'), JSON.stringify(file));
    await expectRefusal(readMesh(model('thief.gltf')), /does not lie within its buffer/);
  });

  test('from its own folder, under the name of a picture', async () => {
    writeFileSync(model('diary.png'), 'BMW for sale, and other private notes');
    writeFileSync(model('rel.mtl'), text('outside-file/dl/model/rel.mtl').replace(/map_Kd .*/, 'map_Kd diary.png'));
    const { warnings } = await convert('outside-file/dl/model/rel.obj', 'diary.obj');
    expect(warnings).toEqual([expect.stringMatching(/"diary.png" is not a picture/)]);
    expect(readFileSync(model('diary.mtl'), 'utf8')).not.toContain('map_Kd');
    expect(readdirSync(model('')).filter((name) => name.includes('texture'))).toEqual([]);
  });

  test('and a picture from outside is named, also behind a link', async () => {
    symlinkSync(at('maya-black/red.png'), model('link.png'));
    writeFileSync(model('rel.mtl'), text('outside-file/dl/model/rel.mtl').replace(/map_Kd .*/, 'map_Kd link.png'));
    const { warnings } = await convert('outside-file/dl/model/rel.obj', 'link.obj');
    expect(warnings).toEqual([expect.stringMatching(/outside its folder, which was read: .*red\.png$/)]);
    expect(existsSync(model('link-texture1.png'))).toBe(true);
  });
});

test("an output replaces its own texture, and never another's", async () => {
  const written = new Map();
  const steps = 'red:a.obj blue:a.ply blue:a.obj.gz red:a.ply blue:a.obj red:a.obj.gz red:b_c.obj'.split(' ');
  for (const step of [...steps, 'blue:b c.obj']) {
    const [color, output] = step.split(':');
    written.set((await convert(`texture-clobber/${color}.obj`, output)).path, color);
    for (const [path, wanted] of written)
      expect(Buffer.from((await readMesh(path)).materials[0].texture.bytes)).toEqual(
        readFileSync(at(`texture-clobber/${wanted}.png`)),
      );
  }
  expect(readdirSync(at('texture-clobber')).filter((name) => name.includes('-texture')).length).toBe(written.size);
});

test('gzip within gzip is read, up to a limit', async () => {
  const twice = gzipSync(gzipSync(text('maya-black/maya.obj')));
  writeFileSync(at('twice.obj.gz'), twice);
  writeFileSync(at('thrice.obj.gz'), gzipSync(twice));
  expect((await readMesh(at('twice.obj.gz'))).indices.length).toBe(6);
  await expectRefusal(readMesh(at('thrice.obj.gz')), /thrice.obj.gz: .*more than 2 times/);
  await expectRefusal(readMesh(at('raw-stack-traces/nest.obj.gz')), /nest.obj.gz: .*1032 times the file's size/);
});
