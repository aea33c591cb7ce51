// glTF to glTF: new triangles in the old file.
import { Logger, NodeIO } from '@gltf-transform/core';
import { EXTMeshoptCompression, KHRDracoMeshCompression } from '@gltf-transform/extensions';
import draco from 'draco3d';
import { MeshoptEncoder } from 'meshoptimizer/encoder';
import { describe, expect, test } from 'vitest';
import { area, byCorner, expectClose, expectRefusal } from '../io/support.js';
import { built } from '../support/cli.js';
import { errorsOf, gltfFile, jsonOf, RED_PNG, square, verticesOf } from './support.js';

const { parseMesh, remesh, serializeMesh } = await import(built('index.js'));

const remeshed = (count) => (mesh) => remesh(mesh, { count }).mesh;

/** Reads, changes and writes a file. The result must be valid. */
async function through(file, change = remeshed(40)) {
  const warnings = [];
  const onWarning = (text) => warnings.push(text);
  // As on the way to a worker and back.
  const mesh = structuredClone(change(await parseMesh(file, { onWarning })));
  const { bytes } = await serializeMesh(mesh, 'glb', { onWarning });
  expect(await errorsOf(bytes)).toEqual([]);
  return { bytes, json: jsonOf(bytes), mesh, warnings };
}

const sortedCorners = (mesh) =>
  [0, 1, 2].flatMap((k) =>
    byCorner(mesh)
      .filter((_, i) => i % 3 === k)
      .toSorted((a, b) => a - b),
  );
const TEXTURED = { images: [{ uri: `data:image/png;base64,${RED_PNG}` }], textures: [{ source: 0, name: 'paint' }] };
const QUARTER_TURN = [0, 0, Math.SQRT1_2, Math.SQRT1_2];

describe('deformation', () => {
  const file = gltfFile((accessor) => ({
    scenes: [{ nodes: [0, 1] }],
    nodes: [
      { mesh: 0, skin: 0, weights: [0.5, 0] },
      { name: 'hip', children: [2], scale: [2, 2, 2] },
      { name: 'knee', translation: [1, 0, 0] },
    ],
    skins: [{ joints: [1, 2] }],
    meshes: [
      {
        extras: { targetNames: ['lift', 'lean'] },
        primitives: [
          square(
            accessor,
            // The joints stand in another order at each end.
            { NORMAL: () => [0, 0, 1], JOINTS_0: (x) => [x, 0, 0, 0], WEIGHTS_0: () => [1, 0, 0, 0] },
            { targets: [(x) => [0, 0, x], (_, y) => [y, 0, 0]] },
          ),
        ],
      },
    ],
    animations: [
      {
        name: 'kick',
        samplers: [{ input: accessor([0, 1]), output: accessor([[0, 0, 0, 1], QUARTER_TURN]) }],
        channels: [{ sampler: 0, target: { node: 2, path: 'rotation' } }],
      },
    ],
  }));

  test('a mesh is read in the pose of its joints and morph weights', async () => {
    expectClose((await parseMesh(file)).positions, [0, 0, 0, 4, 0, 1, 4, 2, 1, 0, 2, 0]);
  });

  test('new vertices get the weights and shifts of their place, and the animation stays', async () => {
    const { bytes, json, mesh, warnings } = await through(file);
    const vertices = verticesOf(bytes);
    expect(vertices.length).toBe(40);
    for (const { POSITION, JOINTS_0, WEIGHTS_0, targets } of vertices) {
      const [x, y, z] = POSITION;
      const knee = WEIGHTS_0.reduce((sum, weight, i) => sum + weight * JOINTS_0[i], 0);
      expectClose([z, knee, ...targets.flat()], [0, x, 0, 0, x, y, 0, 0]);
    }
    expectClose(byCorner(await parseMesh(bytes)), byCorner(mesh));
    const before = JSON.parse(file);
    expect([json.nodes, json.meshes[0].extras, warnings]).toEqual([before.nodes, before.meshes[0].extras, []]);
    expect(json.animations).toMatchObject([{ name: 'kick', channels: before.animations[0].channels }]);
  });

  test('a mesh that has lost its attributes is written rigid, in its place', async () => {
    const { bytes, mesh } = await through(file, (read) => ({ ...read, attributes: {}, regions: undefined }));
    expectClose(byCorner(await parseMesh(bytes)), byCorner(mesh));
  });
});

