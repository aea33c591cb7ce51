// What compiled code has in place of JavaScript's built-ins, as AssemblyScript.

/** How each typed array stores its items, and how they are read: as in JavaScript, arithmetic is never in a narrow type. */
const ARRAYS = {
  Float64Array: ['f64', 'f64'],
  Float32Array: ['f32', 'f64'],
  Int32Array: ['i32', 'i32'],
  Uint32Array: ['i32', 'i32'],
  Uint8Array: ['u8', 'i32'],
};

/** The functions that the host provides, each with its number of arguments. Its `Math` gives the very same bits as in JavaScript. */
const HOSTED = { $acos: 1, $atan2: 2, $cos: 1, $log: 1, $pow: 2, orient2d: 6, orient3d: 12 };

/** `array.after1(i)` reads item i + 1, and so on up to this. */
export const MOST_OFFSET = 5;

/** The scalar instructions for the least and the greatest become branches, and those for vectors do not. */
const inLane = (instruction) => `f64x2.extract_lane(f64x2.${instruction}(f64x2.splat(f64(a)), f64x2.splat(f64(b))), 0)`;

/** Functions of the source that have instructions of their own. */
export const INTRINSICS = {
  lesser: `(a: f64, b: f64): f64 { return ${inLane('pmin')}; }`,
  greater: `(a: f64, b: f64): f64 { return ${inLane('pmax')}; }`,
  foldBits: '(x: f64): i32 { return i32(reinterpret<i64>(x) ^ (reinterpret<i64>(x) >>> 32)); }',
};

const item = (stored) => `changetype<usize>(this) + (usize(i) << alignof<${stored}>())`;

/** An array is the address of its items, and its length stands before them. So it has no `subarray`. */
const arrayClass = (name, [stored, read], check) => `
@global @final export class $${name} {
  [key: number]: ${read};
  constructor(length: f64) {
    if (!(length >= 0)) unreachable();
    const at = zeroed(length * sizeof<${stored}>(), 0);
    store<i32>(at - 4, i32(length));
    return changetype<$${name}>(at);
  }
  @inline get length(): i32 { return load<i32>(changetype<usize>(this) - 4); }
  at(i: i32): usize { return ${item(stored)}; }
  @inline @operator("[]") read(i: i32): ${read} { ${check('i', 'this.length')} return ${read}(load<${stored}>(${item(stored)})); }
  ${Array.from(
    { length: MOST_OFFSET },
    (_, k) => `@inline after${k + 1}(i: i32): ${read} {
      ${check(`i + ${k + 1}`, 'this.length')}
      return ${read}(load<${stored}>(${item(stored)}, ${k + 1} * sizeof<${stored}>()));
    }`,
  ).join('\n')}
  @inline @operator("[]=") write(i: i32, value: ${read}): void {
    ${check('i', 'this.length')}
    store<${stored}>(${item(stored)}, ${stored}(value));
  }
  fill(value: ${read}, start: i32 = 0, end: i32 = i32.MAX_VALUE): $${name} {
    for (end = min(end, this.length); start < end; start++) this[start] = value;
    return this;
  }
  set(items: $${name}, start: i32 = 0): void {
    ${check('start + items.length', 'this.length + 1')}
    memory.copy(this.at(start), items.at(0), usize(items.length) << alignof<${stored}>());
  }
  copyWithin(to: i32, start: i32, end: i32): void {
    memory.copy(this.at(to), this.at(start), usize(end - start) << alignof<${stored}>());
  }
  slice(start: i32 = 0, end: i32 = i32.MAX_VALUE): $${name} {
    const copy = new $${name}(min(end, this.length) - start);
    memory.copy(copy.at(0), this.at(start), usize(copy.length) << alignof<${stored}>());
    return copy;
  }
  indexOf(value: ${read}, from: i32 = 0): i32 {
    for (let i = from; i < this.length; i++) if (this[i] == value) return i;
    return -1;
  }
  includes(value: ${read}): bool { return this.indexOf(value) >= 0; }
}`;

const hosted = (name, count) =>
  `@global @external("host", "${name.replace('$', '')}") export declare function ${name}(` +
  `${Array.from({ length: count }, (_, i) => `x${i}: f64`).join(', ')}): f64;`;

/** With `checked`, an index out of bounds traps. */
export const prelude = (checked) => `
import { OBJECT } from "rt/common";

// src/wasm/heap.ts manages the memory. An odd address is one past that of a block that was used before.
@external("host", "allocate") declare function allocate(bytes: f64, holdsAddresses: i32): usize;
function zeroed(bytes: f64, holdsAddresses: i32): usize {
  let at = allocate(bytes, holdsAddresses);
  if (at & 1) memory.fill(--at, 0, usize(bytes));
  return at;
}
@global export function __new(bytes: usize, id: u32): usize {
  const at = zeroed(f64(bytes), 1);
  store<u32>(at - 8, id);
  return at;
}
@global export function __alloc(bytes: usize): usize { return unreachable(); }
@global export function __realloc(at: usize, bytes: usize): usize { return unreachable(); }
@global export function __renew(at: usize, bytes: usize): usize { return unreachable(); }
@global export function __free(at: usize): void {}
@global @inline export function __link(parent: usize, child: usize, many: bool): void {}
@global export function __visit(at: usize, cookie: u32): void {}
@global export function __collect(): void {}

@global @inline export function $min<T>(a: T, b: T): T { return isFloat<T>() ? <T>${inLane('min')} : min(a, b); }
@global @inline export function $max<T>(a: T, b: T): T { return isFloat<T>() ? <T>${inLane('max')} : max(a, b); }
@global @inline export function $square(x: f64): f64 { return x * x; }
@global @inline export function $imul(a: i32, b: i32): i32 { return a * b; }
@global @inline export function $sign<T>(x: T): T { return x > 0 ? <T>1 : x < 0 ? <T>-1 : x; }
${Object.entries(HOSTED)
  .map(([name, count]) => hosted(name, count))
  .join('\n')}
${Object.entries(ARRAYS)
  .map(([name, types]) =>
    arrayClass(name, types, (i, end) => (checked ? `if (u32(${i}) >= u32(${end})) unreachable();` : '')),
  )
  .join('\n')}
`;
