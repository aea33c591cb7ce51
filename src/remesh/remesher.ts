import type { Watch } from '../core/progress.js';
import { Random } from '../core/random.js';
import { Binding } from './surface/binding.js';
import { Editor } from './halfedge/editor.js';
import { copySurface } from './halfedge/layout.js';
import type { Plan } from './plan.js';
import type { Reference } from './surface/reference.js';
import { Relaxer } from './optimize/relax.js';
import type { HalfedgeMesh } from './halfedge/halfedge-mesh.js';

/** The vertex visits allowed to a remesher's searches. Unlike time, they are the same on any machine. */
const allowedVisits = (count: number): number => Math.min(200_000 + 700 * count, 3_000_000 + 60 * count);

/** One remeshing in progress: the mesh, the tools that work on it, and its goal. */
export interface Remesher {
  plan: Plan;
  reference: Reference;
  mesh: HalfedgeMesh;
  binding: Binding;
  editor: Editor;
  relaxer: Relaxer;
  random: Random;
  watch: Watch;
  visitsLeft: number;
  /** A trial is given up as soon as it looks hard. */
  trial: boolean;
  givenUp: boolean;
  /** The number of vertices wanted in the halfedge mesh. Absent when the scale is given instead. */
  count?: number;
}

export function startRemesher(plan: Plan, reference: Reference, watch: Watch, trial = false): Remesher {
  const mesh = copySurface(plan.input, plan.expected);
  const binding = new Binding(mesh, plan.input, { ...plan.scales });
  const [editor, relaxer] = [new Editor(binding), new Relaxer(binding)];
  const count = plan.count === undefined ? undefined : plan.count + plan.copyCount;
  const effort = { visitsLeft: allowedVisits(plan.expected), trial, givenUp: false };
  return { plan, reference, mesh, binding, editor, relaxer, watch, count, ...effort, random: new Random(plan.seed) };
}
