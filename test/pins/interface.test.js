// What release 0.1.0 offered to programs. release.json was recorded from that release and never changes: a test that
// fails here means that a user's program breaks.
import { spawnSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { pipelineSchema } from '../../src/pipeline/schema.js';
import { bluemesh, built, scratch } from '../support/cli.js';
import { flagsOf, keysOf, lost, schemaKeysOf } from './facts.js';
import release from './release.json';

const path = scratch();
cpSync('test/pins/stored', path(), { recursive: true });

test.each(Object.entries(release.exports))(
  '%s has its exports, and the typed program uses each',
  async (file, names) => {
    expect(lost(names, Object.keys(await import(pathToFileURL(built(file)))))).toEqual([]);
    const used = readFileSync('test/pins/types/program.ts', 'utf8').match(/(?<=\b(?:blue|node)\.)\w+/g);
    expect(lost(names, used)).toEqual([]);
  },
);

test('the package has its entry points, pipelines and pipeline keys', () => {
  expect(lost(release.entries, Object.keys(JSON.parse(readFileSync('package.json', 'utf8')).exports))).toEqual([]);
  expect(lost(release.pipelines, readdirSync('pipelines'))).toEqual([]);
  expect(lost(release.pipelineKeys, schemaKeysOf(pipelineSchema()))).toEqual([]);
});

test('the types still serve a strict program', () => {
  const line = ['node_modules/typescript/bin/tsc', '--project', 'test/pins/types'];
  expect(spawnSync(process.execPath, line, { encoding: 'utf8' })).toMatchObject({ stdout: '', status: 0 });
});

test.each(Object.entries(release.flags))('%s has its flags', (command, flags) => {
  expect(lost(flags, flagsOf(bluemesh([command, '--help']).stdout))).toEqual([]);
});

// In order: some read what others wrote.
test.each(release.runs)('$line has its exit status and JSON keys', ({ line, status, keys }) => {
  const result = bluemesh([...line.split(' '), '--json'], { cwd: path() });
  expect(result.status, result.stderr).toBe(status);
  expect(lost(keys, keysOf(JSON.parse(result.stdout || 'null')))).toEqual([]);
});
