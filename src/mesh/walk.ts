import { approachFace, closestWeights } from '../geometry/closest-point.js';
import { faceOf, nextEdge, previousEdge } from './half-edges.js';
import type { Surface } from './surface.js';

/** A step must shorten the squared distance by this factor, so that rounding cannot make a walk cycle. */
const GAIN = 1 - 1e-12;
/** A point on an edge is at its end if it lacks less than this share of the way. */
const AT_END = 1e-9;

/**
 * Puts points back on a surface by walking from face to face, always closer to the target. It ends at a locally
 * closest point, so it never jumps across a thin wall or to another part. It stops at borders, and at any half-edge
 * with a non-zero entry in `walls`. Nothing is allocated: read the result from the fields.
 */
export class SurfaceWalker {
  face = 0;
  /** x, y, z of the point reached, then its squared distance from the target. */
  readonly found = new Float64Array(4);
  /** Its barycentric coordinates in `face`. */
  readonly weights = new Float64Array(3);
  private readonly target = new Float64Array(3);
  /** The half-edge on which the point lies (its start, if `atVertex`), or -1 inside the face. */
  private edge = -1;
  private atVertex = false;
  private readonly positions: Float64Array;
  private readonly indices: Uint32Array;
  private readonly twins: Int32Array;

  constructor(surface: Pick<Surface, 'positions' | 'indices' | 'twins'>, walls?: Uint8Array) {
    this.positions = surface.positions;
    this.indices = surface.indices;
    this.twins = walls ? surface.twins.map((twin, h) => (walls[h] ? -1 : twin)) : surface.twins;
  }

  /** Walks from `face` towards (x, y, z), and returns the face where it ends. */
  project(face: number, x: number, y: number, z: number): number {
    this.target[0] = x;
    this.target[1] = y;
    this.target[2] = z;
    return this.walk(face);
  }

  /** The value at the point reached of a field with one number per vertex. */
  interpolate(values: Float64Array): number {
    const { indices, weights } = this;
    const h = 3 * this.face;
    return weights[0] * values[indices[h]] + weights[1] * values[indices[h + 1]] + weights[2] * values[indices[h + 2]];
  }

  private walk(face: number): number {
    this.found[3] = Infinity;
    this.face = face;
    this.edge = -1;
    this.tryFace(face);
    while (this.edge >= 0 && this.found[3] > 0 && (this.atVertex ? this.tryFan(this.edge) : this.tryAcross(this.edge)));
    return this.face;
  }

  private tryAcross(h: number): boolean {
    return this.twins[h] >= 0 && this.tryFace(faceOf(this.twins[h]));
  }

  /** Tries the other faces round the start of `first`, both ways if a wall is met, until one is closer. */
  private tryFan(first: number): boolean {
    const { twins } = this;
    let h = twins[previousEdge(first)];
    for (; h >= 0 && h !== first; h = twins[previousEdge(h)]) if (this.tryFace(faceOf(h))) return true;
    if (h === first) return false;
    for (h = twins[first]; h >= 0; h = twins[nextEdge(h)]) if (this.tryFace(faceOf(h))) return true;
    return false;
  }

  /** Moves to the closest point of `face`, if that is closer than the point so far. */
  private tryFace(face: number): boolean {
    const { found, weights } = this;
    const before = found[3];
    found[3] = before * GAIN;
    if (!approachFace(this.positions, this.indices, face, this.target, found, false)) {
      found[3] = before;
      return false;
    }
    const a = (weights[0] = closestWeights[0]);
    const b = (weights[1] = closestWeights[1]);
    const c = (weights[2] = closestWeights[2]);
    this.face = face;
    this.edge = -1;
    if (a > 0 && b > 0 && c > 0) return true;
    const corner = a > 1 - AT_END ? 0 : b > 1 - AT_END ? 1 : c > 1 - AT_END ? 2 : -1;
    this.atVertex = corner >= 0;
    this.edge = 3 * face + (corner >= 0 ? corner : c === 0 ? 0 : a === 0 ? 1 : 2);
    return true;
  }
}
