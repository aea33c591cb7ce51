import { sizeOf } from '../domain/domain.js';
import type { PictureDensity } from '../domain/picture-density.js';
import type { PlaneRings } from '../voronoi/plane-rings.js';
import { HEXAGON_AREA, type Star } from '../voronoi/star.js';
import type { MovingPoints } from './push-pull/push-pull.js';

/** The longest move of a point, in its own spacings: a neighbour in a light part would take it too far. */
const LONGEST_MOVE = 0.3;
/** A segment over paper weighs little however long it is, so its spacing is at most this many times its darker end's. */
const MOST_STRETCH = 1.1;
/** A cell's ink counts as even, and as wholly uneven, where it would fill all of the cell but this share. */
const EVEN = 0.003;
const UNEVEN = 0.03;

/** Points in a picture as `MovingPoints`, with exact weighted lengths and areas (Ahmed et al. 2017, section 4.2). */
export class PicturePoints implements MovingPoints {
  readonly count: number;
  /** The one constraint that stars serve, which spares most walks over pixels. Capacity must come first. */
  constraint: 'capacity' | 'coverage' | 'conflict' = 'capacity';
  // For each point, as of its last capacity: the spacing that suits its ink, how uneven that ink is from 0 to 1, and
  // the offset of its centre.
  private readonly spacings: Float64Array;
  private readonly contrasts: Float64Array;
  private readonly centres: Float64Array;

  /** `spacing` is d_max at the mean density. Segments longer than `conflict` local spacings are not weighed. */
  constructor(
    private readonly rings: PlaneRings,
    private readonly density: PictureDensity,
    private readonly spacing: number,
    private readonly conflict: number,
  ) {
    const { count, positions } = rings;
    this.count = count;
    this.centres = new Float64Array(2 * count);
    this.contrasts = new Float64Array(count);
    this.spacings = this.contrasts.map((_, i) => spacing * sizeOf(density.at(positions[2 * i], positions[2 * i + 1])));
  }

  star(i: number, star: Star): void {
    const { constraint, rings } = this;
    rings.fillNeighbours(i, star);
    if (constraint === 'capacity') this.weighArea(i, star, rings.fillCorners(i, star));
    else if (constraint === 'conflict') this.weighLengths(i, star);
    else if (this.contrasts[i] < 0.5) {
      // The paper leaves coverage at edges open. There, a gap may be meant.
      rings.fillCorners(i, star);
      for (let k = 0; k < star.count; k++) star.spacings[k] = 0.5 * (this.spacings[i] + this.spacings[star.ids[k]]);
    }
    star.spacing = this.spacings[i];
  }

  /** A move that would end off the ink is halved, twice at most. */
  move(j: number, dx: number, dy: number): boolean {
    const { positions, width, height } = this.rings;
    const longest = LONGEST_MOVE * this.spacings[j];
    const square = dx * dx + dy * dy;
    let share = square > longest * longest ? longest / Math.sqrt(square) : 1;
    for (let tries = 0; tries < 3; tries++, share /= 2) {
      const x = positions[2 * j] + share * dx;
      const y = positions[2 * j + 1] + share * dy;
      if (!(x > 0 && x < width && y > 0 && y < height) || this.density.at(x, y) === 0) continue;
      positions[2 * j] = x;
      positions[2 * j + 1] = y;
      return true;
    }
    return false;
  }

  /** Moves each point whose cell holds an edge, a line or the border to the centre of its ink, which keeps those sharp. */
  centre(): void {
    const { centres, contrasts } = this;
    for (let i = 0; i < this.count; i++) {
      if (contrasts[i] > 0) this.move(i, contrasts[i] * centres[2 * i], contrasts[i] * centres[2 * i + 1]);
    }
  }

  /** Equation 6. The sides are weighted too, so that a cell gains or sheds ink where there is some. */
  private weighArea(i: number, star: Star, inland: boolean): void {
    const { positions } = this.rings;
    const { corners, cornerCount, sharers } = star;
    const ink = this.density.integrate(positions[2 * i], positions[2 * i + 1], corners, cornerCount);
    star.capacity = 1;
    if (!(ink.mass > 0 && ink.rootMass > 0)) return;
    // The density of the ink itself, to which paper in the cell makes no difference.
    const level = (ink.mass / ink.rootMass) ** 2;
    let area = 0;
    for (let a = cornerCount - 1, b = 0; b < cornerCount; a = b++) {
      const dx = corners[3 * b] - corners[3 * a];
      const dy = corners[3 * b + 1] - corners[3 * a + 1];
      area += 0.5 * (corners[3 * a] * dy - corners[3 * a + 1] * dx);
      if (sharers[2 * b] >= 0) star.sides[sharers[2 * b]] = (Math.sqrt(dx * dx + dy * dy) * ink.sides[b]) / level;
    }
    star.area = ink.mass / level;
    star.capacity = ink.mass / (HEXAGON_AREA * this.spacing * this.spacing);
    this.spacings[i] = this.spacing / Math.sqrt(level);
    this.contrasts[i] = inland ? Math.min(1, Math.max(0, (1 - star.area / area - EVEN) / (UNEVEN - EVEN))) : 1;
    this.centres[2 * i] = ink.x;
    this.centres[2 * i + 1] = ink.y;
  }

  /** Equation 5. */
  private weighLengths(i: number, star: Star): void {
    const { positions } = this.rings;
    const { offsets, ids } = star;
    const { spacings } = this;
    for (let k = 0; k < star.count; k++) {
      const most = (star.spacings[k] = MOST_STRETCH * Math.min(spacings[i], spacings[ids[k]]));
      const length = star.distance(k);
      if (length > this.conflict * most) continue;
      const weighted = this.density.length(positions[2 * i], positions[2 * i + 1], offsets[3 * k], offsets[3 * k + 1]);
      star.spacings[k] = Math.min(most, (this.spacing * length) / weighted);
    }
  }
}
