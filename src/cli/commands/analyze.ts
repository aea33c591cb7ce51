import type { Analysis, RadialProfile } from '../../analyze/analysis.js';
import { analyze } from '../../analyze/analyze.js';
import { ANALYZE_OPTIONS, type AnalyzeOptions } from '../../analyze/options.js';
import { naming, UsageError } from '../../core/errors.js';
import { pickOptions } from '../../core/options.js';
import type { Watch } from '../../core/progress.js';
import { CHART_EXTENSIONS, writeCharts } from '../../files/chart-files.js';
import { readPointsFor } from '../../files/point-files.js';
import { checkOutput } from '../../files/output.js';
import { PICTURE_EXTENSIONS, writePicture } from '../../files/picture-files.js';
import type { PointSet } from '../../mesh/mesh.js';
import { describeRepairs } from '../../mesh/prepare.js';
import { analysisCharts, type NamedAnalysis } from '../../report/charts/analysis-charts.js';
import { analysisText } from '../../report/tables/analysis-text.js';
import { comparisonTable } from '../../report/layouts.js';
import { COLUMN_OPTIONS, columnKeys, type ColumnOptions, withColumns } from '../../report/tables/columns.js';
import { FORMAT_OPTIONS } from '../../report/tables/table-formats.js';
import type { Command, Invocation } from '../command.js';
import { DOMAIN_HELP, DOMAIN_OPTIONS, domainArgument, type DomainOptions } from '../domain-argument.js';
import { checkReport, type FormatOptions, printedTables, saveReport } from '../report-option.js';
import { REPORT_OPTIONS, type ReportOptions } from '../shared-options.js';
import { columnsOf } from '../wrap.js';

interface Options extends AnalyzeOptions, DomainOptions, FormatOptions, ColumnOptions, ReportOptions {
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

type Domain = Awaited<ReturnType<typeof domainArgument>>;
type Measured = NamedAnalysis & { file: string; points: PointSet };

/** What tables and legends call several files: their paths without the folders that all have in common. */
function labelsOf(files: readonly string[]): readonly string[] {
  if (files.length === 1) return files;
  const folders = Array.from(files[0].matchAll(/[/\\]/g), ({ index }) => files[0].slice(0, index + 1));
  const common = folders.findLast((folder) => files.every((file) => file.startsWith(folder))) ?? '';
  return files.map((file) => file.slice(common.length));
}

/** Reads every file before it measures any, so that a bad one costs no time. */
async function measure({ operands, options, watch, note }: Invocation<Options>, domain: Domain): Promise<Measured[]> {
  const sets: PointSet[] = [];
  for (const name of operands) sets.push(await readPointsFor(name, domain, note));
  const labels = labelsOf(operands);
  return operands.map((name, i) => {
    const onProgress: Watch['onProgress'] = ({ stage, fraction }) =>
      watch.onProgress?.({ stage: `${name}: ${stage}`, fraction });
    const settings = { ...pickOptions(ANALYZE_OPTIONS, options), ...watch, ...(sets.length > 1 && { onProgress }) };
    const analysis = naming(`${name} on ${options.on}`, () => analyze(sets[i], domain, settings));
    const repaired = i === 0 && analysis.repairs && describeRepairs(analysis.repairs);
    if (repaired) note(`${options.on}: ${repaired}`);
    for (const warning of analysis.warnings) note(`${name}: ${warning}`);
    return { file: name, name: labels[i], analysis, points: sets[i] };
  });
}

export default {
  operands: ['POINTS...'],
  description:
    'Measures a point set, whoever made it: spacing, coverage, pair correlation and irregularity, and the spectrum in ' +
    'the plane or the differential domain on a surface. POINTS is a PLY, CSV, XYZ or JSON file, or a mesh, whose ' +
    `vertices are taken. Several are compared in one table and one plot. ${DOMAIN_HELP}`,
  examples: [
    'bluemesh analyze points.ply --on model.obj --plot curves.svg',
    'bluemesh analyze remeshed.obj --on model.obj --metric geodesic --sizing lfs',
    'bluemesh analyze points.csv --on box --periodic --json',
    'bluemesh analyze ours.csv theirs.csv --on box --plot curves.pdf --columns nearestMin,peak --format latex',
  ],
  options: {
    on: { kind: 'text', value: 'DOMAIN', summary: 'where the points lie: a mesh, a picture or "box"' },
    ...ANALYZE_OPTIONS,
    ...DOMAIN_OPTIONS,
    plot: { kind: 'text', value: 'FILE', summary: 'draw the curves and the spectrum, as SVG, PDF or PNG' },
    zonePlate: { kind: 'text', value: 'FILE', summary: 'draw the zone plate of uniform points in a rectangle' },
    planes: { kind: 'flag', summary: 'with --json, also print the grid of the periodogram or differential domain' },
    ...FORMAT_OPTIONS,
    ...COLUMN_OPTIONS,
    ...REPORT_OPTIONS,
  },
  required: ['on'],
  async run(invocation) {
    const { operands, options } = invocation;
    const { on, plot, zonePlate, format, planes } = options;
    const several = operands.length > 1;
    const columns = columnKeys(options, ['spacing', 'correlation']);
    if (zonePlate && several) throw new UsageError('--zone-plate draws one point set, not several');
    if (plot) checkOutput(plot, { inputs: [...operands, on], extensions: CHART_EXTENSIONS });
    if (zonePlate) checkOutput(zonePlate, { inputs: [...operands, on], extensions: PICTURE_EXTENSIONS });
    checkReport(invocation);
    const domain = await domainArgument(on, invocation);
    const results = await measure(invocation, domain);
    const [{ name: file, analysis, points }] = results;
    if (zonePlate && !analysis.zonePlate) throw new UsageError('--zone-plate needs uniform points in a rectangle');
    const table = withColumns(comparisonTable(results.map((set) => ({ ...set, figures: set.analysis }))), columns);
    const charts = analysisCharts(results);
    if (plot) await writeCharts(plot, charts);
    if (zonePlate && analysis.zonePlate) await writePicture(zonePlate, analysis.zonePlate.picture);
    await saveReport(invocation, `${operands.join(', ')} on ${on}`, (ready) => {
      const shown = ready.pointsSection(file, domain, points);
      const statistics = { ...ready.analysisSection(file, analysis), tables: [table] };
      if (!several) return [shown, statistics];
      const others = results.slice(1).flatMap((set) => ready.pointsSection(set.name, domain, set.points).scenes ?? []);
      const warnings = results.flatMap((set) => set.analysis.warnings.map((warning) => `${set.name}: ${warning}`));
      return [
        { ...shown, scenes: [...(shown.scenes ?? []), ...others] },
        { ...statistics, warnings, charts },
      ];
    });
    const sets = results.map((set) => ({ file: set.file, ...toJson(set.analysis, planes) }));
    const text =
      format || columns || several
        ? printedTables([table], format ?? 'text')
        : analysisText(file, analysis, columnsOf(process.stdout));
    return { json: several ? { sets } : sets[0], text };
  },
} satisfies Command<Options>;
