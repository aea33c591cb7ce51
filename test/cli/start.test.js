import { readFileSync, writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { Script } from 'node:vm';
import { expect, test } from 'vitest';
import { bytecodePath, openScript } from '../../src/cli/start/script.js';
import { bluemesh, built, scratch } from '../support/cli.js';
import { execFileSync } from 'node:child_process';

const path = scratch();

test.each(['remesh'])('Node takes the stored bytecode of %s', (name) => {
  const url = pathToFileURL(built(`${name}.command.cjs`));
  const check = `
    const [source, cachedData] = process.argv.slice(1).map((file) => fs.readFileSync(file));
    new vm.Script(source.toString(), { cachedData }).cachedDataRejected`;
  const printed = execFileSync(process.execPath, ['-p', check, built(`${name}.command.cjs`), bytecodePath(url)]);
  expect(printed.toString()).toBe('false\n');
});

test('a script runs without bytecode, and with any that is not its own', async () => {
  const url = pathToFileURL(path('own.cjs'));
  expect(openScript(url)).toBeUndefined();
  writeFileSync(url, '(() => async (args) => args.length)');
  expect(await openScript(url).run(['a', 'b'])).toBe(2);
  writeFileSync(bytecodePath(url), new Script('another + script').createCachedData());
  expect(await openScript(url).run(['a', 'b'])).toBe(2);
});

test('a Node that cannot require modules writes the same file', () => {
  const [usual, older] = ['', '--no-experimental-require-module'].map((flag, i) => {
    const args = [
      'remesh',
      'meshes/genus3.off',
      '-n',
      1500,
      '-o',
      path(`${i}.glb`),
      '--report',
      path(`${i}.html`),
      '-q',
    ];
    expect(bluemesh(args, { env: { ...process.env, NODE_OPTIONS: flag } })).toMatchObject({ status: 0, stderr: '' });
    return readFileSync(path(`${i}.glb`));
  });
  expect(usual.equals(older)).toBe(true);
});
