// The memory of compiled code: blocks that are handed out on request, and taken back once no root leads to them.

const PAGE = 1 << 16;
/** Memory grows by at least this many pages. They cost nothing until they are written. */
const LEAST_GROWTH = 256;
/** Before each block: its class, and its length if it is an array. Blocks start at multiples of this. */
const HEADER = 16;

/** The 4 GB that compiled code can address are not enough. */
export class OutOfMemory extends Error {}

interface Range {
  start: number;
  end: number;
}

interface Block extends Range {
  /** The bytes that may hold addresses. */
  scanned: number;
}

/** One thread's share of a memory. Threads never hand out the same bytes, since each takes its own pages. */
export class Heap {
  /** The bytes handed out since the last collection. */
  debt = 0;
  words: Uint32Array;
  private readonly blocks = new Map<number, Block>();
  /** Ranges that were used before, in rising order; and those that are still all zeros. */
  private freed: Range[] = [];
  private fresh: Range = { start: 0, end: 0 };

  constructor(readonly memory: WebAssembly.Memory) {
    this.words = new Uint32Array(memory.buffer);
  }

  /** The address of a new block, plus 1 if it may hold anything but zeros. */
  allocate(bytes: number, holdsAddresses: boolean): number {
    // Sizes go in steps of about 3%, so that an array fits where one of nearly its length has been.
    const step = Math.max(HEADER, 2 ** (26 - Math.clz32(bytes)));
    const size = step * Math.ceil((bytes + HEADER) / step);
    let range: Range | undefined;
    for (const other of this.freed) {
      const room = other.end - other.start;
      if (room >= size && (!range || room < range.end - range.start)) range = other;
    }
    const isUsed = range !== undefined;
    range ??= this.freshRange(size);
    const address = range.start + HEADER;
    this.blocks.set(address, { start: range.start, end: (range.start += size), scanned: holdsAddresses ? bytes : 0 });
    this.debt += size;
    return address + +isUsed;
  }

  /** The addresses of all blocks. */
  addresses(): number[] {
    return [...this.blocks.keys()];
  }

  /**
   * Frees the blocks that the `roots` do not lead to, and returns their addresses. Any word of an object that could be
   * an address is taken for one. No compiled function may be running, since its variables are not seen.
   */
  collect(roots: Iterable<number>): number[] {
    const { blocks, words } = this;
    const alive = new Set(roots);
    for (const address of alive) {
      const end = (address + (blocks.get(address)?.scanned ?? 0)) / 4;
      for (let at = address / 4; at < end; at++) if (blocks.has(words[at])) alive.add(words[at]);
    }
    const dead = this.addresses().filter((address) => !alive.has(address));
    const ranges = [...this.freed, ...dead.map((address) => blocks.get(address)!)].sort((a, b) => a.start - b.start);
    for (const address of dead) blocks.delete(address);
    this.freed = [];
    for (const { start, end } of ranges) {
      const last = this.freed.at(-1);
      if (last?.end === start) last.end = end;
      else if (end > start) this.freed.push({ start, end });
    }
    this.debt = 0;
    return dead;
  }

  private freshRange(size: number): Range {
    const { fresh, memory } = this;
    if (fresh.end - fresh.start >= size) return fresh;
    const pages = Math.max(LEAST_GROWTH, Math.ceil(size / PAGE));
    let start: number;
    try {
      start = PAGE * memory.grow(pages);
    } catch (cause) {
      throw new OutOfMemory('compiled code has run out of memory', { cause });
    }
    if (start !== fresh.end) fresh.start = start;
    fresh.end = start + PAGE * pages;
    this.words = new Uint32Array(memory.buffer);
    return fresh;
  }
}
