// What the repair minimises: a sum of squared residuals of each angle. Unlike the polish's energy, it stays useful for
// thin triangles, which it draws towards the acute, isosceles shape of a ladder's.
import type { int } from '../../core/int.js';
import { greater, lesser } from '../../geometry/extremes.js';
import { isKeptFace } from '../features/curves.js';
import { faceOf, nextEdge, previousEdge } from '../../mesh/half-edges.js';
import { cosDegrees } from '../optimize/energy.js';
import type { TriangleComplex } from './complex.js';

/** Angles between these cost nothing. */
const SMALL = cosDegrees(50);
const LARGE = cosDegrees(73);
/** Above 86 degrees the cost is steep. A thin triangle cannot stay under that, and is asked for this share of what it can. */
const STEEP = { cosine: cosDegrees(86), share: 0.35, weight: 4 };
/** Below 34 degrees it grows with the logarithm, which keeps a triangle from going flat. */
const BARRIER = { sine: cosDegrees(90 - 34), weight: 0.3 };
/** A face is faulty above 89.8 degrees or, if thin, without this share of the margin that it can have. */
const MARGIN = { cosine: cosDegrees(89.8), share: 0.04 };
/** It is also faulty with an angle below this, where solvers take it for flat. */
export const FLAT_DEGREES = 0.2;
/** The sine of that. */
export const FLAT_SINE = cosDegrees(90 - FLAT_DEGREES);
/** A triangle along a curve is a ladder's below 15 degrees. Leaning the wrong way costs enough to be put right, and less than a fault. */
const LADDER = { sine: cosDegrees(90 - 15), cost: 0.4 };
/** An edge costs something from this share of the longest allowed. */
const NEARLY_TOO_LONG = 0.95;
/** A step that the gradient does not see, so that several poor faces are better than a faulty one. */
const FAULT_COST = 2;
/** A smaller step for a thin triangle: one with an angle below 30.2 degrees. */
export const THIN = { cosine: cosDegrees(30.2), sine: cosDegrees(90 - 30.2), cost: 0.2 };

/** Measures triangles. Read the last one's figures from the fields. */
export class TriangleCost {
  /** At the corners from the half-edge given. */
  readonly cosines = new Float64Array(3);
  /** The sides that start at those corners. */
  readonly lengths = new Float64Array(3);
  /** The sine of the least angle, twice the area, and the cost without the step for a fault. */
  readonly figures = new Float64Array(3);
  faulty = false;
  private readonly sines = new Float64Array(3);

  /** `rounding` is how far the file's format may move a vertex. An edge longer than `longest` is a fault. */
  constructor(
    private readonly mesh: TriangleComplex,
    private readonly rounding: number,
    private readonly longest: number,
  ) {}

  /** The cost of the face of `h`, with the step if it is faulty. */
  of(h: int): number {
    const { corners, firmness } = this.mesh;
    this.measure(corners[h], corners[nextEdge(h)], corners[previousEdge(h)]);
    this.faulty &&= !isKeptFace(firmness, faceOf(h));
    const steps = (this.faulty ? FAULT_COST : 0) + (this.figures[0] < THIN.sine ? THIN.cost : 0);
    return this.figures[2] + steps + (this.wrongDiagonal(h) < 0 ? 0 : LADDER.cost);
  }

  /** Which side of the face last measured is the longest, from 0 to 2. */
  longestSide(): int {
    const { lengths } = this;
    return lengths.indexOf(Math.max(lengths[0], lengths[1], lengths[2]));
  }

  /**
   * If the face of `h`, just measured, is in a ladder and its diagonal leans the wrong way: that diagonal, or else -1.
   * Rungs tilt to keep both their triangles acute, so all diagonals of a ladder must lean alike. Which way is arbitrary.
   */
  wrongDiagonal(h: int): int {
    const { lengths, figures, mesh } = this;
    if (figures[0] > LADDER.sine) return -1;
    const k = lengths[0] < lengths[1] ? (lengths[0] < lengths[2] ? 0 : 2) : lengths[1] < lengths[2] ? 1 : 2;
    const rung = k === 0 ? h : k === 1 ? nextEdge(h) : previousEdge(h);
    return mesh.firmness[nextEdge(rung)] === 0 && mesh.firmness[previousEdge(rung)] > 0 ? nextEdge(rung) : -1;
  }

