// Lets JavaScript use compiled classes and functions as it would their sources.
//
// An object in compiled code's memory is *resident*. JavaScript holds a handle to it, with the same fields and methods,
// or a view if it is an array. Any other record or array is copied in when it is passed, and one that a function
// returns is copied out.
import { orient2d, orient3d } from 'robust-predicates';
import type { NumberArray } from '../core/arrays.js';
import { Heap } from './heap.js';

interface ClassLayout {
  id: number;
  bytes: number;
  /** Whether it is an interface in the source: plain data. */
  isRecord: boolean;
  base?: string;
  fields: Record<string, [type: string, offset: number]>;
}

/** What the build says of the compiled code. */
export interface Layout {
  classes: Record<string, ClassLayout>;
  /** The type of the result, and of each parameter. A method is named `Class$method`, and takes its object first. */
  functions: Record<string, string[]>;
}

/** What another thread needs to run the same code on the same memory. */
export interface Shared {
  id: number;
  layout: Layout;
  module: WebAssembly.Module;
  memory: WebAssembly.Memory;
}

type Callable = (...args: unknown[]) => unknown;
type ArrayType = { new (buffer: ArrayBufferLike, at: number, length: number): NumberArray; BYTES_PER_ELEMENT: number };

const ARRAYS: Record<string, ArrayType> = { Float64Array, Float32Array, Int32Array, Uint32Array, Uint8Array };
/** Garbage is collected once this many bytes have been handed out. Memory that is used again costs no page faults. */
const COLLECT_AFTER = 1 << 20;

const ADDRESS = Symbol('address');

class Handle {
  readonly [ADDRESS]: number;

  constructor(address: number) {
    this[ADDRESS] = address;
  }
}

/** One thread's instance of the compiled code. */
export class Bridge {
  /** The addresses that JavaScript holds. */
  readonly roots: number[] = [];
  private readonly heap: Heap;
  private readonly exports: Record<string, Callable>;
  private readonly callables = new Map<string, Callable>();
  private readonly handleClasses = new Map<string, typeof Handle>();
  /** The handle or view of each address, and the address of each view. */
  private readonly wrappers = new Map<number, object>();
  private readonly viewed = new WeakMap<object, number>();
  private view: DataView;

  constructor(readonly shared: Shared) {
    const { memory, module } = shared;
    const heap = (this.heap = new Heap(memory));
    const allocate = (bytes: number, holdsAddresses: number): number => heap.allocate(bytes, holdsAddresses > 0);
    const { acos, atan2, cos, log, pow } = Math;
    const host = { allocate, acos, atan2, cos, log, pow, orient2d, orient3d };
    this.exports = new WebAssembly.Instance(module, { env: { memory }, host }).exports as Record<string, Callable>;
    this.view = new DataView(memory.buffer);
    // What is there from the start belongs to the modules' variables.
    this.roots.push(...heap.addresses());
  }

  /** The compiled function or class of this name. */
  callable(name: string): Callable {
    const full = name in this.shared.layout.classes ? `${name}$new` : name;
    if (!this.callables.has(full)) this.callables.set(full, this.wrap(full));
    return this.callables.get(full)!;
  }

  /** Undefined unless `value` is resident. */
  addressOf(value: unknown): number | undefined {
    return value instanceof Handle ? value[ADDRESS] : this.viewed.get(value as object);
  }

  /** The type of a resident value, for `open`. */
  typeOf(value: object): string {
    if (ArrayBuffer.isView(value)) return value.constructor.name;
    return [...this.handleClasses].find(([, made]) => made === value.constructor)![0];
  }

  /** `array` if it is resident and no `copy` is asked for, or else a resident copy. It stays until its root is dropped. */
  keep<T extends NumberArray>(array: T, copy = false): T {
    if (this.heap.debt > COLLECT_AFTER) this.release(this.roots.length);
    const type = array.constructor.name;
    const address = copy ? this.copyArray(type, array) : this.lower(type, array);
    this.roots.push(address);
    return this.open(type, address) as T;
  }

  /** Drops the roots from place `length` on, and frees what only they led to. */
  release(length: number): void {
    this.roots.length = length;
    for (const address of this.heap.collect(this.roots)) this.wrappers.delete(address);
  }

  /** Forgets the handles and views of other threads' blocks, which those may free. */
  forget(): void {
    this.wrappers.clear();
  }

  /** The number, view or handle for a value of compiled code. */
  open(type: string, value: number): unknown {
    if (type === 'bool') return value !== 0;
    if (type === 'f64' || type === 'i32' || type === 'void') return value;
    const address = value >>> 0;
    if (address === 0) return undefined;
    let wrapper = this.wrappers.get(address);
    if (wrapper) return wrapper;
    if (type in ARRAYS) this.viewed.set((wrapper = this.arrayAt(type, address)), address);
    else wrapper = new (this.handleClass(type))(address);
    this.wrappers.set(address, wrapper);
    return wrapper;
  }

