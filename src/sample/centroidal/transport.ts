// Blue noise through optimal transport (de Goes et al. 2012): the cells of a power diagram are given equal capacities
// by their weights, and each site moves to the centroid of its cell.
import { List } from '../../core/arrays.js';
import { tick } from '../../core/progress.js';
import { PictureDensity } from '../../domain/picture-density.js';
import type { Sites } from '../../domain/sites.js';
import { CellIntegrals } from '../../voronoi/cell-integrals.js';
import { Diagram } from '../../voronoi/diagram.js';
import { squaredLength } from '../../voronoi/star.js';
import { CELL_LIMIT } from '../moving-sites.js';
import type { Sampling } from '../poisson/poisson-disk.js';
import { addScaled, dot } from './lbfgs.js';

/**
 * The sites rest once their root mean square distance from their centroids is below this many spacings. Going on would
 * slowly grow patches of hexagons, which the method is meant to avoid. This stops at the bond order that is published
 * for it, 0.43 (Ahmed et al. 2017, Table 1).
 */
const REST = 0.015;
const MOST_MOVES = 100;
/** Capacities count as equal when their root mean square error is below this share. */
const TOLERANCE = 0.01;
/** After a long move, the old weights leave an error above this share, and no weights are a better start. */
const STALE = 0.25;
/** For each move: the most Newton steps on the weights, and the most halvings of one. */
const MOST_NEWTON_STEPS = 8;
const MOST_HALVINGS = 4;
/** A Newton step is solved until its residual has fallen to this share, or for this many rounds. */
const SOLVED = 0.05;
const MOST_ROUNDS = 200;
/** Holds each weight a little, as a share of a usual side's conductance: islands of ink can trade no mass. */
const STIFFNESS = 1e-3;
/** A cell that lacks this share of its due is nearly empty. */
const NEARLY_EMPTY = 0.9;

/** The power diagram of sites in a rectangle, and what is measured on it. */
class PowerCells {
  /** The negated weights. */
  readonly lifts: Float64Array;
  /** Each cell's mass less its due, and the offset of its centroid. */
  readonly excesses: Float64Array;
  readonly centroids: Float64Array;
  /** For each side between two cells: their numbers, and the mass that passes it per unit of lift. */
  private readonly ends = new List(new Int32Array(0));
  private readonly conductances = new List(new Float64Array(0));
  private readonly diagram: Diagram;
  private readonly integrals: CellIntegrals;
  private readonly due: number;

  constructor(private readonly sites: Sites) {
    this.lifts = new Float64Array(sites.count);
    this.excesses = new Float64Array(sites.count);
    this.centroids = new Float64Array(3 * sites.count);
    this.diagram = new Diagram(sites, this.lifts);
    this.integrals = new CellIntegrals(sites, false);
    this.due = sites.domain.measure / sites.count;
  }

  /** Cuts all cells, and returns the root mean square error of their capacities, as a share. */
  measure(): number {
    const { sites, excesses } = this;
    this.ends.length = this.conductances.length = 0;
    for (let i = 0; i < sites.count; i++) excesses[i] = this.measureCell(i);
    const mean = excesses.reduce((sum, mass) => sum + mass) / sites.count;
    for (let i = 0; i < sites.count; i++) excesses[i] -= mean;
    return Math.sqrt(dot(excesses, excesses) / sites.count) / this.due;
  }

