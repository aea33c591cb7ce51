import { naming } from '../../core/errors.js';
import { pickOptions } from '../../core/options.js';
import { MESH_EXTENSIONS, meshFormatOf, readMesh, writeMesh } from '../../files/mesh-files.js';
import { checkOutput } from '../../files/output.js';
import { withSampleFiles } from '../../files/sample-files.js';
import { MESH_WRITE_OPTIONS, type MeshWriteOptions } from '../../io/formats.js';
import { describeRepairs } from '../../mesh/prepare.js';
import { REMESH_OPTIONS, type RemeshOptions } from '../../remesh/options.js';
import { remesh, resolveRemeshOptions } from '../../remesh/remesh.js';
import { qualityText } from '../../report/tables/quality-text.js';
import type { Command } from '../command.js';
import { checkReport, saveReport } from '../report-option.js';
import { OUTPUT_OPTIONS, type OutputOptions, REPORT_OPTIONS, type ReportOptions } from '../shared-options.js';

type Options = RemeshOptions & OutputOptions & MeshWriteOptions & ReportOptions;

export default {
  operands: ['MESH'],
  description:
    'Repairs a mesh and remeshes it with no obtuse triangle, the same topology and no new ' +
    'self-intersection. Borders, creases, colours, UVs and materials are kept. Each promise is checked on the file as written.',
  examples: [
    'bluemesh remesh part.stl -o out.ply',
    'bluemesh remesh scan.ply -n 8.5k -o out.obj',
    'bluemesh remesh figure.obj -n 20k --sizing lfs -o out.glb',
    'bluemesh remesh part.stl --tolerance 0.001 --crease 40 -o out.ply',
  ],
  options: { ...OUTPUT_OPTIONS, ...REMESH_OPTIONS, ...MESH_WRITE_OPTIONS, ...REPORT_OPTIONS },
  required: ['output'],
  async run(invocation) {
    const {
      operands: [input],
      options,
      watch,
      note,
    } = invocation;
    const { output, force, ascii } = options;
    const settings = resolveRemeshOptions({ ...pickOptions(REMESH_OPTIONS, options), ...watch });
    checkOutput(output, {
      inputs: [input, ...(typeof options.start === 'string' ? [options.start] : [])],
      force,
      extensions: MESH_EXTENSIONS,
    });
    checkReport(invocation);
    const format = meshFormatOf(output);
    const source = await readMesh(input, { onWarning: note });
    const read = await withSampleFiles(settings, source, note);
    const { mesh, quality, repairs, warnings, problems, unmet, offSurface, workingCount } = naming(input, () =>
      remesh(source, { ...read, format: ascii && format === 'stl' ? undefined : format }),
    );
    const repaired = describeRepairs(repairs);
    if (repaired) note(`${input}: ${repaired}`);
    for (const warning of warnings) note(`${input}: ${warning}`);
    await writeMesh(output, mesh, { ...pickOptions(MESH_WRITE_OPTIONS, options), onWarning: note });
    await saveReport(invocation, `${input}, remeshed`, (ready) => [
      ready.meshSection([{ name: output, mesh, figures: quality, unmet, problems, offSurface }], source),
      ready.spacingSection(output, source, ready.verticesOf(mesh), options),
    ]);
    const text = qualityText([{ name: output, figures: quality }]);
    return { json: { output, ...quality, repairs, warnings, problems, unmet, offSurface, workingCount }, text, unmet };
  },
} satisfies Command<Options>;
