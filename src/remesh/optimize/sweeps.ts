// Visits every vertex, in blocks if the mesh is large.
import { joined } from '../../core/arrays.js';
import { Random } from '../../core/random.js';
import { type Kernel, runBlocks } from '../../parallel/kernel.js';
import { pushPull } from '../../sample/push-pull/push-pull.js';
import { compiled, resident, scoped } from '../../wasm/compiled.js';
import { Binding } from '../surface/binding.js';
import { Editor } from '../halfedge/editor.js';
import { WINDOWS } from './energy.js';
import { MovingMesh, PAPER_TARGETS } from '../methods/moving-mesh.js';
import { Relaxer } from './relax.js';
import { cutIntoBlocks, itemsOf, Members } from './blocks.js';
import { mendPass, polishPass, spreadPass, uncrowded } from './passes.js';
import type { Tools } from './tools.js';

/** Nearly every cell misses the paper's tolerance for capacity, and the polish would undo the work. */
const ONE_SWEEP = { ...PAPER_TARGETS, capacity: 0.15, sweeps: 1 };

/** Even out the spacing; push and pull; mend valences by flips; draw angles towards 60 degrees; improve the worst. */
export type Pass = 'spread' | 'push' | 'mend' | 'even' | 'polish';

/** Each visit moves all neighbours, so it is left out where every move must be checked for crossings. */
function push({ binding, editor, relaxer, random }: Tools, vertices: Int32Array): void {
  const members = compiled({ uncrowded })(binding, vertices);
  pushPull(new (compiled({ MovingMesh }))(editor, relaxer, members), { ...ONE_SWEEP, random });
}

function work(tools: Tools, listed: Int32Array, passes: Pass[], block?: Members): void {
  const vertices = resident(listed);
  for (const pass of passes) {
    if (pass === 'spread') compiled({ spreadPass })(tools, vertices, block);
    else if (pass === 'push') push(tools, vertices);
    else if (pass === 'mend') compiled({ mendPass })(tools, vertices);
    else compiled({ polishPass })(tools, vertices, pass === 'even' ? WINDOWS.tight : WINDOWS.loose);
  }
}

interface Sweep {
  whole: Binding;
  passes: Pass[];
  seed: number;
  bounds: number[];
  /** If given, only these vertices are visited. */
  among?: Int32Array;
}

/** Each block gives its rim. */
export const SWEEP: Kernel<Sweep, Int32Array> = {
  name: 'sweep',
  isCompiled: true,
  open({ whole: { mesh, input, scales, anchorPoints }, passes, seed, bounds, among }) {
    const binding = new (compiled({ Binding }))(mesh, input, scales, undefined, anchorPoints);
    const [editor, relaxer] = [new (compiled({ Editor }))(binding), new (compiled({ Relaxer }))(binding)];
    return (block) =>
      scoped(() => {
        [editor.low, editor.high] = bounds.slice(block);
        const members = new (compiled({ Members }))(binding, editor.low, editor.high, false, among);
        const random = new (compiled({ Random }))(seed + block);
        work({ mesh, binding, editor, relaxer, random }, itemsOf(members.inner), passes, members);
        return itemsOf(members.rim).slice();
      });
  },
};

/** Does the passes in turn, each at every vertex that is awake. It may renumber the vertices first. */
export function sweep(tools: Tools, passes: Pass[]): void {
  const { mesh, binding, random } = tools;
  const bounds = cutIntoBlocks(mesh);
  scoped(() => {
    if (bounds.length === 2)
      return work(tools, itemsOf(new (compiled({ Members }))(binding, 0, bounds[1], true).inner), passes);
    const data = { whole: binding, passes, seed: random.below(2 ** 31), bounds };
    const blocks = bounds.length - 1;
    let rim = joined(runBlocks(SWEEP, data, blocks));
    // Most of the rim is inner to the two halves of the mesh.
    if (blocks > 4)
      rim = joined(
        runBlocks(SWEEP, { ...data, bounds: [0, bounds[blocks / 2], bounds[blocks]], among: resident(rim) }, 2),
      );
    work(tools, rim, passes);
  });
}
