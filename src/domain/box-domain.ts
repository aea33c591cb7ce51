import type { Random } from '../core/random.js';
import type { Frame } from '../mesh/surface.js';
import type { Bounds } from '../spatial/point-grid.js';
import type { Density } from './density.js';
import type { Domain, Patches } from './domain.js';

/** A box from the origin to `size`, in any dimension. A rectangle may carry a density. */
export class BoxDomain implements Domain {
  readonly dim: number;
  readonly rank: number;
  readonly bounds: Bounds;
  readonly frame: Frame = { center: [0, 0, 0], scale: 1 };
  readonly measure: number;
  readonly borderMeasure: number;
  readonly uniform: boolean;
  readonly parts = new Int32Array(1);
  readonly partCount = 1;
  readonly patches: Patches;

  constructor(
    size: readonly number[],
    periodic: boolean,
    readonly density?: Density,
  ) {
    this.dim = this.rank = size.length;
    this.bounds = { lower: size.map(() => 0), size, periodic };
    this.measure = size.reduce((product, length) => product * length);
    this.borderMeasure = periodic ? 0 : size.reduce((sum, length) => sum + (2 * this.measure) / length, 0);
    this.uniform = density === undefined;
    this.patches = new BoxPatches(size, density);
  }

  densityAt(place: Float64Array): number {
    return this.density ? this.density.at(place[0], place[1]) : 1;
  }

  competes(): boolean {
    return true;
  }

  settle(place: Float64Array): number {
    const { size, periodic } = this.bounds;
    for (let axis = 0; axis < size.length; axis++) {
      const value = place[axis];
      const length = size[axis];
      if (value >= 0 && value < length) continue;
      place[axis] = periodic ? ((value % length) + length) % length : value > 0 ? length : 0;
    }
    return this.densityAt(place) > 0 ? 0 : -1;
  }
}

/** A patch is its radius, its centre, and half its widths. */
class BoxPatches implements Patches {
  readonly stride: number;
  private readonly dim: number;
  private readonly corners = new Float64Array(12);

  constructor(
    private readonly size: readonly number[],
    private readonly density?: Density,
  ) {
    this.dim = size.length;
    this.stride = 1 + 2 * this.dim;
  }

  roots(): Float64Array {
    return Float64Array.from([Math.hypot(...this.size), ...this.size, ...this.size], (length) => length / 2);
  }

  halve(data: Float64Array, at: number, half: number, target: Float64Array, to: number): void {
    const { dim } = this;
    let longest = 1;
    let square = 0;
    for (let axis = 1; axis <= dim; axis++) {
      const reach = data[at + dim + axis];
      if (reach > data[at + dim + longest]) longest = axis;
      target[to + axis] = data[at + axis];
      target[to + dim + axis] = reach;
      square += reach * reach;
    }
    const reach = (target[to + dim + longest] *= 0.5);
    target[to + longest] += (2 * half - 1) * reach;
    target[to] = Math.sqrt(square - 3 * reach * reach);
  }

  faceOf(): number {
    return 0;
  }

  locate(data: Float64Array, at: number, centre: Float64Array): void {
    for (let axis = 0; axis < this.dim; axis++) centre[axis] = data[at + 1 + axis];
  }

  outline(data: Float64Array, at: number, corners: Float64Array): number {
    for (let k = 0; k < 4; k++) {
      corners[3 * k] = data[at + 1] + (k === 1 || k === 2 ? 1 : -1) * data[at + 3];
      corners[3 * k + 1] = data[at + 2] + (k < 2 ? -1 : 1) * data[at + 4];
    }
    return 4;
  }

  enclose(corners: Float64Array, k: number, _face: number, target: Float64Array): void {
    for (let axis = 0; axis < 2; axis++) {
      const low = Math.min(corners[axis], corners[3 * k + axis], corners[3 * k + 3 + axis]);
      const high = Math.max(corners[axis], corners[3 * k + axis], corners[3 * k + 3 + axis]);
      target[1 + axis] = (high + low) / 2;
      target[3 + axis] = (high - low) / 2;
    }
    target[0] = Math.sqrt(target[3] * target[3] + target[4] * target[4]);
  }

  mass(data: Float64Array, at: number): number {
    if (this.density) {
      const { corners } = this;
      corners[3] = corners[6] = 2 * data[at + 3];
      corners[7] = corners[10] = 2 * data[at + 4];
      return this.density.mass(data[at + 1] - data[at + 3], data[at + 2] - data[at + 4], corners, 4);
    }
    let volume = 1;
    for (let axis = 1; axis <= this.dim; axis++) volume *= 2 * data[at + this.dim + axis];
    return volume;
  }

  pick(data: Float64Array, at: number, random: Random, place: Float64Array): void {
    for (let axis = 0; axis < this.dim; axis++) {
      place[axis] = data[at + 1 + axis] + (2 * random.next() - 1) * data[at + 1 + this.dim + axis];
    }
  }

  leastReach(data: Float64Array, at: number, points: Float64Array, count: number): number {
    const { dim } = this;
    const stride = (dim > 3 ? dim : 3) + 1;
    let least = Infinity;
    for (let p = 0; p < stride * count; p += stride) {
      let square = 0;
      for (let axis = 0; axis < dim; axis++) {
        const reach = Math.abs(points[p + axis] - data[at + 1 + axis]) + data[at + 1 + dim + axis];
        square += reach * reach;
      }
      square *= points[p + stride - 1];
      if (square < least) least = square;
    }
    return least;
  }
}
