import { naming, UsageError } from '../core/errors.js';
import { checkPointLimit } from '../core/limits.js';
import { pickOptions, resolveOptions, SEED, type OptionTable } from '../core/options.js';
import { Random } from '../core/random.js';
import { packingSpacing, type Domain } from '../domain/domain.js';
import { extentOf } from '../domain/fields/extent.js';
import { densityFrom } from '../domain/fields/fields.js';
import { withMask, type Masked } from '../domain/fields/mask.js';
import { locatePoints } from '../domain/locate.js';
import { openDomain, callerPoints, type DomainLike, type OpenDomain } from '../domain/open.js';
import { isPicture } from '../domain/picture.js';
import { SurfaceDomain } from '../domain/surface-domain.js';
import type { PointSet } from '../mesh/mesh.js';
import { WELD_OPTIONS, type Repairs, type WeldOptions } from '../mesh/prepare.js';
import { SIZING_OPTIONS, type SizingOptions } from '../sizing/sizing.js';
import { measureSpacing, type Spacing } from '../voronoi/spacing.js';
import { crowdingAcrossParts } from './crowding.js';
import { countForRadius, placeByRadius } from './poisson/by-radius.js';
import { farthestSequence } from './farthest/farthest-point.js';
import type { SampleMethod } from './methods.js';
import { chooseMethod, resolveSampleOptions, SAMPLE_OPTIONS, type SampleOptions } from './options.js';
import { checkDomain, place, type Placed, type Tuning } from './place.js';
import { countOfStart } from './start.js';

/** The points, and what is known of them. The figures of `Spacing` are measured for the optimisers. */
export interface Samples extends PointSet, Partial<Spacing> {
  /** The number of points. */
  count: number;
  /** The method that placed them. */
  method: SampleMethod;
  /** The spacing of as many points in the densest packing, in the domain's units. */
  dMax: number;
  /** For mps, pds and any run by radius: no two points are nearer than this. With mps, no place is farther from one. */
  radius?: number;
  /** What had to be mended in a mesh before sampling. */
  repairs?: Repairs;
  /** What the caller should know, such as that the radius holds only within each part. */
  warnings: string[];
  /** Promises that were not kept. */
  unmet: string[];
}

const { conflict, coverage, capacity, sweeps, lambda } = SAMPLE_OPTIONS;
const TUNING_OPTIONS = { conflict, coverage, capacity, sweeps, lambda };

function missedTargets(wanted: Tuning, reached: Spacing): string[] {
  const misses = [
    { key: 'conflict', value: reached.nearestMin, sign: -1, advice: 'a lower conflict' },
    { key: 'coverage', value: reached.coverage, sign: 1, advice: 'a higher coverage' },
    { key: 'capacity', value: reached.capacity, sign: 1, advice: 'a higher capacity' },
  ] as const;
  return misses
    .filter(({ key, value, sign }) => sign * (value - (wanted[key] ?? value)) > 1e-8)
    .map(
      ({ key, value, advice }) => `${key} ${wanted[key]} was asked for and ${value.toFixed(4)} reached; try ${advice}`,
    );
}

function bareParts({ parts, partCount }: Domain, { faces }: Placed): string[] {
  const bare = partCount === 1 ? 0 : partCount - new Set(faces.map((face) => parts[face])).size;
  if (bare === 0) return [];
  return [`the set is not maximal: ${bare} of the ${partCount} parts have no point; try ${partCount} points or more`];
}

/** The domain with the density that the options ask for, resolved finely enough for `count` points. */
function shapeDomain(input: DomainLike, opened: OpenDomain, options: SampleOptions, count: number): Masked {
  const { density, inSpace } = options;
  const { plain } = opened;
  if (density !== undefined && (plain.rank !== 2 || isPicture(input)))
    throw new UsageError('a density is for a mesh or a rectangle; a picture is its own');
  const site = { extent: extentOf(plain, false), label: 'density', sharp: true };
  const { domain, share } =
    density === undefined
      ? { domain: opened.sized(options, count), share: 1 }
      : withMask(plain, (fine) => densityFrom(density, { ...site, domain: fine }), count);
  return {
    domain: inSpace && domain instanceof SurfaceDomain ? new SurfaceDomain(domain.surface, true) : domain,
    share,
  };
}