  /** A view of the memory that reaches `address`. An older one stays valid, since shared memory never moves. */
  private at(address: number): DataView {
    if (address + 8 > this.view.byteLength) this.view = new DataView(this.shared.memory.buffer);
    return this.view;
  }

  private arrayAt(type: string, address: number): NumberArray {
    return new ARRAYS[type](this.shared.memory.buffer, address, this.at(address).getInt32(address - 4, true));
  }

  private read(type: string, address: number): number {
    const view = this.at(address);
    if (type === 'f64') return view.getFloat64(address, true);
    return type === 'bool' ? view.getUint8(address) : view.getInt32(address, true);
  }

  private write(type: string, address: number, value: unknown): void {
    const lowered = this.lower(type, value);
    const view = this.at(address);
    if (type === 'f64') view.setFloat64(address, lowered, true);
    else if (type === 'bool') view.setUint8(address, lowered);
    else view.setInt32(address, lowered, true);
  }

  /** A value as compiled code takes it. */
  private lower(type: string, value: unknown): number {
    if (type === 'f64') return value as number;
    if (type === 'bool') return value ? 1 : 0;
    if (type === 'i32') {
      if (value !== ((value as number) | 0)) throw new TypeError(`${String(value)} is no int`);
      return value;
    }
    if (value === undefined) return 0;
    return (
      this.addressOf(value) ??
      (type in ARRAYS ? this.copyArray(type, value as NumberArray) : this.copyRecord(type, value))
    );
  }

  private copyArray(type: string, items: NumberArray): number {
    const given = this.heap.allocate(items.length * ARRAYS[type].BYTES_PER_ELEMENT, false);
    const address = given - (given % 2);
    this.at(address).setInt32(address - 4, items.length, true);
    this.arrayAt(type, address).set(items);
    return address;
  }

  private copyRecord(type: string, record: unknown): number {
    const { id, bytes, isRecord, fields } = this.shared.layout.classes[type];
    if (!isRecord) throw new TypeError(`compiled code was given a ${type} that it has not made`);
    const given = this.heap.allocate(bytes, true);
    const address = given - (given % 2);
    this.at(address).setInt32(address - 8, id, true);
    for (const [key, [own, offset]] of Object.entries(fields))
      this.write(own, address + offset, (record as Record<string, unknown>)[key]);
    return address;
  }

  /** What a function returns: data as a copy, and an object as a handle with a root. */
  private lift(type: string, value: number): unknown {
    const layout = this.shared.layout.classes[type];
    if (type in ARRAYS && value !== 0) return this.arrayAt(type, value >>> 0).slice();
    if (layout && !layout.isRecord) this.roots.push(value >>> 0);
    if (!layout?.isRecord) return this.open(type, value);
    const fields = Object.entries(layout.fields);
    return Object.fromEntries(
      fields.map(([key, [own, at]]) => [key, this.lift(own, this.read(own, (value >>> 0) + at))]),
    );
  }

  private wrap(name: string): Callable {
    const [result, ...parameters] = this.shared.layout.functions[name];
    const { [name]: run, __setArgumentsLength: setLength } = this.exports;
    const call = (args: unknown[]): unknown => {
      // The arguments may be handles to objects that only a field leads to, and so are alive.
      if (this.heap.debt > COLLECT_AFTER) this.release(this.roots.length);
      while (args.length > 0 && args.at(-1) === undefined) args.pop();
      for (let i = 0; i < args.length; i++) args[i] = this.lower(parameters[i], args[i]);
      setLength(args.length);
      return this.lift(result, run(...args) as number);
    };
    // Not an arrow, since a class is called with `new`.
    return function (...args) {
      return call(args);
    };
  }

  private handleClass(type: string): typeof Handle {
    const known = this.handleClasses.get(type);
    if (known) return known;
    const { classes, functions } = this.shared.layout;
    const { base, fields } = classes[type];
    const made = class extends (base ? this.handleClass(base) : Handle) {};
    const define = (key: string, descriptor: PropertyDescriptor & ThisType<Handle>): void =>
      void Object.defineProperty(made.prototype, key, descriptor);
    for (const [key, [own, offset]] of Object.entries(fields)) {
      const read = (handle: Handle): unknown => this.open(own, this.read(own, handle[ADDRESS] + offset));
      const write = (handle: Handle, value: unknown): void => this.write(own, handle[ADDRESS] + offset, value);
      define(key, {
        enumerable: true,
        get() {
          return read(this);
        },
        set(value: unknown) {
          write(this, value);
        },
      });
    }
    for (const name of Object.keys(functions).filter((other) => other.startsWith(`${type}$`))) {
      const [, key, getter] = name.split('$');
      const run = this.callable(name);
      const method = function (this: Handle, ...args: unknown[]): unknown {
        return run(this, ...args);
      };
      define(getter ?? key, getter ? { get: method } : { value: method });
    }
    this.handleClasses.set(type, made);
    return made;
  }
}
