export const pointSet = (rows) => ({ dim: rows[0].length, positions: Float64Array.from(rows.flat()) });

export const rowsOf = ({ dim, positions }) =>
  Array.from({ length: positions.length / dim }, (_, i) => Array.from(positions.subarray(dim * i, dim * (i + 1))));

/** The mean of the curve called `key` over a range of r. */
export function meanOf(analysis, key, from = 1, to = 4) {
  const chosen = analysis[key].filter((_, k) => analysis.r[k] >= from && analysis.r[k] <= to);
  return chosen.reduce((sum, value) => sum + value) / chosen.length;
}

export const largestGap = (a, b) => a.reduce((most, value, k) => Math.max(most, Math.abs(value - b[k])), 0);

export const rmsGap = (a, b) => Math.sqrt(a.reduce((sum, value, k) => sum + (value - b[k]) ** 2, 0) / a.length);

/** A hexagonal lattice of spacing 1, and the periodic box that it fills. */
export function hexagonal(columns, rows) {
  const rise = Math.sqrt(3) / 2;
  const places = Array.from({ length: columns * rows }, (_, i) => {
    const row = Math.floor(i / columns);
    return [(i % columns) + 0.25 + (row % 2) / 2, (row + 0.5) * rise];
  });
  return { points: pointSet(places), box: { size: [columns, rows * rise], periodic: true } };
}
