import { analyze } from '../../analyze/analyze.js';
import { ANALYZE_OPTIONS, type AnalyzeOptions, resolveAnalyzeOptions } from '../../analyze/options.js';
import type { PointSet } from '../../mesh/mesh.js';
import type { StageKind } from '../stage.js';
import { addFigures } from './making.js';

/** The stage `analyze`. */
export const analyzeStage: StageKind<AnalyzeOptions> = {
  summary: 'measure the spacing, pair correlation and spectrum of the points or vertices of each result',
  options: ANALYZE_OPTIONS,
  role: 'follower',
  check: resolveAnalyzeOptions,
  run(work, options) {
    work.analysis = analyze(work.points as PointSet, work.domain, { ...work.sizing, ...options });
    work.warnings.push(...work.analysis.warnings);
    addFigures(work, work.analysis);
  },
};
