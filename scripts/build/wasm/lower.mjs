// Rewrites TypeScript as the AssemblyScript that computes the same. Lines keep their numbers, so that the compiler's
// errors point into the source. docs/internals/webassembly.md lists what compiled code may use.
import { childrenOf } from './gather.mjs';
import { INTRINSICS, MOST_OFFSET } from './prelude.mjs';

/** A function of at most this many characters is inlined, which the engine would not do. */
const INLINED = 620;
/** A loop over the three axes or corners is unrolled if it has at most this many. */
const UNROLLED = 200;

/** Marks a class that is an interface in the source. */
export const RECORD = '/* record */';

const ARRAYS = /^(Float64|Float32|Int32|Uint32|Uint8)Array$/;
const KEYWORDS = { TSNumberKeyword: 'f64', TSBooleanKeyword: 'bool' };
/** The functions of `Math` that are instructions. The rest are in prelude.mjs. */
const INSTRUCTIONS = { abs: 'abs', clz32: 'clz<i32>', sqrt: 'sqrt<f64>', floor: 'floor<f64>', ceil: 'ceil<f64>' };
const CONSTANTS = { 'Math.PI': Math.PI, 'Number.EPSILON': Number.EPSILON };
const UNSUPPORTED = new Set(['ArrowFunctionExpression', 'ArrayExpression', 'ChainExpression', 'SpreadElement']);

const bare = (node) => (node.type === 'ParenthesizedExpression' ? bare(node.expression) : node);
const isLiteral = (node, value) => node.type === 'Literal' && node.value === value;
const isUndefined = (node) => node.type === 'Identifier' && node.name === 'undefined';
const nothing = (type) => `changetype<${type}>(0)`;
const lines = (text) => text.split('\n').length;

/** One module's text, a node at a time. Each method that is named for a kind of node gives its text, or leaves that to `copy`. */
export class Lowering {
  temporaries = 0;
  /** The expressions that are assigned to. */
  written = new Set();
  /** The values of the counters of the loops that are being unrolled. */
  counters = new Map();

  constructor(module) {
    this.module = module;
  }

  source(node) {
    return this.module.text.slice(node.start, node.end);
  }

  refuse(node, what) {
    throw new Error(`${this.module.path}:${lines(this.module.text.slice(0, node.start))}: ${what} cannot be compiled`);
  }

  print(node) {
    if (UNSUPPORTED.has(node.type)) this.refuse(node, node.type);
    const text = KEYWORDS[node.type] ?? this[node.type]?.(node) ?? this.copy(node);
    const missing = lines(this.source(node)) - lines(text);
    return /Statement|Declaration|Definition/.test(node.type) ? text + '\n'.repeat(Math.max(0, missing)) : text;
  }

  /** The node's own text, around that of its children. */
  copy(node, print = (child) => this.print(child)) {
    const { text } = this.module;
    let [result, at] = ['', node.start];
    for (const child of childrenOf(node)) {
      result += text.slice(at, child.start) + print(child);
      at = child.end;
    }
    return result + text.slice(at, node.end);
  }

  list(nodes) {
    return nodes.map((node) => this.print(node)).join(', ');
  }

  // Types. A reference may be missing whatever its type says, since the TypeScript compiler has checked that.

  Identifier(node) {
    return ARRAYS.test(node.name) ? `$${node.name}` : this.counters.get(node.name)?.toString();
  }

  TSUnionType({ types }) {
    return this.print(types[0]);
  }

  TSIndexedAccessType({ objectType }) {
    return `valueof<${this.print(objectType)}>`;
  }

  TSTypeParameter({ name }) {
    return name.name;
  }

  TSNonNullExpression({ expression }) {
    return this.print(expression);
  }

  TSTypeAliasDeclaration({ id, typeAnnotation }) {
    return `type ${id.name} = ${id.name === 'int' ? 'i32' : this.print(typeAnnotation)};`;
  }

  /** An interface without methods is a record, which AssemblyScript calls a class. */
  TSInterfaceDeclaration(node) {
    const isRecord = node.body.body.every(({ type }) => type === 'TSPropertySignature');
    const members = node.body.body.map((member) => {
      if (member.type !== 'TSPropertySignature') return this.print(member);
      return isRecord ? this.field(member.key.name, member) : `${member.key.name}: ${this.typeOf(member)};`;
    });
    const base = node.extends?.[0] ? `extends ${this.print(node.extends[0])}` : '';
    return `${isRecord ? `${RECORD} class` : 'interface'} ${node.id.name} ${base} { ${members.join(' ')} }`;
  }

