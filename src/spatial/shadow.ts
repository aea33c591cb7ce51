// A quick proof that a triangle is close to a mesh, without cutting it up. Take the faces that stay low over the
// triangle's plane, and their shadows on it. If the edges whose shadows touch the triangle all come in pairs, every point
// of it is under the same number of shadows, modulo 2. If that is odd at one point, all are covered. Such faces are found
// by spreading from one of them across those edges.
import type { int } from '../core/int.js';
import { OrderedSet } from '../core/ordered-set.js';
import { greater, lesser } from '../geometry/extremes.js';
import { crossAt, squaredDistance } from '../geometry/vectors.js';
import { isPair } from '../mesh/edge-rings.js';
import { faceOf } from '../mesh/half-edges.js';
import type { Triangles } from '../mesh/triangles.js';
import type { Bvh } from './bvh.js';

/** The reach is shared between height over the triangle, and a rim of it that may stay uncovered: 0.9² + 0.43² < 1. */
const HEIGHT = 0.9;
const RIM = 0.43;
/** Twice the area over the longest side squared, below which rounding could spoil the proof. */
const THINNEST = 1e-4;
/** Any face within this share of the reach of the centroid will do to begin at. */
const NEAR_ENOUGH = 0.15;
/** A walk to the face under the centroid takes at most this many steps, before the tree is asked. */
const MOST_STEPS = 10;

/** Tries that proof on one triangle at a time. */
export class ShadowTest {
  /** The face that the last test began at: near the triangle's centroid, and likely to be near the next. */
  start = 0;
  private readonly faces = new OrderedSet();
  /** Rows of three: the triangle's centroid, then the gradients of u, v and height, which are 0 there. */
  private readonly axes = new Float64Array(12);
  /** The u and v of a face's corners. The triangle without its rim is where u, v and -u - v are all above -1. */
  private readonly shadow = new Float64Array(6);
  /** The heights of those corners; up to 1 is low. */
  private readonly heights = new Float64Array(3);

  constructor(private readonly target: Bvh) {
    target.survey();
  }

  /** True only if all of a face of `mesh` is within `reach` of the target. False proves nothing. */
  covers(mesh: Triangles, face: int, reach: number): boolean {
    if (!this.setAxes(mesh, face, reach)) return false;
    const { faces } = this;
    if (!this.walkToCentroid()) this.start = this.target.near(this.axes, NEAR_ENOUGH * reach);
    faces.clear();
    faces.add(this.start);
    let layers = 0;
    for (let i = 0; i < faces.list.length; i++) {
      const next = faces.list.items[i];
      this.castShadow(next);
      if (!this.isLow() || !this.spread(next)) return false;
      layers ^= this.holdsCentroid();
    }
    return layers === 1;
  }

  /** Moves `start` across the edges that part its shadow from the centroid. Returns whether it ends low over that. */
  private walkToCentroid(): boolean {
    const { shadow: s } = this;
    for (let step = 0; step < MOST_STEPS; step++) {
      this.castShadow(this.start);
      const [first, second, third] = [s[0] * s[3] - s[2] * s[1], s[2] * s[5] - s[4] * s[3], s[4] * s[1] - s[0] * s[5]];
      const least = lesser(lesser(first, second), third);
      if (!(first + second + third > 0)) return false;
      if (least >= 0) return this.isLow();
      this.start = faceOf(this.target.rings[3 * this.start + (least === first ? 0 : least === second ? 1 : 2)]);
    }
    return false;
  }

  private setAxes({ positions, indices }: Triangles, face: int, reach: number): boolean {
    const { axes } = this;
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
    if (!(shrink > 0.1 && twiceArea > THINNEST * longest)) return false;
    const scale = 3 / (shrink * twiceArea * twiceArea);
    for (let k = 0; k < 3; k++) {
      const i = (k + 1) % 3;
      const j = (k + 2) % 3;
      const ai = positions[3 * a + i];
      const aj = positions[3 * a + j];
      axes[k] = (positions[3 * a + k] + positions[3 * b + k] + positions[3 * c + k]) / 3;
      axes[3 + k] = scale * ((positions[3 * c + i] - ai) * axes[9 + j] - (positions[3 * c + j] - aj) * axes[9 + i]);
      axes[6 + k] = scale * ((positions[3 * b + j] - aj) * axes[9 + i] - (positions[3 * b + i] - ai) * axes[9 + j]);
    }
    for (let k = 9; k < 12; k++) axes[k] /= twiceArea * HEIGHT * reach;
    return true;
  }

  /** Fills `shadow` and `heights`. */
  private castShadow(face: int): void {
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
  }

  /** Whether the face whose shadow was last cast is low enough to count. */
  private isLow(): boolean {
    const { heights } = this;
    if (greater(greater(Math.abs(heights[0]), Math.abs(heights[1])), Math.abs(heights[2])) <= 1) return true;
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

  /** 1 if the shadow holds the centroid, or else 0. */
  private holdsCentroid(): int {
    const { shadow } = this;
    let crossings = 0;
    for (let k = 0, previous = 2; k < 3; previous = k++) {
      const [u0, v0, u1, v1] = [shadow[2 * previous], shadow[2 * previous + 1], shadow[2 * k], shadow[2 * k + 1]];
      crossings ^= (+(v0 > 0) ^ +(v1 > 0)) & +((u0 * v1 - u1 * v0) * (v1 - v0) > 0);
    }
    return crossings;
  }

  /** Adds the faces beyond those edges of `face` whose shadows touch the triangle. False if one has no single partner. */
  private spread(face: int): boolean {
    const { shadow } = this;
    const { rings } = this.target;
    for (let k = 0, previous = 2; k < 3; previous = k++) {
      const [u0, v0, u1, v1] = [shadow[2 * previous], shadow[2 * previous + 1], shadow[2 * k], shadow[2 * k + 1]];
      const outside = lesser(lesser(greater(u0, u1), greater(v0, v1)), -lesser(u0 + v0, u1 + v1)) + 1;
      // The sides of the edge on which the corners (-1, -1), (2, -1) and (-1, 2) lie.
      const first = u0 * v1 - u1 * v0 + (v1 - v0) - (u1 - u0);
      const aside = lesser(first * (first - 3 * (v1 - v0)), first * (first + 3 * (u1 - u0)));
      if (lesser(outside, -aside) < 0) continue;
      if (!isPair(rings, 3 * face + previous)) return false;
      this.faces.add(faceOf(rings[3 * face + previous]));
    }
    return true;
  }
}
