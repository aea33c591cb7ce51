import { dueCapacities } from '../domain/masses.js';
import type { Sites } from '../domain/sites.js';
import { SurfaceDomain } from '../domain/surface-domain.js';
import { Neighbours } from '../spatial/neighbours.js';
import { CellStars } from './cell-star.js';
import { coverageOn } from './coverage.js';
import { Star, WALL } from './star.js';

/** Distances are in local spacings (d_max). */
export interface Spacing {
  /** The least distance to the nearest neighbour. Infinity if no point has one. */
  nearestMin: number;
  /** The mean of those distances, or Infinity likewise. */
  nearestAvg: number;
  /** The largest distance from any place to the nearest point. Parts that have no point do not count. */
  coverage: number;
  /** The most that a cell's capacity strays from the mean of its part, as a share of that. */
  capacity: number;
}

/** Whether a site is nearer to a corner than the corner's own, which is `gap[3]` from it. */
function isCoveredFromBeyond(sites: Sites, gap: Float64Array): boolean {
  const found = new Neighbours(3);
  sites.grid.gather(gap, (1 - 1e-9) * gap[3], found);
  return found.count > 0;
}

/** Measures sites in a two-dimensional domain on their exact Voronoi cells. They must be planned for their count. */
export function measureSpacing(sites: Sites): Spacing {
  const stars = new CellStars(sites);
  const star = new Star();
  const dues = dueCapacities(sites);
  const result = { nearestMin: Infinity, nearestAvg: 0, coverage: 0, capacity: 0 };
  const gap = new Float64Array(4);
  let accompanied = 0;
  for (let i = 0; i < sites.count; i++) {
    let nearest = stars.fill(i, star).pieceCount > 0 ? Infinity : 0;
    for (let k = 0; k < star.count; k++) {
      if (star.ids[k] !== WALL && star.ids[k] !== i) nearest = Math.min(nearest, star.distance(k) / star.spacings[k]);
    }
    for (let c = 0; c < star.cornerCount; c++) {
      const coverage = star.radius(c) / star.spacingAtCorner(c);
      if (!(coverage > result.coverage)) continue;
      result.coverage = coverage;
      for (let axis = 0; axis < 3; axis++) gap[axis] = sites.positions[3 * i + axis] + star.corners[3 * c + axis];
      gap[3] = star.radius(c);
    }
    result.capacity = Math.max(result.capacity, Math.abs(star.capacity / dues[sites.domain.parts[sites.faces[i]]] - 1));
    if (nearest === Infinity) continue;
    result.nearestMin = Math.min(result.nearestMin, nearest);
    result.nearestAvg += nearest;
    accompanied++;
  }
  result.nearestAvg = accompanied > 0 ? result.nearestAvg / accompanied : Infinity;
  // These cells take no notice of a site behind a wall or on another part.
  if (sites.domain instanceof SurfaceDomain && isCoveredFromBeyond(sites, gap)) {
    const spacings = sites.sizes.map((size) => size * sites.spacing);
    result.coverage = coverageOn(sites.domain, sites.toPlaces(), spacings);
  }
  return result;
}
