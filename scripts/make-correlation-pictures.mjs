// Makes the guide's pictures of patterns, the same on every run. Usage: node scripts/make-correlation-pictures.mjs
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import sharp from 'sharp';
import { sheet } from './pictures/sheet.mjs';

const SIDE = 420;

const root = new URL('..', import.meta.url);
const pathOf = (name) => fileURLToPath(new URL(name, root));
const node = (...args) => execFileSync(process.execPath, args, { cwd: root, stdio: 'inherit' });
const builtModule = (name) => import(new URL(`out/picture-maker/${name}.js`, root).href);
node('scripts/build.mjs', 'out/picture-maker');
const { correlations, dotsToPicture, progressive, reconstruct, sample, stipple, synthesize } =
  await builtModule('index');
const { readMesh, readPicture, writePoints } = await builtModule('node');

/** Points seen from above, in a square from the origin to `side`. */
function draw({ dim, positions }, { side = 1, pixels = SIDE, radius = 1.2 } = {}) {
  const flat = Float64Array.from({ length: (2 * positions.length) / dim }, (_, k) => {
    const share = positions[dim * (k >> 1) + (k % 2)] / side;
    return pixels * (k % 2 ? 1 - share : share);
  });
  const radii = new Float64Array(flat.length / 2).fill(radius);
  return dotsToPicture({ width: pixels, height: pixels, positions: flat, radii, invert: false }, { scale: 1 });
}

const square = (options) => synthesize('box', options);
const fromCentre = (x, y) => Math.hypot(x - 0.5, y - 0.5);

const builtIn = ['blue', 'green', 'white', 'step', 'regular'].map((pattern) => square({ pattern, count: 500 }));
await sheet('patterns', [builtIn.map((points) => draw(points, { pixels: 170 }))], 16);

const ramp = square({ pattern: 'blue,green', count: 5000 });
const painted = square({ model: correlations(ramp, 'box'), weights: (x, y) => 2 - 5 * fromCentre(x, y) });
await sheet('ramp', [[draw(ramp), draw(painted)]], 16);
const [points, plot] = ['csv', 'png'].map((extension) => pathOf(`out/picture-maker/ramp.${extension}`));
await writePoints(points, ramp);
node('out/picture-maker/cli.js', 'correlations', points, '--on', 'box', '--plot', plot);
await sharp(plot)
  .resize(1100)
  .png({ palette: true, colours: 64, dither: 0 })
  .toFile(pathOf('docs/images/ramp-model.png'));

const darts = sample('box', { method: 'mps', count: 1024 });
const glades = (x, y) => Math.max(0.05, Math.sin(7 * x + 3 * y * y) + Math.sin(8 * y - 4 * x));
const wood = square({ pattern: 'white,green', weights: 0.5, density: glades, count: 1800 });
const copies = [darts, wood].flatMap((example) => [example, square({ model: correlations(example, 'box'), seed: 2 })]);
await sheet('copies', [copies.map((set) => draw(set, { pixels: 260, radius: 1.1 }))], 16);

const rings = square({
  pattern: 'regular,blue',
  count: 3000,
  direction: fromCentre,
  weights: (x, y) => 6 * Math.abs(fromCentre(x, y) - 0.28) - 0.4,
});
const terrain = await readMesh(pathOf('meshes/terrain.ply'));
const forest = synthesize(terrain, {
  count: 6000,
  pattern: 'regular,blue,green',
  weights: 'height:50:200',
  direction: 20,
});
await sheet('rows', [[draw(rings), draw(forest, { side: 1000, radius: 1.1 })]], 16);

const scene = await readPicture(pathOf('docs/images/still-life.png'));
const styles = ['plain', 'edges'];
const dots = (style) => dotsToPicture(stipple(scene, { count: 6000, gamma: 2, dotSize: 1.6, style }), { scale: 1.5 });
await sheet('edge-dots', [styles.map(dots)], 16);
await sheet('edge-samples', [styles.map((style) => reconstruct(progressive(scene, { count: 3000, style })))], 256);
