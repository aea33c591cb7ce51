// Push-pull's three constraints as springs, relaxed all at once and with momentum. A step over a list of triangles
// costs a small share of a sweep over stars, and leaves the sweeps only the last few faults.
import { List } from '../../core/arrays.js';
import { tick, type Watch } from '../../core/progress.js';
import { Star, WALL } from '../../voronoi/star.js';
import { dot } from '../centroidal/lbfgs.js';
import type { MovingSites } from '../moving-sites.js';

/** The rest length of an edge and the widest circumradius, in spacings, and stiffnesses over that of an edge. */
interface Phase {
  /** Triangles are renewed before each round. */
  rounds: number;
  conflict: number;
  coverage: number;
  pull: number;
  press: number;
}

/**
 * First, edges that all push let the neighbours change places. Then the springs aim just past the default targets.
 * A longer or harder first phase would leave even fewer faults, but grow patches of hexagons.
 */
const PHASES: readonly Phase[] = [
  { rounds: 5, conflict: 0.98, coverage: 0.615, pull: 0.7, press: 3 },
  { rounds: 3, conflict: 0.925, coverage: 0.615, pull: 1.5, press: 2 },
];
const STEPS_PER_ROUND = 11;
/** The share of its velocity that a point keeps, and the share of the force that is added to it.  */
const MOMENTUM = 0.9;
const COMPLIANCE = 0.3;
/** No point moves more than this many spacings in a step. */
const FASTEST = 0.05;
/** A triangle counts as having at least this squared double area, in spacings, so that a sliver's forces are finite. */
const THINNEST = 0.01;

/** The value if it is above 0, or else 0. Without a branch, which would be hard to predict. */
const positive = (value: number): number => 0.5 * (value + Math.abs(value));

/** What is kept of a triangle between the two passes of a step: its circumcentre from its first corner, and cotangents. */
const KEPT = 6;

/** The points and their Delaunay triangles, in spacings. */
class Springs {
  private readonly positions: Float64Array;
  private readonly velocities: Float64Array;
  private readonly forces: Float64Array;
  private readonly triangles: List<Int32Array>;
  private kept = new Float64Array(0);
  /** Each cell's area, and then its pressure. */
  private readonly pressures: Float64Array;
  /** 1 for each point that is free and has its whole ring among the triangles, or else 0; and their sum. */
  private whole: Float64Array;
  private wholeCount = 0;
  private readonly held: Uint8Array;
  private readonly star = new Star();

  constructor(
    private readonly points: MovingSites,
    private readonly normals: Float64Array,
  ) {
    const { count } = points;
    this.positions = new Float64Array(3 * count);
    this.velocities = new Float64Array(3 * count);
    this.forces = new Float64Array(3 * count);
    this.pressures = new Float64Array(count);
    this.whole = new Float64Array(count);
    this.triangles = new List(new Int32Array(7 * count));
    this.held = new Uint8Array(count);
  }

  /** Takes the positions and the triangles from the points as they are now. Those at a border are held. */
  read(): void {
    const { points, triangles, held } = this;
    triangles.length = 0;
    const lacking = new Float64Array(points.count);
    for (let i = 0; i < points.count; i++) this.readStar(i, lacking);
    this.whole = lacking.map((corners, i) => Number(corners === 0 && !held[i]));
    this.wholeCount = dot(this.whole, this.whole);
    if (this.kept.length < 2 * triangles.length)
      this.kept = new Float64Array((KEPT * triangles.items.length) / 3 + KEPT);
  }

