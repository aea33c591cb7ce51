import type { Random } from '../core/random.js';
import type { Domain } from '../domain/domain.js';
import type { Places } from '../domain/sites.js';
import { scatter } from './scatter.js';

/** A cut through a density is found to this many binary digits. */
const BISECTIONS = 24;

/** A number of rows that divides the count is preferred if it is within this factor of the best. */
const MOST_STRETCH = 1.1;

/** The number of rows, about `ideal`, into which to put `count` points. */
function rowsFor(count: number, ideal: number): number {
  const miss = (rows: number): number => Math.max(rows / ideal, ideal / rows);
  let best = Math.min(count, Math.max(1, Math.round(ideal)));
  for (let rows = Math.ceil(ideal / MOST_STRETCH); rows <= Math.min(count, ideal * MOST_STRETCH); rows++) {
    if (count % rows === 0 && (count % best > 0 || miss(rows) < miss(best))) best = rows;
  }
  return best;
}

/** Cuts a box into slabs along its last axis, those into rows, and so on, until each piece has the mass of one point. */
class Grid {
  readonly places: Places;
  private readonly low: Float64Array;
  private readonly high: Float64Array;
  private readonly corners = new Float64Array(12);
  private done = 0;

  constructor(
    private readonly domain: Domain,
    count: number,
    private readonly random: Random,
  ) {
    this.low = new Float64Array(domain.dim);
    this.high = Float64Array.from(domain.bounds.size);
    this.places = { positions: new Float64Array(Math.max(3, domain.dim) * count), faces: new Int32Array(count) };
  }

  /** Fills the current box, which is still whole along `axis` and those before it. */
  fill(axis: number, count: number): void {
    if (axis < 0) return this.placeOne();
    const { low, high } = this;
    const length = high[axis];
    const volume = high.subarray(0, axis + 1).reduce((product, side) => product * side);
    const rows = axis === 0 ? count : rowsFor(count, length / (volume / count) ** (1 / (axis + 1)));
    const before = Array.from({ length: rows + 1 }, (_, row) => Math.round((row * count) / rows));
    const cuts = before.map((points) => this.cutAt(axis, points / count));
    for (let row = 0; row < rows; row++) {
      [low[axis], high[axis]] = [cuts[row], cuts[row + 1]];
      this.fill(axis - 1, before[row + 1] - before[row]);
    }
    [low[axis], high[axis]] = [0, length];
  }

  /** The place along `axis` before which the current box has a `share` of its mass. */
  private cutAt(axis: number, share: number): number {
    let [from, to] = [this.low[axis], this.high[axis]];
    if (this.domain.uniform || share % 1 === 0) return from + share * (to - from);
    const wanted = share * this.massUpTo(axis, to);
    for (let step = 0; step < BISECTIONS; step++) {
      if (this.massUpTo(axis, (from + to) / 2) < wanted) from = (from + to) / 2;
      else to = (from + to) / 2;
    }
    return (from + to) / 2;
  }

  private massUpTo(axis: number, end: number): number {
    const { low, high, corners } = this;
    corners[3] = corners[6] = (axis === 0 ? end : high[0]) - low[0];
    corners[7] = corners[10] = (axis === 1 ? end : high[1]) - low[1];
    return this.domain.density?.mass(low[0], low[1], corners, 4) ?? 0;
  }

  /** Puts a point in the middle of the current box's mass, or if there is no density there, wherever there is some. */
  private placeOne(): void {
    const { domain, low, high, places } = this;
    const stride = Math.max(3, domain.dim);
    const place = places.positions.subarray(stride * this.done++, stride * this.done);
    for (let axis = 0; axis < domain.dim; axis++) place[axis] = this.cutAt(axis, 0.5);
    if (domain.densityAt(place, 0) > 0) return;
    const patch = new Float64Array(domain.patches.stride);
    domain.patches.enclose(Float64Array.of(low[0], low[1], 0, high[0], low[1], 0, high[0], high[1], 0), 1, 0, patch);
    place.set(scatter(domain, 1, this.random, patch).positions);
  }
}

/**
 * `count` places in the rows of a box, in reading order. If the count is a product of sides that suit the box, that is
 * a square lattice; if not, some rows have one point more. With a density, rows and columns crowd where it is high.
 */
export function gridPlaces(domain: Domain, count: number, random: Random): Places {
  const grid = new Grid(domain, count, random);
  grid.fill(domain.dim - 1, count);
  return grid.places;
}