test('every set of texture coordinates comes back as stored, with tangents along the normal map', async () => {
  const extensions = { KHR_texture_transform: { offset: [0.1, 0.2], scale: [2, 3], rotation: 0.5, texCoord: 1 } };
  const file = gltfFile((accessor) => ({
    ...TEXTURED,
    extensionsUsed: ['KHR_texture_transform'],
    materials: [
      {
        pbrMetallicRoughness: { baseColorTexture: { index: 0, extensions } },
        normalTexture: { index: 0, texCoord: 2 },
      },
    ],
    nodes: [{ mesh: 0, scale: [-1, 2, 1], rotation: QUARTER_TURN }],
    meshes: [
      {
        primitives: [
          square(
            accessor,
            {
              NORMAL: () => [0, 0, 1],
              TANGENT: () => [1, 0, 0, -1],
              TEXCOORD_0: (x, y) => [x, y],
              TEXCOORD_1: (x, y) => [x / 2, y / 4],
              // u grows with y, and up in the picture is towards -x: the bitangent is normal x tangent.
              TEXCOORD_2: (x, y) => [y, x],
              COLOR_0: (x, y) => [x, y, 0],
              _Heat: (x) => [x],
            },
            { material: 0 },
          ),
        ],
      },
    ],
  }));
  for (const { POSITION, targets: _, ...rest } of verticesOf((await through(file)).bytes)) {
    const [x, y] = POSITION;
    const { NORMAL, TANGENT, TEXCOORD_0, TEXCOORD_1, TEXCOORD_2, COLOR_0, _Heat } = rest;
    expectClose([NORMAL, TANGENT].flat(), [0, 0, 1, 0, 1, 0, 1], 1e-5);
    expectClose([TEXCOORD_0, TEXCOORD_1, TEXCOORD_2, COLOR_0, _Heat].flat(), [x, y, x / 2, y / 4, y, x, x, y, 0, x]);
  }
});

