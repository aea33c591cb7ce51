// The stages of one remeshing, for a given count or scale.

import { placesBeyond, probesBeyond } from '../spatial/distance.js';
import { FaceTree } from '../spatial/bvh.js';
import { type Attempt, fitted, judge, scoreOf } from './verify/attempt.js';
import { followCaps, reachDensity } from './sizing/density.js';
import { extract } from './surface/extract.js';
import { mendFarPlaces, refineFace } from './verify/faults.js';
import type { Job } from './job.js';
import { polish } from './optimize/polish.js';
import { resample } from './methods/resample.js';
import { expectSweeps, sweep } from './optimize/sweeps.js';
import { unpolished } from './methods/unpolished.js';

/** Rounds of refining and polishing: at most, and for the sake of a tolerance that the caller did not ask for. */
const ROUNDS = 16;
const ROUNDS_FOR_FIDELITY = 4;
/** Such a tolerance may be passed by this factor before that is worth a round. */
const GRACE = 1.13;

/** Refines the rough mesh where it is far from the input, so that one polish is usually enough. */
function refineForFidelity(job: Job): void {
  const { plan, reference } = job;
  const asked = plan.tolerance !== undefined;
  const goal = 0.72 * plan.scales.tolerance;
  for (let round = 0; round < (asked ? 5 : 2); round++) {
    const result = extract(job.draft, plan.surface, plan.copies);
    const places = probesBeyond(new FaceTree(result), reference.tree, goal);
    if (places.length === 0) break;
    job.mesh.awake.fill(0);
    mendFarPlaces(job, result, places, goal);
    followCaps(job);
    if (places[0].distance < (asked ? 1.5 : 1.8) * goal) break;
  }
  job.mesh.awake.fill(1);
}

/** Polishes, and refines round whatever faults are left, until there are none or that stops helping. */
function polishInRounds(job: Job): Attempt {
  const { mesh, plan, reference } = job;
  const { tolerance } = plan.scales;
  let best: Attempt | undefined;
  let bestScore = Infinity;
  for (let round = 0, stale = 0, faultsBefore = 0; ; round++) {
    polish(job);
    const attempt = judge(job);
    const { result, certificate } = attempt;
    const faults = [...attempt.unsound, ...certificate.piercing, ...attempt.folded];
    const allowed = plan.tolerance ?? (round < ROUNDS_FOR_FIDELITY ? GRACE * tolerance : Infinity);
    const far = certificate.quality.hausdorff > allowed;
    const score = scoreOf(attempt, tolerance);
    stale = score < bestScore ? 0 : stale + (faults.length > 20 ? 2 : 1);
    if (!best || score <= bestScore) [best, bestScore] = [plan.fit ? fitted(job, attempt) : attempt, score];
    const spent = job.visitsLeft <= 0 && (faults.length > 0.5 * faultsBefore || faults.length === 0);
    faultsBefore = faults.length;
    const hopeless = job.givenUp || round === ROUNDS || stale >= 4 || spent || faults.length > 0.05 * mesh.count + 20;
    if (hopeless || (faults.length === 0 && !far)) return best;
    mesh.awake.fill(0);
    for (const face of faults) refineFace(job.draft, result.edges[face], 0.7);
    if (far)
      mendFarPlaces(job, result, placesBeyond(certificate.tree, reference.tree, 0.95 * tolerance), 0.8 * tolerance);
    followCaps(job);
  }
}

export function build(job: Job): Attempt {
  const { plan } = job;
  expectSweeps(plan.expected);
  reachDensity(job, plan.polish);
  if (plan.method !== 'ppo') resample(job);
  if (!plan.polish) return unpolished(job);
  if (plan.coarse) refineForFidelity(job);
  if (plan.method === 'ppo') sweep(job, ['push']);
  return polishInRounds(job);
}