  /** Returns the cost without the steps. */
  measure(a: int, b: int, c: int): number {
    const { cosines, lengths, sines, figures } = this;
    const p = this.mesh.positions;
    const ux = p[3 * b] - p[3 * a];
    const uy = p[3 * b + 1] - p[3 * a + 1];
    const uz = p[3 * b + 2] - p[3 * a + 2];
    const wx = p[3 * c] - p[3 * a];
    const wy = p[3 * c + 1] - p[3 * a + 1];
    const wz = p[3 * c + 2] - p[3 * a + 2];
    const ex = wx - ux;
    const ey = wy - uy;
    const ez = wz - uz;
    const ab = (lengths[0] = Math.sqrt(ux * ux + uy * uy + uz * uz) + 1e-100);
    const bc = (lengths[1] = Math.sqrt(ex * ex + ey * ey + ez * ez) + 1e-100);
    const ca = (lengths[2] = Math.sqrt(wx * wx + wy * wy + wz * wz) + 1e-100);
    const nx = uy * wz - uz * wy;
    const ny = uz * wx - ux * wz;
    const nz = ux * wy - uy * wx;
    const area = Math.sqrt(nx * nx + ny * ny + nz * nz) + 1e-220;
    const per = 1 / (ab * bc * ca);
    cosines[0] = (ux * wx + uy * wy + uz * wz) * bc * per;
    cosines[1] = -(ux * ex + uy * ey + uz * ez) * ca * per;
    cosines[2] = (wx * ex + wy * ey + wz * ez) * ab * per;
    sines[0] = area * bc * per;
    sines[1] = area * ca * per;
    sines[2] = area * ab * per;
    const shortest = lesser(lesser(ab, bc), ca);
    const least = area * shortest * per;
    const steep = lesser(STEEP.cosine, STEEP.share * least);
    let cost = 0.0;
    for (let k = 0; k < 3; k++) {
      const cosine = cosines[k];
      if (cosine > SMALL) {
        cost += (cosine - SMALL) ** 2;
        if (sines[k] < BARRIER.sine) cost += (BARRIER.weight * Math.log(BARRIER.sine / sines[k])) ** 2;
      } else if (cosine < LARGE) {
        cost += (LARGE - cosine) ** 2;
        if (cosine < steep) cost += (STEEP.weight * (steep - cosine)) ** 2;
      }
    }
    const longest = greater(greater(ab, bc), ca);
    if (longest > NEARLY_TOO_LONG * this.longest)
      cost += (STEEP.weight * (longest / this.longest - NEARLY_TOO_LONG)) ** 2;
    figures[0] = least;
    figures[1] = area;
    figures[2] = cost;
    const margin = lesser(MARGIN.cosine, MARGIN.share * least) + (2 * this.rounding) / shortest;
    this.faulty = !(lesser(lesser(cosines[0], cosines[1]), cosines[2]) > margin && least > FLAT_SINE);
    this.faulty ||= longest + 2 * this.rounding > (1 - 1e-9) * this.longest;
    return cost;
  }

  /**
   * Measures the face of corner `h`, and adds half the cost's gradient by that corner's place to `system[0..2]`, and
   * the Gauss-Newton matrix to `system[3..8]`, as xx, yy, zz, xy, yz and zx.
   */
  linearize(h: int, system: Float64Array): void {
    const { cosines, lengths, sines } = this;
    const { corners, positions: p } = this.mesh;
    const v = corners[h];
    const a = corners[nextEdge(h)];
    const b = corners[previousEdge(h)];
    this.measure(v, a, b);
    const steep = lesser(STEEP.cosine, STEEP.share * this.figures[0]);
    const perU = 1 / lengths[0];
    const perE = 1 / lengths[1];
    const perW = 1 / lengths[2];
    for (let k = 0; k < 3; k++) {
      const cosine = cosines[k];
      // The sums over the residuals r of r r' and of r' r', where r' is the slope by the cosine.
      let force = cosine - greater(lesser(cosine, SMALL), LARGE);
      let stiffness = force === 0 ? 0.2 : 1;
      if (cosine < steep) {
        force += STEEP.weight ** 2 * (cosine - steep);
        stiffness += STEEP.weight ** 2;
      } else if (cosine > SMALL && sines[k] < BARRIER.sine) {
        const slope = (BARRIER.weight * cosine) / (sines[k] * sines[k] + 1e-30);
        force += slope * BARRIER.weight * Math.log(BARRIER.sine / sines[k]);
        stiffness += slope * slope;
      }
      // The cosine's gradient is a mix of the sides u, from v to a, and w, from v to b.
      const alongU = k === 0 ? perU * (cosine * perU - perW) : k === 1 ? perU * (cosine * perU - perE) : perW * perE;
      const alongW = k === 0 ? perW * (cosine * perW - perU) : k === 1 ? perU * perE : perW * (cosine * perW - perE);
      const x = alongU * (p[3 * a] - p[3 * v]) + alongW * (p[3 * b] - p[3 * v]);
      const y = alongU * (p[3 * a + 1] - p[3 * v + 1]) + alongW * (p[3 * b + 1] - p[3 * v + 1]);
      const z = alongU * (p[3 * a + 2] - p[3 * v + 2]) + alongW * (p[3 * b + 2] - p[3 * v + 2]);
      system[0] += force * x;
      system[1] += force * y;
      system[2] += force * z;
      system[3] += stiffness * x * x;
      system[4] += stiffness * y * y;
      system[5] += stiffness * z * z;
      system[6] += stiffness * x * y;
      system[7] += stiffness * y * z;
      system[8] += stiffness * z * x;
    }
  }
}
