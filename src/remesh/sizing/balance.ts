// Adds and removes vertices where that evens out the density, on the surface and along its curves.
import { List } from '../../core/arrays.js';
import type { int } from '../../core/int.js';
import type { Random } from '../../core/random.js';
import { compiled } from '../../wasm/compiled.js';
import type { Editor } from '../halfedge/editor.js';
import { collapseAndRestore, removeVertex, splitAndRestore } from './resize.js';
import { demandOf, vertexAreas } from './sizes.js';
import { flanksWedge } from '../features/wedges.js';
import { FIXED, FREE, GHOST, SLIDING, type HalfedgeMesh } from '../halfedge/halfedge-mesh.js';

/** Edges along curves are this many sizes long. Too few vertices there cost little; too many force right angles. */
const CURVE_STRETCH = 1.06;

const curveVertices = new List(new Int32Array(64));
const curveDemands = new List(new Float64Array(64));

/** The edge that carries the curve of `h` on from its end, or -1 at a corner. */
function onward(mesh: HalfedgeMesh, h: int): int {
  if (mesh.kinds[mesh.head(h)] !== SLIDING) return -1;
  let next = mesh.turn(mesh.twins[h]);
  while (mesh.tags[next] < 0) next = mesh.turn(next);
  return next;
}

/** Error diffusion, as in `balanceDensity`, along the curve that starts with `first`. */
function balanceCurve(editor: Editor, random: Random, first: int, slack: number): void {
  const { mesh } = editor;
  curveVertices.length = curveDemands.length = 0;
  curveVertices.push(mesh.corners[first]);
  for (let h = first; h >= 0; h = onward(mesh, h)) {
    curveVertices.push(mesh.head(h));
    curveDemands.push(mesh.awake[mesh.corners[h]] ? mesh.stretch(h) / CURVE_STRETCH : 1);
  }
  const [vertices, demands] = [curveVertices.items, curveDemands.items];
  let deficit = 0.0;
  for (let i = 0; i < curveDemands.length; i++) {
    deficit += demands[i] - 1;
    const h =
      Math.abs(deficit) > slack && mesh.kinds[vertices[i]] < GHOST ? mesh.between(vertices[i], vertices[i + 1]) : -1;
    if (h < 0) continue;
    const done =
      deficit > 0
        ? demands[i] > 1 && !flanksWedge(mesh, h) && splitAndRestore(editor, mesh.isReal(h) ? h : mesh.twins[h], random)
        : demands[i] < 1 && collapseAndRestore(editor, h, 2.2);
    deficit = done ? deficit - Math.sign(deficit) : Math.sign(deficit) * Math.min(Math.abs(deficit), slack + 0.5);
  }
}

/** Adds and removes vertices along each curve, until their density suits the sizes. */
export function balanceCurves(editor: Editor, random: Random, slack: number): void {
  const { mesh } = editor;
  const done = new Uint8Array(editor.binding.input.curves.firmness.length);
  for (let h = 0; h < mesh.edgeEnd && done.length > 0; h++) {
    const tag = mesh.tags[h];
    if (tag < 0 || mesh.corners[h] < 0 || mesh.kinds[mesh.corners[h]] !== FIXED || done[tag >> 1]) continue;
    done[tag >> 1] = 1;
    balanceCurve(editor, random, h, slack);
  }
}

/** The free vertices of a run are weighed against each other for a split or a collapse. */
const RUN = 16;

/**
 * Diffuses the error in density along the vertices, which must be in spatial order: whenever the area passed calls
 * for more than `slack` vertices too many or too few, one is removed or added there. This evens the density at every
 * scale, which relaxation alone would take thousands of sweeps to do.
 */
export function balanceDensity(editor: Editor, random: Random, slack: number): void {
  const { mesh } = editor;
  const areas = vertexAreas(mesh);
  const demands = new Float64Array(mesh.vertexEnd).fill(1);
  for (let v = 0; v < demands.length; v++)
    if (mesh.kinds[v] === FREE && mesh.awake[v]) demands[v] = demandOf(mesh, areas, v);
  let deficit = 0.0;
  for (let start = 0; start < demands.length; start += RUN) {
    const end = Math.min(demands.length, start + RUN);
    for (let v = start; v < end; v++) deficit += demands[v] - 1;
    for (let tries = 0; Math.abs(deficit) > slack && tries < RUN; tries++) {
      const sign = Math.sign(deficit);
      let best = -1;
      for (let v = start; v < end; v++) {
        if (
          mesh.kinds[v] === FREE &&
          mesh.awake[v] &&
          demands[v] > 0 &&
          (best < 0 || sign * demands[v] > sign * demands[best])
        )
          best = v;
      }
      if (best < 0 || sign * (demands[best] - 1) < -0.15) break;
      demands[best] = 0;
      if (
        sign > 0
          ? splitAndRestore(editor, longestEdgeNear(mesh, best), random)
          : removeVertex(editor, best, 1.1, 2.1) >= 0
      ) {
        deficit -= sign;
      }
    }
  }
}

function longestEdgeNear(mesh: HalfedgeMesh, v: int): int {
  const first = mesh.outgoing[v];
  let best = first;
  let most = 0.0;
  let h = first;
  do {
    const stretch = mesh.kinds[mesh.head(h)] === GHOST || !mesh.isReal(h) ? 0 : mesh.stretch(h);
    if (stretch <= most) continue;
    most = stretch;
    best = h;
  } while ((h = mesh.turn(h)) !== first);
  return best;
}

/** Adds or removes vertices where that suits best until there are `count`, or no edit is left. */
export function forceCount(editor: Editor, random: Random, count: int): void {
  const { mesh } = editor;
  const lack = (): int => count + mesh.extraCopies - mesh.count;
  for (let leeway = 1; lack() !== 0 && leeway < 100;) {
    const before = mesh.count;
    const sign = Math.sign(lack());
    const areas = compiled({ vertexAreas })(mesh);
    const demands = areas.map((_, v) => (mesh.kinds[v] === FREE ? 1 : 1.3) * demandOf(mesh, areas, v));
    const order = Array.from(demands.keys()).filter((v) => mesh.kinds[v] < GHOST);
    mesh.awake.fill(0);
    for (const v of order.sort((a, b) => sign * (demands[b] - demands[a]))) {
      if (lack() === 0) break;
      if (mesh.awake[v]) continue;
      if (sign > 0) compiled({ splitAndRestore })(editor, longestEdgeNear(mesh, v), random);
      else if (mesh.kinds[v] <= SLIDING) compiled({ removeVertex })(editor, v, Infinity, 2.5 * leeway, leeway);
    }
    if (mesh.count === before) leeway *= 3;
  }
  mesh.awake.fill(1);
}