/** `sample` for a domain that is open and sized. Exactly one of `count` and `radius` must be among the options. */
function sampleDomain({ domain, share }: Masked, method: SampleMethod, options: SampleOptions): Samples {
  const { seed = SEED.default, inSpace, onProgress, signal } = options;
  // Lengths are given for the mean density of what a mask leaves.
  const scale = domain.frame.scale * Math.sqrt(share);
  const start = options.start && naming('start', () => locatePoints(options.start as PointSet, domain));
  const job = { domain, random: new Random(seed), start, onProgress, signal };
  const tuning = pickOptions(TUNING_OPTIONS, options);
  const radius = (options.radius ?? 0) / scale;
  const placed = options.count ? place(job, method, options.count, tuning) : placeByRadius(job, method, radius, tuning);
  const count = placed.faces.length;
  const spacing = packingSpacing(domain, count);
  const figures = placed.sites && measureSpacing(placed.sites);
  const unmet = figures
    ? missedTargets(tuning, figures)
    : method === 'mps' && !inSpace
      ? bareParts(domain, placed)
      : [];
  const kept = placed.radius === radius ? options.radius : placed.radius && placed.radius * scale;
  if (kept && kept < (options.radius ?? 0)) {
    unmet.push(`${count} points fit only at a radius of ${kept.toPrecision(4)}; try mps, which stops when no more fit`);
  }
  const apart = placed.radius ?? (figures?.nearestMin ?? NaN) * spacing;
  const warnings = [...(start?.warnings ?? []), ...(inSpace ? [] : crowdingAcrossParts(domain, placed, apart))];
  const points = callerPoints(domain, placed, spacing);
  return {
    ...points,
    count,
    method,
    dMax: spacing * scale,
    ...(kept && { radius: kept }),
    ...figures,
    warnings,
    unmet,
  };
}

/**
 * Places well-spaced points on a mesh or in a box: exactly `count` of them, or as many as `radius` allows.
 * Throws a `UsageError` for bad options, and a `DataError` for a mesh with no area or a size that is not positive.
 *
 * @example
 * const points = sample(await readMesh('meshes/double-torus.obj'), { count: 500, method: 'mps' });
 * await writePoints('out/points.csv', points);
 */
export function sample(input: DomainLike, given: SampleOptions): Samples {
  const options = resolveSampleOptions(given ?? {});
  if (options.start !== undefined) options.count = options.count ?? countOfStart(options.start);
  const opened = openDomain(input, options);
  const { plain, repairs } = opened;
  const method = chooseMethod(options, plain.rank);
  checkDomain(method, plain);
  const { radius = NaN, count = countForRadius(plain, method, radius / plain.frame.scale, options) } = options;
  checkPointLimit(count, options.count ? 'this count' : `a radius of ${radius}`);
  return { ...sampleDomain(shapeDomain(input, opened, options, count), method, options), ...(repairs && { repairs }) };
}

/** The options of `farthestPoints`. */
export interface FarthestPointOptions extends SizingOptions, WeldOptions {
  /** The same seed gives the same result. Default: 1. */
  seed?: number;
}

const FARTHEST_POINT_OPTIONS = { ...SIZING_OPTIONS, ...WELD_OPTIONS, seed: SEED } as const satisfies OptionTable;

/** An endless sequence has no count, so a mesh's sizes are resolved as for this one. */
const NOMINAL_COUNT = 10_000;

/**
 * The endless sequence of `fps`, on a mesh or in a rectangle: each point is the farthest from all before it, so every
 * prefix is well spread (Eldar et al. 1997). Each item is a `PointSet` of one point. Throws as `sample` does.
 */
export function farthestPoints(input: DomainLike, given: FarthestPointOptions = {}): Generator<PointSet, void> {
  const options = resolveOptions(FARTHEST_POINT_OPTIONS, given);
  const domain = openDomain(input, options).sized(options, NOMINAL_COUNT);
  checkDomain('fps', domain);
  return newestPoints(domain, new Random(options.seed));
}

function* newestPoints(domain: Domain, random: Random): Generator<PointSet, void> {
  for (const { positions, faces, count } of farthestSequence({ domain, random })) {
    const newest = { positions: positions.slice(3 * count - 3, 3 * count), faces: faces.slice(count - 1, count) };
    yield callerPoints(domain, newest, packingSpacing(domain, count));
  }
}
