import type { Chart } from '../report/charts/chart.js';
import { chartsSvg } from '../report/charts/plot.js';
import { svgToPng } from '../report/raster.js';
import { writeWhole } from './output.js';
import { outputFormat } from './paths.js';

const FORMATS = ['svg', 'png', 'pdf'] as const;

/** The extensions that `writeCharts` takes. */
export const CHART_EXTENSIONS: readonly string[] = FORMATS.map((format) => `.${format}`);

/** Writes charts side by side as SVG, PNG or PDF, as the extension says, whole or not at all. */
export async function writeCharts(
  path: string,
  charts: readonly Chart[],
  layout: { columns?: number } = {},
): Promise<void> {
  const format = outputFormat(path, FORMATS);
  const svg = await chartsSvg(charts, layout);
  if (format === 'pdf')
    return writeWhole(path, await (await import('../report/charts/pdf/svg-to-pdf.js')).svgToPdf(svg));
  await writeWhole(path, format === 'svg' ? svg : await svgToPng(svg));
}
