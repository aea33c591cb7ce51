import { quality, QUALITY_OPTIONS, type QualityOptions } from '../../analyze/quality/quality.js';
import { naming, UsageError } from '../../core/errors.js';
import { readMesh } from '../../files/mesh-files.js';
import { tableOf } from '../../report/layouts.js';
import { type QualityColumn, qualityText } from '../../report/tables/quality-text.js';
import type { MeasuredMesh } from '../../report/sections.js';
import { COLUMN_OPTIONS, columnKeys, type ColumnOptions, withColumns } from '../../report/tables/columns.js';
import { FORMAT_OPTIONS } from '../../report/tables/table-formats.js';
import type { Command } from '../command.js';
import { checkReport, type FormatOptions, printedTables, saveReport } from '../report-option.js';
import { REPORT_OPTIONS, type ReportOptions } from '../shared-options.js';

type Options = Pick<QualityOptions, 'crease' | 'probes' | 'weld'> &
  FormatOptions &
  ColumnOptions &
  ReportOptions & { reference?: string };

export default {
  operands: ['MESH...'],
  description:
    'Measures meshes as they are, without repair: angles, triangle quality, valences, topology and self-intersections. ' +
    'With --reference, also the two-sided RMS and Hausdorff distances, as fractions of its bounding-box diagonal.',
  examples: [
    'bluemesh quality meshes/bracket.stl',
    'bluemesh quality a.obj b.obj --reference original.ply --crease 40',
  ],
  options: {
    reference: { kind: 'text', value: 'MESH', summary: 'the surface to measure distances to' },
    ...QUALITY_OPTIONS,
    ...FORMAT_OPTIONS,
    ...COLUMN_OPTIONS,
    ...REPORT_OPTIONS,
  },
  async run(invocation) {
    const { operands, watch, note } = invocation;
    const { reference: referenceFile, format, report, columns: wanted, ...options } = invocation.options;
    const needless = ['crease', 'probes'].find((key) => key in options);
    if (needless && !referenceFile) throw new UsageError(`--${needless} needs --reference`);
    const keys = columnKeys({ columns: wanted }, ['remeshing']);
    checkReport(invocation);
    const reference = referenceFile ? await readMesh(referenceFile, { onWarning: note }) : undefined;
    const columns: QualityColumn[] = [];
    const shown: MeasuredMesh[] = [];
    for (const name of operands) {
      const mesh = await readMesh(name, { onWarning: note });
      if (mesh.indices.length === 0) note(`${name} is a point cloud: it has no faces to measure`);
      // A mesh that could be read can be measured, so only the reference can be at fault here.
      columns.push({
        name,
        figures: naming(referenceFile ?? name, () => quality(mesh, { ...options, reference, ...watch })),
      });
      if (report) shown.push({ ...columns[columns.length - 1], mesh });
    }
    await saveReport(invocation, 'Mesh quality', (ready) => [ready.meshSection(shown, reference)]);
    const meshes = columns.map(({ name, figures }) => ({ file: name, ...figures }));
    const text =
      format || keys
        ? printedTables([withColumns(tableOf('remeshing', columns), keys)], format ?? 'text')
        : qualityText(columns);
    return { json: meshes.length === 1 ? meshes[0] : { meshes }, text };
  },
} satisfies Command<Options>;
