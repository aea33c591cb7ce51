import { DataError } from '../core/errors.js';
import { BoxDomain } from '../domain/box-domain.js';
import type { Density } from '../domain/density.js';
import { packingSpacing, sizeOf, type Domain } from '../domain/domain.js';
import { PictureDensity } from '../domain/picture-density.js';
import { SurfaceDomain } from '../domain/surface-domain.js';
import { findFeatures } from '../mesh/features/features.js';
import { faceOf } from '../mesh/half-edges.js';
import { subdivide } from '../mesh/subdivide.js';
import type { Extent } from './extent.js';
import { readMap, type SmoothMap } from './smooth-map.js';
import type { Gauge } from './synthesize/target.js';

/** A rectangle's density is read at this many pixels for each point, within these bounds. */
const PIXELS = { perPoint: 16, least: 2 ** 16, most: 2 ** 22 };
/** A surface's density is read at vertices about a spacing apart, as far as this many new faces allow. */
const MOST_NEW_FACES = 1_000_000;

function checkTotal(total: number): void {
  if (total === 0) throw new DataError('the density is 0 everywhere');
  if (total === Infinity) throw new DataError('the density is too large to work with');
}

/** A density of pixels, on a rectangle that has `perX` and `perY` of them to a unit of length. */
function scaled(pixels: Density, perX: number, perY: number): Density {
  let corners = new Float64Array(12);
  return {
    at: (x, y) => pixels.at(x * perX, y * perY),
    length: (x, y, dx, dy) => pixels.length(x * perX, y * perY, dx * perX, dy * perY) / Math.sqrt(perX * perY),
    mass(x, y, offsets, count) {
      if (corners.length < 3 * count) corners = new Float64Array(3 * count);
      for (let at = 0; at < 3 * count; at += 3) {
        corners[at] = offsets[at] * perX;
        corners[at + 1] = offsets[at + 1] * perY;
      }
      return pixels.mass(x * perX, y * perY, corners, count) / (perX * perY);
    },
  };
}

function denseRectangle({ bounds: { size, periodic }, measure }: Domain, densityAt: Gauge, count: number): Domain {
  const pixels = Math.min(PIXELS.most, Math.max(PIXELS.least, PIXELS.perPoint * count));
  const [width, height] = size.map((side) => Math.ceil(side * Math.sqrt(pixels / measure)));
  const place = new Float64Array(3);
  const values = new Float64Array(width * height).map((_, pixel) => {
    place[0] = (((pixel % width) + 0.5) * size[0]) / width;
    place[1] = ((Math.floor(pixel / width) + 0.5) * size[1]) / height;
    return densityAt(place, 0);
  });
  const sum = values.reduce((a, b) => a + b);
  checkTotal(sum);
  const shares = new Float32Array(values.map((value) => value / sum));
  const density = new PictureDensity({ width, height, shares, total: 1 });
  return new BoxDomain(size, periodic, scaled(density, width / size[0], height / size[1]));
}

function denseSurface(plain: SurfaceDomain, gaugeOn: (domain: Domain) => Gauge, count: number): Domain {
  const longest = 1.5 * packingSpacing(plain, Math.max(count, 4000));
  const mostFaces = plain.surface.areas.length + MOST_NEW_FACES;
  const marked = { ...plain.surface, features: findFeatures(plain.surface) };
  const { surface } = subdivide(marked, (length) => length > longest, { mostFaces });
  const { positions, indices, areas, area } = surface;
  const densityAt = gaugeOn(new SurfaceDomain(surface));
  const values = new Float64Array(positions.length / 3).fill(-1);
  let total = 0;
  indices.forEach((v, h) => {
    if (values[v] < 0) values[v] = densityAt(positions.subarray(3 * v, 3 * v + 3), faceOf(h));
    total += (values[v] * areas[faceOf(h)]) / 3;
  });
  checkTotal(total);
  return new SurfaceDomain({ ...surface, sizes: values.map((value) => sizeOf((value * area) / total)) });
}

/**
 * A uniform rectangle or surface with a density, resolved finely enough for `count` points. `gaugeOn` gives the density,
 * up to a factor, on the domain or on a finer copy of it. Throws a `DataError` if it is 0 everywhere.
 */
export function withDensity(plain: Domain, gaugeOn: (domain: Domain) => Gauge, count: number): Domain {
  return plain instanceof SurfaceDomain
    ? denseSurface(plain, gaugeOn, count)
    : denseRectangle(plain, gaugeOn(plain), count);
}

/** A uniform domain, whose extent is `extent`, with the density of a map that was made on `source`. */
export function withIntensity(
  plain: Domain,
  extent: Extent,
  { intensity, source }: { intensity: SmoothMap; source: Extent },
  count: number,
): Domain {
  if (intensity.values.length === 1) return plain;
  const gaugeOn = (domain: Domain): Gauge => {
    const read = readMap(intensity, source, domain, extent);
    const value = new Float64Array(1);
    return (place, face) => {
      read(place, face, value);
      return value[0];
    };
  };
  return withDensity(plain, gaugeOn, count);
}
