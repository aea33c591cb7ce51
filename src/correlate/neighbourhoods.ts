// The domain is cut into small cells of about the same number of points. A neighbourhood is a weighted sum of the
// cells around one, so each pair of points is counted into two cells once, however many neighbourhoods overlap it.
import { List } from '../core/arrays.js';
import type { Random } from '../core/random.js';
import { Sites } from '../domain/sites.js';
import { randomOrder } from '../sample/scatter.js';
import { Neighbours } from '../spatial/neighbours.js';
import { UNIT_INTENSITY } from './kernel.js';
import type { Sides } from './synthesize/sides.js';

/** The least distance between the centres of cells, in local spacings. A cell then holds about a dozen points. */
const CELL_RADIUS = 2.6;

/** Sparse rows: row k gives `weights[at]` to `cells[at]`, for `at` from `starts[k]` up to `starts[k + 1]`. */
export interface Windows {
  starts: Int32Array;
  cells: Int32Array;
  weights: Float64Array;
}

/** The biweight kernel, at a squared distance over its squared radius. */
export const biweight = (square: number): number => (square < 1 ? (1 - square) * (1 - square) : 0);

/** The radius, in spacings, of a disk that holds `count` points. */
export const radiusHolding = (count: number): number => Math.sqrt(count / (Math.PI * UNIT_INTENSITY));

/** Writes the sum that window `k` makes of `rows`, one for each cell and as long as `sum`. */
export function sumWindow({ starts, cells, weights }: Windows, k: number, rows: Float64Array, sum: Float64Array): void {
  const { length } = sum;
  sum.fill(0);
  for (let at = starts[k]; at < starts[k + 1]; at++) {
    const from = length * cells[at];
    const weight = weights[at];
    for (let r = 0; r < length; r++) sum[r] += weight * rows[from + r];
  }
}

/** Cells that shrink where the density is high, and end at creases and at jumps in density. */
export class Cells {
  readonly centres: Sites;
  private readonly found = new Neighbours(3);
  private readonly place = new Float64Array(3);

  /** The centres are picked from `probes`. `spacing` is the working length of d_max at the mean density. */
  constructor(
    probes: Sites,
    private readonly spacing: number,
    private readonly sides: Sides,
    random: Random,
  ) {
    const { place } = this;
    this.centres = new Sites(probes.domain, Math.ceil(probes.count / 8), CELL_RADIUS * spacing);
    for (const i of randomOrder(probes.count, random)) {
      const face = probes.read(i, place);
      if (this.nearest(face, probes.sizes[i], CELL_RADIUS, true) < 0) this.centres.add(place, face);
    }
    this.centres = this.centres.sorted();
  }

  get count(): number {
    return this.centres.count;
  }

  /** The cell of each site: the nearest on its side, or if that side has none, the nearest of all. */
  assign(sites: Sites): Int32Array {
    const cells = new Int32Array(sites.count);
    for (let i = 0; i < sites.count; i++) {
      const face = sites.read(i, this.place);
      let cell = this.nearest(face, sites.sizes[i], 1.2 * CELL_RADIUS, true);
      for (let radius = CELL_RADIUS; cell < 0; radius *= 2) cell = this.nearest(face, sites.sizes[i], radius, false);
      cells[i] = cell;
    }
    return cells;
  }

  /** One window around each cell, as wide as a disk of `pointCount` points, of the cells on the same side. */
  windows(pointCount: number): Windows {
    const { centres, found, place, sides } = this;
    const starts = new Int32Array(centres.count + 1);
    const cells = new List(new Int32Array(0));
    const weights = new List(new Float64Array(0));
    for (let c = 0; c < centres.count; c++) {
      const face = centres.read(c, place);
      const radius = radiusHolding(pointCount) * this.spacing * centres.sizes[c];
      centres.grid.gather(place, radius, found);
      for (let k = 0; k < found.count; k++) {
        const other = found.ids[k];
        if (!sides.same(face, centres.sizes[c], centres.faces[other], centres.sizes[other])) continue;
        cells.push(other);
        weights.push(biweight(found.squares[k] / (radius * radius)));
      }
      starts[c + 1] = cells.length;
    }
    return { starts, cells: cells.toArray(), weights: weights.toArray() };
  }

  /** The nearest centre within `radius` local spacings of `place`, or -1. */
  private nearest(face: number, size: number, radius: number, sameSide: boolean): number {
    const { centres, found } = this;
    centres.grid.gather(this.place, radius * this.spacing * size, found);
    let best = -1;
    for (let k = 0; k < found.count; k++) {
      if (best >= 0 && found.squares[k] >= found.squares[best]) continue;
      const c = found.ids[k];
      if (!sameSide || this.sides.same(face, size, centres.faces[c], centres.sizes[c])) best = k;
    }
    return best < 0 ? -1 : found.ids[best];
  }
}
