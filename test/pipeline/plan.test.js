// Reading and planning, which do no work.
import { mkdirSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { shardFilter } from '../../src/pipeline/options.js';
import { readPipeline } from '../../src/pipeline/parse.js';
import { planJobs } from '../../src/pipeline/plan.js';
import { methodNames, tablesOf } from '../../src/pipeline/rows.js';
import { scratch } from '../support/cli.js';

const path = scratch();
for (const folder of ['m', 'other', 'sub', '007', '7', 'scans (2024)', 'old [1]']) mkdirSync(path(folder));
for (const name of ['m/a.obj', 'm/B.STL', 'm/a.mtl', 'm/skin.png', 'other/a.obj', 'sub/é[1].obj'])
  writeFileSync(path(name), '');
for (const name of ['007/right.ply', '7/wrong.ply', 'scans (2024)/c (1).ply', 'old [1]/d.ply'])
  writeFileSync(path(name), '');

async function plan(content) {
  writeFileSync(path('p.yaml'), content);
  return planJobs(await readPipeline(path('p.yaml')), path(), path('out'));
}
const withStages = (...stages) => `version: 1\nstages:\n${stages.map((stage) => `  - ${stage}\n`).join('')}`;
async function rows(...stages) {
  const jobs = await plan(withStages(...stages));
  const names = methodNames(
    jobs,
    jobs.map(() => ({ figures: {} })),
  );
  return jobs.map(
    ({ input, steps }, i) => `${input.name} | ${names[i]} | ${steps.map(({ stage }) => stage).join(' ')}`,
  );
}

describe('the matrix', () => {
  test('covers meshes, methods, parameters and seeds', async () => {
    const jobs = await plan(
      withStages('load: m/*', 'remesh: { seed: [1, 2, 3], method: [ppo, cvt], count: [1k, 2e3] }'),
    );
    expect(new Set(jobs.map(({ id }) => id)).size).toBe(2 * 3 * 2 * 2);
    expect(jobs.slice(2, 4).map(({ input, steps }) => [input.name, steps[0].options])).toEqual([
      ['B.STL', { method: 'ppo', count: 1000, seed: 3 }],
      ['B.STL', { method: 'ppo', count: 2000, seed: 1 }],
    ]);
  });

  test('makers branch from the input, and analyze follows each', async () => {
    const stages = [
      'load: m/a.obj',
      'sizing: [uniform, lfs]',
      'sample: { method: mps, count: 9 }',
      'remesh',
      'analyze',
      'report',
    ];
    expect(await rows(...stages)).toEqual([
      'a.obj | sample mps sizing=uniform | sizing sample analyze',
      'a.obj | sample mps sizing=lfs | sizing sample analyze',
      'a.obj | remesh ppo sizing=uniform | sizing remesh analyze',
      'a.obj | remesh ppo sizing=lfs | sizing remesh analyze',
    ]);
  });

  test('files of other tools are rows, and may be optional', async () => {
    expect(await rows('load: m', 'remesh: [{}, { label: theirs, from: "other/{name}.obj", optional: true }]')).toEqual([
      'B.STL | ppo | remesh',
      'a.obj | ppo | remesh',
      'a.obj | theirs | remesh',
    ]);
  });

  test('an input may set options of its own', async () => {
    const jobs = await plan(
      withStages('load: [{ from: m/a.obj, with: { count: 7 } }, m/B.STL]', 'remesh: { count: 9 }'),
    );
    expect(jobs.map(({ steps }) => steps[0].options.count)).toEqual([7, 9]);
  });

  test('inputs of one name are told apart, and a name is tried as it is before as a glob', async () => {
    expect((await rows('load: ["**/a.obj", "sub/é[1].obj"]')).map((row) => row.split(' ')[0])).toEqual([
      'm/a.obj',
      'other/a.obj',
      'é[1].obj',
    ]);
  });

  test.each([
    ['load: 007', 'right.ply'],
    ['load: [{ from: [007] }]', 'right.ply'],
    ['load: { from: m/a.obj, label: 1.10 }', '1.10'],
    ['load: { from: m/a.obj, label: True }', 'True'],
    ['load: { label: &n 007, from: *n }', '007'],
    ['load: { <<: { label: 1e3 }, from: 007 }', '1e3'],
    ['load: scans (2024)/*.ply', 'c (1).ply'],
    ['load: "*/c (?).ply"', 'c (1).ply'],
    ['load: "old [1]/*.ply"', 'd.ply'],
    [`load: "${path('old [1]')}/../old [1]/*"`, 'd.ply'],
    ['load: m/(a|z).obj', 'a.obj'],
  ])('paths and labels are taken as typed: %#', async (stage, name) => {
    expect((await plan(withStages(stage))).map(({ input }) => input.name)).toEqual([name]);
  });

  test("a box's sides are not a list of boxes", async () => {
    expect(await rows('load: { from: box, size: [2, 1] }', 'sample: { method: white, count: 5 }')).toEqual([
      '2x1 box | white | sample',
    ]);
  });

  test.each([0, 1])('shards counted from %i do each job once', (first) => {
    const indices = Array.from({ length: 10 }, (_, i) => i);
    expect([0, 1, 2].flatMap((i) => indices.filter(shardFilter(`${first + i}/3`))).sort((a, b) => a - b)).toEqual(
      indices,
    );
  });
});

const upTo = (count) => `[${Array.from({ length: count }, (_, i) => i + 1).join(', ')}]`;
const times = (count, alias) => Array(count).fill(alias).join(', ');

test.each([
  [
    withStages('load: m', 'remesh: { cuont: 5 }'),
    'line 4, column 15: unknown key "cuont" in remesh; the nearest is "count"',
  ],
  [withStages('load: m', 'remesh:\n      edge-length: 1'), /line 5, column 7: .* the nearest is "edgeLength"/],
  [withStages('load: m', 'remsh'), /line 4, column 5: .* the nearest is "remesh"/],
  [withStages('load: m', 'remesh: { method: [ppo, cvd] }'), /line 4, column 29: .* the nearest is "cvt"/],
  [withStages('load: m', 'remesh: { count: -1 }'), /line 4, column 15: count must be auto or a whole number/],
  [withStages('load: m', 'remesh: { count: 9, tolerance: 0.1 }'), /line 4, .* only one of/],
  [withStages('load: m', 'remesh:\n    count: 9'), /line 5, .* indent it further/],
  [withStages('load: m', 'remesh:\n      tolerance: 0,01'), /line 5, .* decimal point/],
  [withStages('load: m', 'remesh: { count: 8,500 }'), /line 4, .* without commas/],
  [withStages('load: m', 'remesh: { count:9 }'), /line 4, .* space after the colon/],
  [withStages('load: m', 'remesh: { from: "other/{name}.obj" }'), /line 4, .* no file .*B\.obj/],
  [withStages('load: m', 'analyze', 'remesh'), /line 4, .* must come after/],
  [withStages('load: m', 'remesh', 'sizing: lfs'), /line 5, .* must come before/],
  [withStages('load: m', 'remesh', 'analyze: { global: true, rings: 3 }'), /line 5, .* no rings/],
  [withStages('load: box', 'remesh'), /line 4, .* needs a mesh/],
  [withStages('load: { from: m, periodic: true }'), /line 3, .* not an option of a mesh/],
  [withStages('load: { from: m, with: { radius: 1 } }', 'remesh'), /line 3, .* no stage .* takes radius/],
  [withStages('load: nothing/*.obj'), /line 3, .* no mesh or picture matches/],
  [withStages('load: *.obj'), /line 3, column 11: put quotes/],
  [withStages('load: “m”'), /line 3, .* curly quotes/],
  [withStages('remesh'), /no load stage/],
  [
    withStages(
      'load: m',
      `remesh: { seed: [${[...Array(400).keys()].join(', ')}], count: [${[...Array(400).keys()].map((i) => i + 9).join(', ')}] }`,
    ),
    /limit of 100,000 jobs/,
  ],
  [
    withStages(
      'load: box',
      `sample: { count: ${upTo(100)}, seed: ${upTo(100)} }`,
      `analyze: { rings: ${upTo(20)}, rMax: ${upTo(5)}, sigma: ${upTo(100).replace(/\d+/g, '0.1$&1')} }`,
    ),
    /line 5, .* limit of 100,000 jobs/,
  ],
  [
    withStages('load: box', `sample: [&a { count: ${upTo(300)}, seed: ${upTo(300)} }, ${times(30, '*a')}]`),
    /line 4, .* limit of 100,000 jobs/,
  ],
  [
    withStages(
      `load: [&a { from: box, label: ${upTo(300)}, size: ${upTo(300).replace(/\d+/g, '$&x1')} }, ${times(30, '*a')}]`,
    ),
    /limit of 100,000 jobs/,
  ],
  [withStages('load: m', 'remesh: { banana: 1 }'), /unknown key "banana" in remesh; it takes .*count/],
  [withStages('load: m', 'report: { tables: bounds, columns: [qMin] }'), /line 4, .* one of count, bound, not "qMin"/],
  ['version: &v [*v]\nstages: []\n', /line 1, column 14: \*v stands inside/],
  [withStages('load: &a { from: m, with: { count: [*a] } }'), /line 3, .* stands inside/],
  ['version: { valueOf: 1, toString: 1 }\n', /version 1, not/],
  ['version: 1\nstages:\n\t- load: m\n', /line 3, .* no tabs/],
  ['version: 2\nnovel: 1\n', /line 1, .* version 1, not 2/],
  ['stages: []\n', /version is missing/],
  ['{\n  "version": 1,\n  "stage": []\n}', /line 3, column 3: .* the nearest is "stages"/],
  ['v 0 0 0\n', /not a pipeline/],
  ['', /empty/],
])('mistake %# is reported with its place', async (content, message) => {
  await expect(plan(content)).rejects.toMatchObject({
    name: 'DataError',
    message: expect.stringContaining('p.yaml: '),
  });
  await expect(plan(content)).rejects.toThrow(message);
});

describe('a file as people save it gives the same jobs', () => {
  const clean = withStages('load: sub/é[1].obj', 'remesh:\n      count: 2k\n      fit: true');
  const utf16 = Buffer.from(`\ufeff${clean}`, 'utf16le');
  test.each(
    Object.entries({
      'byte-order mark': `\ufeff${clean}`,
      CRLF: clean.replaceAll('\n', '\r\n'),
      CR: clean.replaceAll('\n', '\r'),
      'UTF-16': utf16,
      'big-endian UTF-16': Buffer.from(utf16).swap16(),
      'Windows-1252': Buffer.from(clean, 'latin1'),
      gzip: gzipSync(clean),
      'non-breaking spaces': clean.replaceAll(' ', '\u00a0'),
      'pasted with its fence': `\`\`\`yaml\n${clean}\`\`\`\n`,
      backslashes: clean.replace('/', '\\'),
      'yes, and numbers in quotes': clean.replace('true', 'Yes').replace('2k', '"2000"').replace('1\n', '"1"\n'),
      'document marks and comments': `# see: *.obj\n---\n${clean}...\n`,
      'JSON with tabs': JSON.stringify(parse(clean), null, '\t'),
      'JSON with comments and a last comma': JSON.stringify(parse(clean), null, 2)
        .replace('{', '{\n  // a "note": [')
        .replace('true', 'true,'),
    }),
  )('%s', async (_, content) => expect(await plan(content)).toEqual(await plan(clean)));
});

test.each([
  ['latin1', 1],
  ['utf8', 0],
  ['utf16le', 0],
])('only a guessed encoding is warned of: %s', async (encoding, count) => {
  const warnings = [];
  writeFileSync(path('p.yaml'), withStages('load: { from: m, label: é }'), encoding);
  await readPipeline(path('p.yaml'), (message) => warnings.push(message));
  expect(warnings).toHaveLength(count);
});

test('points that failed keep their row in the table of the mesh that they were for', async () => {
  const jobs = await plan(withStages('load: m/a.obj', 'sample: { count: 9 }', 'delaunay'));
  const result = { model: 'a.obj', method: 'ppo', seed: 1, figures: {}, unmet: [], failure: { cause: 'timeout' } };
  expect(tablesOf(jobs, [result], { tables: ['remeshing'] })[0].rows[0].values.note).toBe('timed out');
});
