// Border correction: how much of the ring of each radius around a point lies in the domain.
import { Random } from '../../core/random.js';
import type { Surface } from '../../mesh/surface.js';
import type { Neighbours } from '../../spatial/neighbours.js';
import type { Bounds } from '../../spatial/point-grid.js';
import { WALL_SIZE, type Rows } from '../spacing/cells.js';
import type { Gaussian } from './gaussian.js';
import type { Pattern } from '../pattern.js';

/** The borders of a domain, as the rings round its points meet them. */
export interface Borders {
  /** Adds to `losses[k]` the share of the ring around place `i` that is lost from `r[k - 1]` to `r[k]`. False if none is. */
  subtract(i: number, found: Neighbours, losses: Float64Array): boolean;
}

/** The number of rays from a point near the side of a box. */
export const rayCount = (dim: number): number => [2, 256, 1024][dim - 1] ?? 4096;

/** Unit vectors that cover all directions evenly: at equal angles in the plane, and else at random, in opposite pairs. */
function directionsIn(dim: number): number[][] {
  if (dim === 1) return [[1], [-1]];
  if (dim === 2) {
    const angles = Array.from({ length: rayCount(2) }, (_, k) => (2 * Math.PI * (k + 0.5)) / rayCount(2));
    return angles.map((angle) => [Math.cos(angle), Math.sin(angle)]);
  }
  const random = new Random(0);
  const gaussian = (): number => Math.sqrt(-2 * Math.log(1 - random.next())) * Math.cos(2 * Math.PI * random.next());
  return Array.from({ length: rayCount(dim) / 2 }, () => Array.from({ length: dim }, gaussian)).flatMap((vector) =>
    [1, -1].map((sign) => vector.map((value) => (sign * value) / Math.hypot(...vector))),
  );
}

/** Follows rays to the sides of a box. A periodic box is seen from its middle, since only nearest copies count. */
export class BoxBorders implements Borders {
  /** For each direction and axis: how far the ray goes for each unit along the axis. */
  private readonly slownesses: Float64Array;
  /** For each axis, the room ahead of the point and behind it. */
  private readonly room: Float64Array;

  constructor(
    private readonly pattern: Pattern,
    private readonly bounds: Bounds,
    private readonly kernel: Gaussian,
  ) {
    this.slownesses = Float64Array.from(directionsIn(bounds.size.length).flat(), (value) => 1 / value);
    this.room = new Float64Array(2 * bounds.size.length);
  }

  subtract(i: number, _: Neighbours, losses: Float64Array): boolean {
    const { slownesses, room, kernel } = this;
    const { size, periodic } = this.bounds;
    const dim = size.length;
    let least = Infinity;
    for (let axis = 0; axis < dim; axis++) {
      const along = periodic ? size[axis] / 2 : this.pattern.positions[Math.max(3, dim) * i + axis];
      room[2 * axis] = (size[axis] - along) / this.pattern.spacings[i];
      room[2 * axis + 1] = -along / this.pattern.spacings[i];
      least = Math.min(least, room[2 * axis], -room[2 * axis + 1]);
    }
    if (least > kernel.reach) return false;
    for (let at = 0; at < slownesses.length; at += dim) {
      let exit = kernel.reach;
      for (let axis = 0; axis < dim; axis++) {
        const slowness = slownesses[at + axis];
        const length = slowness * room[2 * axis + (slowness < 0 ? 1 : 0)];
        if (length < exit) exit = length;
      }
      const bin = kernel.binOf(exit);
      if (bin < losses.length) losses[bin] += dim / slownesses.length;
    }
    return true;
  }
}

/** Borders are followed in steps of at most this many spacings. */
const WALL_STEP = 0.05;
/** A point moves this share of the way to the middle of its face, so that it never lies on a border. */
const INWARDS = 1e-6;

/** On a surface, a ring lacks the signed angle under which the point sees the borders within it. Exact where flat. */
export class SurfaceBorders implements Borders {
  private readonly eye = new Float64Array(3);

  constructor(
    private readonly pattern: Pattern,
    private readonly surface: Surface,
    private readonly walls: Rows<Float64Array>,
    private readonly kernel: Gaussian,
  ) {}

  subtract(i: number, found: Neighbours, losses: Float64Array): boolean {
    const { positions, faces, spacings } = this.pattern;
    const { positions: vertices, indices } = this.surface;
    const { starts } = this.walls;
    for (let axis = 0; axis < 3; axis++) {
      let middle = 0;
      for (let h = 3 * faces[i]; h < 3 * faces[i] + 3; h++) middle += vertices[3 * indices[h] + axis] / 3;
      this.eye[axis] = positions[3 * i + axis] + INWARDS * (middle - positions[3 * i + axis]);
    }
    let any = false;
    for (let k = 0; k < found.count; k++) {
      const j = found.ids[k];
      for (let wall = starts[j]; wall < starts[j + 1]; wall++) {
        this.sweep(WALL_SIZE * wall, (spacings[i] + spacings[j]) / 2, losses);
        any = true;
      }
    }
    return any;
  }

  private sweep(at: number, spacing: number, losses: Float64Array): void {
    const { eye, kernel } = this;
    const { rows } = this.walls;
    let square = 0;
    let start = 0;
    let outwards = 0;
    for (let axis = 0; axis < 3; axis++) {
      const offset = (rows[at + axis] - eye[axis]) / spacing;
      square += offset * offset;
      start += offset * rows[at + 3 + axis];
      outwards += offset * rows[at + 6 + axis];
    }
    const height = Math.max(Math.sqrt(Math.max(0, square - start * start)), Math.abs(outwards));
    const from = Math.max(start, -kernel.reach);
    const to = Math.min(start + rows[at + 9] / spacing, kernel.reach);
    if (!(height > 0 && from < to)) return;
    const steps = Math.ceil((to - from) / WALL_STEP);
    const step = (to - from) / steps;
    for (let k = 1, before = Math.atan(from / height); k <= steps; k++) {
      const angle = Math.atan((from + k * step) / height);
      const middle = from + (k - 0.5) * step;
      const bin = kernel.binOf(Math.sqrt(height * height + middle * middle));
      if (bin < losses.length) losses[bin] += ((angle - before) * outwards) / (2 * Math.PI * height);
      before = angle;
    }
  }
}
