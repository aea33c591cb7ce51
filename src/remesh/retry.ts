// What is tried when a first remeshing breaks a promise.
import { type Attempt, scoreOf } from './verify/attempt.js';
import { build } from './build.js';
import { startRemesher } from './remesher.js';
import type { Settings } from './options.js';
import { makePlan, type Plan } from './plan.js';
import type { Reference } from './surface/reference.js';

/** The vertex visits allowed to all the trials that look for a count that works, and what one costs per vertex. */
const TRIALS = { visits: 6_000_000, perVertex: 90 };

/** Remeshes, and if that leaves faults which lesser aims might avoid, once more with those. */
export function buildBest(reference: Reference, settings: Settings): { plan: Plan; attempt: Attempt } {
  const plan = makePlan(reference.surface, settings);
  const attempt = build(startRemesher(plan, reference, settings));
  const faults = attempt.unmet.length + attempt.unsound.length;
  if (faults === 0 || !plan.polish || !plan.negotiable || plan.copyCount > 0) return { plan, attempt };
  const fallback = makePlan(reference.surface, settings, true);
  const second = build(startRemesher(fallback, reference, settings));
  const { tolerance } = plan.scales;
  return scoreOf(second, tolerance) < scoreOf(attempt, tolerance)
    ? { plan: fallback, attempt: second }
    : { plan, attempt };
}

/**
 * Remeshes at doubling counts until one keeps every promise, or the budget is spent. A trial is the very run that the
 * caller would get, but is given up early if it looks hard.
 */
export function findWorkingCount(reference: Reference, settings: Settings, failed: number): number | undefined {
  const next = (count: number): number => Number(Math.ceil(Math.max(2 * count, 12)).toPrecision(2));
  let visits = Math.max(TRIALS.visits, 2.2 * TRIALS.perVertex * Math.min(failed, 200_000));
  for (let count = next(failed); visits > TRIALS.perVertex * count;) {
    const remesher = startRemesher(makePlan(reference.surface, { ...settings, count }), reference, settings, true);
    const allowed = remesher.visitsLeft;
    const { unmet, certificate } = build(remesher);
    if (unmet.length === 0 && !remesher.givenUp) return count;
    visits -= TRIALS.perVertex * count + allowed - remesher.visitsLeft;
    count = next(Math.max(count, certificate.quality.vertices));
  }
  return undefined;
}
