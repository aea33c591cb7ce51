import { readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';

const MOST_FILES = 15;
/** Subfolders that import from a later one of the same parent. Shorten this list, and do not add to it. */
const AGAINST_THE_ORDER = [
  'analyze/spacing from analyze/pair-correlation',
  'io/bytes from io/stl',
  'io/convert from io/points',
  'io/table from io/points',
  'sample/farthest from sample/push-pull',
  'sample/poisson from sample/farthest',
];

/** The folders in the order of the tables in the architecture page. */
const listed = [
  ...readFileSync('docs/internals/architecture.md', 'utf8').matchAll(/^\| (`[\w/-]+\/`.*?) \|/gm),
].flatMap(([, cell]) => cell.split(', ').map((name) => name.slice(1, -2)));
const layerOf = (file) => listed.indexOf(file.split('/')[0]);
const subfolderOf = (file) => dirname(file).split('/').slice(0, 2).join('/');

const paths = readdirSync('src', { recursive: true });
const folders = paths.filter((path) => statSync(join('src', path)).isDirectory());
const files = paths.filter((path) => !folders.includes(path));

const imports = files
  .filter((file) => file.endsWith('.ts') && file.includes('/'))
  .flatMap((file) => {
    const found = readFileSync(join('src', file), 'utf8').matchAll(/(?:from |import\()'([^']+)'/g);
    return [...found].map(([, target]) => ({ file, target }));
  });
const ownImports = imports
  .filter(({ target }) => target.startsWith('.'))
  .map(({ file, target }) => [file, join(dirname(file), target)]);

test('the architecture page lists every folder, and no other', () => {
  expect(new Set(listed)).toEqual(new Set(folders));
});

test(`no folder has more than ${MOST_FILES} files`, () => {
  expect(folders.filter((folder) => files.filter((file) => dirname(file) === folder).length > MOST_FILES)).toEqual([]);
});

test('a folder imports only from those above it', () => {
  expect(ownImports.filter(([file, target]) => layerOf(target) > layerOf(file))).toEqual([]);
});

// The remesher's subfolders work on one mesh, and call each other.
test('so does a subfolder, among those of its parent', () => {
  const upward = ownImports
    .filter(([file, target]) => layerOf(file) === layerOf(target) && !file.startsWith('remesh/'))
    .map((pair) => pair.map(subfolderOf))
    .filter(([from, to]) => from.includes('/') && listed.indexOf(to) > listed.indexOf(from))
    .map((pair) => pair.join(' from '));
  expect([...new Set(upward)].sort()).toEqual(AGAINST_THE_ORDER);
});

test('nothing that browsers load imports from Node', () => {
  const inBrowsers = imports.filter(({ file }) => layerOf(file) < listed.indexOf('files'));
  expect(inBrowsers.filter(({ target }) => target.startsWith('node:'))).toEqual([]);
});
