// Files that release 0.1.0 wrote or read. Those in stored/ never change.
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { bluemesh, built, scratch } from '../support/cli.js';
import { keysOf, lost } from './facts.js';
import release from './release.json';

const path = scratch();
cpSync('test/pins/stored', path(), { recursive: true });
const { readMesh, readModel, readPoints } = await import(pathToFileURL(built('node.js')));
const text = (...names) => readFileSync(path(...names), 'utf8');
const json = (...names) => JSON.parse(text(...names));
const results = readdirSync(path('study/results'));
const records = results.filter((name) => name.endsWith('.json'));

function runOnCopy(out, change = (record) => record) {
  cpSync(path('study'), path(out), { recursive: true });
  for (const name of records)
    writeFileSync(path(out, 'results', name), JSON.stringify(change(json('study/results', name))));
  const { status, stdout, stderr } = bluemesh(['run', 'study.yaml', '--out', out, '-j', 1, '--json'], { cwd: path() });
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

test('a model opens whole', async () => {
  expect(await readModel(path('model.json'))).toMatchObject(json('model.json'));
});

test('a point file opens whole', async () => {
  const stored = json('on-ball.json');
  const { positions, faces, barycentrics, attributes } = await readPoints(path('on-ball.json'));
  expect([...positions]).toEqual(stored.positions.flat());
  expect([...faces]).toEqual(stored.faces);
  expect([...barycentrics]).toEqual(stored.barycentrics.flat());
  for (const name of ['normal', 'size']) expect([...attributes[name].data]).toEqual(stored.attributes[name].flat());
});

test("a run's meshes and points open", async () => {
  expect(records).toHaveLength(3);
  for (const { outputs, figures } of records.map((name) => json('study/results', name))) {
    const { positions } = await (figures.faces ? readMesh : readPoints)(path('study/results', outputs[0]));
    expect(positions).toHaveLength(3 * figures.count);
  }
});

test('a pipeline runs over its old results, which it replaces under the same names', () => {
  const run = runOnCopy('again');
  expect(run.results.map(({ reused }) => reused)).toEqual([false, false, false]);
  expect(lost(release.studyKeys, keysOf(run))).toEqual([]);
  expect(readdirSync(path('again/results'))).toEqual(results);
  const tables = readdirSync(path('study/tables'));
  for (const name of tables.filter((file) => file.endsWith('.csv'))) {
    const header = (folder) => text(folder, 'tables', name).split('\n')[0].split(',');
    expect(lost(header('study'), header('again'))).toEqual([]);
  }
});

test('only the version of bluemesh keeps the old records from being used', () => {
  const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
  const run = runOnCopy('kept', (record) => ({ ...record, bluemesh: version }));
  for (const result of run.results)
    expect(result).toMatchObject({ ...json('study/results', `${result.id}.json`), bluemesh: version, reused: true });
  for (const name of ['remeshing.json', 'spacing.json'])
    expect(json('kept/tables', name)).toMatchObject(json('study/tables', name));
});
