import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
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

test.skipIf(process.platform === 'win32')("the manual's command for Kubernetes needs no shell around it", () => {
  const [program, ...args] = parse(/^command: (.*)/m.exec(readFileSync('docs/guide/pipelines.md', 'utf8'))[1]);
  writeFileSync(path('bluemesh'), '#!/bin/sh\necho "$@"\nexit $STATUS\n', { mode: 0o755 });
  const end = (STATUS) => {
    const env = { PATH: `${path()}:${process.env.PATH}`, JOB_COMPLETION_INDEX: '5', STATUS };
    return spawnSync(program, args, { env, encoding: 'utf8' });
  };
  expect(end('3')).toMatchObject({ status: 0, stdout: 'run study.yaml --out results --shard 5/16\n' });
  expect(end('1').status).toBe(1);
});