  /** Lists the triangles of which point `i` is the first. `lacking` counts each point's neighbours less its triangles. */
  private readStar(i: number, lacking: Float64Array): void {
    const { points, star, triangles } = this;
    const { sites } = points;
    for (let at = 3 * i; at < 3 * i + 3; at++) this.positions[at] = sites.positions[at] / sites.spacing;
    points.star(i, star);
    const { ids, sharers } = star;
    this.held[i] = Number(i < sites.fixedCount || star.count < 3 || ids[star.count - 1] === WALL);
    lacking[i] += star.count;
    for (let c = 0; c < star.cornerCount; c++) {
      if (sharers[2 * c] < 0 || sharers[2 * c + 1] < 0) continue;
      const j = ids[sharers[2 * c]];
      const k = ids[sharers[2 * c + 1]];
      if (j <= i || k <= i || j === k) continue;
      triangles.push(i);
      triangles.push(j);
      triangles.push(k);
      lacking[i]--;
      lacking[j]--;
      lacking[k]--;
    }
  }

  /** Moves the points to where the springs have taken them. */
  write(): void {
    const { points, positions: p } = this;
    const { positions: q, spacing } = points.sites;
    for (let i = 0; i < points.count; i++) {
      if (this.held[i]) continue;
      points.move(
        i,
        spacing * p[3 * i] - q[3 * i],
        spacing * p[3 * i + 1] - q[3 * i + 1],
        spacing * p[3 * i + 2] - q[3 * i + 2],
      );
    }
  }

  step(phase: Phase): void {
    this.forces.fill(0);
    this.pressures.fill(0);
    this.pushAndPull(phase);
    this.weigh(phase);
    this.press();
    this.advance();
  }

  /** Conflict lengthens each short edge, and coverage shrinks each wide circumcircle. Sums the cells' areas too. */
  private pushAndPull({ conflict: least, coverage: widest, pull: stiffness }: Phase): void {
    const { positions: p, forces: f, pressures: areas, kept } = this;
    const { items, length } = this.triangles;
    for (let t = 0; t < length; t += 3) {
      const a = 3 * items[t];
      const b = 3 * items[t + 1];
      const c = 3 * items[t + 2];
      const ux = p[b] - p[a];
      const uy = p[b + 1] - p[a + 1];
      const uz = p[b + 2] - p[a + 2];
      const vx = p[c] - p[a];
      const vy = p[c + 1] - p[a + 1];
      const vz = p[c + 2] - p[a + 2];
      const uu = ux * ux + uy * uy + uz * uz;
      const vv = vx * vx + vy * vy + vz * vz;
      const uv = ux * vx + uy * vy + uz * vz;
      const ww = uu + vv - 2 * uv;
      const perArea = 1 / Math.sqrt(Math.max(uu * vv - uv * uv, THINNEST));
      const cotA = (kept[2 * t + 3] = uv * perArea);
      const cotB = (kept[2 * t + 4] = (uu - uv) * perArea);
      const cotC = (kept[2 * t + 5] = (vv - uv) * perArea);
      const s = 0.5 * vv * cotB * perArea;
      const r = 0.5 * uu * cotC * perArea;
      const x = (kept[2 * t] = s * ux + r * vx);
      const y = (kept[2 * t + 1] = s * uy + r * vy);
      const z = (kept[2 * t + 2] = s * uz + r * vz);
      areas[items[t]] += uu * cotC + vv * cotB;
      areas[items[t + 1]] += uu * cotC + ww * cotA;
      areas[items[t + 2]] += vv * cotB + ww * cotA;
      const pull = stiffness * positive(1 - widest / Math.sqrt(x * x + y * y + z * z));
      // Each edge is in two triangles, and gets half its push from each.
      const pushU = 0.5 * positive(least / Math.sqrt(uu) - 1);
      const pushV = 0.5 * positive(least / Math.sqrt(vv) - 1);
      const pushW = 0.5 * positive(least / Math.sqrt(ww) - 1);
      const bx = pull * s * (x - ux) + pushU * ux + pushW * (ux - vx);
      const by = pull * s * (y - uy) + pushU * uy + pushW * (uy - vy);
      const bz = pull * s * (z - uz) + pushU * uz + pushW * (uz - vz);
      const cx = pull * r * (x - vx) + pushV * vx + pushW * (vx - ux);
      const cy = pull * r * (y - vy) + pushV * vy + pushW * (vy - uy);
      const cz = pull * r * (z - vz) + pushV * vz + pushW * (vz - uz);
      f[a] -= bx + cx;
      f[a + 1] -= by + cy;
      f[a + 2] -= bz + cz;
      f[b] += bx;
      f[b + 1] += by;
      f[b + 2] += bz;
      f[c] += cx;
      f[c + 1] += cy;
      f[c + 2] += cz;
    }
  }

