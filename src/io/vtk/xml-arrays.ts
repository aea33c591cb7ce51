// The numbers of a DataArray element: text or base64 within it, or base64 or raw bytes at the end of the file.
import { List } from '../../core/arrays.js';
import { DataError } from '../../core/errors.js';
import { NumberReader } from '../bytes/number-reader.js';
import { isScalarType, SCALAR_BYTES, type ScalarType } from '../bytes/scalars.js';
import { Scanner } from '../bytes/scanner.js';
import { concatenate, MAX_FILE_BYTES, quoted } from '../bytes/text.js';
import { decompress, fromBase64 } from './codecs.js';
import type { ReadArray } from './dataset.js';
import type { XmlElement } from './xml-tree.js';

const UNDERSCORE = 95;

/** Reads the arrays of one file. */
export class XmlArrays {
  private readonly appended: XmlElement | undefined;
  /** Where the appended arrays start, in rising order. */
  private readonly offsets: number[] = [];
  private unpacked = 0;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly root: XmlElement,
  ) {
    this.appended = root.children.find(({ name }) => name === 'AppendedData');
    const elements = [root];
    for (const { children, attributes } of elements) {
      for (const child of children) elements.push(child);
      if (attributes.has('offset')) this.offsets.push(Number(attributes.get('offset')));
    }
    this.offsets.sort((a, b) => a - b);
  }

  /** Throws a `DataError` that names the line of `element`. */
  fail(element: XmlElement, cause: string): never {
    return new Scanner(this.bytes).fail(cause, element.at);
  }

  /** The attribute `key` of `element`, as a whole number. */
  count(element: XmlElement, key: string, absent?: number): number {
    const text = element.attributes.get(key);
    const value = text === undefined ? absent : /^\s*\d{1,15}\s*$/.test(text) ? Number(text) : undefined;
    return value ?? this.fail(element, `${key} must be a whole number, not ${quoted(text ?? '')}`);
  }

  private readText({ texts }: XmlElement): Float64Array {
    const values = new List(new Float64Array(0));
    for (const [start, end] of texts)
      for (const scanner = new Scanner(this.bytes.subarray(0, end), start); scanner.seek();)
        values.push(scanner.numberOrNan('a number'));
    return values.toArray();
  }

  /** The bytes of a binary array from its header on. */
  private locate(element: XmlElement): Uint8Array {
    const { bytes, appended } = this;
    if (element.attributes.get('format') !== 'appended')
      return fromBase64(concatenate(element.texts.map((span) => bytes.subarray(...span))));
    const start = appended?.texts[0] ? bytes.indexOf(UNDERSCORE, appended.texts[0][0]) + 1 : 0;
    if (start === 0) throw new DataError('the file has no "AppendedData"; is it cut short?');
    const offset = this.count(element, 'offset');
    if (appended?.attributes.get('encoding') === 'raw') return bytes.subarray(start + offset);
    return fromBase64(
      bytes.subarray(start + offset, start + (this.offsets.find((other) => other > offset) ?? Infinity)),
    );
  }

  private binaryReader(bytes: Uint8Array): NumberReader {
    return Object.assign(new NumberReader(bytes), {
      binary: true,
      little: this.root.attributes.get('byte_order') !== 'BigEndian',
    });
  }

  /** Plain data follows its length. Compressed data follows the number of blocks, their sizes, and their packed sizes. */
  private async unpack(bytes: Uint8Array): Promise<Uint8Array> {
    if (bytes.length === 0) return bytes;
    const reader = this.binaryReader(bytes);
    const word = this.root.attributes.get('header_type') === 'UInt64' ? 'uint64' : 'uint32';
    const take = (length: number): Uint8Array =>
      bytes.subarray(reader.text.at, (reader.text.at += reader.promised(length, 'bytes', 1, 'uint8')));
    const compressor = this.root.attributes.get('compressor');
    const [count, size, lastSize] = reader.array(word, compressor ? 3 : 1);
    // Arrays may share their bytes, so even plain ones count against the limit.
    this.unpacked += !compressor ? count : count > 0 ? (count - 1) * size + (lastSize || size) : 0;
    if (this.unpacked > MAX_FILE_BYTES)
      throw new DataError(`the data unpacks to more than the limit of ${MAX_FILE_BYTES / 1e9} GB`);
    if (!compressor) return take(count);
    const blocks: Uint8Array[] = [];
    for (const packed of reader.array(word, count))
      blocks.push(await decompress(compressor, take(packed), (blocks.length === count - 1 && lastSize) || size));
    return concatenate(blocks);
  }

  private async readBinary(element: XmlElement, type: ScalarType, name: string): Promise<Float64Array> {
    try {
      const bytes = await this.unpack(this.locate(element));
      return this.binaryReader(bytes).array(type, Math.floor(bytes.length / SCALAR_BYTES[type]));
    } catch (error) {
      if (!(error instanceof DataError)) throw error;
      return this.fail(element, `the array ${quoted(name)}: ${error.message.replace(/^(byte|line) \d+: /, '')}`);
    }
  }

  /** An element's array, or undefined if it is of strings or bits. */
  async read(element: XmlElement): Promise<ReadArray | undefined> {
    const name = element.attributes.get('Name') ?? '';
    const type = element.attributes.get('type')?.toLowerCase() ?? '';
    if (type === 'string' || type === 'bit') return undefined;
    if (!isScalarType(type))
      return this.fail(element, `expected a type such as Float32 or Int32, found ${quoted(type)}`);
    const size = this.count(element, 'NumberOfComponents', 1) || 1;
    const isText = (element.attributes.get('format') ?? 'ascii') === 'ascii';
    return { name, type, size, data: isText ? this.readText(element) : await this.readBinary(element, type, name) };
  }
}