  /** The type that is written, or else that of the first value. `0` is an `int`, and `0.0` is not. */
  typeOf({ typeAnnotation }, value) {
    if (typeAnnotation) return this.print(typeAnnotation.typeAnnotation);
    if (value.type === 'NewExpression') return this.classOf(value);
    if (value.type === 'CallExpression' && value.callee.object) return this.typeOf({}, value.callee.object);
    if (typeof value.value === 'boolean') return 'bool';
    return /\.|\de|NaN|Infinity/.test(this.source(value)) ? 'f64' : 'i32';
  }

  classOf({ callee, arguments: [first] }) {
    if (bare(callee).type === 'TSAsExpression') return undefined;
    return callee.name === 'List' ? `List<${this.typeOf({}, first)}>` : this.print(callee);
  }

  // Declarations.

  field(name, node) {
    const type = this.typeOf(node, node.value);
    const zero = type === 'bool' ? 'false' : /^(f64|i32|int)$/.test(type) ? '0' : nothing(type);
    return `${name}: ${type} = ${node.value ? this.print(node.value) : zero};`;
  }

  PropertyDefinition(node) {
    return this.field(node.key.name, node);
  }

  MethodDefinition(node) {
    const isInlined = node.kind !== 'constructor' && this.isSmall(node.value, node.key.name);
    return `${isInlined ? '@inline ' : ''}${node.kind === 'get' ? 'get ' : ''}${node.key.name}${this.routine(node.value)}`;
  }

  TSAbstractMethodDefinition({ key, value }) {
    return `abstract ${key.name}${this.signature(value, [])};`;
  }

  isSmall(node, name) {
    const body = this.source(node.body).replace(/\/\/.*|\s+/g, ' ');
    return body.length < (/\b(for|do|while)\b/.test(body) ? INLINED / 4 : INLINED) && !body.includes(`${name}(`);
  }

