import type { Scanner } from '../bytes/scanner.js';
import { quoted } from '../bytes/text.js';

/** The scalar types, each under its two names. A type's number is its place here. */
const TYPE_NAMES = [
  'char int8',
  'uchar uint8',
  'short int16',
  'ushort uint16',
  'int int32',
  'uint uint32',
  'float float32',
  'double float64',
  'long int64',
  'ulong uint64',
];
export const TYPE_BYTES = [1, 1, 2, 2, 4, 4, 4, 8, 8, 8];
export const UCHAR = 1;
export const USHORT = 3;

export interface PlyProperty {
  name: string;
  type: number;
  /** The type of a list's length, or -1 for a single number. */
  lengthType: number;
}

export interface PlyElement {
  name: string;
  count: number;
  properties: PlyProperty[];
  /** The byte at which the header declares it. */
  at: number;
}

export interface PlyHeader {
  encoding: string;
  elements: PlyElement[];
  comments: string[];
}

const ENCODINGS = ['ascii', 'binary_little_endian', 'binary_big_endian'];

/** The value of type number `type` at byte `at`. */
export function getValue(view: DataView, at: number, type: number, little: boolean): number {
  switch (type) {
    case 0:
      return view.getInt8(at);
    case 1:
      return view.getUint8(at);
    case 2:
      return view.getInt16(at, little);
    case 3:
      return view.getUint16(at, little);
    case 4:
      return view.getInt32(at, little);
    case 5:
      return view.getUint32(at, little);
    case 6:
      return view.getFloat32(at, little);
    case 7:
      return view.getFloat64(at, little);
    default:
      return Number(type === 8 ? view.getBigInt64(at, little) : view.getBigUint64(at, little));
  }
}

function readType(scanner: Scanner): number {
  const start = scanner.at;
  const word = scanner.word().toLowerCase();
  const type = TYPE_NAMES.findIndex((names) => names.split(' ').includes(word));
  return type >= 0 ? type : scanner.expected('a type such as float or int', start);
}

function readProperty(scanner: Scanner): PlyProperty {
  const lengthType = scanner.more() && scanner.accept('list') ? readType(scanner) : -1;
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
