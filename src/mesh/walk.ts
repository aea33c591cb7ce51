import type { int } from '../core/int.js';
import { nearestShare } from '../geometry/closest-point.js';
import { faceOf, nextEdge, previousEdge } from './half-edges.js';
import type { JoinedTriangles } from './triangles.js';

/** A step must shorten the squared distance by this factor, so that rounding cannot make a walk cycle. */
const GAIN = 1 - 1e-12;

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

  constructor(surface: JoinedTriangles, walls?: Uint8Array) {
    this.positions = surface.positions;
    this.indices = surface.indices;
    this.twins = walls ? surface.twins.slice() : surface.twins;
    for (let h = 0; walls && h < walls.length; h++) if (walls[h]) this.twins[h] = -1;
  }

  /** Walks from `face` towards (x, y, z), and returns the face where it ends. */
  project(face: int, x: number, y: number, z: number): int {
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

  private walk(face: int): int {
    this.found[3] = Infinity;
    this.face = face;
    this.edge = -1;
    this.tryFace(face);
    while (this.edge >= 0 && this.found[3] > 0 && (this.atVertex ? this.tryFan(this.edge) : this.tryAcross(this.edge)));
    return this.face;
  }

  private tryAcross(h: int): boolean {
    return this.twins[h] >= 0 && this.tryFace(faceOf(this.twins[h]));
  }

  /** Tries the other faces round the start of `first`, both ways if a wall is met, until one is closer. */
  private tryFan(first: int): boolean {
    const { twins } = this;
    let h = twins[previousEdge(first)];
    for (; h >= 0 && h !== first; h = twins[previousEdge(h)]) if (this.tryFace(faceOf(h))) return true;
    if (h === first) return false;
    for (h = twins[first]; h >= 0; h = twins[nextEdge(h)]) if (this.tryFace(faceOf(h))) return true;
    return false;
  }

  /**
   * Moves to the closest point of `face`, if that is closer than the point so far. This is `approachFace` for faces that
   * have area, worked in barycentric coordinates: a walk that called that function was measured to take 15% longer.
   */
  private tryFace(face: int): boolean {
    const { positions: p, indices, target, found, weights } = this;
    const a = 3 * indices[3 * face];
    const b = 3 * indices[3 * face + 1];
    const c = 3 * indices[3 * face + 2];
    const ux = p[b] - p[a];
    const uy = p[b + 1] - p[a + 1];
    const uz = p[b + 2] - p[a + 2];
    const vx = p[c] - p[a];
    const vy = p[c + 1] - p[a + 1];
    const vz = p[c + 2] - p[a + 2];
    const dx = target[0] - p[a];
    const dy = target[1] - p[a + 1];
    const dz = target[2] - p[a + 2];
    const uu = ux * ux + uy * uy + uz * uz;
    const uv = ux * vx + uy * vy + uz * vz;
    const vv = vx * vx + vy * vy + vz * vz;
    const ud = ux * dx + uy * dy + uz * dz;
    const vd = vx * dx + vy * dy + vz * dz;
    const inverse = 1 / (uu * vv - uv * uv);
    let s = (vv * ud - uv * vd) * inverse;
    let t = (uu * vd - uv * ud) * inverse;
    let side = -1;
    let along = 0.5;
    if (!(s >= 0 && t >= 0 && s + t <= 1)) {
      // The closest point is on a side beyond which the target lies. `excess` is squared distance less |d|^2.
      let excess = Infinity;
      if (!(t >= 0)) {
        side = 0;
        along = nearestShare(ud, uu);
        excess = along * (along * uu - 2 * ud);
      }
      if (!(s >= 0)) {
        const k = nearestShare(vd, vv);
        const value = k * (k * vv - 2 * vd);
        if (value < excess) {
          side = 2;
          along = 1 - k;
          excess = value;
        }
      }
      if (!(s + t <= 1)) {
        const ww = uu - 2 * uv + vv;
        const wd = vd - ud - uv + uu;
        const k = nearestShare(wd, ww);
        if (uu - 2 * ud + k * (k * ww - 2 * wd) < excess) {
          side = 1;
          along = k;
        }
      }
      s = side === 0 ? along : side === 1 ? 1 - along : 0;
      t = side === 0 ? 0 : side === 1 ? along : 1 - along;
    }
    const x = s * ux + t * vx;
    const y = s * uy + t * vy;
    const z = s * uz + t * vz;
    const squared = (x - dx) * (x - dx) + (y - dy) * (y - dy) + (z - dz) * (z - dz);
    if (!(squared < found[3] * GAIN)) return false;
    found[0] = p[a] + x;
    found[1] = p[a + 1] + y;
    found[2] = p[a + 2] + z;
    found[3] = squared;
    weights[0] = 1 - s - t;
    weights[1] = s;
    weights[2] = t;
    this.face = face;
    this.atVertex = along < 1e-9 || along > 1 - 1e-9;
    this.edge = side < 0 ? -1 : 3 * face + (along > 1 - 1e-9 ? (side + 1) % 3 : side);
    return true;
  }
}
