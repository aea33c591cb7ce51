// Push-pull optimisation (Ahmed et al. 2017): each point in turn moves its neighbours.
import { grown } from '../core/arrays.js';
import { tick, type Watch } from '../core/progress.js';
import type { Random } from '../core/random.js';
import { squaredLength, Star, WALL } from '../voronoi/star.js';

/** Points that can be moved, and whose Delaunay neighbours follow the moves. */
export interface MovingPoints {
  readonly count: number;
  /** Fills `star` with the surroundings of point `i` as they are now. */
  star(i: number, star: Star): void;
  /** Moves point `j` by about the given offset, keeping it in the domain. Returns false if it cannot move. */
  move(j: number, dx: number, dy: number, dz: number): boolean;
}

export interface PushPullTargets {
  /** The least distance between points, in local spacings. 0 turns the constraint off. */
  conflict: number;
  /** The largest distance from any place to a point, in local spacings. Infinity turns it off. */
  coverage: number;
  /** How far a cell's capacity may stray from 1. Infinity turns it off. */
  capacity: number;
}

export interface PushPullOptions extends PushPullTargets, Watch {
  /** The most sweeps to make. */
  sweeps: number;
  /** Give up after this many sweeps in which the number of unsettled points has reached no new low. */
  patience?: number;
  /** The order is shuffled within runs of this many points. */
  run?: number;
  random: Random;
}

export interface PushPullResult {
  sweeps: number;
  /** Whether a sweep over all points moved none. */
  converged: boolean;
}

/** The paper's tolerance for capacities: what capacity-constrained tessellations reach. */
export const USUAL_CAPACITY = 0.0386;

/** Moves aim this far past their target, so that the next small disturbance does not undo them. */
const OVERSHOOT = 0.001;
/** The longest single move, in local spacings. */
const LONGEST_MOVE = 0.5;
/** The order is shuffled within runs of this many points, which keeps a sweep in the cache. */
const SHUFFLED_RUN = 4096;

const SETTLED = 0;
const DISTURBED = 1;
const MOVED = 2;

class Sweeper {
  private readonly star = new Star();
  private scales = new Float64Array(16);
  readonly states: Uint8Array;

  constructor(
    private readonly points: MovingPoints,
    private readonly targets: PushPullTargets,
  ) {
    this.states = new Uint8Array(points.count).fill(DISTURBED);
  }

  /** Enforces coverage, conflict and capacity around point `i`. Returns whether anything moved. */
  visit(i: number): boolean {
    const { points, star, states } = this;
    points.star(i, star);
    if (states[i] === MOVED) {
      for (let k = 0; k < star.count; k++) if (star.ids[k] !== WALL) states[star.ids[k]] ||= DISTURBED;
    }
    states[i] = SETTLED;
    const pulled = this.pull(i);
    if (pulled) points.star(i, star);
    const pushed = this.push(i);
    if (pushed && this.targets.capacity < Infinity) points.star(i, star);
    const changed = this.press() || pulled || pushed;
    if (changed) states[i] ||= DISTURBED;
    return changed;
  }

  /** Moves point `j` by `factor` times vector `k` of `vectors`. */
  private shift(j: number, vectors: Float64Array, k: number, factor: number): boolean {
    const length = (Math.abs(factor) * Math.sqrt(squaredLength(vectors, k))) / this.star.spacing;
    if (!(length > 1e-9)) return false;
    const f = length > LONGEST_MOVE ? (factor * LONGEST_MOVE) / length : factor;
    if (!this.points.move(j, f * vectors[3 * k], f * vectors[3 * k + 1], f * vectors[3 * k + 2])) return false;
    this.states[j] = MOVED;
    return true;
  }

