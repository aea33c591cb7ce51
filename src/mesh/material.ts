/** Rows of pixels from the top, `channels` values each: grey, grey and alpha, RGB or RGBA. */
export interface Picture {
  width: number;
  height: number;
  channels: number;
  /** Full intensity is 255 in 8-bit arrays, 65535 in `Uint16Array` and 1 in `Float32Array`. */
  data: Uint8Array | Uint8ClampedArray | Uint16Array | Float32Array;
}

export interface Material {
  name: string;
  /** RGBA, sRGB from 0 to 1. */
  color?: readonly number[];
  /** The base colour texture: its file name, its encoded bytes where they were found, and its pixels once decoded. */
  texture?: { name: string; bytes?: Uint8Array; picture?: Picture };
}
