// What `analyze` returns. Distances are in d_max; with sizing, in the d_max of each place.
import type { Repairs } from '../mesh/prepare.js';
import type { ZonePlate } from './spectrum/zone-plate.js';

/** Whether distances on a surface are taken through space or along it. */
export type Metric = 'euclidean' | 'geodesic';

/** A square of values around the origin, in rows from the least y. The side is odd, so a value lies at the origin. */
export interface Plane {
  /** The number of rows, and of columns. */
  side: number;
  /** The x of the last column, and the y of the last row. */
  extent: number;
  /** Row after row. */
  values: Float32Array;
}

/** A function on the plane that is 1 for white noise, and its mean and anisotropy on rings around the origin. */
export interface RadialProfile {
  /** The function itself. */
  plane: Plane;
  /** The radius of each ring. */
  radii: Float64Array;
  /** Its mean on each ring. */
  mean: Float64Array;
  /** The variance on each ring over what chance gives an isotropic set, in decibels. NaN where the ring is empty. */
  anisotropy: Float64Array;
}

/** The curves of an analysis, and their landmarks. */
export interface PairCorrelation {
  /** The distances at which the curves are sampled. */
  r: Float64Array;
  /** 1 for white noise. NaN at distances that the domain has no room for. */
  pcf: Float64Array;
  /** The variance of the pair correlation from point to point, over that of white noise. */
  irregularity: Float64Array;
  /** The r of the main peak of `pcf`. Null if noise could explain it. */
  peak: number | null;
  /** Beside the peak, the r at which `irregularity` is least for the height of `pcf`. */
  valley: number | null;
  /** Beside the peak, the r at which the variance of Quan et al. 2016, as they print it, is highest: their "valley". */
  crest: number | null;
}

/** Figures of the Voronoi cells. A box that is not a rectangle has at most `coverage` and `beta`. */
export interface CellFigures {
  /** The largest distance in space from any place to the nearest point. */
  coverage: number;
  /** `coverage` over `nearestMin`. Null if that is 0. */
  beta: number | null;
  /** The standard deviation of the cells' capacities, as a share of their mean. */
  capacitySpread: number;
  /** The largest deviation of a capacity, likewise. */
  capacity: number;
  /** At index k, the percentage of the cells away from borders that have k neighbours. */
  valencePercents: number[];
}

/** The figures that only points in a rectangle have. */
export interface PlaneFigures {
  /** 1 for a hexagonal lattice, about 0.36 for white noise. */
  bondOrder: number | null;
  /** The frequency, over the square root of the density, up to which the spectrum stays near 0. */
  nyquist: number;
  /** How much the spectrum swings around 1 beyond that frequency. */
  oscillation: number;
  /** The periodogram. Frequencies are over the square root of the density. */
  spectrum: RadialProfile;
  /** A picture of ever finer rings, sampled at the points, which shows aliasing. */
  zonePlate: ZonePlate;
}

/** What `analyze` returns. Distances are in d_max. */
export interface Analysis extends PairCorrelation, Partial<CellFigures>, Partial<PlaneFigures> {
  /** The number of points. */
  count: number;
  /** The dimension of the domain itself: 2 on a surface. */
  dim: number;
  /** The spacing of as many points in the densest packing, in the domain's units. */
  dMax: number;
  /** How distances on a surface were taken. */
  metric: Metric;
  /** The width of the kernel that smoothed the curves. */
  sigma: number;
  /** Whether distances were measured in local spacings. */
  adaptive: boolean;
  /** The least distance to the nearest neighbour. Null if no point has one. */
  nearestMin: number | null;
  /** The mean of those distances, or null likewise. */
  nearestAvg: number | null;
  /** The number of points that lie exactly on an earlier one. */
  duplicates: number;
  /** Differential domain analysis (Wei and Wang 2011), on surfaces and for adaptive points in the plane. */
  differential?: RadialProfile;
  /** What had to be mended in a mesh. */
  repairs?: Repairs;
  /** What the caller should know before trusting the figures. */
  warnings: string[];
}
