// Point files: drawings, pipes, formulas and regions.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { expect, test } from 'vitest';
import { readPicture } from '../../src/files/picture-files.js';
import { checkDrawable, readPoints, readPointsFor, writePoints } from '../../src/files/point-files.js';
import { scratch } from '../support/cli.js';
import { objText, patch, soup } from '../support/shapes.js';

const path = scratch();
const column = (...values) => ({ on: 'vertex', size: 1, data: Float64Array.from(values) });
const pair = { dim: 2, positions: Float64Array.of(0.5, 0.25, 1.5, 0.75) };

test('plane points are drawn with y up in a box, and y down on a picture', async () => {
  const centres = async (on) => {
    await writePoints(path('a.svg'), pair, { on });
    return Array.from(
      readFileSync(path('a.svg'), 'utf8').matchAll(/cx="(\S+)" cy="(\S+)"/g),
      ([, x, y]) => `${x} ${y}`,
    );
  };
  expect(await centres({ size: [2, 1] })).toEqual(['250 375', '750 125']);
  expect(await centres({ width: 2, height: 1, channels: 1, data: new Uint8Array(2) })).toEqual(['250 125', '750 375']);
  // The margin is half of 1 / sqrt(2) on each side of a width of 1.
  expect((await centres()).map((centre) => parseInt(centre))).toEqual([207, 792]);
  await writePoints(path('a.png'), pair, { on: { size: [2, 1] } });
  const { width, height, channels, data } = await readPicture(path('a.png'));
  const shade = (x, y) => data[channels * (width * y + x)];
  expect([width, height, shade(250, 375), shade(250, 125)]).toEqual([1000, 500, 0, 255]);
});

test.each([{ dim: 3 }, patch()])('points in space are not drawn: %#', (domain) => {
  expect(() => checkDrawable('a.svg', domain)).toThrow(/a\.svg: only points in a rectangle/);
  expect(() => checkDrawable('a.csv', domain)).not.toThrow();
});

test.skipIf(process.platform === 'win32').each([
  ['flat.csv', 'x,y\n0.1,0.2\n0.3,0.4\n', 2],
  ['seams', objText(soup(patch({ columns: 1 }))), 4],
])('%s can come through a pipe, which is read only once', async (name, content, count) => {
  spawnSync('mkfifo', [path(name)]);
  const [{ dim, positions }] = await Promise.all([readPointsFor(path(name), patch()), writeFile(path(name), content)]);
  expect(positions.length / dim).toBe(count);
});

test("a property's name is no formula in CSV, and reads back as it was", async () => {
  const names = ['=1+1', '+a', '-b', '@c'];
  await writePoints(path('f.csv'), {
    ...pair,
    attributes: Object.fromEntries(names.map((name) => [name, column(1, 2)])),
  });
  expect(readFileSync(path('f.csv'), 'utf8').split('\n')[0]).toBe("x,y,'=1+1,'+a,'-b,'@c");
  expect(Object.keys((await readPoints(path('f.csv'))).attributes)).toEqual(names);
});

test('regions are named in CSV, and kept with the types of labels in JSON and PLY', async () => {
  const regions = [{ name: '=in, "côté" # 1', tag: 7 }];
  const points = { ...pair, regions, attributes: { region: { ...column(0, -1), type: 'int32' } } };
  for (const name of ['r.csv', 'r.json', 'r.ply']) await writePoints(path(name), points);
  expect(readFileSync(path('r.csv'), 'utf8')).toBe(
    `x,y,region,region_name\n0.5,0.25,0,"'=in, ""côté"" # 1"\n1.5,0.75,-1,""\n`,
  );
  expect((await readPoints(path('r.csv'))).positions).toEqual(pair.positions);
  for (const name of ['r.json', 'r.ply']) expect(await readPoints(path(name))).toEqual(points);
});
