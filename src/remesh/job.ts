import type { Watch } from '../core/progress.js';
import type { Random } from '../core/random.js';
import type { Draft } from './draft.js';
import type { Editor } from './editor.js';
import type { Relaxer } from './relax.js';
import type { WorkMesh } from './work-mesh.js';

/** One remeshing in progress: the mesh, the tools that work on it, and its goal. */
export interface Job {
  mesh: WorkMesh;
  draft: Draft;
  editor: Editor;
  relaxer: Relaxer;
  random: Random;
  watch: Watch;
  /** The number of vertices wanted in the work mesh. Absent when the scale is given instead. */
  count?: number;
  /** The scale that the count would need, were there no caps and no curves. */
  plainScale: number;
}
