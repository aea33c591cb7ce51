import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { built } from '../support/cli.js';
import { jitter, sphere, torus } from '../support/shapes.js';

const { quality, restrictedVoronoi, sample } = await import(built('index.js'));
const { useThreads } = await import(built('node.js'));
afterAll(() => useThreads(1));

/** The results of `work` on one thread and on three, as text. */
function bothWays(work) {
  return [1, 3].map((threads) => {
    useThreads(threads);
    return JSON.stringify(work(), (_, value) =>
      ArrayBuffer.isView(value) ? Buffer.from(value.buffer).toString('base64') : value,
    );
  });
}

test('a large Voronoi diagram is the same on any number of threads', () => {
  const points = sample(torus(), { count: 45_000, method: 'white' });
  const [one, three] = bothWays(() => restrictedVoronoi(torus(), points));
  expect(one.length).toBeGreaterThan(1e6);
  expect(one === three).toBe(true);
});

test('so is a centroidal tessellation of a surface', () => {
  const [one, three] = bothWays(() => sample(torus(), { count: 3000, method: 'capcvt' }));
  expect(one === three).toBe(true);
});

test('so are the distances and self-intersections of a large mesh', () => {
  const crumpled = jitter(sphere({ level: 6 }), 0.012);
  const [one, three] = bothWays(() => quality(crumpled, { reference: sphere(), probes: 1000 }));
  expect(JSON.parse(one).piercingFaces).toBeGreaterThan(0);
  expect(three).toBe(one);
});

test('a job that is given up leaves the threads fit for the next', () => {
  useThreads(2);
  const points = sample(torus(), { count: 45_000, method: 'white' });
  expect(() => restrictedVoronoi(torus(), points, { signal: AbortSignal.abort(new Error('enough')) })).toThrow(
    'enough',
  );
  expect(restrictedVoronoi(torus(), points).areas.every((area) => area > 0)).toBe(true);
});

test('a worker that dies in a block is an error, and the next job runs', () => {
  // A copy of the build whose first worker ends as soon as it has taken a block. The caller waits for that.
  mkdirSync(built('dying'));
  for (const name of readdirSync(built('')).filter((file) => file.endsWith('.js')))
    cpSync(built(name), built(`dying/${name}`));
  const worker = readFileSync(built('pool.worker.js'), 'utf8');
  const die = `import * as disk from 'node:fs';
    const add = Atomics.add;
    if (!disk.existsSync('died')) Atomics.add = (...given) => (add(...given), disk.writeFileSync('died', ''), process.exit());`;
  writeFileSync(built('dying/pool.worker.js'), die + worker);
  const program = `import { existsSync } from 'node:fs';
    import { restrictedVoronoi } from './index.js';
    import { useThreads } from './node.js';
    const mesh = { positions: [0, 0, 0, 1, 0, 0, 0, 1, 0], indices: [0, 1, 2] };
    const points = new Float64Array(3 * 61_000);
    useThreads(2);
    try {
      restrictedVoronoi(mesh, points, { onProgress() { while (!existsSync('died')); } });
    } catch (error) {
      console.log(error.message);
    }
    console.log(restrictedVoronoi(mesh, points).areas[0].toFixed(3));`;
  writeFileSync(built('dying/program.js'), program);
  const { stdout } = spawnSync(process.execPath, ['program.js'], { cwd: built('dying'), timeout: 60_000 });
  expect(String(stdout)).toMatch(/^a worker thread died in "pieces".*\n0.500\n$/);
});

test('no threads is wrong usage', () => expect(() => useThreads(0)).toThrow(/threads must be/));
