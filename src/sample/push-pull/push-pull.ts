// Push-pull optimisation (Ahmed et al. 2017): each point in turn moves its neighbours.
import { grown } from '../../core/arrays.js';
import type { int } from '../../core/int.js';
import { tick, type Watch } from '../../core/progress.js';
import type { Random } from '../../core/random.js';
import { squaredDistance } from '../../geometry/vectors.js';
import { squaredLength, Star, WALL } from '../../voronoi/star.js';
import { compiled } from '../../wasm/compiled.js';

/** Points that can be moved, and whose Delaunay neighbours follow the moves. */
export interface MovingPoints {
  readonly count: int;
  /** Fills `star` with the surroundings of point `i` as they are now. */
  star(i: int, star: Star): void;
  /** Moves point `j` by about the given offset, keeping it in the domain. Returns false if it cannot move. */
  move(j: int, dx: number, dy: number, dz: number): boolean;
}

/** What push-pull is to reach. Lengths are in d_max. */
export interface PushPullTargets {
  /** The least distance between points, in local spacings. 0 turns the constraint off. */
  conflict: number;
  /** The largest distance from any place to a point, in local spacings. Infinity turns it off. */
  coverage: number;
  /** How far a cell's capacity may stray from 1. Infinity turns it off. */
  capacity: number;
}

/** The targets of one run of push-pull, and how long it may try. */
export interface PushPullOptions extends PushPullTargets, Watch {
  /** The most sweeps to make. */
  sweeps: number;
  /** Give up after this many sweeps in which the number of unsettled points has reached no new low. */
  patience?: number;
  /** Overdo the moves. That saves sweeps, but keeps hard targets out of reach. */
  eager?: boolean;
  /** Kick the last few unsettled points now and then. */
  kicks?: boolean;
  /** Close the gaps of obtuse triangles too. On a plane of even density, an acute one always has a wider gap. */
  thorough?: boolean;
  /** Also hold each circumradius to this share of the root mean square of its triangle's two shortest edges. */
  roundness?: number;
  /** Stop when no disturbed point moves, without a last sweep over all. For a run that another follows. */
  hasty?: boolean;
  /** The order is shuffled within runs of this many points. */
  run?: number;
  random: Random;
}

/** How many sweeps a run took, and whether it reached its targets. */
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

/** Until its points have moved this far in all, a star is updated in place. */
const LINEAR_RANGE = 0.1;
/** Eager moves go this share too far, and more as the points settle. */
const EAGERNESS = 0.2;
const LATE_EAGERNESS = 0.15;

/** Against the patience, a sweep over few points counts for less, down to this. */
const CHEAP_SWEEP = 0.03;
/** This few unsettled points may be going round in circles. Now and then they are kicked this share of a cell. */
const JAM = 12;
const KICK_EVERY = 80;
const KICK = 0.8;

const SETTLED = 0;
const DISTURBED = 1;
const MOVED = 2;

class Sweeper {
  private readonly star = new Star();
  private scales = new Float64Array(16);
  readonly states: Uint8Array;
  /** The points to visit. After a sweep, first those at which anything moved. */
  readonly order: Int32Array;
  /** How many the last sweep visited. */
  due = 0;
  /** The moves of this visit, and their length since the star was filled, in local spacings. */
  private moves = 0;
  private stirred = NaN;
  /** The factor on pulls and pushes. */
  gain = NaN;

  constructor(
    private readonly points: MovingPoints,
    private readonly targets: PushPullTargets,
    private readonly thorough: boolean,
    private readonly roundness: number,
  ) {
    this.states = new Uint8Array(points.count).fill(DISTURBED);
    this.order = new Int32Array(points.count);
    // Set here, the field holds doubles from the start, and the compiled code stays valid when it changes.
    this.gain = 1;
  }

