// Lines of a letter and three numbers, which are most of a mesh as text, read and written by compiled code.
import { grown, List } from '../../core/arrays.js';
import type { int } from '../../core/int.js';
import { type Kernel, runBlocks } from '../../parallel/kernel.js';
import { compiled, resident } from '../../wasm/compiled.js';
import { runCompiled } from '../../wasm/run.js';
import { LONGEST_NUMBER, putNumber } from './digits.js';
import { NumberScanner } from './number-scanner.js';

const LF = 10;
const CR = 13;
const SPACE = 32;
/** The numbers in one chunk. */
const BLOCK = 3 * 4096;
/** Chunks are made this many at a time. Fewer are not worth a thread. */
const BATCH = 16;

/** Text with a byte of 0 in place of each of the `rare` numbers, which `putNumber` does not write. */
interface Lines {
  bytes: Uint8Array;
  rare: Float64Array;
}

/** A `letter` of 0 is left out. */
function putTriples(values: Float64Array, letter: int, offset: number): Lines {
  const rare = new List(new Float64Array(0));
  const bytes = new Uint8Array((LONGEST_NUMBER + 2) * values.length);
  let at = 0;
  for (let i = 0; i < values.length; i += 3) {
    if (letter > 0) {
      bytes[at] = letter;
      bytes[at + 1] = SPACE;
      at += 2;
    }
    for (let k = 0; k < 3; k++) {
      const end = putNumber(bytes, at, values[i + k] + offset);
      if (end < 0) {
        rare.push(values[i + k] + offset);
        bytes[at++] = 0;
      } else at = end;
      bytes[at++] = k < 2 ? SPACE : LF;
    }
  }
  return { bytes: bytes.slice(0, at), rare: rare.toArray() };
}

function completed({ bytes, rare }: Lines): Uint8Array {
  if (rare.length === 0) return bytes;
  const whole = new Uint8Array(bytes.length + LONGEST_NUMBER * rare.length);
  let [from, to] = [0, 0];
  for (const value of rare) {
    const gap = bytes.indexOf(0, from);
    whole.set(bytes.subarray(from, gap), to);
    to += gap - from;
    for (const character of String(value)) whole[to++] = character.charCodeAt(0);
    from = gap + 1;
  }
  whole.set(bytes.subarray(from), to);
  return whole.subarray(0, to + bytes.length - from);
}

/** Each block gives the lines of one chunk of `values`. */
export const LINES: Kernel<{ values: Float64Array; letter: number; offset: number }, Uint8Array> = {
  name: 'lines',
  isCompiled: true,
  open:
    ({ values, letter, offset }) =>
    (block) =>
      completed(compiled({ putTriples })(values.subarray(block * BLOCK, (block + 1) * BLOCK), letter, offset)),
};

/** A line for each three `values`: the one `letter`, if any, and then each of them plus `offset`. */
export function* tripleLines(letter: string, values: Float64Array | Uint32Array, offset = 0): Generator<Uint8Array> {
  const buffer = new Float64Array(Math.min(values.length, BATCH * BLOCK));
  for (let first = 0; first < values.length; first += buffer.length) {
    const batch = buffer.subarray(0, values.length - first);
    batch.set(values.subarray(first, first + batch.length));
    const blocks = Math.ceil(batch.length / BLOCK);
    yield* runCompiled(() => {
      const data = { values: resident(batch), letter: letter.charCodeAt(0) || 0, offset };
      return runBlocks(LINES, data, blocks, { alone: blocks < BATCH });
    });
  }
}

/** The numbers of some lines, and the place after them. */
interface Triples {
  values: Float64Array;
  end: int;
}

/** False if there is none. */
function skipSpaces(scanner: NumberScanner): boolean {
  const start = scanner.at;
  while (scanner.peek() === SPACE) scanner.at++;
  return scanner.at > start;
}

/** Up to `lines` whole lines. It stops before any that is not plain, or has a number beyond `least` and `most`. */
function scanTriples(bytes: Uint8Array, letter: int, lines: int, least: number, most: number): Triples {
  const scanner = new NumberScanner(bytes, 0);
  const values = new List(new Float64Array(bytes.length >> 2));
  let end = 0;
  let kept = 0;
  while (kept < 3 * lines) {
    let isPlain = letter === 0 || scanner.peek() === letter;
    if (letter > 0) scanner.at++;
    for (let k = 0; k < 3 && isPlain; k++) {
      const isApart = skipSpaces(scanner) || k + letter === 0;
      const value = most < Infinity ? scanner.scanInteger() : scanner.scanUsual();
      isPlain = isApart && value >= least && value <= most;
      values.push(value);
    }
    skipSpaces(scanner);
    if (scanner.peek() === CR) scanner.at++;
    if (!isPlain || scanner.at >= bytes.length || scanner.peek() !== LF) break;
    scanner.at++;
    end = scanner.at;
    kept += 3;
  }
  return { values: values.items.slice(0, kept), end };
}

/** A run is read in windows of at first this many bytes, which double up to the most. */
const WINDOW = { first: 1 << 13, most: 1 << 18 };

/** Reads runs of plain lines that start with one `letter`, or none. All other lines, and all errors, are left to the caller. */
export class TripleReader {
  /** Where runs are short, trying costs more than it saves. No run is tried before this place. */
  private resumeAt = 0;

  constructor(
    private readonly scanner: NumberScanner,
    private readonly letter: string,
  ) {}

  /**
   * Hands the numbers of up to `lines` lines, from the scanner's place on, to `take`, and moves past them. With a
   * finite `most`, they are whole numbers from `least` to that.
   */
  read(take: (values: Float64Array) => void, lines = 1 << 28, least = -Infinity, most = Infinity): void {
    const { scanner } = this;
    if (scanner.at < this.resumeAt || scanner.at + WINDOW.first > scanner.bytes.length) return;
    this.resumeAt = scanner.at + 8 * WINDOW.first;
    for (let size = WINDOW.first, left = lines; left > 0; size = Math.min(2 * size, WINDOW.most)) {
      const window = scanner.bytes.subarray(scanner.at, scanner.at + size);
      const letter = this.letter.charCodeAt(0) || 0;
      const { values, end } = runCompiled(() => compiled({ scanTriples })(window, letter, left, least, most));
      scanner.at += end;
      left -= values.length / 3;
      take(values);
      if (end < size / 2) return;
    }
  }
}

/** Adds `values` to the end of `list`. */
export function append(list: List<Float64Array | Uint32Array>, values: Float64Array): void {
  list.items = grown(list.items, list.length + values.length);
  list.items.set(values, list.length);
  list.length += values.length;
}
