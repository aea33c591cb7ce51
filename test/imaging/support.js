/** An 8-bit picture from a function of column and row, which gives a shade or a list of channels. */
export function paint(width, height, shade) {
  const pixels = Array.from({ length: width * height }, (_, at) => shade(at % width, Math.floor(at / width)));
  const data = Uint8Array.from(pixels.flat());
  return { width, height, channels: data.length / pixels.length, data };
}

/** Positions as a list of [x, y]. */
export const pairs = ({ positions }) =>
  Array.from({ length: positions.length / 2 }, (_, i) => [positions[2 * i], positions[2 * i + 1]]);

/** The first channel of the pixel under each point. */
export const shadesUnder = (points, { width, height, channels, data }) =>
  pairs(points).map(([x, y]) => data[channels * (width * Math.min(height - 1, y | 0) + Math.min(width - 1, x | 0))]);

export const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

/** The distance from a place to the nearest of `points`, a list of [x, y]. */
export const distanceTo = (points, x, y) =>
  Math.sqrt(points.reduce((least, point) => Math.min(least, (point[0] - x) ** 2 + (point[1] - y) ** 2), Infinity));

export const leastSpacing = (points) => Math.min(...points.map(([x, y], i) => distanceTo(points.slice(0, i), x, y)));

/** d_max for `count` points in an area. */
export const packing = (area, count) => Math.sqrt((2 * area) / (Math.sqrt(3) * count));
