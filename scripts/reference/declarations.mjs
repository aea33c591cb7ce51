// Reads declarations and their comments from the TypeScript source.
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parseSync } from 'vite';

const modules = new Map();

/** The prose and the example of the doc comment that ends just before `node`. */
function commentOn({ text, comments }, node) {
  const found = comments.findLast(({ end, value }) => end <= node.start && value.startsWith('*'));
  // Only a directive to the linter may stand between the two.
  if (!found || !/^\s*(\/\/ oxlint.*\s*)?$/.test(text.slice(found.end, node.start))) return { prose: '' };
  const [prose, example] = found.value
    .slice(1)
    .replace(/^ *\*( |$)/gm, '')
    .split('@example');
  return { prose: prose.trim(), example: example?.trim() };
}

/** What a file declares, imports and exports. An import or a re-export is a `[file, name]` to follow. */
function moduleOf(file) {
  if (modules.has(file)) return modules.get(file);
  const text = readFileSync(file, 'utf8');
  const { program, comments } = parseSync(file, text);
  const module = { file, text, comments, declared: new Map(), links: new Map(), exported: [], stars: [] };
  for (const statement of program.body) {
    const from = statement.source?.value.startsWith('.')
      ? join(dirname(file), statement.source.value).replace(/\.js$/, '.ts')
      : undefined;
    if (statement.type === 'ExportAllDeclaration') module.stars.push(from);
    for (const { local, imported, exported } of statement.specifiers ?? []) {
      if (from) module.links.set((exported ?? local).name, [from, (imported ?? local).name]);
      if (exported) module.exported.push(exported.name);
    }
    const node = statement.declaration ?? statement;
    const name = (node.declarations?.[0] ?? node).id?.name;
    if (!name) continue;
    if (module.declared.has(name)) module.declared.get(name).nodes.push(node);
    else {
      module.declared.set(name, { name, module, nodes: [node], ...commentOn(module, statement) });
      if (statement.declaration) module.exported.push(name);
    }
  }
  modules.set(file, module);
  return module;
}

/** The declaration that `name` stands for in `file`, if it is the project's: `{ name, module, nodes, prose, example }`. */
export function declarationOf(file, name) {
  const { declared, links } = moduleOf(file);
  return declared.get(name) ?? (links.has(name) ? declarationOf(...links.get(name)) : undefined);
}

/** The declarations of all that `file` exports. */
export function exportsOf(file) {
  const { exported, stars } = moduleOf(file);
  return [...exported.map((name) => declarationOf(file, name)), ...stars.flatMap(exportsOf)];
}

export const isType = ({ nodes: [{ type }] }) => type === 'TSInterfaceDeclaration' || type === 'TSTypeAliasDeclaration';

/** The source of a node, or of any `{ start, end }`. */
export const sourceOf = ({ module }, { start, end }) => module.text.slice(start, end);

/** The members of an interface, each with the prose of its comment. */
export function membersOf({ module, nodes: [node] }) {
  return node.body.body.map((member) => ({ member, prose: commentOn(module, member).prose }));
}

/** The project's types that a declaration names, outside the bodies of its functions. */
export function typesIn({ module, nodes }) {
  const names = new Set();
  const visit = (node) => {
    if (typeof node !== 'object' || node === null || node.type === 'BlockStatement') return;
    if (node.type === 'TSTypeReference') names.add(node.typeName.name);
    if (node.type === 'TSInterfaceHeritage') names.add(node.expression.name);
    Object.values(node).forEach(visit);
  };
  visit(nodes);
  return [...names].map((name) => declarationOf(module.file, name)).filter((found) => found && isType(found));
}
