// A method's own result, without the polish. For push-pull that is the paper's algorithm, run until it converges.
import { sequence } from '../../core/arrays.js';
import { pushPull } from '../../sample/push-pull/push-pull.js';
import { forceCount } from '../sizing/balance.js';
import type { Remesher } from '../remesher.js';
import { compact } from '../halfedge/layout.js';
import { MovingMesh, PAPER_TARGETS } from './moving-mesh.js';
import { gradeSizes } from '../sizing/sizes.js';
import { sweep } from '../optimize/sweeps.js';

/** A target that is out of reach stirs the points for ever, so each failure is followed by easier ones. */
const TARGETS = [
  PAPER_TARGETS,
  { ...PAPER_TARGETS, capacity: 0.15, thorough: true },
  { conflict: 0.87, coverage: 0.65, capacity: 0.3, thorough: true },
];
const EFFORT = { sweeps: 3000, patience: 100, eager: true, kicks: true };

/** Returns whether the paper's conflict radius and coverage were reached. */
function converge(remesher: Remesher): boolean {
  const { mesh, binding, editor, relaxer, plan, random } = remesher;
  const { onProgress, signal } = remesher.watch;
  // The paper's spacing comes from the input's area, which a closed mesh falls a little short of.
  if (plan.input.curves.firmness.length === 0) binding.scales.scale = plan.scales.scale;
  gradeSizes(binding);
  // Where sizes vary, the paper's capacities are never reached.
  for (const targets of TARGETS.slice(plan.input.sizes ? 1 : 0)) {
    compact(mesh);
    const points = new MovingMesh(editor, relaxer, sequence(mesh.count));
    const { converged } = pushPull(points, { ...targets, ...EFFORT, random, onProgress, signal });
    if (converged) return targets.conflict === PAPER_TARGETS.conflict;
    mesh.awake.fill(1);
    sweep(remesher, ['spread', 'spread', 'spread']);
  }
  return false;
}

/** Returns whether push-pull, if that is the method, reached its targets. */
export function unpolished(remesher: Remesher): boolean | undefined {
  if (remesher.target !== undefined) forceCount(remesher.editor, remesher.random, remesher.target);
  return remesher.plan.method === 'ppo' ? converge(remesher) : undefined;
}
