import { List } from '../core/arrays.js';
import { MOST_SIZE_GROWTH, pairSize } from '../domain/domain.js';
import type { Sites } from '../domain/sites.js';
import { SurfaceDomain } from '../domain/surface-domain.js';
import type { ThinWalls } from '../domain/thin-walls.js';
import { Neighbours } from '../spatial/neighbours.js';

/**
 * Finds the sites within a distance in local spacings. In a periodic box each counts once. On a surface distances are
 * chords, and sites on other parts or facing the other way do not count: a walk over the faces would cost far more at
 * this reach, and the border correction makes up for whatever is missed.
 */
export class PairSearch {
  /** After `around`: the sites found, and their squared distances in local spacings. */
  readonly found = new Neighbours(3);
  private readonly walls?: ThinWalls;
  private readonly halfWidth: number;
  private readonly halfHeight: number;

  /** `spacing` is the working length of d_max at the mean density. */
  constructor(
    private readonly sites: Sites,
    private readonly spacing: number,
    private readonly reach: number,
  ) {
    const { domain } = sites;
    if (domain instanceof SurfaceDomain) this.walls = domain.walls;
    [this.halfWidth, this.halfHeight] = domain.bounds.size.map((side) =>
      domain.bounds.periodic ? side / 2 : Infinity,
    );
  }

  /** Searches around a place of the given size, among the sites numbered `first` or more. */
  around(place: Float64Array, face: number, size: number, first = 0): Neighbours {
    const { sites, found, spacing, reach, walls } = this;
    const { domain, sizes, faces } = sites;
    const { parts } = domain;
    sites.grid.gather(place, reach * spacing * (domain.uniform ? 1 : size * MOST_SIZE_GROWTH), found);
    const { ids, squares, offsets } = found;
    let kept = 0;
    for (let k = 0; k < found.count; k++) {
      const j = ids[k];
      if (j < first || Math.abs(offsets[3 * k]) > this.halfWidth || Math.abs(offsets[3 * k + 1]) > this.halfHeight)
        continue;
      const unit = spacing * pairSize(size, sizes[j]);
      const square = squares[k] / (unit * unit);
      if (square > reach * reach) continue;
      if (parts[face] !== parts[faces[j]] || walls?.turnedAway(face, faces[j])) continue;
      ids[kept] = j;
      squares[kept++] = square;
    }
    found.count = kept;
    return found;
  }
}

/** Each pair once: point i is paired with `partners[starts[i]]` up to `partners[starts[i + 1]]`. */
export interface Pairs {
  starts: Int32Array;
  partners: Int32Array;
}

/** The pairs of sites within `reach` local spacings of each other. */
export function listPairs(sites: Sites, reach: number): Pairs {
  const search = new PairSearch(sites, sites.spacing, reach);
  const place = new Float64Array(3);
  const starts = new Int32Array(sites.count + 1);
  const partners = new List(new Int32Array(Math.ceil(2 * reach * reach * sites.count)));
  for (let i = 0; i < sites.count; i++) {
    const { ids, count } = search.around(place, sites.read(i, place), sites.sizes[i], i + 1);
    for (let k = 0; k < count; k++) partners.push(ids[k]);
    starts[i + 1] = partners.length;
  }
  return { starts, partners: partners.items };
}
