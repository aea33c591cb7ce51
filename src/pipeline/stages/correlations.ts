import { correlations } from '../../correlate/learn/correlations.js';
import { CORRELATION_OPTIONS, type CorrelationOptions } from '../../correlate/options.js';
import { writeModel } from '../../files/model-files.js';
import type { PointSet } from '../../mesh/mesh.js';
import { modelSection } from '../../report/correlation-sections.js';
import type { StageKind } from '../stage.js';

/** The stage `correlations`. */
export const correlationsStage: StageKind<CorrelationOptions> = {
  summary: 'learn how the pattern of each result varies over space, and save the model',
  options: CORRELATION_OPTIONS,
  role: 'follower',
  async run(work, options) {
    const points = work.points as PointSet;
    const model = correlations(points, work.domain, options);
    await writeModel(work.output('model.json'), model);
    work.warnings.push(...model.warnings);
    Object.assign(work.figures, { count: model.count, curves: model.basis.length });
    work.sections.push(() => [modelSection(model, points)]);
  },
};