  /** Visits the points that are not settled, shuffled within runs, and returns at how many anything moved. */
  sweep(random: Random, run: int): int {
    const { order } = this;
    let due = 0;
    for (let i = 0; i < order.length; i++) if (this.states[i] !== SETTLED) order[due++] = i;
    for (let start = 0; start < due; start += run) random.shuffle(order, start, Math.min(due, start + run));
    let unsettled = 0;
    for (let k = 0; k < due; k++) if (this.visit(order[k])) order[unsettled++] = order[k];
    this.due = due;
    return unsettled;
  }

  /** Enforces coverage, conflict and capacity around point `i`. Returns whether anything moved. */
  private visit(i: int): boolean {
    const { points, star, states } = this;
    points.star(i, star);
    if (states[i] === MOVED) {
      for (let k = 0; k < star.count; k++) if (star.ids[k] !== WALL) states[star.ids[k]] ||= DISTURBED;
    }
    states[i] = SETTLED;
    this.moves = 0;
    this.stirred = 0;
    this.pull(i);
    this.refresh(i);
    this.push(i);
    if (this.targets.capacity < Infinity) {
      this.refresh(i);
      this.press();
    }
    if (this.moves > 0) states[i] ||= DISTURBED;
    return this.moves > 0;
  }

  /** Sends point `i` part of the way to a random corner of its cell. */
  kick(i: int, random: Random): void {
    this.points.star(i, this.star);
    if (this.star.cornerCount > 0) this.step(i, this.star.corners, random.below(this.star.cornerCount), KICK);
  }

  private refresh(i: int): void {
    if (this.stirred < LINEAR_RANGE) return;
    this.points.star(i, this.star);
    this.stirred = 0;
  }

  /** Moves point `j` by `factor` times vector `k` of `vectors`, or less if that is far. Returns the factor used. */
  private shift(j: int, vectors: Float64Array, k: int, factor: number): number {
    const length = (Math.abs(factor) * Math.sqrt(squaredLength(vectors, k))) / this.star.spacing;
    if (!(length > 1e-9)) return 0;
    const f = length > LONGEST_MOVE ? (factor * LONGEST_MOVE) / length : factor;
    if (!this.points.move(j, f * vectors[3 * k], f * vectors[3 * k + 1], f * vectors[3 * k + 2])) return 0;
    this.states[j] = MOVED;
    this.moves++;
    this.stirred += length;
    return f;
  }

  /** Lengthens the edge to neighbour `k` by the share `factor`, and keeps the star right to first order. */
  private stretch(k: int, factor: number): void {
    const { star } = this;
    const { offsets } = star;
    const used = this.shift(star.ids[k], offsets, k, factor);
    const growth = 0.5 * used * star.distance(k) * star.sides[k];
    star.capacity += (star.capacity * growth) / star.area;
    star.area += growth;
    for (let at = 3 * k; at < 3 * k + 3; at++) offsets[at] *= 1 + used;
  }

  /** Moves the point itself, which spoils its star. */
  private step(i: int, vectors: Float64Array, k: int, factor: number): void {
    if (this.shift(i, vectors, k, factor) !== 0) this.stirred = Infinity;
  }

  /** Coverage: shrinks each acute triangle whose circumcircle is too large, and approaches a far corner on a border. */
  private pull(i: int): void {
    const { star } = this;
    if (star.count > this.scales.length) this.scales = grown(this.scales, star.count);
    const { scales } = this;
    for (let k = 0; k < star.count; k++) scales[k] = 1;
    let loneCorner = -1;
    let loneScale = 1.0;
    for (let c = 0; c < star.cornerCount; c++) {
      const a = star.sharers[2 * c];
      const b = star.sharers[2 * c + 1];
      let limit = this.targets.coverage * star.spacingAtCorner(c);
      if (this.roundness > 0 && a >= 0 && b >= 0)
        limit = Math.min(limit, this.roundness * shortSides(star.offsets, a, b));
      if (squaredLength(star.corners, c) <= limit * limit) continue;
      const scale = ((1 - OVERSHOOT) * limit) / star.radius(c);
      const acute = a >= 0 && b >= 0 && !isObtuse(star.offsets, a, b);
      if (a < 0 || b < 0 || (this.thorough && !acute)) {
        if (scale < loneScale) loneCorner = c;
        loneScale = Math.min(loneScale, scale);
      } else if (acute) {
        scales[a] = Math.min(scales[a], scale);
        scales[b] = Math.min(scales[b], scale);
      }
    }
    if (loneCorner >= 0) this.step(i, star.corners, loneCorner, 1 - loneScale);
    for (let k = 0; k < star.count; k++) if (scales[k] < 1) this.stretch(k, this.gain * (scales[k] - 1));
  }

