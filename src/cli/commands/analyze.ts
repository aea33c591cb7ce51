import type { Analysis, RadialProfile } from '../../analyze/analysis.js';
import { analyze } from '../../analyze/analyze.js';
import { ANALYZE_OPTIONS, type AnalyzeOptions } from '../../analyze/options.js';
import { naming, UsageError } from '../../core/errors.js';
import { pickOptions } from '../../core/options.js';
import { CHART_EXTENSIONS, writeCharts } from '../../files/chart-files.js';
import { readPointsFor } from '../../files/domain-points.js';
import { checkOutput } from '../../files/output.js';
import { PICTURE_EXTENSIONS, writePicture } from '../../files/picture-files.js';
import { describeRepairs } from '../../mesh/prepare.js';
import { analysisCharts } from '../../report/charts/analysis-charts.js';
import { analysisText } from '../../report/tables/analysis-text.js';
import { analysisTable } from '../../report/layouts.js';
import { FORMAT_OPTIONS } from '../../report/tables/table-formats.js';
import type { Command } from '../command.js';
import { DOMAIN_HELP, DOMAIN_OPTIONS, domainArgument, type DomainOptions } from '../domain-argument.js';
import { checkReport, type FormatOptions, printedTables, saveReport } from '../report-option.js';
import { REPORT_OPTIONS, type ReportOptions } from '../shared-options.js';

interface Options extends AnalyzeOptions, DomainOptions, FormatOptions, ReportOptions {
  on: string;
  plot?: string;
  zonePlate?: string;
  planes?: boolean;
}

/** The grids hold tens of thousands of numbers, so they are printed only on request. */
function toJson({ spectrum, differential, zonePlate, ...figures }: Analysis, planes = false): object {
  const printed = (profile?: RadialProfile): object | undefined =>
    profile && !planes ? { ...profile, plane: undefined } : profile;
  return {
    ...figures,
    zonePlateError: zonePlate?.error,
    spectrum: printed(spectrum),
    differential: printed(differential),
  };
}

export default {
  operands: ['POINTS'],
  description:
    'Measures a point set, whoever made it: spacing, coverage, pair correlation and irregularity, and the spectrum in ' +
    'the plane or the differential domain on a surface. POINTS is a PLY, CSV, XYZ or JSON file, or a mesh, whose ' +
    `vertices are taken. ${DOMAIN_HELP}`,
  examples: [
    'bluemesh analyze points.ply --on model.obj --plot curves.svg',
    'bluemesh analyze remeshed.obj --on model.obj --metric geodesic --sizing lfs',
    'bluemesh analyze points.csv --on box --periodic --json',
  ],
  options: {
    on: { kind: 'text', value: 'DOMAIN', summary: 'where the points lie: a mesh, a picture or "box"' },
    ...ANALYZE_OPTIONS,
    ...DOMAIN_OPTIONS,
    plot: { kind: 'text', value: 'FILE', summary: 'draw the curves and the spectrum, as SVG or PNG' },
    zonePlate: { kind: 'text', value: 'FILE', summary: 'draw the zone plate of uniform points in a rectangle' },
    planes: { kind: 'flag', summary: 'with --json, also print the grid of the periodogram or differential domain' },
    ...FORMAT_OPTIONS,
    ...REPORT_OPTIONS,
  },
  required: ['on'],
  async run(invocation) {
    const { operands, options, watch, note } = invocation;
    const [file] = operands;
    const { on, plot, zonePlate, format } = options;
    if (plot) checkOutput(plot, { inputs: [file, on], extensions: CHART_EXTENSIONS });
    if (zonePlate) checkOutput(zonePlate, { inputs: [file, on], extensions: PICTURE_EXTENSIONS });
    checkReport(invocation);
    const domain = await domainArgument(on, invocation);
    const points = await readPointsFor(file, domain, note);
    const settings = { ...pickOptions(ANALYZE_OPTIONS, options), ...watch };
    const analysis = naming(`${file} on ${on}`, () => analyze(points, domain, settings));
    if (zonePlate && !analysis.zonePlate) throw new UsageError('--zone-plate needs uniform points in a rectangle');
    const repaired = analysis.repairs && describeRepairs(analysis.repairs);
    if (repaired) note(`${on}: ${repaired}`);
    for (const warning of analysis.warnings) note(`${file}: ${warning}`);
    if (plot) await writeCharts(plot, analysisCharts([{ name: file, analysis }]));
    if (zonePlate && analysis.zonePlate) await writePicture(zonePlate, analysis.zonePlate.picture);
    await saveReport(invocation, `${file} on ${on}`, (ready) => [
      ready.pointsSection(file, domain, points),
      ready.analysisSection(file, analysis),
    ]);
    const text = format ? printedTables([analysisTable(file, analysis)], format) : analysisText(file, analysis);
    return { json: toJson(analysis, options.planes), text };
  },
} satisfies Command<Options>;
