import { expect, test } from 'vitest';
import { built } from '../support/cli.js';
import { areaVectors, byCorner, expectClose, expectRefusal } from './support.js';

const { parseMesh } = await import(built('index.js'));

const SQUARE = Buffer.from(Float32Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0).buffer);
const accessor = (count) => ({ bufferView: 0, componentType: 5126, type: 'VEC3', count });

/** A file of one triangle, with `changes` made. */
const gltf = (changes) =>
  JSON.stringify({
    asset: { version: '2.0' },
    scenes: [{ nodes: [0] }],
    nodes: [{ mesh: 0 }],
    meshes: [{ primitives: [{ attributes: { POSITION: 0 } }] }],
    accessors: [accessor(3)],
    bufferViews: [{ buffer: 0, byteLength: 48 }],
    buffers: [{ byteLength: 48, uri: `data:application/octet-stream;base64,${SQUARE.toString('base64')}` }],
    ...changes,
  });

test('nested transforms apply, and nodes outside the scene do not count', async () => {
  const quarterTurn = [0, 0, Math.SQRT1_2, Math.SQRT1_2];
  const matrix = [2, 0, 0, 0, 0, 2, 0, 0, 0, 0, 2, 0, 0, 0, 5, 1];
  const nodes = [{ children: [1], translation: [10, 0, 0], rotation: quarterTurn }, { mesh: 0, matrix }, { mesh: 0 }];
  expectClose(byCorner(await parseMesh(gltf({ nodes }))), [10, 0, 5, 10, 2, 5, 8, 0, 5]);
});

test('a mirrored copy still faces the same way', async () => {
  const mesh = await parseMesh(
    gltf({
      nodes: [
        { mesh: 0, children: [1] },
        { mesh: 0, scale: [-1, 1, 1] },
      ],
    }),
  );
  expect(areaVectors(mesh).map(([, , z]) => z)).toEqual([0.5, 0.5]);
});

test('strips, and instances of EXT_mesh_gpu_instancing', async () => {
  const meshes = [{ primitives: [{ attributes: { POSITION: 0 }, mode: 5 }] }];
  const nodes = [{ mesh: 0, extensions: { EXT_mesh_gpu_instancing: { attributes: { TRANSLATION: 1 } } } }];
  const mesh = await parseMesh(gltf({ meshes, nodes, accessors: [accessor(4), accessor(2)] }));
  expect(areaVectors(mesh).map(([, , z]) => z)).toEqual([0.5, 0.5, 0.5, 0.5]);
  expect([...mesh.positions.subarray(-3)]).toEqual([2, 1, 0]);
});

test('an outside buffer comes through loadResource, and a missing texture is a warning', async () => {
  const file = gltf({
    buffers: [{ byteLength: 48, uri: 'my%20data.bin' }],
    meshes: [{ primitives: [{ attributes: { POSITION: 0 }, material: 0 }] }],
    materials: [{ pbrMetallicRoughness: { baseColorTexture: { index: 0 } } }],
    textures: [{ source: 0 }],
    images: [{ uri: 'gone.png' }],
  });
  const warnings = [];
  const loadResource = (name) => (name === 'my data.bin' ? SQUARE : undefined);
  const mesh = await parseMesh(file, { loadResource, onWarning: (text) => warnings.push(text) });
  expect(byCorner(mesh)).toEqual([0, 0, 0, 1, 0, 0, 0, 1, 0]);
  expect(warnings).toEqual(['the texture "gone.png" was not found']);
});

test.each([
  [{ extensionsRequired: ['ACME_voxels'] }, /^the required extension "ACME_voxels"/],
  [{ accessors: [accessor(1e9)] }, /^accessor 0 promises 1000000000/],
  [{ accessors: [{ ...accessor(1e9), bufferView: undefined }] }, /^accessor 0 promises/],
  [{ bufferViews: [{ buffer: 0, byteLength: 480 }] }, /^buffer view 0/],
  [{ nodes: [{ children: [1] }, { children: [0], mesh: 0 }] }, /own ancestor/],
  [{ buffers: [{ byteLength: 48, uri: 'gone.bin' }] }, /"gone.bin" was not found/],
  [{ asset: { version: '1.0' } }, /only version 2/],
])('refusal %#', (changes, message) => expectRefusal(parseMesh(gltf(changes)), message));
