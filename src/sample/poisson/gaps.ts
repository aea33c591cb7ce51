import { List } from '../../core/arrays.js';
import type { Random } from '../../core/random.js';
import type { Patches } from '../../domain/domain.js';
import type { Sites } from '../../domain/sites.js';
import { Clearances, PatchList } from './clearance.js';
import type { Darts } from './darts.js';

/** Darts per cube whose side is the grain. */
const DART_RATE = 1.5;

/** The places that disks of `radius` around the sites leave free, held in pieces that shrink onto them. */
export abstract class Gaps {
  /** Patches that were dropped as covered, but in which a clearance may reach `floor`. */
  readonly nearMisses: PatchList;
  /** Pieces that hold every gap. At first they are patches of the domain. */
  open: Float64Array;
  protected readonly clearances: Clearances;
  protected readonly patches: Patches;
  /** The size of the gaps that this round is after, at the mean density. */
  protected grain = NaN;
  // Darts are a Poisson process over the mass of the kept pieces.
  protected massPerDart = NaN;
  private massToNextDart = NaN;
  protected readonly dart: Float64Array;
  private readonly dartPositions = new List(new Float64Array(0));
  private readonly dartFaces = new List(new Int32Array(0));

  constructor(
    protected readonly sites: Sites,
    protected readonly random: Random,
    protected readonly radius: number,
    protected readonly floor: number,
    within = sites.domain.patches.roots(),
  ) {
    this.patches = sites.domain.patches;
    this.clearances = new Clearances(sites);
    this.dart = new Float64Array(sites.stride);
    this.open = within;
    this.nearMisses = new PatchList(this.patches.stride, 4 * sites.faces.length);
  }

  /**
   * Narrows `open` down, for gaps of about `grain` times the local radius. Returns random darts, in spatial order, that
   * are even over all the gaps; a few may lie outside them.
   */
  refine(grain: number): Darts {
    const { dim, rank, measure, uniform } = this.sites.domain;
    this.dartPositions.length = this.dartFaces.length = 0;
    this.grain = grain * this.radius;
    this.massPerDart = Math.min(this.grain ** rank, measure * grain ** 2) / DART_RATE;
    this.massToNextDart = this.nextStep();
    this.open = this.grain > this.clearances.leastRadius ? this.narrow() : new Float64Array(0);
    // In an even box, the test that darts have passed is the whole truth.
    const clear = uniform && dim === rank;
    return { positions: this.dartPositions.toArray(), faces: this.dartFaces.toArray(), clear };
  }

  /** What is left of `open`. Each piece that is kept must be offered its darts. */
  protected abstract narrow(): Float64Array;

  /** How many darts fall to the next piece. */
  protected dartsFor(mass: number): number {
    let darts = 0;
    for (this.massToNextDart -= mass; this.massToNextDart < 0; this.massToNextDart += this.nextStep()) darts++;
    return darts;
  }

  /** Takes `dart`, which lies in the piece in focus, unless it is surely covered. */
  protected offerDart(face: number): void {
    const { dart } = this;
    if (this.clearances.isCovered(dart, this.radius)) return;
    for (let axis = 0; axis < dart.length; axis++) this.dartPositions.push(dart[axis]);
    this.dartFaces.push(face);
  }

  private nextStep(): number {
    return -this.massPerDart * Math.log(1 - this.random.next());
  }
}
