// Pixels for charts and pages, through sharp, which is loaded on first use.
import type { Picture } from '../mesh/mesh.js';
import { toBase64 } from './markup.js';

const loadSharp = async () => (await import('sharp')).default;

/** A `data:` URL of the picture as an 8-bit PNG, shrunk if a side is longer than `longest`. */
export async function pictureUrl({ width, height, channels, data }: Picture, longest = 2048): Promise<string> {
  const scale = data instanceof Float32Array ? 255 : data instanceof Uint16Array ? 1 / 257 : 1;
  const pixels = scale === 1 ? data : Uint8ClampedArray.from(data, (value) => scale * value);
  const raw = { width, height, channels: channels as 1 | 2 | 3 | 4 };
  const image = (await loadSharp())(pixels, { raw, limitInputPixels: false });
  image.resize(longest, longest, { fit: 'inside', withoutEnlargement: true });
  return `data:image/png;base64,${toBase64(await image.png().toBuffer())}`;
}

/** The bytes of a PNG file with two pixels for each unit of the SVG. */
export async function svgToPng(svg: string): Promise<Uint8Array> {
  return (await loadSharp())(new TextEncoder().encode(svg), { density: 144, unlimited: true }).png().toBuffer();
}

/** The pixels of a PNG file, with four bytes each. */
export async function pixelsOf(png: Uint8Array): Promise<{ width: number; height: number; data: Uint8Array }> {
  const { data, info } = await (await loadSharp())(png).ensureAlpha().raw().toBuffer({ resolveWithObject: true });
  return { width: info.width, height: info.height, data };
}
