// Brings the mesh to its sizes and its count, and learns on the way where the shape needs smaller sizes.
import { checkPointLimit } from '../../core/limits.js';
import { tick } from '../../core/progress.js';
import type { Job } from '../job.js';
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
function fitLengths(job: Job): void {
  const { mesh, editor, random } = job;
  for (let pass = 0; pass < 60; pass++) {
    const splits = splitLongEdges(editor, random);
    if (job.count === undefined && mesh.count > job.plan.expected) checkPointLimit(mesh.count, 'this size');
    tick(job.watch, 'placing vertices', 0.4 * Math.min(1, mesh.count / (job.count ?? Infinity)));
    if (splits <= 0.002 * mesh.count) break;
  }
  for (let pass = 0; pass < 60; pass++) {
    if (collapseShortEdges(editor, random) <= 0.002 * mesh.count) break;
    if (mesh.count < 0.3 * mesh.vertexEnd) compact(mesh);
  }
}

function updateSizes(job: Job): void {
  gradeSizes(job.draft);
  if (job.count !== undefined) scaleToCount(job.draft, job.count, job.plan.scales.scale);
}

/** Sets the density right at every scale. `slack` is the error left in place, in vertices. */
function balance(job: Job, slack: number): void {
  balanceCurves(job.editor, job.random, slack);
  tidy(job.mesh);
  updateSizes(job);
  balanceDensity(job.editor, job.random, slack);
}

/** From a copy of the input to an even mesh of about the count. `refine` allows smaller sizes at small features. */
export function reachDensity(job: Job, refine: boolean): void {
  const { draft, mesh } = job;
  gradeSizes(draft);
  fitLengths(job);
  for (let round = 0, even = false; round < 12; round++) {
    if (!even) balance(job, round === 0 ? 0.6 : 0.9);
    sweep(job, ['spread', 'spread']);
    if (collapseShortEdges(job.editor, job.random) > 0.001 * mesh.count) sweep(job, ['spread']);
    tick(job.watch, 'placing vertices', 1 - 0.6 / (round + 1));
    pinWedges(job);
    const lowered = refine ? capNarrows(draft, round > 0) : 0;
    const settled = Math.abs(mesh.count - (job.count ?? mesh.count)) <= 0.01 * mesh.count;
    if (round > 0 && settled && lowered <= 0.0002 * mesh.count) break;
    even = lowered === 0 && Math.abs(mesh.count - (job.count ?? mesh.count)) <= 0.001 * mesh.count;
    if (lowered === 0 && settled) continue;
    updateSizes(job);
    fitLengths(job);
  }
}

/** Follows caps that were lowered on a finished mesh. The rest of the mesh is left alone, unless it has much to pay. */
export function followCaps(job: Job): void {
  const { mesh, draft, editor, random, count } = job;
  const before = mesh.sizes.slice(0, mesh.vertexEnd);
  gradeSizes(draft);
  for (let v = 0; v < before.length; v++) if (mesh.kinds[v] < GHOST && mesh.sizes[v] < 0.97 * before[v]) mesh.wake(v);
  fitLengths(job);
  for (let round = 0; round < 2; round++) {
    balanceCurves(editor, random, 0.6);
    tidy(mesh);
    balanceDensity(editor, random, 0.6);
    sweep(job, ['spread', 'spread']);
  }
  for (
    let round = 0;
    round < 3 && count !== undefined && Math.abs(mesh.count - count) > GREATEST_DEBT * count;
    round++
  ) {
    mesh.awake.fill(1);
    balance(job, 0.6);
    sweep(job, ['spread', 'spread']);
  }
}
