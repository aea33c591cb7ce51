import { UsageError } from '../../core/errors.js';
import { boxShapeWarning } from '../../correlate/box-shape.js';
import { SYNTHESIS_OPTIONS, type SynthesisOptions } from '../../correlate/options.js';
import { patternsOf } from '../../correlate/synthesize/plan.js';
import { synthesize } from '../../correlate/synthesize/synthesize.js';
import { namesFile, SYNTHESIS_FILES, withFilesRead } from '../../files/model-files.js';
import { writePoints } from '../../files/point-files.js';
import { synthesisSection } from '../../report/correlation-sections.js';
import type { StageKind } from '../stage.js';
import { addFigures, formatOption, SAVED_POINT_FORMATS, timed, warningsTo } from './making.js';
import { adoptSizing } from './sizing.js';

const USUAL_FORMAT = 'csv';

/** The stage `synthesize`. */
export const synthesizeStage: StageKind<SynthesisOptions & { format?: string }> = {
  summary: 'make points on each input whose pattern follows a learnt model or built-in patterns',
  options: { ...SYNTHESIS_OPTIONS, format: formatOption(SAVED_POINT_FORMATS, USUAL_FORMAT) },
  role: 'maker',
  paths: SYNTHESIS_FILES,
  namesFile,
  check(options) {
    if (options.model !== undefined) return;
    if (options.count === undefined) throw new UsageError('give a count, or a model');
    patternsOf(options);
  },
  methodOf: ({ pattern, model }) => (pattern === undefined ? (model ? 'model' : 'blue') : String(pattern)),
  async run(work, { format = USUAL_FORMAT, ...options }) {
    const settings = await withFilesRead({ ...adoptSizing(work, options), ...options });
    const misshapen =
      settings.model && 'periodic' in work.domain && boxShapeWarning(settings.model, work.domain, 'size:');
    if (misshapen) work.warnings.push(misshapen);
    const synthesis = timed(work, () => ({ ...synthesize(work.domain, settings), unmet: [] }));
    const { dim, positions, faces, barycentrics, attributes, regions } = synthesis;
    work.points = { dim, positions, faces, barycentrics, attributes, regions };
    await writePoints(work.output(format), work.points, { on: work.domain, ...warningsTo(work) });
    addFigures(work, synthesis);
    work.sections.push(() => [synthesisSection(synthesis)]);
  },
};
