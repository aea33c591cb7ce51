// A quick proof that a large triangle is close to a mesh of small faces, without cutting it up. Take the faces that
// stay low over the triangle's plane, and their shadows on it. If the edges whose shadows touch the triangle all come in
// pairs, every point of it is under the same number of shadows, modulo 2. If that is odd at one point, all are covered.
import { grown, List } from '../core/arrays.js';
import type { int } from '../core/int.js';
import { crossAt, squaredDistance } from '../geometry/vectors.js';
import type { Triangles } from '../mesh/triangles.js';
import { mixHash } from '../mesh/weld.js';
import type { Bvh } from './bvh.js';

/** The reach is shared between height over the triangle, and a rim of it that may stay uncovered: 0.9² + 0.43² < 1. */
const HEIGHT = 0.9;
const RIM = 0.43;
/** The longest side squared over the area, beyond which a triangle's box holds too many faces that do not matter. */
const THINNEST = 50;

/** Tries that proof on one triangle at a time. */
export class ShadowTest {
  private readonly faces = new List(new Int32Array(256));
  private readonly box = new Float64Array(6);
  /** Rows of three: the triangle's centroid, then the gradients of u, v and height, which are 0 there. */
  private readonly axes = new Float64Array(12);
  /** The u and v of a face's corners. The triangle without its rim is where u, v and -u - v are all above -1. */
  private readonly shadow = new Float64Array(6);
  /** The heights of those corners; up to 1 is low. */
  private readonly heights = new Float64Array(3);
  /** A hash table of edges: the two vertices, plus 1, and whether the edge still lacks a partner. */
  private edges = new Int32Array(1024);
  private mask = 0;
  private unpaired = 0;

  constructor(private readonly target: Bvh) {}

  /** True only if all of a face of `mesh` is within `reach` of the target. False proves nothing. */
  covers(mesh: Triangles, face: int, reach: number): boolean {
    if (!this.setAxes(mesh, face, reach)) return false;
    const { faces } = this;
    this.target.overlapping(this.box, faces);
    const slots = 2 << (31 - Math.clz32(3 * faces.length + 1));
    this.edges = grown(this.edges, 3 * slots).fill(0, 0, 3 * slots);
    this.mask = slots - 1;
    this.unpaired = 0;
    let layers = 0;
    for (let i = 0; i < faces.length; i++) if (this.castShadow(faces.items[i])) layers ^= this.addEdges(faces.items[i]);
    return this.unpaired === 0 && layers === 1;
  }

  private setAxes({ positions, indices }: Triangles, face: int, reach: number): boolean {
    const { axes, box } = this;
    const a = indices[3 * face];
    const b = indices[3 * face + 1];
    const c = indices[3 * face + 2];
    const twiceArea = crossAt(positions, a, b, c, axes, 3);
    const longest = Math.max(
      squaredDistance(positions, a, b),
      squaredDistance(positions, b, c),
      squaredDistance(positions, c, a),
    );
    // No corner is farther from the centroid than two thirds of the longest side.
    const shrink = 1 - (1.5 * RIM * reach) / Math.sqrt(longest);
    if (!(shrink > 0.1 && 2 * longest < THINNEST * twiceArea)) return false;
    const scale = 3 / (shrink * twiceArea * twiceArea);
    for (let k = 0; k < 3; k++) {
      const i = (k + 1) % 3;
      const j = (k + 2) % 3;
      const ai = positions[3 * a + i];
      const aj = positions[3 * a + j];
      axes[k] = (positions[3 * a + k] + positions[3 * b + k] + positions[3 * c + k]) / 3;
      axes[3 + k] = scale * ((positions[3 * c + i] - ai) * axes[9 + j] - (positions[3 * c + j] - aj) * axes[9 + i]);
      axes[6 + k] = scale * ((positions[3 * b + j] - aj) * axes[9 + i] - (positions[3 * b + i] - ai) * axes[9 + j]);
      const padding = (HEIGHT * reach * Math.abs(axes[9 + k])) / twiceArea;
      box[k] = Math.min(positions[3 * a + k], positions[3 * b + k], positions[3 * c + k]) - padding;
      box[3 + k] = Math.max(positions[3 * a + k], positions[3 * b + k], positions[3 * c + k]) + padding;
    }
    for (let k = 9; k < 12; k++) axes[k] /= twiceArea * HEIGHT * reach;
    return true;
  }

