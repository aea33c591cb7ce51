// Runs the `sh` and `js` blocks of each page of the manual, in order, in a folder like a user's.
import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { built, scratch } from '../support/cli.js';
import { pages } from '../support/manual.js';

const path = scratch();

/** A folder with the examples' files, in which `bluemesh` is both a command and a package. */
function userFolder(page) {
  const folder = path(page);
  const ours = join(folder, 'node_modules', 'bluemesh');
  for (const made of [ours, join(folder, 'bin')]) mkdirSync(made, { recursive: true });
  for (const name of ['meshes', 'pipelines', 'docs', 'out/.gitkeep'])
    cpSync(name, join(folder, name), { recursive: true });
  symlinkSync(dirname(built('cli.js')), join(ours, 'dist'));
  cpSync('package.json', join(ours, 'package.json'));
  symlinkSync(resolve('node_modules/three'), join(folder, 'node_modules', 'three'));
  const script = `#!/bin/sh\nexec "${process.execPath}" "${built('cli.js')}" "$@"\n`;
  writeFileSync(join(folder, 'bin', 'bluemesh'), script, { mode: 0o755 });
  return folder;
}

/** Installing and testing have suites of their own. */
const withoutNpm = (code) =>
  code
    .replaceAll('npm ci && ', '')
    .replaceAll('npx bluemesh', 'bluemesh')
    .replace(/^npm .*$/gm, '');

const blocksOf = (page) => [...pages.get(page).matchAll(/^```(sh|js)\n(.*?)^```$/gms)];

test.each([...pages.keys()].filter((page) => blocksOf(page).length > 0))('the examples of %s run', (page) => {
  const cwd = userFolder(page);
  const env = { ...process.env, PATH: `${join(cwd, 'bin')}:${process.env.PATH}` };
  for (const [, language, code] of blocksOf(page)) {
    const line =
      language === 'sh' ? ['bash', '-ec', withoutNpm(code)] : [process.execPath, '--input-type=module', '-e', code];
    const { status, stderr } = spawnSync(line[0], line.slice(1), { cwd, env, encoding: 'utf8', maxBuffer: 1 << 28 });
    expect.soft(status, `${code}\n${stderr}`).toBe(0);
  }
});
