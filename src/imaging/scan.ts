// Farthest-point sampling of a picture that is known only where it has been sampled (Eldar et al. 1997).
import { List } from '../core/arrays.js';
import { Random } from '../core/random.js';
import { BoxDomain } from '../domain/box-domain.js';
import { Sites } from '../domain/sites.js';
import { FarthestPoints } from '../sample/farthest/farthest-point.js';
import type { Cell } from '../voronoi/cell.js';

/** The least bandwidth, in radians across a gap's radius. The paper's weight is 0 where three samples agree. */
const FLOOR = 0.1;
/** One adaptive sample in this many goes to the farthest place, so no gap's radius stays much above 2 d_max. */
const UNIFORM_PERIOD = 4;
/** In a gap of a smaller radius, in pixels, there is no detail left to find. */
const FINEST_GAP = 0.7;

/**
 * arcsin(2 v - 1) + pi / 2, from 0 to pi, by halving the angle and a series. `Math.asin` may round differently from one
 * engine to the next, and a receiver must repeat the sender's choices to the bit.
 */
export function phaseOf(value: number): number {
  const v = value > 0 ? (value < 1 ? value : 1) : 0;
  let t = Math.sqrt(v) / (1 + Math.sqrt(1 - v));
  for (let k = 0; k < 2; k++) t /= 1 + Math.sqrt(1 + t * t);
  const s = t * t;
  return 16 * t * (1 - s * (1 / 3 - s * (1 / 5 - s * (1 / 7 - s / 9))));
}

/** The sequence of places in a rectangle. Sender and receiver both call `advance` and `record` in turn. */
export class Scan {
  /** The latest place. */
  x = NaN;
  y = NaN;
  private readonly sites: Sites;
  /** A random place and the corners, as x, y, 0. */
  private readonly start: Float64Array;
  private readonly farthest: FarthestPoints;
  private readonly weighted?: FarthestPoints;
  private readonly phases = new List(new Float64Array(0));
  private channels = 0;

  constructor({ width, height, adaptive, seed }: { width: number; height: number; adaptive?: boolean; seed: number }) {
    const random = new Random(seed);
    const [x, y] = [width, height].map((side) => side * (0.1 + 0.8 * random.next()));
    this.start = Float64Array.of(x, y, 0, 0, 0, 0, width, height, 0, width, 0, 0, 0, height, 0);
    this.sites = new Sites(new BoxDomain([width, height], false), this.start.length / 3);
    this.farthest = new FarthestPoints(this.sites);
    if (adaptive) this.weighted = new FarthestPoints(this.sites, (i, cell, _, c) => this.weight(i, cell, c));
  }

  /** Sets `x` and `y` to the next place. */
  advance(): void {
    const { sites, start, weighted } = this;
    const i = sites.count;
    if (3 * i < start.length) sites.add(start.subarray(3 * i), 0);
    else (weighted && i % UNIFORM_PERIOD !== 0 ? weighted : this.farthest).next();
    this.x = sites.positions[3 * i];
    this.y = sites.positions[3 * i + 1];
  }

  /** Notes the `channels` values from `values[at]` on, which were found at the latest place. */
  record(values: ArrayLike<number>, at: number, channels: number): void {
    if (!this.weighted) return;
    this.channels = channels;
    const colours = channels % 2 === 0 ? channels - 1 : channels;
    const opacity = colours < channels ? values[at + colours] : 1;
    for (let k = 0; k < channels; k++) this.phases.push(phaseOf(values[at + k] * (k < colours ? opacity : 1)));
  }

  /** Equation 6.3 at corner `c` of the cell of sample `i`, times 2 pi, and with a floor. */
  private weight(i: number, cell: Cell, c: number): number {
    const radius = cell.radius(c);
    if (radius < FINEST_GAP) return FLOOR * radius;
    const { tags, near } = cell;
    const before = tags[cell.before(0, c)];
    const a = before >= 0 ? near.ids[before] : i;
    const b = tags[c] >= 0 ? near.ids[tags[c]] : i;
    const bandwidth = Math.max(this.bandwidth(i, a), this.bandwidth(i, b), this.bandwidth(a, b));
    return radius * Math.max(FLOOR, radius * bandwidth);
  }

  /** Equation 6.2 for the channel that differs most, times 2 pi. */
  private bandwidth(i: number, j: number): number {
    const { channels } = this;
    const { items } = this.phases;
    const { positions } = this.sites;
    let turn = 0;
    for (let k = 0; k < channels; k++)
      turn = Math.max(turn, Math.abs(items[channels * i + k] - items[channels * j + k]));
    const dx = positions[3 * i] - positions[3 * j];
    const dy = positions[3 * i + 1] - positions[3 * j + 1];
    return turn > 0 ? turn / Math.sqrt(dx * dx + dy * dy) : 0;
  }
}
