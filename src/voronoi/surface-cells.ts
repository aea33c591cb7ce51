import { grown, List } from '../core/arrays.js';
import type { Sites } from '../domain/sites.js';
import type { SurfaceDomain } from '../domain/surface-domain.js';
import { dotRows } from '../geometry/vectors.js';
import { faceOf } from '../mesh/half-edges.js';
import { edgeTag, type Cell } from './cell.js';
import { WALL } from './star.js';

// How a neighbour in space stands to the site.
const UNKNOWN = 0;
const RIVAL = 1;
/** On another part or layer: it takes nothing. */
const APART = 2;
/** On the other side of a wall, near its rim: the two share only what belongs to neither side. */
const ROUND_RIM = 3;
const BEHIND = 4;

/** A wall that is thin for sites this many spacings apart is so for nearer ones too, or cells would not fit together. */
const THIN_FOR = 1.5;
/** A face lies flat with another if the dot product of their normals is above this. */
const FLAT = 0.95;

/** Traces a site's cell over a surface, face by face from its own. Sites take nothing through a wall or a gap. */
export class SurfaceCells {
  private readonly stamps: Int32Array;
  private stamp = 0;
  private readonly queue = new List(new Int32Array(64));
  private relations = new Uint8Array(32);

  constructor(
    private readonly sites: Sites,
    private readonly domain: SurfaceDomain,
    private readonly cell: Cell,
  ) {
    this.stamps = new Int32Array(domain.surface.areas.length);
  }

  /** Adds the pieces of site `i` to the cell, whose neighbours are sorted. Stops early if it passes `reach`. */
  trace(i: number, place: Float64Array, reach: number): void {
    const { cell, queue, stamps } = this;
    const { normals, twins, glued } = this.domain.surface;
    const home = this.sites.faces[i];
    const farSide = this.findFarSide(place, home, THIN_FOR * this.sites.spacing * this.sites.sizes[i]);
    const stamp = ++this.stamp;
    queue.length = 0;
    queue.push(home);
    stamps[home] = stamp;
    for (let next = 0; next < queue.length && Math.sqrt(cell.squaredReach) <= reach; next++) {
      const face = queue.items[next];
      const first = cell.cornerCount;
      this.cutFace(face, place, home);
      for (let c = first; c < cell.cornerCount; c++) {
        // The rim of a thin wall is a border to each side.
        if (farSide >= 0 && cell.tags[c] >= 0 && this.relations[cell.tags[c]] >= ROUND_RIM) cell.tags[c] = WALL;
        if (cell.tags[c] >= WALL) continue;
        const h = edgeTag(cell.tags[c]);
        for (let across = twins[h] >= 0 ? twins[h] : glued[h]; across >= 0 && across !== h; across = glued[across]) {
          const beyond = faceOf(across);
          if (stamps[beyond] === stamp) continue;
          if (farSide >= 0 && dotRows(normals, beyond, farSide) > FLAT) cell.tags[c] = WALL;
          else {
            stamps[beyond] = stamp;
            queue.push(beyond);
          }
        }
      }
    }
  }

  /** The face of the nearest site on the other side of a wall, or -1. That side is left to its own sites. */
  private findFarSide(place: Float64Array, home: number, apart: number): number {
    const { domain } = this;
    const { near } = this.cell;
    const relations = (this.relations = grown(this.relations, near.count));
    let farSide = -1;
    for (let rank = near.count - 1; rank >= 0; rank--) {
      const k = near.order[rank];
      const face = this.sites.faces[near.ids[k]];
      relations[k] = UNKNOWN;
      if (!domain.walls.opposed(home, face)) continue;
      if (!domain.linked(place, home, near.offsets, k, face)) relations[k] = BEHIND;
      else relations[k] = domain.walls.between(home, near.offsets, k, face, apart) ? ROUND_RIM : RIVAL;
      if (relations[k] !== RIVAL) farSide = face;
    }
    return farSide;
  }

  private cutFace(face: number, place: Float64Array, home: number): void {
    const { cell, relations, domain } = this;
    const { positions, indices, normals, twins, glued } = domain.surface;
    const { near } = cell;
    for (let h = 3 * face; h < 3 * face + 3; h++) {
      const v = 3 * indices[h];
      const tag = twins[h] < 0 && glued[h] < 0 ? WALL : edgeTag(h);
      cell.addCorner(positions[v] - place[0], positions[v + 1] - place[1], positions[v + 2] - place[2], tag);
    }
    for (let rank = 0; rank < near.count; rank++) {
      const k = near.order[rank];
      if (near.squares[k] > 4 * cell.pieceSquaredReach) break;
      if (relations[k] === APART || !cell.isCutBy(k)) continue;
      if (relations[k] === UNKNOWN) {
        relations[k] = domain.linked(place, home, near.offsets, k, this.sites.faces[near.ids[k]]) ? RIVAL : APART;
      }
      const relation = relations[k];
      if (relation === APART) continue;
      if (relation === RIVAL || dotRows(normals, face, home) < (relation === BEHIND ? 0.5 : FLAT)) cell.cut(k);
    }
    cell.endPiece(face);
  }
}
