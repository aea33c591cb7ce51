// Whole runs, each in a process of its own.
import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { beforeAll, describe, expect, test } from 'vitest';
import { bluemesh, built, scratch } from '../support/cli.js';
import { box, objText } from '../support/shapes.js';

const path = scratch();
mkdirSync(path('study', 'theirs'), { recursive: true });
const write = (name, content) => writeFileSync(path('study', name), content);
const pipeline = (name, ...stages) => write(name, JSON.stringify({ version: 1, stages }));
write('a.obj', objText(box()));
write('b.obj', objText(box({ size: [1, 1, 2] })));
write('theirs/a.obj', objText(box({ size: [1, 1, 1.02] })));
const NO_PAGE = { report: { html: false } };
pipeline(
  'plain.json',
  { load: '*.obj' },
  { remesh: [{ count: 90 }, { label: 'theirs', from: 'theirs/{name}.obj', optional: true }] },
  { sample: { method: ['mps', 'white'], count: 60, seed: [1, 2] } },
  { analyze: { rMax: 2 } },
  NO_PAGE,
);
const JOBS = 11;

const argsOf = (name, out, ...more) => ['run', `study/${name}`, '--out', out, '--jobs', '1', '--json', ...more];
function run(...args) {
  const { status, stdout, stderr } = bluemesh(argsOf(...args), { cwd: path() });
  return { status, stderr, ...(stdout && JSON.parse(stdout)) };
}
const redone = ({ results }) => results.filter(({ reused }) => !reused);
const tablesIn = (out) =>
  readdirSync(path(out, 'tables')).map((name) => [name, readFileSync(path(out, 'tables', name), 'utf8')]);
const recordsIn = (out) =>
  existsSync(path(out, 'results')) ? readdirSync(path(out, 'results')).filter((name) => name.endsWith('.json')) : [];

describe('one plain run', () => {
  let plain;
  beforeAll(() => {
    plain = run('plain.json', 'plain');
  }, 120_000);

  test('writes three tables in five formats, with the row of the other tool', () => {
    expect([plain.status, plain.results.length, tablesIn('plain').length]).toEqual([0, JOBS, 15]);
    const { values } = plain.tables[0].rows.find((row) => row.values.method === 'theirs');
    expect(values.hausdorff).toBeCloseTo(0.01 / Math.sqrt(3), 5);
  });

  test('records options, seed, input hash and version, and the command gives the same result', () => {
    const { id } = plain.results.find(
      ({ model, method, seed }) => [model, method, seed].join() === 'b.obj,sample mps,2',
    );
    expect(JSON.parse(readFileSync(path('plain', 'results', `${id}.json`), 'utf8'))).toMatchObject({
      version: 1,
      bluemesh: bluemesh(['--version']).stdout.trim(),
      input: 'b.obj',
      inputHash: createHash('sha256')
        .update(readFileSync(path('study', 'b.obj')))
        .digest('hex'),
      seed: 2,
      options: { sample: { method: 'mps', count: 60 }, analyze: { rMax: 2, metric: 'euclidean' } },
    });
    bluemesh(['sample', path('study', 'b.obj'), '--method', 'mps', '-n', 60, '--seed', 2, '-o', path('b.csv')]);
    expect(readFileSync(path('plain', 'results', `${id}.csv`))).toEqual(readFileSync(path('b.csv')));
  });

  test('is what a killed and resumed run gives', async () => {
    const child = spawn(process.execPath, [built('cli.js'), ...argsOf('plain.json', 'killed')], { cwd: path() });
    while (recordsIn('killed').length < 2 && child.exitCode === null) await setTimeout(5);
    child.kill('SIGKILL');
    // The pool shares the run's standard error, so this also waits until none of it is left.
    await once(child, 'close');
    const kept = recordsIn('killed').length;
    expect(kept).toBeLessThan(JOBS);
    expect(readdirSync(path('killed', 'results')).filter((name) => name.startsWith('.unfinished'))).toEqual([]);
    expect(redone(run('plain.json', 'killed'))).toHaveLength(JOBS - kept);
    expect(tablesIn('killed')).toEqual(tablesIn('plain'));
  });

  test('is what three shards give, from separate copies of the data', async () => {
    await Promise.all(
      [1, 2, 3].map(async (shard) => {
        const cwd = path(`node-${shard}`);
        cpSync(path('study'), `${cwd}/study`, { recursive: true });
        const line = [built('cli.js'), ...argsOf('plain.json', 'out', '--shard', `${shard}/3`)];
        expect(await once(spawn(process.execPath, line, { cwd, stdio: 'ignore' }), 'close')).toEqual([0, null]);
        expect(readdirSync(`${cwd}/out`)).toEqual(['results']);
        cpSync(`${cwd}/out`, path('merged'), { recursive: true, force: false, errorOnExist: true });
      }),
    );
    expect(redone(run('plain.json', 'merged'))).toEqual([]);
    expect(tablesIn('merged')).toEqual(tablesIn('plain'));
  });

  test('is redone only where a file changed, is missing or is damaged', () => {
    const [first, theirs, third] = plain.results;
    rmSync(path('plain', 'results', first.outputs[0]));
    write('theirs/a.obj', objText(box({ size: [1, 1, 1.01] })));
    writeFileSync(path('plain', 'results', `${third.id}.json`), '{"version":');
    write('b.obj', objText(box({ size: [1, 1, 1.5] })));
    const ids = [first, theirs, third, ...plain.results.filter(({ model }) => model === 'b.obj')].map(({ id }) => id);
    expect(redone(run('plain.json', 'plain')).map(({ id }) => id)).toEqual(ids);
  });
});

test('a job that fails, hangs or runs out of memory is recorded, and the rest go on', () => {
  write('broken.off', 'OFF\n3 1 0\n0 0 0\n');
  const load = [
    { from: 'broken.off', with: { count: 9 } },
    { from: 'a.obj', label: 'greedy', with: { count: '10M', method: 'white' } },
    { from: 'box', with: { count: 9 } },
  ];
  pipeline('faults.json', { load }, { sample: { method: 'mps' } }, NO_PAGE);
  const first = run('faults.json', 'faults', '--memory', 250);
  expect([first.status, ...first.results.map(({ failure }) => failure?.cause)]).toEqual([
    3,
    'error',
    'memory',
    undefined,
  ]);
  expect(first.stderr).toMatch(/broken\.off, mps: failed: .*broken\.off/);
  expect(first.tables[0].rows.map(({ values }) => values.note)).toEqual(['failed', 'out of memory', undefined]);
  expect(redone(run('faults.json', 'faults', '--memory', 250))).toEqual([]);

  // A higher limit gives the job another try, and now it is too slow.
  const second = run('faults.json', 'faults', '--memory', 4000, '--timeout', 0.3);
  expect(redone(second).map(({ failure }) => failure.cause)).toEqual(['timeout']);
  expect(redone(run('faults.json', 'faults', '--timeout', 0.3, '--retry'))).toHaveLength(2);
});
