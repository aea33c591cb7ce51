import { dotRows, squaredDistance } from '../geometry/vectors.js';
import { faceOf } from '../mesh/half-edges.js';
import type { Surface } from '../mesh/surface.js';

/** Faces whose normals have a dot product below this may be the two sides of a wall. */
const OPPOSED = -0.9;
/** Below this, one face is round a bend or a gap from the other, or behind it: more than 120 degrees. */
const TURNED_AWAY = -0.5;
/** A wall is thin for two places if its thickness is below this share of their distance. */
const THIN = 0.3;

/** For each face, its sheet if that has two sides, and -1 if it is glued to itself with a twist, like a Möbius strip. */
function twoSidedSheets({ positions, indices, glued, parts, partCount }: Surface): Int32Array {
  const twisted = new Uint8Array(partCount);
  for (let h = 0; h < glued.length; h++) {
    for (let other = glued[h]; other >= 0 && other !== h; other = glued[other]) {
      const parallel = squaredDistance(positions, indices[h], indices[other]) === 0;
      if (parallel && parts[faceOf(h)] === parts[faceOf(other)]) twisted[parts[faceOf(h)]] = 1;
    }
  }
  return twisted.includes(1) ? parts.map((sheet) => (twisted[sheet] ? -1 : sheet)) : parts;
}

/**
 * All that normals say about the sides of a surface. They say nothing between two sheets, which are wound each by
 * itself, nor on a sheet with one side.
 */
export class ThinWalls {
  private readonly normals: Float64Array;
  private readonly sheets: Int32Array;

  constructor(surface: Surface) {
    this.normals = surface.normals;
    this.sheets = twoSidedSheets(surface);
  }

  /** Whether two faces look opposite ways. */
  opposed(face: number, otherFace: number): boolean {
    return dotRows(this.normals, face, otherFace) < OPPOSED && this.comparable(face, otherFace);
  }

  /** Whether one face is turned away from the other. At three spacings this stands in for a walk over the faces, which took four times as long. */
  turnedAway(face: number, otherFace: number): boolean {
    return dotRows(this.normals, face, otherFace) < TURNED_AWAY && this.comparable(face, otherFace);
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

  private comparable(face: number, otherFace: number): boolean {
    return this.sheets[face] >= 0 && this.sheets[face] === this.sheets[otherFace];
  }
}
