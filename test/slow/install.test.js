// The package as a user gets it: installed outside the checkout, with nothing else beside it.
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { beforeAll, describe, expect, test } from 'vitest';
import { scratch } from '../support/cli.js';

const root = fileURLToPath(new URL('../..', import.meta.url));
const at = scratch();

/** Without the variables of `npm run`, which would point the inner npm at the checkout. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_local_prefix)/.test(name)),
);

function run(cwd, command, ...args) {
  const { status, stdout, stderr } = spawnSync(command, args, { cwd, env, encoding: 'utf8' });
  expect(status, `${command} ${args.join(' ')}\n${stdout}${stderr}`).toBe(0);
  return stdout;
}

/** A copy of the sources as they are now, with nothing built. */
function copySources(name) {
  const leftOut = ['.git', 'node_modules', 'dist', 'out'];
  for (const entry of readdirSync(root))
    if (!leftOut.includes(entry)) cpSync(join(root, entry), at(name, entry), { recursive: true });
  return at(name);
}

function tarball() {
  const folder = copySources('packed');
  symlinkSync(join(root, 'node_modules'), join(folder, 'node_modules'));
  run(folder, 'npm', 'pack');
  return join(
    folder,
    readdirSync(folder).find((name) => name.endsWith('.tgz')),
  );
}

function gitUrl() {
  const folder = copySources('repository');
  run(folder, 'git', 'init');
  run(folder, 'git', 'add', '.');
  run(
    folder,
    'git',
    '-c',
    'user.name=test',
    '-c',
    'user.email=test@localhost',
    '-c',
    'commit.gpgsign=false',
    'commit',
    '-m',
    'Sources',
  );
  return `git+${pathToFileURL(folder).href}`;
}

const PROGRAM = `
import { remesh, toGeometry, type Mesh } from 'bluemesh';
import { readMesh, writeMesh } from 'bluemesh/node';

const { mesh }: { mesh: Mesh } = remesh(await readMesh('out.obj'), { count: 400 });
await writeMesh('out.glb', mesh);
console.log((await toGeometry(await readMesh('out.glb'))).attributes.position.count);

// @ts-expect-error If the types did not resolve, this would pass.
export const wrong = (): string => mesh.positions;
`;

describe.each([
  ['npm pack', tarball],
  ['a git URL', gitUrl],
])('installed from %s', (name, makeSource) => {
  const user = at(`user of ${name}`);

  beforeAll(() => {
    mkdirSync(user);
    writeFileSync(join(user, 'package.json'), '{ "private": true, "type": "module" }');
    run(user, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', makeSource());
  });

  test('the command remeshes an example that came with it', () => {
    const example = join('node_modules', 'bluemesh', 'meshes', 'double-torus.obj');
    run(user, join(user, 'node_modules', '.bin', 'bluemesh'), 'remesh', example, '-n', '1000', '-o', 'out.obj');
    expect(readFileSync(join(user, 'out.obj'), 'utf8').match(/^v /gm)).toHaveLength(1000);
  });

  test('a strict TypeScript program compiles with no other types installed, and runs', () => {
    expect(existsSync(join(user, 'node_modules', '@types', 'three'))).toBe(false);
    writeFileSync(join(user, 'main.ts'), PROGRAM);
    run(
      user,
      join(root, 'node_modules', '.bin', 'tsc'),
      '--strict',
      '--module',
      'nodenext',
      '--target',
      'es2023',
      'main.ts',
    );
    expect(run(user, process.execPath, 'main.js').trim()).toBe('400');
  });
});
