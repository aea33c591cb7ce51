// Dots on paper, however they were placed, drawn as SVG or as pixels.
import { grouped } from '../core/numerals.js';
import { UsageError } from '../core/errors.js';
import { resolveOptions, type OptionTable } from '../core/options.js';
import type { Picture } from '../mesh/mesh.js';

/** Round dots on a sheet of `width` by `height` pixels. */
export interface Dots {
  /** The sheet's width, in pixels. */
  width: number;
  /** Its height, in pixels. */
  height: number;
  /** x and y of each dot in turn, from the top left corner, with y running down. */
  positions: Float64Array;
  /** The radius of each dot, in pixels. */
  radii: Float64Array;
  /** White dots on black, not black on white. */
  invert: boolean;
}

/** How dots are drawn. */
export interface DrawOptions {
  /** The drawing's size over the picture's. Default: 1 for SVG; for pixels, enough for dots 6 pixels wide. */
  scale?: number;
}

/** The definitions of `DrawOptions`. */
export const DRAW_OPTIONS = {
  scale: {
    kind: 'number',
    above: 0,
    value: 'S',
    summary: "the drawing's size over the picture's (default 1 for SVG; for pixels, enough for dots 6 pixels wide)",
  },
} as const satisfies OptionTable;

const DOT_PIXELS = 6;
/** The most pixels that a default scale leads to, and that any may. */
const USUAL_PIXELS = 4096 ** 2;
/** The size of the largest picture that is made. */
export const MOST_PIXELS = 16384 ** 2;
/** Dots that would cover the picture more often than this are not drawn: it would take long, and show nothing. */
const MOST_LAYERS = 100;
/** Each row of pixels is drawn as this many lines, along which the dots' chords are exact to 1/`STEPS` of a pixel. */
const LINES = 8;
const STEPS = 16;

const meanRadius = ({ radii }: Dots): number => radii.reduce((sum, radius) => sum + radius, 0) / radii.length;

/** How many times over the dots would cover the sheet if none overlapped. */
const layersOf = ({ radii, width, height }: Dots): number =>
  radii.reduce((sum, radius) => sum + Math.min(1, (Math.PI * radius ** 2) / (width * height)), 0);

/** The dots as an SVG document, one circle each, in the picture's coordinates. */
export function dotsToSvg(dots: Dots, options: DrawOptions = {}): string {
  const { scale = 1 } = resolveOptions(DRAW_OPTIONS, options);
  const { width, height, positions, radii, invert } = dots;
  const unit = 10 ** Math.max(2, Math.ceil(2.5 - Math.log10(meanRadius(dots))));
  // Rounding down keeps each centre in its own pixel.
  const place = (at: number): number => Math.floor(positions[at] * unit) / unit;
  const circle = (radius: number, i: number): string =>
    `<circle cx="${place(2 * i)}" cy="${place(2 * i + 1)}" r="${Math.round(radius * unit) / unit}"/>`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${scale * width}" height="${scale * height}" viewBox="0 0 ${width} ${height}">`,
    `<rect width="${width}" height="${height}" fill="${invert ? 'black' : 'white'}"/>`,
    `<g fill="${invert ? 'white' : 'black'}">`,
    Array.from(radii, circle).join('\n'),
    '</g>\n</svg>\n',
  ].join('\n');
}

/** The width and height of a drawing, in pixels. Throws a `UsageError` if they are too many. */
export function scaledSize(sheet: { width: number; height: number }, scale: number): number[] {
  const [width, height] = [sheet.width, sheet.height].map((side) => Math.max(1, Math.round(scale * side)));
  if (width * height <= MOST_PIXELS) return [width, height];
  throw new UsageError(`a scale of ${scale} needs ${width} by ${height} pixels; the limit is ${grouped(MOST_PIXELS)}`);
}

function usualScale(dots: Dots): number {
  const largest = Math.floor(Math.sqrt(USUAL_PIXELS / (dots.width * dots.height)));
  return Math.max(1, Math.min(largest, Math.ceil(DOT_PIXELS / (2 * meanRadius(dots)))));
}

/** One row of pixels, as `LINES` lines of `STEPS` bits to a pixel. Overlapping dots set the same bits. */
class Row {
  private readonly bits: Uint16Array;

  constructor(private readonly width: number) {
    this.bits = new Uint16Array(LINES * width);
  }

  /** Inks a disk whose centre is `y` below the top of the row. */
  ink(x: number, y: number, radius: number): void {
    const { bits, width } = this;
    for (let line = 0; line < LINES; line++) {
      const half = Math.sqrt(radius * radius - ((line + 0.5) / LINES - y) ** 2);
      if (!(half > 0)) continue;
      const from = Math.max(0, Math.round((x - half) * STEPS));
      const to = Math.min(width * STEPS, Math.round((x + half) * STEPS));
      for (let pixel = (from / STEPS) | 0; pixel * STEPS < to; pixel++) {
        const first = Math.max(0, from - pixel * STEPS);
        bits[LINES * pixel + line] |= (1 << Math.min(STEPS, to - pixel * STEPS)) - (1 << first);
      }
    }
  }

  /** Writes the row's shades, and clears it. */
  develop(target: Uint8Array, invert: boolean): void {
    const { bits } = this;
    for (let pixel = 0; pixel < target.length; pixel++) {
      let inked = 0;
      for (let line = LINES * pixel; line < LINES * pixel + LINES; line++) {
        if (bits[line] === 0xffff) inked += STEPS;
        else for (let rest = bits[line]; rest > 0; rest &= rest - 1) inked++;
      }
      const shade = Math.round((255 * inked) / (LINES * STEPS));
      target[pixel] = invert ? shade : 255 - shade;
    }
    bits.fill(0);
  }
}

/** The dots as a grey picture, in which each pixel's shade is the share of it that they cover. */
export function dotsToPicture(dots: Dots, options: DrawOptions = {}): Picture {
  const { scale = usualScale(dots) } = resolveOptions(DRAW_OPTIONS, options);
  const { positions, radii, invert } = dots;
  const [width, height] = scaledSize(dots, scale);
  const layers = layersOf(dots);
  if (layers > MOST_LAYERS) {
    throw new UsageError(
      `these dots would cover the picture ${grouped(Math.round(layers))} times over; try smaller ones`,
    );
  }
  const starting = Array.from({ length: height }, (): number[] => []);
  radii.forEach((radius, i) => starting[Math.max(0, Math.floor(scale * (positions[2 * i + 1] - radius)))]?.push(i));
  const data = new Uint8Array(width * height);
  const row = new Row(width);
  let active: number[] = [];
  for (let y = 0; y < height; y++) {
    active = active.filter((i) => scale * (positions[2 * i + 1] + radii[i]) > y).concat(starting[y]);
    for (const i of active) row.ink(scale * positions[2 * i], scale * positions[2 * i + 1] - y, scale * radii[i]);
    row.develop(data.subarray(width * y, width * (y + 1)), invert);
  }
  return { width, height, channels: 1, data };
}

/** Enough pixels along a side to tell the share of ink to a percent. */
const GLANCE_PIXELS = 128;

/** The share of the sheet that the dots cover. */
export function inkedShare(dots: Dots): number {
  if (layersOf(dots) > MOST_LAYERS) return 1;
  const { data } = dotsToPicture(
    { ...dots, invert: true },
    { scale: GLANCE_PIXELS / Math.max(dots.width, dots.height) },
  );
  return (data as Uint8Array).reduce((sum, shade) => sum + shade, 0) / (255 * data.length);
}
