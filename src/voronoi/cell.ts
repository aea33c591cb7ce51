import { grown } from '../core/arrays.js';
import { clipPolygon } from '../geometry/clip.js';
import { fanArea } from '../geometry/convex-polygon.js';
import { Neighbours } from '../spatial/neighbours.js';
import { squaredLength } from './star.js';

/** The tag of a side that lies on half-edge `h` of a mesh, inside the cell; and the reverse. */
export const edgeTag = (h: number): number => -2 - h;

/**
 * A Voronoi cell as convex pieces, one for each face that it meets, relative to its site. A piece starts as a whole
 * face and is cut by bisectors. The buffers are reused.
 */
export class Cell {
  /** The sites around, of which those named by a tag are the Delaunay neighbours. */
  readonly near = new Neighbours(3);
  pieceCount = 0;
  faces = new Int32Array(8);
  /** Piece p has the corners from `starts[p]` up to `starts[p + 1]`, in the order of its face. */
  starts = new Int32Array(9);
  corners = new Float64Array(96);
  /** What lies beyond the side from each corner to the next: a place in `near`, `WALL`, or an `edgeTag`. */
  tags = new Int32Array(32);
  /** The squared distance to the farthest corner of the finished pieces, and of the piece being cut. */
  squaredReach = 0;
  pieceSquaredReach = 0;
  /** The end of the piece being cut. */
  private end = 0;
  /** How far each of its corners is beyond the bisector last tried. */
  private heights = new Float64Array(32);

  get cornerCount(): number {
    return this.starts[this.pieceCount];
  }

  clear(): void {
    this.pieceCount = this.end = this.squaredReach = this.pieceSquaredReach = 0;
  }

  /** Adds a corner to the piece being cut, and the side that starts there. */
  addCorner(x: number, y: number, z: number, tag: number): void {
    const c = this.end++;
    if (c >= this.tags.length) this.grow(this.end);
    this.corners[3 * c] = x;
    this.corners[3 * c + 1] = y;
    this.corners[3 * c + 2] = z;
    this.tags[c] = tag;
    const square = x * x + y * y + z * z;
    if (square > this.pieceSquaredReach) this.pieceSquaredReach = square;
  }

  /** Whether the site at place `k` of `near` takes some of the piece. `lift` is added to its squared distances. */
  isCutBy(k: number, lift = 0): boolean {
    const { corners, heights, near } = this;
    const x = near.offsets[3 * k];
    const y = near.offsets[3 * k + 1];
    const z = near.offsets[3 * k + 2];
    const level = 0.5 * (near.squares[k] + lift);
    let cuts = false;
    for (let c = this.cornerCount; c < this.end; c++) {
      const height = corners[3 * c] * x + corners[3 * c + 1] * y + corners[3 * c + 2] * z - level;
      heights[c] = height;
      if (height > 0) cuts = true;
    }
    return cuts;
  }

  /** Removes the part found by the last call of `isCutBy(k)`. */
  cut(k: number): void {
    const { end, cornerCount: start } = this;
    if (3 * end - 2 * start > this.tags.length) this.grow(3 * end - 2 * start);
    const { corners, tags } = this;
    const last = clipPolygon(corners, this.heights, start, end, end, false, tags, k);
    let reach = 0;
    for (let from = end, to = start; from < last; from++, to++) {
      const x = (corners[3 * to] = corners[3 * from]);
      const y = (corners[3 * to + 1] = corners[3 * from + 1]);
      const z = (corners[3 * to + 2] = corners[3 * from + 2]);
      tags[to] = tags[from];
      const square = x * x + y * y + z * z;
      if (square > reach) reach = square;
    }
    this.pieceSquaredReach = reach;
    this.end = start + last - end;
  }

  dropPiece(): void {
    this.end = this.cornerCount;
    this.pieceSquaredReach = 0;
  }

  /** Ends the piece being cut, which lies in `face`. Returns whether anything was left of it. */
  endPiece(face: number): boolean {
    const kept = this.end - this.cornerCount >= 3;
    if (kept) {
      this.faces = grown(this.faces, this.pieceCount + 1);
      this.starts = grown(this.starts, this.pieceCount + 2);
      this.faces[this.pieceCount++] = face;
      this.starts[this.pieceCount] = this.end;
      this.squaredReach = Math.max(this.squaredReach, this.pieceSquaredReach);
    }
    this.dropPiece();
    return kept;
  }

  /** The corner after corner `c` of piece `p`. */
  after(p: number, c: number): number {
    return c + 1 === this.starts[p + 1] ? this.starts[p] : c + 1;
  }

  /** The corner before corner `c` of piece `p`. */
  before(p: number, c: number): number {
    return c === this.starts[p] ? this.starts[p + 1] - 1 : c - 1;
  }

  /** The distance from the site to corner `c`. */
  radius(c: number): number {
    return Math.sqrt(squaredLength(this.corners, c));
  }

  /** The distance between two corners. */
  sideLength(a: number, b: number): number {
    const p = this.corners;
    return Math.sqrt(
      (p[3 * a] - p[3 * b]) ** 2 + (p[3 * a + 1] - p[3 * b + 1]) ** 2 + (p[3 * a + 2] - p[3 * b + 2]) ** 2,
    );
  }

  /** The area of the triangle of corners `a`, `b` and `b + 1`. */
  fanArea(a: number, b: number): number {
    return fanArea(this.corners, a, b);
  }

  area(): number {
    let area = 0;
    for (let p = 0; p < this.pieceCount; p++) {
      for (let c = this.starts[p] + 1; c < this.starts[p + 1] - 1; c++) area += this.fanArea(this.starts[p], c);
    }
    return area;
  }

  private grow(cornerCount: number): void {
    this.tags = grown(this.tags, cornerCount);
    this.heights = grown(this.heights, this.tags.length);
    this.corners = grown(this.corners, 3 * this.tags.length);
  }
}
