// Lets vertices leave the surface along their normals, so that the faces cut through it instead of lying inside its bends.
import { List } from '../../core/arrays.js';
import type { int } from '../../core/int.js';
import { tick, type Watch } from '../../core/progress.js';
import { crossAt, normalizeRows } from '../../geometry/vectors.js';
import { facesUnderCentres } from '../../mesh/attributes/charts.js';
import { nextEdge } from '../../mesh/half-edges.js';
import { cornerAngles } from '../../mesh/shape.js';
import type { JoinedTriangles, Triangles } from '../../mesh/triangles.js';
import { SurfaceWalker } from '../../mesh/walk.js';
import { compiled, scoped } from '../../wasm/compiled.js';
import type { Plan } from '../plan.js';
import type { Overlay } from '../surface/overlay.js';
import { type Certificate, certify, farPlaces } from '../verify/certificate.js';
import { findProblems } from '../verify/problems.js';

/** A rule of degree 4 on the triangle (Dunavant 1985): two weights, each with the smaller barycentric coordinate. */
const QUADRATURE = {
  inner: 0.223381589678011,
  innerAt: 0.445948490915965,
  outer: 0.109951743655322,
  outerAt: 0.091576213509771,
};
const SWEEPS = 30;
/** Rounds in which the farthest places, those beyond BAR tolerances, are added to the fit. */
const ROUNDS = 3;
const BAR = 0.55;
const NO_TWINS = Int32Array.of(-1, -1, -1);

/** A least-squares problem in one offset per vertex: each row wants `factors . offsets` of a face to be `gap`. */
class Rows {
  readonly offsets: Float64Array;
  private readonly faces = new List(new Int32Array(1024));
  /** Three factors, the gap and the weight. */
  private readonly values = new List(new Float64Array(1024));
  private readonly normal = new Float64Array(3);

  constructor(
    private readonly mesh: Triangles,
    private readonly directions: Float64Array,
  ) {
    this.offsets = new Float64Array(directions.length / 3);
  }

  /** Asks that the point of `face` with these barycentric weights come level with `target`. */
  add(face: int, weights: Float64Array, target: Float64Array, weight: number): void {
    const { normal, directions, values } = this;
    const { positions, indices } = this.mesh;
    const twiceArea = crossAt(positions, indices[3 * face], indices[3 * face + 1], indices[3 * face + 2], normal);
    let gap = 0.0;
    for (let k = 0; k < 3; k++) {
      const v = 3 * indices[3 * face + k];
      values.push(
        (weights[k] * (directions[v] * normal[0] + directions[v + 1] * normal[1] + directions[v + 2] * normal[2])) /
          twiceArea,
      );
      gap += ((target[k] - positions[3 * indices[3 * face] + k]) * normal[k]) / twiceArea;
    }
    values.push(gap);
    values.push(weight * twiceArea);
    this.faces.push(face);
  }

  /** Adds the rows that ask each face to come level with the `surface`, whose faces under their `centres` are given. */
  addQuadrature(surface: JoinedTriangles, centres: Int32Array): void {
    const { positions: p, indices } = this.mesh;
    const walker = new SurfaceWalker(surface);
    const weights = new Float64Array(3);
    const point = new Float64Array(3);
    for (let face = 0; face < centres.length; face++) {
      const [a, b, c] = [3 * indices[3 * face], 3 * indices[3 * face + 1], 3 * indices[3 * face + 2]];
      for (let i = 0; i < 6; i++) {
        const side = i & 1 ? QUADRATURE.outerAt : QUADRATURE.innerAt;
        weights.fill(side);
        weights[i >> 1] = 1 - 2 * side;
        for (let k = 0; k < 3; k++) point[k] = weights[0] * p[a + k] + weights[1] * p[b + k] + weights[2] * p[c + k];
        walker.project(centres[face], point[0], point[1], point[2]);
        this.add(face, weights, walker.found, i & 1 ? QUADRATURE.outer : QUADRATURE.inner);
      }
    }
  }

  /** The vertices at their offsets. */
  shifted(): Float64Array {
    const { offsets, directions } = this;
    const positions = this.mesh.positions.slice();
    for (let i = 0; i < positions.length; i++) positions[i] += offsets[(i / 3) | 0] * directions[i];
    return positions;
  }

