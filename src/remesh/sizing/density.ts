// Brings the mesh to its sizes and its count, and learns on the way where the shape needs smaller sizes.
import { checkPointLimit } from '../../core/limits.js';
import { tick } from '../../core/progress.js';
import type { Remesher } from '../remesher.js';
import { compact, tidy } from '../halfedge/layout.js';
import { balanceCurves, balanceDensity } from './balance.js';
import { collapseShortEdges, splitLongEdges } from './resize.js';
import { capNarrows, gradeSizes, scaleToCount } from './sizes.js';
import { sweep } from '../optimize/sweeps.js';
import { pinWedges } from '../features/wedges.js';
import { GHOST } from '../halfedge/halfedge-mesh.js';

/** The share of the count by which a local change may leave the mesh off, for the polish to settle. */
const GREATEST_DEBT = 0.02;

/** Splits and collapses until few edges are much too long or too short. */
function fitLengths(remesher: Remesher): void {
  const { mesh, editor, random } = remesher;
  for (let pass = 0; pass < 60; pass++) {
    const splits = splitLongEdges(editor, random);
    if (remesher.count === undefined && mesh.count > remesher.plan.expected) checkPointLimit(mesh.count, 'this size');
    tick(remesher.watch, 'placing vertices', 0.4 * Math.min(1, mesh.count / (remesher.count ?? Infinity)));
    if (splits <= 0.002 * mesh.count) break;
  }
  for (let pass = 0; pass < 60; pass++) {
    if (collapseShortEdges(editor, random) <= 0.002 * mesh.count) break;
    if (mesh.count < 0.3 * mesh.vertexEnd) compact(mesh);
  }
}

function updateSizes(remesher: Remesher): void {
  gradeSizes(remesher.binding);
  if (remesher.count !== undefined) scaleToCount(remesher.binding, remesher.count, remesher.plan.scales.scale);
}

/** Sets the density right at every scale. `slack` is the error left in place, in vertices. */
function balance(remesher: Remesher, slack: number): void {
  balanceCurves(remesher.editor, remesher.random, slack);
  tidy(remesher.mesh);
  updateSizes(remesher);
  balanceDensity(remesher.editor, remesher.random, slack);
}

/** From a copy of the input to an even mesh of about the count. `refine` allows smaller sizes at small features. */
export function reachDensity(remesher: Remesher, refine: boolean): void {
  const { binding, mesh } = remesher;
  gradeSizes(binding);
  fitLengths(remesher);
  for (let round = 0, even = false; round < 12; round++) {
    if (!even) balance(remesher, round === 0 ? 0.6 : 0.9);
    sweep(remesher, ['spread', 'spread']);
    if (collapseShortEdges(remesher.editor, remesher.random) > 0.001 * mesh.count) sweep(remesher, ['spread']);
    tick(remesher.watch, 'placing vertices', 1 - 0.6 / (round + 1));
    pinWedges(remesher);
    const lowered = refine ? capNarrows(binding, round > 0) : 0;
    const settled = Math.abs(mesh.count - (remesher.count ?? mesh.count)) <= 0.01 * mesh.count;
    if (round > 0 && settled && lowered <= 0.0002 * mesh.count) break;
    even = lowered === 0 && Math.abs(mesh.count - (remesher.count ?? mesh.count)) <= 0.001 * mesh.count;
    if (lowered === 0 && settled) continue;
    updateSizes(remesher);
    fitLengths(remesher);
  }
}

/** Follows caps that were lowered on a finished mesh. The rest of the mesh is left alone, unless it has much to pay. */
export function followCaps(remesher: Remesher): void {
  const { mesh, binding, editor, random, count } = remesher;
  const before = mesh.sizes.slice(0, mesh.vertexEnd);
  gradeSizes(binding);
  for (let v = 0; v < before.length; v++) if (mesh.kinds[v] < GHOST && mesh.sizes[v] < 0.97 * before[v]) mesh.wake(v);
  fitLengths(remesher);
  for (let round = 0; round < 2; round++) {
    balanceCurves(editor, random, 0.6);
    tidy(mesh);
    balanceDensity(editor, random, 0.6);
    sweep(remesher, ['spread', 'spread']);
  }
  for (
    let round = 0;
    round < 3 && count !== undefined && Math.abs(mesh.count - count) > GREATEST_DEBT * count;
    round++
  ) {
    mesh.awake.fill(1);
    balance(remesher, 0.6);
    sweep(remesher, ['spread', 'spread']);
  }
}
