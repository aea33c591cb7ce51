import { UsageError } from '../../core/errors.js';
import { resolveOptions } from '../../core/options.js';
import { callerPoints, openDomain, type DomainLike } from '../../domain/open.js';
import { isPicture } from '../../domain/picture.js';
import type { Sites } from '../../domain/sites.js';
import type { Attribute, PointSet } from '../../mesh/mesh.js';
import type { Repairs } from '../../mesh/prepare.js';
import { descend } from './descend.js';
import { extentOf } from '../../domain/fields/extent.js';
import { checkModel } from '../model.js';
import { checkScope, SYNTHESIS_OPTIONS, type SynthesisOptions } from '../options.js';
import { PairSearch } from '../pairs.js';
import { makePlan, patternsOf, type Pattern } from './plan.js';
import { startingLayout } from './start.js';
import type { Target } from './target.js';

/** The points. With several patterns, each point has their weights as the attributes `weight1`, `weight2` and so on. */
export interface Synthesis extends PointSet {
  /** The number of points. */
  count: number;
  /** The patterns that they follow, in the order of their weights. */
  patterns: Pattern[];
  /** The spacing of as many points in the densest packing, in the domain's units. */
  dMax: number;
  /** The root mean square difference between the neighbourhoods' pair correlations and their targets. */
  misfit: number | null;
  /** The least distance between two points, in local spacings, or 1 if that is less. Nothing keeps it above 0. */
  nearestMin: number;
  /** What had to be mended in a mesh. */
  repairs?: Repairs;
}

function leastDistance(sites: Sites): number {
  const search = new PairSearch(sites, sites.spacing, 1);
  const place = new Float64Array(3);
  let least = 1;
  for (let i = 0; i < sites.count; i++) {
    const { squares, count } = search.around(place, sites.read(i, place), sites.sizes[i], i + 1);
    for (let k = 0; k < count; k++) least = Math.min(least, squares[k]);
  }
  return Math.sqrt(least);
}

function weightAttributes(sites: Sites, target: Target): Record<string, Attribute> {
  const { length } = target.curves;
  const weights = target.weightsOf(sites);
  const column = (l: number): Attribute => ({
    on: 'vertex',
    size: 1,
    data: weights.filter((_, at) => at % length === l),
  });
  return Object.fromEntries(target.curves.map((_, l) => [`weight${l + 1}`, column(l)]));
}

/**
 * Makes exactly `count` points in a rectangle, on a picture or on a mesh, whose pair correlation follows a learnt model or
 * built-in patterns from place to place (Roveri et al. 2017, section 4). No least distance is promised. Throws a
 * `UsageError` for bad options, and a `DataError` for a bad model, mesh, picture or property.
 *
 * @example
 * const points = synthesize('box', { count: 300, pattern: ['blue', 'green'], weights: 'x' });
 * await writePoints('out/ramp.svg', points);
 */
export function synthesize(input: DomainLike, given: SynthesisOptions): Synthesis {
  const options = resolveOptions(SYNTHESIS_OPTIONS, given ?? {});
  const { model, neighbourhood, iterations } = options;
  if (model !== undefined) checkModel(model);
  const count = options.count ?? model?.count;
  if (count === undefined) throw new UsageError('give a count (-n), or a model');
  const patterns = patternsOf(options);
  const opened = openDomain(input, options);
  checkScope(opened.plain, count);
  const plan = makePlan(opened, extentOf(opened.plain, isPicture(input)), patterns, { ...options, count });
  const { sites, leashes } = startingLayout(plan);
  // White noise and a whole lattice are what they should be from the start.
  const settled = patterns.every((pattern) => pattern === 'white') || leashes.every((leash) => leash === 0);
  const misfit = settled ? null : descend({ ...plan, sites, neighbourhood }, iterations, leashes);
  const points = callerPoints(plan.domain, sites.toPlaces(), sites.spacing);
  if (patterns.length > 1) points.attributes = { ...points.attributes, ...weightAttributes(sites, plan.target) };
  const dMax = sites.spacing * plan.domain.frame.scale;
  const { repairs } = opened;
  return { ...points, count, patterns, dMax, misfit, nearestMin: leastDistance(sites), ...(repairs && { repairs }) };
}
