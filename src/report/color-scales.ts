// Colours shared by the charts and the viewer.

/** Evenly spaced stops, from the lowest value to the highest. */
export const SCHEMES = {
  viridis: ['#440154', '#472d7b', '#3b528b', '#2c728e', '#21918c', '#28ae80', '#5ec962', '#addc30', '#fde725'],
  heat: ['#c8d3e0', '#93c5ea', '#8fd6b4', '#f3e27a', '#f7a74a', '#e0503c', '#7d1141'],
  greys: ['#000000', '#ffffff'],
} as const;

/** The name of a colour scale. */
export type Scheme = keyof typeof SCHEMES;

/** Colours for series, which most colour-blind readers can tell apart. */
export const SERIES_COLORS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#6b4fbb', '#333333'];

/** Red, green and blue of "#rrggbb", from 0 to 255. */
export const channelsOf = (color: string): number[] => [1, 3, 5].map((at) => parseInt(color.slice(at, at + 2), 16));

/** The colours of `levels` evenly spaced values, three bytes each. */
export function paletteOf(scheme: Scheme, levels: number): Uint8Array {
  const stops = SCHEMES[scheme].map(channelsOf);
  return Uint8Array.from({ length: 3 * levels }, (_, i) => {
    const place = (Math.floor(i / 3) / (levels - 1)) * (stops.length - 1);
    const below = Math.min(Math.floor(place), stops.length - 2);
    return Math.round(stops[below][i % 3] + (place - below) * (stops[below + 1][i % 3] - stops[below][i % 3]));
  });
}

/** Which of `levels` evenly spaced values from `low` to `high` is nearest to `value`. */
export const levelOf = (value: number, low: number, high: number, levels: number): number =>
  Math.round((levels - 1) * Math.min(1, Math.max(0, (value - low) / (high - low) || 0)));
