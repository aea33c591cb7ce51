import { pairSize } from '../domain/domain.js';
import type { Places } from '../domain/sites.js';
import type { SurfaceDomain } from '../domain/surface-domain.js';
import { cutPieces, type Pieces } from './cut-pieces.js';
import { frameOf } from './restricted-pieces.js';
import { cornerSpacing, squaredLength } from './star.js';

/** The greatest distance from a corner of the pieces to its point, in the spacing there. `spacings` is for each point. */
export function widestGap({ points, sizes, corners, neighbours }: Pieces, spacings: Float64Array): number {
  let widest = 0;
  for (let piece = 0, start = 0; piece < points.length; start += sizes[piece++]) {
    const own = spacings[points[piece]];
    for (let c = start, j = neighbours[start + sizes[piece] - 1]; c < start + sizes[piece]; j = neighbours[c++]) {
      const first = j < 0 ? 0 : pairSize(own, spacings[j]);
      const second = neighbours[c] < 0 ? 0 : pairSize(own, spacings[neighbours[c]]);
      widest = Math.max(widest, Math.sqrt(squaredLength(corners, c)) / cornerSpacing(own, first, second));
    }
  }
  return widest;
}

/**
 * The coverage of places on a surface, by their restricted Voronoi diagram: the greatest distance in space from the
 * surface to a place, in local spacings. Parts that have no place do not count.
 */
export function coverageOn({ surface, parts }: SurfaceDomain, places: Places, spacings: Float64Array): number {
  const sampled = new Set(places.faces.map((face) => parts[face]));
  const indices = surface.indices.filter((_, h) => sampled.has(parts[Math.floor(h / 3)]));
  const mesh = { positions: surface.positions, indices };
  return widestGap(cutPieces(mesh, places.positions, {}), spacings) * frameOf(mesh).scale;
}
