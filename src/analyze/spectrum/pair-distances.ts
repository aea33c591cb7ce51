// A histogram of the distances between points in a periodic rectangle. With hundreds of neighbours for each point, runs
// of points in sorted rows, each pair met once, are several times as fast as searching a `PointGrid`.
import { tick, type Watch } from '../../core/progress.js';
import type { Pattern } from '../pattern.js';

/** Points of which some may count several times. */
export type Weighted = Pick<Pattern, 'positions' | 'copies' | 'count'>;

/** The radius spans about this many cells. */
const CELLS_PER_RADIUS = 6;

/** Points as x, y and their number of copies, sorted by their cell. Cell c has those from `starts[c]` on. */
function sortIntoCells({ positions, copies }: Weighted, size: readonly number[], columns: number, rows: number) {
  const along = (i: number, axis: number, cells: number): number =>
    Math.min(cells - 1, Math.floor((positions[3 * i + axis] * cells) / size[axis]));
  const cells = copies.map((_, i) => columns * along(i, 1, rows) + along(i, 0, columns));
  const starts = new Int32Array(columns * rows + 1);
  for (const cell of cells) starts[cell]++;
  for (let cell = 1; cell < starts.length; cell++) starts[cell] += starts[cell - 1];
  const points = new Float64Array(3 * cells.length);
  cells.forEach((cell, i) => {
    const at = 3 * --starts[cell];
    points[at] = positions[3 * i];
    points[at + 1] = positions[3 * i + 1];
    points[at + 2] = copies[i];
  });
  return { points, starts };
}

/** `eye` is x, y, the weight of a pair, and the bins per length. The last bin takes what is too far. */
function countRun(points: Float64Array, from: number, to: number, eye: Float64Array, counts: Float64Array): void {
  const last = counts.length - 1;
  for (let at = 3 * from, x = eye[0], y = eye[1], weight = eye[2], scale = eye[3]; at < 3 * to; at += 3) {
    const dx = points[at] - x;
    const dy = points[at + 1] - y;
    const bin = (scale * Math.sqrt(dx * dx + dy * dy)) | 0;
    counts[bin < last ? bin : last] += weight * points[at + 2];
  }
}

/** The mean number of other points in each of `bins` steps up to `radius`, which is at most a quarter of either side. */
export function countDistances(
  pattern: Weighted,
  size: readonly number[],
  radius: number,
  bins: number,
  watch: Watch,
): Float64Array {
  const [width, height] = size;
  const [columns, rows] = size.map((side) => Math.min(4096, Math.ceil((CELLS_PER_RADIUS * side) / radius)));
  const { points, starts } = sortIntoCells(pattern, size, columns, rows);
  const counts = new Float64Array(bins + 1);
  const eye = Float64Array.of(0, 0, 0, bins / radius);
  for (let i = 0; 3 * i < points.length; i++) {
    if (i % 4096 === 0) tick(watch, 'spectrum', (3 * i) / points.length);
    const x = points[3 * i];
    const y = points[3 * i + 1];
    eye[2] = 2 * points[3 * i + 2];
    counts[0] += points[3 * i + 2] * (points[3 * i + 2] - 1);
    const home = Math.min(rows - 1, Math.floor((y * rows) / height));
    for (let row = home, rise = 0; rise < radius; rise = (++row * height) / rows - y) {
      const span = Math.sqrt(radius * radius - rise * rise);
      const first = columns * (row % rows);
      eye[1] = row < rows ? y : y - height;
      for (let lap = row === home ? 0 : -1; lap <= 1; lap++) {
        eye[0] = x - lap * width;
        const left = Math.max(0, Math.floor(((eye[0] - span) * columns) / width));
        const right = Math.min(columns - 1, Math.floor(((eye[0] + span) * columns) / width));
        if (left > right) continue;
        countRun(
          points,
          row === home && lap === 0 ? i + 1 : starts[first + left],
          starts[first + right + 1],
          eye,
          counts,
        );
      }
    }
  }
  return counts.subarray(0, bins).map((count) => count / pattern.count);
}
