// The stages of one remeshing.
import type { Watch } from '../core/progress.js';
import type { Surface } from '../mesh/surface.js';
import { scoped } from '../wasm/compiled.js';
import { KEPT } from './features/curves.js';
import { resample } from './methods/resample.js';
import { unpolished } from './methods/unpolished.js';
import { expectBlocks } from './optimize/blocks.js';
import { fitted } from './optimize/fit.js';
import { type Polished, polishInRounds } from './optimize/rounds.js';
import { sweep } from './optimize/sweeps.js';
import type { Settings } from './options.js';
import { makePlan, type Plan } from './plan.js';
import { Remesher } from './remesher.js';
import { FLAT_DEGREES } from './repair/cost.js';
import { repairFaults } from './repair/passes.js';
import { reachDensity } from './sizing/density.js';
import { refineForShape } from './sizing/fidelity.js';
import { findCentres } from './surface/centres.js';
import { extract } from './surface/extract.js';
import { type Certificate, certify } from './verify/certificate.js';
import { findProblems, type Problem, type ProblemCode } from './verify/problems.js';
import { regionProblems } from './verify/regions.js';
import { measureOffSurface, type OffSurface } from './verify/warnings.js';

/** What one run of the stages gives. */
export interface Outcome {
  certificate: Certificate;
  problems: Problem[];
  offSurface: OffSurface;
  /** The input face under each triangle, found when first asked for. */
  centres: () => Int32Array;
  /** About how many vertex visits it took. Unlike time, that is the same on any machine. */
  work: number;
}

/** The vertex visits that the stages before the repair are worth, for each vertex and each face of the input. */
const WORK = { vertex: 40, inputFace: 4, fixed: 30_000 };

const NOT_CONVERGED: Problem = {
  code: 'convergence',
  message: 'push-pull did not reach a conflict radius of 0.90 and a coverage of 0.63',
  faces: [],
};

/** The stages on the halfedge mesh. `keepsCount` says that the repair is to end on the count. */
function edit(plan: Plan, watch: Watch): Polished & { keepsCount?: boolean; converged?: boolean } {
  const remesher = new Remesher(plan, watch);
  expectBlocks(plan.expected);
  reachDensity(remesher, plan.polish);
  if (plan.method !== 'ppo' || plan.start) plan.warnings.push(...resample(remesher, plan.start));
  if (!plan.polish) return { converged: unpolished(remesher), overlay: extract(remesher.binding) };
  refineForShape(remesher);
  if (plan.method === 'ppo') sweep(remesher, ['push']);
  const polished = polishInRounds(remesher);
  // A flexible count gives way only upwards.
  return {
    ...polished,
    keepsCount: remesher.target !== undefined || polished.overlay.sizes.length < (plan.count ?? 0),
  };
}

/** Makes the mesh that a plan asks for, and measures it. */
function runStages(plan: Plan, watch: Watch): Outcome {
  const edited = scoped(() => edit(plan, watch));
  if (!plan.polish) return conclude(certify(edited.overlay, plan, watch), plan, watch, 0, edited.converged);
  const { certificate, work } = repairFaults(edited, edited.keepsCount ? plan.count : undefined, plan, watch);
  return conclude(certificate, plan, watch, work);
}

/** The problems that a second run may cure. */
const CURABLE: ProblemCode[] = ['flat', 'fold', 'crossing', 'obtuse'];

/** A repair that spends this many vertex visits, and leaves at most this many faces, has tangled one place. Among more parts than this, a second run takes too long. */
const TANGLE = { work: 3_000_000, faces: 300, parts: 1000 };

/** An angle below this many degrees, or a count that is missed by less than this share, is a matter of chance too. */
const NEARLY_FLAT = FLAT_DEGREES / 2;
const NEAR_MISS = 0.02;

/** The plan of a second run, if that may cure the faults of the first. */
function secondPlan(
  { certificate: { overlay, quality }, problems, work }: Outcome,
  plan: Plan,
  surface: Surface,
  settings: Settings,
): Plan | undefined {
  const faces = problems.flatMap((problem) => (CURABLE.includes(problem.code) ? problem.faces : []));
  const again = (isBlunt = false): Plan => makePlan(surface, { ...settings, seed: settings.seed + 1 }, isBlunt);
  if (!plan.polish || problems.length === 0) return undefined;
  if (quality.angleMin < NEARLY_FLAT && !plan.input.curves.firmness.includes(KEPT)) return again();
  if (plan.hurried) return undefined;
  const isNearMiss = Math.abs(quality.vertices / (plan.count ?? 0) - 1) < NEAR_MISS;
  if (faces.length === 0) return isNearMiss && problems.every(({ code }) => code === 'count') ? again() : undefined;
  const detailAt = (face: number): number => plan.input.details[overlay.inputFaces[overlay.indices[3 * face]]];
  const isFree = plan.flexible || plan.count === undefined;
  const isBlunt =
    isFree && settings.detail === undefined && faces.some((face) => 2 * detailAt(face) < plan.greatestDetail);
  const isTangled = work > TANGLE.work && faces.length <= TANGLE.faces && surface.partCount <= TANGLE.parts;
  if (!isBlunt && !isTangled) return undefined;
  const second = again(isBlunt);
  if (isBlunt)
    second.warnings.push('small parts gave up more detail than usual, since their slivers could not be meshed');
  return second;
}

/**
 * Plans and runs the stages. Where the repair has refined round slivers in vain, the tangle cannot be undone. It seldom
 * arises twice, and less still if a small part's slivers are merged from the start. So a second run may follow, which is
 * kept if it keeps every promise, or is rid of a nearly flat face.
 */
export function runPlans(surface: Surface, settings: Settings, watch: Watch): { plan: Plan; outcome: Outcome } {
  const first = makePlan(surface, settings);
  const outcome = runStages(first, watch);
  const plan = secondPlan(outcome, first, surface, settings);
  if (!plan) return { plan: first, outcome };
  const second = runStages(plan, watch);
  const work = outcome.work + second.work;
  const isFlat = ({ certificate }: Outcome): boolean => certificate.quality.angleMin < NEARLY_FLAT;
  const isBetter = second.problems.length === 0 || (isFlat(outcome) && !isFlat(second));
  return isBetter ? { plan, outcome: { ...second, work } } : { plan: first, outcome: { ...outcome, work } };
}

/** Fits the mesh if that is asked for, and lists what is wrong with it. */
function conclude(plain: Certificate, plan: Plan, watch: Watch, work: number, converged?: boolean): Outcome {
  const certificate = plan.fit ? fitted(plain, plan, watch) : plain;
  let found: Int32Array | undefined;
  const centres = (): Int32Array => (found ??= findCentres(plain.overlay, plan));
  const problems = [...findProblems(certificate, plan), ...regionProblems(certificate, plan, centres)];
  return {
    certificate,
    problems: converged === false ? [...problems, NOT_CONVERGED] : problems,
    offSurface: measureOffSurface(plain.overlay, plan),
    centres,
    work: work + WORK.fixed + WORK.vertex * certificate.quality.vertices + WORK.inputFace * plan.surface.parts.length,
  };
}
