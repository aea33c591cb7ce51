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

/** A patch is a centre followed by half its widths. */
class BoxPatches implements Patches {
  readonly stride: number;
  private readonly dim: number;
  private readonly placeStride: number;
  private readonly corners = new Float64Array(12);

  constructor(
    private readonly size: readonly number[],
    private readonly density?: Density,
  ) {
    this.dim = size.length;
    this.stride = 2 * this.dim;
    this.placeStride = Math.max(3, this.dim);
  }

  roots(): Float64Array {
    return Float64Array.from([...this.size, ...this.size], (length) => length / 2);
  }

  halve(data: Float64Array, at: number, half: number, target: Float64Array, to: number): void {
    const { dim } = this;
    let longest = 0;
    for (let axis = 1; axis < dim; axis++) if (data[at + dim + axis] > data[at + dim + longest]) longest = axis;
    for (let k = 0; k < 2 * dim; k++) target[to + k] = data[at + k];
    target[to + dim + longest] /= 2;
    target[to + longest] += (2 * half - 1) * target[to + dim + longest];
  }

  faceOf(): number {
    return 0;
  }

  locate(data: Float64Array, at: number, centre: Float64Array): number {
    let square = 0;
    for (let axis = 0; axis < this.dim; axis++) {
      centre[axis] = data[at + axis];
      square += data[at + this.dim + axis] ** 2;
    }
    return Math.sqrt(square);
  }

  mass(data: Float64Array, at: number): number {
    if (this.density) {
      const { corners } = this;
      corners[3] = corners[6] = 2 * data[at + 2];
      corners[7] = corners[10] = 2 * data[at + 3];
      return this.density.mass(data[at] - data[at + 2], data[at + 1] - data[at + 3], corners, 4);
    }
    let volume = 1;
    for (let axis = 0; axis < this.dim; axis++) volume *= 2 * data[at + this.dim + axis];
    return volume;
  }

  pick(data: Float64Array, at: number, random: Random, place: Float64Array): void {
    for (let axis = 0; axis < this.dim; axis++) {
      place[axis] = data[at + axis] + (2 * random.next() - 1) * data[at + this.dim + axis];
    }
  }

  farthest(data: Float64Array, at: number, place: Float64Array, offsets: Float64Array, k: number): number {
    let square = 0;
    for (let axis = 0; axis < this.dim; axis++) {
      const toCentre = place[axis] - data[at + axis] + offsets[this.placeStride * k + axis];
      square += (Math.abs(toCentre) + data[at + this.dim + axis]) ** 2;
    }
    return square;
  }
}
