import type { int } from '../../core/int.js';
import { FIRM, SHARP } from '../features/curves.js';
import type { TriangleComplex } from './complex.js';

/** Faces stay within this share of the size aimed for, so that a small feature keeps its shape. */
const STRAY = 0.25;

/** How far the repair may take the mesh from the input. */
export class Allowances {
  constructor(
    private readonly mesh: TriangleComplex,
    /** The smallest detail at each face of the input. */
    private readonly details: Float64Array,
    private readonly tolerance: number,
    private readonly creaseTolerance: number,
  ) {}

  /** The smallest detail at a vertex. */
  detailAt(v: int): number {
    return this.details[this.mesh.inputFaces[v]];
  }

  /** The distance allowed near a vertex, from a curve of this firmness or else from the surface. */
  toleranceAt(v: int, firmness: int): number {
    const { mesh } = this;
    const local = STRAY * mesh.sizes[v];
    const isTight = firmness === SHARP || (firmness >= FIRM && mesh.isCorner[v] > 0);
    return Math.min(
      this.tolerance,
      Math.max(this.detailAt(v), isTight ? Math.min(local, this.creaseTolerance) : local),
    );
  }
}
