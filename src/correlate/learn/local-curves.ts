import { sequence } from '../../core/arrays.js';
import type { Random } from '../../core/random.js';
import type { Sites } from '../../domain/sites.js';
import { deposit, type Kernel } from '../kernel.js';
import { Cells, sumWindow, type Windows } from '../neighbourhoods.js';
import { PairSearch } from '../pairs.js';
import { ringShares } from '../ring-shares.js';
import type { Sides } from '../synthesize/sides.js';

/** Each neighbourhood is taken to hold this many more points, of the mean pattern. It steadies those with few. */
const PRIOR = 4;

/** The border-corrected pair correlation of a point set, in the neighbourhood of each cell (equation 1). */
export class LocalCurves {
  readonly cells: Cells;
  /** The curve of the whole set. */
  readonly mean: Float64Array;
  /** For each cell: its points' curves summed, less what the mean pattern would give; and what white noise would give. */
  private readonly excess: Float64Array;
  private readonly expected: Float64Array;
  private readonly windows: Windows;

  constructor(
    sites: Sites,
    { kernel, sides, neighbourhood }: { kernel: Kernel; sides: Sides; neighbourhood: number },
    private readonly random: Random,
  ) {
    const { count, spacing } = sites;
    const { binCount, binLimit, binWidth } = kernel;
    const { length } = kernel.radii;
    const cells = (this.cells = new Cells(sites, spacing, sides, random));
    this.windows = cells.windows(neighbourhood);
    const cellOf = cells.assign(sites);
    const shares = ringShares(sites, { cellOf, cellCount: cells.count }, { kernel, count, spacing }, random);

    const bins = new Float64Array(cells.count * binCount);
    const counts = new Float64Array(cells.count);
    const search = new PairSearch(sites, spacing, (binLimit - 1e-6) * binWidth);
    const place = new Float64Array(3);
    for (let i = 0; i < count; i++) {
      const found = search.around(place, sites.read(i, place), sites.sizes[i], i + 1);
      counts[cellOf[i]]++;
      for (let k = 0; k < found.count; k++) {
        const t = Math.sqrt(found.squares[k]) / binWidth;
        deposit(bins, binCount * cellOf[i], t, 1);
        deposit(bins, binCount * cellOf[found.ids[k]], t, 1);
      }
    }
    const sums = new Float64Array(cells.count * length);
    for (let c = 0; c < cells.count; c++) kernel.toCurve(bins, binCount * c, sums, length * c);
    const expected = (this.expected = shares.map((share, at) => share * counts[Math.floor(at / length)]));
    this.mean = kernel.radii.map((_, r) => {
      let [seen, room] = [0, 0];
      for (let at = r; at < sums.length; at += length) [seen, room] = [seen + sums[at], room + expected[at]];
      return room > 0 ? seen / room : 1;
    });
    this.excess = sums.map((sum, at) => sum - expected[at] * this.mean[at % length]);
  }

  /**
   * How the curves of the `chosen` neighbourhoods differ from the mean. With `shuffled`, the cells first change places
   * at random, so that nothing but noise is left.
   */
  deviations(chosen: Int32Array, shuffled = false): Float64Array[] {
    const order = sequence(this.cells.count);
    if (shuffled) this.random.shuffle(order);
    const windows = { ...this.windows, cells: this.windows.cells.map((cell) => order[cell]) };
    const room = new Float64Array(this.mean.length);
    return Array.from(chosen, (k) => {
      const deviation = new Float64Array(room.length);
      sumWindow(windows, k, this.excess, deviation);
      sumWindow(windows, k, this.expected, room);
      for (let r = 0; r < room.length; r++) deviation[r] /= room[r] + PRIOR;
      return deviation;
    });
  }
}
