import { sizeOf, type Domain } from '../domain/domain.js';
import { checkTotal, denseRectangle, MOST_NEW_FACES, readingLength } from '../domain/fields/dense.js';
import { SurfaceDomain } from '../domain/surface-domain.js';
import { findFeatures } from '../mesh/features/features.js';
import { faceOf } from '../mesh/half-edges.js';
import { subdivide } from '../mesh/subdivide.js';
import type { Extent } from '../domain/fields/extent.js';
import { readMap, type SmoothMap } from './smooth-map.js';
import type { Gauge } from '../domain/fields/fields.js';

function denseSurface(plain: SurfaceDomain, gaugeOn: (domain: Domain) => Gauge, count: number): Domain {
  const longest = readingLength(plain, count);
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
    : denseRectangle(plain, gaugeOn(plain), count).domain;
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
