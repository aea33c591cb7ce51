// Makes the example meshes, the same on every run. Usage: node scripts/make-meshes.mjs [FOLDER]
import { execFileSync } from 'node:child_process';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { bracket } from './meshes/bracket.mjs';
import { creature, doubleTorus, genus3 } from './meshes/organic.mjs';
import { terrain } from './meshes/terrain.mjs';

const SHAPES = {
  'double-torus.obj': doubleTorus,
  'genus3.off': genus3,
  'creature.ply': creature,
  'bracket.stl': bracket,
  'terrain.ply': terrain,
};

const root = new URL('..', import.meta.url);
const folder = process.argv[2] ?? fileURLToPath(new URL('meshes', root));
execFileSync(process.execPath, ['scripts/build.mjs', 'out/mesh-maker'], { cwd: root, stdio: 'inherit' });
const { quality } = await import(new URL('out/mesh-maker/index.js', root).href);
const { writeMesh } = await import(new URL('out/mesh-maker/node.js', root).href);

for (const [name, make] of Object.entries(SHAPES)) {
  const { points, faces, attributes } = make();
  const positions = Float64Array.from(points.flat(), (x) => Number(x.toFixed(5)));
  const mesh = { positions, indices: Uint32Array.from(faces.flat()), attributes };
  const { vertices, genus, components, ...figures } = quality(mesh);
  if (
    genus === null ||
    components > 1 ||
    figures.piercingFaces + figures.misorientedEdges + figures.degenerateFaces > 0
  ) {
    throw new Error(`${name} is not one clean manifold: ${JSON.stringify({ genus, components, ...figures })}`);
  }
  await writeMesh(resolve(folder, name), mesh);
  console.log(`${name}: ${vertices} vertices, ${figures.faces} faces, genus ${genus}`);
}
