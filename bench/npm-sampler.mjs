// Runs another package's sampler, and writes its points as we write ours.
// Usage: node bench/npm-sampler.mjs PACKAGE COUNT OUT.ply [MESH]
import { readMesh, writePoints } from '../dist/node.js';

const [name, count, output, meshFile] = process.argv.slice(2);

/** Both packages fill the unit square with about this many points times the squared radius. */
async function inSquare(density, settings) {
  const { default: Sampler } = await import(name);
  return { dim: 2, points: new Sampler({ shape: [1, 1], ...settings(Math.sqrt(density / count)) }).fill() };
}

async function onSurface() {
  const { Mesh, Vector3 } = await import('three');
  const { MeshSurfaceSampler } = await import('three/addons/math/MeshSurfaceSampler.js');
  const { toGeometry } = await import('../dist/index.js');
  const sampler = new MeshSurfaceSampler(new Mesh(await toGeometry(await readMesh(meshFile)))).build();
  const point = new Vector3();
  return { dim: 3, points: Array.from({ length: count }, () => (sampler.sample(point), point.toArray())) };
}

const SAMPLERS = {
  'poisson-disk-sampling': () => inSquare(0.63, (minDistance) => ({ minDistance })),
  'fast-2d-poisson-disk-sampling': () => inSquare(0.87, (radius) => ({ radius })),
  three: onSurface,
};

const { dim, points } = await SAMPLERS[name]();
const positions = new Float64Array(dim * points.length);
points.forEach((point, i) => positions.set(point, dim * i));
await writePoints(output, { dim, positions });
