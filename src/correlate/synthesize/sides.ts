import { DisjointSets } from '../../core/disjoint-sets.js';
import type { Domain } from '../../domain/domain.js';
import { SurfaceDomain } from '../../domain/surface-domain.js';
import type { ThinWalls } from '../../domain/thin-walls.js';
import { findFeatures, type FeatureOptions } from '../../mesh/features/features.js';
import { dotRows } from '../../geometry/vectors.js';
import { faceOf } from '../../mesh/half-edges.js';

/** Spacings that differ by more than this factor, within one neighbourhood, are a jump in density. */
const JUMP = 1.5;
/** In a region that a crease ends in, normals with a dot product below this are on the two sides of that crease. */
const ACROSS_CREASE = 0.85;

/** Whether two spacings differ enough to lie on two sides of a jump in density. */
export const isJump = (size: number, otherSize: number): boolean => size > JUMP * otherSize || otherSize > JUMP * size;

/** Tells whether a crease, a wall or a jump in density lies between two places that are near each other. */
export class Sides {
  /** For each face, its region: the faces that it reaches without crossing a crease. */
  private readonly regions: Int32Array = new Int32Array(1);
  /** For each region, whether a crease ends in it. */
  private readonly creased = new Uint8Array(0);
  private readonly walls?: ThinWalls;
  private readonly normals = new Float64Array(0) as Float64Array;

  constructor(domain: Domain, crease: FeatureOptions['crease']) {
    if (!(domain instanceof SurfaceDomain)) return;
    const { surface } = domain;
    const { twins } = surface;
    const { edges } = (crease === 'auto' && surface.features) || findFeatures(surface, { crease });
    const joined = new DisjointSets(surface.areas.length);
    for (let h = 0; h < edges.length; h++) if (edges[h] === 0) joined.join(faceOf(h), faceOf(twins[h]));
    const { labels, count } = joined.label();
    this.regions = labels;
    this.normals = surface.normals;
    this.walls = domain.walls;
    this.creased = new Uint8Array(count);
    for (let h = 0; h < edges.length; h++) {
      const region = labels[faceOf(h)];
      if (edges[h] !== 0 && twins[h] >= 0 && labels[faceOf(twins[h])] === region) this.creased[region] = 1;
    }
  }

  /** Whether two places, each given by its face and its relative spacing, are on the same side. */
  same(face: number, size: number, otherFace: number, otherSize: number): boolean {
    if (isJump(size, otherSize)) return false;
    if (face === otherFace) return true;
    const region = this.regions[face];
    if (region !== this.regions[otherFace] || this.walls?.turnedAway(face, otherFace)) return false;
    return !this.creased[region] || dotRows(this.normals, face, otherFace) >= ACROSS_CREASE;
  }
}
