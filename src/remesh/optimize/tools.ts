import type { Random } from '../../core/random.js';
import type { Editor } from '../halfedge/editor.js';
import type { HalfedgeMesh } from '../halfedge/halfedge-mesh.js';
import type { Binding } from '../surface/binding.js';
import type { Relaxer } from './relax.js';

/** A mesh, and what one thread works on it with. */
export interface Tools {
  mesh: HalfedgeMesh;
  binding: Binding;
  editor: Editor;
  relaxer: Relaxer;
  random: Random;
}
