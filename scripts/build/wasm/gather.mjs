// Finds the code to compile: what the source names in `compiled({ name })`, and all that this refers to.
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { parseSync } from 'oxc-parser';
import { INTRINSICS } from './prelude.mjs';

/** The nodes directly under `node`, in the order of the text. */
export const childrenOf = (node) =>
  Object.values(node)
    .flat()
    .filter((value) => value?.type && value.start !== undefined)
    .sort((a, b) => a.start - b.start);

/** The names under `node` that may refer to a declaration. */
function namesIn(node, found = new Set()) {
  if (node.type === 'Identifier') found.add(node.name);
  const isLabel = (child) => !node.computed && !node.shorthand && (child === node.property || child === node.key);
  for (const child of childrenOf(node)) if (!isLabel(child)) namesIn(child, found);
  return found;
}

/** A source file's top-level declarations and imports, by name. */
function readModule(path) {
  const text = readFileSync(path, 'utf8');
  const module = { path, text, declarations: new Map(), imports: new Map(), used: new Set(), roots: new Set() };
  for (const statement of parseSync(path, text).program.body) {
    const node = statement.declaration ?? statement;
    const name = (node.id ?? node.declarations?.[0].id)?.name;
    if (name) module.declarations.set(name, node);
    if (node.type !== 'ImportDeclaration') continue;
    const { value } = node.source;
    const from = value.startsWith('.') ? resolve(dirname(path), value.replace(/\.js$/, '.ts')) : undefined;
    for (const { local, imported } of node.specifiers) module.imports.set(local.name, { from, name: imported?.name });
  }
  return module;
}

/** The modules under `folder` that hold compiled code. Each has the names that are `used`, and the `roots` among them. */
export function gather(folder) {
  const modules = new Map();
  const moduleAt = (path) => modules.get(path) ?? modules.set(path, readModule(path)).get(path);
  /** Returns the module that declares `name`. */
  const use = (module, name) => {
    const imported = module.imports.get(name);
    const isNew = !module.used.has(name) && (imported || module.declarations.has(name));
    if (isNew) module.used.add(name);
    if (imported) return imported.from && use(moduleAt(imported.from), imported.name);
    if (isNew && !Object.hasOwn(INTRINSICS, name))
      for (const other of namesIn(module.declarations.get(name))) use(module, other);
    return module;
  };
  for (const file of readdirSync(folder, { recursive: true, encoding: 'utf8' }).sort()) {
    const path = join(folder, file);
    if (!path.endsWith('.ts')) continue;
    const code = readFileSync(path, 'utf8').replace(/^\s*(\*|\/[/*]).*/gm, '');
    for (const [, name] of code.matchAll(/\bcompiled\(\s*\{ (\w+) \}/g)) use(moduleAt(path), name).roots.add(name);
  }
  return [...modules.values()].filter(({ used, declarations }) => [...used].some((name) => declarations.has(name)));
}
