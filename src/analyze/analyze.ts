import { UsageError } from '../core/errors.js';
import { checkPointLimit } from '../core/limits.js';
import type { Watch } from '../core/progress.js';
import type { Domain } from '../domain/domain.js';
import { openDomain, type DomainLike } from '../domain/open.js';
import { SurfaceDomain } from '../domain/surface-domain.js';
import { withDimension } from '../io/points/point-set.js';
import type { PointSet } from '../mesh/mesh.js';
import { coverageOn } from '../voronoi/coverage.js';
import type { Analysis, PlaneFigures } from './analysis.js';
import { coverageInBox, nearestInBox } from './spacing/box-spacing.js';
import { traceCells } from './spacing/cells.js';
import { measureNyquist } from './spectrum/nyquist.js';
import { DEFAULT_SIGMA, defaultRMax, resolveAnalyzeOptions, type AnalyzeOptions } from './options.js';
import { correlatePairs } from './pair-correlation/pair-correlation.js';
import { readPattern, type Pattern } from './pattern.js';
import { periodogram } from './spectrum/periodogram.js';
import { zonePlate } from './spectrum/zone-plate.js';

/** With fewer points than this, the curves are mostly noise. */
const FEW_POINTS = 50;

function nearestFigures({ copies }: Pattern, nearest: Float64Array): Pick<Analysis, 'nearestMin' | 'nearestAvg'> {
  let least = Infinity;
  let sum = 0;
  let accompanied = 0;
  copies.forEach((count, i) => {
    const distance = count > 1 ? 0 : nearest[i];
    if (distance === Infinity) return;
    least = Math.min(least, distance);
    sum += distance;
    accompanied += count;
  });
  return accompanied > 0
    ? { nearestMin: least, nearestAvg: sum / accompanied }
    : { nearestMin: null, nearestAvg: null };
}

function spectralFigures(pattern: Pattern, { bounds }: Domain, watch: Watch): Omit<PlaneFigures, 'bondOrder'> {
  const { positions } = withDimension({ dim: 3, positions: pattern.positions }, 2);
  return {
    ...measureNyquist(pattern, bounds, watch),
    spectrum: periodogram(pattern, bounds.size, watch),
    zonePlate: zonePlate(positions, bounds),
  };
}

function cautions({ count, faces }: Pattern, { parts, partCount }: Domain, counted: number): string[] {
  const duplicates = count - faces.length;
  const bare = partCount === 1 ? 0 : partCount - new Set(faces.map((face) => parts[face])).size;
  return [
    duplicates > 0 && `${duplicates} of the ${count} points repeat another, so the least spacing is 0`,
    count < FEW_POINTS && `with only ${count} ${count === 1 ? 'point' : 'points'}, the curves say little`,
    bare > 0 && `${bare} of the mesh's ${partCount} parts have no point; the coverage leaves them out`,
    counted < count && `each point has very many neighbours, so the curves are the mean over ${counted} of the points`,
  ].filter((warning) => warning !== false);
}

/**
 * Measures points on a mesh, in a box or on a picture: their spacing, their pair correlation and irregularity (Quan et
 * al. 2016), and their spectrum or differential domain. Points slightly off a mesh are projected onto it. Throws a
 * `UsageError` for bad options, and a `DataError` if there is no point, or any is far off the mesh or outside the box.
 *
 * @example
 * const box = { periodic: true };
 * const { nearestMin, coverage } = analyze(sample(box, { count: 500, method: 'mps' }), box);
 * console.log(nearestMin, coverage);
 */
export function analyze(points: PointSet, input: DomainLike, given: AnalyzeOptions = {}): Analysis {
  const options = resolveAnalyzeOptions(given);
  checkPointLimit(points?.positions?.length / points?.dim || 0, 'this analysis');
  const opened = openDomain(input, options);
  const { repairs } = opened;
  const { rank } = opened.plain;
  if (options.rings && rank !== 2) throw new UsageError(`rings need a surface or a rectangle, not ${rank} dimensions`);
  const { pattern, domain, warnings } = readPattern(points, opened, options);
  const { count, adaptive } = pattern;
  // In a box, the shortest path is straight.
  const metric = domain.dim === rank ? 'euclidean' : options.metric;
  const { sigma = DEFAULT_SIGMA[adaptive ? 'adaptive' : 'uniform'], rMax = defaultRMax(rank) } = options;
  const traced = rank === 2 ? traceCells(pattern, domain, options) : undefined;
  const nearest = traced?.measures.nearest ?? nearestInBox(pattern, domain, options);
  const settings = { ...options, metric, sigma, rMax };
  const { counted, ...curves } = correlatePairs(pattern, domain, traced?.cells, nearest, settings);
  const spacing = nearestFigures(pattern, nearest);
  const cellFigures = traced?.measures.figures();
  if (cellFigures && domain instanceof SurfaceDomain)
    cellFigures.coverage = coverageOn(domain, pattern, pattern.spacings);
  const coverage = cellFigures?.coverage ?? (adaptive ? undefined : coverageInBox(pattern, domain, options));
  const inPlane = traced && domain.dim === 2;
  return {
    count,
    dim: rank,
    dMax: pattern.spacing * domain.frame.scale,
    metric,
    sigma,
    adaptive,
    duplicates: count - pattern.faces.length,
    ...spacing,
    ...(coverage !== undefined && { coverage, beta: spacing.nearestMin ? coverage / spacing.nearestMin : null }),
    ...cellFigures,
    ...(inPlane && { bondOrder: traced.measures.bondOrder }),
    ...(inPlane && !adaptive && spectralFigures(pattern, domain, options)),
    ...curves,
    ...(repairs && { repairs }),
    warnings: [...warnings, ...cautions(pattern, domain, counted)],
  };
}
