// Differential domain analysis (Wei and Wang 2011): the density of the offsets between points, in their tangent planes.
import type { Neighbours } from '../../spatial/neighbours.js';
import { HEXAGON_AREA } from '../../voronoi/star.js';
import type { RadialProfile } from '../analysis.js';
import type { Pattern } from '../pattern.js';

/** Offsets count up to this many spacings, in rings and in pixels of these widths. */
const MOST_EXTENT = 4;
const RING = 0.05;
const PIXEL = 0.08;
/** Each ring is cut into this many sectors, over half a turn. */
const SECTORS = 18;

const UP = Float64Array.of(0, 0, 1);

/** Counts offsets between points, by ring and sector and by pixel. */
export class DifferenceCounter {
  /** The number of offsets in each sector of each ring, and then in each pixel; last, the number of points. */
  readonly counts: Float64Array;
  private readonly ringCount: number;
  private readonly half: number;

  /** Without `normals`, one for each face, the points lie in the plane. */
  constructor(
    private readonly rMax: number,
    private readonly normals: Float64Array = UP,
  ) {
    this.ringCount = Math.floor(Math.min(MOST_EXTENT, rMax) / RING + 1e-9);
    this.half = Math.floor(Math.min(MOST_EXTENT, rMax) / PIXEL + 1e-9);
    this.counts = new Float64Array(SECTORS * this.ringCount + (2 * this.half + 1) ** 2 + 1);
  }

  /** Counts the offsets from place `i`. The first axis of its plane is x, or y where the surface faces x. */
  add({ faces, spacings }: Pattern, i: number, { count, ids, offsets, squares }: Neighbours): void {
    const { counts, normals, half, ringCount } = this;
    const nx = normals[3 * faces[i]];
    const ny = normals[3 * faces[i] + 1];
    const nz = normals[3 * faces[i] + 2];
    const usesX = Math.abs(nx) < 0.99;
    const ux = usesX ? 1 - nx * nx : -ny * nx;
    const uy = usesX ? -nx * ny : 1 - ny * ny;
    const uz = usesX ? -nx * nz : -ny * nz;
    const vx = ny * uz - nz * uy;
    const vy = nz * ux - nx * uz;
    const vz = nx * uy - ny * ux;
    counts[counts.length - 1]++;
    for (let k = 0; k < count; k++) {
      const j = ids[k];
      // Each pair counts from one end only, so that the counts are independent.
      if (j === i || i < j === ((i + j) % 2 === 0)) continue;
      const distance = (2 * Math.sqrt(squares[k])) / (spacings[i] + spacings[j]);
      const x = offsets[3 * k] * ux + offsets[3 * k + 1] * uy + offsets[3 * k + 2] * uz;
      const y = offsets[3 * k] * vx + offsets[3 * k + 1] * vy + offsets[3 * k + 2] * vz;
      const scale = distance / (PIXEL * Math.sqrt(x * x + y * y));
      if (!(distance < this.rMax && scale < Infinity)) continue;
      if (distance < RING * ringCount) {
        const sector = Math.round((Math.atan2(y, x) / Math.PI + 1) * SECTORS) % SECTORS;
        counts[SECTORS * Math.min(ringCount - 1, (distance / RING) | 0) + sector]++;
      }
      const column = Math.round(x * scale);
      const row = Math.round(y * scale);
      if (Math.abs(column) > half || Math.abs(row) > half) continue;
      counts[SECTORS * ringCount + (2 * half + 1) * (half + row) + half + column]++;
    }
  }

  /** The density of the `counts`, over that of white noise. `shareAt` gives the share of a ring that is in the domain. */
  profile(counts: Float64Array, shareAt: (r: number) => number): RadialProfile {
    const { ringCount, half } = this;
    const perArea = counts[counts.length - 1] / (2 * HEXAGON_AREA);
    const radii = Float64Array.from({ length: ringCount }, (_, ring) => Number((RING * (ring + 0.5)).toFixed(6)));
    const sectorsOf = (ring: number): Float64Array => counts.subarray(SECTORS * ring, SECTORS * (ring + 1));
    const totals = radii.map((_, ring) => sectorsOf(ring).reduce((sum, count) => sum + count));
    const mean = radii.map((r, ring) => totals[ring] / (perArea * 2 * Math.PI * r * RING * shareAt(r)));
    // Counts that fall into the sectors by chance have a variance equal to their mean.
    const anisotropy = totals.map((total, ring) => {
      const due = total / SECTORS;
      const variance = sectorsOf(ring).reduce((sum, count) => sum + (count - due) ** 2, 0) / (SECTORS - 1);
      return due >= 1 && variance > 0 ? 10 * Math.log10(variance / due) : NaN;
    });
    const side = 2 * half + 1;
    const pixels = counts.subarray(SECTORS * ringCount, -1);
    const values = Float32Array.from(pixels, (count, at) => {
      const r = PIXEL * Math.hypot((at % side) - half, Math.floor(at / side) - half);
      const both = count + pixels[pixels.length - 1 - at];
      return r < this.rMax - PIXEL ? both / (2 * perArea * PIXEL ** 2 * shareAt(r)) : NaN;
    });
    return { plane: { side, extent: PIXEL * half, values }, radii, mean, anisotropy };
  }
}
