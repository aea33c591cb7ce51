// Splits the edges that are about twice too long at their middles, so that a face with three of them becomes four alike.
import { joined } from '../../core/arrays.js';
import type { int } from '../../core/int.js';
import { type Kernel, runBlocks } from '../../parallel/kernel.js';
import { compiled, scoped } from '../../wasm/compiled.js';
import { Editor } from '../halfedge/editor.js';
import { FREE, GHOST, HalfedgeMesh } from '../halfedge/halfedge-mesh.js';
import { cutIntoBlocks, itemsOf, Members } from '../optimize/blocks.js';
import type { Tools } from '../optimize/tools.js';
import { Binding } from '../surface/binding.js';
import { LONG_ON_CURVE } from './resize.js';

/** Halves the edges at these vertices. Those from `old` on are new. In a `block`, curves are left to the rim. */
function halveAround(editor: Editor, vertices: Int32Array, old: int, block?: Members): void {
  const { mesh } = editor;
  for (const v of vertices) {
    if (block && mesh.kinds[v] !== FREE) {
      block.postpone(v);
      continue;
    }
    // A split adds a spoke only across a face from the edge, and so not here.
    for (let h = mesh.outgoing[v], left = mesh.valences[v]; left > 0; left--, h = mesh.turn(h)) {
      const real = mesh.isReal(h) ? h : mesh.twins[h];
      const end = mesh.head(h);
      if (end >= old || !mesh.isReal(real) || mesh.stretch(h) < LONG_ON_CURVE) continue;
      const middle = editor.split(real, 0.5);
      if (middle >= 0 && mesh.corners[h] !== v) h = mesh.between(v, middle);
    }
  }
  // The first split of a face joins a new vertex to the old one across from it.
  for (const v of vertices) {
    for (let h = mesh.outgoing[v], left = mesh.valences[v]; left > 0; left--) {
      const isMedian = Math.min(mesh.head(h), mesh.apex(h), mesh.apex(mesh.twins[h])) >= old;
      const next = mesh.head(mesh.turn(h));
      h = isMedian && editor.breaksDelaunay(h) && editor.flip(h) ? mesh.between(v, next) : mesh.turn(h);
    }
  }
}

/** The most edges that the vertices from `low` up to `high` can have among them. */
function edgesAmong({ kinds, valences }: HalfedgeMesh, low: int, high: int): int {
  let ends = 0;
  for (let v = low; v < high; v++) if (kinds[v] <= GHOST) ends += valences[v];
  return ends >> 1;
}

interface Halving {
  whole: Binding;
  bounds: number[];
  /** Each block has its own slots for new vertices: these are the numbers of all before them. */
  slots: number[];
}

/** Each block gives its rim, and the number of vertices that it has added. */
export const HALVING: Kernel<Halving, { rim: Int32Array; added: number }> = {
  name: 'halving',
  isCompiled: true,
  open({ whole: { mesh: whole, input, scales, anchorPoints }, bounds, slots }) {
    // The same arrays, with counters of its own.
    const mesh = new (compiled({ HalfedgeMesh }))();
    for (const key in whole) Reflect.set(mesh, key, Reflect.get(whole, key));
    const binding = new (compiled({ Binding }))(mesh, input, scales, undefined, anchorPoints);
    const editor = new (compiled({ Editor }))(binding);
    return (block) => {
      mesh.vertexEnd = whole.vertexEnd + slots[block];
      mesh.edgeEnd = whole.edgeEnd + 6 * slots[block];
      mesh.count = 0;
      const members = new (compiled({ Members }))(binding, bounds[block], bounds[block + 1], false);
      compiled({ halveAround })(editor, itemsOf(members.inner), whole.vertexEnd, members);
      mesh.skipTo(whole.vertexEnd + slots[block + 1], whole.edgeEnd + 6 * slots[block + 1]);
      return { rim: itemsOf(members.rim).slice(), added: mesh.count };
    };
  },
};

/** Halves the long edges of the whole mesh. It may renumber the vertices first. */
export function halveLongEdges({ mesh, binding, editor }: Tools): void {
  const bounds = cutIntoBlocks(mesh);
  const old = mesh.vertexEnd;
  scoped(() => {
    if (bounds.length === 2)
      return compiled({ halveAround })(editor, itemsOf(new (compiled({ Members }))(binding, 0, old, true).inner), old);
    const slots = [0];
    // One more, since a split that is refused has been tried in the next slot.
    for (let block = 1; block < bounds.length; block++)
      slots.push(slots[block - 1] + compiled({ edgesAmong })(mesh, bounds[block - 1], bounds[block]) + 1);
    const all = slots[slots.length - 1];
    mesh.reserve(old + all, mesh.edgeEnd + 6 * all);
    const results = runBlocks(HALVING, { whole: binding, bounds, slots }, bounds.length - 1);
    mesh.vertexEnd += all;
    mesh.edgeEnd += 6 * all;
    for (const { added } of results) mesh.count += added;
    // The guard's tree lacks the new faces.
    mesh.generation++;
    compiled({ halveAround })(editor, joined(results.map(({ rim }) => rim)), old);
  });
}
