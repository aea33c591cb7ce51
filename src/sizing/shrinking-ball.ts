// The largest empty ball that touches the surface at a point (Ma, Bae and Choi 2012). The balls tangent there are
// nested, so one descent of the face tree finds it: shrink at every face that cuts in, and skip every box that does not.
// The ball stands a little off the surface, so that noise and facets do not stop it. Small balls are tried first and
// stand closer, so that no thin wall hides in the gap.
import { approachFace } from '../geometry/closest-point.js';
import type { Bvh } from '../spatial/bvh.js';
import type { int } from '../core/int.js';

/** The radii tried start at this many diagonals, and grow fourfold up to 1. */
const FIRST_TRIAL = 1 / 256;
/** The gap under a ball, as a share of the radius tried. It forgives a normal that is off by 11 degrees. */
const GAP = 0.02;
/** A box whose diagonal is below this share of the ball's radius counts as one of its faces. */
const DETAIL = 0.2;
/** The last ball serves again for a point that is within this share of its radius from touching it. */
const REUSE = 0.02;

/** How far a point is from a range, given how far it is below the start and above the end. */
const outside = (below: number, above: number): number => (below + Math.abs(below) + above + Math.abs(above)) / 2;

/** Finds medial balls, one at a time. */
export class ShrinkingBall {
  /** The point of contact, then the unit direction towards the centre. Set these before `find`. */
  readonly start = new Float64Array(6);
  /** The last ball found: its centre, then its radius. */
  readonly ball = new Float64Array(4);
  /** The ball under trial, and the point that it stands on. */
  private readonly trial = new Float64Array(4);
  private readonly foot = new Float64Array(3);
  /** The closest point of a face, then the squared distance within which a face cuts in. */
  private readonly contact = new Float64Array(4);
  private readonly pending: Int32Array;
  /** The face that stopped the last ball, which is likely to stop the next. */
  private stopper = 0;

  /** `noise` is the height of bumps to pass over. */
  constructor(
    private readonly tree: Bvh,
    private readonly noise: number,
  ) {
    this.pending = new Int32Array((tree.depth | 0) + 2);
  }

  /** Sets `ball` and returns true, unless nothing stops the ball or it is all but the same as the last. */
  find(): boolean {
    const { start, ball, trial, foot } = this;
    const reusable = this.touchesLastBall();
    for (let radius = FIRST_TRIAL; radius <= 1; radius *= 4) {
      if (reusable && 2 * radius > ball[3]) return false;
      const gap = this.noise + GAP * radius;
      for (let k = 0; k < 3; k++) foot[k] = start[k] + gap * start[3 + k];
      trial[3] = radius;
      if (!this.shrink()) continue;
      // The gap is part of the diameter.
      ball[3] = trial[3] + gap / 2;
      for (let k = 0; k < 3; k++) ball[k] = start[k] + ball[3] * start[3 + k];
      return true;
    }
    return false;
  }

  private touchesLastBall(): boolean {
    const { start, ball } = this;
    let squared = 0.0;
    let ahead = 0.0;
    for (let k = 0; k < 3; k++) {
      squared += (ball[k] - start[k]) ** 2;
      ahead += (ball[k] - start[k]) * start[3 + k];
    }
    return ahead > 0.9 * ball[3] && squared < ((1 + REUSE) * ball[3] + this.noise) ** 2;
  }

  /** Shrinks the trial ball until it is empty. False if it was already. */
  private shrink(): boolean {
    const { trial, contact, pending } = this;
    const { nodes, order, boxes } = this.tree;
    const radius = trial[3];
    this.place();
    this.avoid(this.stopper);
    pending[0] = 0;
    for (let top = 1; top > 0;) {
      let node = pending[--top];
      const at = 6 * node;
      const x0 = boxes[at] - trial[0];
      const y0 = boxes[at + 1] - trial[1];
      const z0 = boxes[at + 2] - trial[2];
      const x1 = trial[0] - boxes[at + 3];
      const y1 = trial[1] - boxes[at + 4];
      const z1 = trial[2] - boxes[at + 5];
      if (outside(x0, x1) ** 2 + outside(y0, y1) ** 2 + outside(z0, z1) ** 2 >= contact[3]) continue;
      const extent = (x0 + x1) ** 2 + (y0 + y1) ** 2 + (z0 + z1) ** 2;
      if (extent < DETAIL * DETAIL * contact[3]) {
        while (nodes[2 * node + 1] === 0) node++;
        this.avoid(order[nodes[2 * node]]);
        continue;
      }
      const link = nodes[2 * node];
      const count = nodes[2 * node + 1];
      if (count === 0) {
        pending[top++] = link;
        pending[top++] = node + 1;
      }
      for (let i = link; i < link + count; i++) this.avoid(order[i]);
    }
    return trial[3] < radius;
  }

  private place(): void {
    const { start, trial, foot } = this;
    for (let k = 0; k < 3; k++) trial[k] = foot[k] + trial[3] * start[3 + k];
    this.contact[3] = 0.995 * trial[3] * trial[3];
  }

  private avoid(face: int): void {
    const { start, trial, foot, contact } = this;
    const { positions, indices } = this.tree.mesh;
    for (let step = 0; step < 20 && approachFace(positions, indices, face, trial, contact, false); step++) {
      let ahead = 0.0;
      let squared = 0.0;
      for (let k = 0; k < 3; k++) {
        ahead += (contact[k] - foot[k]) * start[3 + k];
        squared += (contact[k] - foot[k]) ** 2;
      }
      trial[3] = squared / (2 * ahead);
      this.stopper = face;
      this.place();
    }
  }
}
