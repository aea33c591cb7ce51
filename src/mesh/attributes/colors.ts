// The colour of a surface, as a renderer finds it before any lighting.
import type { Material, Picture, Texture, Wrap } from '../material.js';

/** From an sRGB value to the amount of light. Colours multiply as amounts of light. */
export const toLinear = (value: number): number =>
  value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4;

/** From an amount of light to its sRGB value. White stays exactly 1. */
export const toSrgb = (value: number): number =>
  value <= 0.0031308 ? value * 12.92 : value === 1 ? 1 : 1.055 * value ** (1 / 2.4) - 0.055;

/** The pixel that stands at place `at` along a side of `length` pixels. */
function wrapped(at: number, length: number, wrap: Wrap = 'repeat'): number {
  if (wrap === 'clamp') return Math.min(length - 1, Math.max(0, at));
  const period = wrap === 'mirror' ? 2 * length : length;
  const place = ((at % period) + period) % period;
  return place < length ? place : period - 1 - place;
}

/** Channel 0, 1, 2 or 3 (red, green, blue, alpha) of a pixel, from 0 to 1. */
function readPixel({ width, channels, data }: Picture, x: number, y: number, channel: number): number {
  if (channel === 3 && channels % 2 === 1) return 1;
  const full = data instanceof Float32Array ? 1 : data instanceof Uint16Array ? 65535 : 255;
  return data[(y * width + x) * channels + (channel === 3 ? channels - 1 : channels < 3 ? 0 : channel)] / full;
}

/** Coordinate `axis` (0 for u, 1 for v) at which a texture is read, where the attribute `uv` has `value`. */
export const textureCoordinate = ({ transform }: Texture, axis: number, value: number): number =>
  transform ? transform.offset[axis] + transform.scale[axis] * value : value;

/** A channel of a decoded texture at (u, v). Pixels are blended as amounts of light, or else as stored. */
function readTexture(texture: Texture, u: number, v: number, channel: number, asLight: boolean): number {
  const { wrap, nearest } = texture;
  const picture = texture.picture!;
  const x = textureCoordinate(texture, 0, u) * picture.width - 0.5;
  const y = (1 - textureCoordinate(texture, 1, v)) * picture.height - 0.5;
  const left = Math.floor(nearest ? x + 0.5 : x);
  const top = Math.floor(nearest ? y + 0.5 : y);
  let sum = 0;
  for (let i = 0; i < (nearest ? 1 : 4); i++) {
    const column = wrapped(left + (i & 1), picture.width, wrap?.[0]);
    const value = readPixel(picture, column, wrapped(top + (i >> 1), picture.height, wrap?.[1]), channel);
    if (nearest) return value;
    sum += (i & 1 ? x - left : left + 1 - x) * (i >> 1 ? y - top : top + 1 - y) * (asLight ? toLinear(value) : value);
  }
  return asLight ? toSrgb(sum) : sum;
}

/** The product of two values of a channel. White changes nothing, not even by rounding. */
const multiply = (a: number, b: number, channel: number): number =>
  channel === 3 || a === 1 || b === 1 ? a * b : toSrgb(toLinear(a) * toLinear(b));

/**
 * The colour of each point: its `own` (3 or 4 numbers), times its material's colour, times that material's texture at
 * its `uvs`. What is missing counts as white. Returns `own` if the materials have no colour to give.
 */
export function shadePoints(
  materials: (Material | undefined)[],
  uvs: Float64Array | undefined,
  own: Float64Array | undefined,
): Float64Array | undefined {
  if (!materials.some((material) => (uvs && material?.texture?.picture) || material?.color)) return own;
  const size = own ? own.length / materials.length : 3;
  const colors = own?.slice() ?? new Float64Array(size * materials.length).fill(1);
  materials.forEach((material, i) => {
    const texture = material?.texture;
    // Only glTF says how its textures are to be filtered.
    const asLight = material?.definition?.format === 'gltf';
    for (let k = 0; k < size; k++) {
      const texel = uvs && texture?.picture ? readTexture(texture, uvs[2 * i], uvs[2 * i + 1], k, asLight && k < 3) : 1;
      colors[size * i + k] = multiply(multiply(colors[size * i + k], material?.color?.[k] ?? 1, k), texel, k);
    }
  });
  return colors;
}
