// Independent and stratified random places. Both lay marks along the domain's mass, taken in the order of its patches.
import { sequence } from '../core/arrays.js';
import type { Random } from '../core/random.js';
import type { Domain } from '../domain/domain.js';
import type { Places } from '../domain/sites.js';
import { gather } from '../mesh/weld.js';

/** No patch is halved more often than this. */
export const MOST_HALVINGS = 400;
/** A density counts as even within a patch that has less than this share of the measure. */
const EVEN_SHARE = 2 ** -16;

/** A patch is halved after this many places in it had no density. */
const MOST_TRIES = 100;

/** About this many places in a row come from one patch, in no order. */
const UNSORTED_RUN = 8;

/** Turns rising marks from 0 to 1 into places, halving patches until they are small enough to pick from. */
class Scatter {
  readonly places: Places;
  private readonly place: Float64Array;
  private readonly stack: Float64Array;
  private done = 0;

  constructor(
    private readonly domain: Domain,
    private readonly marks: Float64Array,
    private readonly random: Random,
    /** The largest share of the mass that a patch may have when a place is picked from it. */
    private readonly finest: number,
  ) {
    this.place = new Float64Array(Math.max(3, domain.dim));
    this.stack = new Float64Array((MOST_HALVINGS + 1) * 2 * domain.patches.stride);
    this.places = {
      positions: new Float64Array(this.place.length * marks.length),
      faces: new Int32Array(marks.length),
    };
  }

  over(data: Float64Array): Places {
    const { patches } = this.domain;
    const masses = new Float64Array(data.length / patches.stride);
    let total = 0;
    for (let k = 0; k < masses.length; k++) {
      // A lone patch has all the mass, whatever a rough quadrature makes of it.
      total += masses[k] = masses.length === 1 ? 1 : patches.mass(data, patches.stride * k);
    }
    for (let k = 0, sum = 0; k < masses.length; k++) {
      const from = sum / total;
      sum += masses[k];
      this.descend(data, patches.stride * k, from, sum / total, 0);
    }
    return {
      positions: this.places.positions.subarray(0, this.place.length * this.done),
      faces: this.places.faces.subarray(0, this.done),
    };
  }

  private descend(data: Float64Array, at: number, from: number, to: number, depth: number): void {
    const { marks, stack } = this;
    const { patches } = this.domain;
    if (this.done === marks.length || !(marks[this.done] < to)) return;
    if (to - from <= this.finest || depth === MOST_HALVINGS) {
      while (this.done < marks.length && marks[this.done] < to) this.pick(data, at, depth);
      return;
    }
    const first = 2 * patches.stride * depth;
    const second = first + patches.stride;
    patches.halve(data, at, 0, stack, first);
    patches.halve(data, at, 1, stack, second);
    let share = 0.5;
    if (!this.domain.uniform) {
      const mass = patches.mass(stack, first);
      const sum = mass + patches.mass(stack, second);
      if (sum > 0) share = mass / sum;
    }
    const middle = share < 1 ? from + share * (to - from) : to;
    this.descend(stack, first, from, middle, depth + 1);
    this.descend(stack, second, middle, to, depth + 1);
  }

  private pick(data: Float64Array, at: number, depth: number): void {
    const { domain, place, places } = this;
    const face = domain.patches.faceOf(data, at);
    let tries = 0;
    do domain.patches.pick(data, at, this.random, place);
    while (domain.density && domain.densityAt(place, face) === 0 && ++tries < MOST_TRIES);
    if (tries === MOST_TRIES) {
      domain.density?.rescue?.(place);
      if (domain.densityAt(place, face) === 0 && depth < MOST_HALVINGS) return this.pickInHalf(data, at, depth);
    }
    for (let axis = 0; axis < place.length; axis++) places.positions[place.length * this.done + axis] = place[axis];
    places.faces[this.done++] = face;
  }

  /** Closes in on density that fills little of a patch, such as a speck on paper. */
  private pickInHalf(data: Float64Array, at: number, depth: number): void {
    const { patches } = this.domain;
    const first = 2 * patches.stride * depth;
    const second = first + patches.stride;
    patches.halve(data, at, 0, this.stack, first);
    patches.halve(data, at, 1, this.stack, second);
    const mass = patches.mass(this.stack, first);
    const mark = this.random.next() * (mass + patches.mass(this.stack, second));
    this.pick(this.stack, mark < mass ? first : second, depth + 1);
  }
}

/** Independent uniform numbers from 0 to 1, already sorted: the running sums of exponential gaps. */
function sortedUniform(count: number, random: Random): Float64Array {
  const marks = new Float64Array(count);
  let sum = 0;
  for (let k = 0; k < count; k++) marks[k] = sum -= Math.log(1 - random.next());
  sum += 1e-6 - Math.log(1 - random.next());
  for (let k = 0; k < count; k++) marks[k] /= sum;
  return marks;
}

/**
 * `count` independent places that follow the density, in spatial order: in the whole domain, or in some patches of it.
 */
export function scatter(domain: Domain, count: number, random: Random, within?: Float64Array): Places {
  const finest = Math.min(domain.uniform ? 1 : EVEN_SHARE, UNSORTED_RUN / count);
  return new Scatter(domain, sortedUniform(count, random), random, finest).over(within ?? domain.patches.roots());
}

/** The numbers below `count` in random order. */
export function randomOrder(count: number, random: Random): Int32Array {
  const order = sequence(count);
  random.shuffle(order);
  return order;
}

/** The places in random order, but for the first `fixedCount`. */
export function shuffled({ positions, faces }: Places, random: Random, fixedCount = 0): Places {
  const order = sequence(faces.length);
  random.shuffle(order, fixedCount);
  return { positions: gather(positions, positions.length / faces.length, order), faces: order.map((k) => faces[k]) };
}

/**
 * One random place in each of `count` strata of equal mass, which are runs of patches. For a square and a power of 4
 * they are the cells of a grid.
 */
export function jittered(domain: Domain, count: number, random: Random): Places {
  const marks = Float64Array.from({ length: count }, (_, k) => (k + random.next()) / count);
  const finest = Math.min(domain.uniform ? 1 : EVEN_SHARE, 1 / (16 * count));
  return new Scatter(domain, marks, random, finest).over(domain.patches.roots());
}
