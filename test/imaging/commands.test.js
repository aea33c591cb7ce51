import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { bluemesh, built, scratch } from '../support/cli.js';
import { paint } from './support.js';

const { readPicture, readPoints, writePicture } = await import(built('node.js'));
const { psnr } = await import(built('index.js'));
const at = scratch();
const run = (line) => bluemesh(line.split(' '), { cwd: at() });

const ramp = paint(48, 32, (x, y) => [5 * x, 5 * x, 7 * y]);
await writePicture(at('ramp.png'), ramp);
await writePicture(
  at('white.png'),
  paint(4, 4, () => 255),
);

test('stipple writes a drawing, a picture and points', async () => {
  expect(JSON.parse(run('stipple ramp.png -n 60 -o dots.svg --json').stdout)).toMatchObject({ count: 60, width: 48 });
  expect(readFileSync(at('dots.svg'), 'utf8').match(/<circle/g)).toHaveLength(60);
  run('stipple ramp.png -n 60 -o dots.png --scale 2');
  expect(await readPicture(at('dots.png'))).toMatchObject({ width: 96, height: 64 });
  run('stipple ramp.png -n 60 -o dots.csv --dot-size 3');
  expect([...(await readPoints(at('dots.csv'))).attributes.radius.data]).toEqual(Array(60).fill(1.5));
});

test('progressive writes snapshots and samples, and reports the PSNR of what it wrote', async () => {
  const result = JSON.parse(
    run('progressive ramp.png -n 200 --adaptive --snapshots 50,10 --points p.csv -o r.png --json').stdout,
  );
  const written = [...result.snapshots, result];
  expect(written.map(({ output }) => output)).toEqual(['r-10.png', 'r-50.png', 'r.png']);
  for (const each of written) expect(each.psnr).toBe(psnr(ramp, await readPicture(at(each.output))));
  expect((await readPoints(at('p.csv'))).attributes.color.data).toHaveLength(600);
});

test.each([
  ['stipple white.png -n 5 -o no.png', 1, /white\.png: the picture is all white/],
  ['stipple ramp.png -n 5 --scale 1e5 -o no.png', 2, /the limit is/],
  ['progressive ramp.png -n 5 --snapshots 9 -o no.png', 2, /at most 5/],
  ['progressive ramp.png -n 5 --points no.png -o no.png', 2, /written twice/],
])('%s is refused', (line, status, message) => {
  expect(run(line)).toMatchObject({ status, stderr: expect.stringMatching(message) });
  expect(existsSync(at('no.png'))).toBe(false);
});
