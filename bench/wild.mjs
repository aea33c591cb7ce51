// Remeshes every mesh in a folder, and counts the results that a user could take as they are.
import { existsSync, mkdirSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { BLUEMESH, cgalPeer, grouped, inPairs, local, median, run, table } from './measure.mjs';

/** A usable result is within this share of the diagonal of its input. */
const FARTHEST = 0.01;

export const meshesIn = (folder) =>
  readdirSync(folder)
    .filter((name) => /\.(obj|ply|off|stl|glb|gltf)(\.gz)?$/i.test(name))
    .sort();

/** One row of a sweep, from a run and the figures of the mesh that it wrote, if any. */
function judge(name, { status, seconds }, figures = {}, count) {
  const { vertices, obtuse, angleMin, hausdorff, below30Percent } = figures;
  const isSound = status === 0 && obtuse === 0 && angleMin > 0 && hausdorff <= FARTHEST;
  const usable = isSound && (count ?? vertices) === vertices;
  return {
    name,
    status,
    seconds,
    ...figures,
    usable,
    fine: usable && below30Percent <= 1,
    wrecked: !(angleMin >= 0.1),
  };
}

/** Remeshes `name` of `folder` on one thread, to `count` vertices or with no size given, into the folder `out`. */
export async function remeshOne(folder, name, out, count, command = BLUEMESH) {
  const line = [
    ...command,
    'remesh',
    join(folder, name),
    '-o',
    join(out, `${name}.ply`),
    '--json',
    '--quiet',
    '--threads',
    1,
  ];
  const ran = await run(count ? [...line, '-n', count] : line);
  return judge(name, ran, ran.stdout ? JSON.parse(ran.stdout) : undefined, count);
}

/** CGAL reads few formats and no dirt, so it gets the repaired mesh, and its time leaves out the repair. */
async function cgalOne(peer, folder, name, out, count) {
  const { quality, repair } = await import(local('dist/index.js'));
  const { readMesh, writeMesh } = await import(local('dist/node.js'));
  const quiet = { onWarning() {} };
  const [input, output] = [join(out, `${name}.off`), join(out, `${name}.obj`)];
  const { positions, indices } = repair(await readMesh(join(folder, name), quiet)).mesh;
  await writeMesh(input, { positions, indices });
  const ran = await run([peer, 'remesh', input, output, Math.round(0.86675 * count), 40], 20);
  const mesh =
    ran.status === 0 && existsSync(output) ? await readMesh(output, quiet).catch(() => undefined) : undefined;
  const shape = mesh && quality(mesh);
  return judge(name, ran, shape?.obtuse === 0 ? quality(mesh, { reference: { positions, indices } }) : shape);
}

/** The rows of one sweep: by `tool`, 'bluemesh' or 'CGAL', to `count` vertices or with no size given. */
export function sweep(folder, tool, count) {
  const out = local(`out/bench/${tool}-${count ?? 'plain'}`);
  rmSync(out, { recursive: true, force: true });
  mkdirSync(out, { recursive: true });
  const peer = tool === 'CGAL' && cgalPeer();
  return inPairs(tool === 'CGAL' && !peer ? [] : meshesIn(folder), async (name) => {
    const row = await (peer ? cgalOne(peer, folder, name, out, count) : remeshOne(folder, name, out, count));
    console.error(`${row.usable ? 'usable' : 'MISS  '} ${name}: exit ${row.status}, ${row.seconds.toFixed(1)} s`);
    return row;
  });
}

/** A table with one line for each of `sweeps`, an object from labels to rows. `unit` is Y in seconds. */
export function sweepTable(sweeps, unit) {
  const time = (seconds) => `${seconds.toFixed(1)} s${unit ? `, ${(seconds / unit).toFixed(2)} Y` : ''}`;
  const lines = Object.entries(sweeps)
    .filter(([, rows]) => rows.length > 0)
    .map(([label, rows]) => {
      const seconds = rows.map((row) => row.seconds);
      return [
        label,
        rows.length,
        ...['usable', 'fine', 'wrecked'].map((key) => rows.filter((row) => row[key]).length),
        grouped(median(rows.flatMap(({ vertices }) => vertices ?? []))),
        time(median(seconds)),
        time(seconds.reduce((a, b) => a + b) / rows.length),
        `${Math.max(...seconds).toFixed(0)} s`,
      ];
    });
  const heads = [
    'run',
    'meshes',
    'usable',
    'fine',
    'wrecked',
    'median vertices',
    'median time',
    'mean time',
    'longest',
  ];
  return table(heads, lines);
}
