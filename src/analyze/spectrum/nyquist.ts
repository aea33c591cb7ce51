// The effective Nyquist frequency and the oscillation of points in a rectangle (Heck, Schlömer and Deussen 2013), from a
// windowed Hankel transform of their pair distances. Lengths are in units of one over the square root of the density.
import { sequence } from '../../core/arrays.js';
import type { Watch } from '../../core/progress.js';
import { gather } from '../../mesh/weld.js';
import type { Bounds } from '../../spatial/point-grid.js';
import { countDistances, type Weighted } from './pair-distances.js';
import { radialWave } from './radial-wave.js';

/** The steps of distance and of frequency. */
const BIN = 0.005;
const STEP = 0.005;
/** The window spans a quarter of the side; but for large sets, what this much work allows, down to a least length. */
const WINDOW = { work: 4096, least: 16 };
/** The spectrum has risen when it reaches this, by the frequency below, and its swings are measured this far on. */
const RISEN = 0.98;
const LATEST_RISE = 3;
const SWING_RANGE = 5;
/** Below the Nyquist frequency, the mean power is less than this. */
const QUIET = 0.1;

/** J0 from 0 to `most`, read off a table. */
function besselTable(most: number): (x: number) => number {
  const step = 1 / 64;
  const table = Float64Array.from({ length: Math.ceil(most / step) + 2 }, (_, k) => radialWave(2, k * step));
  return (x) => {
    const k = (x / step) | 0;
    return table[k] + (x / step - k) * (table[k + 1] - table[k]);
  };
}

/** Blackman's window, with psa's constant term. */
const blackman = (x: number): number => 0.43 + 0.5 * Math.cos(Math.PI * x) + 0.08 * Math.cos(2 * Math.PI * x);

/** The power at each frequency. The window is shorter at low frequencies. */
function smoothSpectrum(counts: Float64Array): Float64Array {
  const bins = counts.length;
  // g - 1 times the length of the ring. Each bin stands at its lower end, which gives the same figures as psa.
  const excess = counts.map((count, k) => (count * k) / (k + 0.5) - 2 * Math.PI * k * BIN * BIN);
  const frequencies = Math.round((LATEST_RISE + SWING_RANGE) / STEP) + 1;
  const j0 = besselTable(2 * Math.PI * frequencies * STEP * bins * BIN);
  let windowed: Float64Array = new Float64Array(0);
  return Float64Array.from({ length: frequencies }, (_, m) => {
    const length = Math.round(bins * Math.min(1, Math.max(0.4, 8 * m * STEP)));
    if (length !== windowed.length)
      windowed = excess.subarray(0, length).map((value, k) => value * blackman(k / length));
    const rate = 2 * Math.PI * m * STEP * BIN;
    let sum = 1;
    for (let k = 0; k < length; k++) sum += windowed[k] * j0(rate * k);
    return Math.abs(sum);
  });
}

/** Points gather along a border, so this much is cut off each side, but at most this share. */
const MARGIN = { most: 1, share: 1 / 8 };

/** The points of a bounded rectangle that are away from its sides, and their smaller rectangle. */
function interior(points: Weighted, size: readonly number[]): [Weighted, readonly number[]] {
  const margin = Math.min(
    MARGIN.most * Math.sqrt((size[0] * size[1]) / points.count),
    MARGIN.share * Math.min(...size),
  );
  const inner = size.map((side) => side - 2 * margin);
  const moved = points.positions.map((value) => value - margin);
  const kept = sequence(points.copies.length).filter((i) =>
    inner.every((side, axis) => moved[3 * i + axis] >= 0 && moved[3 * i + axis] <= side),
  );
  const copies = kept.map((i) => points.copies[i]);
  const count = copies.reduce((sum, own) => sum + own, 0);
  return count > 0 ? [{ positions: gather(moved, 3, kept), copies, count }, inner] : [points, size];
}

/** The mean number of other points in each bin of distance from a point, as if the rectangle had no border. */
function ringCounts(all: Weighted, bounds: Bounds, watch: Watch): Float64Array {
  const [points, size] = bounds.periodic ? [all, bounds.size] : interior(all, bounds.size);
  const unit = Math.sqrt((size[0] * size[1]) / points.count);
  const [width, height] = size.map((side) => side / unit);
  const window = Math.min(width / 4, height / 4, Math.max(WINDOW.least, WINDOW.work / Math.sqrt(points.count)));
  const bins = Math.max(1, Math.round(window / BIN));
  const radius = bins * BIN * unit;
  if (bounds.periodic) return countDistances(points, size, radius, bins, watch);
  // In a wider box no pair wraps. The divisor is the share of the rectangle that overlaps its copy moved by r.
  return countDistances(
    points,
    size.map((side) => side + 4 * radius),
    radius,
    bins,
    watch,
  ).map((count, k) => {
    const r = Math.min(window, (k + 0.5) * BIN);
    return count / (1 - (r * (2 * (width + height) - r)) / (Math.PI * width * height));
  });
}

/** The effective Nyquist frequency of points in a rectangle, and the oscillation of their spectrum beyond it. */
export function measureNyquist(
  points: Weighted,
  bounds: Bounds,
  watch: Watch,
): { nyquist: number; oscillation: number } {
  const power = smoothSpectrum(ringCounts(points, bounds, watch));
  const ringArea = (m: number): number => 2 * m + 1;
  let nyquist = 0;
  for (let m = 0, sum = 0; m < power.length; m++) {
    sum += power[m] * ringArea(m);
    if (sum < QUIET * (m + 1) ** 2) nyquist = Number((m * STEP).toFixed(6));
  }
  const rise = power.findIndex((value, m) => value >= RISEN || m * STEP >= LATEST_RISE);
  const end = rise + Math.round(SWING_RANGE / STEP);
  let squares = 0;
  for (let m = rise; m < end; m++) squares += (power[m] - 1) ** 2 * ringArea(m);
  return { nyquist, oscillation: 10 * Math.sqrt(squares / (end * end - rise * rise)) };
}
