// Visits every vertex, on several threads if the mesh is large. A block is a run of vertices in spatial order. Its
// thread moves only the inner ones, whose neighbours are all in the block, and flips only among the block's vertices,
// so it writes nothing that another reads. The rim vertices are visited afterwards, on one thread, and so are those
// that need the guard against crossings.
import { joined, List } from '../../core/arrays.js';
import { Random } from '../../core/random.js';
import { type Kernel, runBlocks, startWorkers } from '../../parallel/kernel.js';
import { previousEdge } from '../../mesh/half-edges.js';
import { pushPull } from '../../sample/push-pull/push-pull.js';
import { Binding, type InputSurface, type Scales } from '../surface/binding.js';
import { Editor } from '../halfedge/editor.js';
import { type Window, WINDOWS } from './energy.js';
import { tidy } from '../halfedge/layout.js';
import { MovingMesh, PAPER_TARGETS } from '../methods/moving-mesh.js';
import { Relaxer } from './relax.js';
import { mendValence } from './valence.js';
import { FREE, GHOST, HalfedgeMesh } from '../halfedge/halfedge-mesh.js';

/** Nearly every cell misses the paper's tolerance for capacity, and the polish would undo the work. */
const ONE_SWEEP = { ...PAPER_TARGETS, capacity: 0.15, sweeps: 1 };
const [INNER, RIM] = [1, 2];
const BLOCK = 8192;
/** Below this many vertices, starting a thread costs more than it saves. */
export const LARGE = 3 * BLOCK;

/** Even out the spacing; push and pull; mend valences by flips; draw angles towards 60 degrees; improve the worst. */
export type Pass = 'spread' | 'push' | 'mend' | 'even' | 'polish';

interface Tools {
  mesh: HalfedgeMesh;
  editor: Editor;
  relaxer: Relaxer;
  random: Random;
  /** In a block: the vertices that need a flip beyond its reach, and are visited again with the rim. */
  postponed?: List<Int32Array>;
}

function spread({ mesh, editor, relaxer, postponed }: Tools, vertices: Int32Array): void {
  for (let i = 0; i < vertices.length; i++) {
    const v = vertices[i];
    if (!mesh.awake[v]) continue;
    const blunt = relaxer.spread(v);
    if (blunt >= 0 && !editor.mayReach(blunt)) postponed?.push(v);
    else if (blunt >= 0) editor.restoreEdge(blunt);
  }
}

/** Each visit moves all neighbours, so it is left out where every move must be checked for crossings. */
function push({ editor, relaxer, random }: Tools, vertices: Int32Array): void {
  const members = vertices.filter((v) => !editor.binding.guard.isCrowded(v));
  pushPull(new MovingMesh(editor, relaxer, members), { ...ONE_SWEEP, random });
}

function mend({ mesh, editor }: Tools, vertices: Int32Array): void {
  const { awake, valences, kinds } = mesh;
  for (let i = 0; i < vertices.length; i++) {
    const v = vertices[i];
    if (awake[v] && (valences[v] > 6 || valences[v] < 5 || kinds[v] !== FREE)) mendValence(editor, v);
  }
}

function polish({ mesh, relaxer }: Tools, vertices: Int32Array, window: Window): void {
  for (let i = 0; i < vertices.length; i++) if (mesh.awake[vertices[i]]) relaxer.polish(vertices[i], window);
}

function work(tools: Tools, vertices: Int32Array, passes: Pass[]): void {
  for (const pass of passes) {
    if (pass === 'spread') spread(tools, vertices);
    else if (pass === 'push') push(tools, vertices);
    else if (pass === 'mend') mend(tools, vertices);
    else polish(tools, vertices, pass === 'even' ? WINDOWS.tight : WINDOWS.loose);
  }
}

/** Marks the live vertices from `low` on as `INNER` or `RIM`. */
function classify({ mesh, guard }: Binding, low: number, classes: Uint8Array, whole: boolean): void {
  const { kinds, outgoing, corners, twins } = mesh;
  const high = low + classes.length;
  for (let v = low; v < high; v++) {
    if (kinds[v] >= GHOST) continue;
    classes[v - low] = INNER;
    if (whole) continue;
    if (guard.isCrowded(v)) classes[v - low] = RIM;
    const first = outgoing[v];
    let h = first;
    do {
      const last = previousEdge(h);
      if (corners[last] < low || corners[last] >= high) classes[v - low] = RIM;
      h = twins[last];
    } while (h !== first);
  }
}

function listClass(classes: Uint8Array, wanted: number, low: number, list: Int32Array): number {
  let length = 0;
  for (let i = 0; i < classes.length; i++) if (classes[i] === wanted) list[length++] = low + i;
  return length;
}

/** The live vertices from `low` up to `high`: those whose neighbours are all in that range, and the rest. */
function divide(binding: Binding, low: number, high: number, whole = false): Int32Array[] {
  const classes = new Uint8Array(high - low);
  const list = new Int32Array(high - low);
  classify(binding, low, classes, whole);
  return [INNER, RIM].map((wanted) => list.slice(0, listClass(classes, wanted, low, list)));
}

interface Sweep {
  mesh: HalfedgeMesh;
  input: InputSurface;
  scales: Scales;
  anchorPoints: number[];
  passes: Pass[];
  seed: number;
}

/** Each block gives its rim. */
export const SWEEP: Kernel<Sweep, Int32Array> = {
  name: 'sweep',
  open(data) {
    const mesh = Object.assign(new HalfedgeMesh(), data.mesh);
    const binding = new Binding(mesh, data.input, data.scales, data.anchorPoints);
    const [editor, relaxer] = [new Editor(binding), new Relaxer(binding)];
    return (block) => {
      editor.low = block * BLOCK;
      editor.high = Math.min(editor.low + BLOCK, mesh.vertexEnd);
      const [inner, rim] = divide(binding, editor.low, editor.high);
      const postponed = new List(new Int32Array(16));
      work({ mesh, editor, relaxer, postponed, random: new Random(data.seed + block) }, inner, data.passes);
      return joined([rim, Int32Array.from(new Set(postponed.toArray()))]);
    };
  },
};

/** Readies the threads for a mesh of `count` vertices. */
export function expectSweeps(count: number): void {
  if (count >= LARGE) startWorkers(Math.ceil(count / BLOCK));
}

/** Does the passes in turn, each at every vertex that is awake. It may renumber the vertices first. */
export function sweep(tools: Tools, passes: Pass[]): void {
  const { mesh, editor, random } = tools;
  if (mesh.count < LARGE) return work(tools, divide(editor.binding, 0, mesh.vertexEnd, true)[0], passes);
  tidy(mesh);
  const { input, scales, anchorPoints } = editor.binding;
  const data = { mesh, input, scales, anchorPoints, passes, seed: random.below(2 ** 31) };
  const rims = runBlocks(SWEEP, data, Math.ceil(mesh.vertexEnd / BLOCK));
  work(tools, joined(rims), passes);
}
