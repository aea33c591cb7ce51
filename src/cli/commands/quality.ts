import { quality, QUALITY_OPTIONS, type QualityOptions } from '../../analyze/quality.js';
import { naming, UsageError } from '../../core/errors.js';
import { readMesh } from '../../files/mesh-files.js';
import { type QualityColumn, qualityText } from '../../report/quality-text.js';
import type { Command } from '../command.js';

type Options = Pick<QualityOptions, 'crease' | 'probes'> & { reference?: string };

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
  },
  async run({ operands, options: { reference: referenceFile, ...options }, watch, note }) {
    const [needless] = Object.keys(options);
    if (needless && !referenceFile) throw new UsageError(`--${needless} needs --reference`);
    const reference = referenceFile ? await readMesh(referenceFile, { onWarning: note }) : undefined;
    const columns: QualityColumn[] = [];
    for (const name of operands) {
      const mesh = await readMesh(name, { onWarning: note });
      if (mesh.indices.length === 0) note(`${name} is a point cloud: it has no faces to measure`);
      // A mesh that could be read can be measured, so only the reference can be at fault here.
      columns.push({
        name,
        figures: naming(referenceFile ?? name, () => quality(mesh, { ...options, reference, ...watch })),
      });
    }
    const meshes = columns.map(({ name, figures }) => ({ file: name, ...figures }));
    return { json: meshes.length === 1 ? meshes[0] : { meshes }, text: qualityText(columns) };
  },
} satisfies Command<Options>;
