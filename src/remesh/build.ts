// One attempt at a remesh, for a given count or scale.
import { tick, type Watch } from '../core/progress.js';
import { Random } from '../core/random.js';

import { pushPull, USUAL_CAPACITY } from '../sample/push-pull.js';
import { placesBeyond } from '../spatial/distance.js';
import { FaceTree } from '../spatial/face-tree.js';
import { brokenPromises, type Certificate, certify } from './certificate.js';
import { followCaps, reachDensity } from './density.js';
import { Draft } from './draft.js';
import { Editor } from './editor.js';
import { AIMS } from './energy.js';
import { extract, type Extract } from './extract.js';
import { foldedFaces, refineFace, mendFarPlaces, unsoundFaces } from './faults.js';
import type { Job } from './job.js';
import { compact, copySurface } from './layout.js';
import { MovingMesh } from './moving-mesh.js';
import type { Plan } from './plan.js';
import { polish } from './polish.js';
import type { Reference } from './reference.js';
import { Relaxer } from './relax.js';
import { resample } from './resample.js';
import { fit } from './fit.js';
import { forceCount } from './balance.js';
import { gather } from '../mesh/weld.js';

/** The paper's targets for remeshing. Their ratio is under 1 / sqrt(2), which rules out obtuse angles. */
const PUSH_PULL = { conflict: 0.9, coverage: 0.63, capacity: USUAL_CAPACITY };
/** A tolerance of our own choosing may be passed by this factor before that is worth another round. */
const GRACE = 1.13;
const ROUNDS = Number(process.env.RO ?? 8);

export interface Attempt {
  certificate: Certificate;
  folded: number[];
  unmet: string[];
  /** Each vertex in working coordinates, and the face of the plan's surface under it. */
  positions: Float64Array;
  faces: Int32Array;
  sizes: Float64Array;
  /** Whether push-pull, if it ran alone, reached its targets. */
  converged?: boolean;
}

function startJob(plan: Plan, watch: Watch): Job {
  const mesh = copySurface(plan.ground);
  const draft = new Draft(mesh, plan.ground, { ...plan.scales });
  const [editor, relaxer] = [new Editor(draft), new Relaxer(draft)];
  const count = plan.count === undefined ? undefined : plan.count + plan.copyCount;
  return { mesh, draft, editor, relaxer, watch, count, random: new Random(plan.seed), plainScale: plan.scales.scale };
}

function runPushPull({ mesh, editor, relaxer, random, watch }: Job, sweeps: number): boolean {
  compact(mesh);
  const { onProgress, signal } = watch;
  const options = { ...PUSH_PULL, sweeps, patience: 1000, random, onProgress, signal };
  const { converged } = pushPull(new MovingMesh(editor, relaxer), options);
  mesh.awake.fill(1);
  return converged;
}

function judge(job: Job, plan: Plan, reference: Reference): { result: Extract; attempt: Attempt } {
  tick(job.watch, 'checking', 0);
  const result = extract(job.draft, plan.surface, plan.copies);
  const certificate = certify({ positions: result.positions, indices: result.indices }, reference, plan.weld);
  const folded = foldedFaces(job.mesh, result);
  const attempt = {
    certificate,
    folded,
    unmet: brokenPromises(certificate, plan, folded),
    positions: gather(job.mesh.positions, 3, result.vertices),
    sizes: gather(job.mesh.sizes, 1, result.vertices),
    faces: result.vertices.map((v) => job.mesh.homes[v]),
  };
  return { result, attempt };
}

/** The attempt with its vertices fitted, as far as that breaks no promise. */
function fitted(job: Job, plan: Plan, reference: Reference, result: Extract, attempt: Attempt): Attempt {
  const held = new Set<number>();
  for (let tries = 0; tries < 4; tries++) {
    const positions = fit(job.draft, result, reference.tree, plan.surface.frame, held);
    const certificate = certify({ positions, indices: result.indices }, reference, plan.weld);
    const unmet = brokenPromises(certificate, plan, attempt.folded);
    if (unmet.length <= attempt.unmet.length) return { ...attempt, certificate, unmet };
    for (const face of certificate.piercing) for (let k = 0; k < 3; k++) held.add(result.indices[3 * face + k]);
  }
  return attempt;
}

