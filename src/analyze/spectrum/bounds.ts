// How many points, or how large a radius, a Poisson-disk set can have and still be random (Kailkhura et al. 2016).
import { UsageError } from '../../core/errors.js';
import { resolveOptions, type OptionTable } from '../../core/options.js';
import { BOX_OPTIONS, resolveBox, type Box } from '../../domain/box.js';
import { ballVolume } from '../../domain/domain.js';
import { MOST_MODEL_DIMENSIONS } from './hankel.js';

/** The options of `bounds`. */
export interface BoundsOptions extends Pick<Box, 'dim' | 'size'> {
  /** Give this or `radius`. */
  count?: number;
  /** The least distance between points. Give this or `count`. */
  radius?: number;
  /** The length, area or volume of the domain, in place of a box's `size`. By default 1. */
  volume?: number;
}

/** What `bounds` returns: a count and a radius that are at the bound. */
export interface PoissonDiskBounds {
  /** The number of dimensions. */
  dim: number;
  /** The length, area or volume that the points fill. */
  volume: number;
  /** The number of points: as given, or else the largest that goes with `radius`. */
  count: number;
  /** The least distance between two points: as given, or else the largest that goes with `count`. */
  radius: number;
}

/** The definitions of `BoundsOptions`. */
export const BOUNDS_OPTIONS = {
  dim: { ...BOX_OPTIONS.dim, max: MOST_MODEL_DIMENSIONS, summary: 'dimensions of the domain (default 2)' },
  count: { kind: 'count', short: 'n', min: 1, value: 'COUNT', summary: 'find the largest radius for this many points' },
  radius: { kind: 'number', above: 0, value: 'R', summary: 'find the largest count for this least distance' },
  size: BOX_OPTIONS.size,
  volume: { kind: 'number', above: 0, value: 'V', summary: 'the area or volume of a domain that is not a box' },
} as const satisfies OptionTable;

/**
 * The largest count for a radius, or the largest radius for a count, at which the pair correlation can be a plain step:
 * there, the balls of that radius around the points add up to the domain's volume. Throws a `UsageError` for bad options.
 *
 * @example
 * console.log(bounds({ dim: 2, radius: 0.01 }).count); // 3183
 */
export function bounds(given: BoundsOptions): PoissonDiskBounds {
  const options = resolveOptions(BOUNDS_OPTIONS, { ...given, size: undefined });
  const { count, radius } = options;
  if ((count === undefined) === (radius === undefined)) {
    throw new UsageError(`give ${count === undefined ? '' : 'only '}one of a count (-n) and a radius`);
  }
  if (given.size !== undefined && options.volume !== undefined)
    throw new UsageError('give only one of size and volume');
  const sides = given.size === undefined ? undefined : resolveBox({ dim: options.dim, size: given.size }).size;
  const dim = sides?.length ?? options.dim ?? 2;
  const volume = sides?.reduce((product, side) => product * side) ?? options.volume ?? 1;
  const radiusOfOne = volume ** (1 / dim) / ballVolume(dim) ** (1 / dim);
  if (count !== undefined) return { dim, volume, count, radius: radiusOfOne / count ** (1 / dim) };
  const exact = (radiusOfOne / (radius as number)) ** dim;
  if (exact === Infinity) throw new UsageError(`a radius of ${radius} allows more than 1e308 points`);
  // Rounding must not cost a point when the radius came from a count.
  return { dim, volume, count: Math.floor(exact * (1 + 1e-13)), radius: radius as number };
}
