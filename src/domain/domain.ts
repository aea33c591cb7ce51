import type { Random } from '../core/random.js';
import type { Frame } from '../mesh/surface.js';
import type { Bounds } from '../spatial/point-grid.js';
import type { Density } from './density.js';

/**
 * Where points live: a surface or a box. A place is an array of at least three working coordinates (padded with
 * zeros), and a face, which is 0 in a box.
 */
export interface Domain {
  /** Coordinates per point, and the dimension of the domain itself: 3 and 2 on a surface. */
  readonly dim: number;
  readonly rank: number;
  readonly bounds: Bounds;
  /** From working coordinates to the caller's. */
  readonly frame: Frame;
  /** Length, area or volume, and the same for the border, one dimension down. */
  readonly measure: number;
  readonly borderMeasure: number;
  /** Whether the density is 1 everywhere. */
  readonly uniform: boolean;
  /** The connected part of each face. Points on different parts never compete. */
  readonly parts: Int32Array;
  readonly partCount: number;
  readonly patches: Patches;
  /** A rectangle's density, with its integrals over segments and polygons. */
  readonly density?: Density;

  /** The wanted number of points per measure, over its mean. It may be 0. */
  densityAt(place: Float64Array, face: number): number;
  /** Whether the point at offset `k` from `place`, on `otherFace`, is near through the domain as well as in space. */
  competes(place: Float64Array, face: number, offsets: Float64Array, k: number, otherFace: number): boolean;
  /** Brings `place`, which has moved off `face`, back into the domain, and returns its face; -1 where density is 0. */
  settle(place: Float64Array, face: number): number;
}

/**
 * Cuts a domain into convex patches that can be halved without end: triangles on a surface, boxes in a box.
 * A patch is `stride` numbers, starting at `data[at]`. The first is its radius: from its centre to its farthest corner.
 */
export interface Patches {
  readonly stride: number;
  /** Patches that tile the domain, with neighbours mostly close in the order. */
  roots(): Float64Array;
  /** Writes half 0 or 1 of a patch to `target[to]`. */
  halve(data: Float64Array, at: number, half: number, target: Float64Array, to: number): void;
  faceOf(data: Float64Array, at: number): number;
  /** Writes the patch's centre. */
  locate(data: Float64Array, at: number, centre: Float64Array): void;
  /** In two dimensions: writes x, y and z of the patch's corners in order, and returns their number. */
  outline(data: Float64Array, at: number, corners: Float64Array): number;
  /** In two dimensions: writes a patch that holds the triangle of corners 0, `k` and `k + 1`. */
  enclose(corners: Float64Array, k: number, face: number, target: Float64Array): void;
  /** The integral of the density. */
  mass(data: Float64Array, at: number): number;
  /** Writes a uniformly random place in the patch. */
  pick(data: Float64Array, at: number, random: Random, place: Float64Array): void;
  /**
   * The least, over `count` points, of the squared distance to the patch's farthest corner times the point's weight.
   * Each point is its padded coordinates, then its weight.
   */
  leastReach(data: Float64Array, at: number, points: Float64Array, count: number): number;
}

/** Spacings stop growing where the density falls below this. */
const LEAST_DENSITY = 1e-3;

/** The spacing wanted at a density, over that at the mean density. */
export const sizeOf = (density: number): number => 1 / Math.sqrt(Math.max(density, LEAST_DENSITY));

/** The size between two places is at most this many times the smaller of theirs, which bounds every search. */
export const MOST_SIZE_GROWTH = 1.25;

/** The size that applies between two places. */
export const pairSize = (a: number, b: number): number => Math.min(0.5 * (a + b), MOST_SIZE_GROWTH * Math.min(a, b));

/** Points per volume in the densest known packings of balls of radius 1, from dimension 1 on. */
const CENTRE_DENSITIES = [
  1 / 2,
  1 / (2 * Math.sqrt(3)),
  1 / (4 * Math.SQRT2),
  1 / 8,
  1 / (8 * Math.SQRT2),
  1 / (8 * Math.sqrt(3)),
  1 / 16,
  1 / 16,
  1 / (16 * Math.SQRT2),
  5 / 128,
];

/** The most dimensions of a box: d_max needs the density of the best known packing. */
export const MOST_DIMENSIONS = CENTRE_DENSITIES.length;

/** d_max: the spacing of `count` points in the densest packing; sqrt(2 A / (sqrt(3) N)) in two dimensions. */
export function packingSpacing({ rank, measure }: Pick<Domain, 'rank' | 'measure'>, count: number): number {
  return 2 * ((CENTRE_DENSITIES[rank - 1] * measure) / count) ** (1 / rank);
}

/** The volume of the ball of radius 1. */
export const ballVolume = (dim: number): number => (dim < 2 ? dim + 1 : ((2 * Math.PI) / dim) * ballVolume(dim - 2));

/** The diagonal of the domain's bounding box. */
export const diagonalOf = (domain: Domain): number => Math.hypot(...domain.bounds.size);
