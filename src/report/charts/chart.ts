// Charts as plain data. plot.ts draws them.
import type { Scheme } from '../color-scales.js';

/** The two ends of an axis. */
export type Range = readonly [low: number, high: number];

/** An axis. Without a `domain`, it fits the data. */
export interface Axis {
  label: string;
  /** By default, the range of the data. What lies outside is cut off. */
  domain?: Range;
  ticks?: readonly number[];
}

/** An axis whose ends are given. */
export type FixedAxis = Axis & { domain: Range };

/** Values that are shown as colours. */
export interface ColorAxis extends Axis {
  scheme?: Scheme;
}

/** Dashed lines across the chart, at these values. */
export interface Guides {
  x?: readonly number[];
  y?: readonly number[];
}

/** Curves on shared axes. */
export interface LineChart {
  kind: 'lines';
  title: string;
  x: Axis;
  y: Axis;
  /** A value that is not finite leaves a gap. */
  series: readonly { name: string; x: ArrayLike<number>; y: ArrayLike<number> }[];
  guides?: Guides;
}

/** Counts in equal bins across the x axis. */
export interface Histogram {
  kind: 'histogram';
  title: string;
  /** Each series has equal bins over this domain. */
  x: FixedAxis;
  y: Axis;
  series: readonly { name: string; counts: ArrayLike<number> }[];
  guides?: Guides;
}

/** A grid of values, drawn as a picture. */
export interface HeatMap {
  kind: 'heatmap';
  title: string;
  x: FixedAxis;
  y: FixedAxis;
  columns: number;
  rows: number;
  /** Row by row, from the start of the domain of y. A cell that is not finite stays empty. */
  values: ArrayLike<number>;
  color: ColorAxis;
}

/** Points with the same scale on both axes. */
export interface PointChart {
  kind: 'points';
  title: string;
  x: Axis;
  y: Axis;
  /** x and y in turn. */
  positions: ArrayLike<number>;
  /** One for each point, shown as its colour. */
  values?: ArrayLike<number>;
  color?: ColorAxis;
}

/** Any chart, as plain data. */
export type Chart = LineChart | Histogram | HeatMap | PointChart;

/** The range of the finite ones of every `stride`-th value. It is never empty. */
export function rangeOf(values: ArrayLike<number>, start = 0, stride = 1): Range {
  let [low, high] = [Infinity, -Infinity];
  for (let i = start; i < values.length; i += stride) {
    if (!Number.isFinite(values[i])) continue;
    low = Math.min(low, values[i]);
    high = Math.max(high, values[i]);
  }
  if (low > high) return [0, 1];
  return low < high ? [low, high] : [low - (Math.abs(low) || 1) / 2, high + (Math.abs(low) || 1) / 2];
}
