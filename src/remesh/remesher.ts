import type { Watch } from '../core/progress.js';
import { Random } from '../core/random.js';
import { compiled } from '../wasm/compiled.js';
import { Editor } from './halfedge/editor.js';
import type { HalfedgeMesh } from './halfedge/halfedge-mesh.js';
import { copySurface } from './halfedge/layout.js';
import { Relaxer } from './optimize/relax.js';
import type { Tools } from './optimize/tools.js';
import type { Plan } from './plan.js';
import { Binding } from './surface/binding.js';
import { CrossingGuard } from './surface/crossing-guard.js';

/** One remeshing in progress: the mesh, the tools that work on it, and its goal. */
export class Remesher implements Tools {
  readonly mesh: HalfedgeMesh;
  readonly binding: Binding;
  readonly editor: Editor;
  readonly relaxer: Relaxer;
  readonly random: Random;
  /** The number of vertices to aim for: the count, unless the longest edge takes more. Absent if the scale is given instead, or a flexible count has given way. */
  target?: number;

  constructor(
    readonly plan: Plan,
    readonly watch: Watch,
  ) {
    this.mesh = compiled({ copySurface })(plan.input, plan.reference.copies, plan.tips, plan.expected);
    const guard = new (compiled({ CrossingGuard }))(this.mesh, plan.reference.contacts, plan.input.crowded);
    this.binding = new (compiled({ Binding }))(this.mesh, plan.input, { ...plan.scales }, guard);
    this.editor = new (compiled({ Editor }))(this.binding);
    this.relaxer = new (compiled({ Relaxer }))(this.binding);
    this.random = new (compiled({ Random }))(plan.seed);
    this.target = plan.count && (plan.maxEdge ? Math.max(plan.count, Math.round(plan.expected)) : plan.count);
  }

  /** The number of vertices wanted in the halfedge mesh, where each sheet has its own copy of those on a junction. */
  get count(): number | undefined {
    return this.target === undefined ? undefined : this.target + this.mesh.extraCopies;
  }
}
