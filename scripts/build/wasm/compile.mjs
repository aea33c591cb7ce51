// Compiles the hot code of src/ to WebAssembly, and describes it for src/wasm/bridge.ts.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join, posix, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gather } from './gather.mjs';
import { Lowering, RECORD } from './lower.mjs';
import { prelude } from './prelude.mjs';

const root = fileURLToPath(new URL('../../..', import.meta.url));
const CACHE = join(root, 'node_modules/.cache/bluemesh');
const FLAGS = [
  ...[
    '--runtime',
    'stub',
    '--use',
    'abort=',
    '--noAssert',
    '--disableWarning',
    '235',
    '--debug',
    '--outFile',
    'program.wasm',
  ],
  ...[
    '--enable',
    'threads,simd',
    '--importMemory',
    '--sharedMemory',
    '--initialMemory',
    '1',
    '--maximumMemory',
    '65536',
  ],
];

const nameOf = (path) => relative(root, path).replaceAll(sep, '/').replace(/\.ts$/, '');
const lineOf = ({ text }, { start }) => text.slice(0, start).split('\n').length;

/** Functions by which JavaScript calls a class's constructor and public methods: `Class$new`, `Class$method`. */
function doorsOf(lowering, { id, body, abstract }) {
  const methods = body.body.filter(({ type, accessibility }) => /Method/.test(type) && accessibility !== 'private');
  const made = methods.find(({ kind }) => kind === 'constructor')?.value ?? { params: [] };
  const door = (name, routine, self, returned, call) => {
    const params = lowering.parameters(routine, []);
    const head = [...self, ...params.map(({ text }) => text.replace('public ', ''))].join(', ');
    const args = params.map((param) => param.name).join(', ');
    return [`${id.name}$${name}`, `(${head})${returned} { ${returned === ': void' ? '' : 'return'} ${call(args)}; }`];
  };
  const doors = methods
    .filter(({ kind }) => kind !== 'constructor')
    .map(({ key: { name }, kind, value }) =>
      door(
        kind === 'get' ? `get$${name}` : name,
        value,
        [`self: ${id.name}`],
        lowering.print(value.returnType),
        (args) => (kind === 'get' ? `self.${name}` : `self.${name}(${args})`),
      ),
    );
  return abstract ? doors : [...doors, door('new', made, [], `: ${id.name}`, (args) => `new ${id.name}(${args})`)];
}

/** A module as AssemblyScript, and the functions in it that JavaScript may call. */
function lowerModule(module) {
  const lowering = new Lowering(module);
  const entries = [];
  let [text, tail] = ['', ''];
  for (const [name, { from }] of module.imports) {
    if (!module.used.has(name) || !from) continue;
    text += `import { ${name} } from "./${posix.relative(dirname(nameOf(module.path)), nameOf(from))}"; `;
  }
  for (const [name, node] of module.declarations) {
    if (!module.used.has(name)) continue;
    text += '\n'.repeat(Math.max(0, lineOf(module, node) - text.split('\n').length)) + lowering.topLevel(name, node);
    const isClass = node.type === 'ClassDeclaration';
    if (!isClass && module.roots.has(name)) entries.push(name);
    for (const [door, rest] of isClass && !node.typeParameters ? doorsOf(lowering, node) : []) {
      entries.push(door);
      tail += `\nexport function ${door}${rest}`;
    }
  }
  return { text: text + tail, entries };
}

function lowerAll(checked) {
  const files = { 'prelude.ts': prelude(checked), 'index.ts': '' };
  for (const module of gather(join(root, 'src'))) {
    const { text, entries } = lowerModule(module);
    files[`${nameOf(module.path)}.ts`] = text;
    if (entries.length > 0) files['index.ts'] += `export { ${entries.join(', ')} } from "./${nameOf(module.path)}";\n`;
  }
  return files;
}

/** The types of the functions' results and parameters, and the size, base and fields of each class that they lead to. */
function describe(program, files) {
  const classes = {};
  const typeName = (type) => {
    const found = type.getClass();
    if (!found) return type.toString();
    const name = found.name.replaceAll(/[\w~/-]*\/|\$/g, '');
    if (found.name.startsWith('$') || classes[name]) return name;
    const isRecord = Object.values(files).some((text) => text.includes(`${RECORD} class ${name} `));
    const layout = (classes[name] = { id: found.id, bytes: found.nextMemoryOffset, isRecord, fields: {} });
    if (found.base && found.base.name !== 'Object') layout.base = typeName(found.base.type);
    for (const [key, member] of found.members ?? [])
      if (member.instance?.isField) layout.fields[key] = [typeName(member.instance.type), member.instance.memoryOffset];
    return name;
  };
  const functions = {};
  for (const [name, prototype] of program.filesByName.get('index').exports) {
    const { returnType, parameterTypes } = [...prototype.instances.values()][0].signature;
    functions[name] = [returnType, ...parameterTypes].map(typeName);
  }
  return { classes, functions };
}

async function assemble(files, checked) {
  const { default: asc } = await import('assemblyscript/asc');
  // Under any other name, a runtime would get a shadow stack, which halves the speed.
  asc.libraryFiles['rt/index-stub'] = files['prelude.ts'];
  let [binary, layout] = [];
  let messages = '';
  const { error } = await asc.main(['index.ts', ...FLAGS, '--optimizeLevel', checked ? '0' : '2'], {
    readFile: (name) => files[posix.normalize(name.replaceAll(sep, '/'))] ?? null,
    writeFile: (_, contents) => void (binary = contents),
    stderr: { write: (text) => void (messages += text) },
    listFiles: () => [],
    transforms: [
      {
        afterInitialize(program) {
          this.initialized = program;
        },
        afterCompile() {
          layout = describe(this.initialized, files);
        },
      },
    ],
  });
  if (error) throw new Error(`${error.message}\n${messages}`);
  return { binary: Buffer.from(binary).toString('base64'), layout };
}

/** The text of a module whose default export is the `Program`. With `checked`, as for tests, an index out of bounds traps. */
export async function programModule(checked = false) {
  const files = lowerAll(checked);
  const recipe = [
    files,
    readFileSync(fileURLToPath(import.meta.url), 'utf8'),
    readFileSync(join(root, 'package.json'), 'utf8'),
  ];
  const path = join(CACHE, `${createHash('sha256').update(JSON.stringify(recipe)).digest('hex')}.json`);
  if (!existsSync(path)) {
    mkdirSync(CACHE, { recursive: true });
    writeFileSync(`${path}.${process.pid}`, JSON.stringify(await assemble(files, checked)));
    renameSync(`${path}.${process.pid}`, path);
  }
  return `export default ${readFileSync(path, 'utf8')};`;
}
