import type { Material, Picture } from '../mesh.js';

/** Channel 0, 1, 2 or 3 (red, green, blue, alpha) of a pixel, from 0 to 1. The picture repeats. */
function readPixel({ width, height, channels, data }: Picture, x: number, y: number, channel: number): number {
  if (channel === 3 && channels % 2 === 1) return 1;
  const pixel = (((y % height) + height) % height) * width + (((x % width) + width) % width);
  const full = data instanceof Float32Array ? 1 : data instanceof Uint16Array ? 65535 : 255;
  return data[pixel * channels + (channel === 3 ? channels - 1 : channels < 3 ? 0 : channel)] / full;
}

/** A channel at (u, v), interpolated between the four nearest pixels. */
function readTexture(picture: Picture, u: number, v: number, channel: number): number {
  const x = u * picture.width - 0.5;
  const y = (1 - v) * picture.height - 0.5;
  const left = Math.floor(x);
  const top = Math.floor(y);
  const row = (at: number): number =>
    (left + 1 - x) * readPixel(picture, left, at, channel) + (x - left) * readPixel(picture, left + 1, at, channel);
  return (top + 1 - y) * row(top) + (y - top) * row(top + 1);
}

/**
 * The colour of each point: its `own` (3 or 4 numbers) times its material's texture at its `uvs`, or with neither, its
 * material's colour, or white. Returns `own` if the materials have no colour to give.
 */
export function shadePoints(
  materials: (Material | undefined)[],
  uvs: Float64Array | undefined,
  own: Float64Array | undefined,
): Float64Array | undefined {
  if (!materials.some((material) => (uvs && material?.texture?.picture) || (!own && material?.color))) return own;
  const size = own ? own.length / materials.length : 3;
  const colors = own?.slice() ?? new Float64Array(size * materials.length).fill(1);
  materials.forEach((material, i) => {
    const picture = material?.texture?.picture;
    for (let k = 0; k < size; k++) {
      if (uvs && picture) colors[size * i + k] *= readTexture(picture, uvs[2 * i], uvs[2 * i + 1], k);
      else if (!own && material?.color) colors[size * i + k] = material.color[k];
    }
  });
  return colors;
}
