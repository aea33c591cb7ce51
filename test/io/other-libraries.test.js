// Meshes from and to plain arrays, three.js and loaders.gl.
import { parse } from '@loaders.gl/core';
import { OBJLoader } from '@loaders.gl/obj';
import { PLYLoader } from '@loaders.gl/ply';
import bunny from 'bunny';
import * as THREE from 'three';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
import { PLYLoader as ThreePlyLoader } from 'three/addons/loaders/PLYLoader.js';
import { STLLoader } from 'three/addons/loaders/STLLoader.js';
import { describe, expect, test } from 'vitest';
import { built } from '../support/cli.js';
import { area, byCorner, DRESSED, expectClose, TETRAHEDRON } from './support.js';

const { serializeMesh, toGeometry, toMesh } = await import(built('index.js'));

describe('our output reads back with the same triangles', () => {
  const fromScene = async (buffer) => {
    const [part] = (await new GLTFLoader().parseAsync(buffer, '')).scene.children;
    return part.geometry.translate(...part.position);
  };
  const moved = { ...DRESSED, positions: DRESSED.positions.map((value) => 100.5 + value), materials: undefined };
  test.each([
    ['OBJ in loaders.gl', 'obj', false, (buffer) => parse(buffer, OBJLoader, { worker: false })],
    ['binary PLY in loaders.gl', 'ply', false, (buffer) => parse(buffer, PLYLoader, { worker: false })],
    ['text PLY in loaders.gl', 'ply', true, (buffer) => parse(buffer, PLYLoader, { worker: false })],
    ['PLY in three.js', 'ply', false, (buffer) => new ThreePlyLoader().parse(buffer)],
    ['STL in three.js', 'stl', false, (buffer) => new STLLoader().parse(buffer)],
    ['GLB in three.js', 'glb', false, fromScene],
  ])('%s', async (_, format, ascii, load) => {
    const read = toMesh(await load((await serializeMesh(moved, format, { ascii })).bytes.buffer));
    expect(byCorner(read)).toEqual(byCorner(moved));
    // three.js holds the linear colours of a PLY in 8 bits, which is coarse in the dark.
    if (format !== 'stl') expectClose(byCorner(read, 'color'), byCorner(moved, 'color'), 0.01);
  });
});

describe('toMesh', () => {
  test('returns a Mesh itself', () => expect(toMesh(DRESSED)).toBe(DRESSED));

  test('takes flat lists, nested lists and polygons', () => {
    expect(toMesh({ positions: [...TETRAHEDRON.positions], indices: [...TETRAHEDRON.indices] })).toEqual(TETRAHEDRON);
    expect([...toMesh(bunny).indices]).toEqual(bunny.cells.flat());
    expect(
      area(
        toMesh({
          positions: [
            [0, 0],
            [2, 1],
            [0, 2],
            [1, 1],
          ],
          faces: [[0, 1, 2, 3]],
        }),
      ),
    ).toBe(1);
  });

  test('takes a BufferGeometry, indexed or not, with its groups', () => {
    const box = new THREE.BoxGeometry(1, 2, 3);
    expect(area(toMesh(box))).toBe(22);
    expect(byCorner(toMesh(box.toNonIndexed()), 'uv')).toEqual(byCorner(toMesh(box), 'uv'));
    expect([...toMesh(box).attributes.material.data]).toEqual([0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 5, 5]);
  });

  test('undoes interleaving and normalisation, and makes colours sRGB', () => {
    const buffer = new THREE.InterleavedBuffer(
      Uint8Array.of(0, 0, 0, 255, 55, 0, 2, 0, 0, 0, 0, 0, 0, 2, 0, 0, 0, 0),
      6,
    );
    const geometry = new THREE.BufferGeometry()
      .setAttribute('position', new THREE.InterleavedBufferAttribute(buffer, 3, 0))
      .setAttribute('color', new THREE.InterleavedBufferAttribute(buffer, 3, 3, true));
    expect(area(toMesh(geometry))).toBe(2);
    expectClose(toMesh(geometry).attributes.color.data.subarray(0, 3), [1, 128 / 255, 0], 1e-3);
  });

  test.each([
    [{ positions: [0, 0, NaN], indices: [] }, /vertex 0 .* NaN/],
    [{ positions: [0, 0, null], indices: [] }, /vertex 0 .* NaN/],
    [{ positions: [0, 0], indices: [] }, /not 3 for each vertex/],
    [{ ...TETRAHEDRON, indices: [0, 1, -1] }, /face 0 uses vertex -1/],
    [{ ...TETRAHEDRON, indices: [0, 1, 1.5] }, /face 0 uses vertex 1.5/],
    [{ ...TETRAHEDRON, indices: Uint32Array.of(0, 1, 2, 0, 1, 4) }, /face 1 uses vertex 4/],
    [{ ...TETRAHEDRON, indices: [0, 1] }, /not 3 for each face/],
    [{ ...TETRAHEDRON, attributes: { heat: { on: 'face', size: 1, data: [1] } } }, /"heat" has 1 numbers/],
    [{ dim: 3, positions: [0, 0, 0], faces: [0] }, /only points/],
    [new THREE.Mesh(), /has no visible mesh/],
    [undefined, /expected a mesh/],
  ])('refusal %#', (source, message) => expect(() => toMesh(source)).toThrow(message));
});

describe('toGeometry', () => {
  test('splits seams, makes colours linear and materials groups', async () => {
    const geometry = await toGeometry(DRESSED);
    expect(geometry).toBeInstanceOf(THREE.BufferGeometry);
    const linear = new THREE.Color().setRGB(0, 20 / 255, 40 / 255, THREE.SRGBColorSpace);
    expectClose(geometry.attributes.color.array.subarray(0, 3), linear.toArray());
    for (const name of [undefined, ...Object.keys(DRESSED.attributes)])
      expectClose(byCorner(toMesh(geometry), name), byCorner(DRESSED, name));
  });

  test('lays points of the plane at z = 0', async () => {
    const geometry = await toGeometry({ dim: 2, positions: Float64Array.of(1, 2, 3, 4) });
    expect([geometry.index, ...geometry.attributes.position.array]).toEqual([null, 1, 2, 0, 3, 4, 0]);
  });
});
