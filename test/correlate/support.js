export const mean = (values) => values.reduce((a, b) => a + b) / values.length;

export const rms = (a, b) => Math.sqrt(mean(Array.from(a, (value, k) => (value - b[k]) ** 2)));

export function correlation(a, b) {
  const [u, v] = [a, b].map((values) => {
    const middle = mean(values);
    return Array.from(values, (value) => value - middle);
  });
  const dot = (p, q) => mean(p.map((value, k) => value * q[k]));
  return dot(u, v) / Math.sqrt(dot(u, u) * dot(v, v));
}

export const rowsOf = ({ dim, positions }) =>
  Array.from({ length: positions.length / dim }, (_, i) => [...positions.subarray(dim * i, dim * (i + 1))]);

/** For each point, the offset to its nearest neighbour. */
export function nearestOffsets(points) {
  const rows = rowsOf(points);
  return rows.map((from) => {
    let [best, least] = [from, Infinity];
    for (const to of rows) {
      const square = (to[0] - from[0]) ** 2 + (to[1] - from[1]) ** 2 + ((to[2] ?? 0) - (from[2] ?? 0)) ** 2;
      if (to !== from && square < least) [best, least] = [to, square];
    }
    return best.map((x, axis) => x - from[axis]);
  });
}

/** The mean distance to the nearest neighbour, of the points for which `where` holds. */
export function meanNearest(points, where = () => true) {
  const rows = rowsOf(points);
  return mean(
    nearestOffsets(points)
      .filter((_, i) => where(...rows[i]))
      .map((offset) => Math.hypot(...offset)),
  );
}

/** The pair correlation in the periodic unit square, from all pairs, with the kernel exp(-x^2 / sigma^2). */
export function periodicPcf(points, radii, sigma) {
  const rows = rowsOf(points);
  const intensity = 2 / Math.sqrt(3);
  const wrap = (offset) => offset - Math.round(offset);
  const distances = [];
  for (let i = 0; i < rows.length; i++) {
    for (let j = 0; j < i; j++) {
      const distance = Math.sqrt(
        ((wrap(rows[i][0] - rows[j][0]) ** 2 + wrap(rows[i][1] - rows[j][1]) ** 2) * rows.length) / intensity,
      );
      if (distance < radii.at(-1) + 4 * sigma) distances.push(distance);
    }
  }
  return radii.map((r) => {
    const sum = distances.reduce((total, distance) => total + Math.exp(-(((r - distance) / sigma) ** 2)), 0);
    return sum / (Math.sqrt(Math.PI) * sigma * rows.length * intensity * Math.PI * r);
  });
}

/** A grey picture whose shade, from 0 to 1, is a function of the place in pixels. */
export function pictureOf(width, height, shadeAt) {
  const shade = (_, k) => shadeAt((k % width) + 0.5, Math.floor(k / width) + 0.5);
  return { width, height, channels: 1, data: Float32Array.from({ length: width * height }, shade) };
}
