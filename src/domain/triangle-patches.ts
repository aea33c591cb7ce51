import type { Random } from '../core/random.js';
import { fanArea } from '../geometry/convex-polygon.js';
import { mortonOrder } from '../spatial/morton.js';
import type { Domain, Patches } from './domain.js';

// After its radius, a patch has three corners, its area and its face. The side from A to B is its longest.
const A = 1;
const B = 4;
const C = 7;
const AREA = 10;
const FACE = 11;

/** The patches of a surface, which are its faces and pieces of them. */
export class TrianglePatches implements Patches {
  readonly stride = 12;
  private readonly probe = new Float64Array(3);
  private faces?: Float64Array;

  constructor(
    private readonly mesh: { positions: Float64Array; indices: Uint32Array; areas: Float64Array },
    private readonly domain: Pick<Domain, 'uniform' | 'densityAt'>,
  ) {}

  roots(): Float64Array {
    if (this.faces) return this.faces;
    const { positions, indices, areas } = this.mesh;
    const centres = new Float64Array(indices.length);
    for (let h = 0; h < indices.length; h++) {
      for (let axis = 0; axis < 3; axis++) centres[h - (h % 3) + axis] += positions[3 * indices[h] + axis] / 3;
    }
    const data = new Float64Array(this.stride * areas.length);
    mortonOrder(centres).forEach((face, k) => {
      const at = this.stride * k;
      for (let c = 0; c < 9; c++) data[at + A + c] = positions[3 * indices[3 * face + ((c / 3) | 0)] + (c % 3)];
      data[at + AREA] = areas[face];
      data[at + FACE] = face;
      finish(data, at);
    });
    return (this.faces = data);
  }

  halve(data: Float64Array, at: number, half: number, target: Float64Array, to: number): void {
    // In this order, the halves of right triangles follow a curve without jumps.
    const first = at + (half === 0 ? A : C);
    const second = at + (half === 0 ? C : B);
    for (let axis = 0; axis < 3; axis++) {
      target[to + A + axis] = data[first + axis];
      target[to + B + axis] = data[second + axis];
      target[to + C + axis] = 0.5 * (data[at + A + axis] + data[at + B + axis]);
    }
    target[to + AREA] = 0.5 * data[at + AREA];
    target[to + FACE] = data[at + FACE];
    finish(target, to);
  }

  faceOf(data: Float64Array, at: number): number {
    return data[at + FACE] | 0;
  }

  locate(data: Float64Array, at: number, centre: Float64Array): void {
    for (let axis = 0; axis < 3; axis++)
      centre[axis] = (data[at + A + axis] + data[at + B + axis] + data[at + C + axis]) / 3;
  }

  outline(data: Float64Array, at: number, corners: Float64Array): number {
    for (let k = 0; k < 9; k++) corners[k] = data[at + A + k];
    return 3;
  }

  enclose(corners: Float64Array, k: number, face: number, target: Float64Array): void {
    target.set(corners.subarray(0, 3), A);
    target.set(corners.subarray(3 * k, 3 * k + 6), B);
    target[AREA] = fanArea(corners, 0, k);
    target[FACE] = face;
    finish(target, 0);
  }

  mass(data: Float64Array, at: number): number {
    return this.domain.uniform ? data[at + AREA] : data[at + AREA] * this.meanDensity(data, at);
  }

  pick(data: Float64Array, at: number, random: Random, place: Float64Array): void {
    const u = random.next();
    const v = random.next();
    const low = Math.min(u, v);
    const high = Math.max(u, v);
    for (let axis = 0; axis < 3; axis++) {
      place[axis] = low * data[at + A + axis] + (high - low) * data[at + B + axis] + (1 - high) * data[at + C + axis];
    }
  }

  leastReach(data: Float64Array, at: number, points: Float64Array, count: number): number {
    let least = Infinity;
    for (let p = 0; p < 4 * count; p += 4) {
      const toA = squaredGap(data, at + A, points, p);
      const toB = squaredGap(data, at + B, points, p);
      const toC = squaredGap(data, at + C, points, p);
      const square = larger(larger(toA, toB), toC) * points[p + 3];
      if (square < least) least = square;
    }
    return least;
  }

  private meanDensity(data: Float64Array, at: number): number {
    let sum = 0;
    for (let corner = A; corner <= C; corner += 3) {
      for (let k = at; k < at + 3; k++)
        this.probe[k - at] = (data[k + A] + data[k + B] + data[k + C] + 3 * data[k + corner]) / 6;
      sum += this.domain.densityAt(this.probe, this.faceOf(data, at));
    }
    return sum / 3;
  }
}

/** Without a branch, which would be mispredicted half the time. */
const larger = (a: number, b: number): number => 0.5 * (a + b + Math.abs(a - b));

function squaredGap(first: Float64Array, a: number, second: Float64Array, b: number): number {
  const x = first[a] - second[b];
  const y = first[a + 1] - second[b + 1];
  const z = first[a + 2] - second[b + 2];
  return x * x + y * y + z * z;
}

/** Sets the patch's radius, and puts its longest side first. */
function finish(data: Float64Array, at: number): void {
  const ab = squaredGap(data, at + A, data, at + B);
  const bc = squaredGap(data, at + B, data, at + C);
  const ca = squaredGap(data, at + C, data, at + A);
  // The farthest corner from the centroid is opposite the shortest side.
  data[at] = Math.sqrt(2 * (ab + bc + ca) + 3 * larger(larger(-ab, -bc), -ca)) / 3;
  if (ab >= larger(bc, ca)) return;
  const apex = at + (bc > ca ? A : B);
  for (let axis = 0; axis < 3; axis++) {
    const value = data[apex + axis];
    data[apex + axis] = data[at + C + axis];
    data[at + C + axis] = value;
  }
}
