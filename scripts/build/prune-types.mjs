// Removes the declarations that no entry point leads to. Each takes a block of the disk in every install.
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const folder = fileURLToPath(new URL('../../dist/types', import.meta.url));
const reached = new Set(['index', 'node', 'async'].map((name) => join(folder, `${name}.d.ts`)));
for (const file of reached)
  for (const [, path] of readFileSync(file, 'utf8').matchAll(/(?:from |import ?\(?)['"](\.[^'"]+)\.js['"]/g))
    reached.add(join(dirname(file), `${path}.d.ts`));

function prune(parent) {
  for (const entry of readdirSync(parent, { withFileTypes: true })) {
    const path = join(parent, entry.name);
    if (entry.isDirectory()) prune(path);
    if (entry.isDirectory() ? readdirSync(path).length === 0 : !reached.has(path)) rmSync(path, { recursive: true });
  }
}
prune(folder);
