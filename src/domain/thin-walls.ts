import { dotRows } from '../geometry/vectors.js';
import type { Surface } from '../mesh/surface.js';

/** Faces whose normals have a dot product below this may be the two sides of a wall. */
const OPPOSED = -0.9;
/** A wall is thin for two places if its thickness is below this share of their distance. */
const THIN = 0.3;

/** Tells the two sides of a thin wall apart by their normals. */
export class ThinWalls {
  private readonly normals: Float64Array;
  /** Whether normals tell the sides of a wall apart. They do not across the seam of a one-sided strip. */
  private readonly twoSided: boolean;

  constructor({ normals, glued }: Surface) {
    this.normals = normals;
    this.twoSided = glued.every((h) => h < 0);
  }

  /** Whether two faces look opposite ways. */
  opposed(face: number, otherFace: number): boolean {
    return this.twoSided && dotRows(this.normals, face, otherFace) < OPPOSED;
  }

  /**
   * Whether a thin wall lies between a place on `face` and that at offset `k` from it, on `otherFace`. The two count as
   * being at least `apart` apart.
   */
  between(face: number, offsets: Float64Array, k: number, otherFace: number, apart = 0): boolean {
    if (!this.opposed(face, otherFace)) return false;
    const { normals } = this;
    let thickness = 0;
    for (let axis = 0; axis < 3; axis++) {
      thickness += 0.5 * offsets[3 * k + axis] * (normals[3 * face + axis] - normals[3 * otherFace + axis]);
    }
    return thickness * thickness < THIN * THIN * Math.max(apart * apart, dotRows(offsets, k, k));
  }
}
