// The pieces of a restricted Voronoi diagram as flat lists, cut from runs of faces on as many threads as there are.
import { joined, List } from '../core/arrays.js';
import { tick, type Watch } from '../core/progress.js';
import { type Kernel, runBlocks } from '../parallel/kernel.js';
import type { Mesh } from '../mesh/mesh.js';
import type { Cell } from './cell.js';
import { RestrictedPieces } from './restricted-pieces.js';

/** Points and faces in all for each block. */
const WORK_PER_BLOCK = 20_000;
const MOST_BLOCKS = 64;

/** The convex pieces into which Voronoi cells cut faces. */
export interface Pieces {
  /** The point, face, area and number of corners of each piece. */
  points: Uint32Array;
  faces: Uint32Array;
  areas: Float64Array;
  sizes: Uint32Array;
  /** In working coordinates, relative to the piece's point: each corner, and each piece's centroid times its area. */
  corners: Float64Array;
  moments: Float64Array;
  /** For the side that starts at each corner: the point beyond it, `WALL`, or the `edgeTag` of a mesh's half-edge. */
  neighbours: Int32Array;
}

/** Collects cells of one piece each. */
export class PieceList {
  private readonly points = new List(new Uint32Array(0));
  private readonly faces = new List(new Uint32Array(0));
  private readonly areas = new List(new Float64Array(0));
  private readonly sizes = new List(new Uint32Array(0));
  private readonly corners = new List(new Float64Array(0));
  private readonly moments = new List(new Float64Array(0));
  private readonly neighbours = new List(new Int32Array(0));

  /** `owners` has the point for each number by which a cell names its neighbours, if those differ. */
  constructor(private readonly owners?: Int32Array) {}

  /** Adds a piece of point `i`. */
  add(i: number, cell: Cell): void {
    const { areas, moments, owners } = this;
    const { corners: p, tags, near } = cell;
    for (let c = 0; c < cell.cornerCount; c++) {
      for (let axis = 0; axis < 3; axis++) this.corners.push(p[3 * c + axis]);
      this.neighbours.push(tags[c] < 0 ? tags[c] : owners ? owners[near.ids[tags[c]]] : near.ids[tags[c]]);
    }
    const piece = areas.length;
    areas.push(0);
    for (let axis = 0; axis < 3; axis++) moments.push(0);
    for (let c = 1; c < cell.cornerCount - 1; c++) {
      const area = cell.fanArea(0, c);
      areas.items[piece] += area;
      for (let axis = 0; axis < 3; axis++)
        moments.items[3 * piece + axis] += (area * (p[axis] + p[3 * c + axis] + p[3 * c + 3 + axis])) / 3;
    }
    this.points.push(i);
    this.faces.push(cell.faces[0]);
    this.sizes.push(cell.cornerCount);
  }

  toPieces(): Pieces {
    const { points, faces, areas, sizes, corners, moments, neighbours } = this;
    const lists = Object.entries({ points, faces, areas, sizes, corners, moments, neighbours });
    return Object.fromEntries(lists.map(([name, list]) => [name, list.toArray()])) as unknown as Pieces;
  }
}

function cutRun(cutter: RestrictedPieces, start: number, end: number): Pieces {
  const pieces = new PieceList(cutter.owners);
  cutter.forEach(start, end, (i, cell) => pieces.add(i, cell));
  return pieces.toPieces();
}

/** The cutting of faces into pieces, as a kernel. */
export const PIECES: Kernel<{ mesh: Mesh; points: Float64Array; blocks: number }, Pieces> = {
  name: 'pieces',
  open({ mesh, points, blocks }) {
    const cutter = new RestrictedPieces(mesh, points);
    const startOf = (block: number): number => Math.floor((block * mesh.indices.length) / 3 / blocks);
    return (block) => cutRun(cutter, startOf(block), startOf(block + 1));
  },
};

/** The pieces in the order of their faces. Throws as `RestrictedPieces` does. */
export function cutPieces({ positions, indices }: Mesh, points: Float64Array, watch: Watch): Pieces {
  const blocks = Math.min(MOST_BLOCKS, Math.ceil((points.length + indices.length) / 3 / WORK_PER_BLOCK));
  const data = { mesh: { positions, indices }, points, blocks };
  const runs = runBlocks(PIECES, data, blocks, { onBlock: (done) => tick(watch, 'cutting faces', done / blocks) });
  const names = Object.keys(runs[0]) as (keyof Pieces)[];
  return Object.fromEntries(names.map((name) => [name, joined(runs.map((run) => run[name]))])) as unknown as Pieces;
}

/** Three points for each place where three cells meet, wound as the pieces are. */
export function dualTriangles({ points, sizes, neighbours }: Pieces): Uint32Array {
  const indices = new List(new Uint32Array(0));
  for (let piece = 0, start = 0; piece < points.length; start += sizes[piece++]) {
    const i = points[piece];
    for (let c = start, j = neighbours[start + sizes[piece] - 1]; c < start + sizes[piece]; j = neighbours[c++]) {
      if (i < j && i < neighbours[c] && j !== neighbours[c])
        for (const corner of [i, j, neighbours[c]]) indices.push(corner);
    }
  }
  return indices.toArray();
}
