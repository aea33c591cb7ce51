import { existsSync, writeFileSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { Records } from '../../src/pipeline/jobs/records.js';
import { bluemesh, built, scratch } from '../support/cli.js';

const path = scratch();
const pipeline = (name, ...stages) => writeFileSync(path(name), JSON.stringify({ version: 1, stages }));

test('a mistake is reported before anything is written', () => {
  pipeline('wrong.json', { load: 'box' }, { sample: { count: 9 } }, { analyze: { sigam: 1 } });
  const run = (...args) => bluemesh(['run', ...args], { cwd: path() });
  expect(run('wrong.json')).toMatchObject({ status: 1, stderr: expect.stringContaining('"sigma"') });
  expect(run('demo', '--shard', '4/3').status).toBe(2);
  expect(existsSync(path('out'))).toBe(false);
});

test.each([
  { 'a.gltf': '{ "buffers": [{ "uri": "the%20data.bin" }] }', 'the data.bin': '1' },
  { 'a.obj': 'mtllib a.mtl\r\nv 0 0 0', 'a.mtl': 'newmtl m\nmap_Kd -s 1 1 1 skin.png', 'skin.png': '1' },
])('the hash of an input covers the files that it names: %#', async (files) => {
  const names = Object.keys(files);
  const job = { id: '', input: { kind: 'mesh', path: path(names[0]) }, steps: [] };
  const hash = async () => (await new Records(path()).provenanceOf(job)).inputHash;
  for (const name of names) writeFileSync(path(name), files[name]);
  const before = await hash();
  expect(await hash()).toBe(before);
  writeFileSync(path(names.at(-1)), '2');
  expect(await hash()).not.toBe(before);
});

test('the library averages over seeds, gives the bound, and can be stopped', async () => {
  const { runPipeline } = await import(pathToFileURL(built('node.js')));
  pipeline(
    'means.json',
    { load: 'box' },
    { sample: { method: 'mps', radius: 0.1, seed: [1, 2, 3] } },
    { report: { html: false, seeds: 'mean', tables: 'bounds' } },
  );
  const options = { out: path('means'), jobs: 1 };
  const controller = new AbortController();
  const onProgress = () => void setTimeout(20).then(() => controller.abort(new Error('enough')));
  await expect(runPipeline(path('means.json'), { ...options, onProgress, signal: controller.signal })).rejects.toThrow(
    'enough',
  );
  const { results, tables } = await runPipeline(path('means.json'), options);
  const counts = results.map(({ figures }) => figures.count);
  const mean = (counts[0] + counts[1] + counts[2]) / 3;
  expect(tables[0].rows).toHaveLength(1);
  expect(tables[0].rows[0].values).toMatchObject({ count: mean, bound: Math.floor(1 / (Math.PI * 0.1 ** 2)) });
  expect(tables[0].rows[0].deviations.count).toBeCloseTo(
    Math.hypot(...counts.map((count) => count - mean)) / Math.SQRT2,
  );
});
