// A domain cut down to where a density is above 0. The cut errs towards leaving out, so that no point lands on a 0.
import { sequence } from '../../core/arrays.js';
import { DisjointSets } from '../../core/disjoint-sets.js';
import { faceOf } from '../../mesh/half-edges.js';
import { subdivide } from '../../mesh/subdivide.js';
import type { Surface } from '../../mesh/surface.js';
import { gather } from '../../mesh/weld.js';
import { sizeOf, type Domain } from '../domain.js';
import { SurfaceDomain } from '../surface-domain.js';
import { checkTotal, denseRectangle, MOST_NEW_FACES, readingLength } from './dense.js';
import type { Gauge } from './fields.js';

/** Faces on the edge of a mask are halved this many times beyond the others, to about a tenth of a spacing. */
const EDGE_HALVINGS = 4;
/** Densities that differ by less than this share are the same. */
const SAME = 1e-9;
/** A face is probed at its corners, the middles of its sides and its centre. */
const PROBES = [[1, 0, 0], [0, 1, 0], [0, 0, 1], [1 / 2, 1 / 2, 0], [0, 1 / 2, 1 / 2], [1 / 2, 0, 1 / 2], [1 / 3, 1 / 3, 1 / 3]]; // prettier-ignore

/** What a density leaves of a domain. */
export interface Masked {
  domain: Domain;
  /** The share of the domain's measure that has any density. A surface is cut down to that, and so has 1. */
  share: number;
}

/** The density at each corner of each face, and how many of each face's probes find none. */
function probeFaces(
  surface: Surface,
  gaugeOn: (domain: Domain) => Gauge,
): { corners: Float64Array; zeros: Uint8Array } {
  const { positions, indices, areas } = surface;
  const densityAt = gaugeOn(new SurfaceDomain(surface));
  const corners = new Float64Array(indices.length);
  const zeros = new Uint8Array(areas.length);
  const place = new Float64Array(3);
  for (let face = 0; face < areas.length; face++) {
    for (let probe = 0; probe < PROBES.length; probe++) {
      place.fill(0);
      for (let k = 0; k < 3; k++)
        for (let axis = 0; axis < 3; axis++)
          place[axis] += PROBES[probe][k] * positions[3 * indices[3 * face + k] + axis];
      const density = densityAt(place, face);
      if (probe < 3) corners[3 * face + probe] = density;
      if (density === 0) zeros[face]++;
    }
  }
  return { corners, zeros };
}

/** The surface of the `kept` faces alone. Its vertices keep their numbers, so some are in no face. */
function onlyFaces(surface: Surface, kept: Int32Array): Surface {
  const old = sequence(3 * kept.length).map((h) => 3 * kept[faceOf(h)] + (h % 3));
  const numbers = new Int32Array(surface.indices.length).fill(-1);
  old.forEach((before, h) => (numbers[before] = h));
  const twins = old.map((h) => numbers[surface.twins[h]] ?? -1);
  const glued = old.map((h) => {
    let next = surface.glued[h];
    while (next >= 0 && numbers[next] < 0) next = surface.glued[next];
    return next < 0 || next === h ? -1 : numbers[next];
  });
  const joined = new DisjointSets(kept.length);
  twins.forEach((twin, h) => twin > h && joined.join(faceOf(h), faceOf(twin)));
  const { labels: parts, count: partCount } = joined.label();
  const areas = gather(surface.areas, 1, kept);
  return {
    ...surface,
    indices: Uint32Array.from(old, (h) => surface.indices[h]),
    twins,
    glued,
    sourceFaces: kept.map((face) => surface.sourceFaces[face]),
    normals: gather(surface.normals, 3, kept),
    areas,
    area: areas.reduce((sum, area) => sum + area, 0),
    parts,
    partCount,
  };
}

/** Splits the faces that have density in some places and none in others, until their edges are at most `longest`. */
function refineEdge(surface: Surface, zeros: Uint8Array, longest: number, mostFaces: number): Surface {
  // The marks ride on the sizes, which a new vertex takes from the ends of its edge.
  const sizes = new Float64Array(surface.positions.length / 3);
  surface.indices.forEach((v, h) => zeros[faceOf(h)] % PROBES.length > 0 && (sizes[v] = 1));
  const tooLong = (length: number, a: number, b: number): boolean => length > longest && a + b === 2;
  return { ...subdivide({ ...surface, sizes }, tooLong, { mostFaces }).surface, sizes: undefined };
}

function maskedSurface(plain: SurfaceDomain, gaugeOn: (domain: Domain) => Gauge, count: number): Domain {
  const mostFaces = plain.surface.areas.length + MOST_NEW_FACES;
  const longest = readingLength(plain, count);
  let { surface } = subdivide(plain.surface, (length) => length > longest, { mostFaces });
  let { corners, zeros } = probeFaces(surface, gaugeOn);
  for (let round = 1; round <= EDGE_HALVINGS && zeros.some((some) => some % PROBES.length > 0); round++) {
    surface = refineEdge(surface, zeros, longest / 2 ** round, mostFaces);
    ({ corners, zeros } = probeFaces(surface, gaugeOn));
  }
  const kept = sequence(zeros.length).filter((face) => zeros[face] === 0);
  const masked = onlyFaces(surface, kept);
  const values = gather(corners, 3, kept);
  const mean = values.reduce((sum, value, h) => sum + (value * masked.areas[faceOf(h)]) / 3, 0);
  checkTotal(mean);
  if (values.every((value) => Math.abs(value - values[0]) <= SAME * values[0])) return new SurfaceDomain(masked);
  // Where the faces round a vertex disagree, the densest wins.
  const densities = new Float64Array(masked.positions.length / 3);
  masked.indices.forEach((v, h) => (densities[v] = Math.max(densities[v], (values[h] * masked.area) / mean)));
  return new SurfaceDomain({ ...masked, sizes: densities.map(sizeOf) });
}

/**
 * A uniform rectangle or surface with a density in which 0 means no points, resolved finely enough for `count` points.
 * `gaugeOn` gives the density, up to a factor, on the domain or on a finer copy of it. Throws a `DataError` if it is 0
 * everywhere.
 */
export function withMask(plain: Domain, gaugeOn: (domain: Domain) => Gauge, count: number): Masked {
  if (plain instanceof SurfaceDomain) return { domain: maskedSurface(plain, gaugeOn, count), share: 1 };
  return denseRectangle(plain, gaugeOn(plain), count, true);
}