  /** Turns areas into pressures: how far a cell is short of the mean. */
  private weigh({ press }: Phase): void {
    const { pressures, whole } = this;
    const perArea = this.wholeCount / dot(pressures, whole) || 0;
    for (let i = 0; i < pressures.length; i++) pressures[i] = whole[i] * press * (1 - pressures[i] * perArea);
  }

  /** Capacity: each half of a side between two cells gives way to the higher pressure. */
  private press(): void {
    const { positions: p, pressures, kept } = this;
    const { items, length } = this.triangles;
    for (let t = 0; t < length; t += 3) {
      const a = 3 * items[t];
      const b = 3 * items[t + 1];
      const c = 3 * items[t + 2];
      const onU = ((pressures[items[t]] - pressures[items[t + 1]]) * kept[2 * t + 5]) / 8;
      const onV = ((pressures[items[t + 2]] - pressures[items[t]]) * kept[2 * t + 4]) / 8;
      const onW = ((pressures[items[t + 1]] - pressures[items[t + 2]]) * kept[2 * t + 3]) / 8;
      for (let axis = 0; axis < 3; axis++) {
        const u = p[b + axis] - p[a + axis];
        const v = p[c + axis] - p[a + axis];
        const centre = 2 * kept[2 * t + axis];
        // Four times the middle of each half side, from the first corner.
        const alongU = u + centre;
        const alongV = v + centre;
        const alongW = u + v + centre;
        this.forces[a + axis] += onU * alongU - onV * alongV;
        this.forces[b + axis] += onW * (alongW - 4 * u) - onU * (alongU - 4 * u);
        this.forces[c + axis] += onV * (alongV - 4 * v) - onW * (alongW - 4 * v);
      }
    }
  }

  /** Moves each point in the plane of its face. */
  private advance(): void {
    const { positions: p, velocities: v, forces: f, normals: n, held } = this;
    const { faces } = this.points.sites;
    for (let i = 0; i < held.length; i++) {
      if (held[i]) continue;
      const at = 3 * faces[i];
      let x = MOMENTUM * v[3 * i] + COMPLIANCE * f[3 * i];
      let y = MOMENTUM * v[3 * i + 1] + COMPLIANCE * f[3 * i + 1];
      let z = MOMENTUM * v[3 * i + 2] + COMPLIANCE * f[3 * i + 2];
      const height = x * n[at] + y * n[at + 1] + z * n[at + 2];
      x -= height * n[at];
      y -= height * n[at + 1];
      z -= height * n[at + 2];
      const square = x * x + y * y + z * z;
      const share = square > FASTEST * FASTEST ? FASTEST / Math.sqrt(square) : 1;
      p[3 * i] += v[3 * i] = share * x;
      p[3 * i + 1] += v[3 * i + 1] = share * y;
      p[3 * i + 2] += v[3 * i + 2] = share * z;
    }
  }
}

/** Brings points of even density on a surface near to the default targets. `normals` are those of its faces. */
export function warmUp(points: MovingSites, normals: Float64Array, watch: Watch): void {
  const springs = new Springs(points, normals);
  const rounds = PHASES.flatMap((phase) => Array.from({ length: phase.rounds }, () => phase));
  rounds.forEach((phase, round) => {
    tick(watch, 'relaxing', round / rounds.length);
    springs.read();
    for (let step = 0; step < STEPS_PER_ROUND; step++) springs.step(phase);
    springs.write();
  });
}
