// Holds the manual to the code. Its examples are run by slow/docs.test.js.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { PUBLIC, reachableTypes } from '../scripts/reference/api.mjs';
import { declarationOf, exportsOf, isType, membersOf } from '../scripts/reference/declarations.mjs';
import { referencePages } from '../scripts/reference/pages.mjs';
import { built } from './support/cli.js';
import { pages } from './support/manual.js';

const MOST_WORDS = 1000;
const MAIN_FUNCTIONS =
  `remesh sample repair quality analyze voronoi delaunay geodesicDistances geodesicPath bounds stipple
  progressive correlations synthesize localFeatureSize parseMesh toMesh readMesh runPipeline`.split(/\s+/);

const filesIn = (folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name));
const withoutCode = (text) => text.replace(/^```.*?^```$/gms, '');
const linksOf = (page) =>
  [...withoutCode(pages.get(page)).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].map(([, path, anchor]) => ({
    file: path ? join(dirname(page), path) : page,
    anchor,
  }));
const anchorsOf = (page) =>
  [...withoutCode(pages.get(page)).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

test('the pages that are drawn from the code are current', async () => {
  const stale = (await referencePages()).filter(({ path, text }) => pages.get(path) !== text).map(({ path }) => path);
  expect(stale, 'run "npm run reference"').toEqual([]);
});

test.each(['index', 'node'])('the reference has all that %s.js exports', async (name) => {
  const found = exportsOf(`src/${name}.ts`).flatMap((one) => (isType(one) ? [] : [one.name]));
  expect(new Set(found)).toEqual(new Set(Object.keys(await import(built(`${name}.js`)))));
});

test('every export has a comment, and so has each public option', () => {
  const sources = filesIn('src').filter((file) => file.endsWith('.ts'));
  const all = new Set([...sources.flatMap(exportsOf), ...reachableTypes()]);
  const options = reachableTypes().filter(({ name, nodes }) => name.endsWith('Options') && nodes[0].body);
  expect([
    ...[...all].filter((one) => one && !one.prose).map(({ module, name }) => `${module.file}: ${name}`),
    ...options.flatMap((type) =>
      membersOf(type).flatMap(({ member, prose }) => (prose ? [] : [`${type.name}.${member.key.name}`])),
    ),
  ]).toEqual([]);
});

test('the main functions have an example', () => {
  const synchronous = PUBLIC.filter(({ entry }) => entry !== 'bluemesh/async').flatMap(
    ({ declarations }) => declarations,
  );
  expect(MAIN_FUNCTIONS.filter((name) => !synchronous.find((one) => one.name === name).example)).toEqual([]);
});

test.each(['guide/problems.md', 'reference/remeshing.md'])('%s has a row for each problem code', (page) => {
  const { types } = declarationOf('src/remesh/public.ts', 'ProblemCode').nodes[0].typeAnnotation;
  const codes = types.map(({ literal }) => literal.value);
  expect(codes.filter((code) => !pages.get(`docs/${page}`).includes(`| \`${code}\` |`))).toEqual([]);
});

test(`no page of the guide has more than ${MOST_WORDS} words, with its examples`, () => {
  const wordsOf = (page) => pages.get(page).match(/\S*\w\S*/g).length;
  expect(filesIn('docs/guide').filter((page) => wordsOf(page) > MOST_WORDS)).toEqual([]);
});

test('every link leads to a file, and to a heading if it names one', () => {
  const isBroken = ({ file, anchor }) => !existsSync(file) || (anchor && !anchorsOf(file).includes(anchor));
  const broken = [...pages.keys()].flatMap((page) =>
    linksOf(page).flatMap((link) => (isBroken(link) ? [`${page}: ${link.file}#${link.anchor}`] : [])),
  );
  expect(broken).toEqual([]);
});

test('the README links to every page', () => {
  const linked = ['README.md', ...linksOf('README.md').map(({ file }) => file)];
  expect([...pages.keys()].filter((page) => !linked.includes(page))).toEqual([]);
});

test('the pages that the code names exist', () => {
  const code = ['src', 'scripts', 'bench', 'test'].flatMap(filesIn).filter((file) => /\.(ts|m?js)$/.test(file));
  const missing = code.flatMap((file) =>
    (readFileSync(file, 'utf8').match(/docs\/[\w/-]+\.md/g) ?? [])
      .filter((page) => !pages.has(page))
      .map((page) => `${file}: ${page}`),
  );
  expect(missing).toEqual([]);
});

test('the source files that the internals name exist', () => {
  const sources = ['src', 'test', 'scripts'].flatMap(filesIn);
  const named = filesIn('docs/internals').flatMap(
    (page) => pages.get(page).match(/(?<=`)[\w/.-]+\.(ts|m?js)(?=`)/g) ?? [],
  );
  expect(named.filter((name) => !sources.some((file) => `/${file}`.endsWith(`/${name}`)))).toEqual([]);
});
