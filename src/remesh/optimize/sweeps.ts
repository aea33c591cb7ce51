// Visits every vertex, on several threads if the mesh is large. A block is a run of vertices in spatial order. Its
// thread moves only the inner ones, whose neighbours are all in the block, and flips only among the block's vertices,
// so it writes nothing that another reads. The rim vertices are visited afterwards, on one thread, and so are those
// that need the guard against crossings.
import { joined, type List } from '../../core/arrays.js';
import { Random } from '../../core/random.js';
import { type Kernel, runBlocks, startWorkers } from '../../parallel/kernel.js';
import { pushPull } from '../../sample/push-pull/push-pull.js';
import { compiled, resident, scoped } from '../../wasm/compiled.js';
import { Binding } from '../surface/binding.js';
import { Editor } from '../halfedge/editor.js';
import { WINDOWS } from './energy.js';
import { tidy } from '../halfedge/layout.js';
import { MovingMesh, PAPER_TARGETS } from '../methods/moving-mesh.js';
import { Relaxer } from './relax.js';
import { Members, mendPass, polishPass, spreadPass, uncrowded } from './passes.js';
import type { Tools } from './tools.js';

/** Nearly every cell misses the paper's tolerance for capacity, and the polish would undo the work. */
const ONE_SWEEP = { ...PAPER_TARGETS, capacity: 0.15, sweeps: 1 };
/** A block has about this many vertices, until there are this many blocks. Larger ones have less rim. Their number is even. */
const BLOCKS = { size: 8192, most: 24 };
/** Vertices that are out of order end up on the rim. Up to this share of them costs less than sorting. */
const UNSORTED = 0.02;
/** Below this many vertices, starting a thread costs more than it saves. */
export const LARGE = 24_000;

const blocksFor = (count: number): number => Math.min(BLOCKS.most, 2 * Math.ceil(count / BLOCKS.size / 2));

/** Even out the spacing; push and pull; mend valences by flips; draw angles towards 60 degrees; improve the worst. */
export type Pass = 'spread' | 'push' | 'mend' | 'even' | 'polish';

const itemsOf = ({ items, length }: List<Int32Array>): Int32Array => items.subarray(0, length);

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
  blocks: number;
}

/** Each block gives its rim. */
export const SWEEP: Kernel<Sweep, Int32Array> = {
  name: 'sweep',
  isCompiled: true,
  open({ whole: { mesh, input, scales, anchorPoints }, passes, seed, blocks }) {
    const binding = new (compiled({ Binding }))(mesh, input, scales, undefined, anchorPoints);
    const [editor, relaxer] = [new (compiled({ Editor }))(binding), new (compiled({ Relaxer }))(binding)];
    return (block) =>
      scoped(() => {
        editor.low = Math.floor((block * mesh.vertexEnd) / blocks);
        editor.high = Math.floor(((block + 1) * mesh.vertexEnd) / blocks);
        const members = new (compiled({ Members }))(binding, editor.low, editor.high, false);
        const random = new (compiled({ Random }))(seed + block);
        work({ mesh, binding, editor, relaxer, random }, itemsOf(members.inner), passes, members);
        return itemsOf(members.rim).slice();
      });
  },
};

/** Readies the threads for a mesh of `count` vertices. */
export function expectSweeps(count: number): void {
  if (count >= LARGE) startWorkers(blocksFor(count));
}

/** Does the passes in turn, each at every vertex that is awake. It may renumber the vertices first. */
export function sweep(tools: Tools, passes: Pass[]): void {
  const { mesh, binding, random } = tools;
  scoped(() => {
    if (mesh.count < LARGE)
      return work(tools, itemsOf(new (compiled({ Members }))(binding, 0, mesh.vertexEnd, true).inner), passes);
    compiled({ tidy })(mesh, UNSORTED);
    const data = { whole: binding, passes, seed: random.below(2 ** 31), blocks: blocksFor(mesh.count) };
    work(tools, joined(runBlocks(SWEEP, data, data.blocks)), passes);
  });
}
