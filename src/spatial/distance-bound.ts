// Branch and bound on the distance from one surface to another.
//
// The distance to one triangle is convex, so over a polygon it is greatest at a corner. A polygon whose corners are all
// within the ceiling of one target face is therefore proven. Any other is cut, where it leaves that face or where
// another face becomes the nearer one, so that flat and coinciding surfaces need no more pieces than their overlay.
import { List } from '../core/arrays.js';
import type { int } from '../core/int.js';
import { approachFace } from '../geometry/closest-point.js';
import type { Bvh } from './bvh.js';
import { heightOver, PolygonStack } from '../geometry/polygon-stack.js';
import { ShadowTest } from './shadow.js';

/**
 * An excess is a point of the source that is too far from the target for the ceiling to be proven. It is a row of this
 * many numbers: x, y and z, the distance, the source's face and the target's.
 */
export const EXCESS = 6;

/** The share of a distance that is left as room for its proof. */
const SLACK = 1e-4;
/** How far a cut stands off a face's edge, as a share of the room below the ceiling: under sin(60° / 2). */
const STAND_OFF = 0.48;
/** Any face within this share of the ceiling of a piece's center serves as well as the nearest. */
const NEAR_ENOUGH = 0.15;

/** Cuts faces until each piece is proven to lie within a bound of the other surface. */
export class DistanceBound {
  /** The excesses found. With a rising ceiling, only the last. */
  readonly excesses = new List(new Float64Array(EXCESS));
  private slack: number = SLACK;
  /** Room for rounding, as a length. */
  private noise: number;
  /** Each time this many cuts are spent, the room is doubled: so the search ends on any input. */
  private readonly budget: int;
  private cuts = 0;
  private face = 0;
  private hint = 0;
  private readonly pieces = new PolygonStack();
  private readonly center = new Float64Array(3);
  /** The target's point closest to `center`, and its squared distance. */
  private readonly foot = new Float64Array(4);
  /** The top piece's corner that is farthest from the face last tried. */
  private readonly far = new Float64Array(3);
  private readonly corner = new Float64Array(3);
  private readonly closest = new Float64Array(4);
  private readonly plane = new Float64Array(4);

  /** If `rising`, `ceiling` rises to cover each excess. If not, the piece around it is given up. Both trees must have been surveyed. */
  constructor(
    private readonly source: Bvh,
    private readonly target: Bvh,
    public ceiling: number,
    private readonly rising: boolean,
  ) {
    let reach = 0.0;
    for (let k = 0; k < 6; k++) reach = Math.max(reach, Math.abs(source.boxes[k]));
    this.noise = 1e-12 * source.diagonal + 16 * Number.EPSILON * reach + 1e-150;
    this.budget = 100_000 + 10 * (source.order.length + target.order.length);
  }

  /** Proves the ceiling on the source's faces from `start` up to `end` in its order, or reports where it cannot. */
  search(start: int, end: int): void {
    const shadows = new ShadowTest(this.target);
    const { pieces } = this;
    const { mesh, order } = this.source;
    for (let i = start; i < end; i++) {
      this.face = order[i];
      if (shadows.covers(mesh, this.face, this.ceiling)) continue;
      pieces.reset(mesh.positions, mesh.indices, this.face);
      while (pieces.size > 0) {
        if (this.settle()) pieces.size--;
        else this.cut();
      }
    }
  }

  /** Whether the top piece is done with. If not, `plane` says where to cut it. */
  private settle(): boolean {
    const { target, center, far, foot } = this;
    if (this.isWithin(this.hint, true)) return true;
    this.pieces.findCenter(center);
    const face = (this.hint = Math.max(0, target.near(center, NEAR_ENOUGH * this.ceiling)));
    if (this.isWithin(face, false)) return true;
    for (let k = 0; k < 4; k++) foot[k] = target.found[k];
    if (this.planeAlongEdge(face)) return false;
    const centerFits = this.fits(center, face);
    if (!this.fits(far, target.nearest(far[0], far[1], far[2], face)) || !centerFits) return true;
    if (this.isWithin(face, false)) return true;
    if (this.cuts % 3 === 0 || !this.planeBetweenFeet()) this.planeHalfway();
    return false;
  }

  private cut(): void {
    this.pieces.cut(this.plane, this.center);
    if (++this.cuts % this.budget > 0) return;
    this.slack *= 2;
    this.noise *= 2;
  }

