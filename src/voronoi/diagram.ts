import { diagonalOf } from '../domain/domain.js';
import type { Sites } from '../domain/sites.js';
import { SurfaceDomain } from '../domain/surface-domain.js';
import { Cell } from './cell.js';
import { WALL } from './star.js';
import { SurfaceCells } from './surface-cells.js';

/** The first search for neighbours goes this many local spacings far. */
const FIRST_SEARCH = 1.6;

/**
 * The exact Voronoi cells of points in a rectangle or on a surface, made one at a time from the points as they are
 * now. Of points that coincide, the first has the cell.
 */
export class Diagram {
  private readonly result = new Cell();
  private readonly place = new Float64Array(3);
  private readonly onSurface?: SurfaceCells;
  private readonly diagonal: number;

  /**
   * The domain's rank must be 2. In a rectangle, `lifts` are added to the squared distances from each point, which
   * makes a power diagram. They are read afresh for each cell, and taken to vary smoothly: the lowest is sought only
   * among the points nearby.
   */
  constructor(
    readonly sites: Sites,
    private readonly lifts?: Float64Array,
  ) {
    if (sites.domain instanceof SurfaceDomain) this.onSurface = new SurfaceCells(sites, sites.domain, this.result);
    this.diagonal = diagonalOf(sites.domain);
  }

  /**
   * The cell of point `i`, valid until the next call. In a rectangle, it is cut off by walls at `limit` from the
   * point along each axis.
   */
  cell(i: number, limit = Infinity): Cell {
    const { sites, place, result: cell, onSurface, diagonal } = this;
    const { near } = cell;
    sites.read(i, place);
    for (let radius = Math.min(FIRST_SEARCH * sites.spacing * sites.sizes[i], 2 * diagonal); ;) {
      sites.grid.gather(place, radius, near);
      let hidden = false;
      for (let k = near.count - 1; k >= 0; k--) {
        if (near.squares[k] > 0) continue;
        hidden ||=
          near.ids[k] < i && sites.domain.competes(place, sites.faces[i], near.offsets, k, sites.faces[near.ids[k]]);
        near.remove(k);
      }
      near.sort();
      cell.clear();
      if (hidden) return cell;
      const lead = this.leadOver(i);
      if (onSurface) onSurface.trace(i, place, radius / 2);
      else this.traceRectangle(i, limit, lead);
      // No point beyond this can cut the cell: without lifts, twice its reach.
      const needed = Math.sqrt(cell.squaredReach) + Math.sqrt(cell.squaredReach + lead);
      if (!(needed > radius)) return cell;
      radius = Math.min(Math.max(needed, 1.2 * radius), 2 * radius);
    }
  }

  /** How far the lowest lift of the points found is below that of point `i`, or 0. */
  private leadOver(i: number): number {
    const { lifts } = this;
    const { count, ids } = this.result.near;
    let lead = 0;
    for (let k = 0; lifts && k < count; k++) lead = Math.max(lead, lifts[i] - lifts[ids[k]]);
    return lead;
  }

  private traceRectangle(i: number, limit: number, lead: number): void {
    const { place, lifts, result: cell } = this;
    const { near } = cell;
    const { size, periodic } = this.sites.domain.bounds;
    // In a periodic box, the point's own copies cut this down to one period.
    const left = -Math.min(limit, periodic ? size[0] : place[0]);
    const right = Math.min(limit, periodic ? size[0] : size[0] - place[0]);
    const bottom = -Math.min(limit, periodic ? size[1] : place[1]);
    const top = Math.min(limit, periodic ? size[1] : size[1] - place[1]);
    cell.addCorner(left, bottom, 0, WALL);
    cell.addCorner(right, bottom, 0, WALL);
    cell.addCorner(right, top, 0, WALL);
    cell.addCorner(left, top, 0, WALL);
    for (let rank = 0; rank < near.count; rank++) {
      const k = near.order[rank];
      if (near.squares[k] > 4 * cell.pieceSquaredReach + 2 * lead) break;
      if (cell.isCutBy(k, lifts ? lifts[near.ids[k]] - lifts[i] : 0)) cell.cut(k);
    }
    cell.endPiece(0);
  }
}