  /** Coverage: shrinks each acute triangle whose circumcircle is too large, and approaches a far corner on a border. */
  private pull(i: number): boolean {
    const { star } = this;
    const scales = (this.scales = grown(this.scales, star.count));
    for (let k = 0; k < star.count; k++) scales[k] = 1;
    let loneCorner = -1;
    let loneScale = 1;
    for (let c = 0; c < star.cornerCount; c++) {
      const limit = this.targets.coverage * star.spacingAtCorner(c);
      if (squaredLength(star.corners, c) <= limit * limit) continue;
      const scale = ((1 - OVERSHOOT) * limit) / star.radius(c);
      const a = star.sharers[2 * c];
      const b = star.sharers[2 * c + 1];
      if (a < 0 || b < 0) {
        if (scale < loneScale) loneCorner = c;
        loneScale = Math.min(loneScale, scale);
      } else if (!isObtuse(star.offsets, a, b)) {
        scales[a] = Math.min(scales[a], scale);
        scales[b] = Math.min(scales[b], scale);
      }
    }
    let moved = loneCorner >= 0 && this.shift(i, star.corners, loneCorner, 1 - loneScale);
    for (let k = 0; k < star.count; k++) {
      if (scales[k] < 1 && this.shift(star.ids[k], star.offsets, k, scales[k] - 1)) moved = true;
    }
    return moved;
  }

  /** Conflict: pushes away each neighbour that is too near. A wall pushes back. */
  private push(i: number): boolean {
    const { star } = this;
    let moved = false;
    for (let k = 0; k < star.count; k++) {
      const limit = this.targets.conflict * star.spacings[k];
      if (squaredLength(star.offsets, k) >= limit * limit) continue;
      const factor = ((1 + OVERSHOOT) * limit) / star.distance(k) - 1;
      const id = star.ids[k];
      if (id === WALL ? this.shift(i, star.offsets, k, -0.4 * factor) : this.shift(id, star.offsets, k, factor)) {
        moved = true;
      }
    }
    return moved;
  }

  /** Capacity: moves each side of the cell in proportion to its length, until the cell has its due. */
  private press(): boolean {
    const { star } = this;
    if (!(Math.abs(star.capacity - 1) > this.targets.capacity)) return false;
    let squares = 0;
    for (let k = 0; k < star.count; k++) squares += star.sides[k] ** 2;
    const pressure = (star.area * (1 / Math.max(star.capacity, 0.5) - 1)) / squares;
    let moved = false;
    for (let k = 0; k < star.count; k++) {
      const factor = (2 * pressure * star.sides[k]) / star.distance(k);
      if (star.ids[k] !== WALL && this.shift(star.ids[k], star.offsets, k, factor)) moved = true;
    }
    return moved;
  }
}

/** Whether the triangle of the origin and offsets `a` and `b` has an obtuse angle. */
function isObtuse(offsets: Float64Array, a: number, b: number): boolean {
  const dot =
    offsets[3 * a] * offsets[3 * b] + offsets[3 * a + 1] * offsets[3 * b + 1] + offsets[3 * a + 2] * offsets[3 * b + 2];
  return dot < 0 || dot > squaredLength(offsets, a) || dot > squaredLength(offsets, b);
}

/**
 * Moves `points` until they meet the targets, or for `sweeps` sweeps (Ahmed et al. 2017, optimisations 1 to 3).
 * A sweep visits, in random order, the points near which something has moved. No two points may coincide.
 */
export function pushPull(points: MovingPoints, options: PushPullOptions): PushPullResult {
  const { conflict, coverage, capacity, random, patience = Infinity, run = SHUFFLED_RUN } = options;
  const sweeper = new Sweeper(points, { conflict, coverage, capacity });
  const order = new Int32Array(points.count);
  let fewest = Infinity;
  let lastGain = 0;
  let sweeps = 0;
  while (sweeps < options.sweeps && sweeps - lastGain <= patience) {
    let due = 0;
    for (let i = 0; i < order.length; i++) if (sweeper.states[i] !== SETTLED) order[due++] = i;
    for (let start = 0; start < due; start += run) {
      random.shuffle(order, start, Math.min(due, start + run));
    }
    let unsettled = 0;
    for (let k = 0; k < due; k++) if (sweeper.visit(order[k])) unsettled++;
    sweeps++;
    if (unsettled === 0) {
      if (due === order.length) return { sweeps, converged: true };
      sweeper.states.fill(DISTURBED);
    } else if (unsettled < 0.97 * fewest) {
      fewest = unsettled;
      lastGain = sweeps;
    }
    tick(options, 'push-pull', Math.max(sweeps / options.sweeps, 1 - fewest / order.length));
  }
  return { sweeps, converged: false };
}
