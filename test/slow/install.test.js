// The package as a user gets it: installed outside the checkout, with nothing else beside it.
import { spawnSync } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  lstatSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { build, createServer, preview } from 'vite';
import { beforeAll, describe, expect, test } from 'vitest';
import { launchBrowser } from '../support/browser.js';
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

let packed;

function tarball() {
  if (packed) return packed;
  const folder = copySources('packed');
  symlinkSync(join(root, 'node_modules'), join(folder, 'node_modules'));
  run(folder, 'npm', 'pack');
  packed = join(
    folder,
    readdirSync(folder).find((name) => name.endsWith('.tgz')),
  );
  return packed;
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

/** Makes a project in `folder` that depends on `packages`. */
function install(folder, ...packages) {
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{ "private": true, "type": "module" }');
  run(folder, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', ...packages);
}

const PROGRAM = `
import { remesh, toGeometry, type Mesh } from 'bluemesh';
import { quality } from 'bluemesh/async';
import { readMesh, writeMesh } from 'bluemesh/node';

const { mesh }: { mesh: Mesh } = remesh(await readMesh('out.obj'), { count: 400 });
await writeMesh('out.glb', mesh);
const { vertices }: { vertices: number } = await quality(mesh, { signal: AbortSignal.timeout(1e5) });
console.log((await toGeometry(await readMesh('out.glb'))).attributes.position.count, vertices);

// @ts-expect-error If the types did not resolve, this would pass.
export const wrong = (): string => mesh.positions;
`;

describe.each([
  ['npm pack', tarball],
  ['a git URL', gitUrl],
])('installed from %s', (name, makeSource) => {
  const user = at(`user of ${name}`);

  beforeAll(() => install(user, makeSource()));

  test('without three, it takes at most 40 MB of the disk', () => {
    const paths = readdirSync(join(user, 'node_modules'), { recursive: true }).filter(
      (path) => !/^three(\/|$)/.test(path),
    );
    const bytes = paths.reduce((sum, path) => sum + 512 * lstatSync(join(user, 'node_modules', path)).blocks, 0);
    expect(bytes).toSatisfy((size) => size > 1e6 && size <= 40e6);
  });

  test("the README's links work, and the manual's", () => {
    const folder = join(user, 'node_modules', 'bluemesh');
    const pages = readdirSync(folder, { recursive: true }).filter((path) => /^(?!node_modules).*\.md$/.test(path));
    const targets = pages.flatMap((page) =>
      [...readFileSync(join(folder, page), 'utf8').matchAll(/\]\((?!https?:)([^)#]+)[^)]*\)/g)].map(([, link]) =>
        join(dirname(page), link),
      ),
    );
    expect(targets).toContain('docs/guide/remeshing.md');
    expect(targets.filter((target) => !existsSync(join(folder, target)))).toEqual([]);
  });

  test('the command remeshes an example that came with it', () => {
    const example = join('node_modules', 'bluemesh', 'meshes', 'double-torus.obj');
    run(
      user,
      join(user, 'node_modules', '.bin', 'bluemesh'),
      'remesh',
      example,
      '-n',
      '1000',
      '-o',
      'out.obj',
      '--report',
      'out.html',
    );
    expect(readFileSync(join(user, 'out.html'), 'utf8')).toContain('<img alt="Angles"');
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
    expect(run(user, process.execPath, 'main.js').trim()).toBe('400 400');
  });
});

const SCENE = `
import * as THREE from 'three';
import { materialsOf, toGeometry } from 'bluemesh';
import { remesh } from 'bluemesh/async';

export async function remeshed(scene) {
  const { mesh, quality } = await remesh(scene, { count: 500 });
  const geometry = await toGeometry(mesh);
  const materials = new THREE.Mesh(geometry, materialsOf(scene)).material.length;
  return [THREE.REVISION, geometry instanceof THREE.BufferGeometry, materials, quality.vertices, quality.obtuse];
}`;

const APP = `
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
import { remesh } from 'bluemesh/async';
import { remeshed } from './scene.js';

globalThis.outcome = (async () => {
  const { scene } = await new GLTFLoader().loadAsync('/model.glb');
  const result = await remeshed(scene);
  // The timer fires only if the page is free while the job runs.
  const controller = new AbortController();
  const onProgress = () => setTimeout(() => controller.abort(), 300);
  const ending = await remesh(scene, { count: 1e6, signal: controller.signal, onProgress }).catch(({ name }) => name);
  return [...result, ending, crossOriginIsolated];
})();`;

test('a Vite app has one three, remeshes a loaded scene in a worker and aborts, when served and when built', async () => {
  const app = at('app');
  install(app, 'three@0.180', tarball());
  expect(run(app, 'npm', 'ls', 'three', '--parseable').trim()).toBe(join(app, 'node_modules', 'three'));
  mkdirSync(join(app, 'public'));
  run(app, 'npx', 'bluemesh', 'repair', join(root, 'meshes', 'double-torus.obj'), '-o', 'public/model.glb');
  writeFileSync(
    join(app, 'index.html'),
    '<link rel="icon" href="data:,"><script type="module" src="/main.js"></script>',
  );
  writeFileSync(join(app, 'main.js'), APP);
  writeFileSync(join(app, 'scene.js'), SCENE);
  const config = { root: app, configFile: false, logLevel: 'error', server: { host: '127.0.0.1' } };
  const starts = [async () => (await createServer(config)).listen(), () => build(config).then(() => preview(config))];
  const browser = await launchBrowser();
  try {
    for (const start of starts) {
      const server = await start();
      try {
        const [page, faults] = [await browser.newPage(), []];
        page.on('console', (message) => /error|warning/.test(message.type()) && faults.push(message.text()));
        await page.goto(server.resolvedUrls.local[0], { timeout: 120_000 });
        expect(await page.evaluate(() => globalThis.outcome)).toEqual(['180', true, 1, 500, 0, 'AbortError', false]);
        expect(faults).toEqual([]);
        await page.close();
      } finally {
        await server.close();
      }
    }
  } finally {
    await browser.close();
  }
});

test('the oldest three that the package admits works', () => {
  const oldest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8')).peerDependencies.three.replace('>=', '');
  const user = at('user of an old three');
  install(user, `three@${oldest}`, tarball());
  const program = `${SCENE}
    const ball = new THREE.SphereGeometry();
    ball.morphAttributes.position = [ball.clone().scale(2, 1, 1).attributes.position];
    const mesh = new THREE.Mesh(ball);
    mesh.morphTargetInfluences[0] = 0.5;
    console.log((await remeshed(new THREE.Scene().add(mesh))).join());`;
  writeFileSync(join(user, 'main.js'), program);
  expect(run(user, process.execPath, 'main.js').trim()).toBe(`${oldest.split('.')[1]},true,1,500,0`);
});