  /** Jacobi sweeps with lumped masses, which cannot diverge. */
  solve(): void {
    const { offsets } = this;
    const { indices } = this.mesh;
    const values = this.values.items;
    const faces = this.faces.items;
    const masses = new Float64Array(offsets.length);
    const pulls = new Float64Array(offsets.length);
    for (let sweep = 0; sweep < SWEEPS; sweep++) {
      pulls.fill(0);
      for (let row = 0, at = 0; row < this.faces.length; row++, at += 5) {
        const h = 3 * faces[row];
        let error = values[at + 3];
        for (let k = 0; k < 3; k++) error -= values[at + k] * offsets[indices[h + k]];
        for (let k = 0; k < 3; k++) {
          pulls[indices[h + k]] += values[at + 4] * values[at + k] * error;
          if (sweep === 0) masses[indices[h + k]] += values[at + 4] * Math.abs(values[at + k]);
        }
      }
      for (let v = 0; v < offsets.length; v++) if (masses[v] > 0) offsets[v] += (1.5 * pulls[v]) / masses[v];
    }
  }
}

/** The unit normal of each vertex that may move, and zero for the rest. */
function directionsOf({ positions, indices, firmness, isCorner }: Overlay, held: Set<number>): Float64Array {
  const directions = new Float64Array(positions.length);
  const normal = new Float64Array(3);
  const stays = isCorner.slice();
  for (let h = 0; h < indices.length; h++) if (firmness[h] > 0) stays[indices[h]] = stays[indices[nextEdge(h)]] = 1;
  for (let h = 0; h < indices.length; h++) {
    const v = indices[h];
    if (h % 3 === 0) crossAt(positions, v, indices[h + 1], indices[h + 2], normal);
    if (!stays[v] && !held.has(v)) for (let k = 0; k < 3; k++) directions[3 * v + k] += normal[k];
  }
  return normalizeRows(directions);
}

/** Halves the offsets round each face whose angles they made clearly worse, until there is none. */
function keepAngles(result: Overlay, rows: Rows): Float64Array {
  const { offsets } = rows;
  const { indices } = result;
  const before = cornerAngles(result);
  const least = Math.min(
    before.reduce((a, b) => Math.min(a, b)),
    44,
  );
  const most = Math.max(
    before.reduce((a, b) => Math.max(a, b)),
    84,
  );
  for (let pass = 0; pass < 40; pass++) {
    const positions = rows.shifted();
    let changed = false;
    cornerAngles({ positions, indices }).forEach((angle, h) => {
      if (angle >= least && angle <= most) return;
      for (let k = 0; k < 3; k++) offsets[indices[h - (h % 3) + k]] *= pass < 6 ? 0.7 : 0;
      changed = true;
    });
    if (!changed) return positions;
  }
  return result.positions;
}

/** New positions for the vertices of `result`, closer to `input` in both directions. Curves and `held` vertices stay. */
function fit(result: Overlay, plan: Plan, held: Set<number>): Float64Array {
  const { surface, reference, scales } = plan;
  const input = reference.tree;
  const { indices } = result;
  const rows = new (compiled({ Rows }))(result, directionsOf(result, held));
  rows.addQuadrature(surface, facesUnderCentres(surface, { ...result, faces: result.inputFaces }));
  rows.solve();
  for (let round = 0; round < ROUNDS; round++) {
    const positions = rows.shifted();
    const places = farPlaces({ positions, indices }, plan, BAR * scales.tolerance);
    if (places.length === 0) break;
    for (const { face, point, distance } of places) {
      input.nearest(...point);
      const walker = new SurfaceWalker({
        positions,
        indices: indices.subarray(3 * face, 3 * face + 3),
        twins: NO_TWINS,
      });
      walker.project(0, ...point);
      rows.add(face, walker.weights, input.found, 0.25 * (distance / (BAR * scales.tolerance)) ** 2);
    }
    rows.solve();
  }
  return keepAngles(result, rows);
}

/** The mesh with its vertices fitted, as far as that breaks no promise. */
export function fitted(plain: Certificate, plan: Plan, watch: Watch): Certificate {
  const { overlay } = plain;
  const held = new Set<number>();
  for (let tries = 0; tries < 4; tries++) {
    tick(watch, 'fitting', tries / 4);
    const certificate = certify({ ...overlay, positions: scoped(() => fit(overlay, plan, held)) }, plan, watch);
    const problems = findProblems(certificate, plan);
    if (problems.length <= findProblems(plain, plan).length) return certificate;
    for (const face of problems.flatMap(({ faces }) => faces))
      for (let k = 0; k < 3; k++) held.add(overlay.indices[3 * face + k]);
  }
  return plain;
}
