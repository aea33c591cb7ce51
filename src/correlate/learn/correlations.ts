import { locatePoints } from '../../domain/locate.js';
import { DataError } from '../../core/errors.js';
import { resolveOptions } from '../../core/options.js';
import { tick } from '../../core/progress.js';
import { Random } from '../../core/random.js';
import { openDomain, type DomainLike } from '../../domain/open.js';
import { isPicture } from '../../domain/picture.js';
import { Sites, type Places } from '../../domain/sites.js';
import { SurfaceDomain } from '../../domain/surface-domain.js';
import type { Domain } from '../../domain/domain.js';
import type { PointSet } from '../../mesh/mesh.js';
import { boundsOf } from '../../spatial/point-grid.js';
import { findBasis } from './basis.js';
import { extentOf, type Extent } from '../../domain/fields/extent.js';
import { estimateIntensity } from './intensity.js';
import { Kernel } from '../kernel.js';
import { LocalCurves } from './local-curves.js';
import { MODEL_FORMAT, MODEL_VERSION, type CorrelationModel } from '../model.js';
import { radiusHolding } from '../neighbourhoods.js';
import { checkScope, CORRELATION_OPTIONS, type CorrelationOptions } from '../options.js';
import { Sides } from '../synthesize/sides.js';
import { fiveDigits, toMap } from '../smooth-map.js';
import { withIntensity } from '../with-density.js';

/** Fewer points than this have too few pairs for a curve. */
const LEAST_POINTS = 30;
/** A neighbourhood holds at most this share of the points, or nothing could vary from one to the next. */
const MOST_SHARE = 1 / 6;

/** Places on a surface, with their faces in a subdivision of it, where an old face's number names a piece of it. */
function onFiner(domain: Domain, { positions, faces }: Places): Places {
  if (!(domain instanceof SurfaceDomain)) return { positions, faces };
  return { positions, faces: faces.map((face, i) => domain.settle(positions.slice(3 * i, 3 * i + 3), face)) };
}

/** A warning if points keep to a small part of a box, as they do when its size is wrong. */
function sparseWarnings({ kind, size, periodic }: Extent, { positions }: Places): string[] {
  const [width, height] = boundsOf(positions).size;
  if (kind !== 'box' || periodic || (width > size[0] / 2 && height > size[1] / 2)) return [];
  const spans = [width, height].map(fiveDigits).join(' by ');
  return [`the points span only ${spans} of a box of ${size.join(' by ')}; the rest counts as empty ground`];
}

/**
 * Learns how the pattern of points in a rectangle, on a picture or on a mesh varies from place to place (Roveri et al.
 * 2017, section 3): a smooth intensity, a few basis pair correlations, and their weights at each place. Throws a
 * `UsageError` for bad options, and a `DataError` for too few points or points that are not in the domain.
 *
 * @example
 * const model = correlations(sample('box', { count: 500, method: 'mps' }), 'box');
 * await writeModel('out/model.json', model);
 */
export function correlations(
  points: PointSet,
  input: DomainLike,
  given: CorrelationOptions = {},
): CorrelationModel & { warnings: string[] } {
  const options = resolveOptions(CORRELATION_OPTIONS, given);
  const { sigma, range, crease, seed, onProgress, signal } = options;
  const opened = openDomain(input, options);
  const { plain } = opened;
  checkScope(plain, 0);
  const { warnings, ...places } = locatePoints(points, plain);
  const count = places.faces.length;
  checkScope(plain, count);
  if (count < LEAST_POINTS) throw new DataError(`correlations need at least ${LEAST_POINTS} points, not ${count}`);
  const extent = extentOf(plain, isPicture(input));
  const random = new Random(seed);
  const even = Sites.of(plain, places).sorted();
  const { intensity, smoothness } = estimateIntensity(even, options.smoothness, random, { onProgress, signal });

  tick(options, 'measuring neighbourhoods', 0);
  // A picture's darkness is the intensity that its points were meant to have, and sharper than any estimate.
  const known = extent.kind === 'picture' && options.smoothness === 'auto';
  const domain = known ? opened.sized({}, count) : withIntensity(plain, extent, { intensity, source: extent }, count);
  const sites = domain === plain ? even : Sites.of(domain, onFiner(domain, even.toPlaces()));
  const kernel = new Kernel(sigma, range);
  const neighbourhood = Math.min(options.neighbourhood, MOST_SHARE * count);
  const local = new LocalCurves(sites, { kernel, sides: new Sides(domain, crease), neighbourhood }, random);

  tick(options, 'choosing curves', 0);
  const { curves, weights, examples } = findBasis(local, kernel, options.curves);
  const { centres } = local.cells;
  const map = toMap(domain, centres.positions, weights, curves.length);
  const patchRadius = radiusHolding(neighbourhood) * sites.spacing * domain.frame.scale;
  return {
    format: MODEL_FORMAT,
    version: MODEL_VERSION,
    count,
    domain: extent,
    sigma,
    r: Array.from(kernel.radii, (r, k) => (k < kernel.radii.length - 1 ? fiveDigits(r) : range)),
    basis: curves.map((curve) => Array.from(curve, fiveDigits)),
    patches: examples.map((k) => ({ center: map.positions[k], radius: patchRadius * centres.sizes[k] })),
    smoothness,
    intensity,
    weights: curves.length > 1 ? map : { positions: [map.positions[0]], values: [[1]] },
    warnings: [...warnings, ...sparseWarnings(extent, places)],
  };
}
