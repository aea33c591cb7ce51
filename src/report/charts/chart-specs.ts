// Charts as Vega-Lite specifications.
import type { TopLevelSpec } from 'vega-lite';
import {
  type Axis,
  type Chart,
  type ColorAxis,
  type FixedAxis,
  type HeatMap,
  type Histogram,
  type LineChart,
  type PointChart,
  type Range,
  rangeOf,
} from './chart.js';
import { levelOf, paletteOf, SCHEMES, SERIES_COLORS } from '../color-scales.js';
import { printable, svgUrl } from '../markup.js';
import { pictureUrl } from '../raster.js';

type Layered = Extract<TopLevelSpec, { layer: unknown }>;
type Layer = Layered['layer'][number];
type Drawing = Pick<Layered, 'layer'> & { width: number; height: number };

const WIDTH = 340;
const HEIGHT = 220;
const SQUARE = 260;
const DASHES = [[1, 0], [6, 3], [2, 2], [8, 3, 2, 3]]; // prettier-ignore
const INK = '#1f2933';

const CONFIG: Layered['config'] = {
  font: 'Helvetica, Arial, "Liberation Sans", "DejaVu Sans", sans-serif',
  title: { anchor: 'start', fontSize: 13, color: INK, offset: 10, limit: WIDTH + 80 },
  view: { stroke: '#c9d1d9' },
  axis: { gridColor: '#eceff3', domain: false, tickColor: '#c9d1d9', tickCount: 6, labelFontSize: 11, titleFontWeight: 400, titleFontSize: 12 }, // prettier-ignore
  legend: { labelFontSize: 11, titleFontWeight: 400, titleFontSize: 12, gradientThickness: 10 },
  aria: false,
};

const position = (field: string, { label, domain, ticks }: Axis) =>
  ({
    field,
    type: 'quantitative',
    title: printable(label),
    ...(ticks && { axis: { values: [...ticks], labelOverlap: false } }),
    scale: { zero: false, nice: field === 'y' && !domain, ...(domain && { domain: [...domain] }) },
  }) as const;

function curves({ x, y, series, guides }: LineChart, filled = false): Drawing {
  // Names may repeat or hold any character, so series go by number and are named in the legend only.
  const values = series.flatMap((curve, index) =>
    Array.from(curve.x, (at, i) => ({
      index,
      shade: index,
      x: at,
      y: Number.isFinite(curve.y[i]) ? curve.y[i] : null,
    })),
  );
  const names = series.map(({ name }) => printable(name));
  const legend = {
    orient: 'bottom',
    title: null,
    columns: Math.max(1, Math.floor(WIDTH / (34 + 6 * Math.max(...names.map((name) => name.length))))),
    labelLimit: WIDTH,
    symbolLimit: 24,
    labelExpr: `${JSON.stringify(names)}[datum.value]`,
  } as const;
  const scaled = <Value>(range: Value[]) =>
    ({ field: 'index', type: 'nominal', scale: { domain: [...names.keys()], range } }) as const;
  const color = { ...scaled(SERIES_COLORS), legend: series.length > 1 ? legend : null };
  const dashes = names.map((_, i) => DASHES[Math.floor(i / SERIES_COLORS.length) % DASHES.length]);
  const place = { x: position('x', x), y: position('y', y) };
  const shape = { clip: true, interpolate: filled ? 'step-after' : 'linear' } as const;
  const area: Layer = {
    data: { values },
    mark: { type: 'area', ...shape, opacity: 0.3 / Math.sqrt(series.length) },
    encoding: { ...place, y: { ...place.y, stack: null }, fill: { ...color, field: 'shade', legend: null } },
  };
  const lines: Layer = {
    data: { values },
    mark: { type: 'line', ...shape, strokeWidth: 1.6, strokeJoin: 'round' },
    encoding: { ...place, stroke: color, strokeDash: { ...scaled(dashes), legend: color.legend } },
  };
  const rules = (['x', 'y'] as const).map((axis): Layer => ({
    data: { values: (guides?.[axis] ?? []).map((value) => ({ [axis]: value })) },
    mark: { type: 'rule', clip: true, color: '#7b8794', strokeDash: [4, 3] },
    encoding: { [axis]: place[axis] },
  }));
  return { width: WIDTH, height: HEIGHT, layer: [...(filled ? [area] : []), ...rules, lines] };
}

function steps(chart: Histogram): Drawing {
  const [low, high] = chart.x.domain;
  const series = chart.series.map(({ name, counts }) => {
    const y = [...Array.from(counts), counts[counts.length - 1]];
    return { name, x: y.map((_, bin) => low + ((high - low) * bin) / counts.length), y };
  });
  return curves({ ...chart, kind: 'lines', series }, true);
}

