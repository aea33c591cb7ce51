import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Heap } from '../../src/wasm/heap.ts';

const newMemory = () => new WebAssembly.Memory({ initial: 1, maximum: 4096, shared: true });
const even = (address) => address - (address % 2);

test('what an object leads to stays, and the rest is used again', () => {
  const heap = new Heap(newMemory());
  const [root, inner, numbers, garbage] = [true, true, false, false].map((holds) => heap.allocate(64, holds));
  heap.words[root / 4 + 3] = inner;
  heap.words[inner / 4] = numbers;
  // An array's items are never addresses.
  heap.words[numbers / 4] = garbage;
  expect(heap.collect([root])).toEqual([garbage]);
  expect(heap.allocate(60, false)).toBe(garbage + 1);
  expect(heap.allocate(60, false) % 2).toBe(0);
});

test('a large array fits where one of nearly its length has been', () => {
  const heap = new Heap(newMemory());
  const [first, fence] = [heap.allocate(1_000_000, false), heap.allocate(8, false)];
  heap.collect([fence]);
  expect(heap.allocate(1_001_000, false)).toBe(first + 1);
});

test('the blocks of two threads never overlap, whatever is freed', () => {
  const steps = fc.array(fc.tuple(fc.nat(1), fc.oneof(fc.nat(100), fc.nat(9_000_000)), fc.boolean()), {
    maxLength: 25,
  });
  const property = fc.property(steps, (all) => {
    const memory = newMemory();
    const threads = [0, 1].map(() => ({ heap: new Heap(memory), kept: [] }));
    for (const [thread, bytes, keeps] of all) {
      const { heap, kept } = threads[thread];
      const address = even(heap.allocate(bytes, false));
      if (keeps) kept.push([address, address + bytes]);
      else heap.collect(kept.map(([start]) => start));
    }
    const ranges = threads.flatMap(({ kept }) => kept).sort((a, b) => a[0] - b[0]);
    // Eight bytes before each block hold its class and its length.
    return ranges.every(([start, end], i) => end <= memory.buffer.byteLength && start - 8 >= (ranges[i - 1]?.[1] ?? 0));
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});
