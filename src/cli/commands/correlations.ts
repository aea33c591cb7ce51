import { grouped } from '../../core/numerals.js';
import { naming } from '../../core/errors.js';
import { pickOptions } from '../../core/options.js';
import { correlations } from '../../correlate/learn/correlations.js';
import type { CorrelationModel } from '../../correlate/model.js';
import { CORRELATION_OPTIONS, type CorrelationOptions } from '../../correlate/options.js';
import { CHART_EXTENSIONS, writeCharts } from '../../files/chart-files.js';
import { readPointsFor } from '../../files/point-files.js';
import { writeModel } from '../../files/model-files.js';
import { checkOutput } from '../../files/output.js';
import { modelCharts, modelSection } from '../../report/correlation-sections.js';
import type { Command } from '../command.js';
import { DOMAIN_HELP, DOMAIN_OPTIONS, domainArgument, type DomainOptions } from '../domain-argument.js';
import { checkReport, saveReport } from '../report-option.js';
import { OUTPUT_OPTIONS, REPORT_OPTIONS, type OutputOptions, type ReportOptions } from '../shared-options.js';

interface Options extends CorrelationOptions, DomainOptions, Partial<OutputOptions>, ReportOptions {
  on: string;
  plot?: string;
}

function summarize(
  { count, r, basis, patches, weights, intensity, smoothness }: CorrelationModel,
  output?: string,
): string {
  const densities = intensity.values.flat().sort((a, b) => a - b);
  const spread = `${densities[0].toFixed(2)} to ${densities[densities.length - 1].toFixed(2)} times the mean`;
  const curves = basis.map((curve, l) => {
    const share = weights.values.reduce((sum, row) => sum + row[l], 0) / weights.values.length;
    const peak = curve.indexOf(Math.max(...curve));
    const place = patches[l].center.map((x) => Number(x.toPrecision(4))).join(', ');
    const where = basis.length > 1 ? `\n           ${Math.round(100 * share)}% of the pattern, most at (${place})` : '';
    return `curve ${l + 1}    peak of ${curve[peak].toFixed(2)} at ${r[peak].toFixed(2)} d_max${where}`;
  });
  const found = basis.length === 1 ? 'stationary, 1 basis curve' : `${basis.length} basis curves`;
  return [
    `${grouped(count)} points: ${found}${output ? `, written to ${output}` : ''}`,
    ...curves,
    `intensity  ${smoothness === null ? 'even' : `${spread}, smoothed over ${smoothness} d_max`}`,
  ].join('\n');
}

export default {
  operands: ['POINTS'],
  description:
    'Learns how a pattern varies over space, say from evenly spaced to clustered: its intensity, a few basis pair ' +
    `correlations, and a map of their weights. "bluemesh synthesize" follows the model. ${DOMAIN_HELP}`,
  examples: [
    'bluemesh correlations trees.csv --on box --size 1000x500 -o trees.json --report trees.html',
    'bluemesh correlations pores.ply --on face.obj --smoothness uniform --curves 2 -o pores.json',
  ],
  options: {
    on: { kind: 'text', value: 'DOMAIN', summary: 'where the points lie: a mesh, a picture or "box"' },
    ...OUTPUT_OPTIONS,
    output: { ...OUTPUT_OPTIONS.output, value: 'MODEL.json', summary: 'where to write the model' },
    ...CORRELATION_OPTIONS,
    ...DOMAIN_OPTIONS,
    plot: { kind: 'text', value: 'FILE', summary: 'draw the curves, patches and maps, as SVG, PDF or PNG' },
    ...REPORT_OPTIONS,
  },
  required: ['on'],
  async run(invocation) {
    const { operands, options, watch, note } = invocation;
    const [file] = operands;
    const { on, output, force, plot } = options;
    if (output) checkOutput(output, { inputs: [file, on], force, extensions: ['.json'] });
    if (plot) checkOutput(plot, { inputs: [file, on], extensions: CHART_EXTENSIONS });
    checkReport(invocation);
    const domain = await domainArgument(on, invocation);
    const points = await readPointsFor(file, domain, note);
    const settings = { ...pickOptions(CORRELATION_OPTIONS, options), ...watch };
    const model = naming(`${file} on ${on}`, () => correlations(points, domain, settings));
    for (const warning of model.warnings) note(`${file}: ${warning}`);
    if (output) await writeModel(output, model);
    if (plot) await writeCharts(plot, modelCharts(model, points));
    await saveReport(invocation, `Correlations of ${file} on ${on}`, (ready) => [
      modelSection(model, points, model.warnings),
      ready.pointsSection(file, domain, points),
    ]);
    return { json: { output, ...model }, text: summarize(model, output) };
  },
} satisfies Command<Options>;
