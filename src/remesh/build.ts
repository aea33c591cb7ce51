// The stages of one remeshing, for a given count or scale.

import { placesBeyond, probesBeyond } from '../spatial/distance.js';
import { Bvh } from '../spatial/bvh.js';
import { type Attempt, fitted, judge, scoreOf } from './verify/attempt.js';
import { followCaps, reachDensity } from './sizing/density.js';
import { extract } from './surface/extract.js';
import { mendFarPlaces, refineFace } from './verify/faults.js';
import type { Remesher } from './remesher.js';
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
function refineForFidelity(remesher: Remesher): void {
  const { plan, reference } = remesher;
  const asked = plan.tolerance !== undefined;
  const goal = 0.72 * plan.scales.tolerance;
  for (let round = 0; round < (asked ? 5 : 2); round++) {
    const result = extract(remesher.binding, plan.surface, plan.copies);
    const places = probesBeyond(new Bvh(result), reference.tree, goal);
    if (places.length === 0) break;
    remesher.mesh.awake.fill(0);
    mendFarPlaces(remesher, result, places, goal);
    followCaps(remesher);
    if (places[0].distance < (asked ? 1.5 : 1.8) * goal) break;
  }
  remesher.mesh.awake.fill(1);
}

/** Polishes, and refines round whatever faults are left, until there are none or that stops helping. */
function polishInRounds(remesher: Remesher): Attempt {
  const { mesh, plan, reference } = remesher;
  const { tolerance } = plan.scales;
  let best: Attempt | undefined;
  let bestScore = Infinity;
  for (let round = 0, stale = 0, faultsBefore = 0; ; round++) {
    polish(remesher);
    const attempt = judge(remesher);
    const { result, certificate } = attempt;
    const faults = [...attempt.unsound, ...certificate.piercing, ...attempt.folded];
    const allowed = plan.tolerance ?? (round < ROUNDS_FOR_FIDELITY ? GRACE * tolerance : Infinity);
    const far = certificate.quality.hausdorff > allowed;
    const score = scoreOf(attempt, tolerance);
    stale = score < bestScore ? 0 : stale + (faults.length > 20 ? 2 : 1);
    if (!best || score <= bestScore) [best, bestScore] = [plan.fit ? fitted(remesher, attempt) : attempt, score];
    const spent = remesher.visitsLeft <= 0 && (faults.length > 0.5 * faultsBefore || faults.length === 0);
    faultsBefore = faults.length;
    const hopeless =
      remesher.givenUp || round === ROUNDS || stale >= 4 || spent || faults.length > 0.05 * mesh.count + 20;
    if (hopeless || (faults.length === 0 && !far)) return best;
    mesh.awake.fill(0);
    for (const face of faults) refineFace(remesher.binding, result.edges[face], 0.7);
    if (far)
      mendFarPlaces(
        remesher,
        result,
        placesBeyond(certificate.tree, reference.tree, 0.95 * tolerance),
        0.8 * tolerance,
      );
    followCaps(remesher);
  }
}

export function build(remesher: Remesher): Attempt {
  const { plan } = remesher;
  expectSweeps(plan.expected);
  reachDensity(remesher, plan.polish);
  if (plan.method !== 'ppo') resample(remesher);
  if (!plan.polish) return unpolished(remesher);
  if (plan.coarse) refineForFidelity(remesher);
  if (plan.method === 'ppo') sweep(remesher, ['push']);
  return polishInRounds(remesher);
}
