import { dueCapacities } from '../domain/masses.js';
import type { Sites } from '../domain/sites.js';
import { CellStars } from './cell-star.js';
import { Star, WALL } from './star.js';

/** Distances are in local spacings (d_max). */
export interface Spacing {
  /** The least and the mean distance to the nearest neighbour. Infinity if no point has one. */
  nearestMin: number;
  nearestAvg: number;
  /** The largest distance from any place to its point. Parts that have no point do not count. */
  coverage: number;
  /** The most that a cell's capacity strays from the mean of its part, as a share of that. */
  capacity: number;
}

/** Measures sites in a two-dimensional domain on their exact Voronoi cells. They must be planned for their count. */
export function measureSpacing(sites: Sites): Spacing {
  const stars = new CellStars(sites);
  const star = new Star();
  const dues = dueCapacities(sites);
  const result = { nearestMin: Infinity, nearestAvg: 0, coverage: 0, capacity: 0 };
  let accompanied = 0;
  for (let i = 0; i < sites.count; i++) {
    let nearest = stars.fill(i, star).pieceCount > 0 ? Infinity : 0;
    for (let k = 0; k < star.count; k++) {
      if (star.ids[k] !== WALL && star.ids[k] !== i) nearest = Math.min(nearest, star.distance(k) / star.spacings[k]);
    }
    for (let c = 0; c < star.cornerCount; c++) {
      result.coverage = Math.max(result.coverage, star.radius(c) / star.spacingAtCorner(c));
    }
    result.capacity = Math.max(result.capacity, Math.abs(star.capacity / dues[sites.domain.parts[sites.faces[i]]] - 1));
    if (nearest === Infinity) continue;
    result.nearestMin = Math.min(result.nearestMin, nearest);
    result.nearestAvg += nearest;
    accompanied++;
  }
  result.nearestAvg = accompanied > 0 ? result.nearestAvg / accompanied : Infinity;
  return result;
}
