// The points under analysis, each with the spacing that is due where it lies.
import { DataError, UsageError } from '../core/errors.js';
import { shared } from '../parallel/kernel.js';
import { packingSpacing, sizeOf, type Domain } from '../domain/domain.js';
import { locatePoints } from '../domain/locate.js';
import type { OpenDomain } from '../domain/open.js';
import type { Places } from '../domain/sites.js';
import { SurfaceDomain } from '../domain/surface-domain.js';
import { distance } from '../geometry/vectors.js';
import type { Attribute, PointSet } from '../mesh/mesh.js';
import { firstAtSamePlace, gather } from '../mesh/weld.js';
import type { SizingOptions } from '../sizing/sizing.js';
import { mortonOrder } from '../spatial/morton.js';

/** The distinct places of the points, with neighbours close in memory. */
export interface Pattern extends Places {
  /** The number of points at each place, and their sum. */
  copies: Int32Array;
  count: number;
  /** d_max in working units: of the whole set, and at each place. */
  spacing: number;
  spacings: Float64Array;
  adaptive: boolean;
  /** The share of its spacing that a search should expect between points: below 1 if they crowd into a few spots. */
  crowding: number;
}

/** Sizes that differ by less than this share are the same. */
const SAME_SIZE = 1e-6;

const isColumn = (attribute?: Attribute): attribute is Attribute => attribute?.on === 'vertex' && attribute.size === 1;

/** The column of the points that holds their sizes, unless the sizes are to come from the domain. */
function sizeColumn({ attributes = {} }: PointSet, domain: Domain, options: SizingOptions): Float64Array | undefined {
  const { sizing: name = 'size', gradation, sizeRange } = options;
  if (typeof name !== 'string' || ['uniform', 'lfs', 'curvature'].includes(name)) return undefined;
  const ofMesh = domain instanceof SurfaceDomain ? domain.surface.source.attributes?.[name] : undefined;
  if (options.sizing && !(domain instanceof SurfaceDomain) && !isColumn(attributes[name])) {
    const columns = Object.keys(attributes).filter((key) => isColumn(attributes[key]));
    throw new UsageError(
      `sizing must be uniform or a column of the points (${columns.join(', ') || 'they have none'}), not "${name}"`,
    );
  }
  if (!isColumn(attributes[name]) || (options.sizing && isColumn(ofMesh))) return undefined;
  if (gradation !== undefined || sizeRange !== undefined) {
    throw new UsageError(`gradation and size range do not apply to the points' own column "${name}"; give a sizing`);
  }
  const { data } = attributes[name];
  const bad = data.findIndex((size) => !(size > 0 && size < Infinity));
  if (bad < 0) return data;
  throw new DataError(
    `the column "${name}" is ${data[bad]} at point ${bad}, but a size must be above 0; uniform sizing ignores it`,
  );
}

/** Sizes scaled so that their cells fill the domain: in two dimensions, by their root mean square. */
function relativeSizes(sizes: Float64Array, rank: number): Float64Array | undefined {
  const largest = sizes.reduce((most, size) => Math.max(most, size));
  if (sizes.every((size) => size > largest * (1 - SAME_SIZE))) return undefined;
  const mean = (sizes.reduce((sum, size) => sum + (size / largest) ** rank, 0) / sizes.length) ** (1 / rank);
  return sizes.map((size) => Math.max(size / largest / mean, 1e-12));
}

/** The first three of the `stride` coordinates from `axis` on, padded with zeros. */
function threeAxes(positions: Float64Array, stride: number, axis = 0): Float64Array {
  if (stride === 3 && axis === 0) return positions;
  return new Float64Array((3 * positions.length) / stride).map((_, k) =>
    axis + (k % 3) < stride ? positions[stride * Math.floor(k / 3) + axis + (k % 3)] : 0,
  );
}

/** For each point, the first at the same place. Further axes are compared two at a time, with the verdict so far. */
function firstCopies(positions: Float64Array, stride: number): Int32Array {
  let firsts = firstAtSamePlace(threeAxes(positions, stride));
  for (let axis = 3; axis < stride; axis += 2) {
    const keys = threeAxes(positions, stride, axis - 1);
    firsts.forEach((first, i) => (keys[3 * i] = first));
    firsts = firstAtSamePlace(keys);
  }
  return firsts;
}

/** From the median step between points that follow each other along a Morton curve, which is about a spacing. */
function crowdingOf(positions: Float64Array, spacings: Float64Array): number {
  if (spacings.length < 64 || positions.length !== 3 * spacings.length) return 1;
  const steps = Float64Array.from({ length: 63 }, (_, k) => {
    const i = Math.floor((k * spacings.length) / 64);
    return distance(positions, i, i + 1) / spacings[i];
  });
  return Math.max(1e-6, Math.min(1, 3 * steps.sort()[31]));
}

/** Puts the caller's points into their domain, sized as `options`, the domain itself or the points' sizes ask. */
export function readPattern(
  points: PointSet,
  opened: OpenDomain,
  options: SizingOptions,
): { pattern: Pattern; domain: Domain; warnings: string[] } {
  const total = Math.max(1, points?.positions?.length / points?.dim || 0);
  const column = sizeColumn(points ?? {}, opened.plain, options);
  const domain = opened.sized(column ? {} : options, total);
  const { positions, faces, warnings } = locatePoints(points, domain);
  const stride = positions.length / total;
  const sizes = domain.uniform
    ? column && relativeSizes(column, domain.rank)
    : Float64Array.from(faces, (face, i) => sizeOf(domain.densityAt(positions.subarray(stride * i), face)));
  const firsts = firstCopies(positions, stride);
  const copies = new Int32Array(total);
  for (const first of firsts) copies[first]++;
  const order = mortonOrder(threeAxes(positions, stride)).filter((i) => copies[i] > 0);
  const spacing = packingSpacing(domain, total);
  const sorted = gather(positions, stride, order);
  const spacings = new Float64Array(order.length).map((_, k) => spacing * (sizes ? sizes[order[k]] : 1));
  const pattern = {
    positions: shared(sorted),
    faces: shared(order.map((i) => faces[i])),
    copies: shared(order.map((i) => copies[i])),
    count: total,
    spacing,
    spacings: shared(spacings),
    crowding: crowdingOf(sorted, spacings),
    adaptive: sizes !== undefined,
  };
  return { pattern, domain, warnings };
}
