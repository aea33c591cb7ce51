// Makes the manual's pictures of dots and samples, the same on every run. Usage: node scripts/make-pictures.mjs
import { execFileSync } from 'node:child_process';
import { sheet } from './pictures/sheet.mjs';
import { HEIGHT, stillLife, WIDTH } from './pictures/still-life.mjs';

const root = new URL('..', import.meta.url);
execFileSync(process.execPath, ['scripts/build.mjs', 'out/picture-maker'], { cwd: root, stdio: 'inherit' });
const { analyze, dotsToPicture, progressive, reconstruct, sample, stipple } = await import(
  new URL('out/picture-maker/index.js', root).href
);

/** The picture of a function, with four rays to a pixel. */
function render(width, height, shader) {
  const data = new Uint8ClampedArray(3 * width * height);
  for (let pixel = 0; pixel < width * height; pixel++) {
    const [x, y] = [pixel % width, Math.floor(pixel / width)];
    const rays = [0.25, 0.75].flatMap((dx) => [0.25, 0.75].map((dy) => shader(x + dx, y + dy)));
    for (let k = 0; k < 3; k++) data[3 * pixel + k] = (255 * rays.reduce((sum, ray) => sum + ray[k], 0)) / 4;
  }
  return { width, height, channels: 3, data };
}

const scene = render(WIDTH, HEIGHT, stillLife);
await sheet('still-life', [[scene]]);

const dots = (options) => dotsToPicture(stipple(scene, { count: 8000, ...options }), { scale: 1.5 });
await sheet('stipple', [[dots({}), dots({ gamma: 2, dotSize: 1.3 })]], 16);

function stages(adaptive) {
  const samples = progressive(scene, { count: 4000, adaptive });
  const marks = dotsToPicture({ ...samples, radii: new Float64Array(4000).fill(0.9), invert: false }, { scale: 1 });
  return [reconstruct(samples, { count: 500 }), reconstruct(samples), marks];
}
await sheet('progressive', [stages(false), stages(true)], 256);

const box = { periodic: true };
const plate = (method) => analyze(sample(box, { count: 1024, method }), box).zonePlate;
const plates = ['white', 'jitter', 'ppo', 'cvt'].map(plate);
await sheet('zone-plates', [plates.map(({ picture }) => picture)], 16);
console.log(`zone-plate errors: ${plates.map(({ error }) => error.toFixed(3)).join(', ')}`);
