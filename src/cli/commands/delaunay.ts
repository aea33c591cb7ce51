import { dualQuality } from '../../analyze/quality/dual-quality.js';
import { qualityText } from '../../report/tables/quality-text.js';
import { delaunay } from '../../voronoi/tessellate/delaunay.js';
import type { Command } from '../command.js';
import { DOMAIN_HELP } from '../domain-argument.js';
import { saveReport } from '../report-option.js';
import { runTessellation, TESSELLATION_FLAGS, type TessellationFlags } from '../tessellation.js';

export default {
  operands: ['POINTS'],
  description:
    'Joins any points into their Delaunay mesh, without moving them: on a surface, a triangle wherever three Voronoi ' +
    'cells meet. If that mesh is no manifold or misses the topology, it is still written, the cells at fault are named, ' +
    `and the exit status is 3. POINTS is a PLY, CSV, XYZ or JSON file, or a mesh, whose vertices are taken. ${DOMAIN_HELP}`,
  examples: [
    'bluemesh delaunay points.ply --on model.obj -o mesh.obj',
    'bluemesh delaunay points.csv --on box --periodic -o mesh.svg',
  ],
  options: TESSELLATION_FLAGS,
  required: ['on'],
  async run(invocation) {
    const [file] = invocation.operands;
    const { on, output } = invocation.options;
    const { domain, result } = await runTessellation(invocation, delaunay);
    const { mesh, topology: _topology, ...rest } = result;
    const reference = 'indices' in domain ? domain : undefined;
    const measured = { name: output ?? file, mesh, figures: dualQuality(result, reference, invocation.watch) };
    await saveReport(invocation, `The Delaunay mesh of ${file} on ${on}`, (ready) => [
      ready.meshSection([measured], reference, [...result.unmet, ...result.warnings]),
    ]);
    return { json: { output, ...measured.figures, ...rest }, text: qualityText([measured]), unmet: result.unmet };
  },
} satisfies Command<TessellationFlags>;
