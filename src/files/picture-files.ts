// Pictures in and out through sharp, which is loaded on first use.
import { grouped } from '../core/numerals.js';
import { DataError } from '../core/errors.js';
import { refuseStrangers } from '../io/bytes/sniff.js';
import type { Picture } from '../mesh/mesh.js';
import { parseFile } from './input.js';
import { writeWhole } from './output.js';
import { outputFormat } from './paths.js';

const FORMATS = ['png', 'jpg', 'jpeg', 'webp'] as const;
const MAX_PIXELS = 16384 ** 2;

/** The extensions that `writePicture` takes. */
export const PICTURE_EXTENSIONS: readonly string[] = FORMATS.map((format) => `.${format}`);

const loadSharp = async () => (await import('sharp')).default;

function refusal(what: string, error: unknown): DataError {
  if (error instanceof DataError) return error;
  const cause = (error as Error).message.split('\n')[0];
  const unknown = /unsupported image format/.test(cause);
  return new DataError(unknown ? 'this is not a PNG, JPEG or WebP picture' : `${what} (${cause})`, { cause: error });
}

/** The pixels of an encoded picture, in sRGB or grey and upright. `asStored` ignores its profile and its EXIF tag. */
export async function decodePicture(bytes: Uint8Array, { asStored = false } = {}): Promise<Picture> {
  refuseStrangers(bytes);
  const sharp = await loadSharp();
  try {
    const settings = { failOn: 'error', limitInputPixels: false, autoOrient: !asStored } as const;
    const { width, height, channels, hasAlpha, depth, icc } = await sharp(bytes, settings).metadata();
    if (width * height > MAX_PIXELS)
      throw new DataError(`${width} by ${height} pixels are more than the limit of ${grouped(MAX_PIXELS)}`);
    const deep = depth === 'ushort';
    // sharp drops the alpha of raw grey pixels, so those go through RGBA.
    const grey = channels <= 2;
    // At 16 bits sharp converts a tagged picture to Display P3. So sRGB is left alone, and others are converted back.
    const ignoreIcc = asStored || (deep && (grey || !icc || /s\0?R\0?G\0?B/.test(icc.toString('latin1'))));
    const image = sharp(bytes, { ...settings, ignoreIcc });
    if (deep && !ignoreIcc) image.withIccProfile('srgb', { attach: false });
    const space = grey && !hasAlpha ? (deep ? 'grey16' : 'b-w') : deep ? 'rgb16' : 'srgb';
    const { data: raw, info } = await image
      .toColourspace(space)
      .raw({ depth: deep ? 'ushort' : 'uchar' })
      .toBuffer({ resolveWithObject: true });
    const { buffer } = new Uint8Array(raw);
    const data = deep ? new Uint16Array(buffer) : new Uint8Array(buffer);
    const size = { width: info.width, height: info.height };
    if (!grey || info.channels < 4) return { ...size, channels: info.channels, data };
    for (let i = 0; i < data.length / 2; i++) data[i] = data[2 * i + (i % 2)];
    return { ...size, channels: 2, data: data.slice(0, data.length / 2) };
  } catch (error) {
    throw refusal('the picture is damaged or cut short', error);
  }
}

/**
 * Reads PNG, JPEG or WebP, turned upright by its EXIF tag. Grey stays grey, a palette becomes RGB, alpha is kept, and
 * 16 bits give a `Uint16Array`. Rejects with a `DataError` that names the file.
 */
export const readPicture = (path: string): Promise<Picture> => parseFile(path, decodePicture);

async function encodePicture(
  { width, height, channels, data }: Picture,
  format: (typeof FORMATS)[number],
): Promise<Uint8Array> {
  if (![1, 2, 3, 4].includes(channels) || !(data?.length > 0) || data.length !== width * height * channels)
    throw new DataError(
      `a picture needs 1 to 4 channels and width * height * channels values, not ${data?.length} for ${width} * ${height} * ${channels}`,
    );
  const deep = data instanceof Uint16Array && format === 'png';
  const scale = data instanceof Float32Array ? 255 : data instanceof Uint16Array ? 1 / 257 : 1;
  const pixels = deep || scale === 1 ? data : Uint8ClampedArray.from(data, (value) => scale * value);
  const sharp = await loadSharp();
  try {
    const image = sharp(pixels, {
      raw: { width, height, channels: channels as 1 | 2 | 3 | 4 },
      limitInputPixels: false,
    });
    image.toColourspace(channels <= 2 ? (deep ? 'grey16' : 'b-w') : deep ? 'rgb16' : 'srgb');
    if (format === 'png') return await image.png().toBuffer();
    if (format === 'webp') return await image.webp({ lossless: true }).toBuffer();
    return await image.flatten({ background: 'white' }).jpeg({ quality: 92 }).toBuffer();
  } catch (error) {
    throw refusal(`the picture cannot be written as ${format.toUpperCase()}`, error);
  }
}

/** Writes PNG, JPEG (on white) or lossless WebP, as the extension says, whole or not at all. */
export async function writePicture(path: string, picture: Picture): Promise<void> {
  await writeWhole(path, await encodePicture(picture, outputFormat(path, FORMATS)));
}
