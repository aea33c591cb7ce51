import type { Watch } from '../core/progress.js';
import { Random } from '../core/random.js';
import { Draft } from './draft.js';
import { Editor } from './editor.js';
import { copySurface } from './layout.js';
import type { Plan } from './plan.js';
import type { Reference } from './reference.js';
import { Relaxer } from './relax.js';
import type { WorkMesh } from './work-mesh.js';

/** Work that the search for better angles may still do, in vertex visits. Unlike time, it is the same on any machine. */
export interface Budget {
  visits: number;
}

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
  budget: Budget;
  /** The number of vertices wanted in the work mesh. Absent when the scale is given instead. */
  count?: number;
}

export function startJob(plan: Plan, reference: Reference, budget: Budget, watch: Watch): Job {
  const mesh = copySurface(plan.ground, plan.expected);
  const draft = new Draft(mesh, plan.ground, { ...plan.scales });
  const [editor, relaxer] = [new Editor(draft), new Relaxer(draft)];
  const count = plan.count === undefined ? undefined : plan.count + plan.copyCount;
  return { plan, reference, mesh, draft, editor, relaxer, watch, budget, count, random: new Random(plan.seed) };
}
