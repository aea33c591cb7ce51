// Makes the guide's pictures of meshes before and after. Usage: node scripts/make-mesh-pictures.mjs
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { drawMesh } from './pictures/draw-mesh.mjs';
import { sheet } from './pictures/sheet.mjs';

const root = new URL('..', import.meta.url);
execFileSync(process.execPath, ['scripts/build.mjs', 'out/picture-maker'], { cwd: root, stdio: 'inherit' });
const { remesh, sample } = await import(new URL('out/picture-maker/index.js', root).href);
const { readMesh } = await import(new URL('out/picture-maker/node.js', root).href);
const example = (name) => readMesh(fileURLToPath(new URL(`meshes/${name}`, root)));

/** The input, and then its remesh with each set of options. */
async function beforeAndAfter(name, file, view, ...options) {
  const input = await example(file);
  const meshes = [input, ...options.map((one) => remesh(input, one).mesh)];
  await sheet(name, [await Promise.all(meshes.map((mesh) => drawMesh(mesh, view)))], 64);
}

const above = { from: [0.6, -1, 0.9], up: [0, 0, 1], width: 520, height: 400 };
await beforeAndAfter('remesh-part', 'bracket.stl', above, { count: 3000 });

const beside = { from: [0.8, 0.3, 1], up: [0, 1, 0], width: 420, height: 420 };
await beforeAndAfter('remesh-figure', 'creature.ply', beside, { count: 3000 }, { count: 3000, sizing: 'lfs' });

const torus = await example('double-torus.obj');
const front = { from: [0, -0.5, 1], up: [0, 1, 0], width: 520, height: 280 };
const scattered = ['white', 'ppo'].map((method) => drawMesh(torus, front, sample(torus, { count: 1500, method })));
await sheet('scatter', [await Promise.all(scattered)], 64);
