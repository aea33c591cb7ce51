// The stages `voronoi` and `delaunay`, which act on the points of each result before them.
import { dualQuality } from '../../analyze/quality/dual-quality.js';
import { pickOptions } from '../../core/options.js';
import { TESSELLATION_FORMATS, writeTessellation } from '../../files/tessellation-files.js';
import type { PointSet } from '../../mesh/mesh.js';
import { meshSection, pointsSection } from '../../report/sections.js';
import { cellFacts } from '../../report/tables/cell-facts.js';
import { delaunay } from '../../voronoi/tessellate/delaunay.js';
import { TESSELLATION_OPTIONS, type TessellationOptions } from '../../voronoi/tessellate/tessellation.js';
import { voronoi } from '../../voronoi/tessellate/voronoi.js';
import type { StageKind, Work } from '../stage.js';
import { addFigures, formatOption, warningsTo } from './making.js';

type Options = TessellationOptions & { format?: string };

const USUAL_FORMAT = 'ply';
const OPTIONS = { ...TESSELLATION_OPTIONS, format: formatOption(TESSELLATION_FORMATS, USUAL_FORMAT) };

const settingsOf = (work: Work, options: Options): TessellationOptions => ({
  ...work.sizing,
  ...pickOptions(TESSELLATION_OPTIONS, options),
});

/** The stage `voronoi`. */
export const voronoiStage: StageKind<Options> = {
  summary: 'cut the input into the Voronoi cells of the points or vertices of each result, and save them',
  options: OPTIONS,
  role: 'follower',
  async run(work, options) {
    const { domain } = work;
    const points = work.points as PointSet;
    const cells = voronoi(points, domain, settingsOf(work, options));
    await writeTessellation(work.output(`cells.${options.format ?? USUAL_FORMAT}`), cells, domain, warningsTo(work));
    work.warnings.push(...cells.warnings);
    Object.assign(work.figures, { count: cells.count, coverage: cells.coverage });
    // Until a later stage makes a mesh, the job's own view is of the points and their cells.
    work.sections.push(() => [
      { ...(work.mesh && pointsSection('', domain, points)), title: 'Voronoi cells', facts: cellFacts(cells) },
    ]);
  },
};

/** The stage `delaunay`. */
export const delaunayStage: StageKind<Options> = {
  summary: 'join the points or vertices of each result into their Delaunay mesh, and save and measure it',
  options: OPTIONS,
  role: 'follower',
  async run(work, options) {
    const { domain } = work;
    const dual = delaunay(work.points as PointSet, domain, settingsOf(work, options));
    await writeTessellation(work.output(`delaunay.${options.format ?? USUAL_FORMAT}`), dual, domain, warningsTo(work));
    work.warnings.push(...dual.warnings);
    work.unmet.push(...dual.unmet);
    const { mesh } = dual;
    if (mesh.indices.length === 0) return;
    const reference = 'indices' in domain ? domain : undefined;
    const figures = dualQuality(dual, reference);
    addFigures(work, figures);
    if (reference) work.mesh = mesh;
    else work.sections.push(() => [meshSection([{ name: 'Delaunay mesh', mesh, figures }])]);
  },
};
