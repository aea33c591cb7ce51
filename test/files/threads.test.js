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

test('no threads is wrong usage', () => expect(() => useThreads(0)).toThrow(/threads must be/));