  /** The change of the lifts that would remove the excesses, to first order: conjugate gradients on the Laplacian. */
  newtonStep(): Float64Array {
    const residual = this.excesses.slice();
    const direction = residual.slice();
    const [step, image] = [new Float64Array(residual.length), new Float64Array(residual.length)];
    const { items: ends } = this.ends;
    const { items: conductances, length: sideCount } = this.conductances;
    // A cell that is nearly empty has no sides to say how it will grow, and is taken to grow as a usual one does.
    const stiffnesses = residual.map(
      (excess, i) => (excess < -NEARLY_EMPTY * this.due ? 1 : STIFFNESS) / this.sites.sizes[i] ** 2,
    );
    let square = dot(residual, residual);
    for (let round = 0, goal = SOLVED * SOLVED * square; round < MOST_ROUNDS && square > goal; round++) {
      for (let i = 0; i < image.length; i++) image[i] = stiffnesses[i] * direction[i];
      for (let side = 0; side < sideCount; side++) {
        const flow = conductances[side] * (direction[ends[2 * side]] - direction[ends[2 * side + 1]]);
        image[ends[2 * side]] += flow;
        image[ends[2 * side + 1]] -= flow;
      }
      const length = square / dot(direction, image);
      addScaled(step, direction, length);
      addScaled(residual, image, -length);
      const before = square;
      square = dot(residual, residual);
      for (let i = 0; i < image.length; i++) direction[i] = residual[i] + (square / before) * direction[i];
    }
    return step;
  }

  /** Notes the centroid and the sides of cell `i`, and returns its mass. */
  private measureCell(i: number): number {
    const { sites, centroids, integrals } = this;
    const { positions, domain } = sites;
    const { density } = domain;
    const cell = this.diagram.cell(i, density ? CELL_LIMIT * sites.spacing * sites.sizes[i] : Infinity);
    const { corners, cornerCount, tags, near } = cell;
    const ink =
      density instanceof PictureDensity
        ? density.integrate(positions[3 * i], positions[3 * i + 1], corners, cornerCount)
        : undefined;
    for (let a = 0; a < cornerCount; a++) {
      if (tags[a] < 0 || near.ids[tags[a]] <= i) continue;
      const b = cell.after(0, a);
      const x = 0.5 * (corners[3 * a] + corners[3 * b]);
      const y = 0.5 * (corners[3 * a + 1] + corners[3 * b + 1]);
      const mass = cell.sideLength(a, b) * (ink ? ink.sides[b] : integrals.densityAt(i, 0, x, y, 0));
      this.ends.push(i);
      this.ends.push(near.ids[tags[a]]);
      this.conductances.push(mass / (2 * Math.sqrt(near.squares[tags[a]])));
    }
    if (ink) {
      centroids[3 * i] = ink.x;
      centroids[3 * i + 1] = ink.y;
      return ink.mass;
    }
    const sums = integrals.integrate(i, cell);
    for (let axis = 0; axis < 2; axis++) centroids[3 * i + axis] = sums[axis] / (sums[3] || 1);
    return density ? integrals.mass(i, cell) : sums[5];
  }
}

/** Sets the weights so that all cells have the same capacity, as nearly as damped Newton steps can. */
function equalise(cells: PowerCells): void {
  let error = cells.measure();
  if (error > STALE) {
    cells.lifts.fill(0);
    error = cells.measure();
  }
  for (let steps = 0; steps < MOST_NEWTON_STEPS && error > TOLERANCE; steps++) {
    const before = error;
    const step = cells.newtonStep();
    const lifts = cells.lifts.slice();
    for (let halvings = 0; halvings <= MOST_HALVINGS + 1; halvings++) {
      cells.lifts.set(lifts);
      if (halvings <= MOST_HALVINGS) addScaled(cells.lifts, step, 0.5 ** halvings);
      if ((error = cells.measure()) < before) break;
    }
    // What is left, such as an island of ink with a point too few, is beyond the weights.
    if (error > 0.8 * before) return;
  }
}

/** Moves `sites`, which lie in a rectangle, until each is near the centroid of a power cell of its due capacity. */
export function relaxByTransport(sampling: Sampling, sites: Sites): void {
  const cells = new PowerCells(sites);
  const { centroids } = cells;
  for (let moves = 0; moves < MOST_MOVES; moves++) {
    equalise(cells);
    let unrest = 0;
    for (let i = 0; i < sites.count; i++) {
      const square = squaredLength(centroids, i) / (sites.spacing * sites.sizes[i]) ** 2;
      if (sites.move(i, centroids[3 * i], centroids[3 * i + 1], 0)) unrest += square / sites.count;
    }
    tick(sampling, 'transporting', Math.min(1, REST / Math.sqrt(unrest)));
    if (unrest < REST * REST) return;
  }
}
