// Undoes what may have been done to a file on its way to us: gzip, byte-order marks, wide and legacy encodings.
import { DataError } from '../../core/errors.js';

/** A file's content. */
export type FileData = Uint8Array | ArrayBuffer | string;

/** The largest file that is read, after decompression. */
export const MAX_FILE_BYTES = 4e9;

/** Text as UTF-8. */
export const encodeText = (text: string): Uint8Array => new TextEncoder().encode(text);

/** A `DataView` of just these bytes, which may be part of a larger buffer. */
export const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** Whether `bytes` start with the character codes of `prefix`. */
export function startsWith(bytes: Uint8Array, prefix: string): boolean {
  for (let i = 0; i < prefix.length; i++) if (bytes[i] !== prefix.charCodeAt(i)) return false;
  return true;
}

/** The chunks as one array. */
export function concatenate(chunks: Iterable<Uint8Array>): Uint8Array {
  const pieces = [...chunks];
  const bytes = new Uint8Array(pieces.reduce((sum, piece) => sum + piece.length, 0));
  let at = 0;
  for (const piece of pieces) {
    bytes.set(piece, at);
    at += piece.length;
  }
  return bytes;
}

/** Whether `error` says that an array was too large to be made. */
export const isOutOfMemory = (error: unknown): boolean =>
  error instanceof RangeError && /allocation failed|array (buffer )?length|out of memory/i.test(error.message);

const isGzip = (bytes: Uint8Array): boolean => startsWith(bytes, '\x1f\x8b\x08');

/** Deflate cannot shrink data by more than this factor. Only gzip within gzip does. */
const DEFLATE_RATIO = 1032;
/** A server may gzip a file that was gzipped already. Nothing needs a third layer. */
const GZIP_LAYERS = 2;

async function gunzip(bytes: Uint8Array, limit: number): Promise<Uint8Array> {
  const reader = new Blob([bytes as BlobPart]).stream().pipeThrough(new DecompressionStream('gzip')).getReader();
  const pieces: Uint8Array[] = [];
  for (let size = 0; size <= limit;) {
    const { value } = await reader.read().catch((error: Error) => {
      throw new DataError(`the gzip data is damaged or cut short (${error.message})`);
    });
    if (!value) return concatenate(pieces);
    pieces.push(value);
    size += value.length;
  }
  await reader.cancel();
  throw new DataError(
    limit < MAX_FILE_BYTES
      ? `the gzip data within gzip data unpacks to more than the limit of ${DEFLATE_RATIO} times the file's size`
      : `the gzip data unpacks to more than the limit of ${MAX_FILE_BYTES / 1e9} GB`,
  );
}

/**
 * The bytes of `data`, decompressed if they are gzip. Throws a `DataError` if the gzip data is damaged, or unpacks to
 * more than the limits allow.
 */
export async function unpack(data: FileData): Promise<Uint8Array> {
  if (typeof data === 'string') return encodeText(data);
  // A plain view, since the `slice` of Node's Buffer does not copy.
  let bytes = ArrayBuffer.isView(data)
    ? new Uint8Array(data.buffer, data.byteOffset, data.byteLength)
    : new Uint8Array(data);
  const limit = Math.min(MAX_FILE_BYTES, DEFLATE_RATIO * bytes.length);
  for (let layer = 0; isGzip(bytes); layer++) {
    if (layer === GZIP_LAYERS) throw new DataError(`the file is gzipped more than ${GZIP_LAYERS} times over`);
    bytes = await gunzip(bytes, limit);
  }
  return bytes;
}

function fromUtf32(bytes: Uint8Array, littleEndian: boolean): string {
  const view = viewOf(bytes);
  let text = '';
  for (let at = 4; at + 4 <= bytes.length; at += 4)
    text += String.fromCodePoint(Math.min(view.getUint32(at, littleEndian), 0x10ffff));
  return text;
}

/** Without a byte-order mark, UTF-16 shows in the zero that goes with each of the first characters. */
function hasZeroHalves(bytes: Uint8Array, half: number): boolean {
  return bytes.length >= 4 && bytes.subarray(0, 8).every((byte, i) => (byte === 0) === (i % 2 === half));
}

/** Text in any encoding as bytes in which ASCII is ASCII, without a byte-order mark. Other bytes pass as they are. */
export function narrowed(bytes: Uint8Array): Uint8Array {
  if (startsWith(bytes, '\xef\xbb\xbf')) return bytes.subarray(3);
  if (startsWith(bytes, '\xff\xfe\0\0')) return encodeText(fromUtf32(bytes, true));
  if (startsWith(bytes, '\0\0\xfe\xff')) return encodeText(fromUtf32(bytes, false));
  const little = startsWith(bytes, '\xff\xfe') || hasZeroHalves(bytes, 1);
  if (!little && !startsWith(bytes, '\xfe\xff') && !hasZeroHalves(bytes, 0)) return bytes;
  const decoder = new TextDecoder(little ? 'utf-16le' : 'utf-16be');
  const pieces: Uint8Array[] = [];
  for (let at = 0; at < bytes.length; at += 1 << 24)
    pieces.push(encodeText(decoder.decode(bytes.subarray(at, at + (1 << 24)), { stream: true })));
  return concatenate(pieces);
}

/** Decodes UTF-8, UTF-16 or UTF-32. Bytes that are none of these are read as Windows-1252. */
export function decodeText(bytes: Uint8Array): string {
  const narrow = narrowed(bytes);
  if (narrow.length > 5e8) throw new DataError('this much text (over 500 MB) cannot be read in one piece');
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(narrow);
  } catch {
    return new TextDecoder('windows-1252').decode(narrow, { stream: true });
  }
}

/** `text` with nothing that would upset a terminal. */
export const printable = (text: string): string => text.replace(/\p{C}/gu, '?');

/** `text` in quotes for a message: short, and with nothing that would upset a terminal. */
export function quoted(text: string): string {
  const shown = printable(text.slice(0, 40));
  return `"${shown}${text.length > 40 ? '...' : ''}"`;
}

/** Where in `text` the syntax error is. V8 gives its position, or else quotes the text from ten characters before it. */
function faultPosition(text: string, message: string): number {
  const stated = /position (\d+)/.exec(message)?.[1];
  if (stated) return Number(stated);
  if (message.includes('end of JSON')) return text.trimEnd().length;
  const [, token, cut, excerpt] = /^Unexpected token '([^])', (\.{3})?"([^]*)"/.exec(message) ?? [];
  const start = excerpt ? text.indexOf(excerpt) : -1;
  return start < 0 ? -1 : start + (cut ? 10 : excerpt.indexOf(token));
}

/** The value of a JSON text. Throws a `DataError` with the line of a syntax error, where the engine tells it. */
export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const { message } = error as Error;
    const position = faultPosition(text, message);
    const place = position < 0 ? '' : `line ${text.slice(0, position).split('\n').length}: `;
    throw new DataError(`${place}not valid JSON (${message.replace(/\p{C}/gu, ' ')})`);
  }
}
