import { pairSize } from '../../domain/domain.js';
import type { Sites } from '../../domain/sites.js';
import { dotRows } from '../../geometry/vectors.js';
import type { Arrangement } from './fit-error.js';
import { glide } from './glide.js';
import { isJump } from './sides.js';

/** Moves sites by small offsets: along the domain, on their leashes, and never over a jump in density. */
export class Mover {
  private readonly anchors: Float64Array;
  private readonly anchorSizes: Float64Array;
  private readonly place = new Float64Array(3);
  private readonly offset = new Float64Array(3);
  private readonly periods: readonly number[];

  /** Point i stays within `leashes[i]` local spacings of where it is now. */
  constructor(
    private readonly sites: Sites,
    private readonly leashes: Float64Array,
  ) {
    this.anchors = sites.positions.slice();
    this.anchorSizes = sites.sizes.slice();
    const { periodic, size } = sites.domain.bounds;
    this.periods = periodic ? size : [];
  }

  /** Moves point `i` by `factor` times row `row` of `directions`. False if the way is barred. */
  move(i: number, directions: Float64Array, row: number, factor: number): boolean {
    const { sites, place, anchors } = this;
    const leash = this.leashes[i] * sites.spacing * this.anchorSizes[i];
    if (leash === 0) return false;
    const from = sites.read(i, place);
    for (let axis = 0; axis < 3; axis++) place[axis] += factor * directions[3 * row + axis] - anchors[3 * i + axis];
    const square = this.shorten(place);
    const held = square > leash * leash ? leash / Math.sqrt(square) : 1;
    for (let axis = 0; axis < 3; axis++) place[axis] = anchors[3 * i + axis] + held * place[axis];
    const face = glide(sites.domain, place, from);
    if (face < 0 || isJump(this.anchorSizes[i], sites.sizeAt(place, face))) return false;
    sites.put(i, place, face);
    return true;
  }

  /** Parts each pair that is nearer than both its points' cores. Among a neighbourhood's pairs, one hardly shows. */
  clearCores({ pairs: { starts, partners }, cores }: Arrangement): void {
    const { sites, offset } = this;
    const { positions, sizes, spacing } = sites;
    for (let i = 0; i < sites.count; i++) {
      for (let at = starts[i]; cores[i] > 0 && at < starts[i + 1]; at++) {
        const j = partners[at];
        for (let axis = 0; axis < 3; axis++) offset[axis] = positions[3 * j + axis] - positions[3 * i + axis];
        const square = this.shorten(offset);
        const least = Math.min(cores[i], cores[j]) * spacing * pairSize(sizes[i], sizes[j]);
        if (square >= least * least || square === 0) continue;
        const half = 0.5 * (least / Math.sqrt(square) - 1);
        this.move(j, offset, 0, this.move(i, offset, 0, -half) ? half : 2 * half);
      }
    }
  }

  /** Makes an offset the shortest that means the same in a periodic box, and returns its squared length. */
  private shorten(offset: Float64Array): number {
    const { periods } = this;
    for (let axis = 0; axis < periods.length; axis++)
      offset[axis] -= periods[axis] * Math.round(offset[axis] / periods[axis]);
    return dotRows(offset, 0, 0);
  }
}
