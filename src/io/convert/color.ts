// Our colours are sRGB from 0 to 1. three.js and glTF keep linear ones, and many files count to 255.

export { toLinear, toSrgb } from '../../mesh/attributes/colors.js';

/** A copy of colours of `size` channels with `convert` applied to all but alpha. */
export function convertColors(data: ArrayLike<number>, size: number, convert: (value: number) => number): Float64Array {
  return new Float64Array(data).map((value, i) => (i % size === 3 ? value : convert(value)));
}

/** A channel from 0 to 1 as a byte. Values beyond are clamped, and NaN is 0. */
export const toByte = (value: number): number => Math.round(255 * Math.min(1, Math.max(0, value || 0)));

/** The value of full intensity (1, 255 or 65535) in channels whose file does not state it. */
export function colorRange(channels: readonly Float64Array[]): number {
  let largest = 0;
  for (const data of channels) for (let i = 0; i < data.length; i++) if (data[i] > largest) largest = data[i];
  return largest > 255 ? 65535 : largest >= 2 ? 255 : 1;
}

/** Brings colours whose file does not state their range to the range from 0 to 1, in place. */
export function normalizeColors(data: Float64Array): Float64Array {
  const full = colorRange([data]);
  if (full > 1) for (let i = 0; i < data.length; i++) data[i] /= full;
  return data;
}
