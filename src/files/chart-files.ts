import type { Chart } from '../report/charts/chart.js';
import { chartsSvg } from '../report/charts/plot.js';
import { svgToPng } from '../report/raster.js';
import { writeWhole } from './output.js';
import { outputFormat } from './paths.js';

const FORMATS = ['svg', 'png'] as const;

export const CHART_EXTENSIONS: readonly string[] = FORMATS.map((format) => `.${format}`);

/** Writes charts side by side as SVG or PNG, as the extension says, whole or not at all. */
export async function writeCharts(
  path: string,
  charts: readonly Chart[],
  layout: { columns?: number } = {},
): Promise<void> {
  const format = outputFormat(path, FORMATS);
  const svg = await chartsSvg(charts, layout);
  await writeWhole(path, format === 'svg' ? svg : await svgToPng(svg));
}
