// The remesher's figures on public test models.
import { mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { BLUEMESH, inPairs, local, run, table } from './measure.mjs';

const SEEDS = [1, 2, 3];
const CASES = [
  ...['-n 500', '-n 2000', '-n 8500', '-n 8500 --fit', '-n 8500 --method cvt', '-n 8500 --no-polish'].map((flags) => [
    'fertility',
    flags,
  ]),
  ['moai', '-n 11000'],
  ['kitten', '-n 9800'],
  ['kitten', '-n 9800 --sizing lfs'],
  ['genus3', '-n 6200'],
  ['eight', '-n 1700'],
  ['homer', '-n 7500 --sizing lfs'],
  ['bunny', '-n 8000 --sizing lfs'],
  ...['homer', 'camel', 'blub', 'spot', 'rocker-arm', 'hand', 'airplane-holes', 'alligator', 'bones'].map((name) => [
    name,
    '-n 8000',
  ]),
  ...['fandisk', 'joint', 'anchor', 'plate-holes', 'featuretype'].map((name) => [name, '-n 6000 --crease 40']),
];

/** A table of the worst figures over the seeds, for the models in `folder`. Throws if a run gives no mesh. */
export async function modelTable(folder) {
  mkdirSync(local('out/bench'), { recursive: true });
  const rows = await inPairs(CASES, async ([name, flags], i) => {
    const input = join(
      folder,
      readdirSync(folder).find((file) => file.startsWith(`${name}.`)),
    );
    const results = [];
    for (const seed of SEEDS) {
      const output = local(`out/bench/model-${i}.ply`);
      const { status, stdout } = await run([
        ...BLUEMESH,
        'remesh',
        input,
        '-o',
        output,
        '--json',
        '--seed',
        seed,
        ...flags.split(' '),
      ]);
      if (status !== 0 && status !== 3) throw new Error(`${name} ${flags} --seed ${seed} ended with status ${status}`);
      results.push(JSON.parse(stdout));
    }
    const worst = (pick, key, factor, digits) =>
      (factor * pick(...results.map((result) => result[key]))).toFixed(digits);
    return [
      name,
      `\`${flags}\``,
      worst(Math.min, 'angleMin', 1, 1),
      worst(Math.max, 'angleMax', 1, 1),
      worst(Math.min, 'qAvg', 1, 3),
      worst(Math.max, 'rms', 1000, 2),
      worst(Math.max, 'hausdorff', 1000, 1),
      Math.max(...results.map(({ offSurface }) => offSurface.vertices)),
      results.filter(({ problems }) => problems.length > 0).length,
    ];
  });
  return table(
    ['model', 'options', 'least angle', 'largest', 'mean Q', 'RMS', 'Hausdorff', 'vertices off', 'failed'],
    rows,
    2,
  );
}
