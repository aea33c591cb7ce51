import type { Sites } from '../domain/sites.js';
import type { Cell } from './cell.js';

/** Integrals of the density over cells, by a rule of three points to a triangle: exact where it is uniform. */
export class CellIntegrals {
  /**
   * After `integrate`: the integrals of the squared density times x, y, z (relative to the site), times 1, and times
   * the squared distance to the site; then the integral of the density itself.
   */
  readonly sums = new Float64Array(6);
  private readonly place = new Float64Array(3);

  /** Unless `squared`, the density itself takes the place of its square in `sums`. */
  constructor(
    private readonly sites: Sites,
    private readonly squared = true,
  ) {}

  /** The cell's capacity: the integral of the density, exact if the domain's density knows how. */
  mass(i: number, cell: Cell): number {
    const { domain, positions } = this.sites;
    if (domain.density)
      return domain.density.mass(positions[3 * i], positions[3 * i + 1], cell.corners, cell.cornerCount);
    return this.integrate(i, cell)[5];
  }

  /** Fills and returns `sums`. A centroidal tessellation weighted by the squared density has the wanted spacings. */
  integrate(i: number, cell: Cell): Float64Array {
    const { sums } = this;
    const { corners: p, starts } = cell;
    sums.fill(0);
    for (let piece = 0; piece < cell.pieceCount; piece++) {
      const a = starts[piece];
      for (let b = a + 1; b < starts[piece + 1] - 1; b++) {
        const share = cell.fanArea(a, b) / 3;
        const sumX = p[3 * a] + p[3 * b] + p[3 * b + 3];
        const sumY = p[3 * a + 1] + p[3 * b + 1] + p[3 * b + 4];
        const sumZ = p[3 * a + 2] + p[3 * b + 2] + p[3 * b + 5];
        for (let k = 0; k < 3; k++) {
          const c = k === 2 ? a : b + k;
          const x = sumX / 6 + p[3 * c] / 2;
          const y = sumY / 6 + p[3 * c + 1] / 2;
          const z = sumZ / 6 + p[3 * c + 2] / 2;
          const density = this.sites.domain.uniform ? 1 : this.densityAt(i, cell.faces[piece], x, y, z);
          const weight = share * density * (this.squared ? density : 1);
          sums[0] += weight * x;
          sums[1] += weight * y;
          sums[2] += weight * z;
          sums[3] += weight;
          sums[4] += weight * (x * x + y * y + z * z);
          sums[5] += share * density;
        }
      }
    }
    return sums;
  }

  /** The density at an offset from site `i`, on `face`. */
  densityAt(i: number, face: number, x: number, y: number, z: number): number {
    const { place } = this;
    const { positions, domain } = this.sites;
    place[0] = positions[3 * i] + x;
    place[1] = positions[3 * i + 1] + y;
    place[2] = positions[3 * i + 2] + z;
    return domain.densityAt(place, face);
  }
}
