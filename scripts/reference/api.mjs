// The pages of the library's functions and types.
import { declarationOf, exportsOf, isType, membersOf, sourceOf, typesIn } from './declarations.mjs';
import { code, fenced, table } from './markdown.mjs';

const ENTRIES = { bluemesh: 'src/index.ts', 'bluemesh/node': 'src/node.ts', 'bluemesh/async': 'src/async.ts' };

/** The exports of each entry of the package. */
export const PUBLIC = Object.entries(ENTRIES).map(([entry, file]) => ({ entry, declarations: exportsOf(file) }));

const [MAIN, NODE, ASYNC] = PUBLIC;
const byName = (a, b) => a.name.localeCompare(b.name, 'en');
const valuesOf = ({ declarations }) => declarations.filter((one) => !isType(one)).sort(byName);
const link = ({ name }, page = '') => `[\`${name}\`](${page}#${name.toLowerCase()})`;

/** An example as a whole program, with the imports of the functions that it calls. `own` is the entry to prefer. */
function programOf(example, own) {
  const called = new Set([...example.matchAll(/(?<![.\w])(\w+)\(/g)].map(([, name]) => name));
  const imports = [...new Set([own, MAIN, NODE])].flatMap((from) => {
    const names = valuesOf(from).flatMap(({ name }) => (called.delete(name) ? [name] : []));
    return names.length > 0 ? [`import { ${names.join(', ')} } from '${from.entry}';`] : [];
  });
  return `${imports.join('\n')}\n\n${example}`;
}

/** The overloads of a function, or else a declaration without its body. */
function signatureOf(declaration) {
  const { nodes } = declaration;
  return (nodes.length > 1 ? nodes.slice(0, -1) : nodes)
    .map((node) => {
      const end = (node.declarations?.[0].init ?? node).body?.start ?? node.end;
      return sourceOf(declaration, { start: node.start, end }).replace(/\s*(=>)?\s*$/, '');
    })
    .join('\n');
}

function valueSection(declaration, from) {
  const { name, prose, example } = declaration;
  const types = typesIn(declaration).map((type) => link(type, 'types.md'));
  return [
    `### ${name}`,
    fenced('ts', signatureOf(declaration)),
    prose,
    ...(types.length > 0 ? [`Types: ${types.join(', ')}.`] : []),
    ...(example ? [fenced('js', programOf(example, from))] : []),
  ];
}

export function functionsPage() {
  const promised = valuesOf(ASYNC).filter((one) => !MAIN.declarations.includes(one));
  const entry = (from, text) => [
    `## ${from.entry}`,
    text,
    valuesOf(from)
      .map((one) => link(one))
      .join(', '),
    ...valuesOf(from).flatMap((one) => valueSection(one, from)),
  ];
  return [
    '# Functions',
    'All that the package exports, but for its [types](types.md). The examples run in a clone of the repository.',
    ...entry(MAIN, 'These run in Node and in browsers.'),
    ...entry(NODE, 'These use files, threads or processes, or lay out tables.'),
    `## ${ASYNC.entry}`,
    'Each of these takes the arguments of its namesake, and returns a promise: see [In an application](../guide/async.md).',
    promised.map((one) => link(one)).join(', '),
    ...promised.flatMap(({ example }) => (example ? [fenced('js', programOf(example, ASYNC))] : [])),
  ];
}

/** The exported types, and all that they or the functions name. */
export function reachableTypes() {
  const all = [MAIN, NODE].flatMap(({ declarations }) => declarations);
  const types = new Set([...all.filter(isType), ...all.flatMap(typesIn)]);
  for (const type of types) for (const other of typesIn(type)) types.add(other);
  return [...types].sort(byName);
}

/** The source of a type, with the words of a list of constants in place of `(typeof LIST)[number]`. */
function typeText(declaration, node) {
  return sourceOf(declaration, node).replace(/\(typeof (\w+)\)\[number\]/g, (whole, name) => {
    const { elements } = declarationOf(declaration.module.file, name)?.nodes[0].declarations[0].init.expression ?? {};
    return elements?.every(({ raw }) => raw) ? elements.map(({ raw }) => raw).join(' | ') : whole;
  });
}

function memberRow(declaration, { member, prose }) {
  const [, key, type] = /^(?:readonly )?(\w+\??|\[.*?\])(?:: )?(.*?);?$/s.exec(typeText(declaration, member));
  return [code(key), code(type.replace(/\/\*\*.*?\*\//gs, '')), prose];
}

function typeSection(declaration) {
  const { name, prose, nodes } = declaration;
  const isInterface = nodes[0].type === 'TSInterfaceDeclaration';
  const bases = (nodes[0].extends ?? []).map((base) => code(sourceOf(declaration, base)));
  const others = typesIn(declaration).filter((type) => type !== declaration);
  const notes = [
    bases.length > 0 && `It also has the keys of ${bases.join(', ')}.`,
    others.length > 0 && `See ${others.map((type) => link(type)).join(', ')}.`,
    !PUBLIC.some(({ declarations }) => declarations.includes(declaration)) && 'It is not exported by name.',
  ];
  const rows = isInterface ? membersOf(declaration).map((one) => memberRow(declaration, one)) : [];
  const body = isInterface ? table(['key', 'type', 'meaning'], rows) : fenced('ts', typeText(declaration, nodes[0]));
  return [`## ${name}`, prose, body, notes.filter(Boolean).join(' ')];
}

export function typesPage() {
  return [
    '# Types',
    'The options and results of the [functions](functions.md). A key with `?` may be absent. ' +
      '[Mesh quality](quality.md), [Analysis](analysis.md) and [Repair](repair.md) define the figures and counts.',
    ...reachableTypes().flatMap(typeSection),
  ];
}
