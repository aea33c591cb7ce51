import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';

/** The folders in the order of the table in the architecture page. */
const layers = [...readFileSync('docs/architecture.md', 'utf8').matchAll(/^\| `(\w+)\/`/gm)].map(([, name]) => name);
const layerOf = (file) => layers.indexOf(file.split('/')[0]);

const imports = readdirSync('src', { recursive: true })
  .filter((file) => file.endsWith('.ts') && file.includes('/'))
  .flatMap((file) => {
    const found = readFileSync(join('src', file), 'utf8').matchAll(/(?:from |import\()'([^']+)'/g);
    return [...found].map(([, target]) => ({ file, target }));
  });

test('a folder imports only from those above it', () => {
  const upward = ({ file, target }) => target.startsWith('.') && layerOf(join(dirname(file), target)) > layerOf(file);
  expect(imports.filter(({ file }) => layerOf(file) < 0)).toEqual([]);
  expect(imports.filter(upward)).toEqual([]);
});

test('nothing that browsers load imports from Node', () => {
  const inBrowsers = imports.filter(({ file }) => layerOf(file) < layers.indexOf('files'));
  expect(inBrowsers.filter(({ target }) => target.startsWith('node:'))).toEqual([]);
});
