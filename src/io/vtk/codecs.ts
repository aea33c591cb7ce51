// How VTK's XML files pack their arrays: in blocks compressed with zlib, LZ4 or LZMA, and as base64.
import { unzlibSync } from 'fflate';
import { DataError } from '../../core/errors.js';
import { concatenate, encodeText, quoted } from '../bytes/text.js';

const DIGITS = encodeText('ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/');
const VALUES = new Int8Array(256).map((_, byte) => DIGITS.indexOf(byte));
const [PADDING, TAG] = [61, 60];

/** `bytes` as base64 text. */
export function toBase64(bytes: Uint8Array): Uint8Array {
  const text = new Uint8Array(4 * Math.ceil(bytes.length / 3));
  for (let i = 0, at = 0; i < bytes.length; i += 3) {
    const word = (bytes[i] << 16) | (bytes[i + 1] << 8) | bytes[i + 2];
    for (let k = 0; k < 4; k++) text[at++] = i + k > bytes.length ? PADDING : DIGITS[(word >> (18 - 6 * k)) & 63];
  }
  return text;
}

/** The bytes of base64 `text`, up to the next tag. A header and its data may be encoded apart, so padding ends nothing. */
export function fromBase64(text: Uint8Array): Uint8Array {
  const bytes = new Uint8Array(Math.ceil(0.75 * text.length));
  let [length, word, bits] = [0, 0, 0];
  for (let i = 0; i < text.length && text[i] !== TAG; i++) {
    const value = VALUES[text[i]];
    if (value >= 0) {
      word = (word << 6) | value;
      bits += 6;
      if (bits >= 8) bytes[length++] = word >> (bits -= 8);
    } else if (text[i] === PADDING) bits = 0;
    else if (text[i] > 32) throw new DataError(`${quoted(String.fromCharCode(text[i]))} is no digit of base64`);
  }
  return bytes.subarray(0, length);
}

/** An LZ4 block is a row of sequences: some bytes as they are, then a copy of earlier ones. */
function unpackLz4(block: Uint8Array, size: number): Uint8Array {
  const bytes = new Uint8Array(size);
  let [at, length] = [0, 0];
  const run = (nibble: number): number => {
    let count = nibble;
    for (let more = nibble === 15; more && at < block.length; more = block[at++] === 255) count += block[at];
    return count;
  };
  while (at < block.length) {
    const token = block[at++];
    const literals = run(token >> 4);
    if (at + literals > block.length || length + literals > size) throw new Error('it is too long');
    for (let k = 0; k < literals; k++) bytes[length++] = block[at++];
    if (at === block.length) break;
    const back = block[at++] | (block[at++] << 8);
    const end = length + run(token & 15) + 4;
    if (back === 0 || back > length || end > size) throw new Error('it copies what is not there');
    for (; length < end; length++) bytes[length] = bytes[length - back];
  }
  return bytes.subarray(0, length);
}

async function unpackXz(block: Uint8Array, size: number): Promise<Uint8Array> {
  // A CommonJS module, whose names Node gives only through its default export.
  const { XzReadableStream } = (await import('xz-decompress')).default;
  const reader = new XzReadableStream(new Blob([block as BlobPart]).stream()).getReader();
  const pieces: Uint8Array[] = [];
  for (let length = 0; length <= size; length += pieces[pieces.length - 1].length) {
    const { value } = await reader.read();
    if (!value) return concatenate(pieces);
    pieces.push(value.slice());
  }
  await reader.cancel();
  throw new Error('it is too long');
}

/** Each compressor, and the most that it can shrink a block by. */
const CODECS = new Map<string, [ratio: number, (block: Uint8Array, size: number) => Uint8Array | Promise<Uint8Array>]>([
  ['vtkZLibDataCompressor', [1032, (block, size) => unzlibSync(block, { out: new Uint8Array(size + 1) })]],
  ['vtkLZ4DataCompressor', [255, unpackLz4]],
  ['vtkLZMADataCompressor', [8192, unpackXz]],
]);

/** The `size` bytes that `compressor` packed into `block`. Rejects with a `DataError` if they are not there. */
export async function decompress(compressor: string, block: Uint8Array, size: number): Promise<Uint8Array> {
  const [ratio, unpack] = CODECS.get(compressor) ?? [];
  if (!ratio || !unpack) throw new DataError(`the compressor ${quoted(compressor)} is not supported`);
  try {
    const bytes = size <= ratio * block.length ? await unpack(block, size) : undefined;
    if (bytes?.length === size) return bytes;
    throw new Error('it has another length than its header says');
  } catch (error) {
    throw new DataError(`a compressed block is damaged (${(error as Error).message})`);
  }
}
