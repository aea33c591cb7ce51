// Draws charts with Vega, which is loaded on first use.
import type { Chart } from './chart.js';
import { specOf } from './chart-specs.js';

/** A chart as it is drawn, with its size. */
export interface Plot {
  svg: string;
  width: number;
  height: number;
}

const drawn = new WeakMap<Chart, Promise<Plot>>();

/** A chart is drawn once, though it may go into a report and into files. */
export function plot(chart: Chart): Promise<Plot> {
  if (!drawn.has(chart)) drawn.set(chart, draw(chart));
  return drawn.get(chart) as Promise<Plot>;
}

async function draw(chart: Chart): Promise<Plot> {
  const [{ compile }, vega] = await Promise.all([import('vega-lite'), import('vega')]);
  const { spec } = compile(await specOf(chart), { logger: vega.logger(vega.Error) });
  const view = new vega.View(vega.parse(spec), { renderer: 'none' });
  const svg = await view.toSVG();
  view.finalize();
  const [width, height] = (/viewBox="0 0 (\S+) (\S+)"/.exec(svg) ?? []).slice(1).map(Number);
  return { svg, width, height };
}

/** One SVG with the charts in a grid. */
export async function chartsSvg(
  charts: readonly Chart[],
  { columns = Math.min(3, Math.ceil(Math.sqrt(charts.length))) } = {},
): Promise<string> {
  const plots: Plot[] = [];
  for (const chart of charts) plots.push(await plot(chart));
  const pitch = Math.max(0, ...plots.map(({ width }) => width));
  let [body, top] = ['', 0];
  for (let first = 0; first < plots.length; first += columns) {
    const row = plots.slice(first, first + columns);
    body += row.map(({ svg }, column) => `<g transform="translate(${column * pitch} ${top})">${svg}</g>`).join('');
    top += Math.max(...row.map(({ height }) => height));
  }
  const width = pitch * Math.min(columns, plots.length);
  const size = `width="${width}" height="${top}"`;
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size} viewBox="0 0 ${width} ${top}"><rect ${size} fill="white"/>${body}</svg>\n`;
}