  /** Conflict: pushes away each neighbour that is too near. A wall pushes back. */
  private push(i: int): void {
    const { star } = this;
    for (let k = 0; k < star.count; k++) {
      const limit = this.targets.conflict * star.spacings[k];
      if (squaredLength(star.offsets, k) >= limit * limit) continue;
      const factor = ((1 + OVERSHOOT) * limit) / star.distance(k) - 1;
      if (star.ids[k] === WALL) this.step(i, star.offsets, k, -0.4 * factor);
      else this.stretch(k, this.gain * factor);
    }
  }

  /** Capacity: moves each side of the cell in proportion to its length, until the cell has its due. */
  private press(): void {
    const { star } = this;
    if (!(Math.abs(star.capacity - 1) > this.targets.capacity)) return;
    let squares = 0.0;
    for (let k = 0; k < star.count; k++) squares += star.sides[k] * star.sides[k];
    const pressure = (star.area * (1 / Math.max(star.capacity, 0.5) - 1)) / squares;
    for (let k = 0; k < star.count; k++) {
      if (star.ids[k] !== WALL)
        this.shift(star.ids[k], star.offsets, k, (2 * pressure * star.sides[k]) / star.distance(k));
    }
  }
}

/** The root mean square of the two shortest sides of the triangle of the origin and offsets `a` and `b`. */
function shortSides(offsets: Float64Array, a: int, b: int): number {
  const first = squaredLength(offsets, a);
  const second = squaredLength(offsets, b);
  const third = squaredDistance(offsets, a, b);
  return Math.sqrt((first + second + third - Math.max(first, second, third)) / 2);
}

/** Whether the triangle of the origin and offsets `a` and `b` has an obtuse angle. */
function isObtuse(offsets: Float64Array, a: int, b: int): boolean {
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
  const sweeper = new (compiled({ Sweeper }, points))(
    points,
    { conflict, coverage, capacity },
    options.thorough ?? false,
    options.roundness ?? 0,
  );
  const { order } = sweeper;
  let fewest = Infinity;
  let wasted = 0;
  let sweeps = 0;
  while (sweeps < options.sweeps && wasted <= patience) {
    const unsettled = sweeper.sweep(random, run);
    const { due } = sweeper;
    sweeps++;
    wasted += Math.max(CHEAP_SWEEP, Math.min(1, (4 * due) / order.length));
    if (options.eager) sweeper.gain = 1 + EAGERNESS + LATE_EAGERNESS * Math.sqrt(1 - unsettled / order.length);
    if (unsettled === 0) {
      if (due === order.length || options.hasty) return { sweeps, converged: true };
      sweeper.states.fill(DISTURBED);
    } else if (unsettled < 0.97 * fewest) {
      fewest = unsettled;
      wasted = 0;
    } else if (options.kicks && unsettled <= JAM && sweeps % KICK_EVERY === 0) {
      for (let k = 0; k < unsettled; k++) sweeper.kick(order[k], random);
    }
    tick(options, 'push-pull', Math.max(sweeps / options.sweeps, 1 - fewest / order.length));
  }
  return { sweeps, converged: false };
}