describe('scenes', () => {
  const scene = (nodes, more = () => ({})) =>
    gltfFile((accessor) => ({ nodes, meshes: [{ primitives: [square(accessor)] }], ...more(accessor) }));

  test('nodes that share a mesh are regions, and get a mesh each; one outside the scene keeps the old', async () => {
    const nodes = [
      { name: 'wheel', mesh: 0, children: [1], translation: [1e-6, 0, 0] },
      { name: 'wheel', mesh: 0, matrix: [0, 2, 0, 0, 2, 0, 0, 0, 0, 0, 1, 0, 0, 0, 5, 1] },
      { name: '', mesh: 0 },
    ];
    const { bytes, json, mesh } = await through(scene(nodes));
    expect(mesh.regions.map(({ name }) => name)).toEqual(['wheel', 'wheel_1']);
    expect(json.nodes).toEqual(nodes.map((node, i) => ({ ...node, mesh: [1, 2, 0][i] })));
    expect([verticesOf(bytes, 0).length, verticesOf(bytes, 1).length + verticesOf(bytes, 2).length]).toEqual([4, 40]);
    expectClose(sortedCorners(await parseMesh(bytes)), sortedCorners(mesh));
  });

  test('extensions are carried even if unknown, unless they point into the old data', async () => {
    const file = gltfFile((accessor) => ({
      ...TEXTURED,
      asset: { version: '2.0', copyright: 'CC0' },
      extensionsUsed: ['ACME_fur', 'ACME_outline', 'ACME_sound', 'KHR_lights_punctual', 'KHR_materials_variants'],
      extensions: {
        KHR_lights_punctual: { lights: [{ type: 'point' }] },
        KHR_materials_variants: { variants: [{ name: 'furry' }] },
        ACME_sound: { bufferView: 0 },
      },
      materials: [{}, { extensions: { ACME_fur: { lengthTexture: { index: 0 } } }, extras: { shop: 7 } }],
      cameras: [{ type: 'perspective', perspective: { yfov: 1, znear: 0.1 } }],
      nodes: [{ mesh: 0, camera: 0, extensions: { KHR_lights_punctual: { light: 0 } }, extras: { id: 3 } }],
      meshes: [
        {
          primitives: [
            square(
              accessor,
              {},
              {
                material: 0,
                extensions: {
                  KHR_materials_variants: { mappings: [{ material: 1, variants: [0] }] },
                  ACME_outline: { indices: 0 },
                },
              },
            ),
            square(accessor, {}, { mode: 1 }),
          ],
        },
      ],
    }));
    const { json, warnings } = await through(file);
    const before = JSON.parse(file);
    for (const key of ['materials', 'textures', 'nodes', 'cameras']) expect(json[key]).toEqual(before[key]);
    expect(json.extensionsUsed).toEqual(['ACME_fur', 'KHR_lights_punctual', 'KHR_materials_variants']);
    expect([json.asset.copyright, ...json.meshes[0].primitives.map(({ mode }) => mode)]).toEqual(['CC0', 1, 4]);
    expect(warnings.join('\n')).toMatch(/lines were skipped\n.*"ACME_sound".*\n.*"ACME_outline"/);
  });

  test('instances become one mesh, and a node of no size keeps its own, each with a warning', async () => {
    const file = gltfFile((accessor) => ({
      extensionsUsed: ['EXT_mesh_gpu_instancing'],
      meshes: [{ primitives: [square(accessor)] }],
      nodes: [
        {
          name: 'tiles',
          mesh: 0,
          children: [1],
          extensions: {
            EXT_mesh_gpu_instancing: {
              attributes: {
                TRANSLATION: accessor([
                  [0, 0, 0],
                  [0, 0, 3],
                ]),
              },
            },
          },
        },
        { name: 'hidden', mesh: 0, scale: [0, 0, 0] },
      ],
    }));
    const { bytes, json, warnings } = await through(file);
    expect(warnings).toEqual([
      expect.stringMatching(/scale of 0.*"hidden"/),
      expect.stringMatching(/instances.*"tiles"/),
    ]);
    expect(json.nodes.map(({ mesh }) => verticesOf(bytes, mesh).length)).toEqual([40, 4]);
    expect(area(await parseMesh(bytes))).toBeCloseTo(2, 5);
  });

  test('a node that has lost its triangles stays, and is named', async () => {
    const file = scene([
      { name: 'kept', mesh: 0, children: [1] },
      { name: 'gone', mesh: 0, translation: [0, 0, 1] },
    ]);
    const { json, warnings } = await through(file, (mesh) => {
      mesh.attributes.region.data.fill(0);
      return mesh;
    });
    expect([json.nodes[1], warnings]).toEqual([
      { name: 'gone', translation: [0, 0, 1] },
      ['nodes that have no triangle left: "gone"'],
    ]);
  });

  test('a mesh far from the origin of its node keeps its digits', async () => {
    const far = (mesh) => ({ ...mesh, positions: mesh.positions.map((value) => value + 4100000.456) });
    const { bytes, mesh, warnings } = await through(scene([{ name: 'site', mesh: 0 }]), far);
    expectClose((await parseMesh(bytes)).positions, mesh.positions);
    expect(warnings).toEqual([]);
  });

  test('a changed field of a material is written, and the others stay', async () => {
    const material = { name: 'gold', doubleSided: true, pbrMetallicRoughness: { roughnessFactor: 0.2 } };
    const file = gltfFile((accessor) => ({
      materials: [material],
      nodes: [{ mesh: 0 }],
      meshes: [{ primitives: [square(accessor, {}, { material: 0 })] }],
    }));
    const { json } = await through(file, (mesh) => ({
      ...mesh,
      materials: [{ ...mesh.materials[0], color: [1, 0, 0, 1] }],
    }));
    expect(json.materials).toEqual([
      { ...material, pbrMetallicRoughness: { roughnessFactor: 0.2, baseColorFactor: [1, 0, 0, 1] } },
    ]);
  });

  test('a picture that is missing keeps its URI, and one that is no picture is left out', async () => {
    const file = gltfFile((accessor) => ({
      images: [{ uri: 'data:image/png;base64,c2VjcmV0' }, { uri: 'later.png' }, ...TEXTURED.images],
      textures: [{ source: 0 }, { source: 1 }, { source: 2 }],
      materials: [{ emissiveTexture: { index: 0 }, occlusionTexture: { index: 1 }, normalTexture: { index: 2 } }],
      nodes: [{ mesh: 0 }],
      meshes: [{ primitives: [square(accessor, { TEXCOORD_0: (x, y) => [x, y] }, { material: 0 })] }],
    }));
    const { json } = await through(file, (mesh) => mesh);
    expect(json.materials).toEqual([{ occlusionTexture: { index: 1 }, normalTexture: { index: 2 } }]);
    expect(json.textures.map(({ source }) => json.images[source])).toMatchObject([
      undefined,
      { uri: 'later.png' },
      { mimeType: 'image/png' },
    ]);
  });

  test('a primitive without normals is read flat beside one that has them, and is written without', async () => {
    const file = gltfFile((accessor) => ({
      nodes: [
        { mesh: 0, children: [1] },
        { mesh: 1, translation: [0, 0, 1] },
      ],
      meshes: [{ primitives: [square(accessor, { NORMAL: () => [0, 1, 0] })] }, { primitives: [square(accessor)] }],
    }));
    const { json, mesh } = await through(file, (read) => read);
    expect(byCorner(mesh, 'normal').slice(15, 21)).toEqual([0, 1, 0, 0, 0, 1]);
    expect(json.meshes.map(({ primitives }) => 'NORMAL' in primitives[0].attributes)).toEqual([true, false]);
  });

  test('too many instances are refused before any is made', async () => {
    const file = JSON.parse(
      scene([{ mesh: 0, extensions: { EXT_mesh_gpu_instancing: { attributes: { TRANSLATION: 2 } } } }]),
    );
    file.accessors.push({ componentType: 5126, type: 'VEC3', count: 60000 });
    file.meshes[0].primitives = Array(1000).fill(file.meshes[0].primitives[0]);
    await expectRefusal(parseMesh(JSON.stringify(file)), /^240,000,000 vertices are more than the limit/);
  });

  test.each(['KHR_materials_acme', 'EXT_texture_acme'])('the required extension %s is refused by name', (name) =>
    expectRefusal(parseMesh(scene([{ mesh: 0 }], () => ({ extensionsRequired: [name] }))), new RegExp(name)),
  );
});

