import type { ScalarType } from '../bytes/scalars.js';
import type { Scanner } from '../bytes/scanner.js';
import { quoted } from '../bytes/text.js';

/** The older and more usual of each type's two names. */
export const TYPE_NAMES: Record<ScalarType, string> = {
  int8: 'char',
  uint8: 'uchar',
  int16: 'short',
  uint16: 'ushort',
  int32: 'int',
  uint32: 'uint',
  int64: 'long',
  uint64: 'ulong',
  float32: 'float',
  float64: 'double',
};

/** A property of an element. It is a list if it has a `lengthType`. */
export interface PlyProperty {
  name: string;
  type: ScalarType;
  /** The type of a list's length. Undefined for a single number. */
  lengthType: ScalarType | undefined;
}

/** An element, such as `vertex`, as the header declares it. */
export interface PlyElement {
  name: string;
  count: number;
  properties: PlyProperty[];
  /** The byte at which the header declares it. */
  at: number;
}

/** All that comes before `end_header`. */
export interface PlyHeader {
  encoding: string;
  elements: PlyElement[];
  comments: string[];
}

const ENCODINGS = ['ascii', 'binary_little_endian', 'binary_big_endian'];

function readType(scanner: Scanner): ScalarType {
  const start = scanner.at;
  const word = scanner.word().toLowerCase();
  const type = Object.entries(TYPE_NAMES).find((names) => names.includes(word))?.[0] as ScalarType | undefined;
  return type ?? scanner.expected('a type such as float or int', start);
}

function readProperty(scanner: Scanner): PlyProperty {
  const lengthType = scanner.more() && scanner.accept('list') ? readType(scanner) : undefined;
  const type = readType(scanner);
  return { name: scanner.rest() || scanner.expected('the name of the property'), type, lengthType };
}

/** Lines of other words are remarks, such as "obj_info" or an exporter's bare signature. A damaged declaration is not. */
function skipRemark(scanner: Scanner): void {
  const { at } = scanner;
  const word = scanner.word();
  if (/^(element|property)/i.test(word)) scanner.expected('"element" or "property", then a plain space', at);
  if (!/^[a-z]/i.test(word)) scanner.expected('"end_header"', at);
}

/** Reads up to "end_header", and leaves `scanner` at the first byte of the data. */
export function readPlyHeader(scanner: Scanner): PlyHeader {
  const header: PlyHeader = { encoding: '', elements: [], comments: [] };
  if (!scanner.seek() || !scanner.accept('ply')) scanner.expected('"ply"');
  for (scanner.nextLine(); !(scanner.seek() && scanner.accept('end_header')); scanner.nextLine()) {
    const { at } = scanner;
    const element = header.elements.at(-1);
    if (scanner.accept('format')) {
      header.encoding = scanner.word().toLowerCase();
      if (!ENCODINGS.includes(header.encoding))
        scanner.fail(`the format ${quoted(header.encoding)} is none of ${ENCODINGS.join(', ')}`);
    } else if (scanner.accept('element')) {
      header.elements.push({
        name: scanner.word().toLowerCase(),
        count: scanner.count('a count', Infinity),
        properties: [],
        at,
      });
    } else if (scanner.accept('property')) {
      if (!element) return scanner.fail('a property comes before any element');
      element.properties.push(readProperty(scanner));
    } else if (scanner.accept('comment')) header.comments.push(scanner.rest());
    else skipRemark(scanner);
  }
  if (!header.encoding) scanner.fail('the header has no "format" line');
  scanner.nextLine();
  return header;
}
