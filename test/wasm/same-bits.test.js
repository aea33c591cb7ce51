// The compiled code and its source give the same bits, and so does any number of threads.
import { afterEach, describe, expect, test, vi } from 'vitest';
import { quality, remesh, repair } from '../../src/index.ts';
import { currentBridge } from '../../src/wasm/compiled.ts';
import { runCompiled } from '../../src/wasm/run.ts';
import { built } from '../support/cli.js';
import { box, jitter, merge, patch, sphere, torus, transform } from '../support/shapes.js';

const state = vi.hoisted(() => ({ isCompiled: true }));
vi.mock('../../src/wasm/run.ts', async (original) => {
  const real = await original();
  const counted = (work) => real.runCompiled(() => ((state.ran = currentBridge() !== undefined), work()));
  return { ...real, runCompiled: (work) => (state.isCompiled ? counted(work) : work()) };
});
afterEach(() => void (state.isCompiled = true));

const asText = (result) =>
  JSON.stringify(result, (_, value) =>
    ArrayBuffer.isView(value)
      ? Buffer.from(value.buffer, value.byteOffset, value.byteLength).toString('base64')
      : value,
  );

function bothWays(work) {
  return [true, false].map((isCompiled) => {
    state.isCompiled = isCompiled;
    state.ran = false;
    const text = asText(work());
    expect(state.ran).toBe(isCompiled);
    return text;
  });
}

const fin = (turn) => transform(patch({ columns: 4 }), { rotate: [turn, 0, 0] });
const thinPlate = transform(box(), { scale: [1, 0.6, 0.004] });

test.each([
  ['a smooth shape, fitted', torus(), { count: 1500, fit: true }],
  ['a fine mesh, which is made by halving', sphere(), { count: 6000 }],
  ['a junction', merge(fin(0), fin(2), fin(4)), { count: 300, sizing: 'lfs' }],
  ['parts that cross and need the repair', merge(thinPlate, transform(box(), { scale: 0.3 })), { count: 400 }],
  ['push-pull alone', sphere(), { count: 200, polish: false }],
])('remeshing %s', (_, mesh, options) => {
  const [compiled, source] = bothWays(() => remesh(mesh, options));
  expect(compiled === source).toBe(true);
});

test('measuring a crumpled mesh', () => {
  const crumpled = jitter(sphere({ level: 3 }), 0.1);
  const [compiled, source] = bothWays(() => quality(crumpled, { reference: sphere() }));
  expect(JSON.parse(compiled).piercingFaces).toBeGreaterThan(0);
  expect(compiled).toBe(source);
});

test('a result holds nothing of the compiled code’s memory', () => {
  const { mesh, sizes } = remesh({
    ...box(),
    attributes: { heat: { on: 'vertex', size: 1, data: box().positions.filter((_, i) => i % 3 === 0) } },
  });
  for (const array of [mesh.positions, mesh.indices, mesh.attributes.heat.data, sizes])
    expect(array.buffer).toBeInstanceOf(ArrayBuffer);
});

test('a job may be started from the progress of another', () => {
  const alone = asText(remesh(torus(), { count: 300 }));
  const inner = [];
  const onProgress = () => {
    if (inner.length < 4) inner.push(asText(remesh(torus(), { count: 300 })));
  };
  expect([asText(remesh(torus(), { count: 300, onProgress })), ...inner].every((text) => text === alone)).toBe(true);
});

test('a listener that calls the library gets arrays of its own', () => {
  let repaired;
  remesh(torus(), { count: 300, onProgress: () => void (repaired ??= repair(box()).mesh) });
  expect(repaired).toEqual(repair(box()).mesh);
  expect(repaired.indices.buffer).toBeInstanceOf(ArrayBuffer);
});

test('a job that runs out of memory is done again as JavaScript', () => {
  const tries = [];
  runCompiled(() => {
    tries.push(currentBridge() !== undefined);
    // This asks for 8 GB at once.
    currentBridge()?.callable('countTopology')(new Uint32Array(0), 2 ** 31 - 1);
  });
  expect(tries).toEqual([true, false]);
});

describe('the built library', async () => {
  const [library, { useThreads }] = await Promise.all([import(built('index.js')), import(built('node.js'))]);

  test('halves, sweeps and certifies a large mesh alike on any number of threads', () => {
    const [one, three] = [1, 3].map((threads) => {
      useThreads(threads);
      return library.remesh(torus(), { count: 70_000 });
    });
    useThreads(1);
    expect(one.quality).toMatchObject({ vertices: 70_000, obtuse: 0, genus: 1 });
    expect(asText(one) === asText(three)).toBe(true);
  });
});
