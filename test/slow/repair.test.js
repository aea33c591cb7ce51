// Repair and automatic creases on real meshes.
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readMesh } from '../../src/files/mesh-files.js';
import { CREASE, findFeatures } from '../../src/mesh/features/features.js';
import { prepareSurface } from '../../src/mesh/prepare.js';
import { prepared } from '../mesh/checks.js';
import { dataFolder } from '../support/cli.js';

const load = (name) => readMesh(join(dataFolder, 'meshes', name));

describe.skipIf(!dataFolder)('real meshes', () => {
  it.each([
    [
      'featuretype.stl',
      { vertices: 1722, boundaryLoops: 0, genus: 9 },
      { weldedVertices: expect.any(Number), crackVertices: 288 },
    ],
    ['bunny.obj', { boundaryLoops: 5, genus: 0 }, { unusedVertices: 1113 }],
    ['cow.obj', { components: 1, genus: 0 }, { pinchedVertices: 1 }],
    ['bones.off', { components: 26, genus: 0 }, {}],
    ['beetle.obj', { faces: 2053 }, { junctionEdges: 47 }],
    ['teapot.obj', { boundaryLoops: 6 }, { weldedVertices: 403, pinchedVertices: 1 }],
    ['moebius.obj', { components: 1 }, { twistedEdges: 4 }],
  ])('repairs %s', async (name, topology, repairs) => {
    expect(prepared(await load(name), 1e-6)).toMatchObject({ topology, repairs });
  });

  it.each(['fandisk.obj', 'joint.off', 'anchor.off', 'plate-holes.stl', 'featuretype.stl'])(
    'finds the creases of %s',
    async (name) => {
      const { surface } = prepareSurface(await load(name));
      expect(findFeatures(surface)).toEqual(findFeatures(surface, { crease: 40 }));
    },
  );

  const organic =
    `fertility.off moai.obj kitten.off genus3.off eight.off homer.obj bunny.obj camel.off blub.obj spot.obj
    hand.obj bones.off cow.obj skull.obj igea.ply rocker-arm.obj airplane-holes.obj`.split(/\s+/);

  it.each(organic)('finds no crease on %s', async (name) => {
    const { surface } = prepareSurface(await load(name));
    expect(findFeatures(surface).edges.some((bits) => bits & CREASE)).toBe(false);
  });
});
