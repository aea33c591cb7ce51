import type { Watch } from '../core/progress.js';
import { Random } from '../core/random.js';
import { Draft } from './surface/binding.js';
import { Editor } from './halfedge/editor.js';
import { copySurface } from './halfedge/layout.js';
import type { Plan } from './plan.js';
import type { Reference } from './surface/reference.js';
import { Relaxer } from './optimize/relax.js';
import type { WorkMesh } from './halfedge/halfedge-mesh.js';

/** The vertex visits allowed to a job's searches. Unlike time, they are the same on any machine. */
const allowedVisits = (count: number): number => Math.min(200_000 + 700 * count, 3_000_000 + 60 * count);

/** One remeshing in progress: the mesh, the tools that work on it, and its goal. */
export interface Job {
  plan: Plan;
  reference: Reference;
  mesh: WorkMesh;
  draft: Draft;
  editor: Editor;
  relaxer: Relaxer;
  random: Random;
  watch: Watch;
  visitsLeft: number;
  /** A trial is given up as soon as it looks hard. */
  trial: boolean;
  givenUp: boolean;
  /** The number of vertices wanted in the work mesh. Absent when the scale is given instead. */
  count?: number;
}

export function startJob(plan: Plan, reference: Reference, watch: Watch, trial = false): Job {
  const mesh = copySurface(plan.ground, plan.expected);
  const draft = new Draft(mesh, plan.ground, { ...plan.scales });
  const [editor, relaxer] = [new Editor(draft), new Relaxer(draft)];
  const count = plan.count === undefined ? undefined : plan.count + plan.copyCount;
  const effort = { visitsLeft: allowedVisits(plan.expected), trial, givenUp: false };
  return { plan, reference, mesh, draft, editor, relaxer, watch, count, ...effort, random: new Random(plan.seed) };
}
