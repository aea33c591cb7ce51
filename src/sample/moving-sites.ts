import { dueCapacities } from '../domain/masses.js';
import type { Sites } from '../domain/sites.js';
import { CellStars } from '../voronoi/cell-star.js';
import { RingStars } from '../voronoi/ring-stars.js';
import { WALL, type Star } from '../voronoi/star.js';
import type { MovingPoints } from './push-pull.js';

/** With a density, a cell is followed this many local spacings far: beyond, there may be nothing for a long way. */
export const CELL_LIMIT = 4;

const UNCHECKED = 0;
const INLAND = 1;
const AT_BORDER = 2;

/** Sites in a two-dimensional domain as `MovingPoints`: quick rings where they serve, exact cells elsewhere. */
export class MovingSites implements MovingPoints {
  readonly count: number;
  /** Set this to take every star from its exact cell. */
  exact = false;
  private readonly rings: RingStars;
  private readonly cells: CellStars;
  private readonly standings: Uint8Array;
  private readonly dues: Float64Array;

  /** No Delaunay edge of a usual star should be longer than `range` local spacings. */
  constructor(
    readonly sites: Sites,
    range: number,
  ) {
    const { domain, count } = sites;
    this.count = count;
    this.rings = new RingStars(sites, domain.uniform ? range : 1.15 * range);
    this.cells = new CellStars(sites);
    this.standings = new Uint8Array(count).fill(domain.borderMeasure > 0 ? UNCHECKED : INLAND);
    this.dues = dueCapacities(sites);
  }

  star(i: number, star: Star): void {
    const { sites, standings } = this;
    if (this.exact || standings[i] !== INLAND || !this.rings.fill(i, star)) {
      this.cells.fill(i, star, sites.domain.density ? CELL_LIMIT * sites.spacing * sites.sizes[i] : Infinity);
      standings[i] = star.count > 0 && star.ids[star.count - 1] === WALL ? AT_BORDER : INLAND;
    }
    star.capacity /= this.dues[sites.domain.parts[sites.faces[i]]];
  }

  move(j: number, dx: number, dy: number, dz: number): boolean {
    if (!this.sites.move(j, dx, dy, dz)) return false;
    if (this.rings.moved(j, dx, dy, dz)) this.recheck(j);
    return true;
  }

  /** Takes site `j` to any place in the domain. */
  jump(j: number, place: Float64Array, face: number): void {
    this.sites.put(j, place, face);
    this.rings.renewAround(j);
    this.recheck(j);
  }

  private recheck(j: number): void {
    if (this.sites.domain.borderMeasure > 0) this.standings[j] = UNCHECKED;
  }
}
