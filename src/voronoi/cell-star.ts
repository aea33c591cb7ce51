import { grown } from '../core/arrays.js';
import { MOST_SIZE_GROWTH, pairSize, sizeOf } from '../domain/domain.js';
import type { Sites } from '../domain/sites.js';
import { nearestShare } from '../geometry/closest-point.js';
import { dotRows } from '../geometry/vectors.js';
import type { Cell } from './cell.js';
import { CellIntegrals } from './cell-integrals.js';
import { Diagram } from './diagram.js';
import { HEXAGON_AREA, WALL, type Star } from './star.js';

/** A wall's ghost stands this many times as far as the wall, so a point keeps a third of the spacing from it. */
export const GHOST_DISTANCE = 3;
/** A side shorter than this share of the spacing is rounding, and makes no neighbour. */
const SHORTEST_SIDE = 1e-9;

/** The wanted spacing along the segment from site `i` to site `j`, which lies at the offset (dx, dy). */
export function spacingBetween(sites: Sites, i: number, j: number, dx: number, dy: number): number {
  const { density, uniform } = sites.domain;
  if (uniform) return sites.spacing;
  if (!density) return sites.spacing * pairSize(sites.sizes[i], sites.sizes[j]);
  const weighted = density.length(sites.positions[3 * i], sites.positions[3 * i + 1], dx, dy);
  // Blank paper between two points does not bring them together.
  const most = MOST_SIZE_GROWTH * Math.max(sites.sizes[i], sites.sizes[j]);
  return sites.spacing * Math.min(most, sizeOf((weighted * weighted) / (dx * dx + dy * dy)));
}

/**
 * Stars from exact cells: right at borders, at creases and for any count, but slower than a triangulation.
 * The neighbours come in no order. Corners at which the density is 0 are left out.
 */
export class CellStars {
  readonly diagram: Diagram;
  private readonly integrals: CellIntegrals;
  /** For each of the cell's nearby sites, its place in the star, or -1. */
  private slots = new Int32Array(32);
  /** The nearest point of each side on a border. */
  private walls = new Float64Array(24);
  private readonly place = new Float64Array(3);

  constructor(private readonly sites: Sites) {
    this.diagram = new Diagram(sites);
    this.integrals = new CellIntegrals(sites);
  }

  /** Fills `star` for site `i`, and returns its cell. `limit` is as in `Diagram.cell`. */
  fill(i: number, star: Star, limit = Infinity): Cell {
    const { sites } = this;
    const cell = this.diagram.cell(i, limit);
    star.begin(sites.spacing * sites.sizes[i]);
    this.addNeighbours(i, cell, star);
    this.addCorners(i, cell, star);
    star.area = cell.area();
    const mass = sites.domain.uniform ? star.area : this.integrals.mass(i, cell);
    star.capacity = mass / (HEXAGON_AREA * sites.spacing ** 2);
    return cell;
  }

  private addNeighbours(i: number, cell: Cell, star: Star): void {
    const { near, tags } = cell;
    const slots = (this.slots = grown(this.slots, near.count));
    for (let k = 0; k < near.count; k++) slots[k] = -1;
    let wallCount = 0;
    for (let p = 0; p < cell.pieceCount; p++) {
      for (let c = cell.starts[p]; c < cell.starts[p + 1]; c++) {
        const k = tags[c];
        if (k < WALL) continue;
        const length = cell.sideLength(c, cell.after(p, c));
        if (length < SHORTEST_SIDE * star.spacing) continue;
        if (k === WALL) {
          this.noteWall(wallCount++, cell, c, cell.after(p, c), length);
          continue;
        }
        if (slots[k] < 0) {
          const dx = near.offsets[3 * k];
          const dy = near.offsets[3 * k + 1];
          slots[k] = star.count;
          star.add(near.ids[k], dx, dy, near.offsets[3 * k + 2], spacingBetween(this.sites, i, near.ids[k], dx, dy));
        }
        star.sides[slots[k]] += length;
      }
    }
    if (wallCount > 0) this.addGhosts(wallCount, cell, star);
  }

  private noteWall(w: number, cell: Cell, a: number, b: number, length: number): void {
    const { corners } = cell;
    const walls = (this.walls = grown(this.walls, 3 * w + 3));
    const along = nearestShare(dotRows(corners, a, a) - dotRows(corners, a, b), length * length);
    for (let axis = 0; axis < 3; axis++) {
      walls[3 * w + axis] = corners[3 * a + axis] + along * (corners[3 * b + axis] - corners[3 * a + axis]);
    }
    if (dotRows(walls, w, w) > (1e-6 * length) ** 2) return;
    // The site is on the border. Outwards is away from the middle of its cell.
    for (let axis = 0; axis < 3; axis++) {
      let sum = 0;
      for (let c = 0; c < cell.cornerCount; c++) sum += corners[3 * c + axis];
      walls[3 * w + axis] = (-1e-3 * sum) / cell.cornerCount;
    }
  }

  /** Adds a ghost for the nearest wall, and for the nearest that lies another way. */
  private addGhosts(wallCount: number, cell: Cell, star: Star): void {
    const { walls } = this;
    for (let ghosts = 0, first = -1; ghosts < 2; ghosts++) {
      let nearest = -1;
      let least = cell.squaredReach;
      for (let w = 0; w < wallCount; w++) {
        const square = dotRows(walls, w, w);
        if (square >= least || square === 0) continue;
        if (first >= 0 && dotRows(walls, w, first) > 0.5 * Math.sqrt(square * dotRows(walls, first, first))) continue;
        nearest = w;
        least = square;
      }
      if (nearest < 0) return;
      const at = 3 * (first = nearest);
      star.add(
        WALL,
        GHOST_DISTANCE * walls[at],
        GHOST_DISTANCE * walls[at + 1],
        GHOST_DISTANCE * walls[at + 2],
        star.spacing,
      );
    }
  }

  private addCorners(i: number, cell: Cell, star: Star): void {
    const { corners, tags } = cell;
    const { slots, place, sites } = this;
    const { density } = sites.domain;
    sites.read(i, place);
    for (let p = 0; p < cell.pieceCount; p++) {
      for (let c = cell.starts[p]; c < cell.starts[p + 1]; c++) {
        if (density?.at(place[0] + 0.999 * corners[3 * c], place[1] + 0.999 * corners[3 * c + 1]) === 0) continue;
        const before = tags[cell.before(p, c)];
        const first = before >= 0 ? slots[before] : -1;
        const second = tags[c] >= 0 ? slots[tags[c]] : -1;
        star.addCorner(corners[3 * c], corners[3 * c + 1], corners[3 * c + 2], first, second);
      }
    }
  }
}