  /** A top-level declaration, which other modules may import. */
  topLevel(name, node) {
    const { init, id } = node.declarations?.[0] ?? {};
    const routine = node.type === 'FunctionDeclaration' ? node : init?.type === 'ArrowFunctionExpression' && init;
    if (Object.hasOwn(INTRINSICS, name)) return `@inline export function ${name}${INTRINSICS[name]}`;
    if (routine)
      return `${this.isSmall(routine, name) ? '@inline ' : ''}export function ${name}${this.routine(routine)}`;
    // A lazy constant is there whatever the order of the modules, but cannot hold an inlined call.
    const lazy = (value) => (value && !/(^|[^.\w])[a-z]\w*\(/.test(this.source(value)) ? '@lazy ' : '');
    if (init?.type !== 'ObjectExpression' || id.typeAnnotation) return `${lazy(init)}export ${this.print(node)}`;
    const constants = init.properties.map(
      ({ key, value }) => `${lazy(value)}export const ${key.name} = ${this.print(value)};`,
    );
    return `export namespace ${name} { ${constants.join(' ')} }`;
  }

  /** The name, type and default of each parameter. What takes a pattern apart is added to `prologue`. */
  parameters({ params }, prologue) {
    const types = new Map();
    return params.map((given) => {
      const param = given.parameter ?? given;
      const target = param.left ?? param;
      const type = (!target.typeAnnotation && types.get(param.right.name)) || this.typeOf(target, param.right);
      const name = target.name ?? `$${this.temporaries++}`;
      types.set(name, type);
      if (!target.name) prologue.push(`const ${this.unpack(target, name).join(', ')};`);
      const value = param.right ? this.print(param.right) : target.optional && nothing(type);
      return { name, text: `${given.parameter ? 'public ' : ''}${name}: ${type}${value ? ` = ${value}` : ''}` };
    });
  }

  signature(node, prologue) {
    const generics = node.typeParameters ? this.print(node.typeParameters) : '';
    const params = this.parameters(node, prologue).map(({ text }) => text);
    const breaks = lines(this.module.text.slice(node.start, node.body?.start ?? node.end)) - 1;
    return `${generics}(${params.join(', ')}${'\n'.repeat(breaks)})${node.returnType ? this.print(node.returnType) : ''}`;
  }

  routine(node) {
    const prologue = [];
    const signature = this.signature(node, prologue);
    const body = node.expression ? `return ${this.print(node.body)}; }` : this.print(node.body).slice(1);
    return `${signature} { ${prologue.join(' ')}${body}`;
  }

  /** The declarators that take `value` apart. */
  unpack(pattern, value) {
    if (pattern.type === 'Identifier') return [`${this.print(pattern)} = ${value}`];
    const whole = /^[\w$]+$/.test(value) ? value : `$${this.temporaries++}`;
    const parts = pattern.properties.flatMap(({ key, value: part }) => this.unpack(part, `${whole}.${key.name}`));
    return whole === value ? parts : [`${whole} = ${value}`, ...parts];
  }

  VariableDeclarator({ id, init }) {
    if (id.type === 'ObjectPattern') return this.unpack(id, this.print(init)).join(', ');
    if (id.type === 'ArrayPattern')
      return id.elements.flatMap((part, i) => this.unpack(part, this.print(init.elements[i]))).join(', ');
    return undefined;
  }

  // Statements and expressions.

  ForStatement(node) {
    const text = this.source(node);
    // Its compiler does not see that a loop without a condition is only left by `return`.
    if (!node.test) return /\bbreak\b/.test(text) ? undefined : `{ ${this.copy(node)} return unreachable(); }`;
    const [, counter] = /^for \(let (\w+) = 0; \1 < 3; \1\+\+\)/.exec(text) ?? [];
    if (!counter || text.length > UNROLLED || /\b(break|continue)\b|\/\//.test(text)) return undefined;
    const rounds = [0, 1, 2].map((value) => {
      this.counters.set(counter, value);
      return this.print(node.body).replaceAll('\n', ' ');
    });
    this.counters.delete(counter);
    return `{ ${rounds.join(' ')} }`;
  }

  ForOfStatement({ left, right, body }) {
    const [items, i] = [`$${this.temporaries++}`, `$${this.temporaries++}`];
    const head = `for (let ${items} = ${this.print(right)}, ${i} = 0; ${i} < ${items}.length; ${i}++)`;
    return `${head} { const ${left.declarations[0].id.name} = ${items}[${i}]; ${this.print(body)} }`;
  }

  Property({ key, value }) {
    return `${key.name}: ${this.print(value)}`;
  }

  NewExpression(node) {
    const type = this.classOf(node);
    return `${type ? `new ${type}` : 'instantiate<T>'}(${this.list(node.arguments)})`;
  }

  /** Where the fraction is dropped anyway, whole numbers are divided as such. */
  truncated(node) {
    return bare(node).operator === '/' ? this.copy(bare(node)) : this.print(node);
  }

  MemberExpression(node) {
    if (!node.computed) return CONSTANTS[this.source(node)]?.toString();
    const { operator, left, right } = node.property;
    // A constant goes into the instruction, and what is left of the address is shared with the neighbouring reads.
    const offset = operator === '+' ? (right.value ?? this.counters.get(right.name)) : 0;
    if (offset > 0 && offset <= MOST_OFFSET && !this.written.has(node))
      return `${this.print(node.object)}.after${offset}(${this.print(left)})`;
    return `${this.print(node.object)}[${this.truncated(node.property)}]`;
  }

  CallExpression({ callee, arguments: args }) {
    if (callee.object?.name !== 'Math') return undefined;
    const { name } = callee.property;
    if (name !== 'min' && name !== 'max') return `${INSTRUCTIONS[name] ?? `$${name}`}(${this.list(args)})`;
    // The first argument decides the type, which a literal must not.
    const texts = args.map((arg) => this.print(arg)).sort((a, b) => /^-?\d+$/.test(a) - /^-?\d+$/.test(b));
    return texts.reduce((left, right) => `$${name}(${left}, ${right})`);
  }

  UnaryExpression({ operator, argument }) {
    return operator === '+' ? `i32(${this.print(argument)})` : undefined;
  }

  UpdateExpression({ argument }) {
    return void this.written.add(argument);
  }

  LogicalExpression(node) {
    return node.operator === '??' ? this.refuse(node, '??') : undefined;
  }

  AssignmentExpression({ operator, left, right }) {
    this.written.add(left);
    if (operator !== '&&=' && operator !== '||=') return undefined;
    return `${this.print(left)} = ${this.print(left)} ${operator.slice(0, 2)} (${this.print(right)})`;
  }

  BinaryExpression({ operator, left, right }) {
    if (operator === '|' && isLiteral(right, 0)) return `i32(${this.truncated(left)})`;
    if (operator === '>>>' && isLiteral(right, 0)) return `u32(i64(${this.print(left)}))`;
    if (operator === '/') return `f64(${this.print(left)}) / ${this.print(right)}`;
    // Its parser would take `a < (b ? c : d)` for the start of a generic call.
    if (operator === '<' && this.source(right).startsWith('(')) return `${this.print(left)} < +${this.print(right)}`;
    if (isUndefined(right)) return `changetype<usize>(${this.print(left)}) ${operator} 0`;
    if (operator !== '**') return undefined;
    if (left.type === 'Literal' && right.type === 'Literal') {
      const power = left.value ** right.value;
      return power < 2 ** 31 ? `${power}` : power.toExponential();
    }
    return isLiteral(right, 2) ? `$square(${this.print(left)})` : `$pow(${this.list([left, right])})`;
  }
}
