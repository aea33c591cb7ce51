import { grown } from '../../core/arrays.js';
import type { Domain } from '../../domain/domain.js';
import type { Cell } from '../../voronoi/cell.js';
import { WALL, type Star } from '../../voronoi/star.js';
import type { CellFigures } from '../analysis.js';
import type { Pattern } from '../pattern.js';

function touchesBorder({ tags, cornerCount }: Cell): boolean {
  for (let c = 0; c < cornerCount; c++) if (tags[c] === WALL) return true;
  return false;
}

/** Gathers spacings, capacities, valences and bond order, cell by cell. */
export class CellMeasures {
  /** The distance from each place to the nearest other, in local spacings. Infinity if there is none. */
  readonly nearest: Float64Array;
  private readonly capacities: Float64Array;
  private readonly valences = [0];
  private coverage = 0;
  private bonds = 0;
  private bondSum = 0;
  private angles = new Float64Array(16);
  private order = new Int32Array(16);

  constructor(
    private readonly pattern: Pattern,
    private readonly domain: Domain,
  ) {
    this.nearest = new Float64Array(pattern.faces.length).fill(Infinity);
    this.capacities = new Float64Array(pattern.faces.length);
  }

  add(i: number, star: Star, cell: Cell): void {
    for (let k = 0; k < star.count; k++) {
      if (star.ids[k] === WALL || star.ids[k] === i) continue;
      this.nearest[i] = Math.min(this.nearest[i], star.distance(k) / star.spacings[k]);
    }
    for (let c = 0; c < star.cornerCount; c++) {
      this.coverage = Math.max(this.coverage, star.radius(c) / star.spacingAtCorner(c));
    }
    this.capacities[i] = star.capacity;
    if (star.count === 0 || (this.domain.borderMeasure > 0 && touchesBorder(cell))) return;
    while (this.valences.length <= star.count) this.valences.push(0);
    this.valences[star.count]++;
    if (this.domain.dim === 2) this.addBonds(star);
  }

  /** The mean over bonds of the sixfold order of their cell's ring. Null without a cell away from the border. */
  get bondOrder(): number | null {
    return this.bonds > 0 ? this.bondSum / this.bonds : null;
  }

  /** No point can leave its part, so each cell is due the mean capacity of that part. */
  figures(): Omit<CellFigures, 'beta'> {
    const { capacities, coverage, valences } = this;
    const { parts, partCount } = this.domain;
    const { faces } = this.pattern;
    const sums = new Float64Array(partCount);
    const counts = new Int32Array(partCount);
    faces.forEach((face, i) => {
      sums[parts[face]] += capacities[i];
      counts[parts[face]]++;
    });
    const strays = capacities.map(
      (own, i) => Math.abs((own * counts[parts[faces[i]]]) / sums[parts[faces[i]]] - 1) || 0,
    );
    const inner = valences.reduce((sum, count) => sum + count);
    return {
      coverage,
      capacitySpread: Math.sqrt(strays.reduce((sum, stray) => sum + stray * stray, 0) / strays.length),
      capacity: strays.reduce((most, stray) => Math.max(most, stray)),
      valencePercents: inner > 0 ? valences.map((count) => (100 * count) / inner) : [],
    };
  }

  /** Sums exp(6 i theta) over the directions from each neighbour to the next, as psa (Schlömer and Heck) does. */
  private addBonds({ count, offsets }: Star): void {
    const angles = (this.angles = grown(this.angles, count));
    const order = (this.order = grown(this.order, count));
    for (let k = 0; k < count; k++) {
      angles[k] = Math.atan2(offsets[3 * k + 1], offsets[3 * k]);
      let at = k;
      for (; at > 0 && angles[order[at - 1]] > angles[k]; at--) order[at] = order[at - 1];
      order[at] = k;
    }
    let real = 0;
    let imaginary = 0;
    for (let k = 0, before = order[count - 1]; k < count; before = order[k++]) {
      const x = offsets[3 * order[k]] - offsets[3 * before];
      const y = offsets[3 * order[k] + 1] - offsets[3 * before + 1];
      const cubeReal = x * (x * x - 3 * y * y);
      const cubeImaginary = y * (3 * x * x - y * y);
      const norm = cubeReal * cubeReal + cubeImaginary * cubeImaginary || 1;
      real += (cubeReal * cubeReal - cubeImaginary * cubeImaginary) / norm;
      imaginary += (2 * cubeReal * cubeImaginary) / norm;
    }
    this.bondSum += Math.sqrt(real * real + imaginary * imaginary);
    this.bonds += count;
  }
}
