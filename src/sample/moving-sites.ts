import { dueCapacities } from '../domain/masses.js';
import type { Sites } from '../domain/sites.js';
import { CellStars } from '../voronoi/cell-star.js';
import { RingStars } from '../voronoi/ring-stars.js';
import { Star, WALL } from '../voronoi/star.js';
import type { MovingPoints } from './push-pull/push-pull.js';

/** With a density, a cell is followed this many local spacings far: beyond, there may be nothing for a long way. */
export const CELL_LIMIT = 4;

/** Rings are compared with this many exact cells. */
const PROBES = 400;

const UNCHECKED = 0;
const INLAND = 1;
const AT_BORDER = 2;

/** Sites in a two-dimensional domain as `MovingPoints`: quick rings where they serve, exact cells elsewhere. */
export class MovingSites implements MovingPoints {
  readonly count: number;
  /** Set this to take every star from its exact cell. */
  exact = false;
  /** About how many faces of a mesh a sweep over all sites must cut, where rings do not serve. */
  effort = 0;
  private readonly rings: RingStars;
  private readonly cells: CellStars;
  private readonly standings: Uint8Array;
  /** The capacity that is due on each part, as exact cells and as rings measure it. */
  private readonly dues: Float64Array;
  private readonly ringDues: Float64Array;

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
    this.ringDues = this.calibrate();
  }

  star(i: number, star: Star): void {
    const { sites, standings } = this;
    const part = sites.domain.parts[sites.faces[i]];
    if (!this.exact && standings[i] === INLAND && this.rings.fill(i, star)) star.capacity /= this.ringDues[part];
    else {
      this.cells.fill(i, star, sites.domain.density ? CELL_LIMIT * sites.spacing * sites.sizes[i] : Infinity);
      standings[i] = star.count > 0 && star.ids[star.count - 1] === WALL ? AT_BORDER : INLAND;
      star.capacity /= this.dues[part];
    }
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

  /** A ring cuts across the bends of a surface, so its cell comes out too small. */
  private calibrate(): Float64Array {
    const { sites, dues } = this;
    if (sites.domain.dim === 2) return dues;
    const star = new Star();
    let ringSum = 1;
    let cellSum = 1;
    const step = Math.ceil(sites.count / PROBES);
    for (let i = 0; i < sites.count; i += step) {
      const { pieceCount } = this.cells.fill(i, star);
      const { capacity } = star;
      if (star.ids[star.count - 1] === WALL || !this.rings.fill(i, star)) this.effort += step * pieceCount;
      else {
        cellSum += capacity;
        ringSum += star.capacity;
      }
    }
    return dues.map((due) => (due * ringSum) / cellSum);
  }

  private recheck(j: number): void {
    if (this.sites.domain.borderMeasure > 0) this.standings[j] = UNCHECKED;
  }
}
