import Delaunator from 'delaunator';
import { nextEdge } from '../mesh/half-edges.js';
import { Cell } from './cell.js';
import { WALL, type Star } from './star.js';

/** Four far points close every ring. They stand this many diagonals outside, where no cell within meets theirs. */
const FAR = 2;

/**
 * Stars of moving points in a rectangle, from a Delaunay triangulation that is renewed now and then. Unlike a search
 * of a grid, it costs the same however much the spacing varies.
 */
export class PlaneRings {
  readonly count: number;
  /** x and y of each point in turn. The caller may move them within the rectangle. */
  readonly positions: Float64Array;
  private readonly triangulation: Delaunator<Float64Array>;
  /** The neighbours of point i, counter-clockwise, are those from `starts[i]` up to `starts[i + 1]`. */
  private readonly starts: Int32Array;
  private readonly neighbours: Int32Array;
  private readonly arrivals: Int32Array;
  private readonly cell = new Cell();

  constructor(
    points: Float64Array,
    readonly width: number,
    readonly height: number,
  ) {
    const count = (this.count = points.length / 2);
    const far = FAR * Math.hypot(width, height);
    const all = new Float64Array(2 * count + 8);
    all.set(points);
    all.set([-far, -far, width + far, -far, width + far, height + far, -far, height + far], 2 * count);
    this.positions = all;
    this.triangulation = new Delaunator(all);
    this.starts = new Int32Array(count + 1);
    this.neighbours = new Int32Array(6 * count + 24);
    this.arrivals = new Int32Array(count + 4);
    this.list();
  }

  /** Triangulates the points as they are now. */
  renew(): void {
    this.triangulation.update();
    this.list();
  }

  /** Starts `star` with the neighbours of point `i`. */
  fillNeighbours(i: number, star: Star): void {
    const { positions, neighbours, starts } = this;
    const x = positions[2 * i];
    const y = positions[2 * i + 1];
    star.begin(1);
    for (let at = starts[i]; at < starts[i + 1]; at++) {
      const j = neighbours[at];
      if (j < this.count) star.add(j, positions[2 * j] - x, positions[2 * j + 1] - y, 0, 1);
    }
  }

  /**
   * Adds the cell's corners, counter-clockwise: the side that ends at corner c faces neighbour `sharers[2 * c]`.
   * Returns whether the cell is clear of the border.
   */
  fillCorners(i: number, star: Star): boolean {
    return (star.count === this.starts[i + 1] - this.starts[i] && this.circumscribe(i, star)) || this.clip(i, star);
  }

  private list(): void {
    const { arrivals, neighbours, starts, count } = this;
    const { triangles, halfedges } = this.triangulation;
    arrivals.fill(-1);
    for (let h = 0; h < triangles.length; h++) arrivals[triangles[nextEdge(h)]] = h;
    for (let i = 0, at = 0; i < count; starts[++i] = at) {
      // A point that lies on another is in no triangle.
      if (arrivals[i] < 0) continue;
      let h = arrivals[i];
      do {
        neighbours[at++] = triangles[h];
        h = halfedges[nextEdge(h)];
      } while (h !== arrivals[i] && h >= 0);
    }
  }

  /** The corners as the circumcentres of the ring. False if they make no convex cell within the rectangle. */
  private circumscribe(i: number, star: Star): boolean {
    const { offsets, count } = star;
    const x = this.positions[2 * i];
    const y = this.positions[2 * i + 1];
    for (let a = count - 1, b = 0; b < count; a = b++) {
      const ax = offsets[3 * a];
      const ay = offsets[3 * a + 1];
      const bx = offsets[3 * b];
      const by = offsets[3 * b + 1];
      const cross = 2 * (ax * by - ay * bx);
      const cx = (by * (ax * ax + ay * ay) - ay * (bx * bx + by * by)) / cross;
      const cy = (ax * (bx * bx + by * by) - bx * (ax * ax + ay * ay)) / cross;
      if (!(cross > 0 && x + cx >= 0 && x + cx <= this.width && y + cy >= 0 && y + cy <= this.height)) return false;
      star.addCorner(cx, cy, 0, a, b);
    }
    const { corners } = star;
    for (let a = count - 1, b = 0; b < count; a = b++) {
      if (corners[3 * a] * corners[3 * b + 1] < corners[3 * a + 1] * corners[3 * b]) return false;
    }
    return count > 2;
  }

  /** The corners of the rectangle as cut by the ring's bisectors. Returns whether nothing is left of its border. */
  private clip(i: number, star: Star): boolean {
    const { cell, width, height } = this;
    const { near } = cell;
    const x = this.positions[2 * i];
    const y = this.positions[2 * i + 1];
    cell.clear();
    cell.addCorner(-x, -y, 0, WALL);
    cell.addCorner(width - x, -y, 0, WALL);
    cell.addCorner(width - x, height - y, 0, WALL);
    cell.addCorner(-x, height - y, 0, WALL);
    for (let k = (near.count = 0); k < star.count; near.count = ++k) {
      near.reserve();
      const dx = (near.offsets[3 * k] = star.offsets[3 * k]);
      const dy = (near.offsets[3 * k + 1] = star.offsets[3 * k + 1]);
      near.squares[k] = dx * dx + dy * dy;
      if (cell.isCutBy(k)) cell.cut(k);
    }
    cell.endPiece(0);
    const { corners, tags } = cell;
    let inland = true;
    star.cornerCount = 0;
    for (let c = 0; c < cell.cornerCount; c++) {
      star.addCorner(corners[3 * c], corners[3 * c + 1], 0, tags[cell.before(0, c)], tags[c]);
      if (tags[c] === WALL) inland = false;
    }
    return inland;
  }
}