  /** Whether the whole top piece is within the ceiling of one target face. Unless `hasty`, a no also sets `far`. */
  private isWithin(face: int, hasty: boolean): boolean {
    const { corner, closest, far } = this;
    const { corners, start, end } = this.pieces;
    const { positions, indices } = this.target.mesh;
    const limit = this.ceiling * this.ceiling;
    let greatest = 0.0;
    for (let i = start; i < end; i += 3) {
      for (let k = 0; k < 3; k++) corner[k] = corners[i + k];
      closest[3] = Infinity;
      approachFace(positions, indices, face, corner, closest, false);
      if (closest[3] <= greatest) continue;
      greatest = closest[3];
      if (hasty && greatest > limit) return false;
      for (let k = 0; k < 3; k++) far[k] = corner[k];
    }
    return greatest <= limit;
  }

  /** Whether the point last looked up in the target is under the ceiling, once that has risen. */
  private fits(point: Float64Array, targetFace: int): boolean {
    const distance = Math.sqrt(this.target.found[3]);
    const ceiling = distance * (1 + this.slack) + this.noise;
    if (ceiling <= this.ceiling) return true;
    const { excesses } = this;
    if (this.rising) {
      this.ceiling = ceiling;
      excesses.length = 0;
    }
    for (let k = 0; k < 3; k++) excesses.push(point[k]);
    excesses.push(distance);
    excesses.push(this.face);
    excesses.push(targetFace);
    return this.rising;
  }

  /** Looks for an upright plane just outside an edge of `face` that parts `center` from `far`. */
  private planeAlongEdge(face: int): boolean {
    const { center, plane } = this;
    const { positions, indices } = this.target.mesh;
    const standOff = STAND_OFF * Math.sqrt(Math.max(0, this.ceiling * this.ceiling - this.foot[3]));
    for (let k = 0; k < 3; k++) {
      const a = 3 * indices[3 * face + k];
      const b = 3 * indices[3 * face + ((k + 1) % 3)];
      const c = 3 * indices[3 * face + ((k + 2) % 3)];
      let along = 0.0;
      let edgeSquared = 0.0;
      for (let axis = 0; axis < 3; axis++) {
        const edge = positions[b + axis] - positions[a + axis];
        along += edge * (positions[c + axis] - positions[a + axis]);
        edgeSquared += edge * edge;
      }
      // The normal runs along the face's altitude, from the third corner to the edge.
      for (let axis = 0; axis < 3; axis++) {
        const edge = positions[b + axis] - positions[a + axis];
        plane[axis] = (along / edgeSquared) * edge - (positions[c + axis] - positions[a + axis]);
      }
      const altitude = Math.sqrt(plane[0] * plane[0] + plane[1] * plane[1] + plane[2] * plane[2]);
      plane[3] = 0;
      plane[3] = heightOver(plane, center, positions, a) + standOff * altitude;
      if (plane[3] > 0 && heightOver(plane, center, this.far, 0) > (standOff / 8 + this.noise) * altitude) return true;
    }
    return false;
  }

  /** Tries the plane where the distances, continued linearly from `center` and from `far`, are equal. */
  private planeBetweenFeet(): boolean {
    const { center, far, foot, plane } = this;
    const farFoot = this.target.found;
    const centerDistance = Math.sqrt(foot[3]);
    const farDistance = Math.sqrt(farFoot[3]);
    plane[3] = -centerDistance;
    for (let k = 0; k < 3; k++) {
      const farSlope = (far[k] - farFoot[k]) / farDistance;
      plane[k] = (center[k] - foot[k]) / centerDistance - farSlope;
      plane[3] += farSlope * (center[k] - farFoot[k]);
    }
    return plane[3] > this.noise && heightOver(plane, center, far, 0) > this.noise;
  }

  /** The plane halfway between `far` and the top piece's corner that is farthest from it. */
  private planeHalfway(): void {
    const { center, far, plane } = this;
    const { corners, start, end } = this.pieces;
    let longest = 0.0;
    for (let i = start; i < end; i += 3) {
      const squared = (far[0] - corners[i]) ** 2 + (far[1] - corners[i + 1]) ** 2 + (far[2] - corners[i + 2]) ** 2;
      if (squared < longest) continue;
      longest = squared;
      for (let k = 0; k < 3; k++) plane[k] = far[k] - corners[i + k];
    }
    plane[3] = 0;
    plane[3] = heightOver(plane, center, far, 0) - longest / 2;
  }
}
