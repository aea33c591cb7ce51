import { spawnSync } from 'node:child_process';
import { pathToFileURL } from 'node:url';
import * as THREE from 'three';
import { expect, test } from 'vitest';
import { built } from '../support/cli.js';
import { box, torus } from '../support/shapes.js';

const [inWorker, direct] = await Promise.all(['async.js', 'index.js'].map((name) => import(built(name))));
const square = { periodic: true };
const points = direct.sample(square, { count: 200, method: 'mps' });
const onBox = direct.sample(box(), { count: 60, method: 'mps' });
const picture = { width: 8, height: 8, channels: 1, data: Uint8Array.from({ length: 64 }, (_, i) => 3 * i) };

const CALLS = {
  remesh: [torus(), { count: 200 }],
  sample: [box(), { count: 50 }],
  repair: [box()],
  quality: [box(), { reference: new THREE.BoxGeometry(), probes: 100 }],
  analyze: [points, square],
  voronoi: [onBox, box()],
  delaunay: [points, square],
  restrictedVoronoi: [box(), onBox],
  restrictedDelaunay: [box(), onBox],
  geodesicDistances: [box(), { from: 0 }],
  geodesicPath: [box(), { from: 0, to: 7 }],
  localFeatureSize: [torus()],
  correlations: [points, square],
  synthesize: [square, { count: 100, pattern: 'blue' }],
  stipple: [picture, { count: 20 }],
  progressive: [picture, { count: 20 }],
  reconstruct: [direct.progressive(picture, { count: 20 })],
};

test('every function gives what its namesake gives', async () => {
  expect(Object.keys(inWorker).toSorted()).toEqual([...Object.keys(CALLS), 'DataError', 'UsageError'].toSorted());
  for (const [name, args] of Object.entries(CALLS))
    expect(await inWorker[name](...args), name).toEqual(direct[name](...args));
});

test('a scene is sampled with its texture, and progress is reported', async () => {
  const map = new THREE.DataTexture(Uint8Array.of(0, 255, 0, 255), 1, 1);
  const scene = new THREE.Scene().add(new THREE.Mesh(new THREE.BoxGeometry(), new THREE.MeshBasicMaterial({ map })));
  const reports = [];
  const { attributes } = await inWorker.sample(scene, { count: 100, onProgress: (report) => reports.push(report) });
  expect([...attributes.color.data.subarray(0, 3)].map(Math.round)).toEqual([0, 1, 0]);
  expect(reports[0]).toEqual({ stage: expect.any(String), fraction: expect.any(Number) });
});

test('errors keep their class', async () => {
  await expect(inWorker.remesh(box(), { count: -1 })).rejects.toBeInstanceOf(direct.UsageError);
  await expect(inWorker.remesh({ positions: [0, 0, 0], indices: [0, 1, 2] })).rejects.toBeInstanceOf(direct.DataError);
  await expect(inWorker.remesh(box(), { sizing: () => 1 })).rejects.toThrow(/^sizing is a function/);
  await expect(inWorker.remesh({ ...box(), extra: () => 1 })).rejects.toThrow('only plain data');
});

test('an abort ends running and waiting calls, and no other', async () => {
  const controller = new AbortController();
  const { signal } = controller;
  const long = Array.from({ length: 9 }, (_, i) =>
    inWorker.remesh(torus(), { count: 1e6, signal, onProgress: () => i === 0 && controller.abort('enough') }),
  );
  const short = inWorker.quality(box());
  expect(new Set((await Promise.allSettled(long)).map(({ reason }) => reason))).toEqual(new Set(['enough']));
  expect((await short).faces).toBe(12);
  await expect(inWorker.quality(box(), { signal })).rejects.toBe('enough');
});

test('a program lives until its call is answered, and no longer', () => {
  const program = `import { sample } from '${pathToFileURL(built('async.js')).href}';
    sample('box', { count: 9 }).then(({ count }) => console.log(count));`;
  const options = { encoding: 'utf8', timeout: 25_000 };
  expect(spawnSync(process.execPath, ['--input-type=module', '-e', program], options)).toMatchObject({
    status: 0,
    stdout: '9\n',
  });
});