/** The size of a plot with the same scale on both axes, unless that would make it a sliver. */
function frameOf(x: Range, y: Range): { width: number; height: number } {
  const aspect = Math.min(8, Math.max(1 / 8, Math.abs((x[1] - x[0]) / (y[1] - y[0]))));
  return { width: Math.round(SQUARE * Math.min(1, aspect)), height: Math.round(SQUARE / Math.max(1, aspect)) };
}

/** An image that fills the plot, with axes and a colour bar. */
function framed(url: string, x: FixedAxis, y: FixedAxis, color?: ColorAxis): Drawing {
  const size = frameOf(x.domain, y.domain);
  const axis = { grid: false };
  const image: Layer = {
    data: { values: [{ x: x.domain[0], y: y.domain[1] }] },
    mark: { type: 'image', ...size, align: 'left', baseline: 'top', aspect: false, smooth: false },
    encoding: { x: { ...position('x', x), axis }, y: { ...position('y', y), axis }, url: { value: url } },
  };
  if (!color?.domain) return { ...size, layer: [image] };
  const scale = {
    domain: [...color.domain],
    range: [...SCHEMES[color.scheme ?? 'viridis']],
    interpolate: 'rgb' as const,
  };
  const legend = {
    title: printable(color.label),
    titleOrient: 'right',
    titleLimit: 400,
    gradientLength: size.height,
  } as const;
  const bar: Layer = {
    data: { values: [] },
    mark: { type: 'point', opacity: 1 },
    encoding: { fill: { field: 'value', type: 'quantitative', scale, legend } },
  };
  return { ...size, layer: [image, bar] };
}

async function cells({ x, y, columns, rows, values, color }: HeatMap): Promise<Drawing> {
  const domain = color.domain ?? rangeOf(values);
  const palette = paletteOf(color.scheme ?? 'viridis', 256);
  const data = new Uint8Array(4 * columns * rows);
  for (let i = 0; i < values.length; i++) {
    if (!Number.isFinite(values[i])) continue;
    const level = levelOf(values[i], domain[0], domain[1], 256);
    const pixel = 4 * ((rows - 1 - Math.floor(i / columns)) * columns + (i % columns));
    for (let k = 0; k < 3; k++) data[pixel + k] = palette[3 * level + k];
    data[pixel + 3] = 255;
  }
  return framed(await pictureUrl({ width: columns, height: rows, channels: 4, data }), x, y, { ...color, domain });
}

/** One path for each colour: a mark for each point would cost Vega a second for every 20,000. */
function dots({ x, y, positions, values, color }: PointChart): Drawing {
  const LEVELS = 64;
  const [xs, ys] = [x.domain ?? rangeOf(positions, 0, 2), y.domain ?? rangeOf(positions, 1, 2)];
  const [width, height] = Object.values(frameOf(xs, ys)).map((side) => 10 * side);
  const domain = values && (color?.domain ?? rangeOf(values));
  const palette = paletteOf(color?.scheme ?? 'viridis', LEVELS);
  const strokes = Array.from({ length: LEVELS }, () => '');
  for (let i = 0; 2 * i < positions.length; i++) {
    const across = Math.round((width * (positions[2 * i] - xs[0])) / (xs[1] - xs[0]));
    const down = Math.round((height * (ys[1] - positions[2 * i + 1])) / (ys[1] - ys[0]));
    strokes[values && domain ? levelOf(values[i], domain[0], domain[1], LEVELS) : 0] += `M${across} ${down}h.1`;
  }
  const spacing = Math.sqrt((2 * width * height) / positions.length);
  const diameter = Math.min(70, Math.max(6, (values ? 0.9 : 0.4) * spacing));
  const paths = strokes.map((d, level) => {
    const stroke = values ? `rgb(${palette.subarray(3 * level, 3 * level + 3).join()})` : INK;
    return d && `<path stroke="${stroke}" d="${d}"/>`;
  });
  const svg =
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width / 5}" height="${height / 5}" viewBox="0 0 ${width} ${height}" ` +
    `stroke-linecap="round" stroke-width="${diameter.toFixed(1)}">${paths.join('')}</svg>`;
  return framed(svgUrl(svg), { ...x, domain: xs }, { ...y, domain: ys }, { label: '', ...color, domain });
}

/** A chart in the terms of Vega-Lite. */
export async function specOf(chart: Chart): Promise<TopLevelSpec> {
  const common = { title: printable(chart.title), background: 'white', padding: 8, config: CONFIG };
  if (chart.kind === 'lines') return { ...common, ...curves(chart) };
  if (chart.kind === 'histogram') return { ...common, ...steps(chart) };
  return { ...common, ...(chart.kind === 'heatmap' ? await cells(chart) : dots(chart)) };
}
