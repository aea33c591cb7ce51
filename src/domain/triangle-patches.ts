import type { Random } from '../core/random.js';
import { mortonOrder } from '../spatial/morton.js';
import type { Domain, Patches } from './domain.js';

/** A patch is three corners, then its area, then the face that it lies in. Its first side is its longest. */
export class TrianglePatches implements Patches {
  readonly stride = 11;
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
      for (let c = 0; c < 9; c++) data[at + c] = positions[3 * indices[3 * face + ((c / 3) | 0)] + (c % 3)];
      data[at + 9] = areas[face];
      data[at + 10] = face;
      putLongestSideFirst(data, at);
    });
    return (this.faces = data);
  }

  halve(data: Float64Array, at: number, half: number, target: Float64Array, to: number): void {
    for (let axis = 0; axis < 3; axis++) {
      const middle = 0.5 * (data[at + axis] + data[at + 3 + axis]);
      const end = data[at + 3 * half + axis];
      const apex = data[at + 6 + axis];
      // In this order, the halves of right triangles follow a curve without jumps.
      target[to + axis] = half === 0 ? end : apex;
      target[to + 3 + axis] = half === 0 ? apex : end;
      target[to + 6 + axis] = middle;
    }
    target[to + 9] = data[at + 9] / 2;
    target[to + 10] = data[at + 10];
    putLongestSideFirst(target, to);
  }

  faceOf(data: Float64Array, at: number): number {
    return data[at + 10] | 0;
  }

  locate(data: Float64Array, at: number, centre: Float64Array): number {
    let first = 0;
    let second = 0;
    for (let axis = 0; axis < 3; axis++) {
      centre[axis] = (data[at + axis] + data[at + 3 + axis] + data[at + 6 + axis]) / 3;
      first += (data[at + axis] - centre[axis]) ** 2;
      second += (data[at + 3 + axis] - centre[axis]) ** 2;
    }
    return Math.sqrt(Math.max(first, second));
  }

  mass(data: Float64Array, at: number): number {
    if (this.domain.uniform) return data[at + 9];
    let sum = 0;
    for (let c = 0; c < 9; c += 3) {
      for (let axis = 0; axis < 3; axis++) {
        this.probe[axis] = (data[at + axis] + data[at + 3 + axis] + data[at + 6 + axis] + 3 * data[at + c + axis]) / 6;
      }
      sum += this.domain.densityAt(this.probe, this.faceOf(data, at));
    }
    return (data[at + 9] * sum) / 3;
  }

  pick(data: Float64Array, at: number, random: Random, place: Float64Array): void {
    const u = random.next();
    const v = random.next();
    const low = Math.min(u, v);
    const high = Math.max(u, v);
    for (let axis = 0; axis < 3; axis++) {
      place[axis] = low * data[at + axis] + (high - low) * data[at + 3 + axis] + (1 - high) * data[at + 6 + axis];
    }
  }

  farthest(data: Float64Array, at: number, place: Float64Array, offsets: Float64Array, k: number): number {
    const x = place[0] + offsets[3 * k];
    const y = place[1] + offsets[3 * k + 1];
    const z = place[2] + offsets[3 * k + 2];
    let most = 0;
    for (let c = at; c < at + 9; c += 3) {
      const square = (data[c] - x) ** 2 + (data[c + 1] - y) ** 2 + (data[c + 2] - z) ** 2;
      if (square > most) most = square;
    }
    return most;
  }
}

const squaredSide = (data: Float64Array, a: number, b: number): number =>
  (data[a] - data[b]) ** 2 + (data[a + 1] - data[b + 1]) ** 2 + (data[a + 2] - data[b + 2]) ** 2;

function putLongestSideFirst(data: Float64Array, at: number): void {
  const second = squaredSide(data, at + 3, at + 6);
  const third = squaredSide(data, at + 6, at);
  if (squaredSide(data, at, at + 3) >= Math.max(second, third)) return;
  const apex = second > third ? at : at + 3;
  for (let axis = 0; axis < 3; axis++) {
    const value = data[apex + axis];
    data[apex + axis] = data[at + 6 + axis];
    data[at + 6 + axis] = value;
  }
}