  /** Fills `shadow`, and says whether the face is low enough to count. */
  private castShadow(face: int): boolean {
    const { axes, shadow, heights } = this;
    const { positions, indices } = this.target.mesh;
    for (let k = 0; k < 3; k++) {
      const at = 3 * indices[3 * face + k];
      const x = positions[at] - axes[0];
      const y = positions[at + 1] - axes[1];
      const z = positions[at + 2] - axes[2];
      heights[k] = x * axes[9] + y * axes[10] + z * axes[11];
      shadow[2 * k] = x * axes[3] + y * axes[4] + z * axes[5];
      shadow[2 * k + 1] = x * axes[6] + y * axes[7] + z * axes[8];
    }
    if (Math.abs(heights[0]) <= 1 && Math.abs(heights[1]) <= 1 && Math.abs(heights[2]) <= 1) return true;
    return this.isLowWithin(1, 0) || this.isLowWithin(0, 1) || this.isLowWithin(-1, -1);
  }

  /** Whether the face is low on the inner side of one of the triangle's edges, where `du * u + dv * v` is above -1. */
  private isLowWithin(du: number, dv: number): boolean {
    const { shadow, heights } = this;
    for (let k = 0, previous = 2; k < 3; previous = k++) {
      const before = 1 + du * shadow[2 * previous] + dv * shadow[2 * previous + 1];
      const inside = 1 + du * shadow[2 * k] + dv * shadow[2 * k + 1];
      if (!(inside < 0 || Math.abs(heights[k]) <= 1)) return false;
      if (before * inside < 0 && Math.abs(before * heights[k] - inside * heights[previous]) > Math.abs(before - inside))
        return false;
    }
    return true;
  }

  /** Notes the edges whose shadows touch the triangle. Returns 1 if the face's shadow holds the centroid, or else 0. */
  private addEdges(face: int): int {
    const { shadow } = this;
    const { indices } = this.target.mesh;
    let crossings = 0;
    for (let k = 0, previous = 2; k < 3; previous = k++) {
      const u0 = shadow[2 * previous];
      const v0 = shadow[2 * previous + 1];
      const u1 = shadow[2 * k];
      const v1 = shadow[2 * k + 1];
      const turn = u0 * v1 - u1 * v0;
      if (v0 > 0 !== v1 > 0 && turn * (v1 - v0) > 0) crossings ^= 1;
      if ((u0 < -1 && u1 < -1) || (v0 < -1 && v1 < -1) || (u0 + v0 > 1 && u1 + v1 > 1)) continue;
      // The sides of the edge on which the corners (-1, -1), (2, -1) and (-1, 2) lie.
      const first = turn + (v1 - v0) - (u1 - u0);
      const second = first - 3 * (v1 - v0);
      const third = first + 3 * (u1 - u0);
      if (first * second > 0 && first * third > 0) continue;
      this.toggle(indices[3 * face + previous] + 1, indices[3 * face + k] + 1);
    }
    return crossings;
  }

  private toggle(a: int, b: int): void {
    const { edges, mask } = this;
    const low = Math.min(a, b);
    const high = Math.max(a, b);
    let slot = mixHash(low << 12, high) & mask;
    while (edges[3 * slot] !== 0 && (edges[3 * slot] !== low || edges[3 * slot + 1] !== high)) slot = (slot + 1) & mask;
    edges[3 * slot] = low;
    edges[3 * slot + 1] = high;
    this.unpaired += (edges[3 * slot + 2] ^= 1) === 1 ? 1 : -1;
  }
}
