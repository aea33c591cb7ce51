// What is tried when a first remeshing breaks a promise.
import { type Attempt, scoreOf } from './attempt.js';
import { build } from './build.js';
import { type Budget, startJob } from './job.js';
import type { Settings } from './options.js';
import { makePlan, type Plan } from './plan.js';
import type { Reference } from './reference.js';

export interface Built {
  plan: Plan;
  attempt: Attempt;
}

/** The vertex visits allowed to the searches of one remeshing: a fixed part, and a part per vertex. */
const VISITS = { fixed: 3_000_000, perVertex: 60 };
/** The same for all the remeshings that look for a count that works, and what each of those costs per vertex. */
const VISITS_FOR_A_COUNT = { fixed: 2_500_000, perVertex: 45 };

function buildOnce(plan: Plan, reference: Reference, settings: Settings, budget?: Budget): Built {
  const allowed = budget ?? { visits: VISITS.fixed + VISITS.perVertex * plan.expected };
  return { plan, attempt: build(startJob(plan, reference, allowed, settings)) };
}

/** Remeshes, and if that leaves faults which lesser aims might avoid, once more with those. */
export function buildBest(reference: Reference, settings: Settings, budget?: Budget): Built {
  const first = buildOnce(makePlan(reference.surface, settings), reference, settings, budget);
  const { plan, attempt } = first;
  const faults = attempt.unmet.length + attempt.unsound.length;
  if (faults === 0 || !plan.polish || !plan.negotiable || plan.copyCount > 0) return first;
  const second = buildOnce(makePlan(reference.surface, settings, true), reference, settings, budget);
  const { tolerance } = plan.scales;
  return scoreOf(second.attempt, tolerance) < scoreOf(attempt, tolerance) ? second : first;
}

/** Remeshes at rising counts until one keeps every promise, or the budget is spent. */
export function findWorkingCount(reference: Reference, settings: Settings, failed: number): number | undefined {
  const next = (count: number): number => Number(Math.ceil(Math.max(1.8 * count, 12)).toPrecision(2));
  const budget = { visits: VISITS_FOR_A_COUNT.fixed };
  for (let count = next(failed); (budget.visits -= VISITS_FOR_A_COUNT.perVertex * count) > 0;) {
    const { unmet, certificate } = buildBest(reference, { ...settings, count }, budget).attempt;
    // A search that was cut short here might go another way in a run of its own.
    if (unmet.length === 0) return budget.visits > 0 ? count : undefined;
    count = next(Math.max(count, certificate.quality.vertices));
  }
  return undefined;
}