test.each([KHRDracoMeshCompression, EXTMeshoptCompression])(
  '$EXTENSION_NAME is read, and written plain',
  async (Extension) => {
    await MeshoptEncoder.ready;
    const plain = await through(
      gltfFile((accessor) => ({ nodes: [{ mesh: 0 }], meshes: [{ primitives: [square(accessor)] }] })),
    );
    const io = new NodeIO()
      .setLogger(new Logger(Logger.Verbosity.SILENT))
      .registerExtensions([Extension])
      .registerDependencies({
        'draco3d.encoder': await draco.createEncoderModule(),
        'meshopt.encoder': MeshoptEncoder,
      });
    const document = await io.readBinary(plain.bytes);
    document.createExtension(Extension).setRequired(true);
    const packed = await io.writeBinary(document);
    expect(jsonOf(packed).extensionsRequired).toEqual([Extension.EXTENSION_NAME]);
    const { bytes, json } = await through(packed, (mesh) => mesh);
    expectClose(sortedCorners(await parseMesh(bytes)), sortedCorners(plain.mesh), 1e-4);
    expect(json.extensionsUsed).toBeUndefined();
    await expectRefusal(parseMesh(packed.fill(255, 28 + Buffer.from(packed).readUInt32LE(12))), /damaged|not valid/);
  },
);