/** Refines the rough mesh where it is far from the input, so that one polish is usually enough. */
function refineForFidelity(job: Job, plan: Plan, reference: Reference): void {
  const goal = 0.85 * plan.scales.tolerance;
  for (let round = 0; round < 2; round++) {
    const result = extract(job.draft, plan.surface, plan.copies);
    const places = placesBeyond(new FaceTree(result), reference.tree, goal);
    if (process.env.DBG) console.error('pre', places.length, places[0]?.distance, (process.cpuUsage().user / 1e3) | 0);
    if (places.length === 0) break;
    job.mesh.awake.fill(0);
    mendFarPlaces(job, result, places, goal, reference.tree, plan.surface.frame);
    followCaps(job);
  }
}

export function build(plan: Plan, reference: Reference, watch: Watch): Attempt {
  const job = startJob(plan, watch);
  const { mesh, draft } = job;
  reachDensity(job, plan.polish);
  if (process.env.DBG) console.error('density', mesh.count, draft.scales.scale, (process.cpuUsage().user / 1e3) | 0);
  if (plan.method !== 'ppo') resample(job, plan.surface, plan.method, plan.seed);
  if (!plan.polish) {
    if (job.count !== undefined) forceCount(job.editor, job.random, job.count);
    const converged = plan.method === 'ppo' ? runPushPull(job, 5000) : undefined;
    return { ...judge(job, plan, reference).attempt, converged };
  }
  if (plan.coarse) refineForFidelity(job, plan, reference);
  if (plan.method === 'ppo') runPushPull(job, Number(process.env.PP ?? 1));
  mesh.awake.fill(1);
  if (process.env.DBG) console.error('pushed', mesh.count, (process.cpuUsage().user / 1e3) | 0);
  const aim = plan.ground.sizes || plan.ground.curves.kinds.length > 0 ? AIMS.graded : AIMS.even;
  let best: { attempt: Attempt; score: number } | undefined;
  for (let round = 0, stale = 0; ; round++) {
    polish(job, aim);
    const { result, attempt } = judge(job, plan, reference);
    const { quality, tree, piercing } = attempt.certificate;
    const unsound = unsoundFaces(mesh, result);
    const { tolerance } = plan.scales;
    const far =
      plan.tolerance === undefined ? round < 3 && quality.hausdorff > GRACE * tolerance : quality.hausdorff > tolerance;
    const score =
      1e6 * attempt.unmet.length + 10 * (unsound.length + piercing.length) + Math.max(1, quality.hausdorff / tolerance);
    if (process.env.DBG)
      console.error(
        'round',
        round,
        quality.angleMin.toFixed(1),
        quality.angleMax.toFixed(1),
        'unsound',
        unsound.length,
        'pierce',
        piercing.length,
        'fold',
        attempt.folded.length,
        'H',
        (quality.hausdorff / tolerance).toFixed(2),
        'scale',
        (draft.scales.scale / job.plainScale).toFixed(2),
        (process.cpuUsage().user / 1e3) | 0,
      );
    stale = best && score > 0.98 * best.score ? stale + 1 : 0;
    if (!best || score <= best.score)
      best = { attempt: plan.fit ? fitted(job, plan, reference, result, attempt) : attempt, score };
    const faults = [...unsound, ...piercing, ...attempt.folded];
    if ((faults.length === 0 && !far) || round === ROUNDS || stale === 3 || faults.length > 0.1 * mesh.count + 20)
      return best.attempt;
    mesh.awake.fill(0);
    for (const face of faults) refineFace(draft, result.edges[face], 0.7);
    if (far)
      mendFarPlaces(
        job,
        result,
        placesBeyond(tree, reference.tree, 0.95 * tolerance),
        0.9 * tolerance,
        reference.tree,
        plan.surface.frame,
      );
    followCaps(job);
  }
}
