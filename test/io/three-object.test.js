import * as THREE from 'three';
import { expect, test } from 'vitest';
import { materialsOf, quality, sample, toGeometry, toMesh } from '../../src/index.js';

const cube = (name, material = new THREE.MeshStandardMaterial()) =>
  Object.assign(new THREE.Mesh(new THREE.BoxGeometry(), material), { name });
const volumeOf = (object) => quality(object).volume;

test('a scene is its visible meshes in world coordinates, with names as regions', async () => {
  const [door, handle, hidden] = ['door', 'handle', 'hidden'].map((name) => cube(name));
  hidden.visible = false;
  handle.position.x = 3;
  handle.scale.set(-1, 1, 0.5);
  door.scale.setScalar(2);
  const scene = new THREE.Scene().add(door.add(handle), hidden, new THREE.PointLight(), new THREE.AxesHelper());
  const before = door.geometry.attributes.position.array.slice();
  const mesh = toMesh(scene);
  // The mirrored handle still faces outward, or its volume would count against the door's.
  expect(quality(mesh)).toMatchObject({ components: 2, volume: 12, bbox: [[-1, -1, -1], [7, 1, 1]] }); // prettier-ignore
  expect(mesh.regions.map(({ name }) => name)).toEqual(['door', 'handle']);
  expect(door.geometry.attributes.position.array).toEqual(before);
  const { groups } = await toGeometry(mesh);
  expect(groups.map(({ materialIndex }) => materialsOf(scene)[materialIndex])).toEqual([
    door.material,
    handle.material,
  ]);
  expect(volumeOf(handle)).toBe(4);
});

test('every instance counts', () => {
  const row = new THREE.InstancedMesh(new THREE.BoxGeometry(), new THREE.MeshBasicMaterial(), 3);
  for (const i of [0, 1, 2]) row.setMatrixAt(i, new THREE.Matrix4().makeScale(1, 1, i + 1).setPosition(2 * i, 0, 0));
  row.scale.y = 2;
  expect(volumeOf(row)).toBeCloseTo(12);
});

test('skins and morph targets are taken in their present pose', () => {
  const geometry = new THREE.BoxGeometry();
  geometry.morphAttributes.position = [geometry.clone().scale(3, 1, 1).attributes.position];
  const weights = new Float32Array(96).map((_, i) => Number(i % 4 === 0));
  geometry.setAttribute('skinIndex', new THREE.BufferAttribute(new Uint16Array(96), 4));
  geometry.setAttribute('skinWeight', new THREE.BufferAttribute(weights, 4));
  const [figure, bone] = [new THREE.SkinnedMesh(geometry), new THREE.Bone()];
  figure.add(bone).bind(new THREE.Skeleton([bone]));
  bone.scale.y = 5;
  figure.morphTargetInfluences[0] = 0.5;
  expect(volumeOf(figure)).toBeCloseTo(10);
});

test.each([true, false])('samples take the colour of a texture with flipY %s', (flipY) => {
  const map = Object.assign(new THREE.DataTexture(Uint8Array.of(255, 0, 0, 255, 0, 0, 255, 255), 1, 2), { flipY });
  const plane = new THREE.Mesh(new THREE.PlaneGeometry(), new THREE.MeshBasicMaterial({ map }));
  const { positions, attributes } = sample(plane, { count: 40, method: 'mps' });
  const reds = Array.from({ length: 40 }, (_, i) => i)
    .filter((i) => positions[3 * i + 1] > 0.25)
    .map((i) => attributes.color.data[attributes.color.size * i]);
  expect(new Set(reds.map(Math.round))).toEqual(new Set([Number(flipY)]));
});

test('a loaded glTF is told apart from its scene', () => {
  expect(() => toMesh({ scene: new THREE.Scene() })).toThrow('pass its "scene"');
});
